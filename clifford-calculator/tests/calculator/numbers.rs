//! The rules for numbers, each against the answers of mpmath and sympy in `data/numbers.json`,
//! and against the inputs that once broke it.

use std::sync::LazyLock;

use clifford_core::symbolic::Expr;
use serde_json::Value;

use crate::{gives, output, refuses};

const PLANE: &str = "B := diag(1, 1):";

fn cases(kind: &str) -> impl Iterator<Item = &'static Value> {
    static DATA: LazyLock<Value> =
        LazyLock::new(|| serde_json::from_str(include_str!("../data/numbers.json")).unwrap());
    DATA[kind].as_array().unwrap().iter()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// Fails unless the script prints a sequence of decimals, each within `tolerance` of the largest
/// that is expected.
#[track_caller]
fn prints_near(script: &str, expected: &[&str], tolerance: f64) {
    let printed = output(script);
    let number =
        |text: &str| text.parse::<Expr>().unwrap_or_else(|_| panic!("{script}\n{printed}"));
    let size = |x: Expr| x.to_f64().unwrap_or(f64::NAN).abs();
    let largest = expected.iter().map(|x| size(number(x))).fold(0.0, f64::max);
    let found = Vec::from_iter(printed.split(", "));
    assert_eq!(found.len(), expected.len(), "{script}\n{printed}");
    for (found, expected) in found.into_iter().zip(expected) {
        let is_near = size(number(found) - number(expected)) <= tolerance * largest;
        assert!(is_near && !found.contains('/'), "{script}\n{found} is not {expected}");
    }
}

#[test]
fn any_formula_has_its_value_at_fractions_and_at_decimals() {
    for case in cases("substitutions") {
        let [formula, x, y, re, im] = [0, 1, 2, 3, 4].map(|k| text(&case[k]));
        let [p, q] = [x, y].map(|decimal| decimal.parse::<Expr>().unwrap());
        let parts = "Re(v), Im(v);";
        let exact = format!("v := evalf(subs({{x = {p}, y = {q}}}, {formula}), 30): {parts}");
        prints_near(&exact, &[re, im], 1e-29);
        let later =
            format!("Digits := 30: f := {formula}: x, y := {x}, {y}: v := evalf(f): {parts}");
        prints_near(&later, &[re, im], 1e-28);
    }
}

#[test]
fn every_use_of_zero_agrees_on_algebraic_numbers() {
    for case in cases("equalities") {
        let script = format!(
            "a, b := {}, {}: evalb(a = b), nops({{a, b}}), type(1 + (a - b)*e1, evenelement), \
             rank(matrix([[a, 1], [b, 1]])), evalb(evalf(a - b) = 0);",
            text(&case[0]),
            text(&case[1]),
        );
        let expected =
            if case[2] == true { "true, 1, true, 1, true" } else { "false, 2, false, 2, false" };
        gives(&[(&script, expected)]);
    }
}

#[test]
fn functions_of_a_multivector_heed_digits() {
    for (k, case) in cases("functions").enumerate() {
        let expected = Vec::from_iter(case[2].as_array().unwrap().iter().map(text));
        let (call, element, one) = (text(&case[0]), text(&case[1]), ["1", "1.0"][k % 2]);
        let script = format!(
            "Digits := 25: B := diag(1, 1, 1): A := {one}*({element}): F := evalf({call}): \
             seq(coeff(F, m), m = cbasis(3));"
        );
        prints_near(&script, &expected, 1e-24);
    }
}

#[test]
fn rounding_does_not_raise_a_rank() {
    for case in cases("ranks") {
        let script = format!(
            "M := matrix({}): rank(evalf(M/7)), rank(evalf(M*Pi*10^40, 30));",
            text(&case[0])
        );
        gives(&[(&script, &format!("{0}, {0}", case[1]))]);
    }
}

#[test]
fn a_zero_divisor_is_known_in_formulas_and_in_floats() {
    for rotor in [
        "exp(e12)",
        "evalf(exp(e12))",
        "exp(0.001*e12)",
        "evalf(exp(e12), 8)",
        "(0.5403023058681398 + 0.8414709848078965*e12)",
    ] {
        let start = format!("{PLANE} f := (1 + {rotor} &c e1)/2:");
        gives(&[(&format!("{start} rank(regularmatrix(f)), type(f, idempotent);"), "2, true")]);
        refuses(&[(&format!("{start} cinv(f);"), "no inverse")]);
    }
}

