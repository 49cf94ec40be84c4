//! What inverse kinematics is asked to do.

use crate::Real;

/// The most goals of one search.
pub const MAX_GOALS: usize = 16;

/// A link that is to go to a target, and what counts of that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal<T> {
    pub(super) link: usize,
    has_position: bool,
    has_rotation: bool,
    pub(super) weights: Option<[T; 2]>,
}

impl<T> Goal<T> {
    /// The link takes its target's position and rotation.
    pub fn pose(link: usize) -> Self {
        Self { link, has_position: true, has_rotation: true, weights: None }
    }

    /// The link's origin goes to its target's, however it turns.
    pub fn position(link: usize) -> Self {
        Self { has_rotation: false, ..Self::pose(link) }
    }

    /// The link takes its target's rotation, wherever it is.
    pub fn rotation(link: usize) -> Self {
        Self { has_position: false, ..Self::pose(link) }
    }

    /// The goal whose distance counts times `position`, and whose angle times `rotation`.
    ///
    /// The search makes the sum of their squares small, so weights decide between goals that
    /// conflict. They start as 1 and the length of the robot's reach. Zero leaves that part out.
    #[must_use]
    pub fn with_weights(self, position: T, rotation: T) -> Self {
        Self { weights: Some([position, rotation]), ..self }
    }
}

impl<T: Real> Goal<T> {
    /// Whether its rotation counts, and whether its position does.
    #[inline(always)]
    pub(super) fn parts(&self) -> [bool; 2] {
        let [position, rotation] = self.weights.unwrap_or([T::one(); 2]);
        [self.has_rotation && !rotation.is_zero(), self.has_position && !position.is_zero()]
    }
}

/// How long inverse kinematics looks, and what it settles for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search<T> {
    pub(super) tolerance: T,
    pub(super) budget: usize,
    pub(super) restarts: bool,
    pub(super) takes_nearest: bool,
}

impl<T> Search<T> {
    /// Looks for positions at which the distances and angles that are left, taken as one vector,
    /// are at most `tolerance` long. For an arm in metres, 1e-9 suits `f64` and 1e-5 `f32`.
    pub fn new(tolerance: T) -> Self {
        Self { tolerance, budget: 4000, restarts: true, takes_nearest: false }
    }

    /// The search that takes at most so many steps, in place of 4,000.
    #[must_use]
    pub fn with_budget(self, steps: usize) -> Self {
        Self { budget: steps, ..self }
    }

    /// The search that only descends from its start, for tracking a path without jumps.
    #[must_use]
    pub fn without_restarts(self) -> Self {
        Self { restarts: false, ..self }
    }

    /// The search that gives its best try when it misses, in place of an error.
    #[must_use]
    pub fn or_nearest(self) -> Self {
        Self { takes_nearest: true, ..self }
    }
}
