//! A random program gives the same bits as plain Rust: fused, in a batch on each instruction set, and as C.

use std::fmt::Debug;
use std::process::Command;

use clifford_algebra::batch::InstructionSet;

type Input<T> = (T, [T; 3], bool, Option<T>);
type Output<T> = Option<[T; 4]>;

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
        let [a, b, c, d, e] = [(); 5].map(|()| match random.u8(..10) {
            0 => T::rounded(edges[random.usize(..edges.len())]),
            _ => T::rounded(random.f64() * 6.0 - 3.0),
        });
        (a, [b, c, d], random.bool(), random.bool().then_some(e))
    };
    (0..301).map(|_| input()).collect()
}

/// All NaNs count as one.
fn bits<T: Scalar>(output: Output<T>) -> Output<u64> {
    output.map(|all| all.map(|x| if x.into().is_nan() { u64::MAX } else { x.into().to_bits() }))
}

fn check<T: Scalar>(
    way: &str,
    plain: fn(T, [T; 3], bool, Option<T>) -> Output<T>,
    results: &[Output<T>],
) {
    assert_eq!(results.len(), inputs::<T>().len(), "{way}");
    for (input, &ours) in inputs::<T>().into_iter().zip(results) {
        let expected = plain(input.0, input.1, input.2, input.3);
        assert!(
            bits(ours) == bits(expected),
            "{way}: {input:?} gives\n{ours:?}, not\n{expected:?}"
        );
    }
}

fn instruction_sets() -> impl Iterator<Item = InstructionSet> {
    let all = [InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512];
    all.into_iter().filter(|&set| set <= InstructionSet::detect())
}

fn results_of_c<T: Scalar>(name: &str, header: &str) -> Vec<Output<T>> {
    let row = |(a, [b, c, d], truth, option): Input<T>| {
        let numbers = [a, b, c, d, option.unwrap_or(a)].map(|x| format!("{}u", x.into().to_bits()));
        format!(
            "{{ {}, {}, {} }},\n",
            numbers.join(", "),
            u8::from(truth),
            u8::from(option.is_some())
        )
    };
    let (scalar, rows) = (T::IN_C, String::from_iter(inputs::<T>().into_iter().map(row)));
    let source = format!(
        "{header}#include <stdio.h>\n#include <string.h>
        static const unsigned long long rows[][7] = {{ {rows} }};
        int main(void) {{
            for (unsigned i = 0; i < sizeof rows / sizeof *rows; i++) {{
                double x[5];
                memcpy(x, rows[i], sizeof x);
                {scalar} array[3] = {{ x[1], x[2], x[3] }};
                fused_OptionScalar option = {{ x[4], rows[i][6] }};
                fused_run_result r = fused_run(x[0], array, rows[i][5], option);
                double row[5] = {{ r.value[0], r.value[1], r.value[2], r.value[3], r.is_some }};
                fwrite(row, sizeof row, 1, stdout);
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
    let numbers =
        Vec::from_iter(bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)));
    numbers
        .chunks(5)
        .map(|row| (row[4] != 0.0).then(|| std::array::from_fn(|i| T::rounded(row[i]))))
        .collect()
}

macro_rules! programs {
    ($($name:ident)*) => {
        mod in_rust {$(
            #[test]
            fn $name() {
                use super::$name::{fused, plain};
                let all = crate::inputs();
                let mut results = Vec::from_iter(all.iter().map(|x| fused::run(x.0, x.1, x.2, x.3)));
                crate::check("alone", plain::run, &results);
                let (a, b, c, d): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) = all.into_iter().collect();
                for set in crate::instruction_sets() {
                    results.reverse();
                    fused::run_batch(&a, &b, &c, &d, clifford_algebra::batch::Limited(&mut results, set)).unwrap();
                    crate::check(&format!("{set:?}"), plain::run, &results);
                }
            }
        )*}

        mod in_c {$(
            #[test]
            #[ignore = "it needs a C compiler"]
            fn $name() {
                use super::$name::{fused, plain};
                crate::check("C", plain::run, &crate::results_of_c(stringify!($name), fused::C));
            }
        )*}
    };
}

#[allow(warnings, clippy::all, reason = "random programs have every fault of style")]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}
