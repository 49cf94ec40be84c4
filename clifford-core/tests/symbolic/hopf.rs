//! The Grassmann Hopf algebra and its relatives, on elements with a symbol for each coefficient.

use clifford_core::structure::TensorProduct;
use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::tensor::Tensor;
use clifford_core::{Algebra, Blade, Error, Form, Multivector};

use crate::{element, expr, general, mv};

type Outcome<T = ()> = Result<T, Error>;

fn wedge(x: &Tensor<Expr>, place: usize) -> Outcome<Tensor<Expr>> {
    x.merge(place, |a, b| Ok(a ^ b))
}

fn term(factors: &[&str], coefficient: &str) -> Tensor<Expr> {
    Tensor::term(Vec::from_iter(factors.iter().map(|b| b.parse().unwrap())), expr(coefficient))
}

#[test]
fn the_hopf_axioms_hold() -> Outcome {
    for dim in 0..=4 {
        let (a, b) = (element("a", dim), element("b", dim));
        let (x, pair) = (Tensor::from(a.clone()), Tensor::of([&a, &b])?);
        let split = x.coproduct(0)?;
        assert_eq!(split.terms().len(), 3usize.pow(dim as u32));
        assert_eq!(split.coproduct(0)?, split.coproduct(1)?);
        assert_eq!(split.graded_switch(0)?, split);
        for place in [0, 1] {
            assert_eq!(split.counit(place)?, x);
            assert_eq!(wedge(&split.antipode(place)?, 0)?, term(&["Id"], "a0"));
        }
        // The coproduct and the counit keep products.
        let product = wedge(&pair, 0)?;
        let crossed = pair.coproduct(1)?.coproduct(0)?.graded_switch(1)?;
        assert_eq!(wedge(&wedge(&crossed, 2)?, 0)?, product.coproduct(0)?);
        assert_eq!(product.counit(0)?, Tensor::scalar(expr("a0*b0")));
    }
    Ok(())
}

#[test]
fn coproduct_pairing_and_wedge_give_the_clifford_product() -> Outcome {
    for dim in 1..=4 {
        let (algebra, a, b) = (general(dim), element("a", dim), element("b", dim));
        let split = Tensor::of([&a, &b])?.coproduct(1)?.coproduct(0)?;
        let paired = split.contract(1, |a, b| algebra.scalar_product(a, b))?;
        assert_eq!(wedge(&paired, 0)?.to_multivector(), Some(algebra.mul(&a, &b)?));
    }
    Ok(())
}

#[test]
fn each_coproduct_is_the_transpose_of_its_product() -> Outcome {
    for dim in 1..=4 {
        let (algebra, [a, b, c]) = (general(dim), ["a", "b", "c"].map(|name| element(name, dim)));
        let (pair, x) = (Tensor::of([&a, &b])?, Tensor::from(c));
        for (split, product) in [
            (x.coproduct(0)?, &a ^ &b),
            (x.clifford_coproduct(0, &algebra)?, algebra.mul(&a, &b)?),
            (x.regressive_coproduct(0, &algebra)?, algebra.regressive(&a, &b)?),
        ] {
            assert_eq!(split.dot(&pair), x.dot(&product.into()));
        }
    }
    Ok(())
}

#[test]
fn the_dotted_coproduct_keeps_the_dotted_wedge() -> Outcome {
    let algebra = Algebra::new(Form::symbolic("F", 3, Symmetry::Antisymmetric)?);
    let split = |x: &Multivector<Expr>| Tensor::from(x.clone()).dotted_coproduct(0, &algebra);
    let primitive = term(&["Id", "e2"], "1") + term(&["e2", "Id"], "1");
    assert_eq!(split(&mv("e2"))?, primitive);
    let (a, b) = (element("a", 3), element("b", 3));
    let product = split(&a)?.graded_mul(&split(&b)?, &[&algebra; 2])?;
    assert_eq!(product, split(&algebra.dotted_wedge(&a, &b)?)?);
    Ok(())
}

#[test]
fn the_regressive_product_is_the_shuffle_of_brackets() -> Outcome {
    for dim in 1..=4 {
        let (algebra, a, b) = (general(dim), element("a", dim), element("b", dim));
        let split = Tensor::of([&a, &b])?.coproduct(0)?.switch(1)?;
        let shuffled = split.contract(0, |a, b| algebra.bracket([a, b]))?;
        assert_eq!(shuffled.to_multivector(), Some(algebra.regressive(&a, &b)?));
    }
    Ok(())
}