#[test]
fn exact_input_gives_an_exact_result() {
    gives(&[
        ("evalb(ln(exp(1)) = 1), exp(1)/x, qnorm(1 + qi);", "true, exp(1)/x, sqrt(2)"),
        (&format!("{PLANE} exp(e12), clog(exp(e12));"), "cos(1)*Id + sin(1)*e1we2, e1we2"),
        (&format!("{PLANE} csqrt(3 + 4*e12), csqrt((1 + e1)/2);"), "2*Id + e1we2, 1/2*Id + 1/2*e1"),
        ("B := diag(0): cpow(4 + e1, -1/2);", "1/2*Id - 1/16*e1"),
        (&format!("{PLANE} R := exp(2*Pi/5*e12): nops({{seq(R^k, k = 1..20)}}), R^5;"), "5, Id"),
    ]);
    for base in ["10^14", "10.0^14"] {
        // The eigenvalues are 1/3 and 2e14 + 1/3.
        let script = format!(
            "{PLANE} P := evalf(cpow({base} + 1/3 + 10^14*e1, -1/2)): scalarpart(P), coeff(P, e1);"
        );
        prints_near(&script, &["0.86602543913977771", "-0.86602536842909959"], 2e-16);
    }
    let script = "B := diag(1, 1, 1, 1): a := 5 + e1 + e23 + 2*e134:";
    refuses(&[(&format!("{script} clog(a);"), "`evalf` around the call")]);
    prints_near(&format!("{script} coeff(exp(evalf(clog(a), 30)), e134);"), &["2"], 1e-28);
    refuses(&[
        (&format!("{PLANE} clog(-1.0 + 2*e1);"), "principal"),
        (&format!("{PLANE} csqrt(1 + 2*e1);"), "principal"),
    ]);
}

#[test]
fn a_float_is_a_kind_of_value() {
    gives(&[
        ("L := [evalf(Pi, 5), 100003/7]: L[2], L;", "100003/7, [3.1416, 100003/7]"),
        (
            "evalf(1)/3, evalf(2), 0.1 + 0.2, 1.0 + 1E-30 - 1;",
            "0.3333333333333333, 2.0, 0.3, 1.0E-30",
        ),
        ("evalf(Pi, 3)*x + evalf(Pi, 8)*y + z/7;", "3.14*x + 3.1415927*y + 1/7*z"),
        (
            "evalf(exp(1)/x, 4), 1/(x + 0.31), 0.5*cos(t/3);",
            "2.718/x, 1.0/(x + 0.31), 0.5*cos(t/3)",
        ),
        (
            "(x -> [x/3, 1/3])(0.5), type(2.0, integer), type(2.0, float);",
            "[0.16666666666666666, 1/3], false, true",
        ),
        ("evalb(exp(-1000.0) = 0), evalf(exp(-1000), 6)*e1;", "false, 5.07596E-435*e1"),
        (&format!("{PLANE} evalf(exp(-1000.0 + Pi*e12), 6);"), "-5.07596E-435*Id"),
        (&format!("{PLANE} exp(0.5*t*e12);"), "cos(0.5*t)*Id + sin(0.5*t)*e1we2"),
        ("x := 0.1: Digits := 20: x/3;", "0.033333333333333333333"),
        ("evalb(evalf(Pi, 5) = 3.1416), evalb(evalf(Pi, 5) = 3.1415);", "true, false"),
        ("sinh(1E-30), subs(x = 1E-30, sinh(x));", "1.0E-30, 1.0E-30"),
        ("degree(charpoly(evalf(matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]])/7), x));", "3"),
    ]);
    // The bounds on errors grow in this loop, and must not swallow the value.
    let turns =
        format!("{PLANE} R := exp(0.1*e12): Q := 1: to 300 do Q := Q &c R od: scalarpart(Q);");
    prints_near(&turns, &["0.15425144988758405"], 1e-12);
    assert!(output(&format!("{PLANE} Digits := 1990: evalf(exp(e12));")).len() > 3980);
    refuses(&[("exp(-10.0^9);", "too many bits"), ("printf(\"%e\", exp(-1000.0));", "1E-308")]);
}

