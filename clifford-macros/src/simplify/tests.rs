//! Each stage on expressions that are small enough to work out by hand.

use super::*;
use crate::fraction::Fraction;
use crate::residue::Sampler;

/// The outputs of `program` for these arguments. A truth value is 0 or 1.
pub fn run(program: &Program, arguments: &[&[f64]]) -> Vec<f64> {
    let mut machine = Machine { program, arguments, steps: vec![f64::NAN; program.steps.len()] };
    machine.run(&program.body());
    program.outputs.iter().map(|&output| machine.at(output)).collect()
}

struct Machine<'a> {
    program: &'a Program,
    arguments: &'a [&'a [f64]],
    steps: Vec<f64>,
}

impl Machine<'_> {
    fn at(&self, operand: Operand) -> f64 {
        match operand {
            Operand::Constant(constant) => constant.to_f64(),
            Operand::Input { argument, slot, .. } => self.arguments[argument][slot],
            Operand::Step(step) => self.steps[step],
        }
    }

    fn run(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                &Statement::Step(step) => self.steps[step] = self.step(&self.program.steps[step]),
                Statement::Guarded { condition, when, body, .. } => {
                    if self.at(*condition) == f64::from(*when) {
                        self.run(body);
                    }
                }
                Statement::Loop { carries, body } => {
                    carries.iter().for_each(|x| self.steps[x.variable] = self.at(x.first));
                    while self.steps[carries[0].variable] == 1.0 {
                        self.run(body);
                        let next = Vec::from_iter(carries.iter().map(|x| self.at(x.next)));
                        carries
                            .iter()
                            .zip(next)
                            .for_each(|(x, next)| self.steps[x.variable] = next);
                    }
                }
            }
        }
    }

    fn step(&self, step: &Step) -> f64 {
        let at = |operand: Operand| self.at(operand);
        let term = |x: &Summand| {
            at(x.left) * x.right.map_or(1.0, at) * if x.negative { -1.0 } else { 1.0 }
        };
        match *step {
            Step::Sum(ref summands) => summands.iter().map(term).sum(),
            Step::Call(function, ref x) => {
                call(function, &Vec::from_iter(x.iter().map(|&x| at(x))))
            }
            Step::Select { operands: [test, yes, no], .. } => {
                at(if at(test) == 1.0 { yes } else { no })
            }
            Step::Final { variable, .. } => self.steps[variable],
            Step::Carried { .. } | Step::Loop(_) => unreachable!("their loop stands for them"),
        }
    }
}

fn call(function: Function, arguments: &[f64]) -> f64 {
    use Function::*;
    match (function, arguments) {
        (Add, [a, b]) => a + b,
        (Subtract, [a, b]) => a - b,
        (Multiply, [a, b]) => a * b,
        (Divide, [a, b]) => a / b,
        (Invert, [x]) => 1.0 / x,
        (Balance, _) => 1.0,
        (Number(_, bits), []) => f64::from_bits(bits),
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
            _ => None,
        };
        Vec::from_iter(program(&graph, outputs).body().into_iter().filter_map(guard))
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

/// Halves `x` until it is at most `y * z`, and counts the rounds.
fn halvings() -> Program {
    let (mut graph, [x, y, z]) = inputs();
    let (of, _) = graph.open_loop(Condition::TRUE);
    let [x, count, unused] = [x, Scaled::ZERO, y].map(|first| graph.carry(of, first));
    let (half, limit) = (x.times(Fraction::HALF), graph.product(y, z));
    let goes_on = graph.test(Function::Less, &[limit, half]);
    let next = [half, graph.add(count, Scaled::ONE), graph.product(unused, unused)];
    let last = graph.close_loop(of, goes_on, &next);
    program(&graph, &last[..2])
}

#[test]
fn a_loop_carries_what_is_used_and_leaves_the_rest_outside() {
    assert_eq!(run(&halvings(), &[&[100.0, 2.0, 5.0]]), [6.25, 4.0]);
    let listing = "\
t0: Bool = Truth(true)()
t4: Scalar = x0.1 * x0.2
loop t1 = t0, t2 = x0.0, t3 = 0
    t5: Scalar = 1/2 * t2
    t6: Bool = Less(t4, t5)
    t7: Scalar = 1 + t3
next t6, t5, t7
t9: Scalar = t2
t10: Scalar = t3
give t9, t10
";
    assert_eq!(halvings().to_string(), listing);
}

#[test]
#[should_panic(expected = "differ in type")]
fn the_verifier_sees_a_mixed_sum() {
    let (mut graph, [x, y, _]) = inputs();
    let wide = graph.call(Function::Convert(Type::F64), &[x]);
    let sum = graph.call(Function::Add, &[y, wide]);
    program(&graph, &[sum]);
}

#[test]
#[should_panic(expected = "is not in scope")]
fn the_verifier_sees_a_variable_outside_its_loop() {
    let mut program = halvings();
    program.outputs[0] = Operand::Step(5);
    program.verify();
}

#[test]
fn a_long_chain_of_exits_stays_shallow() {
    fn depth(statements: &[Statement]) -> usize {
        let inside = |statement: &Statement| match statement {
            Statement::Guarded { body, .. } => 1 + depth(body),
            _ => 0,
        };
        statements.iter().map(inside).max().unwrap_or(0)
    }
    let (mut graph, [mut x, y, _]) = inputs();
    let mut exits = Vec::new();
    for _ in 0..600 {
        x = graph.call(Function::Scalar("sin"), &[x]);
        exits.push((graph.test(Function::Less, &[x, y]), x));
    }
    let result = exits.into_iter().rfold(Scaled::ONE, |late, (leaves, early)| {
        let join = graph.join(leaves);
        graph.select(join, early, late)
    });
    let program = program(&graph, &[result]);
    assert!((8..=32).contains(&depth(&program.body())));
    let first_below = std::iter::successors(Some(1.0_f64), |x| Some(x.sin())).find(|&x| x < 0.1);
    assert_eq!(Some(run(&program, &[&[1.0, 0.1]])[0]), first_below);
}
