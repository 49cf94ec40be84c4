//! The results that the paper prints, in its order. Those on spinors are tested with `structure`.

use clifford_core::symbolic::{Expr, IndexedMultivector, Symmetry};
use clifford_core::text::Notation;
use clifford_core::{Algebra, Algorithm, Blade, Error, Form, Multivector, Table};

use crate::{algebra, element, expr, general, indexed, mv, named, split};

type Outcome = Result<(), Error>;

const P1: &str = "Id+4.5*ei-alpha*e1we2we3";
const P2: &str = "-e3we2we1-x0*Id+x12*e2we1+a*ejwei";

fn basis(dim: usize) -> Vec<Multivector<Expr>> {
    Blade::all(dim).map(|blade| Multivector::term(blade, 1.into())).collect()
}

fn list(text: &str) -> Vec<Multivector<Expr>> {
    text.split(", ").map(mv).collect()
}

fn matrix(rows: [[&str; 2]; 2]) -> Form<Expr> {
    Form::from_rows(rows.map(|row| row.map(expr))).unwrap()
}

fn assert_table(table: &Table<Expr>, rows: [&str; 4]) {
    assert_eq!(table.rows().collect::<Vec<_>>(), rows.map(list));
}

/// Checks a product with each algorithm.
fn assert_product(form: &str, factors: &[&str], expected: &str) {
    for algorithm in [Algorithm::Automatic, Algorithm::Chevalley, Algorithm::RotaStein] {
        let product = factors.iter().try_fold(indexed("Id"), |product, factor| {
            named(form, Symmetry::General).apply([&product, &indexed(factor)], |algebra, both| {
                algebra.with_algorithm(algorithm.clone()).product(both)
            })
        });
        assert_eq!(product, Ok(indexed(expected)), "{algorithm:?}");
    }
    let factors: Vec<_> = factors.iter().copied().map(indexed).collect();
    assert_eq!(named(form, Symmetry::General).product(&factors), Ok(indexed(expected)));
}

#[test]
fn basis_and_aliases() {
    let names: Vec<String> = basis(3).iter().map(|x| x.to_text(Notation::Wedge)).collect();
    assert_eq!(names.join(", "), "Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3");
    assert_eq!(basis(2), list("Id, e1, e2, e12"));
    assert_eq!(
        list("e12, e21, e13, e31, e23, e32, e123, e132, e213, e231, e312, e321"),
        list(
            "e1we2, -e1we2, e1we3, -e1we3, e2we3, -e2we3, \
             e1we2we3, -e1we2we3, -e1we2we3, e1we2we3, e1we2we3, -e1we2we3"
        )
    );
}

#[test]
fn symbolic_indices_and_reorder() {
    assert_eq!(indexed(P1).to_string(), "1 + 9/2*ei - alpha*e123");
    assert_eq!(indexed(P2), indexed("-e321-x0*Id+x12*e21+a*ejwei"));
    assert_eq!(indexed(P2).to_string(), "-x0 - x12*e12 - a*eiwej + e123");
}

#[test]
fn wedge_products() -> Outcome {
    assert_eq!(mv("e1") ^ mv("e2"), mv("e12"));
    assert_eq!(indexed("ea").wedge(&indexed("eb"))?.wedge(&indexed("ec"))?, indexed("eawebwec"));

    // The paper has `e1` for `ei`, and lacks the terms of the second line.
    let product = "e123-x0*Id-4.500000000*x0*ei+alpha*x0*e123-x12*e12 \
        + 4.5*eiwe1we2we3 - 4.5*x12*eiwe1we2 - a*eiwej + alpha*a*e1we2we3weiwej";
    assert_eq!(indexed(P1).wedge(&indexed(P2))?, indexed(product));
    let printed = "e123-x0*Id-4.500000000*x0*e1+alpha*x0*e123-x12*e12";
    assert_eq!(mv(&P1.replace("ei", "e1")) ^ mv(&P2.replace("+a*ejwei", "")), mv(printed));
    Ok(())
}

#[test]
fn products_of_named_forms() {
    assert_product("B", &["e1", "e2"], "e12+B[1,2]*Id");
    assert_product("B", &["ea", "eb", "ec"], "eawebwec+B[b,c]*ea-B[a,c]*eb+B[a,b]*ec");
    assert_product("K", &["e1", "e2"], "e12+K[1,2]*Id");
    assert_product("K", &["ei", "ej", "ek"], "eiwejwek+K[j,k]*ei-K[i,k]*ej+K[i,j]*ek");
    let bivectors = "(B[2,3]*B[1,4]-B[2,4]*B[1,3])*Id+B[2,3]*e14-B[2,4]*e13-B[1,3]*e24\
        +B[1,4]*e23+e1234";
    assert_product("B", &["e1we2", "e3we4"], bivectors);
    assert_product("K", &["e1we2", "e3we4"], &bivectors.replace('B', "K"));
    let mixed = "eiwejwekwel+K[i,j]*ekwel-K[i,k]*ejwel+K[i,l]*ejwek";
    assert_product("K", &["ei", "ejwekwel"], mixed);
}

