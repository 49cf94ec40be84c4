//! Expressions, names, mistakes and limits.

use std::time::Duration;

use clifford_calculator::Options;

use crate::{gives, output, refuses, refuses_with};

#[test]
fn the_language() {
    gives(&[
        ("1: 2: 3: %, %%, %%%;", "3, 2, 1"),
        (
            "-2^2, 2^-1, 2**3, 1 - 2 - 3, 12/2/3, .5, 1., 2E3, 25e-1;",
            "-4, 1/2, 8, -4, 2, 0.5, 1.0, 2000.0, 2.5",
        ),
        ("x := 0.1: x + 0.2, x/3; 1/2;", "0.3, 0.03333333333333333\n1/2"),
        (
            "L := [a, [b, c], d]: L[-1], L[2, 1], L[2][2], L[1..2], L[1..0];",
            "d, b, c, [a, [b, c]], []",
        ),
        ("s := a, b: [s, NULL, s], s[2];", "[a, b, a, b], b"),
        ("a, b := 1, 2: a, b := b, a;", "a, b := 2, 1"),
        ("i := 2: x.i := 5: x.i, x.1, y.(i + 1).z, add(i, i = 1..100), i;", "5, x1, y3z, 5050, 2"),
        ("f := x -> y -> x - y: f(5)(2), (() -> nargs)(a, b);", "3, 2"),
        ("f := proc(x) # twice\n return 2*x; end proc;", "f := proc(x) return 2*x; end proc"),
        ("f := proc() args[1] end: f(a), f([b, c]), f(3, 4);", "a, [b, c], 3"),
        ("x -> `a#b` = x # same\n;", "x -> `a#b` = x"),
        ("`end`, 'cmul'(e1, e1);", "`end`, B[1,1]*Id"),
        ("x := 1: x := 'x': x; eq := x = 1: rhs(eq);", "x\n1"),
        ("e1 - e1, e1 &w e1, 0*e1, e1we1;", "0, 0, 0, 0"),
        ("e1 &w 2*e2 &w -e3, e_12 &w e1, e10_2 + e2_10;", "-2*e1we2we3, -e1we_12, 0"),
        ("(x + 1)/y*e1 - e2/(x + 1);", "(x + 1)/y*e1 - 1/(x + 1)*e2"),
        ("B := diag(1, 1): B[1,2] := 3: e2 &c e1, e1 &c e2;", "-e1we2, 3*Id + e1we2"),
        ("B := diag(1, 1): ej &c ei;", "B[i,j]*Id - eiwej"),
        ("B := 0: e1 &c e1; B := g - 2*F: e1 &c ej;", "0\n(-2*F[1,j] + g[1,j])*Id + e1wej"),
        ("B := diag(1, -1): clidata()[1..3];", "[real, 2, simple]"),
        ("cmul[diag(2, 3)](&C[K](e1, e2), e2);", "3*e1 + K[1,2]*e2"),
        ("clisolve(a*e1 &w e2 = e1, a*e1), clisolve(2*a*e1 = e1, a*e1);", "[], [1/2*e1]"),
        (
            "e := matKrepr([2, 1]): evalb(mdfmatrix(rhs(e[3]), rhs(e[3])) = tomatrix(-1, [2, 1]));",
            "true",
        ),
        ("Clifford:-wedge(e1, e2), Clifford[wedge](e1, e2); x := 1:-x;", "e1we2, e1we2\n-1"),
        ("f@(x + 1), f@g;", "f@(x + 1), f@g"),
        ("restart; 1; quit; 2;", "\n1"),
    ]);
    let rotor = output("B := diag(1, 1): r := exp(250.0*e12): scalarpart(r), coeff(r, e12);");
    let mut pairs = rotor.split(", ").zip([0.24098830528525864, -0.9705280195418053]);
    assert!(pairs.all(|(ours, expected)| (ours.parse::<f64>().unwrap() - expected).abs() < 1e-13));
}

#[test]
fn forms_keep_their_symmetry_and_their_values() {
    let [g, f] = ["g := array(1..2, 1..2, symmetric):", "F := array(1..2, 1..2, antisymmetric):"];
    gives(&[
        (&format!("{g} g[2,1] := 3: g[1,2];"), "3"),
        (&format!("{f} F[1,2] := 3: F[2,1], e1 &dw e2;"), "-3, 3*Id + e1we2"),
        (&format!("{f} subs([ei = e1, ej = e1], ei &dw ej);"), "0"),
        (&format!("{g} subs(ei = e1, cmul[g](e2, ei));"), "g[1,2]*Id - e1we2"),
        (&format!("{g} {f} B := g + F: ej &c ei;"), "(-F[i,j] + g[i,j])*Id - eiwej"),
        ("B := diag(1, 2): B := -B: subs(ei = e2, ei &c ei);", "-2*Id"),
        ("B := diag(1, 2): K := B: B := diag(3, 4): subs(ei = e2, cmul[K](ei, ei));", "2*Id"),
    ]);
    refuses(&[(&format!("{f} F[1,1] := 3:"), "makes this entry 0")]);
}

