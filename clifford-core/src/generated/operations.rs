//! The operations of generated types: one trait for each kind and one for each pair of kinds.
//!
//! Operators and methods are written once for each type, generic over the right operand, and
//! forward to these traits. That keeps the number of impls near the number of pairs.

use core::borrow::Borrow;
use core::marker::PhantomData;

use super::{Constants, Kind, Of, Operand, fallback, linear, signature};
use crate::operations::{self as definitions, Map, table};
use crate::products::Product;
use crate::scale::balance::Normed;
use crate::{Field, Real, Ring};

/// One of the methods of [`Pair`], as a type.
pub trait Operation: 'static {
    /// Its row in the table.
    const ROW: definitions::Operation;
    /// Picks its result from those of a pair.
    type Kind<P: Results>: Kind;

    /// Calls it.
    fn apply<L: Pair<R>, R: Kind, T: Ring, C: Constants<T>>(
        a: &L::Of<T>,
        b: &R::Of<T>,
    ) -> Output<Self, L, R, T>;
}

/// The kind of the result of `O` on the kinds `L` and `R`.
pub type OutputKind<O, L, R> = <O as Operation>::Kind<<L as Pair<R>>::Results>;

/// The result of `O` on the kinds `L` and `R` over the scalar `T`.
pub type Output<O, L, R, T> = Of<OutputKind<O, L, R>, T>;

/// The kind of `transform` by `L` of `R`.
pub type Transformed<L, R> = <<L as Pair<R>>::Results as Results>::Transform;

/// The body of a method that the macro did not unroll. The common definitions have a plan or a
/// kernel of their own, and any other runs as it is written. Each condition is a constant, so only
/// the branch that is taken gets compiled.
macro_rules! default {
    (map($map:expr), $L:ty, $K:ty, $a:ident) => {
        default!(@plan linear::plan::<$L, $K>($map),
            |plan| linear::map::<$L, $K, T, C>(plan, $a, None),
            fallback::map::<$L, $K, T, C>($a, $map))
    };
    (sum($subtract:expr), $L:ty, $R:ty, $K:ty, $a:ident, $b:ident) => {
        default!(@plan linear::plans::<$L, $R, $K>($subtract),
            |plans| linear::sum::<$L, $R, $K, T, C>(plans, $a, $b),
            fallback::sum::<$L, $R, $K, T, C>($a, $b, $subtract))
    };
    (product($product:expr), $L:ty, $R:ty, $K:ty, $a:ident, $b:ident) => {
        default!(@plan linear::scaling::<$L, $R, $K>($product, false),
            |plan| linear::map::<$L, $K, T, C>(plan, $a, Some(<$R>::get($b, 0))),
            default!(@plan linear::scaling::<$R, $L, $K>($product, true),
                |plan| linear::map::<$R, $K, T, C>(plan, $b, Some(<$L>::get($a, 0))),
                default!(@plan signature::plan::<$L, $R, $K>(Some($product)),
                    |plan| signature::product::<$L, $R, $K, T, C>(plan, $a, $b),
                    fallback::product::<$L, $R, $K, T, C>($a, $b, $product))))
    };
    (scalar_product(), $($rest:tt)*) => {
        default!(product(Product::LeftContraction), $($rest)*)
    };
    (norm_squared(), $L:ty, $K:ty, $a:ident) => {
        fallback::norm_squared::<$L, $K, T, C>($a)
    };
    (commutator(), $L:ty, $R:ty, $K:ty, $a:ident, $b:ident) => {
        default!(@plan signature::plan::<$L, $R, $K>(None),
            |plan| signature::product::<$L, $R, $K, T, C>(plan, $a, $b),
            fallback::binary::<$L, $R, $K, T, C>($a, $b, definitions::commutator))
    };
    ($definition:ident($($argument:expr),*), $L:ty, $R:ty, $K:ty, $a:ident, $b:ident) => {
        fallback::binary::<$L, $R, $K, T, C>($a, $b, |on, a, b| {
            definitions::$definition(on, a, b, $($argument),*)
        })
    };
    ($definition:ident($($argument:expr),*), $L:ty, $K:ty, $a:ident) => {
        fallback::binary::<$L, $L, $K, T, C>($a, $a, |on, a, _| {
            definitions::$definition(on, a, $($argument),*)
        })
    };
    (@plan $plan:expr, |$name:ident| $planned:expr, $otherwise:expr) => {
        if const { $plan.is_some() } {
            let Some($name) = (const { &$plan }) else { unreachable!() };
            $planned
        } else {
            $otherwise
        }
    };
}

