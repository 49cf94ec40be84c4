//! Symbolic products: a table against galgebra, and the memory of a large square.
//!
//! The peer needs `pip install galgebra`.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use clifford_benches::{duration, peak_megabytes, race, row, table};
use clifford_core::symbolic::{Expr, Index, Symbol, Symmetry};
use clifford_core::{Algebra, Form, Table};

const DIM: usize = 5;

fn algebra(dim: usize, symmetry: Symmetry) -> Algebra<Expr> {
    Algebra::new(Form::symbolic("B", dim, symmetry).unwrap())
}

/// The script's checksum: the table at one point, weighted by the places of entries and blades.
fn checksum(products: &Table<Expr>) -> i64 {
    let at = |symbol: Symbol| match *symbol.indices() {
        [Index::Number(i), Index::Number(j)] => Some(Expr::from(i64::from(i * j % 7 + 1))),
        _ => None,
    };
    let mut sum = 0;
    for (place, product) in (1..).zip(products.rows().flatten()) {
        for (blade, value) in product.substitute(at).unwrap() {
            sum += place * (blade.position(DIM).unwrap() as i64 + 1) * value.to_i64().unwrap();
        }
    }
    sum
}

/// galgebra's version, nanoseconds and checksum.
fn galgebra() -> Option<(String, f64, i64)> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/galgebra_table.py");
    let mut python = Command::new("python3");
    let output = python.args([script, &DIM.to_string()]).stderr(Stdio::inherit()).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    let mut words = text.split_whitespace();
    let (version, seconds, checksum) = (words.next()?, words.next()?, words.next()?);
    Some((version.into(), seconds.parse::<f64>().ok()? * 1e9, checksum.parse().ok()?))
}

fn main() {
    let (general, start) = (algebra(7, Symmetry::General), Instant::now());
    let square = general.mul(&general.pseudoscalar(), &general.pseudoscalar()).unwrap();
    let (time, peak) = (duration(start.elapsed().as_secs_f64() * 1e9), peak_megabytes());
    let terms: usize = square.terms().map(|(_, coefficient)| coefficient.term_count()).sum();

    let products = || algebra(DIM, Symmetry::Symmetric).table(Algebra::mul).unwrap();
    let [ours] = race([&mut || drop(black_box(products()))]);
    table("Symbolic products");
    let work = format!("table of a symmetric form, n = {DIM}");
    match galgebra() {
        Some((version, theirs, their_checksum)) => {
            assert_eq!(checksum(&products()), their_checksum, "the tables differ");
            row(&work, ours, &format!("galgebra {version}"), theirs);
        }
        None => println!("| {work} | {} | galgebra did not run | | |", duration(ours)),
    }
    println!("\nThe square of the top blade of a general form, n = 7: {terms} terms in {time}.");
    if let Some(peak) = peak {
        println!("The process held at most {peak:.1} MB for it.");
    }
}
