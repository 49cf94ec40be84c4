//! The choice of route for `f32` and `f64`.

use num_traits::Float;

use super::blocks::Blocks;
use super::frame::{self, SignatureFrame};
use super::layout::Layout;
use super::native::Native;
use super::orthogonal::Metric;
use super::shape::confine_to_null_pairs;
use super::steps::Step;
use super::{INLINE_DIM, MAX_DIM, Product, ProductTask, matrix, scramble, sparse};
use crate::Blade;
use crate::products::Bilinear;
use crate::scale::balance::power_of_two;
use crate::scale::gauge::Gauge;
use crate::scale::ruler::Ruler;

/// The most that normalising short generators may magnify an error.
pub(super) const SCALE_BUDGET: f64 = 32.0;
/// Up to so many generators, Chevalley's recursion takes at most a second on dense operands.
const RECURSION_DIM: usize = 12;

/// All that depends on the form alone.
pub(super) struct Plan<T> {
    /// The product of the form itself, if it is diagonal.
    diagonal: Option<Blocks<T>>,
    wedge: Blocks<T>,
    /// Left and right: those of the form if it is diagonal, and else Euclidean ones.
    contractions: [Blocks<T>; 2],
    /// The generators that are not orthogonal to all others.
    coupled: u64,
    gauge: Gauge,
    frame: SignatureFrame<T>,
    /// The product of the frame's generators.
    framed: Blocks<T>,
    /// `None` where blocks are faster than matrices.
    layout: Option<Layout<T>>,
    /// How much leaving the frame magnifies random errors.
    growth: f64,
    /// Products of integers are multiples of this power of two, if the form's entries allow one.
    grain: Option<T>,
}

impl<T: Native> Plan<T> {
    pub fn new(form: &dyn Bilinear<T>, spare: &mut [T]) -> Self {
        let dim = form.dim();
        let ruler = Ruler::new().expect("floats round");
        let frame = SignatureFrame::new(form, &ruler, SCALE_BUDGET);
        let layout = Some(Layout::new(&frame.metric)).filter(|layout| {
            let work = layout.residual.pairs(Product::Clifford) << (3 * layout.pairs);
            layout.pairs >= matrix::LEAST_PAIRS
                && work + (48 << dim) < frame.metric.pairs(Product::Clifford)
        });
        let mut growth = 1.0;
        if !frame.is_identity() {
            spare.iter_mut().enumerate().for_each(|(i, x)| *x = scramble(i));
            let before = norm(spare);
            T::steps(frame.steps(), true, spare);
            growth = norm(spare) / before;
        }
        let diagonal = form.is_diagonal();
        let metric =
            Metric::new(dim, &|i| if diagonal { form.entry(i, i) } else { Some(T::one()) });
        let entries = (0..dim * dim).filter_map(|k| form.entry(k / dim, k % dim));
        let mut denominators = [1, 2, 4].map(T::from_integer).into_iter();
        let denominator = denominators.find(|&d| entries.clone().all(|x| is_integer(x * d)));
        Self {
            wedge: wedge(dim),
            contractions: [Product::LeftContraction, Product::RightContraction]
                .map(|side| Blocks::new(metric.clone(), side)),
            diagonal: diagonal.then(|| Blocks::new(metric, Product::Clifford)),
            coupled: sparse::coupled(form),
            framed: Blocks::new(frame.metric.clone(), Product::Clifford),
            gauge: Gauge::new(form, Blade::pseudoscalar(dim), |x| ruler.size(x)),
            frame,
            layout,
            growth,
            grain: denominator.map(|d| d.powi(dim as i32).recip()),
        }
    }

    /// The steps to the unit of length that suits `operands`. The frame mixes the generators of a
    /// null pair, where the smaller terms would otherwise drown.
    fn fit_unit(&self, operands: [&[T]; 2], steps: &mut [Step<T>; MAX_DIM]) -> usize {
        let [a, b] = operands.map(|a| {
            move |visit: &mut dyn FnMut(Blade, f64)| {
                (0..).zip(a).for_each(|(bits, &x)| visit(Blade::from_bits(bits), x.abs().into()));
            }
        });
        let (mut gauge, mut len) = (self.gauge.clone(), 0);
        for pair @ [i, j] in self.gauge.null_pairs() {
            let factor = power_of_two::<T>(gauge.fit_pair(pair, 0.0, &[&a, &b]).clamp(-120, 120));
            steps[len] = Step::Scale { generator: 1 << i, factor };
            steps[len + 1] = Step::Scale { generator: 1 << j, factor: factor.recip() };
            len += 2;
        }
        len
    }