macro_rules! binary_operations {
    (
        binary { $($Name:ident $name:ident $([$($_operator:tt)*])? = $definition:ident $arguments:tt, $_doc:tt;)* }
        unary $_unary:tt
    ) => {
        /// The kinds of the results of a pair's operations. It is a tuple of them.
        pub trait Results {
            $(#[doc = concat!("Of `", stringify!($name), "`.")] type $Name: Kind;)*
            /// Of `transform`.
            type Transform: Kind;
        }

        impl<$($Name: Kind,)* Transform: Kind> Results for ($($Name,)* Transform) {
            $(type $Name = $Name;)*
            type Transform = Transform;
        }

        /// The operations with `Self` on the left and `R` on the right.
        #[diagnostic::on_unimplemented(message = "`{Self}` and `{R}` are not of one algebra")]
        pub trait Pair<R: Kind>: Unary {
            /// The kinds of the results.
            type Results: Results;
            /// The `bit` of each operation that is straight-line code and always inlined.
            const INLINED: u32 = 0;

            $(
                #[doc = concat!("The method or operator `", stringify!($name), "`.")]
                #[cfg_attr(not(debug_assertions), inline(always))]
                #[cfg_attr(debug_assertions, inline)]
                fn $name<T: Ring, C: Constants<T>>(
                    a: &Self::Of<T>,
                    b: &R::Of<T>,
                ) -> Of<<Self::Results as Results>::$Name, T> {
                    type K<L, R> = OutputKind<$Name, L, R>;
                    if const { K::<Self, R>::LAYOUT.grades == 0 } {
                        K::<Self, R>::from_fn(|_| T::from_integer(0))
                    } else {
                        default!($definition $arguments, Self, R, K<Self, R>, a, b)
                    }
                }
            )*

            /// The versor `m` applied to `x`. `scale` is the reciprocal of its squared norm.
            #[inline]
            fn transform<T: Ring, C: Constants<T>>(
                m: &Self::Of<T>,
                x: &R::Of<T>,
                scale: &T,
            ) -> Of<Transformed<Self, R>, T> {
                let terms = R::terms::<T, C>(x);
                fallback::transform::<Self, R, Transformed<Self, R>, T, C>(m, terms, scale)
            }

            /// `transform` as a matrix times `x`. In a loop over `x`, the compiler keeps the matrix.
            #[inline]
            fn transform_by_matrix<T: Ring, C: Constants<T>>(
                m: &Self::Of<T>,
                x: &R::Of<T>,
                scale: &T,
            ) -> Of<Transformed<Self, R>, T> {
                Self::transform::<T, C>(m, x, scale)
            }

            /// The coefficients of `a` that `R` stores.
            #[inline]
            fn project<T: Ring, C: Constants<T>>(a: &Self::Of<T>) -> R::Of<T> {
                default!(map(Map::Identity), Self, R, a)
            }
        }

        $(
            #[doc = concat!("[`Pair::", stringify!($name), "`] as a type.")]
            #[derive(Debug)]
            pub enum $Name {}

            impl Operation for $Name {
                const ROW: definitions::Operation = definitions::Operation::$Name;
                type Kind<P: Results> = P::$Name;

                #[inline(always)]
                fn apply<L: Pair<R>, R: Kind, T: Ring, C: Constants<T>>(
                    a: &L::Of<T>,
                    b: &R::Of<T>,
                ) -> Output<Self, L, R, T> {
                    L::$name::<T, C>(a, b)
                }
            }
        )*
    };
}

table!(binary_operations);

macro_rules! unary_operations {
    (
        binary $_binary:tt
        unary { $($Name:ident $name:ident $([$($_operator:tt)*])? = $definition:ident $arguments:tt, $_doc:tt;)* }
    ) => {
        /// The operations on one value.
        pub trait Unary: Kind {
            $(
                #[doc = concat!("The kind of the result of `", stringify!($name), "`.")]
                type $Name: Kind;

                #[doc = concat!("The method or operator `", stringify!($name), "`.")]
                #[inline]
                fn $name<T: Ring, C: Constants<T>>(a: &Self::Of<T>) -> Of<Self::$Name, T> {
                    default!($definition $arguments, Self, Self::$Name, a)
                }
            )*
        }
    };
}

table!(unary_operations);

/// `O` on a value of kind `L` and any operand.
#[inline(always)]
pub fn apply<O: Operation, L: Pair<R>, R: Kind, T: Ring, C: Constants<T>>(
    a: &L::Of<T>,
    b: &impl Operand<L::Algebra, T, Kind = R>,
) -> Output<O, L, R, T> {
    O::apply::<L, R, T, C>(a, b.operand().borrow())
}

/// The versor `m` applied to any operand. `scale` is the reciprocal of its squared norm.
#[inline(always)]
pub fn transform<L: Pair<R>, R: Kind, T: Ring, C: Constants<T>>(
    m: &L::Of<T>,
    x: &impl Operand<L::Algebra, T, Kind = R>,
    scale: &T,
) -> Of<Transformed<L, R>, T> {
    L::transform::<T, C>(m, x.operand().borrow(), scale)
}

/// Elements of the kind `L`, which has no constant coefficient.
struct Multiples<L>(PhantomData<L>);

impl<L: Unary, T: Field> Normed<T> for Multiples<L> {
    type Element = L::Of<T>;

    #[inline(always)]
    fn norm_squared(&self, x: &L::Of<T>) -> T {
        L::NormSquared::get(&L::norm_squared::<T, super::Quotients>(x), 0).clone()
    }

    #[inline(always)]
    fn scaled(&self, x: &L::Of<T>, factor: &T) -> L::Of<T> {
        L::from_fn(|i| L::get(x, i).times(factor))
    }
}

/// The method `norm`.
#[inline(always)]
pub fn norm<L: Unary, T: Real>(x: &L::Of<T>) -> T {
    let multiples = Multiples::<L>(PhantomData);
    if const { L::LAYOUT.constants.is_empty() && L::NormSquared::LAYOUT.grades != 0 } {
        multiples.norm(x)
    } else {
        multiples.norm_squared(x).abs().sqrt()
    }
}

/// The versor and the factor that `transform` needs, or `None` if `m` has no inverse.
#[inline(always)]
pub fn balanced_versor<L: Unary, T: Field>(m: &L::Of<T>) -> Option<(L::Of<T>, T)> {
    let multiples = Multiples::<L>(PhantomData);
    if const { L::LAYOUT.constants.is_empty() && !L::LAYOUT.unit } {
        return multiples.balanced_versor(m);
    }
    let scale = super::reciprocal(multiples.norm_squared(m))?;
    let scale = if L::LAYOUT.unit { T::from_integer(1) } else { scale };
    Some((L::from_fn(|i| L::get(m, i).clone()), scale))
}

/// The coefficients of any operand that `K` stores.
#[inline(always)]
pub fn project<K: Kind, R: Pair<K>, T: Ring, C: Constants<T>>(
    value: &impl Operand<K::Algebra, T, Kind = R>,
) -> K::Of<T> {
    R::project::<T, C>(value.operand().borrow())
}
