//! Scalars with functions, floats, and solving.

use crate::{gives, output, refuses};

const PLANE: &str = "B := diag(1, 1): X := a + b*e1 + c*e2 + d*e12:";

#[test]
fn rotors_and_boosts_have_symbolic_angles() {
    let (space, time) = ("B := diag(1, 1, 1):", "B := diag(1, -1, -1, -1):");
    gives(&[
        (
            &format!("{space} R := exp(t*e12/2); R &c reversion(R);"),
            "R := cos(t/2)*Id + sin(t/2)*e1we2\nId",
        ),
        (
            &format!("{space} R := exp(-t*e12/2): cmul(R, e1, reversion(R));"),
            "cos(t)*e1 + sin(t)*e2",
        ),
        (&format!("{space} rot3d(e1, cos(t/2) + sin(t/2)*qk);"), "cos(t)*e1 + sin(t)*e2"),
        (&format!("{space} R := exp(a*e12 + b*e13 + c*e23): R &c reversion(R);"), "Id"),
        (&format!("{time} exp(a*e12) &c exp(b*e12);"), "cosh(a + b)*Id + sinh(a + b)*e1we2"),
        (&format!("{time} evalb(exp(a*e12) &c exp(b*e13) = exp(a*e12 + b*e13));"), "false"),
        (&format!("{space} R := exp(t*e12): t := Pi/3: R;"), "1/2*Id + 1/2*sqrt(3)*e1we2"),
    ]);
}

/// `exp(t a)` is the one solution of `y' = a y` with `y(0) = 1`.
#[test]
fn closed_exponentials_solve_their_equation() {
    for (form, a) in [
        ("diag(1, 1, 1)", "1 + e1 + 2*e23"),
        ("diag(1, 1, 1)", "e1 + e12"),
        ("diag(1, 1, 1, 0)", "e12 + p*e34 + e14"),
        ("diag(1, 1, 1, 1)", "e12 + 3*e34"),
        ("diag(1, -1, -1, -1)", "e12 + e23 + e34"),
        ("matrix([[1, 2], [5, 3]])", "e12"),
        ("matrix([[0, 1], [0, 0]])", "e1 + e2 + e12"),
    ] {
        let script = format!("B := {form}: y := exp(t*({a})):");
        let check = format!("evalb(diff(y, t) = ({a}) &c y), subs(t = 0, y);");
        gives(&[(&(script + &check), "true, Id")]);
    }
}

#[test]
fn identities_are_decided_or_left_open() {
    gives(&[
        (
            "evalb(sin(3*x) = 3*sin(x) - 4*sin(x)^3), evalb(tan(x)^2 + 1 = 1/cos(x)^2);",
            "true, true",
        ),
        (
            "evalb(sqrt(x^2) = x), evalb(ln(2) + ln(3) = ln(6)), evalb(Pi = 22/7);",
            "false, true, false",
        ),
        (
            "evalb(1/(sqrt(2) + 1) = sqrt(2) - 1), 2^(1/3)*2^(1/6), sqrt(-4), sqrt(-8*I);",
            "true, sqrt(2), 2*I, -2*I + 2",
        ),
        (
            "evalb([sqrt(3 + 2*sqrt(2)), 1] = [1 + sqrt(2), 2]), evalb(exp(Pi) > Pi^3/2);",
            "false, true",
        ),
        ("ln(-1), cos(Pi), sin(-Pi/2), exp(2*ln(x)), abs(3 - 4*I);", "I*Pi, -1, -1, x^2, 5"),
        (
            "evalb(diff(sqrt(1 + x^2), x) = x/sqrt(1 + x^2)), diff(ln(x^2 + 1), x);",
            "true, 2*x/(x^2 + 1)",
        ),
        ("simplify(x^3*e1 + x*y^2*e1, [x^2 + y^2 = 4]), simplify(x, trig);", "4*x*e1, x"),
    ]);
    refuses(&[
        ("1/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2));", "division by zero"),
        ("simplify(x, {x = 1, x = 2});", "contradict"),
        ("ln(0);", "infinite"),
        ("tan(Pi/2);", "division by zero"),
        ("diff(x, Pi);", "a name with no value"),
    ]);
}

