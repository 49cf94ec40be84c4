//! A versor on elements of up to four coefficients, which is a small matrix whatever the algebra.

#![expect(unsafe_code, reason = "a tile would take twice as long as this kernel's arithmetic")]

use core::ops::Range;

use super::Float;
use super::kernel::{Describe, Kernel, run_with_shortcut};
use super::lanes::{Lanes, with_lanes};
use super::movers::{pack, some, unpack};
use super::tile::{Signature, Signed};
use super::views::{Layout, View};
use crate::Error;
use crate::generated::Rows;

/// The most coefficients in an element.
pub(super) const MAX_LEN: usize = 4;

/// For each coefficient of the result: the offset, and the weight of each coefficient read.
pub type Matrix<T> = [(T, [T; MAX_LEN]); MAX_LEN];

/// Applies `matrix` to elements of `len` coefficients.
#[inline(always)]
pub(super) fn run<T: Float>(
    matrix: &Matrix<T>,
    len: usize,
    describe: Describe<'_, T>,
) -> Result<(), Error> {
    macro_rules! compiled_here {
        ($T:ty) => {{
            #[inline(never)]
            fn run(matrix: &Matrix<$T>, len: usize, all: Describe<'_, $T>) -> Result<(), Error> {
                match len {
                    1 => Affine::<$T, 1>(matrix).run(all),
                    2 => Affine::<$T, 2>(matrix).run(all),
                    3 => Affine::<$T, 3>(matrix).run(all),
                    _ => Affine::<$T, 4>(matrix).run(all),
                }
            }
            // SAFETY: there is one `Float` of each size.
            unsafe { run(&*core::ptr::from_ref(matrix).cast(), len, describe.cast()) }
        }};
    }
    if const { size_of::<T>() == 4 } { compiled_here!(f32) } else { compiled_here!(f64) }
}

struct Affine<'a, T, const N: usize>(&'a Matrix<T>);

impl<T, const N: usize> Signed for Affine<'_, T, N> {
    const SIGNATURE: Signature<'static> = Signature::plain(&[N, N]);
}

impl<T: Float, const N: usize> Kernel<T> for Affine<'_, T, N> {
    #[inline(always)]
    fn lanes<V: Lanes<Scalar = T>>(&self, rows: &mut impl Rows<V>) {
        let matrix = *self.0;
        loop {
            let (output, input) = (rows.port(0), rows.port(1));
            let x = some::<V, N>(
                #[inline(always)]
                |slot| rows.get(input, slot, slot),
            );
            for (slot, &y) in apply::<V, N>(&matrix, x)[..N].iter().enumerate() {
                rows.set(output, slot, slot, y);
            }
            if !rows.advance() {
                return;
            }
        }
    }
}

impl<T: Float, const N: usize> Affine<'_, T, N> {
    fn run(&self, describe: Describe<'_, T>) -> Result<(), Error> {
        let shortcut = |set, views: &[View], range: Range<usize>| match *views {
            [
                View { layout: Layout::Spaced(to), .. },
                View { layout: Layout::Spaced(from), is_splat: false, .. },
            ] if N > 1 && [from.size, to.size] == [N * size_of::<T>(); 2] => {
                let [from, to] =
                    [from, to].map(|all| all.first.wrapping_add(range.start * all.size));
                // SAFETY: the runner gives a range of elements that both views have.
                unsafe { with_lanes!(T, set, packed < _, N > (self.0, from, to, range.len())) }
            }
            _ => 0,
        };
        run_with_shortcut(self, describe, Some(&shortcut))
    }
}

/// Moves the whole registers among `count` elements, and gives how many elements they hold.
#[inline(always)]
unsafe fn packed<V: Lanes, const N: usize>(
    matrix: &Matrix<V::Scalar>,
    from: *mut u8,
    to: *mut u8,
    count: usize,
) -> usize {
    let registers = if V::LEN > 1 { count / V::LEN } else { 0 };
    V::apart(
        #[inline(always)]
        move || {
            let (matrix, mut register) = (*matrix, 0);
            while register < registers {
                let bytes = register * N * size_of::<V>();
                // SAFETY: the caller's.
                unsafe {
                    let x = unpack::<V, N>(from.wrapping_add(bytes));
                    pack::<V, N>(apply::<V, N>(&matrix, x), to.wrapping_add(bytes));
                }
                register += 1;
            }
        },
    );
    registers * V::LEN
}

#[inline(always)]
fn apply<V: Lanes, const N: usize>(matrix: &Matrix<V::Scalar>, x: [V; 4]) -> [V; 4] {
    some::<V, N>(
        #[inline(always)]
        |row| {
            let (mut sum, mut column) = (V::broadcast(matrix[row].0), 0);
            while column < N {
                sum = V::add_product(sum, V::broadcast(matrix[row].1[column]), x[column]);
                column += 1;
            }
            sum
        },
    )
}