#[test]
fn names_stand_for_their_latest_values() {
    let g = "g := array(1..2, 1..2, symmetric):";
    gives(&[
        ("p := x*e1: x := 2: evalb(p = 2*e1), p - x*e1;", "true, 0"),
        ("[x^2 = y]: x := y + 1: %%; y := 0.5: %%;", "[y^2 + 2*y + 1 = y]\n[2.25 = 0.5]"),
        (
            "B := matrix(2, 2, [1, a, a, 1]): a := 3: e1 &c e2, ej &c ei;",
            "3*Id + e1we2, B[i,j]*Id - eiwej",
        ),
        ("p := e2 &c e1: B := matrix([[1, 2], [5, 3]]): p;", "5*Id - e1we2"),
        ("B := K: m := cmul[K]: K := diag(7): e1 &c e1, m(e1, e1);", "7*Id, 7*Id"),
        (&format!("{g} B := 2*g: g[1,2] := 4: e2 &c e1;"), "8*Id - e1we2"),
        ("alias(f = x*e1): x := 2: f + e1;", "3*e1"),
        ("p := e1 &C e2: q := subs(B = diag(1, 1), p): B := diag(1, 1): p, q;", "e1we2, e1we2"),
        ("p := a[2]*A[1,3]: a := [5, 6]: A := matrix([[1, 2, 7]]): p;", "42"),
        ("x := x + 1: a, b := b, a: x, eval(x), a, b;", "x + 1, x + 1, b, a"),
        (&format!("{g} g := 2*g: p := g[1,1]: g[1,2] := 0: p;"), "2*g[1,1]"),
        ("p := i^2*a[i]: add(p, i = 1..2), p;", "a[1] + 4*a[2], a[i]*i^2"),
        ("p := i: f := n -> add(p*i, i = 1..n): f(2), add((k -> k*i)(1), i = 1..3);", "3*i, 6"),
        ("B := diag(2, 3): p := LC(ei, ei): add(p, i = 1..2);", "5*Id"),
        ("p := ei &c ej: i := 1: p;", "B[i,j]*Id + eiwej"),
    ]);
    let chain: String = (0..2000).map(|k| format!("a{k} := a{}:", k + 1)).collect();
    refuses(&[
        ("w := u + v: u := e1: w;", "this value holds `u`"),
        ("p := e3 &c e3: B := diag(1, 1): p;", "this value holds `B[3,3]`"),
        ("p := 1/x: x := 0: p;", "division by zero"),
        (&(chain + "a0;"), "recursion; the limit is 1000"),
    ]);
}

#[test]
fn the_imaginary_unit_squares_to_minus_one() {
    let dirac = "B := diag(1, -1, -1, -1): G := [seq(complexmatrix(e.k), k = 1..4)]:
        evalb(matrix(4, 4, (j, k) -> (G[j] &cm G[k] + G[k] &cm G[j])[1, 1]/2) = B);";
    gives(&[
        (dirac, "true"),
        ("I^2, 1/I, (3 + 4*I)/(1 - 2*I), 1/(x + I)*(x^2 + 1);", "-1, -I, 2*I - 1, -I + x"),
        ("B := diag(1, 1): f := (1 + I*e12)/2: evalb(f &c f = f), cinv(I*e1);", "true, -I*e1"),
        ("p := x^2*e1: subs(x = I, p); x := I: p;", "-e1\n-e1"),
        (
            "B := diag(1, 1): type(e1 + I*e2, nilpotent), exp(I*Pi), subs(I = -I, I*e1);",
            "true, -1, -I*e1",
        ),
        ("B := diag(1, 1): minimalideal(cbasis(2), (1 + I*e12)/2)[2];", "[Id, e1]"),
        ("clisolve(I*a*e1 = e1, a*e1);", "[-I*e1]"),
        ("B := diag(1, 1, 1): I := e123: I &c e1;", "e2we3"),
    ]);
    refuses(&[
        ("1/(I^2 + 1);", "division by zero"),
        ("B := diag(1, 1): cinv(1 + I*e12);", "no inverse"),
    ]);
}

#[test]
fn the_types_settings_and_topics_of_the_paper() {
    let types = "cliscalar, clibasmon, climon, clipolynom, cliprod, climatrix, dfmatrix, quaternion, octonion";
    for (value, expected) in [
        ("x", "cliscalar quaternion octonion"),
        ("Id", "clibasmon climon clipolynom quaternion octonion"),
        ("-e12", "climon clipolynom quaternion"),
        ("ejwei", "clibasmon climon clipolynom"),
        ("1 + e7", "clipolynom octonion"),
        ("e1 &C e4", "clipolynom cliprod"),
        ("diag(1, 2)", ""),
        ("rhs(matKrepr([3, 0])[3])", "climatrix"),
        ("rhs(matKrepr([0, 3])[3])", "dfmatrix"),
    ] {
        let answers = output(&format!("seq(type({value}, t), t = [{types}])"));
        let held = types.split(", ").zip(answers.split(", ")).filter(|pair| pair.1 == "true");
        assert_eq!(held.map(|pair| pair.0).collect::<Vec<_>>().join(" "), expected, "{value}");
    }
    let topics = "RHnumber &cm matKrepr all_sigs quaternion octonion omultable Fano_triples Bigebra \
        cliprod rd_clibasmon rd_climon rd_clipolynom Clifford,cmul Clifford[LC]";
    output(&topics.split(' ').map(|topic| format!("?{topic}\n")).collect::<String>());
    let settings = "useproduct(cmulNUM): _default_Clifford_product, _default_Fano_triples[1];";
    gives(&[(settings, "cmulNUM, [1, 2, 4]")]);
    refuses(&[("_default_Clifford_product := cmulRS;", "is set by `useproduct`")]);
}

