//! Duality, blades, versors and powers.

use crate::{gives, output, refuses};

#[test]
fn duality_needs_only_the_dimension() {
    gives(&[
        ("B := diag(0, 1, 1, 1): dual(e1), dual(e234), undual(e234);", "e2we3we4, -e1, e1"),
        (
            "dual(e1, 2), regressive(e1, e2, 2), undual(dual(x + e13, 5), 5);",
            "e2, Id, x*Id + e1we3",
        ),
        ("inner(ei, ej), inner(e1, e12, diag(a, b));", "B[i,j]*Id, a*e2"),
    ]);
}

#[test]
fn blades_and_versors_factor_with_symbols() {
    gives(&[
        (
            "A := (e1 + x*e2) &w (e3 + y*e4): isblade(A), evalb(wedge(op(factorblade(A))) = A);",
            "true, true",
        ),
        (
            "B := matrix([[1, q, 0], [0, 2, 0], [0, 0, 0]]): V := e1 &c (e2 + x*e3): \
             isversor(V), evalb(cmul(op(factorversor(V))) = V), isversor(e3);",
            "true, true, false",
        ),
        ("project(e2, e1);", "(B[1,2] + B[2,1])/(2*B[1,1])*e1"),
        (
            "B := matrix([[1, 2], [5, 0]]): M := regularmatrix(e1) &cm regularmatrix(e12): \
             evalb(M = regularmatrix(e1 &c e12));",
            "true",
        ),
    ]);
}

#[test]
fn rounded_rotors_are_versors() {
    let rotor = "B := diag(1, 1, 1, 1): R := exp(0.3*e12 + 0.7*e34 + 0.2*e13):";
    assert_eq!(output(&format!("{rotor} isversor(R), nops(factorversor(R));")), "true, 5");
    assert_eq!(output(&format!("{rotor} isversor(R + e1234/1000);")), "false");
}

#[test]
fn powers_are_exact_where_they_can_be() {
    gives(&[
        ("e1^2, e1^0, (x*e1)^-1;", "B[1,1]*Id, Id, 1/(B[1,1]*x)*e1"),
        ("B := diag(1, 1): (3 + 4*e12)^-2;", "-7/625*Id - 24/625*e1we2"),
        ("B := diag(0 $ 4): N := x*e12 + y*e34: clog(outerexp(N));", "x*e1we2 + y*e3we4"),
        (
            "B := diag(0 $ 4): R := 1 + e12 + e34: evalb(csqrt(R)^2 = R), cpow(1 + e1, t);",
            "true, Id + t*e1",
        ),
    ]);
    // As for the complex numbers 3 + 4i and i.
    let parts = "B := diag(1, 1): printf(\"%.9f %.9f %.9f %.9f\", scalarpart(csqrt(3 + 4*e12)), \
        coeff(csqrt(3 + 4*e12), e12), coeff(clog(e12), e12), coeff(e12^(1/3), e12));";
    assert_eq!(output(parts), "2.000000000 1.000000000 1.570796327 0.500000000");
}

#[test]
fn what_has_no_answer_is_refused() {
    refuses(&[
        ("factorblade(e12 + e34);", "no wedge of vectors"),
        ("dual(e3, 2);", "generator"),
        ("B := diag(1, 0): project(e1, e2);", "degenerate"),
        ("B := diag(1): (1 + e1)^-1;", "no inverse"),
        ("B := diag(1): clog(e1);", "principal"),
        ("B := diag(1): e1^(2^40);", "limit"),
        ("B := diag(1): (2 + e1)^(10^9);", "limit"),
        ("B := diag(1 $ 11): regularmatrix(e1);", "limit is 1024"),
    ]);
}