#[test]
fn nested_roots_cancel_in_a_polar_decomposition() {
    let script = "p := 2 + 2*e2 + e12: w := 4*sqrt(5): f := (1 + (reversion(p) &c p - 9)/w)/2: \
        U := p &c cinv(sqrt(9 + w)*f + sqrt(9 - w)*(1 - f)): type(U, evenelement), evalf(U, 3);";
    gives(&[(&format!("{PLANE} {script}"), "true, 0.894*Id + 0.447*e1we2")]);
}

/// The decimals are mpmath's.
#[test]
fn the_logarithm_of_a_rotor_is_a_bivector() {
    for (rotor, blade, angle) in [
        ("3/5 + 4/5*e12", "e12", "0.92729521800161223243"),
        ("2 + sqrt(3)*e1", "e1", "1.3169578969248167086"),
        ("exp(4*e12)", "e12", "-2.2831853071795864769"),
        ("-exp(e12)", "e12", "-2.1415926535897932385"),
    ] {
        let script = format!("{PLANE} L := clog({rotor}):");
        gives(&[(&format!("{script} scalarpart(L);"), "0")]);
        prints_near(&format!("{script} evalf(coeff(L, {blade}));"), &[angle], 2e-16);
    }
    gives(&[
        ("evalb(ln(2 + I) + ln(3 + I) = ln(5 + 5*I)), ln(exp(7*I))/I;", "true, -2*Pi + 7"),
        ("evalb(ln(-2 + I) + ln(-3 + I) = ln(5 - 5*I));", "false"),
        ("evalb(ln(-2 + I) + ln(-3 + I) = ln(5 - 5*I) + 2*Pi*I);", "true"),
        ("evalb(ln(2 + sqrt(3)) + ln(2 - sqrt(3) + 10^(-30)) = 0);", "false"),
    ]);
}

/// The decimals are mpmath's.
#[test]
fn a_small_pivot_or_root_loses_no_digits() {
    let matrix = "M := evalf(matrix([[10^(-20), 1, 1], [1, 1, 2], [1, 3, 1]])/3):";
    gives(&[(&format!("{matrix} rank(M);"), "3")]);
    prints_near(&format!("{matrix} det(M);"), &["0.11111111111111111"], 2e-15);
    let column = format!("{matrix} N := inverse(M): seq(N[k, 1], k = 1..3);");
    prints_near(&column, &["-5", "1", "2"], 2e-15);
    prints_near("solve(x^2 - 1E8*x + 1.0)[2];", &["1.0000000000000001E-8"], 4e-16);
    prints_near("solve(1E-20*x^2 + x - 1.0)[1];", &["1"], 4e-16);
}

/// Each answer is known from how its input is made.
#[test]
fn a_tiny_float_misleads_no_elimination() {
    for tiny in ["10^(-9)", "10^(-17)", "10^(-25)"] {
        let start = format!("t := {tiny}: B := diag(1$5):");
        // The first equation may be exact, while the others are rounded.
        for first in ["evalf", "eval"] {
            let equations = format!(
                "{start} E := [{first}((t*x + y + 2*z - t - 8)/3), evalf((x + y + z - 6)/7), evalf((x + 3*y - z - 4)/9)]:"
            );
            prints_near(
                &format!("{equations} op(subs(solve(E), [x, y, z]));"),
                &["1", "2", "3"],
                1e-14,
            );
            let general = "X := clisolve(E, x*e1 + y*e2 + z*e3)[1]: seq(coeff(X, e||k), k = 1..3);";
            prints_near(&format!("{equations} {general}"), &["1", "2", "3"], 1e-14);
        }
        let frame = "r := reciprocal(evalf([t*e1 + e2, e1 + e2 + e3, e1 + e2 - e3]/3))[1]:";
        let products = "seq(scalarpart(r &c v/3), v = [t*e1 + e2, e1 + e2 + e3, e1 + e2 - e3]);";
        prints_near(&format!("{start} {frame} {products}"), &["1", "0", "0"], 1e-14);
        // The square of `x - 1` is `(t^2 + 4 - 1)/9`.
        let polynomial = "p := climinpoly(evalf(1 + (t*e1 + 2*e2 + e1we2)/3)):";
        let coefficients = format!("{start} {polynomial} seq(evalf(coeff(p, x, k)), k = 0..2);");
        prints_near(&coefficients, &["0.66666666666666667", "-2", "1"], 1e-14);
        let form = "Bsignature(evalf(matrix([[t, 1, 1], [1, 2, 1], [1, 1, 3]])/3));";
        gives(&[(&format!("{start} {form}"), "[2, 1]")]);
    }
}