    fn enter(&self, unit: &[Step<T>], a: &[T], framed: &mut [T]) {
        framed.copy_from_slice(a);
        framed[0] = T::zero();
        if !unit.is_empty() {
            T::steps(unit, false, framed);
        }
        T::steps(self.frame.steps(), false, framed);
    }

    /// The product as matrices, without the operands' scalar parts. Returns an estimate of the
    /// error that the frame causes, in units of epsilon.
    fn by_matrices(
        &self,
        layout: &Layout<T>,
        unit: &[Step<T>],
        [a, b]: [&[T]; 2],
        out: &mut [T],
        [left, right]: [&mut [T]; 2],
    ) -> f64 {
        let mut error = 0.0;
        if self.frame.is_identity() {
            T::gather(layout, a, left);
            T::gather(layout, b, right);
            (left[0], right[0]) = (T::zero(), T::zero());
        } else {
            for (operand, slots) in [(a, &mut *left), (b, &mut *right)] {
                self.enter(unit, operand, out);
                T::gather(layout, out, slots);
            }
            error = norm(left) * norm(right) * self.growth;
        }
        T::multiply(layout, T::from_ratio(1, 1 << layout.pairs), [left, right, out]);
        T::scatter(layout, left, out);
        T::steps(self.frame.steps(), true, out);
        error
    }

    /// Like [`Self::by_matrices`], but directly in the frame, where no blade drowns in another.
    fn by_blocks(
        &self,
        unit: &[Step<T>],
        [a, b]: [&[T]; 2],
        out: &mut [T],
        [left, right]: [&mut [T]; 2],
    ) -> f64 {
        self.enter(unit, a, left);
        self.enter(unit, b, right);
        out.fill(T::zero());
        direct(&self.framed, [left, right], out);
        T::steps(self.frame.steps(), true, out);
        norm(left) * norm(right) * self.growth
    }

    /// The Clifford product and an estimate of its error, or `None` if the frame loses too much.
    fn multiply(
        &self,
        unit: &[Step<T>],
        operands @ [a, b]: [&[T]; 2],
        out: &mut [T],
        [left, right]: [&mut [T]; 2],
    ) -> Option<f64> {
        let dim = self.frame.metric.dim;
        let mut error = match &self.layout {
            Some(layout) => self.by_matrices(layout, unit, operands, out, [left, right]),
            None => self.by_blocks(unit, operands, out, [left, right]),
        };
        let tolerance = f64::from(1 << dim.max(8) >> 2);
        if error > 0.0 && error > tolerance * norm(out) && error > tolerance * norm(a) * norm(b) {
            if self.diagonal.is_some() || dim <= RECURSION_DIM {
                return None;
            } else if self.layout.is_some() {
                error = self.by_blocks(unit, operands, out, [left, right]);
            }
        }
        if !unit.is_empty() {
            T::steps(unit, true, out);
        }
        T::add_scalar_terms(operands, out);
        Some(error * T::epsilon().into())
    }
}

/// [`product`] for a form that has no cache.
#[inline(never)]
pub(super) fn product_unplanned<T: Native>(job: ProductTask<'_, T>) -> bool {
    if job.product == Product::Wedge {
        direct(&wedge(job.form.dim()), job.operands, job.out);
        return true;
    }
    product(&Plan::new(job.form, job.spare[0]), job)
}

