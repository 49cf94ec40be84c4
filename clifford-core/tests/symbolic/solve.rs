//! The most general element that meets linear conditions.

use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::{Algebra, Blade, Error, Form, Multivector, Random, Solutions};
use num_complex::Complex;

use crate::{element, general, mv};

type Outcome = Result<(), Error>;

#[test]
fn the_centre_holds_the_dotted_pseudoscalar_in_odd_dimensions() -> Outcome {
    let centre = |dim| {
        let algebra = general(dim);
        let generators: Vec<_> = (0..dim).map(|i| algebra.generator(i).unwrap()).collect();
        algebra.centralizer(&generators)?.general("c")
    };
    assert_eq!(centre(2)?, mv("c[1]"));
    let dotted = "e123 + ((B[2,3]-B[3,2])*e1 - (B[1,3]-B[3,1])*e2 + (B[1,2]-B[2,1])*e3)/2";
    assert_eq!(centre(3)?, mv(&format!("c[1] + c[2]*({dotted})")));
    assert_eq!(centre(4)?, mv("c[1]"));
    Ok(())
}

#[test]
fn what_commutes_with_a_general_element() -> Outcome {
    for (dim, expected) in [(2, 2), (3, 4)] {
        // A general 2 x 2 matrix commutes with its own polynomials, over the centre.
        let (algebra, x) = (general(dim), element("x", dim));
        let solutions = algebra.centralizer(std::slice::from_ref(&x))?;
        assert_eq!(solutions.basis.len(), expected);
        assert_eq!(algebra.commutator(&x, &solutions.general("c")?)?, mv("0"));
    }
    Ok(())
}

#[test]
fn conditions_may_have_one_solution_or_none() -> Outcome {
    let space = Algebra::<Expr>::signature(3, 0, 1)?;
    let inverse = |a| space.solve(Blade::all(4), |x| Ok([space.mul(&mv(a), x)? - mv("1")]));
    let solutions = inverse("5 + e4")?.unwrap();
    assert_eq!((solutions.particular, solutions.basis), (mv("1/5 - e4/25"), vec![]));
    assert_eq!(inverse("1 + e2")?, None);

    let plane = Algebra::new(Form::symbolic("g", 2, Symmetry::Symmetric)?);
    let e1 = mv("e1");
    let anticommutator = |x: &_| Ok([plane.mul(x, &e1)? + plane.mul(&e1, x)?]);
    let general = plane.solve(Blade::all(2), anticommutator)?.unwrap().general("c")?;
    assert_eq!(general, mv("c[1]*(e2 - g[1,2]/g[1,1]*e1) + c[2]*e12"));
    Ok(())
}

#[test]
fn bad_conditions_are_refused() {
    let plane = general(2);
    assert_eq!(plane.solve(Blade::all(2), |x| Ok([plane.mul(x, x)? - x])), Err(Error::NotLinear));
    let outside = Error::UnknownGenerator { index: 2, dim: 2 };
    assert_eq!(plane.solve(Blade::all(3), |x| Ok([x.clone()])), Err(outside));
}

#[test]
fn floats_find_the_exact_solutions_at_any_scale() -> Outcome {
    let mut random = Random::new(9);
    let form =
        Form::from_fn(4, |i, j| Expr::from((i * 3 + j * j) as i64 % 7 + 1) / Expr::from(10))?;
    let floats = Algebra::new(form.map(|x| x.to_f64().unwrap()));
    let exact = Algebra::new(form);
    for scale in [1e-30, 0.1, 1e30] {
        let a = random.polynomial::<Expr>(4, 6)?;
        let expected = exact.centralizer(std::slice::from_ref(&a))?.basis;
        let found = floats.centralizer(&[a.evaluate(|_| None)? * scale])?.basis;
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            let error: Multivector<f64> = found - expected.evaluate(|_| None)?;
            assert!(error.terms().all(|(_, x)| x.abs() < 1e-8), "{error}");
        }
    }
    Ok(())
}

#[test]
fn conditions_that_are_linear_at_small_integers_are_refused() {
    let space = Algebra::<Expr>::signature(3, 0, 0).unwrap();
    for text in ["x0*(x0 - 1)*(x0 - 2)", "x0^2 - x5^2", "x1*x2 - x6*x7"] {
        let condition = |x: &Multivector<Expr>| {
            let value = |symbol: clifford_core::symbolic::Symbol| {
                Some(x.coefficient(Blade::all(3).nth(symbol.name()[1..].parse().ok()?)?))
            };
            Ok([mv(text).substitute(value)?])
        };
        assert_eq!(space.solve(Blade::all(3), condition), Err(Error::NotLinear), "{text}");
    }
}

#[test]
fn floats_keep_their_digits_beside_any_constant() -> Outcome {
    let plane = Algebra::<f64>::signature(2, 0, 0)?;
    let a: Multivector<f64> = "0.3*e1 + 0.4*e2".parse()?;
    let solve = |constant: f64| {
        plane.solve(Blade::all(2), |x| Ok([plane.mul(&a, x)? - Multivector::scalar(constant)]))
    };
    for constant in [1e-200, 1.0, 1e9, 1e20, 1e200] {
        let Solutions { particular, basis, .. } = solve(constant)?.unwrap();
        let error = particular / constant - &a * 4.0;
        assert!(basis.is_empty() && error.terms().all(|(_, x)| x.abs() < 1e-14), "{error}");
    }
    assert_eq!(solve(f64::NAN), Err(Error::NotFinite));
    assert_eq!(plane.centralizer(&[&a * f64::INFINITY]), Err(Error::NotFinite));
    assert_eq!(plane.solve([Blade::SCALAR], |x| Ok([x.map(|x| x.abs())])), Err(Error::NotLinear));
    let unmet = |x: &Multivector<f64>| Ok([x - &a, Multivector::scalar(1e-30)]);
    assert_eq!(plane.solve(Blade::all(2), unmet), Ok(None));
    Ok(())
}

#[test]
fn rounding_errors_are_no_conditions() -> Outcome {
    let rows = [[0.1, 0.7, -0.3], [0.2, 1.1, 0.9], [0.6, -0.4, 1.3]];
    let space = Algebra::new(Form::from_rows(rows)?);
    let central = space.wedge_to_dotted(&space.pseudoscalar())? * 0.7;
    assert_eq!(space.centralizer(&[central])?.basis.len(), 8);

    // A general element commutes with its own polynomials, over the centre.
    let complex = Algebra::new(space.form().map(|&x| Complex::new(x, x * x)));
    let x = complex.from_fn(|i| Complex::new(0.1 * i as f64, 1.0 / (3 + i) as f64))?;
    assert_eq!(complex.centralizer(&[x])?.basis.len(), 4);
    Ok(())
}
