//! The choice of route for `f32` and `f64`.

use num_traits::Float;

use super::frame::{self, Frame};
use super::gauge::Gauge;
use super::layout::Layout;
use super::native::Native;
use super::orthogonal::{BlockTable, Metric};
use super::steps::Step;
use super::{INLINE_DIM, Job, Product, matrix, scramble, sparse};
use crate::products::Bilinear;

/// The most that normalising short generators may magnify an error.
pub(super) const SCALE_BUDGET: f64 = 32.0;
/// The most that a frame may magnify the error of a matrix product, for that product to stand.
const TOLERATED_GROWTH: f64 = 32.0;

/// All that depends on the form alone.
pub(super) struct Plan<T> {
    /// The form itself, if it is diagonal.
    diagonal: Option<(Metric<T>, BlockTable<T>)>,
    /// The generators that are not orthogonal to all others.
    coupled: u64,
    frame: Frame<T>,
    /// For the frame's generators.
    table: BlockTable<T>,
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
        let gauge = Gauge::new().expect("floats round");
        let frame = Frame::new(form, &gauge, SCALE_BUDGET);
        let layout = Some(Layout::new(&frame.metric)).filter(|layout| {
            let work = layout.residual.pairs(Product::Clifford) << (3 * layout.pairs);
            layout.pairs >= matrix::LEAST_PAIRS
                && work + (48 << dim) < frame.metric.pairs(Product::Clifford)
        });
        let mut growth = 1.0;
        if !frame.is_identity() {
            spare.iter_mut().enumerate().for_each(|(i, x)| *x = scramble(i));
            let before = norm(spare);
            frame.backward().for_each(|step| T::step(&step, spare));
            growth = norm(spare) / before;
        }
        let diagonal = form.is_diagonal().then(|| {
            let metric = Metric::new(dim, |i| form.entry(i, i));
            let table = BlockTable::new(&metric, Product::Clifford);
            (metric, table)
        });
        let entries = (0..dim * dim).filter_map(|k| form.entry(k / dim, k % dim));
        let mut denominators = [1, 2, 4].map(T::from_integer).into_iter();
        let denominator = denominators.find(|&d| entries.clone().all(|x| is_integer(x * d)));
        Self {
            diagonal,
            coupled: sparse::coupled(form),
            table: BlockTable::new(&frame.metric, Product::Clifford),
            frame,
            layout,
            growth,
            grain: denominator.map(|d| d.powi(dim as i32).recip()),
        }
    }

    fn enter(&self, a: &[T], framed: &mut [T]) {
        framed.copy_from_slice(a);
        framed[0] = T::zero();
        self.frame.forward().for_each(|step| T::step(&step, framed));
    }

    fn leave(&self, framed: &mut [T]) {
        self.frame.backward().for_each(|step| T::step(&step, framed));
    }

    /// The product of the operands without their scalar parts, and an estimate of its error.
    fn multiply(&self, [a, b]: [&[T]; 2], out: &mut [T], [left, right]: [&mut [T]; 2]) -> f64 {
        let epsilon: f64 = T::epsilon().into();
        if let Some(layout) = &self.layout {
            let mut error = 0.0;
            if self.frame.is_identity() {
                T::gather(layout, a, left);
                T::gather(layout, b, right);
                (left[0], right[0]) = (T::zero(), T::zero());
            } else {
                for (operand, slots) in [(a, &mut *left), (b, &mut *right)] {
                    self.enter(operand, out);
                    T::gather(layout, out, slots);
                }
                error = norm(left) * norm(right) * self.growth;
            }
            let scale = T::one() / T::from_integer(1 << layout.pairs);
            T::multiply(layout, scale, [left, right, out]);
            T::scatter(layout, left, out);
            if self.frame.is_identity() {
                return 0.0;
            }
            self.leave(out);
            let magnified = error > TOLERATED_GROWTH * norm(out).max(norm(a) * norm(b));
            if !magnified {
                return error * epsilon;
            }
        }
        self.enter(a, left);
        self.enter(b, right);
        out.fill(T::zero());
        orthogonal(&self.frame.metric, &self.table, [left, right], out);
        self.leave(out);
        norm(left) * norm(right) * self.growth * epsilon
    }
}

#[inline(never)]
pub(super) fn product_unplanned<T: Native>(job: Job<'_, T>) -> bool {
    match job.product {
        Product::Wedge => wedge(job),
        _ => product(&Plan::new(job.form, job.spare[0]), job),
    }
}

