//! The batch engine, on formulas written as the macro writes them. Each test runs on every
//! instruction set that this machine has.

use std::ops::Range;

use clifford_core::batch::InstructionSet;

/// A formula over any scalar, from its shapes and a body that gives its value in the lanes `V`.
/// An `if` adds the lanes that have a result.
macro_rules! formula {
    ($Name:ident<$V:ident>($inputs:tt: $Inputs:ty) -> $Output:ty $value:block $(if $is_some:expr)?) => {
        struct $Name;

        impl<T: batch::Float> batch::Formula<T> for $Name {
            type Inputs = $Inputs;
            type Output = $Output;
            const HAS_RARE: bool = false;
            const CAN_FAIL: bool = !stringify!($($is_some)?).is_empty();

            #[inline(always)]
            fn lanes<$V: Elementary>(
                $inputs: <$Inputs as Shape>::Of<$V>,
            ) -> batch::Outcome<<$Output as Shape>::Of<$V>, $V::Mask> {
                let is_some = $V::mask(true) $(& $is_some)?;
                batch::Outcome { value: $value, is_some, is_rare: $V::mask(false) }
            }

            fn single(_: <$Inputs as Shape>::Plain<T>) -> Option<<$Output as Shape>::Plain<T>> {
                unreachable!("no lane is rare")
            }
        }
    };
}

mod functions;
mod layouts;
mod results;

fn instruction_sets() -> impl Iterator<Item = InstructionSet> {
    let all = [InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512];
    all.into_iter().filter(|&set| set <= InstructionSet::detect())
}

/// Every length up to two of the widest registers, and one that is worth aligning, from starts of
/// several alignments.
fn ranges() -> impl Iterator<Item = (InstructionSet, Range<usize>)> {
    let lens = || (0..=35).chain([LONGEST - 8]);
    instruction_sets().flat_map(move |set| lens().map(move |len| (set, len % 5..len % 5 + len)))
}

/// No range ends past this.
const LONGEST: usize = 1055;

/// Small integers, whose sums and products are exact with and without FMA.
fn integers<T: From<i8>, const N: usize>(len: usize, seed: u64) -> Vec<[T; N]> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| std::array::from_fn(|_| rng.i8(-9..10).into())).collect()
}
