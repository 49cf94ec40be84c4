//! The bytes of what a batch holds, whatever the scalar that it is computed in.

#![expect(unsafe_code, reason = "a `Soa` copies the leaves of any type as bytes")]

use bytemuck::Pod;

use super::{Fields, Float};

/// What a batch can hold: a number, a `bool`, a type of an algebra that has named fields, a struct or
/// an enum of a `#[fuse]` module, or an array, a tuple or an `Option` of those.
///
/// # Safety
/// Only this library and its macros implement it. A copy of each leaf must make a valid value.
#[diagnostic::on_unimplemented(
    message = "a batch cannot hold `{Self}`",
    note = "declare a struct or an enum of your own inside a `#[fuse]` module"
)]
pub unsafe trait Stored: Sized + Send + Sync + 'static {
    /// The bytes that its leaves take in the columns of a `Soa`.
    #[doc(hidden)]
    const ROOM: usize = room(size_of::<Self>());
    /// Whether each of its bytes has a value, so that a register may read across its fields.
    #[doc(hidden)]
    const IS_DENSE: bool;

    /// Passes the offset and the size of each leaf to `visit`.
    #[doc(hidden)]
    #[inline(always)]
    fn leaves(offset: usize, visit: &mut impl FnMut(usize, usize)) {
        visit(offset, size_of::<Self>());
    }
}

/// What a leaf of this size takes in a column. It keeps the next column aligned.
pub(super) const fn room(size: usize) -> usize {
    size.next_multiple_of(4)
}

/// Implements [`Stored`] for types that are nothing but the scalars `$T`.
macro_rules! scalars {
    ($([$($parameters:tt)*] $Type:ty: $T:ty;)*) => {$(
        // SAFETY: it is those scalars.
        unsafe impl<$($parameters)*> $crate::batch::Stored for $Type {
            const IS_DENSE: bool = true;

            #[inline(always)]
            fn leaves(offset: usize, visit: &mut impl FnMut(usize, usize)) {
                $crate::batch::stored::repeated::<$T>(size_of::<Self>() / size_of::<$T>(), offset, visit);
            }
        }
    )*};
}

#[allow(unused_imports, reason = "only other crates' vectors need it")]
pub(super) use scalars;

scalars!([X: Fields<Field: Float> + Pod + Send + Sync] X: X::Field;);

macro_rules! primitives {
    ($($Type:ty)*) => {$(
        // SAFETY: it is one leaf.
        unsafe impl Stored for $Type {
            const IS_DENSE: bool = true;
        }
    )*};
}

primitives!(() bool f32 f64 u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

// SAFETY: it is one leaf.
unsafe impl<X: Stored> Stored for Option<X> {
    const IS_DENSE: bool = false;
}

// SAFETY: an array is its items.
unsafe impl<X: Stored, const N: usize> Stored for [X; N] {
    const ROOM: usize = N * X::ROOM;
    const IS_DENSE: bool = X::IS_DENSE;

    #[inline(always)]
    fn leaves(offset: usize, visit: &mut impl FnMut(usize, usize)) {
        repeated::<X>(N, offset, visit);
    }
}

/// The leaves of so many `X`s in a row.
#[inline(always)]
pub(super) fn repeated<X: Stored>(
    count: usize,
    offset: usize,
    visit: &mut impl FnMut(usize, usize),
) {
    for index in 0..count {
        X::leaves(offset + index * size_of::<X>(), visit);
    }
}
