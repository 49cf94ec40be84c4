//! Products under a form whose entries are far from 1, in generators of about unit length.

use super::{Coefficients, INLINE_DIM, Product, Space, by_kernel, sparse};
use crate::Ring;
use crate::products::Bilinear;
use crate::scale::dilation::Dilation;

pub(super) fn product<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    match Dilation::for_operands(space, &[a, b]) {
        Some(dilation) => {
            let dilated = Dilated { space, dilation: &dilation };
            dilation.leave(&by_kernel(&dilated, product, &dilation.enter(a), &dilation.enter(b)))
        }
        // The kernels tabulate products of entries, which may overflow where no operand meets them.
        None if space.dim() <= INLINE_DIM => sparse::recurse(space, product, a, b),
        None => by_kernel(space, product, a, b),
    }
}

/// A space in the generators of a dilation.
struct Dilated<'a, S> {
    space: &'a S,
    dilation: &'a Dilation,
}

impl<T: Ring, S: Space<T>> Bilinear<T> for Dilated<'_, S> {
    fn dim(&self) -> usize {
        self.space.dim()
    }

    fn entry(&self, i: usize, j: usize) -> Option<T> {
        self.dilation.entry(self.space, i, j)
    }

    fn is_diagonal(&self) -> bool {
        self.space.is_diagonal()
    }

    fn is_symmetric(&self) -> bool {
        self.space.is_symmetric()
    }
}

impl<T: Ring, S: Space<T>> Space<T> for Dilated<'_, S> {
    type Buffer = S::Buffer;

    fn zeros(&self) -> S::Buffer {
        self.space.zeros()
    }
}