/// A rotor keeps grades, idempotents, blades and versors, however small some of its angles are.
#[test]
fn floats_that_cancel_keep_their_errors() {
    for [a, b, c, d] in [[8, 0, 17, 13], [4, 0, 4, 0], [0, 17, 8, 8], [17, 3, 0, 13]] {
        let start = format!(
            "B := diag(1$4): turn := (k, plane) -> evalf(exp(2*plane/7/10^k)):
            R := turn({a}, e12) &c turn({b}, e23) &c turn({c}, e14) &c turn({d}, e13):
            move := x -> R &c x &c reversion(R): f := (1 + move(e1))/2:"
        );
        gives(&[
            (
                &format!("{start} maxgrade(f), type(f, idempotent), degree(climinpoly(f), x);"),
                "1, true, 2",
            ),
            (
                &format!("{start} rank(regularmatrix(f)), isversor(R), isblade(move(e12));"),
                "8, true, true",
            ),
            (&format!("{start} maxgrade(blademeet(move(e12), move(e23)));"), "1"),
        ]);
        refuses(&[(&format!("{start} cinv(f);"), "the element has no inverse")]);
    }
    let rows =
        "A := evalf(multiply(matrix([[5, 10^(-17)], [10^(-5), -9], [-9, 10^(-13)], [-6, -3]]),
        matrix([[8, 10^(-17), -8, 7], [10^(-17), -1, 2, -8]]))/701):";
    let free = "s := solve([seq(add(A[i, j]*(x||j - j), j = 1..4), i = 1..4)]):
        nops(select(q -> evalb(lhs(q) = rhs(q)), s));";
    gives(&[(&format!("{rows} rank(A);"), "2"), (&format!("{rows} {free}"), "2")]);
}

/// The values are sympy's, for the exact input.
#[test]
fn a_tiny_float_beside_names_loses_no_term() {
    let matrix = "M := evalf(matrix([[-2/3/10^20, 4/10^20 - t/3], [-5/7, -t/3]])):";
    let column = format!("{matrix} N := subs(t = 1, inverse(M)): N[1, 1], N[2, 1];");
    prints_near(&column, &["1.4", "-3"], 1e-14);
    let equations =
        "{evalf(5/3)*t*x + evalf(4/7/10^20)*y = 1, (evalf(1/10^20) + 2*t)*x + evalf(2/7)*y = 0}";
    let solved =
        output(&format!("s := solve({equations}, {{x, y}}): evalf(subs(t = 1, subs(s, y)), 9);"));
    assert!(solved.ends_with("\n-4.2"), "{solved}");
    // No pivot is left as a common factor, and a block of exact entries stays exact.
    let blocks = "N := inverse(matrix([[evalf(1/3), t, 0], [t, 2, 0], [0, 0, 3]])):";
    gives(&[(&format!("{blocks} degree(denom(N[1, 1]), t), N[3, 3];"), "2, 1/3")]);
    prints_near(&format!("{blocks} subs(t = 1, N[1, 1]);"), &["-6"], 1e-14);
    let rows = "u := evalf([-1/3/10^20, -1/7/10^20, -5*t]): v := evalf([t/7, 1, 4/10^20 - t]):";
    gives(&[(&format!("{rows} rank(matrix([u, v, [seq(4/7*u[i] - 2/3*v[i], i = 1..3)]]));"), "2")]);
}

