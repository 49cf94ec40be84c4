//! Prints a program as the body of a function.

use super::dialect::{Dialect, fill};
use super::names::Scope;
use super::types::Layout;
use crate::fraction::Fraction;
use crate::simplify::{Carry, Function, Operand, Program, Statement, Step, Summand, Type};

/// Shader compilers recurse once for each term of a sum, so longer ones take several statements.
const TERMS_PER_STATEMENT: usize = 16;

/// A function that has been written.
#[derive(Clone)]
pub struct Written {
    pub name: String,
    pub parameters: Vec<Layout>,
    pub result: Layout,
}

pub type Callees = std::collections::BTreeMap<usize, Written>;

pub struct Printer<'a> {
    dialect: &'static Dialect,
    program: &'a Program,
    pub scope: Scope<'a>,
    /// An expression for each leaf of each argument. For a slice they are its length, and then the leaves
    /// of the item at the index `$0`.
    inputs: &'a [Vec<String>],
    /// By their numbers. One that it does not call may be missing.
    callees: &'a Callees,
    /// Whether each argument has been read.
    pub is_read: Vec<bool>,
    pub text: String,
    depth: usize,
    variables: usize,
    steps: Vec<String>,
}

/// Says what a device would not keep of `program` or of these other `types`. It may flush a
/// subnormal number to zero. `key` is what asked for this language.
pub fn check_fit(
    program: &Program,
    types: impl Iterator<Item = Type>,
    dialect: &Dialect,
    key: &str,
) -> Result<(), String> {
    let is_kept = |x: &Fraction| *x == Fraction::ZERO || single(*x).is_normal();
    if let Some(constant) = program.constants().find(|x| !dialect.is_double() && !is_kept(x)) {
        return Err(format!(
            "needs the constant {constant}, which is outside the range of a shader's `f32`; rescale it, or remove `{key}`"
        ));
    }
    let long = types.chain(program.types.iter().copied()).find_map(|of| match of {
        Type::Integer(name @ ("u64" | "i64")) => Some(format!("`{name}`")),
        Type::F64 => Some("`f64` beside its own scalar".to_owned()),
        _ => None,
    });
    long.filter(|_| !dialect.is_c()).map_or(Ok(()), |long| {
        Err(format!("computes in {long}, and a shader has only 32 bits; write it in those, or remove `{key}`"))
    })
}

/// Rounded as the Rust function rounds it over `f32`.
fn single(constant: Fraction) -> f32 {
    constant.numerator as f32 / constant.denominator as f32
}

impl<'a> Printer<'a> {
    /// It has printed every step.
    pub fn new(
        dialect: &'static Dialect,
        program: &'a Program,
        scope: Scope<'a>,
        inputs: &'a [Vec<String>],
        callees: &'a Callees,
    ) -> Self {
        let mut printer = Self {
            dialect,
            program,
            scope,
            inputs,
            callees,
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
            Operand::Constant(value) if self.dialect.is_double() => {
                self.dialect.literal(value.to_f64())
            }
            Operand::Constant(value) => self.dialect.literal(single(value).into()),
            Operand::Input { argument, slot, .. } => {
                self.is_read[argument] = true;
                self.inputs[argument][slot].clone()
            }
            Operand::Step(step) => self.steps[step].clone(),
        }
    }

