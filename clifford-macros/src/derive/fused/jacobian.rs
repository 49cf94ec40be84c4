//! `#[jacobian]`: the value of a fused function and its derivatives, as another fused function.

use std::rc::Rc;

use syn::{Error, Ident, ItemFn, Result};

use super::data::Ty;
use super::group::Group;
use super::interpreter::Setting;
use super::signature::{Fused, needs};
use crate::derive::evaluator::{Evaluator, TooCostly};
use crate::model::{Model, TypeId};
use crate::simplify::{Change, Direction, Program, Refusal, Scaled, Tape, Type, Varying};

/// The most terms of a Jacobian's formula, and the most entries of its matrices.
const MAX_TERMS: usize = 32_768;
const MAX_ENTRIES: usize = 4_096;
/// The most terms of the algebra's products that it may take.
const FUEL: usize = 400_000;

/// A run of leaves of a parameter or a result.
enum Part {
    /// It varies as it is.
    Number(Type),
    Element(TypeId, Group),
}

impl Part {
    fn leaves(&self, model: &Model) -> usize {
        if let Self::Element(id, _) = self { model.types[*id].len } else { 1 }
    }

    fn coordinates(&self) -> usize {
        if let Self::Element(_, group) = self { group.dim() } else { 1 }
    }
}

impl From<TooCostly> for Refusal {
    fn from(_: TooCostly) -> Self {
        Self::TooLarge
    }
}

/// `plain`, with a matrix after its value for each of the parameters in the places `varied`.
pub fn differentiate(
    setting: &Setting<'_>,
    function: &ItemFn,
    plain: &Fused,
    varied: &[(usize, Ident)],
) -> Result<Fused> {
    let name = &function.sig.ident;
    let has_truth = |ty: &Ty| ty.any(&|part| matches!(part, Ty::Truth | Ty::Maybe(_)));
    if let Some((_, name)) = varied.iter().find(|x| has_truth(&plain.parameters[x.0])) {
        let message = format!("`{name}` holds a `bool` or an `Option`, which has no derivative");
        return Err(Error::new(name.span(), message));
    }
    if has_truth(&plain.result) {
        let message = format!(
            "the result of `{name}` holds a `bool` or an inner `Option`, which has no derivative; \
             give that from another function"
        );
        return Err(Error::new(name.span(), message));
    }
    let places = Vec::from_iter(varied.iter().map(|x| x.0));
    let attempt = |on_group: bool| {
        let evaluator = Evaluator::new(setting.model, setting.table, FUEL);
        Differentiation { evaluator, plain, on_group }.run(&places)
    };
    // A function that measures a norm is meant for operands off the group, too.
    let found = match attempt(true) {
        Err(Refusal::SpecialSamples) => attempt(false),
        found => found,
    };
    let Ok((result, program)) = found else {
        let message = format!(
            "the Jacobian of `{name}` is too large to unroll: the limits are {MAX_TERMS} terms and \
             {MAX_ENTRIES} entries; vary fewer parameters, or split the function"
        );
        return Err(Error::new(name.span(), message));
    };
    Ok(Fused {
        needs: needs(&program).max(plain.needs),
        precision: plain.precision.clone(),
        parameters: plain.parameters.clone(),
        result,
        can_fail: plain.can_fail,
        program,
        externals: plain.externals.clone(),
        type_names: Vec::new(),
        jacobian: None,
    })
}

struct Differentiation<'a> {
    evaluator: Evaluator<'a>,
    plain: &'a Fused,
    /// Whether the inputs are sampled at points of their groups, where more identities hold.
    on_group: bool,
}

type Attempt<T> = std::result::Result<T, Refusal>;

