//! The paper's identities, for general elements and a fully symbolic form.

use clifford_core::symbolic::{Expr, Index, Symbol, Symmetry};
use clifford_core::{Algebra, Algorithm, Blade, Error, Form, Multivector};

use crate::{element, expr, general, indexed, mv, named, split};

type Outcome = Result<(), Error>;

/// The algebras of `B`, and of its parts `g` and `F`.
fn parts(dim: usize) -> [Algebra<Expr>; 3] {
    let b = general(dim).form().clone();
    [b.clone(), b.symmetric_part(), b.antisymmetric_part()].map(Algebra::new)
}

#[test]
fn generators_anticommute_to_twice_the_symmetric_part() -> Outcome {
    let (ei, ej) = (indexed("ei"), indexed("ej"));
    let b = named("B", Symmetry::General);
    assert_eq!(b.mul(&ei, &ej)? + b.mul(&ej, &ei)?, indexed("B[i,j] + B[j,i]"));
    let [_, _, b] = split();
    assert_eq!(b.mul(&ei, &ej)? + b.mul(&ej, &ei)?, indexed("2*g[i,j]"));
    Ok(())
}

#[test]
fn the_clifford_map() -> Outcome {
    let b = general(4);
    let (u, x, y) = (element("u", 4), element("x", 4).grade_part(1), element("y", 4).grade_part(1));
    assert_eq!(b.mul(&x, &u)?, b.left_contract(&x, &u)? + (&x ^ &u));
    assert_eq!(b.mul(&u, &x)?, b.right_contract(&u, &x)? + (&u ^ &x));
    let term = |k: usize| expr(&format!("x{0}*B[{0},{1}]*y{1}", k / 4 + 1, k % 4 + 1));
    let pairing: Expr = (0..16).map(term).sum();
    assert_eq!(b.left_contract(&x, &y)?, Multivector::scalar(pairing.clone()));
    assert_eq!(b.mul(&x, &b.mul(&y, &u)?)?, b.mul(&(&x ^ &y), &u)? + &u * pairing);
    let combination = &x * expr("a") + &y * expr("b");
    assert_eq!(b.mul(&combination, &u)?, b.mul(&x, &u)? * expr("a") + b.mul(&y, &u)? * expr("b"));
    Ok(())
}

#[test]
fn the_contractions() -> Outcome {
    let b = general(4);
    let [u, v, w] = ["u", "v", "w"].map(|name| element(name, 4));
    let x = element("x", 4).grade_part(1);
    let left = |a: &_, c: &_| b.left_contract(a, c).unwrap();
    assert_eq!(left(&x, &(&u ^ &v)), (left(&x, &u) ^ &v) + (u.involute() ^ left(&x, &v)));
    assert_eq!(left(&(&u ^ &v), &w), left(&u, &left(&v, &w)));
    let right = |a: &_, c: &_| b.right_contract(a, c).unwrap();
    assert_eq!(right(&(&u ^ &v), &x), (&u ^ right(&v, &x)) + (right(&u, &x) ^ v.involute()));
    assert_eq!(right(&w, &(&u ^ &v)), right(&right(&w, &u), &v));
    Ok(())
}

#[test]
fn chevalleys_recursion() -> Outcome {
    let b = named("B", Symmetry::General);
    let [head, last, tail] = ["eaweb", "ec", "efwegweh"].map(indexed);
    let image = b.left_contract(&last, &tail)? + last.wedge(&tail)?;
    let recursed = b.mul(&head, &image)? - b.mul(&b.right_contract(&head, &last)?, &tail)?;
    assert_eq!(b.mul(&head.wedge(&last)?, &tail)?, recursed);
    Ok(())
}