#[test]
fn mistakes_are_named() {
    refuses(&[
        ("zeta(x);", "no function `zeta`"),
        ("e1 &x e2;", "no function `&x`"),
        ("linalg[daig](1);", "did you mean `diag`?"),
        ("?reverson", "did you mean `reversion`?"),
        ("convert(e1, wedge_to_dwedg);", "did you mean `wedge_to_dwedge`?"),
        ("with(plots);", "found `plots`"),
        ("2e1;", "write `2*e1`, or `2E1`"),
        ("e1*e2;", "`&c` is the Clifford product"),
        ("e1^e2;", "`&w` the wedge"),
        ("e10;", "the tenth generator is e_10"),
        ("e1 := 2;", "cannot be assigned"),
        ("a, b := 1;", "expected 2 values"),
        ("1/(x - x);", "division by zero"),
        ("subs(x = 0, 1/x);", "division by zero"),
        ("subs(i = 1, ei &c ej);", "subs(ei = e1, ...)"),
        ("[1, 2][3];", "not in the range 1 .. 2"),
        ("cmul(e1, e2;", "expected `,` or `)`"),
        ("%;", "no such result"),
        ("simplify(x, symbolic);", "expected one of trig"),
        ("`end`*e1;", "needs a scalar"),
        ("LC(e1);", "takes 2 to 3 arguments"),
        ("B := diag(1, 1): cmul(e1, e3);", "generator 3 is not in an algebra of 2"),
        ("B := diag(1, 1): cinv(1 + e2);", "no inverse"),
        ("diag(1, 1) &cm diag(1);", "2 x 2 and 1 x 1"),
        ("matrix([[1, 2], [3]]);", "row 2 has 1"),
        ("omul(e1, e12);", "no part of an octonion"),
        ("B := diag(1, x): rustmacro();", "expected a number"),
    ]);
}

#[test]
fn limits_are_stated() {
    let deep =
        |open: &str, close: &str| format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
    let nestings =
        [deep("(", ")"), deep("[", "]"), deep("-", ""), deep("x->", ""), deep("", "[1]")];
    for script in &nestings {
        refuses(&[(script, "levels of nesting; the limit is 100")]);
    }
    refuses(&[
        ("f := x -> f(x): f(1);", "recursion; the limit is 1000"),
        ("f := x -> matrix(1, 1, (i, j) -> add(map(f, [k]), k = [x])): f(1);", "the limit is 1000"),
        ("useproduct((a, b) -> a &c b): e1 &c e2;", "recursion; the limit is 1000"),
        (&"a := [a]:".repeat(200), "nesting; the limit is 100"),
        (&"a := [a, a]:".repeat(60), "items in one value; the limit is 8388608"),
        (&format!("x{}", ".x".repeat(1000)), "bytes in a name; the limit is 256"),
        ("2^(10^10);", "bits in an integer; the limit is 1048576"),
        ("2^(10^100);", "the limit is 63"),
        ("1E999999999999;", "the limit is 1048576"),
        ("(a + b + c + d)^1000;", "bytes in a power; the limit is 1073741824"),
        ("x^(10^15);", "the limit is 4095"),
        ("a := rd_clipolynom(64, 17000): a &w a;", "pairs of terms; the limit is 268435456"),
        ("cbasis(60);", "the limit is 18"),
        ("clidata([30, 30]);", "the limit is 20"),
        ("matKrepr([10, 10]);", "the limit is 8388608"),
        ("matrix(10^6, 10^6, 0);", "the limit is 8388608"),
        ("add(i, i = 1..10^18);", "the limit is 8388608"),
    ]);
    let mut options = Options::default();
    options.megabytes = 8;
    refuses_with(
        options,
        &[
            ("s := add(x.i, i = 1..300): s*s*s*s*s;", "megabytes of values; the limit is 8"),
            ("add(x.i, i = 1..300)^5;", "bytes in a power"),
            (&"s := true, s, s:".repeat(22), "the limit is 8"),
        ],
    );
    let floats = "B := diag(seq(1, i = 1..10)): exp(10^300*rd_clipolynom(10, 50));";
    let endless = "add(add(1, i = 1..10^6), j = 1..10^6);";
    (options.megabytes, options.timeout) = (1024, Some(Duration::from_millis(50)));
    refuses_with(options, &[(endless, "the limit is 0.05 s"), (floats, "the limit is 0.05 s")]);
    gives(&[("1 + ".repeat(50_000).trim_end_matches(" + "), "50000")]);
}
