//! The table of operations, and the definition of each as algebra.
//!
//! A definition is written over any [`Arithmetic`]. The macro runs it on grades to type a result,
//! and on symbols to unroll it. Core runs it on coefficients wherever nothing was unrolled. The
//! traits of generated types, their methods and operators, and the batches are all made from the
//! rows of the table.

use crate::products::{Grades, Product, transformed_grades};

/// Passes the table to the macro `$each`.
///
/// A row has the operation's name as a type and as a method, the trait and the symbol of its
/// operator if it has one, its definition with any further arguments, and its doc.
macro_rules! table {
    ($each:ident) => {
        $each! {
            binary {
                Add add [Add "+"] = sum(false), "The sum.";
                Sub sub [Sub "-"] = sum(true), "The difference.";
                Mul mul [Mul "*"] = product(Product::Clifford), "The Clifford product.";
                Wedge wedge [BitXor "^"] = product(Product::Wedge), "The wedge product.";
                Regressive regressive [BitAnd "&"] = product(Product::Regressive),
                    "The regressive product.";
                LeftContract left_contract = product(Product::LeftContraction),
                    "The left contraction of `self` onto `rhs`.";
                RightContract right_contract = product(Product::RightContraction),
                    "The right contraction of `self` by `rhs`.";
                Inner inner [BitOr "|"] = product(Product::Inner), "The inner product.";
                ScalarProduct scalar_product = scalar_product(), "The scalar part of `self * rhs`.";
                Commutator commutator = commutator(),
                    "The commutator product `(self * rhs - rhs * self) / 2`.";
                Sandwich sandwich = sandwich(), "`self * rhs * self.reverse()`, with no division.";
            }
            unary {
                Neg neg [Neg "-"] = map(Map::Neg), "The negative.";
                Reverse reverse = map(Map::Reverse),
                    "The anti-automorphism that fixes vectors, written `~x`.";
                Involute involute = map(Map::Involute),
                    "The grade involution, which negates the odd grades.";
                Conjugate conjugate = map(Map::Conjugate), "The reverse of the grade involution.";
                Dual dual = map(Map::Dual),
                    "The right complement: `e ^ e.dual()` is the pseudoscalar for each blade.";
                Undual undual = map(Map::Undual), "The inverse of [`Self::dual`].";
                NormSquared norm_squared = norm_squared(),
                    "The scalar part of `self * self.reverse()`. It may be negative.";
            }
        }
    };
}

#[cfg(any(feature = "alloc", feature = "simd"))]
pub(crate) use table;

/// The most terms of an operand or a result for which the compiler plans a product in a signature.
pub const MAX_PLANNED_TERMS: usize = 16;

/// Every grade.
pub const ALL: Grades = Grades::MAX;
const SCALAR: Grades = 1;
const EVEN: Grades = Grades::MAX / 3;

/// The linear maps that definitions are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the method of the same name")]
pub enum Map {
    Identity,
    Neg,
    Reverse,
    Involute,
    Conjugate,
    Dual,
    Undual,
}

/// An algebra, with some way of standing for its elements.
pub trait Arithmetic: Sized {
    /// What stands for an element.
    type Value;
    /// Why a step may fail.
    type Error;

    /// Whether the form is symmetric.
    fn is_symmetric(&self) -> bool;
    /// `a + b`, or `a - b` if `subtract`.
    fn sum(&mut self, a: &Self::Value, b: &Self::Value, subtract: bool) -> Step<Self>;
    /// The given grades of a product.
    fn product(
        &mut self,
        product: Product,
        a: &Self::Value,
        b: &Self::Value,
        grades: Grades,
    ) -> Step<Self>;
    /// The image of `a`.
    fn map(&mut self, map: Map, a: &Self::Value) -> Step<Self>;
    /// The given grades of `a`.
    fn part(&mut self, a: &Self::Value, grades: Grades) -> Self::Value;
    /// `a / 2`. An operation that calls this is listed in [`Operation::halves`].
    fn half(&mut self, a: &Self::Value) -> Step<Self>;
}

/// The result of a step of `A`.
pub type Step<A> = Result<<A as Arithmetic>::Value, <A as Arithmetic>::Error>;

fn sum<A: Arithmetic>(on: &mut A, a: &A::Value, b: &A::Value, subtract: bool) -> Step<A> {
    on.sum(a, b, subtract)
}

fn product<A: Arithmetic>(on: &mut A, a: &A::Value, b: &A::Value, product: Product) -> Step<A> {
    on.product(product, a, b, ALL)
}

fn map<A: Arithmetic>(on: &mut A, a: &A::Value, map: Map) -> Step<A> {
    on.map(map, a)
}

fn scalar_product<A: Arithmetic>(on: &mut A, a: &A::Value, b: &A::Value) -> Step<A> {
    on.product(Product::LeftContraction, a, b, SCALAR)
}

fn norm_squared<A: Arithmetic>(on: &mut A, a: &A::Value) -> Step<A> {
    let reverse = on.map(Map::Reverse, a)?;
    scalar_product(on, a, &reverse)
}