#[test]
fn the_graded_product_is_that_of_the_block_diagonal_form() -> Outcome {
    let named = |name, dim| Form::symbolic(name, dim, Symmetry::General).map(Algebra::new);
    let algebras = [&named("K", 2)?, &named("L", 1)?, &named("M", 1)?];
    let whole =
        TensorProduct::new(TensorProduct::new(algebras[0], algebras[1])?.algebra(), algebras[2])?;
    let cut = |x: &Multivector<Expr>| -> Tensor<Expr> {
        let parts = |bits: u64| [bits & 3, bits >> 2 & 1, bits >> 3].map(Blade::from_bits).to_vec();
        x.terms().map(|(blade, value)| (parts(blade.bits()), value.clone())).collect()
    };
    let (a, b) = (element("a", 4), element("b", 4));
    assert_eq!(cut(&a).graded_mul(&cut(&b), &algebras)?, cut(&whole.algebra().mul(&a, &b)?));
    Ok(())
}

#[test]
fn an_operator_and_its_matrix_agree() -> Outcome {
    let algebra = general(2);
    let operator =
        |x: &Tensor<Expr>, place| x.merge(place, |a, b| algebra.mul(a, b))?.coproduct(place);
    let matrix = Tensor::matrix_of(2, 2, |x| operator(x, 0))?;
    // e1 ⊗ e2 is number 1 + 4 * 2, and its product has the scalar part B[1,2].
    assert_eq!(matrix[0][9], expr("B[1,2]"));
    let x = Tensor::of([&element("a", 2), &element("b", 2), &element("c", 2)])?;
    assert_eq!(x.apply_matrix(1, 2, 2, |i, j| matrix[i][j].clone())?, operator(&x, 1)?);
    Ok(())
}

#[test]
fn the_regular_matrices_multiply_as_the_elements_do() -> Outcome {
    let (algebra, a, b) = (general(2), element("a", 2), element("b", 2));
    let [left, right] = [&a, &b].map(|x| algebra.regular_matrix(x).unwrap());
    for (i, row) in algebra.regular_matrix(&algebra.mul(&a, &b)?)?.iter().enumerate() {
        assert_eq!(left[i][0], expr(&format!("a{i}")));
        for (j, entry) in row.iter().enumerate() {
            assert_eq!(*entry, (0..4).map(|k| &left[i][k] * &right[k][j]).sum());
        }
    }
    Ok(())
}

#[test]
fn solving_the_axiom_finds_the_antipode() -> Outcome {
    // The operator is the tensor whose term a ⊗ b takes b to a.
    let axiom = |s: &Tensor<Expr>| -> Outcome<Vec<_>> {
        let on = |blade: Blade| {
            let x = Tensor::term([blade], expr("1"));
            let both = Tensor::product([s, &x.coproduct(0)?])?;
            let applied =
                both.contract(1, |a, b| Ok(Tensor::from(a.clone()).dot(&b.clone().into())))?;
            Ok(wedge(&applied, 0)? - term(&["Id"], "1") * x.coefficient(&[Blade::SCALAR]))
        };
        Blade::all(2).map(on).collect()
    };
    let found = Tensor::solve(2, 2, axiom)?.unwrap();
    assert_eq!(found.particular.to_string(), "&t(Id, Id) - &t(e1, e1) - &t(e2, e2) + &t(e12, e12)");
    assert_eq!(found.basis, []);
    let impossible = |x: &Tensor<Expr>| Ok([x.coproduct(0)? - term(&["e1", "e1"], "1")]);
    assert_eq!(Tensor::solve(2, 1, impossible)?, None);
    Ok(())
}

#[test]
fn bad_places_and_sizes_are_refused() -> Outcome {
    let mixed = term(&["e1", "e2"], "1") + term(&["e1"], "1");
    assert_eq!(mixed.rank(), None);
    assert_eq!(mixed.switch(0), Err(Error::NoSuchFactor { index: 1, rank: 1 }));
    assert!(matches!(mixed.counit(usize::MAX), Err(Error::NoSuchFactor { .. })));
    let mismatch = Error::RankMismatch { expected: 2, found: 1 };
    assert_eq!(mixed.graded_mul(&mixed, &[&general(2); 2]), Err(mismatch));
    let outside = Error::UnknownGenerator { index: 2, dim: 2 };
    assert_eq!(term(&["e3"], "1").clifford_coproduct(0, &general(2)), Err(outside));

    let too_large = |outcome: Outcome<Tensor<Expr>>| matches!(outcome, Err(Error::TooLarge { .. }));
    assert!(too_large(Tensor::term([Blade::pseudoscalar(64)], expr("1")).coproduct(0)));
    assert!(too_large(Tensor::of([&mv("e1 + e2"); 200])));
    assert!(too_large(term(&["Id"], "1").clifford_coproduct(0, &general(13))));
    assert!(too_large(term(&["Id"], "1").regressive_coproduct(0, &general(40))));
    assert!(too_large(term(&["Id"], "1").apply_matrix(0, 11, 1, |_, _| expr("1"))));
    Ok(())
}
