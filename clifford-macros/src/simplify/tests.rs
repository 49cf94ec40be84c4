//! Each stage on expressions that are small enough to work out by hand.

use super::*;
use crate::fraction::Fraction;
use crate::residue::Sampler;

/// The outputs of `program` for these arguments. A truth value is 0 or 1.
pub fn run(program: &Program, arguments: &[&[f64]]) -> Vec<f64> {
    let value = |steps: &[f64], operand: Operand| match operand {
        Operand::Constant(constant) => constant.to_f64(),
        Operand::Input { argument, slot } => arguments[argument][slot],
        Operand::Step(step) => steps[step],
    };
    let mut steps = Vec::new();
    for step in &program.steps {
        let at = |operand: Operand| value(&steps, operand);
        let term = |x: &Summand| {
            at(x.left) * x.right.map_or(1.0, at) * if x.negative { -1.0 } else { 1.0 }
        };
        let result = match step {
            Step::Sum(summands) => summands.iter().map(term).sum(),
            Step::Call(function, x) => call(*function, &Vec::from_iter(x.iter().map(|&x| at(x)))),
            Step::Select { operands: [test, yes, no], .. } => {
                at(if at(*test) == 1.0 { *yes } else { *no })
            }
        };
        steps.push(result);
    }
    program.outputs.iter().map(|&output| value(&steps, output)).collect()
}

fn call(function: Function, arguments: &[f64]) -> f64 {
    use Function::*;
    match (function, arguments) {
        (Divide, [a, b]) => a / b,
        (Invert, [x]) => 1.0 / x,
        (Balance, _) => 1.0,
        (Number(bits), []) => f64::from_bits(bits),
        (IsInvertible, [x]) => f64::from(x.is_finite() && x.recip().is_finite()),
        (Less, [a, b]) => f64::from(a < b),
        (LessOrEqual, [a, b]) => f64::from(a <= b),
        (Equal, [a, b]) => f64::from(a == b),
        (Not, [x]) => 1.0 - x,
        (Truth(truth), []) => f64::from(truth),
        (Scalar("sqrt"), [x]) => x.sqrt(),
        (Scalar("sin"), [x]) => x.sin(),
        _ => panic!("the tests do not use {function:?}"),
    }
}

fn inputs() -> (Graph, [Scaled; 3]) {
    let mut graph = Graph::new(Sampler::for_text("tests"));
    let inputs = [0, 1, 2].map(|slot| graph.input(0, slot));
    (graph, inputs)
}

fn program(graph: &Graph, outputs: &[Scaled]) -> Program {
    Program::new(graph, outputs).expect("the constants are small")
}

#[test]
fn an_identity_of_polynomials_cancels_without_being_expanded() {
    let (mut graph, [x, y, _]) = inputs();
    let (sum, difference) = (graph.sum(vec![x, y]), graph.sum(vec![x, y.neg()]));
    let terms = [(sum, difference), (x, x.neg()), (y, y)].map(|(a, b)| graph.product(a, b));
    assert!(graph.sum(terms.to_vec()).is_zero());
    assert!(!graph.sum(terms[..2].to_vec()).is_zero());
}

#[test]
fn multiples_of_a_sum_share_its_steps() {
    let (mut graph, [x, y, _]) = inputs();
    let three = Fraction::integer(3);
    let outputs = [graph.sum(vec![x, y.neg()]), graph.sum(vec![y.times(three), x.times(-three)])];
    let program = program(&graph, &outputs);
    assert_eq!((program.cost().multiplications, program.cost().additions), (1, 1));
    assert_eq!(run(&program, &[&[7.0, 2.0]]), [5.0, -15.0]);
}

#[test]
fn a_division_becomes_a_product_only_if_that_is_exact() {
    let (mut graph, [x, ..]) = inputs();
    let mut divisions = |divisor: i128| {
        let quotient = graph.divide(x, Scaled::constant(Fraction::integer(divisor)));
        program(&graph, &[quotient]).calls().count()
    };
    assert_eq!([divisions(4), divisions(3)], [0, 1]);
}

#[test]
fn a_choice_on_the_opposite_condition_swaps_its_arms() {
    let (mut graph, [x, y, z]) = inputs();
    let is_less = graph.test(Function::Less, &[x, y]);
    let opposite = graph.not(is_less);
    let join = graph.join(opposite);
    let choice = graph.select(join, x, z);
    let program = program(&graph, &[choice]);
    assert!(program.calls().all(|call| call != Function::Not));
    assert_eq!(run(&program, &[&[1.0, 2.0, 9.0]]), [9.0]);
    assert_eq!(run(&program, &[&[3.0, 2.0, 9.0]]), [3.0]);
}

#[test]
fn only_a_costly_arm_that_nothing_else_reads_is_guarded() {
    let (mut graph, [x, y, _]) = inputs();
    let (is_less, sine) =
        (graph.test(Function::Less, &[x, y]), graph.call(Function::Scalar("sin"), &[x]));
    let (square, join) = (graph.product(y, y), graph.join(is_less));
    let choice = graph.select(join, sine, square);
    let guards = |outputs: &[Scaled]| {
        let guard = |statement: Statement| match statement {
            Statement::Guarded { when, body, .. } => Some((when, body.len())),
            Statement::Step(_) => None,
        };
        Vec::from_iter(nest(&program(&graph, outputs)).into_iter().filter_map(guard))
    };
    assert_eq!(guards(&[choice]), [(true, 1)]);
    assert_eq!(guards(&[choice, sine]), []);
}

#[test]
fn a_unit_norm_is_nominal_and_is_still_computed() {
    let (mut graph, [x, y, _]) = inputs();
    let squares = [x, y].map(|x| graph.product(x, x));
    let norm = graph.sum(squares.to_vec());
    let mut nominal = Nominal::new(&graph);
    nominal.assume(&graph, norm, Fraction::ONE);
    let square_of_norm = graph.product(norm, norm);
    assert_eq!(nominal.constant(&graph, square_of_norm), Some(Fraction::ONE));
    assert_eq!(run(&program(&graph, &[square_of_norm]), &[&[1.0, 2.0]]), [25.0]);
}

#[test]
fn a_constant_that_overflows_gives_no_program() {
    let (graph, [x, ..]) = inputs();
    let large = Fraction::integer(1 << 100);
    assert!(Program::new(&graph, &[x.times(large)]).is_some());
    assert!(Program::new(&graph, &[x.times(large).times(large)]).is_none());
}
