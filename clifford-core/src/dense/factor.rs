//! Inverses and determinants of scalars that round, by the LU factors of the element's matrix.

use num_traits::Float;

use super::float::SCALE_BUDGET;
use super::frame::SignatureFrame;
use super::lanes::Portable;
use super::layout::Layout;
use super::shape::{Footprint, confine_to_null_pairs};
use super::{Coefficients, Product, Space, apply, matrix, native, product, scramble};
use crate::closed::precision::condition_limit;
use crate::products::{Dense, Terms};
use crate::scalar::probe::Abilities;
use crate::scale::balance::{exponent, scaling};
use crate::scale::dilation::Dilation;
use crate::scale::gauge::Gauge;
use crate::scale::ruler::Ruler;
use crate::{Blade, Field, Ring};

/// Newton's steps double the digits, or the order in the null generators, so these are ample.
const MOST_REFINEMENTS: u32 = 12;

/// `None` past the condition number that [`super::inverse`] states.
pub(crate) fn inverse<T: Field, S: Space<T>>(
    space: &S,
    ruler: &Ruler<T>,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    // A far translation in conformal space has a large condition number only in a small unit.
    let gauge = gauge_for_null_pairs(space, ruler);
    let mut x = match gauge.clone().and_then(|gauge| unit_of_length(gauge, ruler, a)) {
        Some(dilation) => dilation.leave(&inverse_as_given(space, ruler, &dilation.enter(a))?),
        None => inverse_as_given(space, ruler, a)?,
    };
    if let Some(gauge) = &gauge {
        confine_to_null_pairs(gauge, &[a.0.as_ref()], x.0.as_mut());
    }
    ruler.largest(x.0.as_ref()).is_finite().then_some(x)
}

/// `None` if the form can have no null pair.
fn gauge_for_null_pairs<T: Field, S: Space<T>>(space: &S, ruler: &Ruler<T>) -> Option<Gauge> {
    let has_zero_square = (0..space.dim()).any(|i| space.entry(i, i).is_none());
    (has_zero_square && !space.is_diagonal())
        .then(|| Gauge::new(space, Blade::pseudoscalar(space.dim()), |x| ruler.size(x)))
}

/// The dilation of the null pairs that suits `a`. It does not change the form.
fn unit_of_length<T: Field>(
    mut gauge: Gauge,
    ruler: &Ruler<T>,
    a: &impl Terms<T>,
) -> Option<Dilation> {
    let terms = magnitudes(ruler, a);
    Dilation::of_pairs::<T>(
        gauge.null_pairs().map(|pair| (pair, gauge.fit_pair(pair, 0.0, &[&terms]))),
    )
}

fn magnitudes<T: Field>(
    ruler: &Ruler<T>,
    a: &impl Terms<T>,
) -> impl Fn(&mut dyn FnMut(Blade, f64)) {
    move |visit| a.for_each(|blade, x| visit(blade, ruler.size(x)))
}

fn inverse_as_given<T: Field, S: Space<T>>(
    space: &S,
    ruler: &Ruler<T>,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    let frame = SignatureFrame::new(space, ruler, f64::INFINITY);
    inverse_in(space, ruler, &frame, a).or_else(|| {
        // Very short generators drown in the matrix. Newton's method restores them as null ones.
        let coarse = SignatureFrame::new(space, ruler, SCALE_BUDGET);
        (coarse.metric.weighted != frame.metric.weighted)
            .then(|| inverse_in(space, ruler, &coarse, a))?
    })
}

fn inverse_in<T: Field, S: Space<T>>(
    space: &S,
    ruler: &Ruler<T>,
    frame: &SignatureFrame<T>,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    let (a_slice, layout) = (a.0.as_ref(), Layout::new(&frame.metric));
    let mut size = 0.0;
    if !space.is_diagonal() {
        // A sum that cancels on entering the frame is only as accurate as its terms.
        let mut shaken = a.0.clone();
        shaken.as_mut().iter_mut().enumerate().for_each(|(i, x)| *x = x.clone() * scramble(i));
        size = ruler.norm(body(space, frame, &layout, shaken).as_ref());
    }
    let slots = body(space, frame, &layout, a.0.clone());
    size = size.max(ruler.norm(slots.as_ref()));
    let mut system = System::new(space, ruler, &layout, slots)?;
    let mut slots = system.solve(space, ruler)?;
    let condition = size * ruler.norm(slots.as_ref());
    let limit = condition_limit(ruler.epsilon, f64::from(1 << space.dim().div_ceil(2)));
    if condition.is_nan() || condition > limit {
        return None;
    }
    let mut x = Dense(space.zeros());
    layout.scatter(Portable::<4>, slots.as_mut(), x.0.as_mut());
    frame.steps().iter().rev().for_each(|step| apply(&step.clone().inverse(), x.0.as_mut()));
    let shape = Footprint::of(a_slice);
    shape.inverse().confine(x.0.as_mut());
    let left_out = (frame.metric.null | frame.metric.weighted).count_ones();
    if left_out > 0 || !frame.is_identity() {
        let tolerance = Float::sqrt(ruler.epsilon).max(4.0 * ruler.epsilon * condition);
        refine(space, ruler, a, &mut x, u32::BITS - left_out.leading_zeros(), tolerance)?;
    }
    Some(x)
}

