//! The sizes of scalars that round, found by arithmetic alone.
//!
//! Pivots and condition numbers need sizes, but complex and dual numbers have no trait in common
//! that gives one. The number of halvings that a value survives before it underflows does.

use core::any::Any;

use num_traits::Float;

use crate::Field;

/// Measures a scalar that rounds.
pub(crate) struct Gauge<T> {
    /// The gap between 1 and the next number.
    pub epsilon: f64,
    /// `2^-1, 2^-2, 2^-4, ...`, as far as they are not zero.
    rungs: [Option<T>; 16],
    /// The halvings that 1 survives.
    depth_of_one: i32,
}

impl<T: Field> Gauge<T> {
    /// `None` for an exact scalar.
    pub fn new() -> Option<Self> {
        let [one, three, four] = [1, 3, 4].map(T::from_integer);
        if three.value_is_zero() {
            return None;
        }
        let epsilon = (four / three.clone() - one.clone()) * three - one.clone();
        if epsilon.value_is_zero() {
            return None;
        }
        let mut gauge = Self { epsilon: 0.0, rungs: [const { None }; 16], depth_of_one: 0 };
        if as_f64(&one).is_none() {
            let mut rung = T::from_ratio(1, 2);
            for slot in &mut gauge.rungs {
                *slot = (!rung.value_is_zero()).then(|| rung.clone());
                rung = rung.clone() * rung;
            }
            gauge.depth_of_one = gauge.depth(&one)?;
        }
        gauge.epsilon = gauge.size(&epsilon);
        Some(gauge)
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
        Some(f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52))
    }

    /// The share of a size below which elimination takes what is left for rounding error.
    #[cfg(feature = "alloc")]
    pub fn tolerance(&self) -> f64 {
        if self.epsilon < 1e-12 { 1e-10 } else { 1e-4 }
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

/// `x` if it is an `f32` or an `f64`.
#[inline(always)]
pub(crate) fn as_f64(x: &dyn Any) -> Option<f64> {
    x.downcast_ref::<f64>().copied().or_else(|| x.downcast_ref::<f32>().map(|&x| x.into()))
}

/// The binary exponent of a size.
pub(crate) fn exponent(size: f64) -> i32 {
    (size.to_bits() >> 52) as i32 - 1023
}

pub(crate) fn power_of_two<T: Field>(exponent: i32) -> T {
    let base = if exponent < 0 { T::from_ratio(1, 2) } else { T::from_integer(2) };
    let bits = exponent.unsigned_abs();
    (0..u32::BITS - bits.leading_zeros()).rev().fold(T::from_integer(1), |power, bit| {
        let square = power.clone() * power;
        if bits >> bit & 1 == 1 { square * base.clone() } else { square }
    })
}

/// Multiplication by `2^exponent`, in two halves, since that power itself may be out of range.
pub(crate) fn scaling<T: Field>(exponent: i32) -> impl Fn(&T) -> T {
    let [first, second] = [exponent / 2, exponent - exponent / 2].map(power_of_two::<T>);
    move |x| x.clone() * first.clone() * second.clone()
}
