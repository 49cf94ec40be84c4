//! The kernels compiled once for `f32` and `f64`, in the instruction set that the machine has.

use super::blocks::Blocks;
use super::float;
use super::layout::Layout;
use super::monomials::{self, LOW};
use super::orthogonal::{self, Metric};
use super::shape::Footprint;
use super::steps::Step;
use super::{Product, ProductTask, matrix};
use crate::Ring;
use crate::scalar::probe::as_type;
#[cfg(feature = "simd")]
use {
    crate::{dispatch::InstructionSet, elementary::Elementary, lanes::Registers},
    core::marker::PhantomData,
};

/// Keeps what the kernels work out about one form, so that a `static` can save them the work.
///
/// Without `std` it keeps nothing.
#[derive(Default)]
pub struct Cache {
    #[cfg(feature = "std")]
    f32: std::sync::OnceLock<float::Plan<f32>>,
    #[cfg(feature = "std")]
    f64: std::sync::OnceLock<float::Plan<f64>>,
}

impl Cache {
    /// An empty cache.
    pub const fn new() -> Self {
        Self {
            #[cfg(feature = "std")]
            f32: std::sync::OnceLock::new(),
            #[cfg(feature = "std")]
            f64: std::sync::OnceLock::new(),
        }
    }
}

/// What generic code can ask of a primitive float.
pub(super) struct Entries<T> {
    pub product: fn(ProductTask<'_, T>) -> bool,
    pub step: fn(&Step<T>, &mut [T]),
    pub subtract_multiple: fn(&mut [T], &T, &[T]),
    pub add_times_generator: fn(&[T], usize, &[T], &mut [T]),
    pub remove_contractions: fn(&[T], &mut [T]),
    pub combine: fn(&[T], &[&[T]; LOW], &mut [T]),
}

/// `None` unless `T` is `f32` or `f64`.
#[inline(always)]
pub(super) fn entries<T: Ring>() -> Option<&'static Entries<T>> {
    as_type(&f32::ENTRIES).or_else(|| as_type(&f64::ENTRIES))
}

/// `f32` and `f64`. Each method runs the generic kernel of that name.
pub(super) trait Native: crate::Real + Into<f64> {
    const ENTRIES: Entries<Self>;

    fn product(job: ProductTask<'_, Self>) -> bool;
    /// Applies `steps`, or undoes them if `backward`.
    fn steps(steps: &[Step<Self>], backward: bool, a: &mut [Self]);
    fn subtract_multiple(row: &mut [Self], factor: &Self, other: &[Self]);
    fn count(operands: [&[Self]; 2]) -> [u64; 2];
    fn by_terms(metric: &Metric<Self>, product: Product, operands: [&[Self]; 2], out: &mut [Self]);
    fn by_blocks(blocks: &Blocks<Self>, operands: [&[Self]; 2], out: &mut [Self]);
    fn gather(layout: &Layout<Self>, coefficients: &[Self], slots: &mut [Self]);
    fn scatter(layout: &Layout<Self>, slots: &[Self], coefficients: &mut [Self]);
    fn multiply(layout: &Layout<Self>, scale: Self, buffers: [&mut [Self]; 3]);
    fn add_scalar_terms(operands: [&[Self]; 2], out: &mut [Self]);
    fn sum_of_squares(a: &[Self], scale: f64) -> f64;
    fn confine(operands: [&[Self]; 2], out: &mut [Self]);
}

#[cfg(feature = "simd")]
#[inline]
fn best() -> InstructionSet {
    #[cfg(all(test, feature = "std"))]
    return InstructionSet::detect().min(super::instruction_sets::LIMIT.get());
    #[cfg(not(all(test, feature = "std")))]
    InstructionSet::detect()
}

/// Runs `$body` with `$lanes` bound to the lanes of four and to those of the machine's width.
/// Only a `wide` body gains from AVX-512, and is compiled for it.
#[cfg(feature = "simd")]
macro_rules! vectorized {
    (wide: $wide:literal, $lanes:pat => $body:expr) => {{
        const IS_X86: bool = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
        match best() {
            InstructionSet::Avx512 if const { IS_X86 && $wide } => vectorized!(Avx2Quad, Avx512, $lanes => $body),
            InstructionSet::Avx512 | InstructionSet::Avx2 if const { IS_X86 } => vectorized!(Avx2Quad, Avx2, $lanes => $body),
            _ => vectorized!(Quad, Quad, $lanes => $body),
        }
    }};
    ($Quad:ident, $Wide:ident, $lanes:pat => $body:expr) => {
        <Self as Registers>::$Wide::apart(#[inline(always)] || {
            let $lanes = (
                super::lanes::Registers::<<Self as Registers>::$Quad>(PhantomData),
                super::lanes::Registers::<<Self as Registers>::$Wide>(PhantomData),
            );
            $body
        })
    };
}

