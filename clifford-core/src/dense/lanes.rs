//! Short vectors of coefficients, so that each kernel is written once for SIMD and for any scalar.

use core::array::from_fn;

use crate::Ring;
use crate::scalar::signed;

/// Arithmetic on `WIDTH` coefficients at once.
///
/// Kernels that use it are `#[inline(always)]` and keep it out of closures, because only inlined
/// code gets the instruction set that was chosen at run time.
pub(super) trait Lanes<T>: Copy {
    type Vector: Clone;
    const WIDTH: usize;
    /// Whether a copy of a kernel for each small size is worth the time that it takes to compile.
    const UNROLLS: bool = false;

    fn splat(self, value: &T) -> Self::Vector;
    fn repeat<const N: usize>(self, vector: Self::Vector) -> [Self::Vector; N];
    fn load(self, from: &[T]) -> Self::Vector;
    fn store(self, vector: Self::Vector, to: &mut [T]);
    /// `a + b` and `a - b`.
    fn butterfly(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    fn mul(self, a: &Self::Vector, b: &Self::Vector) -> Self::Vector;
    /// `sum += a b`.
    fn add_product(self, sum: &mut Self::Vector, a: &Self::Vector, b: &Self::Vector);
    /// `-value` if `negative`, which follows no pattern that a branch could learn.
    fn signed(self, negative: bool, value: &T) -> T;
}

/// Plain arrays of any scalar.
#[derive(Clone, Copy)]
pub(super) struct Portable<const WIDTH: usize>;

impl<T: Ring, const WIDTH: usize> Lanes<T> for Portable<WIDTH> {
    type Vector = [T; WIDTH];
    const WIDTH: usize = WIDTH;

    #[inline]
    fn splat(self, value: &T) -> [T; WIDTH] {
        from_fn(|_| value.clone())
    }

    #[inline]
    fn repeat<const N: usize>(self, vector: [T; WIDTH]) -> [[T; WIDTH]; N] {
        from_fn(|_| vector.clone())
    }

    #[inline]
    fn load(self, from: &[T]) -> [T; WIDTH] {
        from_fn(|i| from[i].clone())
    }

    #[inline]
    fn store(self, mut vector: [T; WIDTH], to: &mut [T]) {
        to[..WIDTH].swap_with_slice(&mut vector);
    }

    #[inline]
    fn butterfly(self, a: [T; WIDTH], b: [T; WIDTH]) -> ([T; WIDTH], [T; WIDTH]) {
        (from_fn(|i| a[i].clone() + b[i].clone()), from_fn(|i| a[i].clone() - b[i].clone()))
    }

    #[inline]
    fn mul(self, a: &[T; WIDTH], b: &[T; WIDTH]) -> [T; WIDTH] {
        from_fn(|i| a[i].clone() * b[i].clone())
    }

    #[inline]
    fn add_product(self, sum: &mut [T; WIDTH], a: &[T; WIDTH], b: &[T; WIDTH]) {
        *sum = from_fn(|i| sum[i].clone().plus_product(&a[i], &b[i]));
    }

    #[inline]
    fn signed(self, negative: bool, value: &T) -> T {
        signed(negative, value.clone())
    }
}

/// Registers of the type `V`.
#[cfg(feature = "simd")]
#[derive(Clone, Copy)]
pub(super) struct Registers<V>(pub core::marker::PhantomData<V>);

#[cfg(feature = "simd")]
impl<T: crate::Real + num_traits::FromPrimitive, V: crate::lanes::Lanes<Scalar = T>> Lanes<T>
    for Registers<V>
{
    type Vector = V;
    const WIDTH: usize = V::LEN;
    // Processors with SSE2 alone are rare.
    const UNROLLS: bool = align_of::<V>() > 16 || cfg!(target_arch = "aarch64");

    #[inline(always)]
    fn splat(self, value: &T) -> V {
        V::broadcast(*value)
    }

    #[inline(always)]
    fn repeat<const N: usize>(self, vector: V) -> [V; N] {
        [vector; N]
    }

    #[inline(always)]
    fn load(self, from: &[T]) -> V {
        V::from_slice(from)
    }

    #[inline(always)]
    fn store(self, vector: V, to: &mut [T]) {
        vector.to_slice(to);
    }

    #[inline(always)]
    fn butterfly(self, a: V, b: V) -> (V, V) {
        (V::sum(&a, &b), V::difference(&a, &b))
    }

    #[inline(always)]
    fn mul(self, a: &V, b: &V) -> V {
        V::product(a, b)
    }

    #[inline(always)]
    fn add_product(self, sum: &mut V, a: &V, b: &V) {
        *sum = V::add_product(sum, a, b);
    }

    #[inline(always)]
    fn signed(self, negative: bool, value: &T) -> T {
        *value * T::from_i32(1 - 2 * i32::from(negative)).unwrap_or(T::one())
    }
}

/// Lane `i` of the result is lane `i ^ mask` of `quad`. A constant `mask` makes it one shuffle.
#[inline(always)]
pub(super) fn shuffled<T: Clone>(quad: &[T; 4], mask: usize) -> [T; 4] {
    [quad[mask].clone(), quad[mask ^ 1].clone(), quad[mask ^ 2].clone(), quad[mask ^ 3].clone()]
}

/// Whether an odd number of bits are set.
#[inline(always)]
pub(super) fn odd(bits: usize) -> bool {
    bits.count_ones() & 1 == 1
}

/// Every subset of the bits of `mask`, in rising order.
#[inline(always)]
pub(super) fn subsets(mask: usize) -> impl Iterator<Item = usize> {
    let mut next = 0usize;
    (0..1usize << mask.count_ones()).rev().map(move |_| {
        let subset = next;
        next = next.wrapping_sub(mask) & mask;
        subset
    })
}
