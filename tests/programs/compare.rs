//! A random program gives the same bits as plain Rust: fused, in a batch on each instruction set, and as C.

use std::fmt::Debug;
use std::process::Command;

use clifford_algebra::batch::InstructionSet;

/// The fields of a program's `State`. The last is the place of the variant.
type State<T> = (T, i32, u64, u8, usize);
type Input<T> = (T, [T; 3], bool, Option<T>, State<T>);
type Output<T> = (Option<[T; 4]>, State<T>);

/// A program runs on so many items of its slice.
const LENGTHS: [usize; 3] = [0, 1, 5];
const ITEMS: [f64; 5] = [0.3, -2.0, 1.7, 0.0, 2.9];

fn items<T: Scalar>(len: usize) -> Vec<T> {
    ITEMS[..len].iter().map(|&x| T::rounded(x)).collect()
}

trait Scalar: Copy + Debug + Into<f64> {
    const IN_C: &str;
    fn rounded(value: f64) -> Self;
}

impl Scalar for f32 {
    const IN_C: &str = "float";
    fn rounded(value: f64) -> Self {
        value as Self
    }
}

impl Scalar for f64 {
    const IN_C: &str = "double";
    fn rounded(value: f64) -> Self {
        value
    }
}

/// Whole tiles and a tail, with a tenth of the numbers on an edge.
fn inputs<T: Scalar>() -> Vec<Input<T>> {
    let edges =
        [0.0, -0.0, 1.0, -1.0, 2.0, 0.5, 1e-40, 1e-310, 3e38, -1e300, f64::INFINITY, f64::NAN];
    let mut random = fastrand::Rng::with_seed(1);
    let mut input = || {
        let [a, b, c, d, e, x] = [(); 6].map(|()| match random.u8(..10) {
            0 => T::rounded(edges[random.usize(..edges.len())]),
            _ => T::rounded(random.f64() * 6.0 - 3.0),
        });
        let [count, seed, small] = [32, 64, 8].map(|bits| match random.u8(..4) {
            0 => random.i64(-3..9) as u64,
            1 => (1_u64 << (bits - 1)).wrapping_sub(random.u64(..2)),
            _ => random.u64(..),
        });
        let state = (x, count as i32, seed, small as u8, random.usize(..3));
        (a, [b, c, d], random.bool(), random.bool().then_some(e), state)
    };
    (0..301).map(|_| input()).collect()
}

/// All NaNs count as one.
fn bits<T: Scalar>((result, (x, count, seed, small, phase)): Output<T>) -> Output<u64> {
    let bits = |x: T| if x.into().is_nan() { u64::MAX } else { x.into().to_bits() };
    (result.map(|all| all.map(bits)), (bits(x), count, seed, small, phase))
}

/// `results` are for each input, with `items`.
fn check<T: Scalar>(
    way: &str,
    plain: fn(Input<T>, &[T]) -> Output<T>,
    items: &[T],
    results: &[Output<T>],
) {
    assert_eq!(results.len(), inputs::<T>().len(), "{way}");
    for (input, &ours) in inputs::<T>().into_iter().zip(results) {
        let expected = plain(input, items);
        assert!(
            bits(ours) == bits(expected),
            "{way}: {input:?} and {items:?} give\n{ours:?}, not\n{expected:?}"
        );
    }
}

fn instruction_sets() -> impl Iterator<Item = InstructionSet> {
    let all = [InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512];
    all.into_iter().filter(|&set| set <= InstructionSet::detect())
}

