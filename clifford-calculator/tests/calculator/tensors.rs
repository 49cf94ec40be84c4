//! Tensors, under the names of Bigebra and GTP.

use clifford_calculator::{Format, Options};

use crate::{gives, refuses, run};

/// `X` and `Y` are general elements of `n` generators.
fn general(n: usize, script: &str) -> String {
    format!(
        "dim_V := {n}: b := cbasis({n}): X := add(x[i]*b[i], i = 1..2^{n}): \
         Y := add(y[i]*b[i], i = 1..2^{n}): {script}"
    )
}

#[test]
fn coproducts_add_and_scale() {
    gives(&[
        ("&gco(e1) + &gco(e2);", "&t(Id, e1) + &t(Id, e2) + &t(e1, Id) + &t(e2, Id)"),
        ("evalb(&gco(e1) + &gco(e2) = &gco(e1 + e2));", "true"),
        ("2*&gco(e1);", "2*&t(Id, e1) + 2*&t(e1, Id)"),
        ("&gco(e1) - &gco(e1), &gco(x*e1)/x - &t(e1, 1);", "0, &t(Id, e1)"),
    ]);
}

#[test]
fn a_coproduct_comes_apart_like_any_tensor() {
    gives(&[("c := &gco(e12): nops(c), op(3, c), op(op(2, c));", "4, -&t(e2, e1), e1, e2")]);
    refuses(&[("&gco(e12)[3];", "but found a tensor")]);
}

#[test]
fn tensors_are_values_like_others() {
    gives(&[
        ("T := &t(x*e1, e2) + x^2: subs(x = 3, T); x := 0: T;", "9 + 3*&t(e1, e2)\n0"),
        ("&t(I*e1, I*e2), &t(e21, 0), &t(e21, 1);", "-&t(e1, e2), 0, -&t(e1we2, Id)"),
        ("nops({&t(e1, e2), e1 &t e2, &t(e2, e1), &t(e1), e1});", "4"),
        ("op(&t(e1, e2)); op(x*&t(e1)); nops(&t(e1 + e2, 1 + e3));", "e1, e2\nx, &t(e1)\n4"),
        ("select(t -> grade(t) = 1, &t(1 + e1, e2));", "&t(Id, e2)"),
        ("a, t := peek(7*&t(e1, e2, e3), 2): poke(t, a, 2);", "7*&t(e1, e2, e3)"),
        ("drop_t(&t(e1, e2));", "warning: `drop_t` keeps only the first factor of each term\ne1"),
        ("grade := x -> 7: grade(e1), meet + 1;", "7, meet + 1"),
    ]);
}

#[test]
fn tensors_print_in_each_format() {
    let printed = |format| {
        let mut options = Options::default();
        options.format = format;
        run(options, "2 - &t(e12, e3)/2;").0
    };
    assert_eq!(printed(Format::Latex), r"2 - \frac{1}{2}\,(e_{1} \wedge e_{2}) \otimes e_{3}");
    assert_eq!(
        printed(Format::Json),
        r#"{"type":"tensor","text":"2 - 1/2*&t(e1we2, e3)","terms":[{"factors":[],"coefficient":"2"},{"factors":[[1,2],[3]],"coefficient":"-1/2"}]}"#
    );
}

#[test]
fn the_hopf_axioms_hold() {
    let script = "S := &gco(X): evalb(&gco(S, 1) = &gco(S, 2)), evalb(gswitch(S, 1) = S), \
        evalb(drop_t(gco_unit(S, 2)) = X), drop_t(&map(gantipode(S, 1), 1, wedge)), \
        evalb(&map(&map(gswitch(&t(S, &gco(Y)), 2), 3, wedge), 1, wedge) = &gco(X &w Y));";
    gives(&[(&general(4, script), "true, true, true, x[1]*Id, true")]);
}

#[test]
fn coproduct_pairing_and_wedge_give_cmul() {
    let script =
        "evalb(drop_t(&map(contract(&t(&gco(X), &gco(Y)), 2, pairing), 1, wedge)) = X &c Y);";
    gives(&[(&general(3, script), "true")]);
}

