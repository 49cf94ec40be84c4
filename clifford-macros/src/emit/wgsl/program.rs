//! Prints a straight-line program as the body of a WGSL function over `f32`.

use super::names::Scope;
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Step, Summand};

/// Shader compilers recurse once for each term of a sum, so longer ones take several statements.
const TERMS_PER_STATEMENT: usize = 16;

struct Printer<'a> {
    scope: Scope<'a>,
    inputs: &'a [Vec<String>],
    failure: &'a str,
    statements: Vec<String>,
    steps: Vec<String>,
}

/// Statements, then an expression for each output.
///
/// `inputs` has an expression for each coefficient of each argument, and `failure` is the value to
/// return if an inverse does not exist.
pub fn body<'a>(
    program: &Program,
    scope: Scope<'a>,
    inputs: &'a [Vec<String>],
    failure: &'a str,
) -> (Vec<String>, Vec<String>) {
    let mut printer = Printer { scope, inputs, failure, statements: Vec::new(), steps: Vec::new() };
    for step in &program.steps {
        let variable = match step {
            Step::Sum(summands) => printer.sum(summands),
            &Step::Call(function, operand) => printer.call(function, operand),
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

    fn call(&mut self, function: Function, operand: Operand) -> String {
        let mut x = self.operand(operand);
        if let Operand::Constant(_) = operand {
            // A constant expression with no finite value would reject the whole shader.
            x = self.bind(&x);
        }
        if function == Function::CheckedReciprocal {
            // WGSL divides accurately by 2^-126 up to 2^126. The test reads the exponent, because
            // a device may assume that a float is never infinite or NaN.
            let refused = format!("((bitcast<u32>({x}) >> 23u) & 0xffu) - 1u >= 252u");
            self.statements.push(format!("if {refused} {{ return {}; }}", self.failure));
        }
        self.bind(&match function {
            Function::Reciprocal | Function::CheckedReciprocal => format!("1.0f / {x}"),
            Function::Sqrt => format!("sqrt({x})"),
            Function::Abs => format!("abs({x})"),
            // WGSL's `sign` is 0 at 0, where Rust's `signum` is 1.
            Function::Signum => format!("select(1.0f, -1.0f, bitcast<i32>({x}) < 0i)"),
            Function::Sin => format!("sin({x})"),
            Function::Cos => format!("cos({x})"),
        })
    }
}
