//! Writes seeded random functions for the test `random`, each with and without `#[fuse]`.

use fastrand::Rng;

/// An expression, and the power by which it follows the size of the operands.
type Term = (String, i32);

const ELEMENTS: [(&str, i32); 8] = [
    ("r", 0),
    ("(r * r)", 0),
    ("r.inverse()", 0),
    ("r.transform(v)", 1),
    ("v", 1),
    ("b", 1),
    ("m", 1),
    ("m.inverse().unwrap_or_default()", -1),
];
const SCALARS: [(&str, i32); 8] = [
    ("s", 1),
    ("49.0", 0),
    ("0.1", 0),
    ("r.norm()", 0),
    ("(r * r).norm_squared()", 0),
    ("v.norm()", 1),
    ("m.norm_squared()", 2),
    ("s.abs().max(b.norm())", 1),
];

fn pick(rng: &mut Rng, terms: &[(&str, i32)]) -> Term {
    let (text, power) = terms[rng.usize(..terms.len())];
    (text.to_owned(), power)
}

fn element(rng: &mut Rng, depth: usize) -> Term {
    if depth == 0 {
        return pick(rng, &ELEMENTS);
    }
    let ((a, p), (b, q), (s, k)) =
        (element(rng, depth - 1), element(rng, depth / 2), pick(rng, &SCALARS));
    let (text, power) = match rng.usize(..9) {
        0 => (format!("{a} * {s}"), p + k),
        1 => (format!("{a} / {s}"), p - k),
        2 => (format!("{a}.reverse()"), p),
        3 | 4 if p == q => (format!("{a} - {b}"), p),
        5 => (format!("{a} {} {b}", ['^', '|', '&'][rng.usize(..3)]), p + q),
        6 => (format!("{a}.sandwich({b})"), 2 * p + q),
        _ => (format!("{a} * {b}"), p + q),
    };
    (format!("Multivector::<f64>::project_from({text})"), power)
}

fn main() -> std::io::Result<()> {
    let (mut rng, mut text, mut rows) = (Rng::with_seed(1), String::new(), String::new());
    for i in 0..40 {
        let (body, power) = element(&mut rng, 1 + i % 3);
        let parameters = "r: Rotor<f64>, v: Vector<f64>, b: Bivector<f64>, m: Even<f64>, s: f64";
        let rest = format!("({parameters}) -> Multivector<f64> {{ {body} }}");
        text += &format!("#[fuse(turns)] fn fused_{i}{rest}\nfn plain_{i}{rest}\n");
        rows += &format!("({body:?}, {power}, fused_{i}, plain_{i}),\n");
    }
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var("OUT_DIR").map_err(std::io::Error::other)?;
    std::fs::write(format!("{folder}/random.rs"), format!("{text}const ALL: &[Row] = &[{rows}];"))
}
