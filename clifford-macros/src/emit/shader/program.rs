//! Prints a program as the body of a function.

use super::dialect::{Dialect, fill};
use super::names::Scope;
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Statement, Step, Summand, Type};

/// Shader compilers recurse once for each term of a sum, so longer ones take several statements.
const TERMS_PER_STATEMENT: usize = 16;

pub struct Printer<'a> {
    dialect: &'a Dialect,
    program: &'a Program,
    pub scope: Scope<'a>,
    /// An expression for each leaf of each argument.
    inputs: &'a [Vec<String>],
    /// Whether each argument has been read.
    pub is_read: Vec<bool>,
    pub text: String,
    depth: usize,
    variables: usize,
    steps: Vec<String>,
}

/// A constant of `program` that a device would not keep: it may flush a subnormal number to zero.
pub fn unfit_constant(program: &Program, dialect: &Dialect) -> Option<Fraction> {
    let is_kept = |x: &Fraction| *x == Fraction::ZERO || single(*x).is_normal();
    program.constants().find(|x| !dialect.is_double() && !is_kept(x))
}

/// Rounded as the Rust function rounds it over `f32`.
fn single(constant: Fraction) -> f32 {
    constant.numerator as f32 / constant.denominator as f32
}

impl<'a> Printer<'a> {
    /// It has printed every step.
    pub fn new(
        dialect: &'a Dialect,
        program: &'a Program,
        scope: Scope<'a>,
        inputs: &'a [Vec<String>],
    ) -> Self {
        let mut printer = Self {
            dialect,
            program,
            scope,
            inputs,
            is_read: vec![false; inputs.len()],
            text: String::new(),
            depth: 1,
            variables: 0,
            steps: vec![String::new(); program.steps.len()],
        };
        printer.statements(&program.body());
        printer
    }

    pub fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }

    pub fn operand(&mut self, operand: Operand) -> String {
        match operand {
            Operand::Constant(value) if self.dialect.is_double() => self.literal(value.to_f64()),
            Operand::Constant(value) => self.literal(single(value).into()),
            Operand::Input { argument, slot } => {
                self.is_read[argument] = true;
                self.inputs[argument][slot].clone()
            }
            Operand::Step(step) => self.steps[step].clone(),
        }
    }

    pub fn zero(&self, is_truth: bool) -> String {
        if is_truth { self.dialect.truth[1].to_owned() } else { self.literal(0.0) }
    }

    fn literal(&self, value: f64) -> String {
        match self.dialect.is_double() {
            true => format!("{value:?}"),
            false => format!("{:?}{}", value as f32, self.dialect.suffix),
        }
    }

    fn type_of(&self, is_truth: bool) -> &'a str {
        if is_truth { self.dialect.truth[0] } else { self.dialect.scalar }
    }

    fn fresh(&mut self) -> String {
        self.variables += 1;
        self.scope.declare(&format!("t{}", self.variables - 1))
    }

    fn bind(&mut self, of: &str, value: &str) -> String {
        let variable = self.fresh();
        self.line(&self.dialect.binding(&variable, of, value));
        variable
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            let (condition, when, body, results) = match statement {
                &Statement::Step(step) => {
                    self.steps[step] =
                        self.step(&self.program.steps[step], self.program.types[step]);
                    continue;
                }
                Statement::Loop { .. } => unimplemented!(),
                Statement::Guarded { condition, when, body, results } => {
                    (self.operand(*condition), when, body, results)
                }
            };
            let variables = Vec::from_iter(results.iter().map(|&step| {
                let (name, is_truth) = (self.fresh(), self.program.types[step] == Type::Bool);
                let variable = self.dialect.variable(&name, self.type_of(is_truth));
                self.line(&format!("{variable} = {};", self.zero(is_truth)));
                name
            }));
            self.line(&format!("if ({}{condition}) {{", if *when { "" } else { "!" }));
            self.depth += 1;
            self.statements(body);
            for (&step, variable) in results.iter().zip(variables) {
                self.line(&format!("{variable} = {};", self.steps[step]));
                self.steps[step] = variable;
            }
            self.depth -= 1;
            self.line("}");
        }
    }

    fn step(&mut self, step: &Step, of: Type) -> String {
        let value = match step {
            Step::Sum(summands) => return self.sum(summands),
            &Step::Call(Function::Truth(truth), _) => {
                return self.dialect.truth[1 + usize::from(truth)].to_owned();
            }
            &Step::Call(Function::Number(_, bits), _) => self.number(f64::from_bits(bits)),
            Step::Call(function, operands) => self.call(*function, operands),
            Step::Carried { .. } | Step::Loop(_) | Step::Final { .. } => unimplemented!(),
            Step::Select { operands, .. } => {
                let operands = operands.map(|x| self.operand(x));
                fill(self.dialect.select, &operands.each_ref().map(String::as_str))
            }
        };
        self.bind(self.type_of(of == Type::Bool), &value)
    }

    fn number(&mut self, value: f64) -> String {
        let is_plain = value == 0.0 || (value as f32).is_normal();
        match self.dialect.bits {
            _ if is_plain || self.dialect.is_double() && value.is_finite() => self.literal(value),
            // Through a variable, since a constant expression that is not finite is an error.
            Some([_, from_bits]) => {
                let bits = self.bind("uint", &format!("{}u", (value as f32).to_bits()));
                format!("{from_bits}({bits})")
            }
            None if value.is_nan() => "NAN".to_owned(),
            None if value.abs() < 1.0 => self.literal(value),
            None => format!("{}INFINITY", if value < 0.0 { "-" } else { "" }),
        }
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
                if let Some(right) = summand.right {
                    sum += &format!(" * {}", self.operand(right));
                }
            }
            self.bind(self.dialect.scalar, &sum)
        })
    }

    fn call(&mut self, function: Function, operands: &[Operand]) -> String {
        // A constant expression with no finite value would reject the whole shader.
        let variable = |&operand: &Operand| match (operand, self.operand(operand)) {
            (Operand::Constant(_), x) => self.bind(self.dialect.scalar, &x),
            (_, x) => x,
        };
        let all: Vec<String> = operands.iter().map(variable).collect();
        let (all, dialect) = (Vec::from_iter(all.iter().map(String::as_str)), self.dialect);
        match function {
            Function::Divide => fill("$0 / $1", &all),
            Function::Invert => format!("{} / {}", self.literal(1.0), all[0]),
            Function::Less => fill("$0 < $1", &all),
            Function::LessOrEqual => fill("$0 <= $1", &all),
            Function::Equal if all[0] == all[1] && dialect.bits.is_none() => {
                fill("!isnan($0)", &all)
            }
            Function::Equal => fill("$0 == $1", &all),
            Function::Not => fill("!$0", &all),
            Function::IsInvertible => dialect.call("is_invertible", &all),
            Function::Scalar(name) => dialect.call(name, &all),
            Function::Balance => {
                let mut largest = self.literal(0.0);
                for x in all {
                    let larger = dialect.call("max", &[&largest, &dialect.call("abs", &[x])]);
                    largest = self.bind(dialect.scalar, &larger);
                }
                dialect.call("balance", &[&largest])
            }
            _ => {
                unreachable!("a constant is no call, and a shader has none from outside")
            }
        }
    }
}