#[test]
fn close_values_of_floats_stay_apart() {
    let circles =
        "s := solve({x^2 + y^2 = 1, (x - evalf(10^(-17)/3))^2 + (y - evalf(1))^2 = 1}, {x, y}):";
    let across = format!("{circles} op(sort([seq(subs(p, x), p = [s])]));");
    prints_near(&across, &["-0.86602540378443865", "0.86602540378443865"], 1e-15);
    let eigenvalues = "E := diagonalize(evalf(diag(1/3, 1/3 + 10^(-9)))): E[1, 1], E[2, 2];";
    prints_near(eigenvalues, &["0.33333333333333333", "0.33333333433333333"], 1e-15);
    gives(&[
        ("E := diagonalize(evalf(matrix(3, 3, (i, j) -> i*j/7))): E[1, 1], E[2, 2];", "0, 0"),
        ("B := diag(1, 1): p := e2 + evalf(10^6/3)*e1: blademeet(p, p + e1);", "Id"),
        ("(evalf(1/3)*3 - 1)*10^30 + 1;", "1.0"),
    ]);
}

#[test]
fn a_null_vector_gives_a_signature_whatever_its_partner_squares_to() {
    gives(&[(
        "Bsignature(matrix([[0, 1], [1, a]])), Bsignature(matrix([[a, 1], [1, 0]]));",
        "[1, 1], [1, 1]",
    )]);
    refuses(&[("Bsignature(matrix([[a, 1], [1, b]]));", "no signature")]);
}

#[test]
fn a_pivot_that_has_lost_most_of_its_digits_is_named() {
    let rank = |n| output(&format!("rank(evalf(matrix({n}, {n}, (i, j) -> 1/(i + j - 1))));"));
    assert_eq!(rank(4), "4");
    let wide = "M := matrix(40, 40, (i, j) -> evalf(((i*i*j + 7*j^3 + i) mod 97)/97 - 1/2)):";
    gives(&[(&format!("{wide} rank(M);"), "40")]);
    assert!(rank(9).starts_with("warning: most of the digits cancel in a pivot"));
}

#[test]
fn a_solution_that_can_reach_a_pole_says_where() {
    gives(&[
        ("solve((x - a)/(x - b), x);", "warning: the solutions may differ where a - b = 0\na"),
        ("solve((x - a)/(x^2 + 1), x);", "a"),
    ]);
}

#[test]
fn a_condition_outlasts_its_name() {
    let warned = |rest: &str| format!("warning: `z` is taken as real\n{rest}");
    gives(&[
        ("abs(z)^2 - z^2;", &warned("0")),
        ("conjugate(z)*e1 + z*e2 - z*e1;", &warned("z*e2")),
        ("(conjugate(z)*e1 + z*e2) &w (e1 + e2);", &warned("0")),
        ("add(k, k = [conjugate(z), -z]);", &warned("0")),
        ("numer(abs(z)^2);", &warned("z^2")),
        ("w := abs(z)^2/z^2: subs(z = 2, w); z := e1: w;", "1\n1"),
        ("f := x*(x - a)/(x - a): a := 0: [solve(f = 0, x)];", "[]"),
        ("[solve({(x^2 - 1)/(x - 1) = x + 1, x = 1}, x)];", "[]"),
        (
            "B := diag(1): X := a + b*e1: clisolve(X^3 = 1, X);",
            "warning: the unknowns are taken as real, so complex solutions are left out\n[Id]",
        ),
    ]);
    let real = "was taken as real";
    refuses(&[
        ("subs(z = I, abs(z)^2/z^2);", real),
        ("w := Im(z + I): z := I: w;", real),
        ("w := Re(z): z := I: w;", real),
    ]);
}

#[test]
fn what_cannot_be_told_is_said() {
    let hidden = "h := ln(3 + 2*sqrt(2))^2 - 4*ln(1 + sqrt(2))^2:";
    for use_of_zero in ["nops({h, 0});", "type(1 + h*e1, evenelement);"] {
        assert!(output(&format!("{hidden} {use_of_zero}")).starts_with("warning: cannot tell"));
    }
    for use_of_zero in ["evalb(h = 0);", "evalb(h*e1 <> 0);", "1/h;", "rank(diag(h));", "evalf(h);"]
    {
        refuses(&[(&format!("{hidden} {use_of_zero}"), "cannot tell")]);
    }
}

