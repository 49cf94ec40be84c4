//! The sizes of scalars that round, found by arithmetic alone.
//!
//! Pivots and condition numbers need sizes, but complex and dual numbers have no trait in common
//! that gives one. The number of halvings that a value survives before it underflows does.

use num_traits::Float;

use super::balance::{exponent, power_of_two, scaling, two_to};
use crate::Field;
use crate::closed::precision::SINGLE_EPSILON;
#[cfg(feature = "alloc")]
use crate::closed::precision::elimination_tolerance;
use crate::scalar::probe::{Abilities, as_f64, rounding_error};

/// Measures a scalar that rounds.
pub(crate) struct Ruler<T> {
    /// The gap between 1 and the next number.
    pub epsilon: f64,
    /// `2^-1, 2^-2, 2^-4, ...`, as far as they are not zero.
    rungs: [Option<T>; 16],
    /// The halvings that 1 survives.
    depth_of_one: i32,
}

impl<T: Field> Ruler<T> {
    /// `None` for an exact scalar.
    pub fn new() -> Option<Self> {
        let epsilon = rounding_error::<T>()?;
        let mut ruler = Self { epsilon: 0.0, rungs: [const { None }; 16], depth_of_one: 0 };
        if !Abilities::of::<T>().is_float {
            let mut rung = T::from_ratio(1, 2);
            for slot in &mut ruler.rungs {
                *slot = (!rung.value_is_zero()).then(|| rung.clone());
                rung = rung.clone() * rung;
            }
            ruler.depth_of_one = ruler.depth(&T::from_integer(1))?;
        }
        ruler.epsilon = ruler.size(&epsilon);
        Some(ruler)
    }

    /// The magnitude of `x`, without its derivatives: exact for `f32` and `f64`, and otherwise
    /// within a small factor. It is infinite unless `x` is finite.
    #[inline]
    pub fn size(&self, x: &T) -> f64 {
        match as_f64(x) {
            Some(x) if x.is_nan() => f64::INFINITY,
            Some(x) => x.abs(),
            None if x.value_is_zero() => 0.0,
            None => self.value_size(x).unwrap_or(f64::INFINITY),
        }
    }

    /// Some dual numbers are not zero until their derivative is, so `x` lasts as long as its
    /// larger part. Its square is smaller than that suggests by the factor that its value is.
    fn value_size(&self, x: &T) -> Option<f64> {
        let whole = self.depth(x)? - self.depth_of_one;
        let unit = scaling(-whole)(x);
        let square = unit.clone() * unit;
        if square.value_is_zero() {
            return Some(0.0);
        }
        let exponent = whole + (self.depth(&square)? - self.depth_of_one).min(0);
        Some(two_to(exponent.clamp(-1022, 1023)))
    }

    /// Whether the scalar has single precision.
    pub fn is_single(&self) -> bool {
        self.epsilon > SINGLE_EPSILON
    }

    /// The share of a size below which elimination takes what is left for rounding error.
    #[cfg(feature = "alloc")]
    pub fn tolerance(&self) -> f64 {
        elimination_tolerance(self.is_single())
    }

    /// The largest size among `values`.
    pub fn largest<'a>(&self, values: impl IntoIterator<Item = &'a T>) -> f64 {
        values.into_iter().map(|x| self.size(x)).fold(0.0, f64::max)
    }

    /// The Euclidean norm of the sizes of `values`.
    pub fn norm(&self, values: &[T]) -> f64 {
        let largest = self.largest(values);
        if largest == 0.0 || largest.is_infinite() {
            return largest;
        }
        let squares = values.iter().map(|x| self.size(x) / largest).map(|x| x * x);
        largest * Float::sqrt(squares.sum::<f64>())
    }

    /// A root of `x` or, where that has none, of `-x`; and whether it is of `-x`.
    pub fn root(&self, x: &T) -> (T, bool) {
        let guess = power_of_two::<T>(exponent(self.size(x)) / 2);
        let half = T::from_ratio(1, 2);
        // Near 1, so that the iteration cannot overflow.
        let reduced = x.clone() / guess.clone() / guess.clone();
        let heron = |x: T| {
            let step = |root: T, _| (root.clone() + x.clone() / root) * half.clone();
            let root = (0..12).fold(T::from_integer(1), step);
            (self.size(&(root.clone() * root.clone() - x)), root)
        };
        let ((miss, root), (negated_miss, negated_root)) =
            (heron(reduced.clone()), heron(-reduced));
        if miss <= negated_miss { (root * guess, false) } else { (negated_root * guess, true) }
    }

    /// `None` if `x` never underflows.
    fn depth(&self, x: &T) -> Option<i32> {
        let (mut x, mut depth) = (x.clone(), 0);
        for (level, rung) in self.rungs.iter().enumerate().rev() {
            let Some(rung) = rung else { continue };
            for repeats in 0.. {
                let lower = x.clone() * rung.clone();
                if lower.value_is_zero() {
                    break;
                } else if repeats == 4 {
                    return None;
                }
                (x, depth) = (lower, depth + (1 << level));
            }
        }
        Some(depth)
    }
}