    pub fn zero(&self, of: Type) -> String {
        match of {
            Type::Bool => self.dialect.truth[1].to_owned(),
            Type::Integer(_) => self.dialect.integer(of, 0),
            _ => self.dialect.for_type(of).literal(0.0),
        }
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

    /// A variable that can change, with its first value.
    fn variable(&mut self, of: Type, value: &str) -> String {
        let name = self.fresh();
        self.line(&format!(
            "{} = {value};",
            self.dialect.variable(&name, &self.dialect.name_of(of))
        ));
        name
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                &Statement::Step(step) => self.steps[step] = self.step(step),
                Statement::Loop { carries, body } => self.repeated(carries, body),
                Statement::Guarded { condition, when, body, results } => {
                    let condition =
                        format!("{}{}", if *when { "" } else { "!" }, self.operand(*condition));
                    self.guarded(&condition, body, results);
                }
            }
        }
    }

    fn block(&mut self, head: &str, inside: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.line("}");
    }

    fn guarded(&mut self, condition: &str, body: &[Statement], results: &[usize]) {
        let types = results.iter().map(|&step| self.program.types[step]);
        let variables = Vec::from_iter(types.map(|of| self.variable(of, &self.zero(of))));
        self.block(&format!("if ({condition})"), |this| {
            this.statements(body);
            for (&step, variable) in results.iter().zip(variables) {
                this.line(&format!("{variable} = {};", this.steps[step]));
                this.steps[step] = variable;
            }
        });
    }

    fn repeated(&mut self, carries: &[Carry], body: &[Statement]) {
        for carry in carries {
            let first = self.operand(carry.first);
            self.steps[carry.variable] = self.variable(self.program.types[carry.variable], &first);
        }
        self.block(&format!("while ({})", self.steps[carries[0].variable]), |this| {
            this.statements(body);
            // One variable may be the next value of another.
            let next = Vec::from_iter(carries.iter().map(|carry| {
                let next = this.operand(carry.next);
                match carries.iter().any(|other| carry.next == Operand::Step(other.variable)) {
                    true => {
                        this.bind(&this.dialect.name_of(this.program.types[carry.variable]), &next)
                    }
                    false => next,
                }
            }));
            for (carry, next) in carries.iter().zip(next) {
                this.line(&format!("{} = {next};", this.steps[carry.variable]));
            }
        });
    }

    fn step(&mut self, step: usize) -> String {
        let of = self.program.types[step];
        let value = match &self.program.steps[step] {
            Step::Sum(summands) => return self.sum(summands, of),
            &Step::Call(Function::Truth(truth), _) => {
                return self.dialect.truth[1 + usize::from(truth)].to_owned();
            }
            &Step::Call(Function::Number(_, bits), _) => self.number(f64::from_bits(bits), of),
            &Step::Call(Function::Integer(_, value), _) => self.dialect.integer(of, value),
            &Step::Call(Function::Len(argument), _) => self.inputs[argument][0].clone(),
            &Step::Call(Function::Item { argument, slot, .. }, ref index) => {
                let (index, all) = (self.operand(index[0]), &self.inputs[argument]);
                let (is_inside, leaf) =
                    (format!("({index} < {})", all[0]), fill(&all[1 + slot], &[&index]));
                fill(self.dialect.select, &[&is_inside, &leaf, &self.zero(of)])
            }
            &Step::Call(Function::Reinterpret(_), ref x) => self.reinterpreted(x[0], of),
            &Step::Call(Function::Outlined(callee), ref leaves) => {
                return self.outlined(callee, leaves);
            }
            &Step::Call(Function::Leaf(_, leaf), ref call) => {
                let &[Operand::Step(call)] = &call[..] else { unreachable!("a call is a step") };
                let Step::Call(Function::Outlined(callee), _) = self.program.steps[call] else {
                    unreachable!("it has leaves")
                };
                return format!(
                    "{}{}",
                    self.steps[call], self.callees[&callee].result.leaves[leaf].0
                );
            }
            Step::Call(function, operands) => self.call(*function, operands),
            Step::Select { operands, .. } => {
                let operands = operands.map(|x| self.operand(x));
                fill(self.dialect.select, &operands.each_ref().map(String::as_str))
            }
            &Step::Final { variable, .. } => return self.steps[variable].clone(),
            Step::Carried { .. } | Step::Loop(_) => unreachable!("a loop stands for these"),
        };
        self.bind(&self.dialect.name_of(of), &value)
    }

    fn outlined(&mut self, callee: usize, leaves: &[Operand]) -> String {
        let (Written { name, parameters, result }, mut leaves) =
            (&self.callees[&callee], leaves.iter());
        let arguments = Vec::from_iter(parameters.iter().map(|layout| {
            let (argument, word) =
                (self.fresh(), if self.dialect.has_trailing_types { "var " } else { "" });
            let mut line = format!(
                "{word}{};",
                self.dialect.declaration(&argument, &layout.name, &layout.lengths)
            );
            for ((way, _), &leaf) in layout.leaves.iter().zip(&mut leaves) {
                line += &format!(" {argument}{way} = {};", self.operand(leaf));
            }
            self.line(&line);
            argument
        }));
        self.bind(&result.name, &format!("{name}({})", arguments.join(", ")))
    }

    fn reinterpreted(&mut self, operand: Operand, to: Type) -> String {
        let (from, x) =
            (self.dialect.name_of(self.program.type_of(operand)), self.operand(operand));
        let x = self.bind(&from, &x);
        if let Some(functions) = self.dialect.bits {
            return format!("{}({x})", functions[usize::from(to.is_float())]);
        }
        let result = self.variable(to, &self.zero(to));
        self.line(&format!("memcpy(&{result}, &{x}, sizeof {x});"));
        result
    }

    fn number(&mut self, value: f64, of: Type) -> String {
        let dialect = self.dialect.for_type(of);
        let value = if dialect.is_double() { value } else { f64::from(value as f32) };
        match dialect.bits {
            _ if value == 0.0 || (value as f32).is_normal() => dialect.literal(value),
            // Through a variable, since a constant expression that is not finite is an error.
            Some([_, from_bits]) => {
                let bits = self.bind("uint", &format!("{}u", (value as f32).to_bits()));
                format!("{from_bits}({bits})")
            }
            None if value.is_finite() => dialect.literal(value),
            None if value.is_nan() => "NAN".to_owned(),
            None => format!("{}INFINITY", if value < 0.0 { "-" } else { "" }),
        }
    }

    fn sum(&mut self, summands: &[Summand], of: Type) -> String {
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
            self.bind(&self.dialect.name_of(of), &sum)
        })
    }

    fn call(&mut self, function: Function, operands: &[Operand]) -> String {
        let from = operands.first().map_or(Type::Scalar, |&x| self.program.type_of(x));
        let dialect = self.dialect.for_type(from);
        // A constant expression with no finite value would reject the whole shader.
        let is_constant = |operand: &Operand| matches!(operand, Operand::Constant(_));
        let needs_variables = operands.iter().all(is_constant) || function.cost() > 1;
        let variable = |operand: &Operand| match self.operand(*operand) {
            x if is_constant(operand) && needs_variables => self.bind(dialect.scalar, &x),
            x => x,
        };
        let all: Vec<String> = operands.iter().map(variable).collect();
        let all = Vec::from_iter(all.iter().map(String::as_str));
        match function {
            Function::Add => fill("$0 + $1", &all),
            Function::Subtract => fill("$0 - $1", &all),
            Function::Multiply => fill("$0 * $1", &all),
            Function::Divide => fill("$0 / $1", &all),
            Function::Remainder => dialect.call("remainder", &all),
            Function::MulAdd => dialect.call("mul_add", &all),
            Function::Invert => format!("{} / {}", dialect.literal(1.0), all[0]),
            Function::Weigh => {
                let (zero, product) = (dialect.literal(0.0), fill("$0 * $1", &all));
                let has_zero = format!("({} == {zero} || {} == {zero})", all[0], all[1]);
                fill(dialect.select, &[&has_zero, &zero, &product])
            }
            Function::Whole(operation) => dialect.on_integers(operation, from, all[0], all[1]),
            Function::Convert(to) if !from.is_float() || !to.is_float() => {
                self.dialect.converted(from, to, all[0])
            }
            Function::Convert(of) if dialect.bits.is_none() => {
                format!("({}){}", self.dialect.name_of(of), all[0])
            }
            Function::Convert(_) => all[0].to_owned(),
            Function::Less => fill("$0 < $1", &all),
            Function::LessOrEqual => fill("$0 <= $1", &all),
            Function::Equal => fill("$0 == $1", &all),
            Function::Not => fill("!$0", &all),
            Function::IsInvertible => dialect.call("is_invertible", &all),
            Function::IsFinite => dialect.call("is_finite", &all),
            Function::IsNan => dialect.call("is_nan", &all),
            Function::Scalar(name) => dialect.call(name, &all),
            Function::Balance => {
                let mut largest = dialect.literal(0.0);
                for x in all {
                    let larger = dialect.call("max", &[&largest, &dialect.call("abs", &[x])]);
                    largest = self.bind(dialect.scalar, &larger);
                }
                dialect.call("balance", &[&largest])
            }
            _ => unreachable!("`step` prints some of the others, and only Rust has the rest"),
        }
    }
}
