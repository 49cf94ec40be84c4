//! The derivative of each scalar function.
//!
//! Every slope has the function's own scalar, whatever the type of the step is.

use std::f64::consts::{LN_2, LOG2_E};

use super::Care;
use crate::fraction::Fraction;
use crate::simplify::Function;
use crate::simplify::graph::{Graph, Scaled};

const ONE: Scaled = Scaled::ONE;

/// The derivative by each argument, given the function's `value`. Empty if it is piecewise constant.
pub fn of(
    graph: &mut Graph,
    function: Function,
    arguments: &[Scaled],
    value: Scaled,
    care: Care,
) -> Vec<Scaled> {
    if function.result().is_some_and(|of| !of.is_float()) {
        return Vec::new();
    }
    let mut own = |x: Scaled| graph.as_scalar(x);
    let (value, arguments) = (own(value), &Vec::from_iter(arguments.iter().map(|&x| own(x)))[..]);
    let over_positive = if care == Care::None { over } else { over_positive };
    let call = |graph: &mut Graph, name, x| graph.call(Function::Scalar(name), &[x]);
    let name = match (function, arguments) {
        (Function::Scalar(name), _) => name,
        (Function::Convert(_), _) => return vec![ONE],
        (Function::Add, _) => return vec![ONE, ONE],
        (Function::Subtract, _) => return vec![ONE, ONE.neg()],
        (Function::Multiply | Function::MulAdd, &[a, b, ..]) => return vec![b, a, ONE],
        (Function::Remainder, &[a, b]) => {
            let whole_part = graph.add(value, a.neg());
            return vec![ONE, over(graph, whole_part, b)];
        }
        (Function::Invert, _) => return vec![graph.product(value, value).neg()],
        (Function::Divide, &[_, divisor]) => {
            let reciprocal = over(graph, ONE, divisor);
            return vec![reciprocal, graph.product(value, reciprocal).neg()];
        }
        _ => return Vec::new(),
    };
    vec![match (name, arguments) {
        ("signum" | "floor" | "ceil" | "round" | "trunc", _) => return Vec::new(),
        ("sqrt", _) => over_positive(graph, ONE, value).times(Fraction::HALF),
        ("abs", &[x]) => call(graph, "signum", x),
        ("copysign", &[x, sign]) => {
            let [x, sign] = [x, sign].map(|x| call(graph, "signum", x));
            graph.product(x, sign)
        }
        ("sin", &[x]) => call(graph, "cos", x),
        ("cos", &[x]) => call(graph, "sin", x).neg(),
        ("tan", _) => one_plus_square(graph, value),
        ("asin" | "acos", &[x]) => {
            let (below, above) = (graph.add(ONE, x.neg()), graph.add(ONE, x));
            let square = graph.product(below, above);
            let cosine = call(graph, "sqrt", square);
            over_positive(graph, ONE, cosine).times(Fraction::sign(name == "acos"))
        }
        ("atan", &[x]) => {
            let divisor = one_plus_square(graph, x);
            over(graph, ONE, divisor)
        }
        ("atan2", &[y, x]) => {
            // Rescaled, so that the squares stay in range.
            let unit = graph.call(Function::Balance, &[y, x]);
            let [y, x] = [y, x].map(|part| graph.product(part, unit));
            let squares = vec![graph.product(y, y), graph.product(x, x)];
            let square = graph.sum(squares);
            let weight = over_positive(graph, unit, square);
            return vec![graph.product(x, weight), graph.product(y, weight).neg()];
        }
        ("exp", _) => value,
        ("exp2", _) => {
            let factor = graph.call(Function::number(LN_2), &[]);
            graph.product(value, factor)
        }
        ("exp_m1", &[x]) => call(graph, "exp", x),
        ("log2", &[x]) => {
            let factor = graph.call(Function::number(LOG2_E), &[]);
            over(graph, factor, x)
        }
        ("cbrt", _) => {
            let square = graph.product(value, value);
            over_positive(graph, ONE, square).times(Fraction::ONE / Fraction::integer(3))
        }
        ("powf", &[x, y]) => return of_power(graph, x, y, value),
        ("tanh", &[x]) => {
            // `1 - tanh²` would lose its digits far out, and `cosh` would overflow.
            let size = call(graph, "abs", x);
            let decay = call(graph, "exp", size.times(Fraction::integer(-2)));
            let sum = graph.add(ONE, decay);
            let square = graph.product(sum, sum);
            over(graph, decay, square).times(Fraction::integer(4))
        }
        ("ln", &[x]) => over(graph, ONE, x),
        ("ln_1p", &[x]) => {
            let divisor = graph.add(ONE, x);
            over(graph, ONE, divisor)
        }
        ("sinh", &[x]) => call(graph, "cosh", x),
        ("cosh", &[x]) => call(graph, "sinh", x),
        ("asinh", &[x]) => {
            let divisor = graph.call(Function::Scalar("hypot"), &[ONE, x]);
            over(graph, ONE, divisor)
        }
        ("hypot", _) => return arguments.iter().map(|&x| over_positive(graph, x, value)).collect(),
        _ => unreachable!(
            "a test asks for the slope of every row of the table, and `{name}` has none"
        ),
    }]
}

