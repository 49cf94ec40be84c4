//! The batch forms of the products and of `transform`.

use core::marker::PhantomData;

use super::cursor::Cursor;
use super::kernel::{Computed, Kernel, always};
use super::{Float, InPlace, Input, Output, affine, engine};
use crate::generated::operations::{self as op, OutputKind, Transformed, balanced_versor};
use crate::generated::{Element, Kind, Operation, Pair, Quotients, Spec, fallback};
use crate::operations::Operation::TransformByMatrix;
use crate::operations::table;
use crate::scalar::signed;
use crate::{Error, Ring};

/// Names types in a kernel, which must be `Copy`, `Send` and `Sync` whatever they are.
type Types<X> = PhantomData<fn() -> X>;

impl<O: Operation, L: Pair<R>, R: Kind, T: Float> Kernel<T> for Types<(O, L, R)> {
    type Inputs = (L, R);
    type Output = OutputKind<O, L, R>;
    const INLINED: bool = L::INLINED & O::ROW.bit() != 0;

    #[inline(always)]
    fn run<C: Cursor<T>>(
        &self,
        _: C,
        (a, b): (L::Of<C::Value>, R::Of<C::Value>),
    ) -> Computed<Self::Output, C::Value> {
        always::<_, C::Value>(O::apply::<L, R, C::Value, Quotients>(&a, &b))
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
            engine::run(Types::<(op::$Operation, L, R)>::default(), (a, b), out)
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
            let rows = affine::rows::<M::Kind, X, _>(&coefficients, scale);
            return engine::run(
                Short { rows, _types: Types::<(X, Image<M, X>)>::default() },
                input,
                out,
            );
        } else {
            let _types = Types::<(M::Kind, X)>::default();
            return engine::run(Unrolled { coefficients, scale, _types }, input, out);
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
    engine::run(Matrix { entries, _types: Types::<(X, Image<M, X>)>::default() }, input, out)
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

/// The versor's matrix, for elements of a few coefficients.
#[derive(Clone, Copy)]
struct Short<T, P> {
    rows: affine::Rows<T>,
    _types: P,
}

impl<T: Float, X: Kind, Y: Kind> Kernel<T> for Short<T, Types<(X, Y)>> {
    type Inputs = X;
    type Output = Y;
    const AFFINE: bool = true;

    #[inline(always)]
    fn run<C: Cursor<T>>(&self, cursor: C, x: X::Of<C::Value>) -> Computed<Self::Output, C::Value> {
        let image = cursor.affine::<X>(&self.rows, &x);
        always::<_, C::Value>(Y::from_fn(
            #[inline(always)]
            |slot| *X::get(&image, slot),
        ))
    }
}

/// The versor's matrix as the macro derived it, without its zeros. The loop does not change the
/// versor, so the compiler computes the entries before it.
#[derive(Clone, Copy)]
struct Unrolled<T, P> {
    coefficients: [T; MAX_VERSOR],
    scale: T,
    _types: P,
}

impl<T: Float, M: Pair<X>, X: Kind> Kernel<T> for Unrolled<T, Types<(M, X)>> {
    type Inputs = X;
    type Output = Transformed<M, X>;

    #[inline(always)]
    fn run<C: Cursor<T>>(&self, cursor: C, x: X::Of<C::Value>) -> Computed<Self::Output, C::Value> {
        let versor = M::from_fn(
            #[inline(always)]
            |slot| cursor.splat(self.coefficients[slot]),
        );
        always::<_, C::Value>(M::transform_by_matrix::<_, Quotients>(
            &versor,
            &x,
            &cursor.splat(self.scale),
        ))
    }
}

/// A matrix by columns, with the image of the constant coefficients as the last.
#[derive(Clone, Copy)]
struct Matrix<'a, T, P> {
    entries: &'a [T],
    _types: P,
}

impl<T: Float, X: Kind, Y: Kind> Kernel<T> for Matrix<'_, T, Types<(X, Y)>> {
    type Inputs = X;
    type Output = Y;

    #[inline(always)]
    fn run<C: Cursor<T>>(&self, cursor: C, x: X::Of<C::Value>) -> Computed<Self::Output, C::Value> {
        let (columns, offset) = self.entries.split_at(X::LAYOUT.len * Y::LAYOUT.len);
        let mut y = Y::from_fn(
            #[inline(always)]
            |row| cursor.splat(offset[row]),
        );
        for (slot, column) in columns.chunks_exact(Y::LAYOUT.len).enumerate() {
            let weight = X::get(&x, slot);
            y = Y::from_fn(
                #[inline(always)]
                |row| Y::get(&y, row).plus_product(&cursor.splat(column[row]), weight),
            );
        }
        always::<_, C::Value>(y)
    }
}
