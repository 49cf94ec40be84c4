//! Minimal polynomials, ideals, Vahlen matrices and linear algebra.

use crate::{gives, output, refuses};

#[test]
fn minimal_polynomials_and_series() {
    gives(&[
        // With y = x - 2 and v = 2 e4 + e3: v^2 = -3, and v commutes with e12, so y^4 + 8 y^2 + 4 = 0.
        (
            "B := diag(1, 1, 1, -1): a := 2 + 2*e4 - e12 + e3: climinpoly(a); subs_clipolynom(a, %);",
            "x^4 - 8*x^3 + 32*x^2 - 64*x + 52\n0",
        ),
        ("climinpoly(t*e1, powers), climinpoly(0);", "[-B[1,1]*t^2 + x^2, [Id, t*e1]], x"),
        ("B := diag(1): cexp(e1, 4), sexp(e1, 0), cexp(2, 3);", "37/24*Id + 7/6*e1, Id, 19/3"),
        (
            "cexpQ(e12, 2, matrix([[2, 7], [7, 3]])), wexp(e12 + e34, 9);",
            "-2*Id + e1we2, Id + e1we2 + e3we4 + e1we2we3we4",
        ),
    ]);
    refuses(&[
        ("climinpoly(x*e1);", "cannot hold that name"),
        ("cexp(e1, 10^9);", "the limit is 10000"),
    ]);
}

/// The matrices of the generators keep their relations, and spinor products lie in the field.
#[test]
fn any_idempotent_gives_a_representation() {
    for (form, f) in [
        ("1, 1", "(1 - e2)/2"),
        ("1, 1, 1", "(1 + e3)/2"),
        ("1, -1, -1, -1", "(1 + e1)/2"),
        ("1, 1, 1, -1", "(1 + e2) &c (1 - e14)/4"),
    ] {
        let setup = format!("B := diag({form}): n := rowdim(B): f := {f}:");
        for (side, product) in
            [("left", "M[i] &cm M[j]"), ("right", "transpose(transpose(M[j]) &cm transpose(M[i]))")]
        {
            let script = format!(
                "{setup} S := minimalideal(cbasis(n), f, {side}): K := Kfield(S, f)[2]:
                basis := spinorKbasis(S[2], f, K, {side})[1]:
                M := [seq(spinorKrepr(e.i, basis, K, {side}), i = 1..n)]:
                {{seq(seq(evalb({product} = spinorKrepr(PAIR, basis, K, {side})), i = 1..n), j = 1..n)}},
                evalb(nops(basis)^2*nops(K) = 2^n);"
            );
            // On the right, e.i acts first.
            let pair = if side == "left" { "e.i &c e.j" } else { "e.j &c e.i" };
            gives(&[(&script.replace("PAIR", pair), "{true}, true")]);
        }
        let spinors = "[seq(add(x[k, i]*cbasis(n)[i], i = 1..2^n) &c f, k = 1..2)]";
        for (name, turn) in [("beta_plus", "reversion"), ("beta_minus", "conjugation")] {
            let script = format!(
                "{setup} psi, phi := op({spinors}): k := {name}(psi, phi, f, 's'):
                evalb(k &c f = cmul(s, {turn}(psi), phi)), evalb(k &c f = f &c k), evalb(k <> 0);"
            );
            gives(&[(&script, "true, true, true")]);
        }
        gives(&[(&format!("{setup} evalb(cmul(op(factoridempotent(f))) = f);"), "true")]);
    }
    refuses(&[
        ("B := diag(1, 1): factoridempotent(1/2 + 3/10*e1 + 2/5*e2);", "no product of factors"),
        ("B := diag(1, 1): spinorKrepr(e2, [1 + e1], [Id], left);", "leads out of the span"),
        ("B := diag(1, 1): beta_plus(e1, e2, (1 + e1)/2);", "not in the left ideal"),
        ("buildm(e1, [e1, 2*e1]);", "error"),
    ]);
}

