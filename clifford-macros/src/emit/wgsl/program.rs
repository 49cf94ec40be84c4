//! Prints a straight-line program as the body of a WGSL function over `f32`.

use super::names::Scope;
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Step, Summand};

/// Shader compilers recurse once for each term of a sum, so longer ones take several statements.
const TERMS_PER_STATEMENT: usize = 16;

struct Printer<'a> {
    scope: Scope<'a>,
    inputs: &'a [Vec<String>],
    statements: Vec<String>,
    steps: Vec<String>,
}

/// Statements, then an expression for each output.
///
/// `inputs` has an expression for each coefficient of each argument.
pub fn body<'a>(
    program: &Program,
    scope: Scope<'a>,
    inputs: &'a [Vec<String>],
) -> (Vec<String>, Vec<String>) {
    let mut printer = Printer { scope, inputs, statements: Vec::new(), steps: Vec::new() };
    for step in &program.steps {
        let variable = match step {
            Step::Sum(summands) => printer.sum(summands),
            Step::Call(function, operands) => printer.call(*function, operands),
            Step::Select { operands, .. } => {
                let [condition, yes, no] = operands.map(|x| printer.operand(x));
                printer.bind(&format!("select({no}, {yes}, {condition})"))
            }
        };
        printer.steps.push(variable);
    }
    let outputs = program.outputs.iter().map(|&output| printer.operand(output)).collect();
    (printer.statements, outputs)
}

/// Whether a device would keep the constant: it may flush a subnormal number to zero.
pub fn fits(constant: Fraction) -> bool {
    constant == Fraction::ZERO || single(constant).is_normal()
}

/// Rounded as the Rust function rounds it over `f32`.
fn single(constant: Fraction) -> f32 {
    constant.numerator as f32 / constant.denominator as f32
}

impl Printer<'_> {
    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Constant(value) => format!("{:?}f", single(value)),
            Operand::Input { argument, slot } => self.inputs[argument][slot].clone(),
            Operand::Step(step) => self.steps[step].clone(),
        }
    }

    fn bind(&mut self, value: &str) -> String {
        let variable = self.scope.declare(&format!("t{}", self.statements.len()));
        self.statements.push(format!("let {variable} = {value};"));
        variable
    }

    fn sum(&mut self, summands: &[Summand]) -> String {
        summands.chunks(TERMS_PER_STATEMENT).fold(String::new(), |mut sum, chunk| {
            for summand in chunk {
                sum += match (sum.is_empty(), summand.negative) {
                    (true, false) => "",
                    (true, true) => "-",
                    (false, false) => " + ",
                    (false, true) => " - ",
                };
                sum += &self.operand(summand.left);
                sum.extend(summand.right.map(|right| format!(" * {}", self.operand(right))));
            }
            self.bind(&sum)
        })
    }

    fn call(&mut self, function: Function, operands: &[Operand]) -> String {
        // A constant expression with no finite value would reject the whole shader.
        let variable = |&operand: &Operand| match (operand, self.operand(operand)) {
            (Operand::Constant(_), x) => self.bind(&x),
            (_, x) => x,
        };
        let all: Vec<String> = operands.iter().map(variable).collect();
        let [x, y] = [0, 1].map(|place| all.get(place).map_or("", String::as_str));
        let value = match function {
            Function::Truth(truth) => return truth.to_string(),
            Function::Divide => format!("{x} / {y}"),
            Function::Invert => format!("1.0f / {x}"),
            // WGSL divides accurately by 2^-126 up to 2^126. The test reads the exponent, because
            // a device may assume that a float is never infinite or NaN.
            Function::IsInvertible => format!("((bitcast<u32>({x}) >> 23u) & 0xffu) - 1u < 252u"),
            Function::Less => format!("{x} < {y}"),
            Function::LessOrEqual => format!("{x} <= {y}"),
            Function::Equal => format!("{x} == {y}"),
            Function::Not => format!("!{x}"),
            Function::Number(bits) => {
                let value = f64::from_bits(bits) as f32;
                let bits = self.bind(&format!("{}u", value.to_bits()));
                format!("bitcast<f32>({bits})")
            }
            // WGSL's `sign` is 0 at 0, where Rust's `signum` is 1.
            Function::Scalar("signum") => format!("select(1.0f, -1.0f, bitcast<i32>({x}) < 0i)"),
            Function::Scalar("copysign") => {
                format!("select(abs({x}), -abs({x}), bitcast<i32>({y}) < 0i)")
            }
            Function::Scalar("hypot") => format!("length(vec2f({x}, {y}))"),
            Function::Scalar("ln") => format!("log({x})"),
            Function::Scalar("ln_1p") => format!("log(1.0f + {x})"),
            Function::Scalar(name) => format!("{name}({})", all.join(", ")),
            Function::Balance | Function::External(_) => {
                unreachable!("a shader's program has none")
            }
        };
        self.bind(&value)
    }
}
