//! What can go wrong.

use alloc::string::String;
use core::fmt;

/// Why a robot could not be built, or a call not be answered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The file or the description is no robot. The text says where and why.
    Description(String),
    /// There is no such link or driven joint. The text says which there are.
    Unknown(String),
    /// A slice has the wrong length. Nothing was written.
    Length {
        /// The name of the argument.
        argument: &'static str,
        /// The length that it needs.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// The mass matrix has no inverse, so the accelerations are not determined.
    Massless {
        /// A joint that can move while no mass does.
        joint: String,
        /// The place of the state in a batch, and otherwise 0.
        state: usize,
    },
    /// In one state, the inertia that a joint feels is lost in the rounding of a far larger one.
    Rounding {
        /// That joint.
        joint: String,
        /// The place of the state in a batch, and otherwise 0.
        state: usize,
    },
    /// A pose, or a number that would change positions, is not finite, or has a quaternion that is zero.
    Unusable {
        /// The name of the argument.
        argument: &'static str,
        /// The place of the state in a batch, and otherwise 0.
        state: usize,
    },
    /// The velocities times the time are too large for the scalar.
    Overflow {
        /// The place of the state in a batch, and otherwise 0.
        state: usize,
    },
    /// A call has more goals or contacts than there is memory for.
    TooMany {
        /// What there is too much of.
        what: &'static str,
        /// How many it has.
        found: usize,
        /// How many it may have.
        limit: usize,
    },
    /// The robot has more velocities than a mass matrix may have rows.
    TooManyJoints {
        /// How many it has.
        found: usize,
        /// How many it may have.
        limit: usize,
    },
    /// Inverse kinematics found no positions within the limits.
    Unreachable {
        /// How far its best try is from the target, in metres and radians together.
        distance: f64,
    },
    /// This argument holds a NaN or an infinity.
    NotFinite(&'static str),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Description(text) | Self::Unknown(text) => f.write_str(text),
            Self::Length { argument, expected, found } => {
                write!(f, "`{argument}` has the length {found}, and needs {expected}")
            }
            Self::Massless { joint, state } => write!(
                f,
                "joint {joint:?} can move while no mass does{}, so its acceleration is not \
                 determined; give its links an inertia",
                InState(*state)
            ),
            Self::Rounding { joint, state } => write!(
                f,
                "the acceleration of joint {joint:?} is lost in rounding{}; look for a position \
                 that is far out of range, or use `f64`",
                InState(*state)
            ),
            Self::Unusable { argument, state } => write!(
                f,
                "`{argument}` holds a NaN, an infinity or a quaternion that is zero{}",
                InState(*state)
            ),
            Self::Overflow { state } => {
                write!(f, "the step of `velocities` times `time` overflows{}", InState(*state))
            }
            Self::TooMany { what, found, limit } => {
                write!(f, "there are {found} {what}; a call takes at most {limit}")
            }
            Self::TooManyJoints { found, limit } => {
                write!(
                    f,
                    "the robot has {found} driven joints; a mass matrix takes at most {limit}"
                )
            }
            Self::Unreachable { distance } => {
                write!(f, "found no way to reach that pose; the best try is {distance:.2e} off")
            }
            Self::NotFinite(argument) => write!(f, "`{argument}` holds a NaN or an infinity"),
        }
    }
}

impl core::error::Error for Error {}

/// Names a state, unless it may be the only one.
struct InState(usize);

impl fmt::Display for InState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 > 0 { write!(f, " in state {}", self.0) } else { Ok(()) }
    }
}

/// Checks each argument, given its name, its length, and the length for one of `count` states.
#[inline(always)]
pub(super) fn check_lengths<const N: usize>(
    count: usize,
    arguments: [(&'static str, usize, usize); N],
) -> Result<(), Error> {
    for (argument, found, each) in arguments {
        let expected = count.saturating_mul(each);
        if found != expected {
            return Err(Error::Length { argument, expected, found });
        }
    }
    Ok(())
}

/// What is wrong with a description, and with which of its parts, by their places as given.
pub(super) struct Fault {
    pub part: Part,
    pub problem: String,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Whole,
    Link(usize),
    Joint(usize),
}