/// `(a b - b a) / 2`.
pub fn commutator<A: Arithmetic>(on: &mut A, a: &A::Value, b: &A::Value) -> Step<A> {
    let ab = on.product(Product::Clifford, a, b, ALL)?;
    let ba = on.product(Product::Clifford, b, a, ALL)?;
    let twice = on.sum(&ab, &ba, true)?;
    on.half(&twice)
}

/// `m x ~m`.
pub fn sandwich<A: Arithmetic>(on: &mut A, m: &A::Value, x: &A::Value) -> Step<A> {
    let left = on.product(Product::Clifford, m, x, ALL)?;
    let reverse = on.map(Map::Reverse, m)?;
    on.product(Product::Clifford, &left, &reverse, ALL)
}

/// The versor `m`, whose reverse is given, applied to an `x` of these `grades`. The caller divides
/// by the squared norm of `m`.
///
/// It is `m x ~m`, where the odd part of `x` meets the involute of `m`. Grades that a versor cannot
/// give are dropped, since they hold nothing but rounding errors.
pub fn transform<A: Arithmetic>(
    on: &mut A,
    [m, reverse]: [&A::Value; 2],
    x: &A::Value,
    grades: Grades,
) -> Step<A> {
    let twisted = |on: &mut A, odd: &A::Value| {
        let involute = on.map(Map::Involute, m)?;
        on.product(Product::Clifford, &involute, odd, ALL)
    };
    let left = if grades & !EVEN == 0 {
        on.product(Product::Clifford, m, x, ALL)?
    } else if grades & EVEN == 0 {
        twisted(on, x)?
    } else {
        let (even, odd) = (on.part(x, EVEN), on.part(x, !EVEN));
        let (even, odd) = (on.product(Product::Clifford, m, &even, ALL)?, twisted(on, &odd)?);
        on.sum(&even, &odd, false)?
    };
    on.product(Product::Clifford, &left, reverse, transformed_grades(grades, on.is_symmetric()))
}

macro_rules! enumeration {
    (
        binary { $($B:ident $b:ident $([$BOp:ident $_b:tt])? = $f:ident($($x:expr),*), $b_doc:tt;)* }
        unary { $($U:ident $u:ident $([$UOp:ident $_u:tt])? = $g:ident($($y:expr),*), $u_doc:tt;)* }
    ) => {
        /// The rows of the table, and the two ways to apply a versor.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[expect(missing_docs, reason = "`Self::doc` has them")]
        pub enum Operation {
            $($B,)*
            Transform,
            /// `Transform` as a matrix times the operand.
            TransformByMatrix,
            $($U,)*
        }

        impl Operation {
            /// The operations on two values. A pair of types lists its results in this order.
            pub const BINARY: [Self; [$(Self::$B),*].len() + 2] =
                [$(Self::$B,)* Self::Transform, Self::TransformByMatrix];
            /// The operations on one value.
            pub const UNARY: [Self; [$(Self::$U),*].len()] = [$(Self::$U),*];

            /// The name of its method.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$B => stringify!($b),)*
                    Self::Transform => "transform",
                    Self::TransformByMatrix => "transform_by_matrix",
                    $(Self::$U => stringify!($u),)*
                }
            }

            /// The trait in `core::ops` by which users call it, if they do not call a method.
            pub fn operator(self) -> Option<&'static str> {
                match self {
                    $($(Self::$B => Some(stringify!($BOp)),)?)*
                    $($(Self::$U => Some(stringify!($UOp)),)?)*
                    _ => None,
                }
            }

            /// The doc of its method.
            pub fn doc(self) -> &'static str {
                match self {
                    $(Self::$B => $b_doc,)*
                    Self::Transform | Self::TransformByMatrix => {
                        "Applies `self`, which must be a versor `M`: `M x M^-1`, with `x` \
                         involuted if `M` is odd."
                    }
                    $(Self::$U => $u_doc,)*
                }
            }

            /// Runs its definition. A unary one ignores `b`. A transform takes `b` to have every
            /// grade, and does not divide.
            pub fn evaluate<A: Arithmetic>(self, on: &mut A, a: &A::Value, b: &A::Value) -> Step<A> {
                match self {
                    $(Self::$B => $f(on, a, b, $($x),*),)*
                    Self::Transform | Self::TransformByMatrix => {
                        let reverse = on.map(Map::Reverse, a)?;
                        transform(on, [a, &reverse], b, ALL)
                    }
                    $(Self::$U => $g(on, a, $($y),*),)*
                }
            }
        }
    };
}

table!(enumeration);

impl Operation {
    /// Its place in a set of operations.
    pub const fn bit(self) -> u32 {
        1 << self as u32
    }

    /// Whether it applies a versor, and so takes the reciprocal of a squared norm too.
    pub fn is_transform(self) -> bool {
        matches!(self, Self::Transform | Self::TransformByMatrix)
    }

    /// Whether its work grows with the sum of the operands' sizes, not their product.
    pub fn is_linear(self) -> bool {
        use Operation::*;
        matches!(self, Add | Sub | Neg | Reverse | Involute | Conjugate | Dual | Undual)
    }

    /// Whether it divides by two, so that its scalar must be able to.
    pub fn halves(self) -> bool {
        self == Self::Commutator
    }
}
