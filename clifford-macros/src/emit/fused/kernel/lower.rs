//! From the steps of a program to lines.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::integers;
use super::lines::{Control, Expr, Group, Held, Line, Var, Variable, lanes};
use crate::emit::fused::slots::{Slot, Slots};
use crate::emit::{ratio, word};
use crate::fraction::Fraction;
use crate::simplify::{Carry, Function, Operand, Program, Statement, Step, Summand, Type};

/// A longer sum goes on in another line, since compilers limit how deep calls nest.
const SUMMANDS_IN_A_LINE: usize = 16;

const SCALAR: Held = Held { of: Type::Scalar, is_uniform: false };

/// How a program meets the world.
pub struct Interface<'a> {
    pub slots: &'a Slots,
    /// For a leaf of the items of a slice: the slice, their shape, and the leaf's first slot.
    pub item: &'a dyn Fn(usize, usize) -> (TokenStream, TokenStream, usize),
    /// The function's scalar as written, and the float that holds all of its values.
    pub scalar: &'a TokenStream,
    pub own: Type,
    /// The user's constants.
    pub externals: &'a [TokenStream],
    /// Whether an output is written as soon as it is known, and not after all inputs are read.
    pub writes_early: bool,
}

pub struct Lowered {
    pub variables: Vec<Variable>,
    pub statements: Vec<Group>,
    pub inputs: Vec<(usize, usize)>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Port(usize),
    Input(usize, usize),
    Constant(i128, i128),
}

pub struct Lowering<'a> {
    pub program: &'a Program,
    pub interface: &'a Interface<'a>,
    /// Each step has the variable of its own number.
    variables: Vec<Variable>,
    sources: BTreeMap<Source, Var>,
    inputs: Vec<(usize, usize)>,
    /// The variables of loops whose last values are read.
    finals: BTreeSet<usize>,
    /// The cost of all that is lowered.
    cost: usize,
}

pub fn lower(program: &Program, interface: &Interface<'_>) -> Lowered {
    let types = program.types.iter().zip(integers::uniform_steps(program));
    let variables = types.map(|(&of, is_uniform)| Variable::new(Held { of, is_uniform })).collect();
    let (sources, inputs) = (BTreeMap::new(), Vec::new());
    let finals = program.steps.iter().filter_map(|step| match step {
        &Step::Final { variable, .. } => Some(variable),
        _ => None,
    });
    let mut this = Lowering {
        program,
        interface,
        variables,
        sources,
        inputs,
        finals: finals.collect(),
        cost: 0,
    };
    let (leaves, verdict) = program.outputs.split_at(interface.slots.result.len());
    let mut waiting: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
    for (nth, &leaf) in
        leaves.iter().enumerate().filter(|leaf| !interface.slots.unchanged.contains(&leaf.0))
    {
        let step = if let Operand::Step(step) = leaf { Some(step) } else { None };
        waiting.entry(step.filter(|_| interface.writes_early)).or_default().push(nth);
    }

    let (body, mut statements) = (program.body(), Vec::new());
    let mut partners = this.sines_and_cosines(&body);
    for unit in units(program, &body) {
        let (mut lines, before) = (Vec::new(), this.cost);
        this.unit(unit, &mut partners, &mut lines);
        statements.push(Group { lines, cost: Some(this.cost - before) });
        for step in steps(unit) {
            let ready = waiting.remove(&Some(step)).into_iter().flatten();
            statements.extend(ready.map(|nth| this.output(nth)));
        }
    }
    let last = Vec::from_iter(waiting.into_values().flatten());
    if !interface.writes_early {
        let operands = last.iter().map(|&nth| &leaves[nth]).chain(verdict);
        statements.extend(operands.filter_map(|&operand| this.read_ahead(operand)));
    }
    statements.extend(last.into_iter().map(|nth| this.output(nth)));
    let verdict = verdict.iter().map(|&truth| this.operand(truth)).collect();
    let lines = vec![Line::Let(Vec::new(), Expr::Call(quote!(__rows.judge), verdict))];
    statements.push(Group { lines, cost: None });
    Lowered { variables: this.variables, statements, inputs: this.inputs }
}

