//! Chevalley's recursion against Rota-Stein cliffordisation, and the default's choice between them.
//! As in CLIFFORD, the scalars are exact.

use std::hint::black_box;

use clifford_benches::{duration, race};
use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::{Algebra, Algorithm, Form, Multivector, Random};

type Pair = [Multivector<Expr>; 2];

fn form(kind: &str, dim: usize) -> Form<Expr> {
    let mut rng = fastrand::Rng::with_seed(dim as u64);
    let entry = |i: usize, j: usize| match kind {
        // The diagonal, and one more entry in every second row.
        "sparse numeric" if i != j && (i % 2 == 1 || j != (i + 1) % dim) => Expr::from(0),
        _ => Expr::from(rng.i64(1..10) * if rng.bool() { 1 } else { -1 }),
    };
    match kind {
        "symbolic" => Form::symbolic("B", dim, Symmetry::General).unwrap(),
        _ => Form::from_fn(dim, entry).unwrap(),
    }
}

fn heading(title: &str) {
    println!("\n### {title}\n");
    println!("| form | n | Chevalley | Rota-Stein | faster | default |");
    println!("|---|---|---|---|---|---|");
}

fn compare(kind: &str, dim: usize, pairs: &[Pair]) {
    let algebras = [Algorithm::Chevalley, Algorithm::RotaStein, Algorithm::Automatic]
        .map(|algorithm| Algebra::new(form(kind, dim)).with_algorithm(algorithm));
    for [a, b] in pairs {
        let products = algebras.each_ref().map(|algebra| algebra.mul(a, b).unwrap());
        assert!(products.iter().all(|product| *product == products[0]));
    }
    let [mut first, mut second, mut third] = algebras
        .each_ref()
        .map(|algebra| move || pairs.iter().for_each(|[a, b]| drop(black_box(algebra.mul(a, b)))));
    let times = race([&mut first, &mut second, &mut third]);
    let faster = match times[0] / times[1] {
        ratio if ratio > 1.0 => format!("Rota-Stein, {ratio:.2}x"),
        ratio => format!("Chevalley, {:.2}x", 1.0 / ratio),
    };
    let [chevalley, rota_stein, default] = times.map(|time| duration(time / pairs.len() as f64));
    println!("| {kind} | {dim} | {chevalley} | {rota_stein} | {faster} | {default} |");
}

fn main() {
    let kinds = ["symbolic", "dense numeric", "sparse numeric"];
    heading("A product of two monomials: the mean of 100 random pairs");
    for kind in kinds {
        for dim in 3..=9 {
            let mut random = Random::new(1);
            let pair = |_| [(); 2].map(|()| random.monomial(dim).unwrap());
            compare(kind, dim, &(0..100).map(pair).collect::<Vec<_>>());
        }
    }

    let full: Multivector<Expr> = Random::new(1).polynomial(6, 64).unwrap();
    let shapes = [
        ("A product of two full multivectors", [full.clone(), full.clone()]),
        ("A full multivector times a vector", [full.clone(), full.grade_part(1)]),
    ];
    for (title, pair) in shapes {
        heading(title);
        kinds.into_iter().for_each(|kind| compare(kind, 6, std::slice::from_ref(&pair)));
    }
}
