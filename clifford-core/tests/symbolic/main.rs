//! Symbolic scalars, text, and sections 2 to 4 of "Mathematics of CLIFFORD".

mod algorithms;
mod blades;
#[path = "../common/mod.rs"]
mod common;
mod functions;
mod hopf;
mod identities;
mod limits;
mod paper;
mod scalars;
mod solve;
mod text;

use clifford_core::symbolic::{Expr, IndexedForm, IndexedMultivector, Symmetry};
use clifford_core::{Algebra, Form, Multivector};

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

fn mv(text: &str) -> Multivector<Expr> {
    text.parse().unwrap()
}

fn indexed(text: &str) -> IndexedMultivector {
    text.parse().unwrap()
}

fn named(name: &str, symmetry: Symmetry) -> IndexedForm {
    IndexedForm::named(name, symmetry).unwrap()
}

/// The algebra of a form with no relation between its entries.
fn general(dim: usize) -> Algebra<Expr> {
    Algebra::new(Form::symbolic("B", dim, Symmetry::General).unwrap())
}

/// `g`, `F` and `B = g + F`.
fn split() -> [IndexedForm; 3] {
    let (g, f) = (named("g", Symmetry::Symmetric), named("F", Symmetry::Antisymmetric));
    [g.clone(), f.clone(), g + f]
}

fn algebra(form: &IndexedForm, dim: usize) -> Algebra<Expr> {
    Algebra::new(form.to_form(dim).unwrap())
}

/// `x0*Id + x1*e1 + ...`
fn element(name: &str, dim: usize) -> Multivector<Expr> {
    general(dim).from_fn(|i| expr(&format!("{name}{i}"))).unwrap()
}