#[test]
fn floats_stay_floats_and_heed_digits() {
    // The digits of pi, e, sqrt(2), cos(1) and sin(1) are those of Abramowitz and Stegun's tables.
    gives(&[
        (
            "0.5*sqrt(2), 0.5*3^(1/2); (x -> sqrt(x))(2.0);",
            "0.5*sqrt(2), 0.5*sqrt(3)\n1.4142135623730951",
        ),
        ("L := [1/3, evalf(1/3)]: L; L[1]*e1;", "[1/3, 0.3333333333333333]\n1/3*e1"),
        ("Digits := 30: evalf(Pi);", "3.14159265358979323846264338328"),
        ("evalf(exp(x)), evalf(Pi), evalf(1/3, 5);", "exp(x), 3.141592653589793, 0.33333"),
        (
            "Digits := 20: exp(1.0), 2.0^(1/2), sqrt(0.25);",
            "2.7182818284590452354, 1.4142135623730950488, 0.5",
        ),
        (
            "Digits := 20: B := diag(1, 1): exp(1.0*e12);",
            "0.5403023058681397174*Id + 0.84147098480789650665*e1we2",
        ),
        ("Digits := 4: B := diag(1, 1): evalf(exp(e12))/3;", "0.1801*Id + 0.2805*e1we2"),
        ("x := evalf(1): to 200 do x := (x + 2/x)/2 od: x;", "1.4142135623730951"),
        (
            "Digits := 40: B := diag(1, -1): R := exp(20.0*e12): evalf(R &c reversion(R), 15);",
            "1.0*Id",
        ),
    ]);
    assert!(output("B := diag(1, 1): evalf(exp(e12))/3;").starts_with("0.18010076862271"));
    let lost = output("B := diag(1, -1): R := exp(20.0*e12): R &c reversion(R);");
    assert!(lost.starts_with("warning: about 16 of the 16 digits cancel"), "{lost}");
    assert!(!output("B := diag(1, 1): R := exp(1.0*e12): R &c reversion(R);").contains("warning"));
    refuses(&[("Digits := 10^6: evalf(Pi);", "the limit is 2000"), ("evalf(1, 0);", "one digit")]);
}

#[test]
fn polynomial_conditions_give_families() {
    let real = |result: &str| {
        format!(
            "warning: the unknowns are taken as real, so complex solutions are left out\n{result}"
        )
    };
    gives(&[
        (
            &format!("{PLANE} clisolve(X &c X - X, X);"),
            &real("[0, Id, [1/2*Id + b*e1 + c*e2 + d*e1we2, {b^2 + c^2 - d^2 = 1/4}]]"),
        ),
        (
            &format!("{PLANE} clisolve(X &c X - X, [a, b, c, d])[3];"),
            &real("{a = 1/2, b = b, c = c, d = d, b^2 + c^2 - d^2 = 1/4}"),
        ),
        (
            &format!("{PLANE} clisolve(X &c X = -1, X);"),
            &real("[[b*e1 + c*e2 + d*e1we2, {b^2 + c^2 - d^2 = -1}]]"),
        ),
        (
            &format!("{PLANE} clisolve(e1 &c X = lambda*X, X);"),
            "warning: the solutions may differ where lambda^2 = 1\n[0]",
        ),
        (
            "subs({a = 1/2, b = b, b^2 = c}, a + b*e1);",
            "warning: b^2 = c is a condition, and is not substituted\n1/2*Id + b*e1",
        ),
        ("B := diag(-1): X := a + b*e1: {op(clisolve(X &c X = -4, X))};", &real("{-2*e1, 2*e1}")),
        (
            "{solve(x^3 = x)}, [solve(x^2 = -1)], {solve(x^2 = 2*I, x)};",
            &real("{-1, 0, 1}, [], {-I - 1, I + 1}"),
        ),
        ("{solve({x*y = 6, x + y = 5})};", "{{x = 2, y = 3}, {x = 3, y = 2}}"),
        ("assign(solve({u[1] + y = 3, u[1] = 2*y})): u[1], y;", "2, 1"),
    ]);
    refuses(&[("solve(sin(x) = x);", "inside a function")]);
}
