//! The batch forms of the products and of `transform`.

use core::marker::PhantomData;

use super::kernel::{Kernel, run_kernel};
use super::tile::{Signature, Signed};
use super::{Float, InPlace, Input, Output, affine, linear};
use crate::elementary::Elementary;
use crate::generated::operations::{self as op, OutputKind, Transformed, balanced_versor};
use crate::generated::{Element, Kind, Operation, Pair, Quotients, Rows, Spec, fallback};
use crate::lanes::Broadcast;
use crate::operations::Operation::TransformByMatrix;
use crate::operations::table;
use crate::scalar::signed;
use crate::{Error, Ring};

/// Names types in a kernel, which must be `Copy`, `Send` and `Sync` whatever they are.
type Types<X> = PhantomData<fn() -> X>;

/// The `K` at a port.
#[inline(always)]
fn read<K: Kind, V: Elementary, const P: usize>(rows: &impl Rows<V>) -> K::Of<V> {
    let port = rows.port::<P>();
    K::from_fn(
        #[inline(always)]
        |slot| rows.get::<P>(&port, slot, slot),
    )
}

/// Sets the result, and says whether there are more elements.
#[inline(always)]
fn write<K: Kind, V: Elementary>(rows: &mut impl Rows<V>, value: &K::Of<V>) -> bool {
    let port = rows.port::<0>();
    K::from_fn(
        #[inline(always)]
        |slot| rows.set::<0>(&port, slot, slot, *K::get(value, slot)),
    );
    rows.advance()
}

impl<O: Operation, L: Pair<R>, R: Kind> Signed for Types<(O, L, R)> {
    const SIGNATURE: Signature<'static> = Signature {
        in_lanes: L::INLINED & O::ROW.bit() != 0,
        is_light: true,
        ..Signature::plain(&[OutputKind::<O, L, R>::LAYOUT.len, L::LAYOUT.len, R::LAYOUT.len])
    };
}

impl<O: Operation, L: Pair<R>, R: Kind, T: Float> Kernel<T> for Types<(O, L, R)> {
    #[inline(always)]
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        loop {
            let (a, b) = (read::<L, V, 1>(rows), read::<R, V, 2>(rows));
            if !write::<OutputKind<O, L, R>, V>(rows, &O::apply::<L, R, V, Quotients>(&a, &b)) {
                return;
            }
        }
    }
}

macro_rules! element_wise {
    (@formula $name:ident) => { concat!("a[i].", stringify!($name), "(b[i])") };
    (@formula $name:ident $symbol:tt) => { concat!("a[i] ", $symbol, " b[i]") };
    (
        binary { $($Operation:ident $name:ident $([$_Trait:ident $symbol:tt])? = $_definition:expr, $_doc:tt;)* }
        unary $_unary:tt
    ) => {$(
        #[doc = concat!("`out[i] = ", element_wise!(@formula $name $($symbol)?), "` for each `i`.")]
        ///
        /// # Errors
        /// [`Error::LengthMismatch`] if the lengths differ. Nothing is written then.
        pub fn $name<L: Pair<R>, R: Kind, T: Float>(
            a: impl Input<L, T>,
            b: impl Input<R, T>,
            out: impl Output<OutputKind<op::$Operation, L, R>, T>,
        ) -> Result<(), Error> {
            let kernel = Types::<(op::$Operation, L, R)>::default();
            run_kernel(&kernel, (a, b), out)
        }
    )*};
}

table!(element_wise);