#[test]
fn rota_and_steins_formula() -> Outcome {
    let b = general(3).with_algorithm(Algorithm::Chevalley);
    let (u, v) = (element("u", 3), element("v", 3));
    let mut product = Multivector::zero();
    for (first, second, x) in u.coproduct()? {
        for (third, fourth, y) in v.coproduct()? {
            let cup = b.cup(second, third)?;
            product += Multivector::term(first, cup * &x) ^ Multivector::term(fourth, y);
        }
    }
    assert_eq!(product, b.mul(&u, &v)?);
    // The sign that the paper's listing lacks.
    assert_eq!(
        general(4).cup("e12".parse()?, "e34".parse()?)?,
        expr("B[2,3]*B[1,4]-B[2,4]*B[1,3]")
    );
    Ok(())
}

#[test]
fn each_pair_of_the_coproduct_multiplies_back() -> Outcome {
    let blade = mv("e1346");
    let pairs = blade.coproduct()?;
    assert_eq!(pairs.len(), 16);
    assert!(pairs.is_sorted_by(|a, b| a.0 < b.0));
    for (left, right, sign) in pairs {
        assert_eq!(Multivector::term(left, sign) ^ Multivector::term(right, 1.into()), blade);
    }
    Ok(())
}

#[test]
fn both_products_are_associative() -> Outcome {
    let b = general(3);
    let [u, v, w] = ["u", "v", "w"].map(|name| element(name, 3));
    for product in [Algebra::mul, Algebra::dotted_wedge] {
        assert_eq!(product(&b, &product(&b, &u, &v)?, &w), product(&b, &u, &product(&b, &v, &w)?));
        assert_eq!(product(&b, &mv("Id"), &u)?, u);
        assert_eq!(product(&b, &u, &mv("Id"))?, u);
    }
    Ok(())
}

#[test]
fn the_product_by_a_vector_splits() -> Outcome {
    let [b, g, f] = parts(4);
    let (u, x) = (element("u", 4), element("x", 4).grade_part(1));
    assert_eq!(b.left_contract(&x, &u)?, g.left_contract(&x, &u)? + f.left_contract(&x, &u)?);
    assert_eq!(b.mul(&x, &u)?, g.left_contract(&x, &u)? + b.dotted_wedge(&x, &u)?);
    assert_eq!(b.dotted_wedge(&x, &u)? - (&x ^ &u), f.left_contract(&x, &u)?);
    Ok(())
}

#[test]
fn the_dotted_basis_carries_each_operation_over() -> Outcome {
    let [b, g, _] = parts(4);
    let (u, v) = (element("u", 4), element("v", 4));
    let (uf, vf) = (b.wedge_to_dotted(&u)?, b.wedge_to_dotted(&v)?);
    let back = |x: Multivector<Expr>| b.dotted_to_wedge(&x);
    assert_eq!(&u ^ &v, back(b.dotted_wedge(&uf, &vf)?)?);
    assert_eq!(b.left_contract(&v, &u)?, back(b.left_contract(&v, &uf)?)?);
    assert_eq!(g.mul(&u, &v)?, back(b.mul(&uf, &vf)?)?);
    assert_eq!(g.reverse(&u)?, back(b.reverse(&uf)?)?);
    // The paper writes the way back as the way there with -F.
    assert_eq!(Algebra::new(-b.form()).wedge_to_dotted(&uf)?, u);
    assert_eq!(-&b.form().antisymmetric_part(), b.form().antisymmetric_part().transpose());
    Ok(())
}

#[test]
fn the_bases_are_products_of_generators() -> Outcome {
    let b = general(5);
    for blade in Blade::all(5) {
        let monomial = Multivector::term(blade, 1.into());
        let factors: Vec<_> = blade.generators().map(|i| b.generator(i).unwrap()).collect();
        let dotted = factors.iter().try_fold(mv("Id"), |product, e| b.dotted_wedge(&product, e))?;
        assert_eq!(b.wedge_to_dotted(&monomial)?, dotted);
        assert_eq!(b.clifford_to_wedge(&monomial), b.product(&factors));
        assert_eq!(b.wedge_to_clifford(&b.product(&factors)?)?, monomial);
    }
    let diagonal = Algebra::new(Form::symbolic("q", 3, Symmetry::Diagonal)?);
    assert_eq!(diagonal.wedge_to_clifford(&element("x", 3))?, element("x", 3));
    Ok(())
}