/// Each statement, where a guarded arm comes with the choices of its join that follow it.
fn units<'s>(program: &Program, mut rest: &'s [Statement]) -> Vec<&'s [Statement]> {
    let join = |statement: &Statement| match *statement {
        Statement::Step(step) => match program.steps[step] {
            Step::Select { join, .. } => Some(join),
            _ => None,
        },
        _ => None,
    };
    let mut units = Vec::new();
    while let [first, later @ ..] = rest {
        let own =
            later.first().and_then(join).filter(|_| matches!(first, Statement::Guarded { .. }));
        let unit;
        (unit, rest) =
            rest.split_at(1 + later.iter().take_while(|x| own.is_some() && join(x) == own).count());
        units.push(unit);
    }
    units
}

fn steps(statements: &[Statement]) -> impl Iterator<Item = usize> {
    statements.iter().filter_map(|x| if let Statement::Step(step) = x { Some(*step) } else { None })
}

/// The functions of `Elementary` that take references.
const BY_REFERENCE: [&str; 7] =
    ["add_product", "subtract_product", "product", "sum", "difference", "quotient", "negated"];

fn call(of: Type, name: &str, mut arguments: Vec<Expr>) -> Expr {
    if BY_REFERENCE.contains(&name) {
        arguments = arguments.into_iter().map(|value| Expr::Reference(Box::new(value))).collect();
    }
    let (lanes, name) = (lanes(of), word(name));
    let lanes = if matches!(of, Type::F32 | Type::F64) {
        quote!(<#lanes as __rt::Elementary>)
    } else {
        lanes
    };
    Expr::Call(quote!(#lanes::#name), arguments)
}

/// A call of a function of the run-time support, on this type.
fn support(of: Type, name: &str, arguments: Vec<Expr>) -> Expr {
    let (lanes, name) = (lanes(of), word(name));
    Expr::Call(quote!(__rt::#name::<#lanes>), arguments)
}

pub fn index(value: usize) -> Expr {
    let value = Literal::usize_unsuffixed(value);
    Expr::Text(quote!(#value))
}

/// As bits, since lints object to literals that are near a well-known constant.
fn number(of: Type, bits: u64) -> Expr {
    call(of, "number", vec![Expr::Text(quote!(const { ::core::primitive::f64::from_bits(#bits) }))])
}

fn constant(of: Type, value: Fraction) -> Expr {
    let Fraction { numerator, denominator } = value;
    let is_exact = numerator.abs().max(denominator) < 1 << 24 && denominator.count_ones() == 1;
    match is_exact {
        true => {
            let value = Literal::f64_unsuffixed(numerator as f64 / denominator as f64);
            call(of, "number", vec![Expr::Text(quote!(#value))])
        }
        false => call(of, "ratio", vec![Expr::Text(ratio(value))]),
    }
}

/// For a sine or a cosine whose partner is in the same block, both of them.
type Partners = BTreeMap<usize, Option<[usize; 2]>>;

impl Lowering<'_> {
    fn add(&mut self, variable: Variable) -> Var {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    fn source(&mut self, key: Source, make: impl FnOnce(&mut Self) -> Variable) -> Expr {
        if !self.sources.contains_key(&key) {
            let variable = make(self);
            let variable = self.add(variable);
            return Expr::Var(*self.sources.entry(key).or_insert(variable));
        }
        Expr::Var(self.sources[&key])
    }

    /// A call of the method `name` of the rows, on a port.
    fn at_port(&mut self, name: &str, port: usize, mut arguments: Vec<Expr>) -> Expr {
        let (name, number) = (word(name), Literal::usize_unsuffixed(port));
        let source = Some(Expr::Text(quote!(&__rows.port::<#number>())));
        let place =
            self.source(Source::Port(port), |_| Variable { source, ..Variable::new(SCALAR) });
        arguments.insert(0, place);
        Expr::Call(quote!(__rows.#name::<#number>), arguments)
    }

    pub fn is_uniform(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Step(step) if self.variables[step].of.is_uniform)
    }

    /// `operand` in every lane.
    pub fn operand(&mut self, operand: Operand) -> Expr {
        self.operand_for(false, operand)
    }

    /// The same, or as it is for a step that `is_uniform`.
    pub fn operand_for(&mut self, is_uniform: bool, operand: Operand) -> Expr {
        match operand {
            Operand::Step(step) if !is_uniform && self.is_uniform(operand) => {
                integers::spread(self.program.types[step], Expr::Var(step))
            }
            Operand::Step(step) => Expr::Var(step),
            Operand::Constant(value) => {
                self.source(Source::Constant(value.numerator, value.denominator), |_| Variable {
                    source: Some(constant(Type::Scalar, value)),
                    ..Variable::new(SCALAR)
                })
            }
            Operand::Input { argument, slot, .. } => {
                self.source(Source::Input(argument, slot), |this| {
                    let Slot { of, port, place, nth } =
                        this.interface.slots.parameters[argument][slot];
                    let value = this.decoded(of, |this, half| {
                        let arguments = vec![index(place + half), index(this.inputs.len())];
                        this.inputs.push((argument, nth + half));
                        this.at_port("get", port, arguments)
                    });
                    // No group of the few ports with a bit may claim an input of a later one.
                    let ports = 1_u64.checked_shl(port as u32).unwrap_or(u64::MAX);
                    Variable { source: Some(value), ports, ..Variable::new(Held::varying(of)) }
                })
            }
        }
    }

    /// Copies `operand` if it is an input. That would otherwise be read at its use, when an update in
    /// place may have written over it.
    fn read_ahead(&mut self, operand: Operand) -> Option<Group> {
        let Operand::Input { argument, slot, .. } = operand else { return None };
        let (of, value) =
            (self.interface.slots.parameters[argument][slot].of, self.operand(operand));
        let copy = self.add(Variable::new(Held::varying(of)));
        self.sources.insert(Source::Input(argument, slot), copy);
        Some(Group { lines: vec![Line::Let(vec![copy], value)], cost: None })
    }

    fn output(&mut self, leaf: usize) -> Group {
        let (Slot { of, port, place, nth }, value) =
            (self.interface.slots.result[leaf], self.operand(self.program.outputs[leaf]));
        if of == Type::Bool {
            let set = self.at_port("set_truth", port, vec![index(place), index(nth), value]);
            return Group { lines: vec![Line::Let(Vec::new(), set)], cost: None };
        }
        let set = |half: usize| {
            let arguments =
                vec![index(place + half), index(nth + half), self.encoded(of, value.clone(), half)];
            Line::Let(Vec::new(), self.at_port("set", port, arguments))
        };
        Group { lines: (0..of.slots()).map(set).collect(), cost: None }
    }

    /// Both come from one call, in the place of the first.
    fn sines_and_cosines(&self, body: &[Statement]) -> Partners {
        let (mut seen, mut partners) = (BTreeMap::new(), Partners::new());
        for statement in body {
            if let &Statement::Step(step) = statement
                && let Step::Call(Function::Scalar(name @ ("sin" | "cos")), angle) =
                    &self.program.steps[step]
                && let Some((first, other)) = seen.insert(format!("{angle:?}"), (step, *name))
                && other != *name
            {
                partners.insert(
                    first,
                    Some(if other == "sin" { [first, step] } else { [step, first] }),
                );
                partners.insert(step, None);
            }
        }
        partners
    }

    fn block(&mut self, body: &[Statement]) -> Vec<Line> {
        let (mut partners, mut lines) = (self.sines_and_cosines(body), Vec::new());
        units(self.program, body)
            .into_iter()
            .for_each(|unit| self.unit(unit, &mut partners, &mut lines));
        lines
    }

    fn unit(&mut self, unit: &[Statement], partners: &mut Partners, lines: &mut Vec<Line>) {
        match &unit[0] {
            &Statement::Step(step) => match (partners.remove(&step), &self.program.steps[step]) {
                (Some(Some(both)), Step::Call(function, angle)) => {
                    let (of, angle) = (self.program.types[step], self.operand(angle[0]));
                    let values = [(); 2].map(|()| self.add(Variable::new(Held::varying(of))));
                    self.cost += function.cost();
                    lines.push(Line::Let(values.into(), call(of, "sin_cos", vec![angle])));
                    lines.extend(
                        [0, 1].map(|which| self.define(both[which], Expr::Var(values[which]))),
                    );
                }
                (Some(_), _) => {}
                (None, _) => self.step(step, lines),
            },
            Statement::Guarded { condition, when, body, results } => {
                // An inner block that gives one of these has no more to declare.
                for &result in results.iter().filter(|_| unit.len() == 1) {
                    lines.push(self.define(result, Expr::any(self.variables[result].of)));
                    self.variables[result].is_mutable = true;
                }
                // Where the arm is skipped, nothing waits for its condition.
                for choice in steps(unit) {
                    let Step::Select { operands, .. } = self.program.steps[choice] else {
                        unreachable!("it is a choice")
                    };
                    let other = self.operand_for(
                        self.variables[choice].of.is_uniform,
                        operands[1 + usize::from(*when)],
                    );
                    lines.push(self.define(choice, other));
                    self.variables[choice].is_mutable = true;
                }
                let condition = self.operand(*condition);
                let test =
                    call(Type::Bool, "any", vec![if *when { condition } else { condition.not() }]);
                let mut body = self.block(body);
                steps(unit).for_each(|choice| self.step(choice, &mut body));
                lines.push(Line::Block(Control::If, test, body));
            }
            Statement::Loop { carries, body } => self.repeat(carries, body, lines),
        }
    }

    /// Gives a step its value. It has been declared if a block hands it on.
    fn define(&self, step: usize, value: Expr) -> Line {
        match self.variables[step].is_mutable {
            true => Line::Set(step, value),
            false => Line::Let(vec![step], value),
        }
    }

    fn repeat(&mut self, carries: &[Carry], body: &[Statement], lines: &mut Vec<Line>) {
        for carry in carries {
            let is_uniform = self.variables[carry.variable].of.is_uniform;
            lines.push(Line::Let(vec![carry.variable], self.operand_for(is_uniform, carry.first)));
            self.variables[carry.variable].is_mutable = true;
        }
        let (mut body, runs) = (self.block(body), Expr::Var(carries[0].variable));
        // A next value may be another variable, so none is set before all are chosen.
        let read = BTreeSet::from_iter(carries.iter().filter_map(|carry| match carry.next {
            Operand::Step(step) => Some(step),
            _ => None,
        }));
        let (mut late, stop_together) =
            (Vec::new(), self.variables[carries[0].variable].of.is_uniform);
        for (place, &Carry { variable, next, .. }) in carries.iter().enumerate() {
            let of = self.variables[variable].of;
            let mut chosen = self.operand_for(of.is_uniform, next);
            // A lane that has stopped must keep only what is read after the loop.
            if !stop_together && (place == 0 || self.finals.contains(&variable)) {
                chosen = choice(of, vec![runs.clone(), chosen, Expr::Var(variable)]);
            }
            if place == 0 || read.contains(&variable) {
                let held = self.add(Variable::new(of));
                body.push(Line::Let(vec![held], chosen));
                late.push(Line::Set(variable, Expr::Var(held)));
            } else {
                body.push(Line::Set(variable, chosen));
            }
        }
        body.extend(late);
        self.cost += Function::Remainder.cost();
        let test = if stop_together { runs } else { call(Type::Bool, "any", vec![runs]) };
        lines.push(Line::Block(Control::While, test, body));
    }

    fn step(&mut self, step: usize, lines: &mut Vec<Line>) {
        let of = self.variables[step].of;
        let value = match &self.program.steps[step] {
            Step::Sum(summands) => self.sum(of.of, summands, lines),
            Step::Call(function, operands) => {
                self.cost += function.cost();
                let value = self.on_integers(*function, operands, of);
                let value = value.unwrap_or_else(|| self.function(*function, operands, of));
                if operands.is_empty() && !self.variables[step].is_mutable {
                    self.variables[step].source = Some(value);
                    return;
                }
                value
            }
            &Step::Select { operands, .. } => self.select(of, operands),
            &Step::Final { variable, .. } => Expr::Var(variable),
            Step::Carried { .. } | Step::Loop(_) => return,
        };
        lines.push(self.define(step, value));
    }

    fn select(&mut self, of: Held, operands: [Operand; 3]) -> Expr {
        // One instruction compares and chooses.
        if let (Operand::Step(test), Type::Scalar) = (operands[0], of.of)
            && let Step::Call(Function::Less, compared) = &self.program.steps[test]
            && let [_, yes, no] = operands
            && (compared[..] == [yes, no] || compared[..] == [no, yes])
        {
            self.cost += 1;
            let name = if compared[0] == yes { "lesser" } else { "greater" };
            return call(of.of, name, vec![self.operand(yes), self.operand(no)]);
        }
        let known = [operands[1], operands[2]].map(|x| self.program.truth(x));
        let [condition, yes, no] = operands.map(|x| self.operand_for(of.is_uniform, x));
        let (and, or) = (quote!(::core::ops::BitAnd::bitand), quote!(::core::ops::BitOr::bitor));
        self.cost += 1;
        match known {
            [_, Some(false)] => Expr::Call(and, vec![condition, yes]),
            [_, Some(true)] => Expr::Call(or, vec![condition.not(), yes]),
            [Some(false), _] => Expr::Call(and, vec![condition.not(), no]),
            [Some(true), _] => Expr::Call(or, vec![condition, no]),
            _ => choice(of, vec![condition, yes, no]),
        }
    }

    /// `result` is the type that it gives.
    fn function(
        &mut self,
        function: Function,
        operands: &[Operand],
        Held { of: result, is_uniform }: Held,
    ) -> Expr {
        let of = operands.first().map_or(result, |&first| self.program.type_of(first));
        let mut x =
            Vec::from_iter(operands.iter().map(|&operand| self.operand_for(is_uniform, operand)));
        let name = match function {
            Function::Scalar(name) => name,
            Function::Add => "sum",
            Function::Subtract => "difference",
            Function::Multiply => "product",
            Function::Divide => "quotient",
            Function::Remainder => "remainder",
            Function::MulAdd => "fused_product",
            Function::Less => "less",
            Function::LessOrEqual => "less_or_equal",
            Function::Equal => "equal",
            Function::Invert => {
                x.insert(0, constant(of, Fraction::ONE));
                "quotient"
            }
            Function::Balance => {
                let mut sizes = Vec::from_iter(x.drain(..).map(|x| call(of, "abs", vec![x])));
                while sizes.len() > 1 {
                    let larger = |pair: &[Expr]| match pair {
                        [one] => one.clone(),
                        _ => call(of, "max", pair.into()),
                    };
                    sizes = sizes.chunks(2).map(larger).collect();
                }
                x = sizes;
                "balance"
            }
            Function::Weigh => return support(of, "weigh", x),
            Function::IsInvertible => return support(of, "is_invertible", x),
            Function::IsFinite => return support(of, "is_finite", x),
            Function::IsNan => return support(of, "is_nan", x),
            Function::Not => return x.remove(0).not(),
            Function::Truth(truth) => return Expr::Text(quote!(#truth)),
            Function::Number(_, bits) => return number(result, bits),
            Function::Convert(_) => {
                let (from, to) = (lanes(of), lanes(result));
                return Expr::Call(quote!(__rt::convert::<#from, #to>), x);
            }
            Function::External(_, place) => {
                let value = &self.interface.externals[place];
                if result == Type::Bool {
                    return Expr::Text(quote!((#value)));
                }
                x.push(Expr::Text(quote!(::core::primitive::f64::from(#value))));
                "number"
            }
            _ => unreachable!("the others have integers"),
        };
        call(of, name, x)
    }

    fn sum(&mut self, of: Type, summands: &[Summand], lines: &mut Vec<Line>) -> Expr {
        // After a start that is no product, every product can be fused with its addition.
        let start = summands.iter().position(|summand| summand.right.is_none()).unwrap_or(0);
        let first = summands[start];
        let mut sum = self.operand(first.left);
        if let Some(right) = first.right {
            sum = call(of, "product", vec![sum, self.operand(right)]);
        }
        // The first summand is negative only if all are.
        let negative = summands[0].negative;
        if first.negative != negative {
            sum = call(of, "negated", vec![sum]);
        }
        for (count, summand) in summands[..start].iter().chain(&summands[start + 1..]).enumerate() {
            if (count + 1) % SUMMANDS_IN_A_LINE == 0 {
                let partial = self.add(Variable::new(Held::varying(of)));
                lines.push(Line::Let(
                    vec![partial],
                    std::mem::replace(&mut sum, Expr::Var(partial)),
                ));
            }
            let name = match (summand.negative == negative, summand.right.is_some()) {
                (true, true) => "add_product",
                (false, true) => "subtract_product",
                (true, false) => "sum",
                (false, false) => "difference",
            };
            let operands = [summand.left].into_iter().chain(summand.right);
            sum = call(
                of,
                name,
                [sum].into_iter().chain(operands.map(|x| self.operand(x))).collect(),
            );
        }
        self.cost += summands.len();
        if negative { call(of, "negated", vec![sum]) } else { sum }
    }
}

/// Of `[condition, if true, if false]`.
fn choice(held: Held, operands: Vec<Expr>) -> Expr {
    let lanes = held.lanes();
    match held.of {
        Type::Bool => Expr::Call(quote!(__rt::select_truth::<#lanes>), operands),
        Type::Integer(_) => integers::select(held, operands),
        of => call(of, "select", operands),
    }
}
