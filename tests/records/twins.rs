//! Compares a fused function with the same text without the attribute, bit for bit.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use clifford_algebra::batch::InstructionSet;
use fastrand::Rng;

pub const SETS: [InstructionSet; 3] =
    [InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512];
/// Several tiles and a tail.
pub const COUNT: usize = 611;

/// A value, which is often at an end of its type.
pub trait Draw {
    fn draw(rng: &mut Rng) -> Self;
}

macro_rules! integers {
    ($($X:ident)*) => {$(
        impl Draw for $X {
            fn draw(rng: &mut Rng) -> Self {
                let near = rng.u8(..4) as Self;
                [near, near.wrapping_neg(), Self::MAX - near, Self::MIN + near, rng.u8(..70) as Self, rng.$X(..)][rng.usize(..6)]
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl Draw for f64 {
    fn draw(rng: &mut Rng) -> Self {
        (rng.f64() - 0.5) * 20.0
    }
}

impl Draw for f32 {
    fn draw(rng: &mut Rng) -> Self {
        f64::draw(rng) as Self
    }
}

impl Draw for bool {
    fn draw(rng: &mut Rng) -> Self {
        rng.bool()
    }
}

impl<X: Draw, const N: usize> Draw for [X; N] {
    fn draw(rng: &mut Rng) -> Self {
        std::array::from_fn(|_| X::draw(rng))
    }
}

/// The `Debug` text of the result, which tells all floats apart, or `None` if it panics.
pub fn outcome<X: Debug>(work: impl FnOnce() -> X) -> Option<String> {
    catch_unwind(AssertUnwindSafe(work)).ok().map(|value| format!("{value:?}"))
}

/// A test for each function. The parameters after a `;` are slices, of several lengths.
macro_rules! twins {
    ($(fn $name:ident($($x:ident: $X:ty),* $(; $($slice:ident: &[$Item:ty]),*)?) -> $Result:ty $body:block)*) => {$(
        #[clifford_algebra::fuse(clifford_algebra::pga3)]
        mod $name {
            pub fn fused($($x: $X,)* $($($slice: &[$Item]),*)?) -> $Result $body
        }

        #[test]
        fn $name() {
            use $crate::twins::{COUNT, Draw, SETS, outcome};
            fn plain($($x: $X,)* $($($slice: &[$Item]),*)?) -> $Result $body

            let (rng, mut compared) = (&mut fastrand::Rng::with_seed(1), 0);
            for _len in [0, 1, 2, 7] {
                $($(let $slice = &Vec::from_iter((0.._len + rng.usize(..=_len / 2)).map(|_| <$Item>::draw(rng)));)*)?
                let (mut expected, $(mut $x),*) = (Vec::new(), $(Vec::<$X>::new()),*);
                for _ in 0..COUNT / 4 {
                    $($x.push(Draw::draw(rng));)*
                    let at = expected.len();
                    let wanted = outcome(|| plain($($x[at],)* $($($slice),*)?));
                    let found = outcome(|| $name::fused($($x[at],)* $($($slice),*)?));
                    assert_eq!(found, wanted, "alone, on {:?}", ($($x[at],)* $($($slice),*)?));
                    match wanted {
                        Some(_) => expected.push(plain($($x[at],)* $($($slice),*)?)),
                        None => _ = ($($x.pop()),*),
                    }
                }
                for set in SETS {
                    let mut found = Vec::from_iter(expected.iter().rev().copied());
                    $name::fused_batch($(&$x,)* $($($slice,)*)? clifford_algebra::batch::Limited(&mut found, set)).unwrap();
                    assert_eq!(format!("{found:?}"), format!("{expected:?}"), "{set:?}");
                }
                compared += expected.len();
            }
            assert!(compared > COUNT / 20, "nearly all inputs panic");
        }
    )*};
}
