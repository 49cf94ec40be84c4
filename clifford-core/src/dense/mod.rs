//! Kernels for operands that store every coefficient, indexed by the blade's bits.
//!
//! Generated types and the run-time algebra share them. Up to nine generators they need no
//! allocator, because all their storage comes from [`Space::zeros`].

mod blocks;
pub(crate) mod characteristic;
mod extreme;
pub(crate) mod factor;
mod float;
mod frame;
mod generic;
#[cfg(all(test, feature = "std", feature = "simd"))]
mod instruction_sets;
mod lanes;
mod layout;
mod matrix;
mod monomials;
mod native;
mod orthogonal;
#[cfg(feature = "alloc")]
mod scratch;
mod shape;
pub(crate) mod sparse;
mod steps;

pub use crate::products::Product;
pub use native::Cache;
#[cfg(feature = "alloc")]
pub(crate) use scratch::Scratch;

use crate::products::{self, Bilinear, Dense};
use crate::scalar::signed;
use crate::scale::ruler::Ruler;
use crate::{Field, Ring};
use steps::Step;

/// The most generators that a [`Space`] may have.
pub const MAX_DIM: usize = 20;
/// Up to so many generators, nothing here allocates.
pub const INLINE_DIM: usize = 9;

/// An algebra that can hand out storage for its multivectors.
pub trait Space<T>: Bilinear<T> + Sized {
    /// `2^dim` coefficients: an array, or a vector in a large algebra.
    type Buffer: Clone + AsRef<[T]> + AsMut<[T]>;

    /// Whether products must guard against the range of the form's entries.
    const IS_EXTREME: bool = false;

    /// The multivector 0.
    fn zeros(&self) -> Self::Buffer;

    /// A cache that serves this form alone.
    fn cache(&self) -> Option<&Cache> {
        None
    }
}

/// A dense multivector of the algebra `S`.
pub type Coefficients<T, S> = Dense<<S as Space<T>>::Buffer>;

/// A Clifford product, a wedge or a contraction, with the storage to compute it in.
struct ProductTask<'a, T> {
    form: &'a dyn Bilinear<T>,
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    cache: Option<&'a Cache>,
    product: Product,
    operands: [&'a [T]; 2],
    /// Zero at first.
    out: &'a mut [T],
    spare: [&'a mut [T]; 2],
}

/// A product of `a` and `b`, by the cheapest route that is accurate for them.
#[inline]
pub fn product<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    match product {
        Product::Regressive => {
            let [a, b] = [a, b].map(|x| products::dual(space.dim(), x));
            products::undual(space.dim(), &basic(space, Product::Wedge, &a, &b))
        }
        Product::Inner => {
            let mut sum = basic(space, Product::LeftContraction, a, b);
            let right = basic(space, Product::RightContraction, a, b);
            // Equal grades give the same scalar in both contractions; it counts once.
            for (x, y) in sum.0.as_mut().iter_mut().zip(right.0.as_ref()).skip(1) {
                *x = x.clone() + y.clone();
            }
            sum
        }
        _ => basic(space, product, a, b),
    }
}

#[inline]
fn basic<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    if const { S::IS_EXTREME } {
        extreme::product(space, product, a, b)
    } else {
        by_kernel(space, product, a, b)
    }
}

fn by_kernel<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    /// Keeps the vectors of an array within cache lines.
    #[repr(align(64))]
    struct Aligned<B>(B);
    let mut buffers = (Aligned(space.zeros()), Aligned(space.zeros()), Aligned(space.zeros()));
    let (out, spare) = (buffers.0.0.as_mut(), [buffers.1.0.as_mut(), buffers.2.0.as_mut()]);
    let done = product_into(space, product, [a.0.as_ref(), b.0.as_ref()], out, spare);
    match native::entries() {
        _ if done => Dense(buffers.0.0),
        Some(entries)
            if product == Product::Clifford && monomials::suits(a.0.as_ref(), b.0.as_ref()) =>
        {
            monomials::product(space, entries, a, b)
        }
        _ => sparse::recurse(space, product, a, b),
    }
}