/// Newton's method, `x += x (1 - a x)`, for at least `least` steps. `None` unless it converges.
fn refine<T: Field, S: Space<T>>(
    space: &S,
    ruler: &Ruler<T>,
    a: &Coefficients<T, S>,
    x: &mut Coefficients<T, S>,
    least: u32,
    tolerance: f64,
) -> Option<()> {
    let gauge = Gauge::new(space, Blade::pseudoscalar(space.dim()), |x| ruler.size(x));
    let gauge = gauge.for_errors(&magnitudes(ruler, a));
    let mut change = f64::INFINITY;
    for step in 1..=MOST_REFINEMENTS {
        let mut excess = product(space, Product::Clifford, a, x);
        let scalar = &mut excess.0.as_mut()[0];
        *scalar = scalar.clone() - T::from_integer(1);
        let correction = product(space, Product::Clifford, x, &excess);
        subtract_multiple(x.0.as_mut(), &T::from_integer(1), correction.0.as_ref());
        change =
            gauge.largest(&magnitudes(ruler, &correction)) / gauge.largest(&magnitudes(ruler, &*x));
        if change.is_nan() || step >= least && change <= tolerance {
            break;
        }
    }
    (change <= tolerance.max(1e-3)).then_some(())
}

/// The determinant in a representation of `2^ceil(dim / 2)` rows. `None` where the factors cannot
/// give it: the derivative at a singular point, or the sign of a complex root.
pub(super) fn determinant<T: Field, S: Space<T>>(
    space: &S,
    ruler: &Ruler<T>,
    a: &Coefficients<T, S>,
) -> Option<T> {
    let frame = SignatureFrame::new(space, ruler, f64::INFINITY);
    let layout = Layout::new(&frame.metric);
    let primitive = Abilities::of::<T>().is_float;
    let (rows, wanted) = (layout.pairs + layout.regular(), space.dim().div_ceil(2));
    if !primitive && (rows > wanted || frame.metric.weighted != 0) {
        return None;
    }
    let unit = gauge_for_null_pairs(space, ruler).and_then(|gauge| unit_of_length(gauge, ruler, a));
    let balanced = unit.map_or_else(|| a.0.clone(), |dilation| dilation.enter(a).0);
    let factors = System::new(space, ruler, &layout, body(space, &frame, &layout, balanced))
        .and_then(|mut system| Some((system.eliminate(ruler, &mut [])?, system)));
    let Some((odd, system)) = factors else {
        let finite = ruler.largest(a.0.as_ref()).is_finite();
        return (primitive && finite).then(|| T::from_integer(0));
    };
    // The exponent is kept apart, so that only a result out of range overflows.
    let (mut value, mut power) = (T::from_integer(if odd { -1 } else { 1 }), 0);
    for k in 0..1 << rows {
        value = value * system.row(k)[k].clone();
        let shift = exponent(ruler.size(&value)) & !1;
        (value, power) = (scaling(-shift)(&value), power + shift + system.exponent);
    }
    if rows > wanted {
        // Quaternions as real matrices have each eigenvalue twice.
        return Some(scaling(power / 2)(&ruler.root(&value).0));
    }
    Some((rows..wanted).fold(scaling(power)(&value), |value, _| value.clone() * value))
}

/// The slots of `a` in the frame, less those that hold a generator that it leaves out.
fn body<T: Field, S: Space<T>>(
    space: &S,
    frame: &SignatureFrame<T>,
    layout: &Layout<T>,
    mut a: S::Buffer,
) -> S::Buffer {
    frame.steps().iter().for_each(|step| apply(step, a.as_mut()));
    let mut slots = space.zeros();
    layout.gather(Portable::<4>, a.as_ref(), slots.as_mut());
    slots.as_mut()[1 << (2 * layout.pairs + layout.regular())..].fill(T::from_integer(0));
    slots
}

/// The real matrix of multiplying by an element from the left, over `2^exponent`.
struct System<T, S: Space<T>> {
    /// One band of rows for each blade of the regular residual generators.
    bands: [Option<S::Buffer>; 8],
    /// The rows of a band, and of the whole matrix.
    size: usize,
    order: usize,
    exponent: i32,
}