/// For each of the [`LENGTHS`], the results of all inputs.
fn results_of_c<T: Scalar>(name: &str, header: &str) -> Vec<Output<T>> {
    let row = |(a, [b, c, d], truth, option, (x, count, seed, small, phase)): Input<T>| {
        let numbers = [a, b, c, d, option.unwrap_or(a), x].map(|x| x.into().to_bits());
        let others =
            [truth.into(), option.is_some().into(), count as u64, seed, small.into(), phase as u64];
        format!(
            "{{ {} }},\n",
            String::from_iter([numbers, others].as_flattened().iter().map(|x| format!("{x}u, ")))
        )
    };
    let (scalar, rows) = (T::IN_C, String::from_iter(inputs::<T>().into_iter().map(row)));
    let (items, lengths) =
        (ITEMS.map(|x| x.to_string()).join(", "), LENGTHS.map(|x| x.to_string()).join(", "));
    let source = format!(
        "{header}#include <stdio.h>\n#include <string.h>
        static const unsigned long long rows[][12] = {{ {rows} }};
        static const {scalar} items[] = {{ {items} }};
        static const unsigned lengths[] = {{ {lengths} }};
        int main(void) {{
            for (unsigned n = 0; n < sizeof lengths / sizeof *lengths; n++)
            for (unsigned i = 0; i < sizeof rows / sizeof *rows; i++) {{
                double x[6];
                memcpy(x, rows[i], sizeof x);
                {scalar} array[3] = {{ x[1], x[2], x[3] }};
                fused_OptionScalar option = {{ x[4], rows[i][7] }};
                fused_State state = {{ x[5], rows[i][8], rows[i][9], rows[i][10], rows[i][11] }};
                fused_run_result r = fused_run(x[0], array, rows[i][6], option, state, items, lengths[n]);
                {scalar} *y = r.item0.value;
                double numbers[5] = {{ y[0], y[1], y[2], y[3], r.item1.x }};
                unsigned long long others[5] = {{ r.item0.is_some, r.item1.count, r.item1.seed, r.item1.small, r.item1.phase }};
                fwrite(numbers, sizeof numbers, 1, stdout);
                fwrite(others, sizeof others, 1, stdout);
            }}
        }}\n"
    );
    let program = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(format!("{program}.c"), source).unwrap();
    let flags = ["-std=c99", "-O1", "-Wall", "-Werror", "-ffp-contract=off", "-o", &program];
    assert!(
        Command::new("cc")
            .args(flags)
            .args([&format!("{program}.c"), "-lm"])
            .status()
            .unwrap()
            .success()
    );
    let bytes = Command::new(program).output().unwrap().stdout;
    let words = Vec::from_iter(bytes.as_chunks().0.iter().map(|&bytes| u64::from_ne_bytes(bytes)));
    let output = |row: &[u64]| {
        let number = |i: usize| T::rounded(f64::from_bits(row[i]));
        let state = (number(4), row[6] as i32, row[7], row[8] as u8, row[9] as usize);
        ((row[5] != 0).then(|| std::array::from_fn(number)), state)
    };
    words.chunks(10).map(output).collect()
}

/// Each module of a program has its own `State`, so these give it one form.
macro_rules! adapters {
    ($T:ty) => {
        const PHASES: [Phase; 3] = [Phase::None, Phase::Zero, Phase::MAX];

        pub fn state((x, count, seed, small, phase): crate::State<$T>) -> State {
            State { x, count, seed, small, phase: PHASES[phase] }
        }

        pub fn fields(State { x, count, seed, small, phase }: State) -> crate::State<$T> {
            (x, count, seed, small, PHASES.iter().position(|&x| x == phase).unwrap())
        }

        pub fn call((a, b, c, d, before): crate::Input<$T>, items: &[$T]) -> crate::Output<$T> {
            let mut state = state(before);
            (run(a, b, c, d, &mut state, items), fields(state))
        }
    };
}

macro_rules! programs {
    ($($name:ident: $T:ty,)*) => {$(
        mod $name {
            mod fused { pub use super::super::programs::$name::fused::*; adapters!($T); }
            mod plain { use super::super::programs::$name::plain::*; adapters!($T); }

            #[test]
            fn in_rust() {
                for items in crate::LENGTHS.map(crate::items) {
                    let (all, check) = (crate::inputs(), |way: &str, results: &[_]| crate::check(way, plain::call, &items, results));
                    let alone = Vec::from_iter(all.iter().map(|&input| fused::call(input, &items)));
                    check("alone", &alone);
                    let (a, b, c, d, before): (Vec<_>, Vec<_>, Vec<_>, Vec<_>, Vec<_>) = all.into_iter().collect();
                    for set in crate::instruction_sets() {
                        let mut results = Vec::from_iter(alone.iter().rev().map(|x| x.0));
                        let mut states = Vec::from_iter(before.iter().copied().map(fused::state));
                        fused::run_batch(&a, &b, &c, &d, &mut states, &items, clifford_algebra::batch::Limited(&mut results, set)).unwrap();
                        check(&format!("{set:?}"), &Vec::from_iter(results.into_iter().zip(states.into_iter().map(fused::fields))));
                    }
                }
            }

            #[test]
            #[ignore = "it needs a C compiler"]
            fn in_c() {
                let all = crate::results_of_c(stringify!($name), fused::C);
                for (len, results) in crate::LENGTHS.into_iter().zip(all.chunks(all.len() / crate::LENGTHS.len())) {
                    crate::check("C", plain::call, &crate::items(len), results);
                }
            }
        }
    )*};
}

#[allow(warnings, clippy::all, reason = "random programs have every fault of style")]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}
