//! The batch engine, on formulas written as the macro writes them. Each test runs on every
//! instruction set that this machine has.

use std::ops::Range;

use clifford_core::batch::InstructionSet;

/// Runs `$body` for each slot of some of the first six ports.
macro_rules! each_port {
    ($rows:ident, $ports:ident, $range:expr, |$port:ident, $P:ident, $slot:ident| $body:block) => {
        each_port!($rows, $ports, $range, |$port, $P, $slot| $body 0 1 2 3 4 5)
    };
    ($rows:ident, $ports:ident, $range:expr, |$port:ident, $P:ident, $slot:ident| $body:block $($number:literal)+) => {$(
        if $range.contains(&$number) {
            const $P: usize = $number;
            let $port = $rows.port::<$P>();
            for $slot in 0..$ports[$P] $body
        }
    )+};
}

/// A formula over any scalar, from its shapes, the widths of its ports, and a body that turns the
/// slots of its inputs into those of its result, in the lanes `V`. An `if` adds the lanes that have
/// a result.
macro_rules! formula {
    (
        $Name:ident<$V:ident>($slots:tt: $Inputs:ty) -> $Output:ty,
        ports [$($output:expr),*; $($input:expr),*] $value:block $(if $is_some:expr)?
    ) => {
        struct $Name;

        impl<T: batch::Float> batch::Formula<T> for $Name {
            type Inputs = $Inputs;
            type Output = $Output;
            const SIGNATURE: batch::Signature<'static> = batch::Signature {
                outputs: [$($output),*].len(),
                can_fail: !stringify!($($is_some)?).is_empty(),
                is_light: true,
                is_a_chain: true,
                ..batch::Signature::plain(&[$($output,)* $($input),*])
            };

            #[inline(always)]
            fn lanes<$V: batch::Broadcast<T>>(&self, rows: &mut impl clifford_core::generated::Rows<$V>) {
                let ports = <Self as batch::Formula<T>>::SIGNATURE.ports;
                let outputs = [$($output),*].len();
                loop {
                    let mut all = [$V::number(0.0); <$Inputs as Shape>::LEN];
                    let mut nth = 0;
                    each_port!(rows, ports, outputs..ports.len(), |port, P, slot| {
                        (all[nth], nth) = (rows.get::<P>(&port, slot, nth), nth + 1);
                    });
                    let $slots = all;
                    let values: [$V; <$Output as Shape>::LEN] = $value;
                    nth = 0;
                    each_port!(rows, ports, 0..outputs, |port, P, slot| {
                        rows.set::<P>(&port, slot, nth, values[nth]);
                        nth += 1;
                    });
                    rows.judge($V::mask(true) $(& $is_some)?, $V::mask(false));
                    if !rows.advance() {
                        return;
                    }
                }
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

/// Every length up to two of the widest registers, and one of several tiles, from starts of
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