/// Whether it did the job; if not, Chevalley's recursion suits the operands better.
pub(super) fn product<T: Native>(plan: &Plan<T>, job: ProductTask<'_, T>) -> bool {
    let blocks = match job.product {
        Product::Wedge => &plan.wedge,
        Product::LeftContraction => &plan.contractions[0],
        Product::RightContraction => &plan.contractions[1],
        _ => plan.diagonal.as_ref().unwrap_or(&plan.framed),
    };
    let matrices = job.product == Product::Clifford && plan.layout.is_some();
    if job.product == Product::Wedge || plan.diagonal.is_some() && !matrices {
        direct(blocks, job.operands, job.out);
        return true;
    }
    let ProductTask { form, product, operands: operands @ [a, b], out, spare, .. } = job;
    let (dim, len, counts) = (blocks.metric.dim, out.len() as u64, T::count(operands));
    let pairs = counts[0] * counts[1];
    if plan.diagonal.is_some() {
        // Up to what the matrices would cost.
        if pairs <= len.max(len << dim.div_ceil(2) >> 5) * 2 {
            direct(blocks, operands, out);
            return true;
        }
    } else if pairs <= sparse::LIMIT * len {
        let [left, right] = operands.map(|a| sparse::spread(plan.coupled, sparse::blades(a)));
        if sparse::suits(dim, left, right) {
            return false;
        }
    }
    let integers = || a.iter().chain(b).all(|&x| is_integer(x));
    let grain = plan.grain.filter(|_| plan.diagonal.is_none() || !plan.frame.is_identity());
    let grain = grain.filter(|_| integers());
    let error = match product {
        // Integers are rounded to the exact result instead.
        Product::Clifford if grain.is_none() && plan.gauge.null_pairs().next().is_some() => {
            let mut steps = [const { Step::Swap(0, 0) }; MAX_DIM];
            let len = plan.fit_unit(operands, &mut steps);
            let error = plan.multiply(&steps[..len], operands, out, spare);
            confine_to_null_pairs(&plan.gauge, &operands, out);
            error
        }
        Product::Clifford => plan.multiply(&[], operands, out, spare),
        _ => Some(contract(form, blocks, operands, grain, out, spare)),
    };
    if product == Product::Clifford && counts != [len; 2] {
        T::confine(operands, out);
    }
    let trusted = error.is_some_and(|error| {
        let Some(grain) = grain else { return true };
        snap(out, grain);
        // Where rounding may have missed an integer, the direct product need not.
        let certain = error < 1.0 / 32.0 || !grain.is_one();
        let representable = || out.iter().all(|x| x.abs() * T::epsilon() < T::from_integer(2));
        certain || !representable() || (dim > INLINE_DIM && pairs > len)
    });
    if !trusted && plan.diagonal.is_some() {
        out.fill(T::zero());
        direct(blocks, operands, out);
    }
    trusted || plan.diagonal.is_some()
}

fn wedge<T: Native>(dim: usize) -> Blocks<T> {
    Blocks::new(Metric::new(dim, &|_| None), Product::Wedge)
}

/// A contraction is the `euclidean` one, after the form has mapped the factor that contracts.
/// Returns an estimate of the error of that map.
fn contract<T: Native>(
    form: &dyn Bilinear<T>,
    euclidean: &Blocks<T>,
    [a, b]: [&[T]; 2],
    grain: Option<T>,
    out: &mut [T],
    [image, _]: [&mut [T]; 2],
) -> f64 {
    let left = euclidean.product == Product::LeftContraction;
    image.copy_from_slice(if left { a } else { b });
    let entry = |i, j| if left { form.entry(j, i) } else { form.entry(i, j) };
    frame::outermorphism(form.dim(), entry, |step| T::steps(&[step], false, image));
    if let Some(grain) = grain {
        snap(image, grain);
    }
    direct(euclidean, if left { [image, b] } else { [a, image] }, out);
    norm(image) * form.dim() as f64 * T::epsilon().into()
}

/// Adds a product of orthogonal generators to `out`, by blocks unless most terms are zero.
fn direct<T: Native>(blocks: &Blocks<T>, operands: [&[T]; 2], out: &mut [T]) {
    let (metric, product) = (&blocks.metric, blocks.product);
    let few = || 32 * T::count(operands).iter().product::<u64>() <= metric.pairs(product);
    if metric.dim < 3 || metric.dim > 5 && few() {
        T::by_terms(metric, product, operands, out);
    } else {
        T::by_blocks(blocks, operands, out);
    }
}

/// Rounds to multiples of `grain`, a power of two.
fn snap<T: Native>(a: &mut [T], grain: T) {
    let scale = grain.recip();
    a.iter_mut().for_each(|x| *x = round(*x * scale) * grain);
}

/// The nearest integer, without the library call that `round` is on plain x86-64.
fn round<T: Native>(x: T) -> T {
    let shift = T::epsilon().recip().copysign(x);
    if x.abs() < shift.abs() { x + shift - shift } else { x }
}

fn is_integer<T: Native>(x: T) -> bool {
    round(x) == x
}

/// The Euclidean norm, at any scale.
fn norm<T: Native>(a: &[T]) -> f64 {
    let scaled = |scale: f64| Float::sqrt(T::sum_of_squares(a, scale)) / scale;
    match scaled(1.0) {
        ..1e-140 => scaled(1e170),
        f64::INFINITY => scaled(1e-170),
        norm => norm,
    }
}

#[inline(always)]
pub(super) fn sum_of_squares<T: Native>(a: &[T], scale: f64) -> f64 {
    let square = |x: T| (x.into() * scale) * (x.into() * scale);
    let (chunks, rest) = a.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for chunk in chunks {
        for lane in 0..16 {
            sums[lane] += square(chunk[lane]);
        }
    }
    sums.iter().sum::<f64>() + rest.iter().map(|&x| square(x)).sum::<f64>()
}
