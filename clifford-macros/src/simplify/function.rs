//! The types of values, and what a node can compute besides sums, products and choices.

/// The type of a value. An exact constant is a `Scalar`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    /// The function's own scalar: `f32`, `f64` or a generic one.
    Scalar,
    /// `f32`, where that is not the function's own scalar.
    F32,
    /// `f64`, where that is not the function's own scalar.
    F64,
    /// By its name, such as `u8`.
    Integer(&'static str),
}

impl Type {
    pub const USIZE: Self = Self::Integer("usize");

    pub fn is_float(self) -> bool {
        matches!(self, Self::Scalar | Self::F32 | Self::F64)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Self::Integer(name) if name.starts_with('i'))
    }

    /// The bits of an integer. A `usize` may have more.
    pub fn least_bits(self) -> u32 {
        if let Self::Integer(name) = self { name[1..].parse().unwrap_or(32) } else { 0 }
    }

    /// Whether this is an integer type that has `value` on every target.
    pub fn holds(self, value: i128) -> bool {
        let bits = self.least_bits().saturating_sub(self.is_signed().into());
        value >> bits == 0 || self.is_signed() && value >> bits == -1
    }

    /// The name of the unsigned integer type that is as wide.
    pub fn unsigned(self) -> &'static str {
        let is_it = |name: &&str| matches!(self, Self::Integer(own) if own[1..] == name[1..]);
        ["u8", "u16", "u32", "u64"].into_iter().find(is_it).unwrap_or("usize")
    }

    /// The slots that it takes in a batch, where each holds one number or 32 bits.
    pub fn slots(self) -> usize {
        if matches!(self, Self::F64 | Self::Integer("u64" | "i64" | "usize" | "isize")) {
            2
        } else {
            1
        }
    }
}

/// An operation on two integers of one type. It wraps, and a shift takes only the lowest bits of its
/// count. Only Rust may divide by zero or -1, and then any value will do where it would panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Less,
    Equal,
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
    /// The value of this type that has the same bits.
    Reinterpret(Type),
    Integer(Type, i128),
    Whole(Operation),
    /// Whether Rust's `checked_` form of a product or a division gives `None`.
    Overflows(Operation),
    /// The length of the slice that is this parameter.
    Len(usize),
    /// A leaf of the item of a slice at an index. Past the end it is any value.
    Item {
        of: Type,
        argument: usize,
        slot: usize,
    },
    /// A call of the function with this number, which a shader has written out. Only a leaf can use it.
    Outlined(usize),
    /// A leaf of what that gives.
    Leaf(Type, usize),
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
            Reinterpret(of) | Integer(of, _) | Item { of, .. } => Some(of),
            Len(_) => Some(Type::USIZE),
            Leaf(of, _) => Some(of),
            Whole(Operation::Less | Operation::Equal) | Overflows(_) => Some(Type::Bool),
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
            Number(..) | External(..) | Truth(_) | Integer(..) | Len(_) | Reinterpret(_) => 0,
            Whole(Operation::Divide | Operation::Remainder) | Overflows(_) => 12,
            Whole(_) | Item { .. } | Leaf(..) => 1,
            Scalar("epsilon" | "min_positive_value" | "max_value") => 0,
            Add | Subtract | Multiply | MulAdd | Convert(_) => 1,
            IsFinite | IsNan | Less | LessOrEqual | Equal | Not => 1,
            Scalar("abs" | "signum" | "copysign") => 1,
            // In lanes they test for NaN.
            Scalar("min" | "max") => 3,
            Scalar("floor" | "ceil" | "trunc" | "round") => 2,
            Weigh | Divide | Invert | Balance | IsInvertible => 6,
            Self::SQRT => 10,
            Scalar(_) | Remainder | Outlined(_) => 30,
        }
    }
}