/// `out[i] = versor.transform(input[i])` for each `i`. The versor becomes a matrix once.
///
/// # Errors
/// [`Error::NotInvertible`] if the versor's squared norm is zero or it is not finite, and
/// [`Error::LengthMismatch`] if the lengths differ. Nothing is written then.
#[inline]
pub fn transform<M: Element<Scalar: Float, Kind: Pair<X>>, X: Kind>(
    versor: &M,
    input: impl Input<X, M::Scalar>,
    out: impl Output<Transformed<M::Kind, X>, M::Scalar>,
) -> Result<(), Error> {
    type Image<M, X> = Transformed<<M as Element>::Kind, X>;
    let (versor, scale) = &balanced_versor::<M::Kind, _>(versor).ok_or(Error::NotInvertible)?;
    let scale = *scale;
    let zero = M::Scalar::from_integer(0);
    if const {
        <M::Kind as Pair<X>>::INLINED & TransformByMatrix.bit() != 0
            && M::Kind::LAYOUT.len <= MAX_VERSOR
    } {
        let mut coefficients = [zero; MAX_VERSOR];
        M::Kind::from_fn(|slot| coefficients[slot] = *M::Kind::get(versor, slot));
        if const { X::LAYOUT.len <= affine::MAX_LEN && Image::<M, X>::LAYOUT.len == X::LAYOUT.len }
        {
            let matrix = linear::matrix::<M::Kind, X, _>(&coefficients, scale);
            return affine::run(&matrix, input, out);
        } else {
            let kernel = Unrolled { coefficients, scale, _types: Types::<(M::Kind, X)>::default() };
            return run_kernel(&kernel, input, out);
        }
    }

    let (rows, limit) = (Image::<M, X>::LAYOUT.len, MAX_ENTRIES);
    let mut entries = [zero; MAX_ENTRIES];
    let needed = rows * (X::LAYOUT.len + 1);
    let entries =
        entries.get_mut(..needed).ok_or(Error::MatrixTooLarge { entries: needed, limit })?;
    let mut slots = X::LAYOUT.slots(X::Algebra::DIM);
    for column in entries.chunks_exact_mut(rows) {
        let basis =
            slots.next().map(|(blade, negated)| (blade, signed(negated, Ring::from_integer(1))));
        let constants = X::constant_terms::<_, Quotients>().filter(|_| basis.is_none());
        let terms = basis.into_iter().chain(constants);
        let image =
            fallback::transform::<M::Kind, X, Image<M, X>, _, Quotients>(versor, terms, &scale);
        column
            .iter_mut()
            .enumerate()
            .for_each(|(row, entry)| *entry = *Image::<M, X>::get(&image, row));
    }
    let kernel = Matrix { entries, _types: Types::<(X, Image<M, X>)>::default() };
    run_kernel(&kernel, input, out)
}

/// `batch[i] = versor.transform(batch[i])` for each `i`. The versor becomes a matrix once.
///
/// # Errors
/// [`Error::NotInvertible`] if the versor's squared norm is zero or it is not finite.
/// Nothing is written then.
pub fn transform_in_place<M, X: Kind>(
    versor: &M,
    batch: impl Output<X, M::Scalar>,
) -> Result<(), Error>
where
    M: Element<Scalar: Float, Kind: Pair<X, Results: op::Results<Transform = X>>>,
{
    transform::<M, X>(versor, InPlace, batch)
}

/// The most coefficients of a versor whose matrix the macro unrolls.
const MAX_VERSOR: usize = 32;
/// A matrix for 64 coefficients, and a column for the constant ones.
const MAX_ENTRIES: usize = 64 * 65;

/// The versor's matrix as the macro derived it, without its zeros. The loop does not change the
/// versor, so the compiler computes the entries before it.
#[derive(Clone, Copy)]
struct Unrolled<T, P> {
    coefficients: [T; MAX_VERSOR],
    scale: T,
    _types: P,
}

impl<T, M: Pair<X>, X: Kind> Signed for Unrolled<T, Types<(M, X)>> {
    const SIGNATURE: Signature<'static> = Signature {
        is_light: true,
        ..Signature::plain(&[Transformed::<M, X>::LAYOUT.len, X::LAYOUT.len])
    };
}

impl<T: Float, M: Pair<X>, X: Kind> Kernel<T> for Unrolled<T, Types<(M, X)>> {
    #[inline(always)]
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        let scale = V::broadcast(self.scale);
        let versor = M::from_fn(
            #[inline(always)]
            |slot| V::broadcast(self.coefficients[slot]),
        );
        loop {
            let image =
                M::transform_by_matrix::<_, Quotients>(&versor, &read::<X, V, 1>(rows), &scale);
            if !write::<Transformed<M, X>, V>(rows, &image) {
                return;
            }
        }
    }
}

/// A matrix by columns, with the image of the constant coefficients as the last.
#[derive(Clone, Copy)]
struct Matrix<'a, T, P> {
    entries: &'a [T],
    _types: P,
}

impl<T, X: Kind, Y: Kind> Signed for Matrix<'_, T, Types<(X, Y)>> {
    const SIGNATURE: Signature<'static> = Signature::plain(&[Y::LAYOUT.len, X::LAYOUT.len]);
}

impl<T: Float, X: Kind, Y: Kind> Kernel<T> for Matrix<'_, T, Types<(X, Y)>> {
    #[inline(always)]
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        let (columns, offset) = self.entries.split_at(X::LAYOUT.len * Y::LAYOUT.len);
        loop {
            let mut y = Y::from_fn(
                #[inline(always)]
                |row| V::broadcast(offset[row]),
            );
            for (slot, column) in columns.chunks_exact(Y::LAYOUT.len).enumerate() {
                let weight = rows.get::<1>(&rows.port::<1>(), slot, slot);
                y = Y::from_fn(
                    #[inline(always)]
                    |row| V::add_product(Y::get(&y, row), &V::broadcast(column[row]), &weight),
                );
            }
            if !write::<Y, V>(rows, &y) {
                return;
            }
        }
    }
}
