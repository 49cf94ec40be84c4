//! What a node can compute, besides sums, products and choices.

/// A function whose arguments and result are numbers, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// `a / b`, by the scalar's own rules.
    Divide,
    /// `1 / x`, for an `x` that [`Self::IsInvertible`] guards.
    Invert,
    /// A power of two that brings the largest argument to about 1. It is 1 for exact scalars.
    Balance,
    /// A row of core's table of scalar functions.
    Scalar(&'static str),
    /// The `f64` with these bits, for a constant that no fraction holds.
    Number(u64),
    /// The constant of the user's with this number, whose value only the compiler knows.
    External(usize),
    /// Whether `x` and `1 / x` are both finite.
    IsInvertible,
    /// Whether `a < b`.
    Less,
    /// Whether `a <= b`.
    LessOrEqual,
    /// Whether `a == b`.
    Equal,
    /// The opposite of a truth value.
    Not,
    /// A truth value that is known.
    Truth(bool),
}

impl Function {
    pub const ABS: Self = Self::Scalar("abs");
    pub const SQRT: Self = Self::Scalar("sqrt");

    /// The row of this name, and its number of arguments.
    pub fn named(name: &str) -> Option<(Self, usize)> {
        let row = clifford_core::SCALAR_FUNCTIONS.iter().find(|row| row.0 == name)?;
        Some((Self::Scalar(row.0), row.1))
    }

    pub fn number(value: f64) -> Self {
        Self::Number(value.to_bits())
    }

    pub fn gives_truth(self) -> bool {
        use Function::*;
        matches!(self, IsInvertible | Less | LessOrEqual | Equal | Not | Truth(_))
    }

    /// About how many additions take as long.
    pub fn cost(self) -> usize {
        match self {
            Self::Number(_) | Self::External(_) | Self::Truth(_) => 0,
            Self::Scalar("epsilon" | "min_positive_value" | "max_value") => 0,
            Self::Less | Self::LessOrEqual | Self::Equal | Self::Not => 1,
            Self::Scalar("abs" | "signum" | "min" | "max" | "copysign") => 1,
            Self::Divide | Self::Invert | Self::Balance | Self::IsInvertible | Self::SQRT => 6,
            Self::Scalar(_) => 30,
        }
    }
}
