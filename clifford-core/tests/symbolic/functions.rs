//! Scalars with functions, against floats, and polynomial systems, against a search.

use clifford_core::structure::{determinant, inverse_matrix};
use clifford_core::symbolic::{Budget, Expr, Families, Relations, Symbol};
use clifford_core::{Algebra, Error};
use fastrand::Rng;

use crate::expr;

/// A real formula in `x`, its value at `at`, and its slope there.
fn formula(rng: &mut Rng, depth: usize, at: f64) -> Result<(Expr, f64, f64), Error> {
    if depth == 0 {
        let k = rng.i64(-3..=3);
        return Ok(match rng.usize(..5) {
            0 => (Expr::from(k), k as f64, 0.0),
            1 => (
                Expr::pi() * Expr::from(k) / Expr::from(6),
                k as f64 * std::f64::consts::FRAC_PI_6,
                0.0,
            ),
            _ => (expr("x/2") * Expr::from(k), at / 2.0 * k as f64, k as f64 / 2.0),
        });
    }
    let (a, x, dx) = formula(rng, depth - 1, at)?;
    let other_depth = rng.usize(..depth);
    let (b, y, dy) = formula(rng, other_depth, at)?;
    let (positive, p, dp) = (&a * &a + Expr::from(2), x * x + 2.0, 2.0 * x * dx);
    Ok(match rng.usize(..10) {
        0 | 1 => (a + b, x + y, dx + dy),
        2 | 3 => (a * b, x * y, dx * y + x * dy),
        4 => (b.checked_div(&positive)?, y / p, (dy * p - y * dp) / (p * p)),
        5 => (a.sin()?, x.sin(), x.cos() * dx),
        6 => (a.cos()?, x.cos(), -x.sin() * dx),
        7 => (a.tanh()?, x.tanh(), dx / x.cosh().powi(2)),
        8 => (positive.sqrt()?, p.sqrt(), dp / (2.0 * p.sqrt())),
        _ => (positive.ln()?, p.ln(), dp / p),
    })
}

#[test]
fn formulas_their_text_and_their_slopes_agree_with_floats() {
    let (x, mut checked) = (Symbol::new("x").unwrap(), 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let sevenths = rng.choice([-9, -4, 2, 5]).unwrap();
        let point = Expr::from(sevenths) / Expr::from(7);
        let value = |f: &Expr| f.substitute(|s| (s == x).then(|| point.clone()))?.rounded(17);
        let outcome = Budget::new().steps(3_000_000).run(|| {
            let (f, expected, slope) = formula(&mut rng, 2, sevenths as f64 / 7.0)?;
            let forms =
                [(f.to_string().parse()?, expected), (f.derivative(x)?, slope), (f, expected)];
            for (f, expected) in forms {
                let found = value(&f)?.to_f64().unwrap_or(f64::NAN);
                let is_close = (found - expected).abs() < 1e-10 * expected.abs().max(1.0);
                assert!(is_close, "{f} at {point} is {expected}, not {found}");
            }
            Ok::<_, Error>(())
        });
        checked += usize::from(outcome.is_ok());
    }
    assert!(checked >= 135, "{checked}");
}

#[test]
fn rounded_exponentials_agree_with_closed_forms() {
    let algebra = Algebra::<Expr>::signature(3, 1, 0).unwrap();
    for text in ["3*e12 + 2*e34", "1/3 + 7*e14", "e1 + e23 - 40*e123"] {
        let a = text.parse().unwrap();
        let series = algebra.exp_rounded(&a, 40).unwrap();
        for (blade, exact) in algebra.exp_exact(&a).unwrap() {
            let error = series.coefficient(blade) / exact.rounded(60).unwrap() - Expr::from(1);
            assert!(error.to_f64().unwrap().abs() < 1e-38, "{text}");
        }
    }
}

/// A point of a grid solves a system just if it lies in one of the families.
#[test]
fn families_hold_all_solutions_and_no_others() {
    let names = ["x", "y", "z"].map(|name| Symbol::new(name).unwrap());
    let factors = [
        "x",
        "y - 1",
        "x + z",
        "x*y - 2",
        "x^2 + y^2 - 1",
        "z^2 - y",
        "x^2 + z^2",
        "y*z + x",
        "z^2 - 2",
    ];
    let mut solutions = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut factor = || expr(rng.choice(factors).unwrap());
        let (a, b) = (factor() * factor(), factor() * factor());
        let zeros = [&a + &b * Expr::from(2), b];
        let found = Families::of(&zeros, &names).unwrap();
        for k in 0..125 {
            let at = |s| {
                names
                    .iter()
                    .position(|&name| name == s)
                    .map(|i| Expr::from(k / 5i64.pow(i as u32) % 5 - 2))
            };
            let vanishes = |f: &Expr| f.substitute(at).unwrap() == 0.into();
            let is_listed = found.families.iter().any(|family| {
                family.conditions.iter().all(vanishes)
                    && family
                        .values
                        .iter()
                        .all(|(name, value)| vanishes(&(Expr::from(*name) - value)))
            });
            assert_eq!(is_listed, zeros.iter().all(vanishes), "{zeros:?} at point {k}: {found:?}");
            solutions += usize::from(is_listed);
        }
    }
    assert!(solutions > 200, "{solutions}");
}

#[test]
fn relations_find_what_follows_from_them() {
    // On the twisted cubic (t, t^2, t^3).
    let cubic = Relations::new(&[expr("y - x^2"), expr("z - x^3")]).unwrap();
    for zero in ["y^3 - z^2", "x*z - y^2", "sin(x*y) - sin(z)"] {
        assert_eq!(cubic.reduce(&expr(zero)), Ok(0.into()), "{zero}");
    }
    assert_ne!(cubic.reduce(&expr("y^2 - z")), Ok(0.into()));
    assert_eq!(Relations::new(&[expr("x*y - 1"), expr("x^2")]).unwrap_err(), Error::Contradiction);
}

#[test]
fn determinants_agree_with_the_rule_of_sarrus() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..200 {
        let m: [[i64; 3]; 3] = std::array::from_fn(|_| std::array::from_fn(|_| rng.i64(-1..=2)));
        let diagonal =
            |j: usize, step: usize| (0..3).map(|i| m[i][(j + step * i) % 3]).product::<i64>();
        let expected: i64 = (0..3).map(|j| diagonal(j, 1) - diagonal(j, 2)).sum();
        let rows = m.map(|row| row.map(Expr::from).to_vec());
        assert_eq!(determinant(&rows), Ok(expected.into()), "{m:?}");
        let inverse = inverse_matrix(&rows);
        assert_eq!(inverse.is_ok(), expected != 0);
        for (inverse, k) in inverse.iter().flat_map(|x| (0..9).map(move |k| (x, k))) {
            let entry: Expr = (0..3).map(|i| &rows[k / 3][i] * &inverse[i][k % 3]).sum();
            assert_eq!(entry, i64::from(k / 3 == k % 3).into());
        }
    }
}
