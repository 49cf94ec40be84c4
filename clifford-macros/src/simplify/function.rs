//! The types of values, and what a node can compute besides sums, products and choices.

/// The type of a value. Inputs, outputs and exact constants are `Bool` or `Scalar`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    /// The function's own scalar: `f32`, `f64` or a generic one.
    Scalar,
    /// `f32`, where that is not the function's own scalar.
    F32,
    /// `f64`, where that is not the function's own scalar.
    F64,
}

/// A function whose arguments and result are numbers of one type, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// The user's own `a + b`. Unlike a sum of the algebra, this and the next five give Rust's bits.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// `a * b + c`, rounded once.
    MulAdd,
    /// `a * b`, but zero if either is, so that a factor which has overflowed does no harm.
    Weigh,
    /// `1 / x`, for an `x` that [`Self::IsInvertible`] guards.
    Invert,
    /// A power of two that brings the largest argument to about 1. It is 1 for exact scalars.
    Balance,
    /// A row of core's table of scalar functions.
    Scalar(&'static str),
    /// Rust's `as`, to this type.
    Convert(Type),
    /// The `f64` with these bits, rounded to this type.
    Number(Type, u64),
    /// The user's constant expression with this number, whose value only the compiler knows.
    External(Type, usize),
    /// Whether `x` and `1 / x` are both finite.
    IsInvertible,
    /// Whether `x` is neither infinite nor NaN.
    IsFinite,
    /// Whether `x` is NaN.
    IsNan,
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

    /// A constant of the function's own scalar.
    pub fn number(value: f64) -> Self {
        Self::Number(Type::Scalar, value.to_bits())
    }

    /// The type of its result, if that is not the type of its arguments.
    pub fn result(self) -> Option<Type> {
        use Function::*;
        match self {
            Convert(of) | Number(of, _) | External(of, _) => Some(of),
            IsInvertible | IsFinite | IsNan | Less | LessOrEqual | Equal | Not | Truth(_) => {
                Some(Type::Bool)
            }
            _ => None,
        }
    }

    /// About how many additions take as long.
    pub fn cost(self) -> usize {
        use Function::*;
        match self {
            Number(..) | External(..) | Truth(_) => 0,
            Scalar("epsilon" | "min_positive_value" | "max_value") => 0,
            Add | Subtract | Multiply | MulAdd | Convert(_) => 1,
            IsFinite | IsNan | Less | LessOrEqual | Equal | Not => 1,
            Scalar("abs" | "signum" | "min" | "max" | "copysign") => 1,
            Weigh | Divide | Invert | Balance | IsInvertible | Self::SQRT => 6,
            Scalar(_) | Remainder => 30,
        }
    }
}