#[test]
fn tables_of_a_symmetric_form() -> Outcome {
    let plane = Algebra::new(matrix([["1", "a"], ["a", "1"]]));
    let clifford = [
        "Id, e1, e2, e12",
        "e1, Id, e12+a*Id, e2-a*e1",
        "e2, -e12+a*Id, Id, a*e2-e1",
        "e12, a*e1-e2, e1-a*e2, (-1+a^2)*Id",
    ];
    assert_table(&plane.table(Algebra::mul)?, clifford);
    let grassmann = ["Id, e1, e2, e12", "e1, 0, e12, 0", "e2, -e12, 0, 0", "e12, 0, 0, 0"];
    assert_table(&plane.table(Algebra::wedge)?, grassmann);
    Ok(())
}

#[test]
fn table_of_a_split_form() -> Outcome {
    let g = matrix([["g11", "g12"], ["g12", "g22"]]);
    let f = matrix([["0", "F12"], ["-F12", "0"]]);
    let b = g.checked_add(&f)?;
    assert_eq!(b, matrix([["g11", "g12+F12"], ["g12-F12", "g22"]]));
    assert_eq!((&b.symmetric_part(), &b.antisymmetric_part()), (&g, &f));
    let rows = [
        "Id, e1, e2, e12",
        "e1, g11*Id, e12+(g12+F12)*Id, g11*e2-(g12+F12)*e1",
        "e2, (g12-F12)*Id-e12, g22*Id, (g12-F12)*e2-g22*e1",
        "e12, (g12-F12)*e1-g11*e2, g22*e1-(g12+F12)*e2, (g12^2-F12^2-g22*g11)*Id-2*e12*F12",
    ];
    assert_table(&Algebra::new(b.clone()).table(Algebra::mul)?, rows);

    for (form, printed) in [(g, "2*Id*g12"), (b, "(g12+F12)*Id+(g12-F12)*Id")] {
        let (plane, e1, e2) = (Algebra::new(form), mv("e1"), mv("e2"));
        let sum = plane.mul(&e1, &e2)? + plane.mul(&e2, &e1)?;
        assert_eq!(sum, mv(printed));
        assert_eq!(sum.to_text(Notation::Wedge), "2*g12*Id");
    }
    Ok(())
}

#[test]
fn generators_of_euclidean_space() -> Outcome {
    let (space, e) = (Algebra::signature(3, 0, 0)?, list("e1, e2, e3"));
    assert_eq!(space.mul(&e[0], &e[1])? + space.mul(&e[1], &e[0])?, mv("0"));
    assert!(e.iter().all(|e| space.mul(e, e) == Ok(mv("Id"))));
    Ok(())
}

#[test]
fn dotted_wedges() -> Outcome {
    let k = algebra(&named("K", Symmetry::Antisymmetric), 4);
    let printed = "-(-K[1,4]+6*K[2,3]*K[1,2])*Id-6*K[1,2]*e2we3-6*K[2,3]*e1we2-2*K[2,4]*e3\
        +2*K[3,4]*e2-3*K[1,2]*e1+e1we4+2*e2we3we4";
    assert_eq!(k.dotted_wedge(&mv("e1+2*e2we3"), &mv("e4+3*e1we2"))?, mv(printed));

    let [_, _, b] = split();
    let x = indexed("ei+2*ejwek");
    let printed = "4*eiwejwek-4*F[i,k]*ej+4*F[i,j]*ek-8*F[j,k]*ejwek-4*F[j,k]^2*Id";
    assert_eq!(b.apply([&x], |algebra, [x]| algebra.dotted_wedge(x, x))?, indexed(printed));

    let (space, e) = (algebra(&b, 3), list("e1, e2, e3"));
    let two = space.dotted_wedge(&e[0], &e[1])?;
    assert_eq!(two, mv("e1we2+F[1,2]*Id"));
    assert_eq!(two, space.wedge_to_dotted(&mv("e1we2"))?);
    let three = space.dotted_wedge(&two, &e[2])?;
    assert_eq!(three, mv("e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3"));
    assert_eq!(three, space.wedge_to_dotted(&mv("e1we2we3"))?);
    assert_eq!(three, space.dotted_wedge(&e[0], &space.dotted_wedge(&e[1], &e[2])?)?);
    Ok(())
}