#[test]
fn each_coproduct_is_the_transpose_of_its_product() {
    let script = "Z := add(z[i]*b[i], i = 1..8): P := &t(X, Y): \
        evalb(EV(&cco(Z), P) = EV(Z, cmul[BI](X, Y))), evalb(EV(&gco_pl(Z), P) = EV(Z, X &v Y));";
    gives(&[(&general(3, script), "true, true")]);
}

#[test]
fn operators_and_their_matrices_agree() {
    let script = "f := t -> &t(drop_t(&map(t, 1, cmul)), e1): M := op2mat2(f): P := &t(X, Y): \
        g := a -> a &c Y: L := [1 + e1, e1 - e2, 2*e2 + e12, e12]: \
        evalb(linop2(P, M) = f(P)), evalb(linop(X, op2mat(g)) = g(X)), \
        evalb(lists2mat(L, map(g, L)) = op2mat(g));";
    gives(&[
        (&general(2, script), "true, true, true"),
        // The image of Id &t Id is in the first row.
        ("dim_V := 1: op2mat2(t -> EV(t, &t(1, 1))*&t(e1, e1))[1, 4];", "1"),
        (
            "dim_V := 1: m := R[2,1]: R := a -> linop(a, R): R(e1), R[1,1], m;",
            "R[1,2]*Id + R[2,2]*e1, R[1,1], R[2,1]",
        ),
        ("dim_V := 1: R[2,2] := 5: linop(e1, R);", "R[1,2]*Id + 5*e1"),
    ]);
}

#[test]
fn solving_the_axiom_finds_the_antipode() {
    let script = "E := drop_t(&map(mapop(&gco(X), 1, linop, S), 1, wedge)) = gco_unit(X): \
        found := tsolve1(E, [seq(seq(S[i,j], i = 1..8), j = 1..8)], [seq(x[i], i = 1..8)]): \
        evalb(subs(found[1], linop(Y, S)) = gradeinv(Y));";
    gives(&[
        (&general(3, script), "true"),
        (
            "tsolve1(p^2*u + p*(v - 1), [u, v], [p]), tsolve1(p*u - 1, [u], [p]);",
            "[{u = 0, v = 1}], []",
        ),
        ("tsolve1(p*u - 1, [u]);", "[{u = 1/p}]"),
    ]);
}

#[test]
fn the_graded_square_of_the_complex_numbers_is_the_quaternions() {
    gives(&[(
        "B := diag(-1): i := &t(e1, 1): j := &t(1, e1): k := gprod(i, j): k, gprod(j, i), gprod(k, k);",
        "&t(e1, e1), -&t(e1, e1), -&t(Id, Id)",
    )]);
}

#[test]
fn bad_tensors_and_sizes_are_refused() {
    refuses(&[
        ("&t(e1) + e1;", "&t(a) makes a tensor"),
        ("&t(e1) * &t(e2);", "needs a scalar"),
        ("&t(ei, e1);", "not letters"),
        ("switch(&t(e1, e2), 2);", "rank 2 has no factor 3"),
        ("&gco(e1, 0);", "from 1 on"),
        ("peek(&t(e1), 2);", "rank 1 has no factor 2"),
        ("contract(&t(e1, e2), 1, wedge);", "expected a scalar"),
        ("e1 &v e2;", "dim_V := 3"),
        ("dim_V := 1: linop(e1, diag(1, 2, 3));", "2 x 2 matrix"),
        ("dim_V := 1: lists2mat([e1, 2*e1], [1, 1]);", "no basis"),
        ("dim_V := 1: lists2mat([e1], [1]);", "no basis"),
        ("gprod(&t(e1), &t(e1, e2));", "rank 1"),
        ("gprod(&t(e1, e1), &t(e1, e2), K);", "expected 2 forms"),
        ("grade(1 + e1);", "even and odd"),
        ("&t(add(e.i, i = 1..9) $ 20);", "limit is 8388608"),
        ("&gco(wedge(seq(e_.i, i = 1..40)));", "limit is 8388608"),
        ("dim_V := 30: &cco(Id);", "limit is 8388608"),
        ("dim_V := 6: op2mat2(switch);", "limit is 1024"),
        ("gbasis(cbasis(4) $ 40);", "limit is 8388608"),
    ]);
}
