//! What went wrong in a state, kept as a number, so that no algorithm branches on it.

use clifford_core::generated::Elementary;

use crate::Real;

#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// A position is not finite, or a quaternion is zero.
    Positions,
    /// The same for a target.
    Targets,
    /// The same for the start of a difference.
    Start,
    /// The same for its end.
    End,
    /// A velocity is not finite.
    Velocities,
    /// A step is too long for the scalar.
    Overflow,
    /// The mass matrix has no pivot at this velocity.
    Singular(usize),
}

/// The first [`Cause`] in each lane, or zero.
#[derive(Clone, Copy)]
pub(super) struct Verdict<V>(pub V);

impl<V: Elementary> Verdict<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(V::from_integer(0))
    }

    #[inline(always)]
    pub fn note(&mut self, lanes: V::Mask, cause: Cause) {
        let code = match cause {
            Cause::Positions => -1,
            Cause::Targets => -2,
            Cause::Start => -3,
            Cause::End => -4,
            Cause::Velocities => -5,
            Cause::Overflow => -6,
            Cause::Singular(velocity) => velocity as i32 + 1,
        };
        self.0 = V::select(lanes & self.is_clear(), V::number(code.into()), self.0);
    }

    #[inline(always)]
    pub fn is_clear(&self) -> V::Mask {
        V::equal(self.0, V::from_integer(0))
    }
}

impl<T: Real> Verdict<T> {
    #[inline]
    pub fn cause(self) -> Option<Cause> {
        match self.0.to_i32()? {
            0 => None,
            -1 => Some(Cause::Positions),
            -2 => Some(Cause::Targets),
            -3 => Some(Cause::Start),
            -4 => Some(Cause::End),
            -5 => Some(Cause::Velocities),
            -6 => Some(Cause::Overflow),
            code => Some(Cause::Singular(code as usize - 1)),
        }
    }
}
