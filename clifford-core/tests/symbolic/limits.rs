//! Budgets, and what is refused for its size.

use std::ops::ControlFlow;

use clifford_core::symbolic::{Budget, Expr, Symbol};
use clifford_core::{Algebra, Algorithm, Blade, Error, Multivector, Random};

use crate::{element, expr, general, mv};

fn what_is_too_large<T>(result: Result<T, Error>) -> &'static str {
    match result.err() {
        Some(Error::TooLarge { what, .. }) => what,
        other => panic!("{other:?}"),
    }
}

fn endless() -> Result<Multivector<Expr>, Error> {
    let (algebra, top) = (general(16), Multivector::term(Blade::pseudoscalar(16), 1.into()));
    algebra.mul(&top, &top)
}

#[test]
fn a_budget_stops_any_operation_and_frees_its_memory() {
    let small = || Budget::new().memory(4 << 20);
    assert_eq!(what_is_too_large(small().run(endless)), "bytes of memory");
    assert_eq!(what_is_too_large(Budget::new().steps(100_000).run(endless)), "steps of work");
    let before = Budget::memory_in_use();
    assert_eq!(what_is_too_large(small().run(endless)), "bytes of memory");
    assert_eq!(Budget::memory_in_use(), before);

    let factor = |i: u32| mv("1") + Multivector::term(Blade::from_bits(1 << i), 1.into());
    let wedges = || Ok((0..60).map(factor).fold(mv("1"), |all, next| all ^ next));
    assert_eq!(what_is_too_large(small().run(wedges)), "bytes of memory");
    let (space, x) = (general(6), element("x", 6));
    assert_eq!(what_is_too_large(small().run(|| space.inverse(&x))), "bytes of memory");
    assert_eq!(small().run(|| expr("x + 1").pow(2)), Ok(expr("x^2 + 2*x + 1")));
}

#[test]
fn a_watcher_sees_progress_and_interrupts() {
    let (sender, seen) = std::sync::mpsc::channel();
    let budget = Budget::new().watch(move |progress| {
        sender.send(progress.steps).unwrap();
        assert_eq!(expr("x*x"), expr("x^2"));
        if progress.steps > 50_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(budget.run(endless), Err(Error::Interrupted));
    let steps: Vec<u64> = seen.try_iter().collect();
    assert!(steps.len() > 5 && steps.is_sorted(), "{steps:?}");
}

#[test]
fn a_stop_goes_to_the_budget_that_made_it() {
    let swallowed = || Ok(Budget::new().run(endless).is_err());
    assert_eq!(what_is_too_large(Budget::new().steps(50_000).run(swallowed)), "steps of work");
    let inner = || Ok::<_, Error>(what_is_too_large(Budget::new().steps(50_000).run(endless)));
    assert_eq!(Budget::new().run(inner), Ok("steps of work"));
}

#[test]
#[should_panic = "not ours"]
fn other_panics_pass_through_a_budget() {
    let _ = Budget::new().run(|| -> Result<(), Error> { panic!("not ours") });
}

#[test]
fn overflow_and_division_by_zero_are_errors() {
    for (base, exponent) in [("x", 4096), ("x + y", i64::MAX), ("1/x^2", -3000)] {
        assert_eq!(what_is_too_large(expr(base).pow(exponent)), "factors of one symbol");
    }
    for (base, exponent) in [("2", 1 << 20), ("1/3", i64::MIN), ("3", 700_000)] {
        assert_eq!(what_is_too_large(expr(base).pow(exponent)), "bits in an integer");
    }
    for (base, exponent) in [("a + b + c + d", 1000), ("1/(x*y + y*z + z*x - 1)", 2000)] {
        assert_eq!(what_is_too_large(expr(base).pow(exponent)), "bytes in a power");
    }
    assert_eq!(expr("x*y - z").pow(4095).map(|power| power.term_count()), Ok(4096));
    assert_eq!(expr("-1").pow(i64::MAX), Ok(expr("-1")));
    assert_eq!(expr("0").pow(-1), Err(Error::DivisionByZero));
    assert_eq!(expr("x").checked_div(&expr("y - y")), Err(Error::DivisionByZero));
    assert_eq!(Budget::new().run(|| Ok(mv("e1") / expr("0"))), Err(Error::DivisionByZero));
    let squares = |base| Budget::new().run(|| Ok((0..99).fold(expr(base), |x, _| &x * &x)));
    assert_eq!(what_is_too_large(squares("x")), "factors of one symbol");
    assert_eq!(what_is_too_large(squares("7")), "bits in an integer");
}

#[test]
fn large_requests_are_refused_at_once() {
    let large = Algebra::<f64>::signature(60, 0, 0).unwrap();
    let top = large.pseudoscalar();
    assert_eq!(large.table(Algebra::mul), Err(Error::TooManyGenerators { dim: 60, limit: 10 }));
    assert_eq!(what_is_too_large(top.coproduct()), "terms in a coproduct");
    assert_eq!(what_is_too_large(large.centralizer(&[])), "unknowns");
    assert_eq!(what_is_too_large(Random::new(0).polynomial::<f64>(60, 1 << 30)), "random terms");
    assert_eq!(what_is_too_large(Symbol::new(&"x".repeat(257))), "bytes or indices in a name");
    let [all, half] = [60, 30].map(Blade::pseudoscalar);
    assert_eq!(large.cup(all, all), Ok(1.0));
    assert_eq!(what_is_too_large(general(30).cup(half, half)), "terms in a coproduct");
    let rota_stein = large.with_algorithm(Algorithm::RotaStein);
    assert_eq!(what_is_too_large(rota_stein.mul(&top, &top)), "terms in a coproduct");
    let middle = Multivector::term(Blade::pseudoscalar(20), 1.0);
    assert_eq!(what_is_too_large(rota_stein.mul(&middle, &middle)), "pairs of splits");
    assert_eq!(rota_stein.mul(&top, &"e1".parse().unwrap()).unwrap().terms().len(), 1);
}