#[test]
fn the_involutions_respect_the_product() -> Outcome {
    let b = general(3);
    let (u, v) = (element("u", 3), element("v", 3));
    let product = b.mul(&u, &v)?;
    assert_eq!(product.involute(), b.mul(&u.involute(), &v.involute())?);
    assert_eq!(b.reverse(&product), b.mul(&b.reverse(&v)?, &b.reverse(&u)?));
    assert_eq!(b.conjugate(&product), b.mul(&b.conjugate(&v)?, &b.conjugate(&u)?));
    let [_, _, b] = split();
    assert_eq!(b.conjugate(&indexed("1 + ei + eiwej"))?, indexed("1 - ei - eiwej - 2*F[i,j]"));
    assert_eq!(indexed("1 + ei + e1 + eiwej").grade_part(1), indexed("e1 + ei"));
    Ok(())
}

#[test]
fn the_zero_form_gives_the_grassmann_algebra() -> Outcome {
    let (u, v) = (element("u", 4), element("v", 4));
    assert_eq!(Algebra::signature(0, 0, 4)?.mul(&u, &v)?, u ^ v);
    Ok(())
}

#[test]
fn a_result_with_letters_holds_for_all_numbers() -> Outcome {
    let b = named("B", Symmetry::General);
    let (u, v) = (indexed("x[i]*ei + e2wej"), indexed("eiwek - 3*e1wejwek"));
    let letters = ["i", "j", "k"].map(|name| Index::Name(Symbol::new(name).unwrap()));
    for choice in 0..27 {
        let number = |index| match letters.iter().position(|&letter| letter == index) {
            Some(place) => Index::Number(choice / 3u32.pow(place as u32) % 3 + 1),
            None => index,
        };
        let numbered = b.mul(&u.map_indices(number)?, &v.map_indices(number)?)?;
        assert!(numbered.to_multivector().is_some());
        assert_eq!(b.mul(&u, &v)?.map_indices(number)?, numbered);
    }
    Ok(())
}

#[test]
fn named_forms_have_their_declared_symmetry() -> Outcome {
    let rows = |symmetry| -> Result<String, Error> {
        let form = Form::symbolic("B", 2, symmetry)?;
        Ok(format!("{:?}", [0, 1, 2, 3].map(|k| form.get(k / 2, k % 2).unwrap())))
    };
    assert_eq!(rows(Symmetry::General)?, "[B[1,1], B[1,2], B[2,1], B[2,2]]");
    assert_eq!(rows(Symmetry::Symmetric)?, "[B[1,1], B[1,2], B[1,2], B[2,2]]");
    assert_eq!(rows(Symmetry::Antisymmetric)?, "[0, B[1,2], -B[1,2], 0]");
    assert_eq!(rows(Symmetry::Diagonal)?, "[B[1,1], 0, 0, B[2,2]]");

    let [g, f, b] = split();
    assert_eq!(b.symmetric_part().to_form(3), g.to_form(3));
    assert_eq!(b.antisymmetric_part().to_form(3), f.to_form(3));
    assert_eq!((-f.clone()).to_form(3), f.transpose().to_form(3));

    let plane = named("B", Symmetry::Diagonal).with_matrix(Form::signature(1, 1, 0)?);
    assert_eq!(plane.mul(&indexed("e2 + ei"), &indexed("e2"))?, indexed("-1 + B[2,i] - e2wei"));
    let outside = Error::UnknownGenerator { index: 2, dim: 2 };
    assert_eq!(plane.mul(&indexed("e3"), &indexed("ei")), Err(outside));
    Ok(())
}