#[test]
fn moebius_maps_are_vahlen_matrices() {
    let maps = "B := diag(1, 1, -1): v := e1 + e3: shift := matrix([[1, v], [0, 1]]):
        special := matrix([[1, 0], [2*e2 + e3, 1]]): turn := diag(e12, e12): grow := diag(2, 1/2):";
    gives(&[
        (
            &format!(
                "{maps} M := cmul(shift, special, turn, grow): isVahlenmatrix(M), pseudodet(M);"
            ),
            "true, Id",
        ),
        (
            &format!("{maps} map(isVahlenmatrix, [diag(2, 1), matrix([[1, e12], [0, 1]])]);"),
            "[false, false]",
        ),
        (
            &format!(
                "{maps} a := (e1 + e2) &c (e2 + 2*e3): evalb(cmul(op(isproduct(a, any)[2])) = a);"
            ),
            "true",
        ),
        (&format!("{maps} isproduct(v), isproduct(e1 + e23 + 3);"), "true, false"),
    ]);
}

#[test]
fn matrices_of_scalars() {
    gives(&[
        (
            "det(matrix([[0, 0, a], [0, b, 0], [c, 0, 0]])), det(matrix([[1, 2], [2, 4]]));",
            "-a*b*c, 0",
        ),
        (
            "evalb(det(matrix(3, 3, (i, j) -> x[i]^(j - 1))) = (x[2] - x[1])*(x[3] - x[1])*(x[3] - x[2]));",
            "true",
        ),
        (
            "H := matrix(4, 4, (i, j) -> 1/(i + j - 1)): det(H), inverse(H)[4, 4];",
            "1/6048000, 2800",
        ),
        (
            "F := matrix([[1, 1], [1, 0]]): (F^30)[1, 2], F^(-2) &* F^2;",
            "832040, matrix([[1, 0], [0, 1]])",
        ),
        (
            "R := matrix([[cos(t), -sin(t)], [sin(t), cos(t)]]): det(R), equal(inverse(R), transpose(R));",
            "1, true",
        ),
        (
            "diagonalize(matrix(3, 3, 1)), rank(matrix([[1, I], [I, -1]]));",
            "matrix([[0, 0, 0], [0, 0, 0], [0, 0, 3]]), 1",
        ),
    ]);
    refuses(&[
        ("inverse(diag(1, 0));", "no inverse"),
        ("trace(matrix(1, 2, 0));", "a square matrix"),
    ]);
}

#[test]
fn doubtful_input_is_named() {
    let commutator = output("B := diag(1, 1, 1): commutator(e1, e2);");
    assert!(commutator.starts_with("warning") && commutator.contains("`ccommutator`"));
    refuses(&[
        ("rustmacro(big, diag(10^50));", "for the macro; the limit is 127"),
        ("rustmacro(wide, diag(1$19));", "for the macro; the limit is 18"),
    ]);
}

#[test]
fn other_ways_to_call() {
    gives(&[
        (
            "subs([e1 = e2, e21 = 5*e1], 3*e1 + e12 + e13), subs(e1 = e2 + e3, &t(e1, Id));",
            "-5*e1 + 3*e2 + e1we3, &t(e2, Id) + &t(e3, Id)",
        ),
        ("subs(`&t` = wedge, &gco(e123));", "8*e1we2we3"),
        (
            "B := diag(1): type([(1 + e1)/2, B], idempotent), type([(1 + e1)/2, -B], idempotent);",
            "true, false",
        ),
        (
            "B := diag(1, 1): matKrepr(e12), matKrepr(e2, right);",
            "matrix([[0, 1], [-1, 0]]), matrix([[0, 1], [1, 0]])",
        ),
        (
            "K := matrix(1, 2, []); cdfmatrix([diag(1), diag(2)]);",
            "K := matrix([[K[1,1], K[1,2]]])\nmatrix([[[1, 2]]])",
        ),
        (
            "{seq(maxgrade(rd_clibasmon(7, 2, unordered)), k = 1..60)}, {seq(rd_climon(3, 0, 2), k = 1..60)};",
            "{0, 1, 2}, {-2*Id, -Id, Id, 2*Id}",
        ),
        ("max(seq(nops(rd_clipolynom(9, 9, 1, 3)), k = 1..30));", "3"),
        ("B := diag(1, 1): cocycle(e1, e1, cbasis(2), clibasmon);", "[Id, e1]"),
    ]);
}

#[test]
fn matrices_of_the_right_ideal_keep_products() {
    for form in ["1, 1, 1", "1, -1, -1, -1", "1, 1, 1, 1", "-1, -1, -1", "1, 1, -1"] {
        let script = format!(
            "B := diag({form}): a, b := rd_clipolynom(), rd_clipolynom():
            evalb(matKrepr(a, right) &cm matKrepr(b, right) = matKrepr(a &c b, right));"
        );
        gives(&[(&script, "true")]);
    }
}