impl<T: Field, S: Space<T>> System<T, S> {
    /// `None` if the element is zero or not finite.
    fn new(space: &S, ruler: &Ruler<T>, layout: &Layout<T>, mut slots: S::Buffer) -> Option<Self> {
        let (size, blades) = (1usize << layout.pairs, 1 << layout.regular());
        let slots = &mut slots.as_mut()[..blades * size * size];
        let largest = ruler.largest(&*slots);
        if largest == 0.0 || largest.is_infinite() {
            return None;
        }
        let (exponent, order) = (exponent(largest), blades * size);
        let shrink = scaling(-exponent);
        slots.iter_mut().for_each(|x| *x = shrink(x));
        slots
            .chunks_exact_mut(size * size)
            .for_each(|block| matrix::hadamard(Portable::<1>, size, block));
        let mut system = Self { bands: [const { None }; 8], size, order, exponent };
        for (result, band) in system.bands[..blades].iter_mut().enumerate() {
            let rows = band.insert(space.zeros()).as_mut();
            for right in 0..blades {
                let left = result ^ right;
                let sign = layout.residual.factor(Product::Clifford, right, left);
                for (r, skewed) in slots.chunks_exact(size).skip(left * size).take(size).enumerate()
                {
                    for (c, entry) in
                        rows[r * order + right * size..][..size].iter_mut().enumerate()
                    {
                        *entry = sign.clone() * skewed[r ^ c].clone();
                    }
                }
            }
        }
        Some(system)
    }

    fn row(&self, i: usize) -> &[T] {
        let band = self.bands[i / self.size].as_ref().map_or(&[][..], AsRef::as_ref);
        &band[i % self.size * self.order..][..self.order]
    }

    /// Rows `upper < lower`.
    fn rows(&mut self, upper: usize, lower: usize) -> [&mut [T]; 2] {
        let (size, order) = (self.size, self.order);
        if upper / size == lower / size {
            let band = self.bands[upper / size].as_mut().map_or(&mut [][..], AsMut::as_mut);
            return two_rows(band, order, upper % size, lower % size);
        }
        let (above, below) = self.bands.split_at_mut(lower / size);
        [(&mut above[upper / size], upper), (&mut below[0], lower)].map(|(band, i)| {
            &mut band.as_mut().map_or(&mut [][..], AsMut::as_mut)[i % size * order..][..order]
        })
    }

    /// Makes the matrix triangular, with partial pivoting, and treats the rows of `sides` alike.
    /// Returns whether the swaps were odd, or `None` at a zero pivot.
    fn eliminate(&mut self, ruler: &Ruler<T>, sides: &mut [T]) -> Option<bool> {
        let (mut odd, width) = (false, sides.len() / self.order);
        for k in 0..self.order {
            let sizes = (k..self.order).rev().map(|i| (ruler.size(&self.row(i)[k]), i));
            let (_, best) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0)?;
            if best != k {
                odd = !odd;
                for [upper, lower] in [self.rows(k, best), two_rows(sides, width, k, best)] {
                    upper.swap_with_slice(lower);
                }
            }
            for i in k + 1..self.order {
                let [pivot_row, row] = self.rows(k, i);
                if !row[k].vanishes() {
                    let factor = row[k].clone() / pivot_row[k].clone();
                    reduce(&mut row[k + 1..], &factor, &pivot_row[k + 1..]);
                    let [pivot_side, side] = two_rows(sides, width, k, i);
                    reduce(side, &factor, pivot_side);
                }
            }
        }
        Some(odd)
    }

    /// The slots of the inverse.
    fn solve(&mut self, space: &S, ruler: &Ruler<T>) -> Option<S::Buffer> {
        let (size, mut slots) = (self.size, space.zeros());
        let sides = &mut slots.as_mut()[..self.order * size];
        (0..size).for_each(|r| sides[r * size + r] = T::from_integer(1));
        self.eliminate(ruler, sides)?;
        for i in (0..self.order).rev() {
            let (row, (side, solved)) = (self.row(i), sides[i * size..].split_at_mut(size));
            for (factor, solved) in row[i + 1..].iter().zip(solved.chunks_exact(size)) {
                reduce(side, factor, solved);
            }
            side.iter_mut().for_each(|x| *x = x.clone() / row[i].clone());
        }
        let shrink = scaling(-self.exponent - size.ilog2() as i32);
        for block in sides.chunks_exact_mut(size * size) {
            for (r, row) in block.chunks_exact_mut(size).enumerate() {
                (0..size).filter(|c| *c < c ^ r).for_each(|c| row.swap(c, c ^ r));
            }
            matrix::hadamard(Portable::<1>, size, block);
            block.iter_mut().for_each(|x| *x = shrink(x));
        }
        Some(slots)
    }
}

/// Rows `upper < lower` of a matrix.
fn two_rows<T>(matrix: &mut [T], width: usize, upper: usize, lower: usize) -> [&mut [T]; 2] {
    let (above, below) = matrix.split_at_mut(lower * width);
    [&mut above[upper * width..][..width], &mut below[..width]]
}

/// [`subtract_multiple`], with SIMD where the rows are long enough to repay the call.
#[inline]
fn reduce<T: Ring>(row: &mut [T], factor: &T, other: &[T]) {
    match native::entries() {
        Some(entries) if row.len() >= 32 => (entries.subtract_multiple)(row, factor, other),
        _ => subtract_multiple(row, factor, other),
    }
}

/// `row -= factor * other`.
#[inline(always)]
pub(super) fn subtract_multiple<T: Ring>(row: &mut [T], factor: &T, other: &[T]) {
    for (x, y) in row.iter_mut().zip(other) {
        *x = x.clone().minus_product(factor, y);
    }
}