/// The slopes of `value`, which is `x` to the power `y`. One that is not finite for want of a
/// positive base is zero.
fn of_power(graph: &mut Graph, x: Scaled, y: Scaled, value: Scaled) -> Vec<Scaled> {
    let lower = graph.add(y, ONE.neg());
    let lower = graph.call(Function::Scalar("powf"), &[x, lower]);
    let by_base = graph.product(y, lower);
    let is_zero = graph.test(Function::Equal, &[x, Scaled::ZERO]);
    let is_root = graph.test(Function::Less, &[y, ONE]);
    let is_steep = graph.and(is_zero, is_root);

    let ln = graph.call(Function::Scalar("ln"), &[x]);
    let by_exponent = graph.product(value, ln);
    let has_no_ln = graph.test(Function::LessOrEqual, &[x, Scaled::ZERO]);
    Vec::from([(is_steep, by_base), (has_no_ln, by_exponent)].map(|(has_none, slope)| {
        let join = graph.join(has_none);
        graph.select(join, Scaled::ZERO, slope)
    }))
}

/// `a / b` as the program's own divisions are copied, so that it shares a node with them.
fn over(graph: &mut Graph, a: Scaled, b: Scaled) -> Scaled {
    graph.call(Function::Divide, &[a, b])
}

/// `a / b`, or zero where `b` is.
fn over_positive(graph: &mut Graph, a: Scaled, b: Scaled) -> Scaled {
    let (quotient, is_zero) = (over(graph, a, b), graph.test(Function::Equal, &[b, Scaled::ZERO]));
    let join = graph.join(is_zero);
    graph.select(join, Scaled::ZERO, quotient)
}

fn one_plus_square(graph: &mut Graph, x: Scaled) -> Scaled {
    let square = graph.product(x, x);
    graph.add(ONE, square)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::residue::Sampler;

    #[test]
    fn every_scalar_function_has_its_slopes() {
        for &(name, count) in clifford_core::SCALAR_FUNCTIONS {
            let mut graph = Graph::new(Sampler::for_text(name));
            let arguments = Vec::from_iter((0..count).map(|slot| graph.input(0, slot)));
            let value = graph.call(Function::Scalar(name), &arguments);
            // The first are constants, and the others are copied as choices.
            if count > 0 && !["min", "max"].contains(&name) {
                let slopes =
                    of(&mut graph, Function::Scalar(name), &arguments, value, Care::Finite);
                let is_flat = ["signum", "floor", "ceil", "round", "trunc"].contains(&name);
                assert_eq!(slopes.is_empty(), is_flat, "{name}");
            }
        }
    }
}