#[cfg(not(feature = "simd"))]
macro_rules! vectorized {
    (wide: $wide:literal, $lanes:pat => $body:expr) => {{
        let $lanes = (super::lanes::Portable::<4>, super::lanes::Portable::<4>);
        $body
    }};
}

macro_rules! native {
    ($T:ident) => {
        impl Native for $T {
            const ENTRIES: Entries<Self> = Entries {
                product: <Self as Native>::product,
                step: |step, a| Self::steps(core::slice::from_ref(step), false, a),
                subtract_multiple: Self::subtract_multiple,
                add_times_generator: |column, i, x, out| {
                    vectorized!(wide: false, (quad, _) => {
                        monomials::add_times_generator(quad, column, i, x, out)
                    })
                },
                remove_contractions: |column, weights| {
                    vectorized!(wide: false, _ => monomials::remove_contractions(column, weights))
                },
                combine: |weights, rows, out| {
                    vectorized!(wide: true, (_, wide) => {
                        monomials::combine(wide, weights, rows, out)
                    })
                },
            };

            fn product(job: ProductTask<'_, Self>) -> bool {
                #[cfg(feature = "std")]
                if let Some(cache) = job.cache {
                    let plan =
                        cache.$T.get_or_init(|| float::Plan::new(job.form, job.spare[0]));
                    return float::product(plan, job);
                }
                float::product_unplanned(job)
            }

            fn steps(steps: &[Step<Self>], backward: bool, a: &mut [Self]) {
                vectorized!(wide: false, (quad, _) => for i in 0..steps.len() {
                    let step = steps[if backward { steps.len() - 1 - i } else { i }].clone();
                    if backward { step.inverse() } else { step }.apply(quad, a);
                })
            }

            fn subtract_multiple(row: &mut [Self], factor: &Self, other: &[Self]) {
                vectorized!(wide: true, _ => super::factor::subtract_multiple(row, factor, other))
            }

            fn count([a, b]: [&[Self]; 2]) -> [u64; 2] {
                vectorized!(wide: true, _ => [orthogonal::count(a), orthogonal::count(b)])
            }

            fn by_terms(
                metric: &Metric<Self>,
                product: Product,
                operands: [&[Self]; 2],
                out: &mut [Self],
            ) {
                vectorized!(wide: false, (quad, _) => {
                    orthogonal::by_terms(quad, metric, product, operands, out)
                })
            }

            fn by_blocks(blocks: &Blocks<Self>, operands: [&[Self]; 2], out: &mut [Self]) {
                vectorized!(wide: true, (quad, _) => blocks.multiply(quad, operands, out))
            }

            fn gather(layout: &Layout<Self>, coefficients: &[Self], slots: &mut [Self]) {
                vectorized!(wide: false, (quad, _) => layout.gather(quad, coefficients, slots))
            }

            fn scatter(layout: &Layout<Self>, slots: &[Self], coefficients: &mut [Self]) {
                vectorized!(wide: false, (quad, _) => layout.scatter(quad, slots, coefficients))
            }

            fn multiply(layout: &Layout<Self>, scale: Self, buffers: [&mut [Self]; 3]) {
                vectorized!(wide: true, lanes => matrix::multiply(lanes, layout, &scale, buffers))
            }

            fn add_scalar_terms(operands: [&[Self]; 2], out: &mut [Self]) {
                vectorized!(wide: true, _ => matrix::add_scalar_terms(operands, out))
            }

            fn sum_of_squares(a: &[Self], scale: f64) -> f64 {
                vectorized!(wide: true, _ => float::sum_of_squares(a, scale))
            }

            fn confine([a, b]: [&[Self]; 2], out: &mut [Self]) {
                vectorized!(wide: true, _ => Footprint::of(a).times(Footprint::of(b)).confine(out))
            }
        }
    };
}

native!(f32);
native!(f64);