/// A Clifford product, a wedge or a contraction into `out`, which must be zero. Returns whether it did the
/// job; if not, Chevalley's recursion suits the operands better.
#[inline]
pub(crate) fn product_into<'a, T: Ring, S: Space<T>>(
    space: &'a S,
    product: Product,
    operands: [&'a [T]; 2],
    out: &'a mut [T],
    spare: [&'a mut [T]; 2],
) -> bool {
    let job = ProductTask { form: space, cache: space.cache(), product, operands, out, spare };
    match native::entries() {
        Some(entries) => (entries.product)(job),
        None => generic::product(job),
    }
}

/// The scalar part of `a b`.
pub fn scalar_product<T: Ring, S: Space<T>>(
    space: &S,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> T {
    if !space.is_diagonal() || S::IS_EXTREME {
        return basic(space, Product::LeftContraction, a, b).0.as_ref()[0].clone();
    }
    let metric = orthogonal::Metric::new(space.dim(), &|i| space.entry(i, i));
    let pairs = a.0.as_ref().iter().zip(b.0.as_ref()).enumerate();
    let terms = pairs.filter(|(blade, _)| blade & metric.null == 0);
    terms.fold(T::from_integer(0), |sum, (blade, (x, y))| {
        let term = signed(lanes::odd(blade & metric.flips(blade)), x.clone() * y.clone());
        sum + metric.weigh(blade, term)
    })
}

/// The anti-automorphism that fixes vectors.
pub fn reverse<T: Ring, S: Space<T>>(space: &S, a: &Coefficients<T, S>) -> Coefficients<T, S> {
    let mut out = a.clone();
    for (blade, x) in (0u32..).zip(out.0.as_mut()) {
        *x = signed(blade.count_ones() & 2 == 2, x.clone());
    }
    let entry = |i, j| space.entry(i, j).unwrap_or_else(|| T::from_integer(0));
    for j in 0..if space.is_symmetric() { 0 } else { space.dim() } {
        for (i, twist) in (0..j).map(|i| (i, entry(i, j) - entry(j, i))) {
            if !twist.vanishes() {
                apply(&Step::pair([i, j], T::from_integer(0), twist), out.0.as_mut());
            }
        }
    }
    out
}

/// The inverse of `a`, or `None` if it has none. It is exact for exact scalars.
///
/// A scalar that rounds gives `None` once the condition number `|a| |a^-1|` passes
/// `1 / (4 N epsilon)`, with `N = 2^ceil(dim / 2)`. The norms are Euclidean, in an orthonormal
/// basis, over the blades that hold no null generator. So the scale of `a` does not matter.
pub fn inverse<T: Field, S: Space<T>>(
    space: &S,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    match Ruler::new() {
        Some(ruler) => factor::inverse(space, &ruler, a),
        None => characteristic::inverse(space, a, |a, b| basic(space, Product::Clifford, a, b)),
    }
}

/// The determinant of `a` as a complex matrix of `N = 2^ceil(dim / 2)` rows. It is zero just where
/// `a` has no inverse, and that of a scalar `s` is `s^N`.
pub fn determinant<T: Field, S: Space<T>>(space: &S, a: &Coefficients<T, S>) -> T {
    Ruler::new().and_then(|ruler| factor::determinant(space, &ruler, a)).unwrap_or_else(|| {
        characteristic::determinant(space, a, |a, b| basic(space, Product::Clifford, a, b))
    })
}

fn apply<T: Ring>(step: &Step<T>, a: &mut [T]) {
    match native::entries() {
        Some(entries) => (entries.step)(step, a),
        None => step.apply(lanes::Portable::<4>, a),
    }
}

/// A fixed factor for each index, of either sign and a size near 1, with no pattern.
fn scramble<T: Field>(index: usize) -> T {
    let hash = (index as u32 + 1).wrapping_mul(0x9e37_79b9);
    let hash = (hash ^ hash >> 15).wrapping_mul(0x85eb_ca6b) >> 25;
    signed(
        hash & 1 == 1,
        T::from_float(f64::from(hash + 64) / 128.0)
            .unwrap_or_else(|| T::from_ratio((hash + 64).into(), 128)),
    )
}
