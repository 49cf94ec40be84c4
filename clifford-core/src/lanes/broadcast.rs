//! Code that serves a scalar and its registers alike.

use super::{Lanes, Registers, Supported, with_lanes};
use crate::Real;
use crate::dispatch::InstructionSet;
use crate::elementary::Elementary;
use crate::scalar::probe::as_slice_mut;

/// `T` itself, or a register of `T`s.
pub trait Broadcast<T>: Elementary {
    /// `value` in each lane.
    fn broadcast(value: T) -> Self;
    /// `value(lane)` in each lane, bit for bit.
    fn from_lanes(value: impl FnMut(usize) -> T) -> Self;
    /// The inverse of [`Self::from_lanes`].
    fn lane(&self, lane: usize) -> T;

    /// Replaces each pair by the cosine and the sine of its first number.
    #[inline(always)]
    fn cos_sin_each(pairs: &mut [[Self; 2]]) {
        in_turn(pairs);
    }
}

impl<T: Real> Broadcast<T> for T {
    #[inline(always)]
    fn broadcast(value: T) -> T {
        value
    }

    #[inline(always)]
    fn from_lanes(mut value: impl FnMut(usize) -> T) -> T {
        value(0)
    }

    #[inline(always)]
    fn lane(&self, _: usize) -> T {
        *self
    }

    /// Floats share registers here, since the scalar functions would be much of a routine's time.
    #[inline]
    fn cos_sin_each(pairs: &mut [[T; 2]]) {
        if let Some(pairs) = as_slice_mut::<[f64; 2], _>(pairs) {
            in_registers(pairs);
        } else if let Some(pairs) = as_slice_mut::<[f32; 2], _>(pairs) {
            in_registers(pairs);
        } else {
            in_turn(pairs);
        }
    }
}

#[inline(always)]
fn in_turn<V: Elementary>(pairs: &mut [[V; 2]]) {
    for pair in pairs {
        let (sin, cos) = V::sin_cos(pair[0]);
        *pair = [cos, sin];
    }
}

/// So few numbers would not repay the start of AVX-512.
#[inline(always)]
fn in_registers<T: Real + Registers>(pairs: &mut [[T; 2]]) {
    with_lanes!(T, Supported::best(Some(InstructionSet::Avx2)), side_by_side::<_, T>(pairs));
}

#[inline(always)]
fn side_by_side<V: Lanes, T: Real>(pairs: &mut [[T; 2]]) {
    V::apart(
        #[inline(always)]
        || {
            for pairs in pairs.chunks_mut(V::LEN) {
                let angles = V::each(|lane| T::to_each(pairs[lane.min(pairs.len() - 1)][0])[0]);
                let (sin, cos) = V::sin_cos(V::from_each(angles));
                let (sin, cos) = (V::to_each(sin), V::to_each(cos));
                for (lane, pair) in pairs.iter_mut().enumerate() {
                    *pair = [T::number(cos[lane]), T::number(sin[lane])];
                }
            }
        },
    );
}
