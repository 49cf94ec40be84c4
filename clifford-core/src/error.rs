//! What can go wrong at run time.

use core::fmt;

use crate::Blade;

/// Why an operation was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A row of a matrix has the wrong length.
    NotSquare {
        /// The faulty row, counted from 0.
        row: usize,
        /// Its length.
        len: usize,
        /// The number of rows.
        dim: usize,
    },
    /// More generators than the operation supports.
    TooManyGenerators {
        /// The number asked for.
        dim: usize,
        /// The most that are supported.
        limit: usize,
    },
    /// An operand uses a generator that the algebra does not have.
    UnknownGenerator {
        /// The generator, counted from 0.
        index: usize,
        /// The number of generators that the algebra has.
        dim: usize,
    },
    /// Two matrices, or two rows of one, do not fit together.
    ShapeMismatch {
        /// The rows and columns of the first.
        left: (usize, usize),
        /// Those of the second.
        right: (usize, usize),
    },
    /// A matrix over a double field meets one over a single field.
    DoubleFieldMismatch,
    /// A term of a tensor has no factor at this place.
    NoSuchFactor {
        /// The place, counted from 0.
        index: usize,
        /// The number of factors that the term has.
        rank: usize,
    },
    /// A term of a tensor has the wrong number of factors.
    RankMismatch {
        /// The number that is needed.
        expected: usize,
        /// The number that it has.
        found: usize,
    },
    /// The element is zero, or no wedge of vectors.
    NotABlade,
    /// The element is no product of invertible vectors.
    NotAVersor,
    /// The vectors are dependent, or the form is degenerate on their span.
    DegenerateSpan,
    /// The element is not its own square.
    NotIdempotent,
    /// The signs of the form cannot be told.
    NoSignature,
    /// Triples that define no octonion product, and why.
    FanoTriples(&'static str),
    /// Text that cannot be read.
    #[cfg(feature = "alloc")]
    Parse {
        /// The number of characters before the fault.
        position: usize,
        /// What is wrong there.
        reason: alloc::string::String,
    },
    /// A value or a computation is past a limit.
    TooLarge {
        /// What there would be too many of.
        what: &'static str,
        /// The most that are allowed.
        limit: u64,
    },
    /// The watcher of a budget stopped the computation.
    Interrupted,
    /// A symbolic scalar is divided by zero.
    DivisionByZero,
    /// Text that cannot name a symbol.
    SymbolName,
    /// An index that no generator can have.
    GeneratorIndex,
    /// This symbol was given no value.
    #[cfg(feature = "symbolic")]
    NoValue(crate::symbolic::Symbol),
    /// A formula holds only for real values of this symbol, and it is given another.
    #[cfg(feature = "symbolic")]
    NotReal(crate::symbolic::Symbol),
    /// Conditions that are not linear in the unknown.
    NotLinear,
    /// An unknown is inside a function or a denominator.
    NotPolynomial,
    /// Relations that cannot all hold.
    Contradiction,
    /// It cannot be told whether a value with functions is zero, or real.
    Undecided,
    /// No formula for the function of this element was found.
    NoClosedForm,
    /// A value with roots or other functions is needed in a scalar that may lack them.
    NotRational,
    /// A value is infinite or not a number.
    NotFinite,
    /// Text that does not name a blade.
    BladeName,
    /// A conversion would change the coefficient of this blade.
    DoesNotFit(Blade),
    /// Two batches differ in length.
    LengthMismatch {
        /// The length of the output.
        expected: usize,
        /// The length of an input.
        found: usize,
    },
    /// Some elements of a batch have no result, and the output cannot say so. They keep their old
    /// values, and all others are written.
    NoResult {
        /// How many they are.
        count: usize,
        /// The index of the first.
        first: usize,
    },
    /// An index of a batch is past the end of its table.
    IndexOutOfRange {
        /// The largest index.
        index: usize,
        /// The length of the table.
        len: usize,
    },
    /// A batch call is past one of its limits.
    BatchTooLarge {
        /// What it has too many of.
        what: &'static str,
        /// The most that it can have.
        limit: usize,
    },
    /// The matrix of a batch `transform` would not fit its place on the stack.
    MatrixTooLarge {
        /// The number of entries that it needs.
        entries: usize,
        /// The most that fit.
        limit: usize,
    },
    /// The element has no inverse.
    NotInvertible,
    /// The matrix scales, shears, mirrors or projects, or is not finite.
    NotRigid,
    /// The element has no real principal logarithm, root or power, or is not finite.
    NoPrincipalValue,
    /// No power of the element is zero.
    NotNilpotent,
    /// The bivector is not a sum of real simple bivectors that commute, or is not finite.
    NoRealSplit,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSquare { row, len, dim } => {
                write!(f, "the matrix must be {dim} x {dim}, but row {} has {len} entries", row + 1)
            }
            Self::TooManyGenerators { dim, limit } => {
                write!(f, "{dim} generators are too many; the limit is {limit}")
            }
            Self::UnknownGenerator { index, dim } => {
                let number = index.saturating_add(1);
                write!(f, "generator {number} is not in an algebra of {dim} generators")
            }
            Self::ShapeMismatch { left: (a, b), right: (c, d) } => {
                write!(f, "the shapes {a} x {b} and {c} x {d} do not fit together")
            }
            Self::DoubleFieldMismatch => {
                f.write_str("a matrix over a double field does not fit one over a single field")
            }
            Self::NoSuchFactor { index, rank } => {
                write!(f, "a tensor of rank {rank} has no factor {}", index.saturating_add(1))
            }
            Self::RankMismatch { expected, found } => {
                write!(f, "expected a tensor of rank {expected}, but a term has rank {found}")
            }
            Self::NotABlade => f.write_str("the element is zero, or no wedge of vectors"),
            Self::NotAVersor => f.write_str("the element is no product of invertible vectors"),
            Self::DegenerateSpan => {
                f.write_str("the vectors are dependent, or the form is degenerate on their span")
            }
            Self::NotIdempotent => f.write_str("the element is not idempotent"),
            Self::NoSignature => f.write_str("the form has no signature: an entry has no sign"),
            Self::FanoTriples(reason) => write!(f, "these are not Fano triples: {reason}"),
            #[cfg(feature = "alloc")]
            Self::Parse { position, reason } => {
                write!(f, "at character {}: {reason}", position + 1)
            }
            Self::TooLarge { what, limit } => write!(f, "too many {what}; the limit is {limit}"),
            Self::Interrupted => f.write_str("the computation was interrupted"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::SymbolName => {
                f.write_str("expected a name such as `alpha` or `B[1,j]` that is not a blade's")
            }
            Self::GeneratorIndex => {
                f.write_str("the index of a generator must be a number from 1 to 64 or one letter")
            }
            #[cfg(feature = "symbolic")]
            Self::NoValue(symbol) => write!(f, "`{symbol}` has no value"),
            #[cfg(feature = "symbolic")]
            Self::NotReal(symbol) => {
                write!(f, "`{symbol}` was taken as real in this formula, and here it is not")
            }
            Self::NotLinear => f.write_str("the conditions are not linear in the unknown"),
            Self::NotPolynomial => f.write_str("an unknown is inside a function or a denominator"),
            Self::Contradiction => f.write_str("the relations contradict each other"),
            Self::Undecided => {
                f.write_str("cannot tell whether a value with these functions is zero, or real")
            }
            Self::NoClosedForm => f.write_str("no closed form of this function was found"),
            Self::NotRational => f.write_str("the value has a root or another function"),
            Self::NotFinite => f.write_str("a value is infinite or not a number"),
            Self::BladeName => f.write_str("expected a blade such as `Id`, `e12` or `e1_10`"),
            Self::DoesNotFit(blade) => {
                write!(f, "the type cannot hold this coefficient of {blade}")
            }
            Self::LengthMismatch { expected, found } => {
                write!(f, "the output has {expected} elements, but an input has {found}")
            }
            Self::NoResult { count: 1, first } => write!(f, "element {first} has no result"),
            Self::NoResult { count, first } => {
                write!(f, "{count} elements have no result, and the first is element {first}")
            }
            Self::IndexOutOfRange { index, len } => {
                write!(f, "index {index} is past the end of a table of {len} elements")
            }
            Self::BatchTooLarge { what, limit } => {
                write!(f, "the batches of this call have more than {limit} {what}")
            }
            Self::MatrixTooLarge { entries, limit } => {
                write!(f, "the versor's matrix has {entries} entries; the limit is {limit}")
            }
            Self::NotInvertible => f.write_str("the element has no inverse"),
            Self::NotRigid => {
                f.write_str("the matrix scales, shears, mirrors or projects, or is not finite")
            }
            Self::NoPrincipalValue => f.write_str("the function has no real principal value here"),
            Self::NotNilpotent => f.write_str("no power of the element is zero"),
            Self::NoRealSplit => f.write_str("the bivector has no real commuting simple parts"),
        }
    }
}

impl core::error::Error for Error {}
