//! A versor on elements of up to four coefficients, which is a small matrix whatever the algebra.
//! So its kernels are compiled here.

#![expect(unsafe_code, reason = "views hold no types, so that the kernels are compiled only once")]

use super::direct::{Form, Formed, Forms};
use super::kernel::{FormsOf, InRows, Kernel, describe, run_in_forms};
use super::runner::Describe;
use super::tile::{Signature, Signed};
use super::{Float, Input, Output, Shape};
use crate::Error;
use crate::elementary::Elementary;
use crate::generated::Rows;
use crate::lanes::{Broadcast, some};

/// The most coefficients in an element.
pub(super) const MAX_LEN: usize = 4;

/// For each coefficient of the result: the offset, and the weight of each coefficient read.
pub type Matrix<T> = [(T, [T; MAX_LEN]); MAX_LEN];

/// From one plain slice to another, or to itself.
struct Slices;

impl Formed for Slices {
    const FORMS: Forms = Forms::one(Form::Packed).then(1, Forms::one(Form::Packed));
}

/// The signature of a matrix on elements of the shape `S`.
struct On<S>(S);

impl<S: Shape> Signed for On<S> {
    const SIGNATURE: Signature<'static> =
        Signature { is_light: true, ..Signature::plain(&[S::LEN; 2]) };
}

/// Applies `matrix`. Both shapes must have the same length, of at most [`MAX_LEN`].
#[inline(always)]
pub(super) fn run<T: Float, S: Shape, R: Shape, I: Input<S, T>, O: Output<R, T>>(
    matrix: &Matrix<T>,
    input: I,
    mut out: O,
) -> Result<(), Error> {
    macro_rules! compiled_here {
        ($T:ty) => {{
            #[inline(never)]
            unsafe fn run(matrix: &Matrix<$T>, case: (usize, bool), views: Describe<'_>) -> Result<(), Error> {
                // SAFETY: the caller's.
                unsafe {
                    match case {
                        (1, _) => run_in_forms::<_, $T, InRows>(&Affine::<$T, 1>(matrix), views),
                        (2, false) => run_in_forms::<_, $T, InRows>(&Affine::<$T, 2>(matrix), views),
                        (2, true) => run_in_forms::<_, $T, Slices>(&Affine::<$T, 2>(matrix), views),
                        (3, false) => run_in_forms::<_, $T, InRows>(&Affine::<$T, 3>(matrix), views),
                        (3, true) => run_in_forms::<_, $T, Slices>(&Affine::<$T, 3>(matrix), views),
                        (_, false) => run_in_forms::<_, $T, InRows>(&Affine::<$T, 4>(matrix), views),
                        (_, true) => run_in_forms::<_, $T, Slices>(&Affine::<$T, 4>(matrix), views),
                    }
                }
            }
            let case = const { (S::LEN, FormsOf::<On<S>, T, S, R, I, O>::FORMS.is(Slices::FORMS)) };
            let matrix = core::ptr::from_ref(matrix).cast();
            // SAFETY: there is one `Float` of each size, and the views are of it and offer these forms.
            unsafe { run(&*matrix, case, &mut |views| describe(&input, &mut out, views)) }
        }};
    }
    if const { size_of::<T>() == 4 } { compiled_here!(f32) } else { compiled_here!(f64) }
}

#[inline(always)]
fn read<V: Elementary, const N: usize>(rows: &impl Rows<V>) -> [V; 4] {
    let input = rows.port::<1>();
    some::<V, N>(
        #[inline(always)]
        |slot| rows.get::<1>(&input, slot, slot),
    )
}

struct Affine<'a, T, const N: usize>(&'a Matrix<T>);

impl<T, const N: usize> Signed for Affine<'_, T, N> {
    const SIGNATURE: Signature<'static> = On::<[super::Number; N]>::SIGNATURE;
}

impl<T: Float, const N: usize> Kernel<T> for Affine<'_, T, N> {
    #[inline(always)]
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        let matrix = *self.0;
        let mut next = read::<V, N>(rows);
        loop {
            // The next elements are shuffled early, since the arithmetic would wait for that.
            let (output, x, has_more) = (rows.port::<0>(), next, rows.advance());
            next = read::<V, N>(rows);
            some::<(), N>(
                #[inline(always)]
                |row| {
                    let mut sum = V::broadcast(matrix[row].0);
                    some::<(), N>(
                        #[inline(always)]
                        |column| {
                            sum = V::add_product(
                                &sum,
                                &V::broadcast(matrix[row].1[column]),
                                &x[column],
                            )
                        },
                    );
                    rows.set::<0>(&output, row, row, sum);
                },
            );
            if !has_more {
                return;
            }
        }
    }
}