#[test]
fn no_condition_is_taken_in_silence() {
    gives(&[
        ("simplify(a, {a*sin(b) = 0}), simplify(a*sin(b) + 1, {a*sin(b) = 0});", "a, 1"),
        ("simplify(cos(t), {cos(t) = 1}), simplify(sin(t)^2, {cos(t) = c});", "1, -c^2 + 1"),
        ("[solve((x^2 - 1)/(x - 1) = 2, x)], solve(x^2*(x - 1)/x = 0);", "[], 1"),
        (
            "f := proc(y) solve(y = 2, x) end: [f((x^2 - 1)/(x - 1))], 1/(x - 1), solve(x = 1);",
            "[], 1/(x - 1), 1",
        ),
        (&format!("{PLANE} X := a*e1: clisolve((a^2 - 1)/(a - 1)*e1 = 2*e1, X);"), "[]"),
        ("solve(1/(x + sqrt(2)) = 1/sqrt(8));", "sqrt(2)"),
        ("subs(z = I, abs(z)), subs(z = -2, sqrt(z^2));", "1, 2"),
        ("Im(z);", "warning: `z` is taken as real\n0"),
    ]);
    let real = "was taken as real";
    refuses(&[
        (&format!("{PLANE} X := a + b*e1: clisolve(c_conjug(X) = 1 + I*e1, X);"), real),
        ("subs(z = I, abs(z)^2);", real),
        ("subs(z = 4*I, ln(exp(z)));", real),
        ("w := sqrt(z^2)*e1 + 1: z := I: w;", real),
        ("subs(y = I, subs(z = 2*y, conjugate(z)));", real),
    ]);
}

#[test]
fn simplifying_adds_no_pole() {
    let (space, time) = ("B := diag(1, 1, 1):", "B := diag(1, 1, -1):");
    gives(&[
        ("subs({m = 1, p = 0}, p/(sqrt(m^2 + p^2) + m));", "0"),
        ("subs({x = 0, y = 2}, x^(y - 1));", "0"),
        ("subs(x = Pi/2, 1/(1 + sin(x))), subs(x = I, 1/(x + I));", "1/2, -1/2*I"),
        ("subs(x = sqrt(2), 4/(x + sqrt(2)) + 1/(x + sqrt(3)));", "sqrt(3)"),
        ("subs({x = 0, y = 2}, x^y), subs(x = 2, 1/(abs(x) + x));", "0, 1/4"),
        (&format!("{space} subs({{a = 0, b = 0}}, exp(a*e12 + b*e13));"), "Id"),
        (&format!("{time} subs({{a = 1, b = 1}}, exp(a*e12 + b*e13));"), "Id + e1we2 + e1we3"),
        (
            "evalf(1/(x + sqrt(2)), 4), evalf(sin(1)*x/(x + 1), 4);",
            "1.0/(x + 1.414), 0.8415*x/(x + 1.0)",
        ),
        ("evalf(subs(t = 1, (cos(t) + cos(t/1000))^5), 8);", "8.6702001"),
        ("cos(t) + cos(1.0001*t);", "cos(1.0001*t) + cos(t)"),
        ("f := cos(t) + cos(10001/10000*t): f^2 - (f - 1)*(f + 1);", "1"),
    ]);
    let zero = "division by zero";
    refuses(&[("subs(x = 0, sin(x)/x);", zero), ("subs(x = -sqrt(2), 1/(x + sqrt(2)));", zero)]);
}

#[test]
fn a_quadratic_is_finished_and_warnings_are_short() {
    gives(&[
        ("{solve(x^2 = a, x)};", "{-sqrt(a), sqrt(a)}"),
        (&format!("{PLANE} X := b*e1: nops(clisolve(X &c X = 1 - a, X));"), "2"),
        ("solve((x - evalf(1/3))^2);", "0.3333333333333333"),
    ]);
    let system = "X := add(x.k*cbasis(2)[k], k = 1..4): A := add(a.k*cbasis(2)[k], k = 1..4):";
    let warning = output(&format!("{system} clisolve(A &c X = 1, X):"));
    assert!(warning.starts_with("warning: the solutions may") && warning.len() < 400, "{warning}");
}