#[test]
fn dotted_wedge_of_polynomials() -> Outcome {
    let space = algebra(&split()[1], 9);
    let dotted = |a: &_, b: &_| space.dotted_wedge(a, b).unwrap();
    let [u, v, z] = ["2*Id+e1-3*e2we3", "3*Id-4*e1we3+e7", "4*Id-2*e3+e1we2we3"].map(mv);
    assert_eq!([&dotted(&mv("Id"), &u), &dotted(&u, &mv("Id"))], [&u, &u]);
    assert_eq!(dotted(&dotted(&u, &v), &z), dotted(&u, &dotted(&v, &z)));

    let (uu, vv) = (space.wedge_to_dotted(&u)?, space.wedge_to_dotted(&v)?);
    assert_eq!(uu, mv("e1-3*e2we3-3*F[2,3]*Id+2*Id"));
    assert_eq!(vv, mv("3*Id-4*e1we3-4*F[1,3]*Id+e7"));
    let printed = mv("3*e1-9*e2we3+6*Id-8*e1we3+e1we7-3*e2we3we7+2*e7");
    assert_eq!(space.dotted_to_wedge(&dotted(&uu, &vv))?, printed);
    assert_eq!(u ^ v, printed);
    Ok(())
}

#[test]
fn dotted_basis() {
    let space = algebra(&split()[2], 3);
    let dotted: Vec<_> = basis(3).iter().map(|x| space.wedge_to_dotted(x).unwrap()).collect();
    let printed = "Id, e1, e2, e3, e1we2+F[1,2]*Id, e1we3+F[1,3]*Id, e2we3+F[2,3]*Id, \
        e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3";
    assert_eq!(dotted, list(printed));
    let back: Vec<_> = dotted.iter().map(|x| space.dotted_to_wedge(x).unwrap()).collect();
    assert_eq!(back, list("Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3"));
}

#[test]
fn contraction_in_both_bases() -> Outcome {
    let [_, _, b] = split();
    let u = IndexedMultivector::from(element("x", 3));
    let dotted = b.apply([&u], |algebra, [u]| algebra.wedge_to_dotted(u))?;
    let monomials = ["Id", "ei", "eiwej", "eiwejwek"].map(indexed);
    for v in monomials.into_iter().chain([element("y", 3).into()]) {
        let contracted = b.left_contract(&v, &dotted)?;
        let back = b.apply([&contracted], |algebra, [x]| algebra.dotted_to_wedge(x))?;
        assert!(!back.is_zero());
        assert_eq!(b.left_contract(&v, &u)?, back);
    }
    Ok(())
}

#[test]
fn clifford_product_in_both_bases() -> Outcome {
    let [g, _, b] = split().map(|form| algebra(&form, 3));
    let (u, v) = (element("x", 3), element("y", 3));
    let dotted = b.mul(&b.wedge_to_dotted(&u)?, &b.wedge_to_dotted(&v)?)?;
    assert_eq!(g.mul(&u, &v)? - b.dotted_to_wedge(&dotted)?, mv("0"));
    assert_ne!(g.mul(&u, &v)?, b.mul(&u, &v)?);
    Ok(())
}

#[test]
fn reversion_in_both_bases() -> Outcome {
    let [g, f, b] = split().map(|form| algebra(&form, 3));
    let reversed = |algebra: &Algebra<Expr>| -> Vec<_> {
        basis(3).iter().map(|x| algebra.reverse(x).unwrap()).collect()
    };
    let printed = "Id, e1, e2, e3, -e1we2-2*F[1,2]*Id, -e1we3-2*F[1,3]*Id, -e2we3-2*F[2,3]*Id, \
        -2*F[2,3]*e1+2*F[1,3]*e2-2*F[1,2]*e3-e1we2we3";
    assert_eq!(reversed(&b), list(printed));
    assert_eq!(reversed(&g), list("Id, e1, e2, e3, -e1we2, -e1we3, -e2we3, -e1we2we3"));
    assert_eq!(general(2).reverse(&mv("e12"))?, mv("-e12 + B[2,1] - B[1,2]"));

    let dotted = f.wedge_to_dotted(&mv("e1we2"))?;
    let reversed = f.reverse(&dotted)?;
    assert_eq!(reversed, mv("-e1we2-F[1,2]*Id"));
    assert_eq!(&reversed + dotted, mv("0"));
    assert_eq!(f.dotted_to_wedge(&reversed)?, mv("-e1we2"));
    Ok(())
}