impl Differentiation<'_> {
    fn run(mut self, varied: &[usize]) -> Attempt<(Ty, Program)> {
        let plain = self.plain;
        let parameters: Vec<Vec<Part>> =
            plain.parameters.iter().map(|ty| self.parts(ty)).collect::<Attempt<_>>()?;
        let results = self.parts(&plain.result)?;
        let coordinates = |parts: &[Part]| parts.iter().map(Part::coordinates).sum::<usize>();
        let widths = Vec::from_iter(varied.iter().map(|&place| coordinates(&parameters[place])));
        let (height, width) = (coordinates(&results), widths.iter().sum::<usize>());
        if height * width > MAX_ENTRIES {
            return Err(Refusal::TooLarge);
        }

        let mut tape = Tape::new(width);
        let (mut arguments, mut adjoints) = (Vec::new(), Vec::new());
        for (argument, parts) in parameters.iter().enumerate() {
            let order = varied.iter().position(|&place| place == argument);
            let first = order.map(|order| widths[..order].iter().sum());
            arguments.push(self.argument(argument, parts, first, &mut adjoints)?);
        }
        // A derivative that equals one of these is taken from there, so they come first.
        let graph = &mut self.evaluator.graph;
        let fixed =
            |leaves: &Vec<Varying>| leaves.iter().map(|x| Varying::fixed(x.value)).collect();
        arguments.iter().flatten().for_each(|leaf| tape.offer(graph, leaf.value));
        tape.replay(graph, &plain.program, &Vec::from_iter(arguments.iter().map(fixed)))?;
        adjoints.into_iter().for_each(|entry| tape.offer(graph, entry));

        let outputs = tape.replay(graph, &plain.program, &arguments)?;
        let changes = self.result_changes(&mut tape, &results, &outputs)?;

        let values = Vec::from_iter(outputs.iter().map(|output| output.value));
        let (leaves, flags) = values.split_at(values.len() - 2);
        let programs = [Direction::FromInputs, Direction::FromOutputs].map(|direction| {
            let rows = tape.rows(&mut self.evaluator.graph, &changes, direction).ok()?;
            let (mut all, mut first) = (leaves.to_vec(), 0);
            for width in &widths {
                all.extend(rows.iter().flat_map(|row| &row[first..first + width]));
                first += width;
            }
            all.extend(flags);
            self.evaluator.program(&all).ok().filter(|program| program.size() <= MAX_TERMS)
        });
        let cheapest = programs.into_iter().flatten().min_by_key(|program| {
            let cost = program.cost();
            cost.multiplications + cost.additions
        });
        let matrix = |&width: &usize| {
            Ty::List(Rc::new(Ty::List(Rc::new(Ty::Number), Some(width))), Some(height))
        };
        let parts = [plain.result.clone()].into_iter().chain(widths.iter().map(matrix));
        Ok((Ty::Tuple(parts.collect()), cheapest.ok_or(Refusal::TooLarge)?))
    }

    fn parts(&mut self, ty: &Ty) -> Attempt<Vec<Part>> {
        let inner: Vec<&Ty> = match ty {
            &Ty::Element(id, _) => {
                let of = &self.evaluator.model.types[id];
                return Ok(match Group::of(&mut self.evaluator, of)? {
                    Some(group) => vec![Part::Element(id, group)],
                    None => (0..of.len).map(|_| Part::Number(Type::Scalar)).collect(),
                });
            }
            Ty::List(item, len) => vec![item; len.unwrap_or(0)],
            Ty::Tuple(parts) => parts.iter().collect(),
            Ty::Record(_, fields, _) => fields.iter().map(|field| &field.1).collect(),
            Ty::Maybe(value) => vec![value, &Ty::Truth],
            Ty::Truth => return Ok(vec![Part::Number(Type::Bool)]),
            _ => return Ok(vec![Part::Number(Type::Scalar)]),
        };
        let parts: Attempt<Vec<_>> = inner.into_iter().map(|ty| self.parts(ty)).collect();
        Ok(parts?.into_iter().flatten().collect())
    }

    /// The leaves of a parameter. If it varies, its coordinates start at `first`.
    fn argument(
        &mut self,
        argument: usize,
        parts: &[Part],
        mut first: Option<usize>,
        adjoints: &mut Vec<Scaled>,
    ) -> Attempt<Vec<Varying>> {
        let (evaluator, mut leaves) = (&mut self.evaluator, Vec::new());
        for part in parts {
            let start = leaves.len();
            let Part::Element(id, group) = part else {
                let of = if let Part::Number(of) = part { *of } else { Type::Scalar };
                let value = evaluator.graph.input_of(of, argument, start);
                leaves.push(Varying {
                    value,
                    change: first.iter().map(|&at| (at, Scaled::ONE)).collect(),
                });
                first = first.map(|at| at + 1);
                continue;
            };
            let of = &evaluator.model.types[*id];
            let input = |(slot, like): (usize, &Scaled)| match self.on_group {
                true => evaluator.graph.input_like(argument, start + slot, *like),
                false => evaluator.graph.input(argument, start + slot),
            };
            let stored = Vec::from_iter(group.point.stored_by(of).iter().enumerate().map(input));
            let x = Evaluator::element(of, &stored);
            adjoints.extend(group.adjoint_entries(evaluator, &x)?);
            leaves.extend(stored.into_iter().map(Varying::fixed));
            let Some(at) = first else { continue };
            for (coordinate, tangent) in (at..).zip(group.tangents(evaluator, &x)?) {
                let slopes = leaves[start..].iter_mut().zip(tangent.stored_by(of));
                for (leaf, slope) in slopes.filter(|pair| !pair.1.is_zero()) {
                    leaf.change.insert(coordinate, slope);
                }
            }
            first = Some(at + group.dim());
        }
        Ok(leaves)
    }

    /// The change of each coordinate of the result.
    fn result_changes(
        &mut self,
        tape: &mut Tape,
        parts: &[Part],
        mut outputs: &[Varying],
    ) -> Attempt<Vec<Change>> {
        let (evaluator, mut changes) = (&mut self.evaluator, Vec::new());
        for part in parts {
            let leaves;
            (leaves, outputs) = outputs.split_at(part.leaves(evaluator.model));
            let Part::Element(id, group) = part else {
                changes.push(leaves[0].change.clone());
                continue;
            };
            let of = &evaluator.model.types[*id];
            let x = Evaluator::element(of, &Vec::from_iter(leaves.iter().map(|leaf| leaf.value)));
            for weights in group.cotangents(evaluator, of, &x)? {
                let terms = weights.into_iter().zip(leaves.iter().map(|leaf| &leaf.change));
                changes.push(tape.combine(&mut evaluator.graph, &Vec::from_iter(terms)));
            }
        }
        Ok(changes)
    }
}
