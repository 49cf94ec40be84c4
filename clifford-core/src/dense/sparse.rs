//! The operands that Chevalley's recursion handles best, and the way to it.

use super::{Coefficients, Product, Space};
use crate::Ring;
use crate::products::Bilinear;
#[cfg(feature = "alloc")]
use crate::products::{Dense, Sparse, Terms};

/// Operands are sparse if they give at most so many terms for each blade of the algebra.
pub(super) const LIMIT: u64 = 4;

/// The generators that are not orthogonal to all others.
pub(crate) fn coupled<T>(form: &dyn Bilinear<T>) -> u64 {
    let dim = if form.is_diagonal() { 0 } else { form.dim() };
    let pairs = (0..dim).flat_map(|i| (0..dim).map(move |j| (i, j)));
    pairs
        .filter(|&(i, j)| i != j && form.entry(i, j).is_some())
        .fold(0, |all, (i, j)| all | 1 << i | 1 << j)
}

/// The blades whose coefficients are not zero.
pub(super) fn blades<T: Ring>(a: &[T]) -> impl Iterator<Item = u64> {
    (0..).zip(a).filter(|(_, x)| !x.vanishes()).map(|(blade, _)| blade)
}

/// The number of ways to contract the `coupled` generators of `blades` or leave them.
pub(crate) fn spread(coupled: u64, blades: impl Iterator<Item = u64>) -> u64 {
    blades.fold(0, |sum, blade| sum.saturating_add(1 << (blade & coupled).count_ones().min(63)))
}

/// Whether operands with these [`spread`]s are sparse in an algebra of `dim` generators.
pub(crate) fn suits(dim: usize, left: u64, right: u64) -> bool {
    dim > super::MAX_DIM || left.saturating_mul(right) <= LIMIT << dim
}

/// The product by Chevalley's recursion.
#[inline(never)]
pub(super) fn recurse<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    // Each step of the recursion scans whole buffers, which few terms do not repay.
    #[cfg(feature = "alloc")]
    if space.dim() > super::INLINE_DIM {
        let [left, right] = [a, b].map(|a| {
            let terms =
                blades(a.0.as_ref()).map(|blade| (blade, a.0.as_ref()[blade as usize].clone()));
            Sparse(terms.collect())
        });
        if 16 * left.0.len().min(right.0.len()) <= 1 << space.dim() {
            let mut out = Dense(space.zeros());
            product
                .direct(space, &left, &right)
                .for_each(|blade, x| out.add_term(blade, x.clone()));
            return out;
        }
    }
    product.direct(space, a, b)
}