/// Whether it did the job; if not, Chevalley's recursion suits the operands better.
pub(super) fn product<T: Native>(plan: &Plan<T>, job: Job<'_, T>) -> bool {
    if job.product == Product::Wedge {
        return wedge(job);
    }
    let (operands @ [a, b], len) = (job.operands, job.out.len() as u64);
    let counts = T::count(operands);
    let pairs = counts[0] * counts[1];
    if let Some((metric, table)) = &plan.diagonal {
        // Rounding keeps integers exact, so the limit is that of cost: a term against a matrix.
        let few = pairs <= len.max(len << metric.dim.div_ceil(2) >> 4) * 2;
        if job.product != Product::Clifford {
            direct(metric, job.product, pairs, operands, job.out);
            return true;
        } else if few || metric.dim < 3 {
            T::by_terms(metric, job.product, operands, job.out);
            return true;
        } else if plan.layout.is_none() {
            T::by_blocks(metric, table, operands, job.out);
            return true;
        }
    } else if pairs <= sparse::LIMIT * len {
        let [left, right] = operands.map(|a| sparse::spread(plan.coupled, sparse::blades(a)));
        if sparse::suits(job.form.dim(), left, right) {
            return false;
        }
    }
    let Job { form, product, out, spare, .. } = job;
    let integers = || a.iter().chain(b).all(|&x| is_integer(x));
    let grain = plan.grain.filter(|_| !plan.frame.is_identity() && integers());
    let error = match product {
        Product::Clifford => {
            // Scalar parts are multiplied directly, so that `1 + small` keeps its small part.
            let error = plan.multiply(operands, out, spare);
            out[0] = out[0] + a[0] * b[0];
            for (sum, (&x, &y)) in out[1..].iter_mut().zip(a[1..].iter().zip(&b[1..])) {
                *sum = *sum + (a[0] * y + x * b[0]);
            }
            if counts != [len; 2] {
                T::confine(operands, out);
            }
            error
        }
        _ => contract(form, product, operands, grain, out, spare),
    };
    let Some(grain) = grain else { return true };
    out.iter_mut().for_each(|x| *x = round(*x / grain) * grain);
    // Where rounding cannot be trusted to have restored an integer, the recursion may still.
    let certain = error < 1.0 / 32.0 || !grain.is_one();
    let representable = || out.iter().all(|x| x.abs() * T::epsilon() < T::from_integer(2));
    certain || !representable() || (form.dim() > INLINE_DIM && pairs > len)
}

fn wedge<T: Native>(job: Job<'_, T>) -> bool {
    let pairs = T::count(job.operands).iter().product();
    direct(&Metric::new(job.form.dim(), |_| None), Product::Wedge, pairs, job.operands, job.out);
    true
}

/// A contraction is the Euclidean one, after the form has mapped the factor that contracts.
/// Returns an estimate of the error of that map.
fn contract<T: Native>(
    form: &dyn Bilinear<T>,
    product: Product,
    operands: [&[T]; 2],
    grain: Option<T>,
    out: &mut [T],
    [image, _]: [&mut [T]; 2],
) -> f64 {
    let side = usize::from(product == Product::RightContraction);
    image.copy_from_slice(operands[side]);
    let entry = |i, j| if side == 0 { form.entry(j, i) } else { form.entry(i, j) };
    frame::outermorphism(form.dim(), entry, |step: Step<T>| T::step(&step, image));
    if let Some(grain) = grain {
        image.iter_mut().for_each(|x| *x = round(*x / grain) * grain);
    }
    let error = norm(image) * form.dim() as f64 * T::epsilon().into();
    let mut operands = [operands[0], operands[1]];
    operands[side] = image;
    let pairs = T::count(operands).iter().product();
    direct(&Metric::new(form.dim(), |_| Some(T::one())), product, pairs, operands, out);
    error
}

fn direct<T: Native>(
    metric: &Metric<T>,
    product: Product,
    pairs: u64,
    operands: [&[T]; 2],
    out: &mut [T],
) {
    if metric.dim < 3 || 4 * pairs <= metric.pairs(product) {
        T::by_terms(metric, product, operands, out);
    } else {
        T::by_blocks(metric, &BlockTable::new(metric, product), operands, out);
    }
}

fn orthogonal<T: Native>(
    metric: &Metric<T>,
    table: &BlockTable<T>,
    operands: [&[T]; 2],
    out: &mut [T],
) {
    match metric.dim {
        ..3 => T::by_terms(metric, Product::Clifford, operands, out),
        _ => T::by_blocks(metric, table, operands, out),
    }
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
    let scaled = |scale: f64| {
        let square = |x: T| (x.into() * scale) * (x.into() * scale);
        let (chunks, rest) = a.as_chunks::<8>();
        let sums = chunks
            .iter()
            .fold([0.0; 8], |sums, chunk| core::array::from_fn(|i| sums[i] + square(chunk[i])));
        Float::sqrt(sums.into_iter().chain(rest.iter().map(|&x| square(x))).sum::<f64>()) / scale
    };
    match scaled(1.0) {
        ..1e-140 => scaled(1e170),
        f64::INFINITY => scaled(1e-170),
        norm => norm,
    }
}
