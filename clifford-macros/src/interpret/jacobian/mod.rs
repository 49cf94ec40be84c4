//! `#[jacobian]`: the value of a fused function and its derivatives, as another fused function.

mod group;
mod nearby;

use std::rc::Rc;

use syn::{Error, Ident, Result};

use super::machine::{MAX_DERIVED_TERMS, Setting, Target};
use super::shape::Shape;
use super::signature::{Fused, Jacobian, Needs, needs};
use crate::derive::{Evaluator, TooCostly};
use crate::model::{Model, TypeId};
use crate::simplify::{
    Care, Change, Direction, Function, Kinks, Program, Refusal, Scaled, Tape, Type, Varying,
};
use group::Group;

/// The most entries of a Jacobian's matrices.
const MAX_ENTRIES: usize = 4_096;
/// The most terms of the algebra's products that it may take.
const FUEL: usize = 400_000;

/// A run of leaves of a parameter or a result.
enum Part {
    /// A float varies as it is, and any other leaf not at all.
    Number(Type),
    Element(TypeId, Group),
}

impl Part {
    fn leaves(&self, model: &Model) -> usize {
        if let Self::Element(id, _) = self { model.types[*id].len } else { 1 }
    }

    fn coordinates(&self) -> usize {
        match self {
            Self::Number(of) => of.is_float().into(),
            Self::Element(_, group) => group.dim(),
        }
    }
}

impl From<TooCostly> for Refusal {
    fn from(_: TooCostly) -> Self {
        Self::TooLarge
    }
}

/// The derivatives of `plain` by the parameters that are `varied`. `whole` is its formula for rare inputs.
pub fn of(
    setting: &Setting<'_>,
    name: &Ident,
    (plain, whole): (&Fused, &Fused),
    target: Target,
    varied: Vec<(usize, Ident)>,
) -> Result<Jacobian> {
    if let Some((_, name)) = varied.iter().find(|x| !can_vary(&plain.parameters[x.0])) {
        let message = format!(
            "`{name}` holds a `bool`, an integer, an `Option` or a slice, which has no derivative"
        );
        return Err(Error::new(name.span(), message));
    }
    if !can_vary(&plain.result) {
        let message = format!(
            "the result of `{name}` holds a `bool`, an integer or an inner `Option`, which has no derivative; \
             give that from another function"
        );
        return Err(Error::new(name.span(), message));
    }
    let reinterprets = |to_float| {
        plain
            .program
            .calls()
            .any(|x| matches!(x, Function::Reinterpret(of) if of.is_float() == to_float))
    };
    if reinterprets(false) && reinterprets(true) {
        let message = format!(
            "`{name}` takes floats to bits and back, and the macro cannot differentiate that"
        );
        return Err(Error::new(name.span(), message));
    }
    let (places, varied): (Vec<usize>, _) = varied.into_iter().unzip();
    let derive = |of: &Fused, care: Care| {
        differentiate(setting, of, &places, care).map_err(|_| {
            let message = format!(
                "the Jacobian of `{name}` is too large to unroll: the limits are {MAX_DERIVED_TERMS} terms \
                 and {MAX_ENTRIES} entries; vary fewer parameters, or split the function"
            );
            Error::new(name.span(), message)
        })
    };
    let grows = |function| {
        matches!(function, Function::Scalar("exp" | "exp2" | "exp_m1" | "powf" | "sinh" | "cosh"))
    };
    let formula = derive(
        plain,
        match target {
            Target::WithFallback => Care::None,
            Target::Whole | Target::C if plain.program.calls().any(grows) => Care::Overflow,
            _ => Care::Finite,
        },
    )?;
    let has_two = target == Target::WithFallback && formula.has_rare();
    Ok(Jacobian {
        varied,
        formula,
        for_rare: has_two.then(|| derive(whole, Care::Overflow)).transpose()?,
    })
}

/// Whether it has a derivative. In a struct, the fields that are no floats are passed over.
fn can_vary(shape: &Shape) -> bool {
    match shape {
        Shape::List(item, _) => can_vary(item),
        Shape::Tuple(parts) => parts.iter().all(can_vary),
        Shape::Record(_) => {
            let is_float = |part: &Shape| {
                matches!(part, Shape::Element(_)) || part.leaf().is_some_and(Type::is_float)
            };
            shape.any(&is_float) && !shape.any(&|part| matches!(part, Shape::Maybe(_)))
        }
        _ => matches!(shape, Shape::Element(_)) || shape.leaf().is_some_and(Type::is_float),
    }
}

/// `plain`, with a matrix after its value for each of the parameters in the places `varied`.
fn differentiate(
    setting: &Setting<'_>,
    plain: &Fused,
    varied: &[usize],
    care: Care,
) -> Attempt<Fused> {
    let start = |on_group: bool| {
        let evaluator = Evaluator::new(setting.model, setting.table, FUEL);
        Differentiation { evaluator, plain, varied, care, on_group }
    };
    // A function that measures a norm is meant for operands off the group, too.
    let (result, mut program) = match start(true).run() {
        Err(Refusal::SpecialSamples) => start(false).run(),
        found => found,
    }?;
    if program.outputs.len() > result.width(setting.model) + 2 {
        program = start(false).with_slopes_nearby(&program)?;
    }
    Ok(Fused {
        entry: plain.entry,
        needs: needs(&program).max(plain.needs),
        precision: plain.precision,
        parameters: plain.parameters.clone(),
        updated: Vec::new(),
        has_value: true,
        result,
        can_fail: plain.can_fail,
        program,
        externals: plain.externals.clone(),
        jacobian: None,
    })
}

struct Differentiation<'a> {
    evaluator: Evaluator<'a>,
    plain: &'a Fused,
    /// The places of the parameters that vary.
    varied: &'a [usize],
    care: Care,
    /// Whether the inputs are sampled at points of their groups, where more identities hold.
    on_group: bool,
}

struct Arguments {
    /// Those of each parameter.
    leaves: Vec<Vec<Varying>>,
    /// The number of coordinates of each parameter that varies.
    widths: Vec<usize>,
    /// The entries of the matrices by which the members of groups move bivectors.
    adjoints: Vec<Scaled>,
}

fn coordinates(parts: &[Part]) -> usize {
    parts.iter().map(Part::coordinates).sum()
}

type Attempt<T> = std::result::Result<T, Refusal>;

impl Differentiation<'_> {
    /// The program has one more output than a function's if it is careful and has kinks: where they are.
    fn run(mut self) -> Attempt<(Shape, Program)> {
        let (plain, results) = (self.plain, self.parts(&self.plain.result)?);
        let Arguments { leaves: arguments, widths, adjoints } = self.arguments()?;
        let (height, width) = (coordinates(&results), widths.iter().sum::<usize>());
        if height * width > MAX_ENTRIES {
            return Err(Refusal::TooLarge);
        }

        let mut tape = Tape::new(width, self.care);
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
        let (graph, mut flags) = (&mut self.evaluator.graph, flags.to_vec());
        let at_kink = Kinks::of_all(&outputs[..leaves.len()]).any(graph);
        if self.care == Care::None {
            let is_rare = graph.or(graph.condition(flags[1]), at_kink);
            flags[1] = graph.truth_output(is_rare);
        } else if at_kink != crate::simplify::Condition::FALSE && plain.needs == Needs::Elementary {
            flags.push(graph.truth_output(at_kink));
        }
        let programs = [Direction::FromInputs, Direction::FromOutputs].map(|direction| {
            let rows = tape.rows(&mut self.evaluator.graph, &changes, direction).ok()?;
            let (mut all, mut first) = (leaves.to_vec(), 0);
            for width in &widths {
                all.extend(rows.iter().flat_map(|row| &row[first..first + width]));
                first += width;
            }
            all.extend(&flags);
            self.evaluator.program(&all).ok().filter(|program| program.size() <= MAX_DERIVED_TERMS)
        });
        let cheapest = programs.into_iter().flatten().min_by_key(|program| {
            let cost = program.cost();
            cost.multiplications + cost.additions
        });
        let matrix = |&width: &usize| {
            Shape::List(Rc::new(Shape::List(Rc::new(Shape::Number), width)), height)
        };
        let parts = [plain.result.clone()].into_iter().chain(widths.iter().map(matrix));
        Ok((Shape::Tuple(parts.collect()), cheapest.ok_or(Refusal::TooLarge)?))
    }

    fn parts(&mut self, shape: &Shape) -> Attempt<Vec<Part>> {
        let model = self.evaluator.model;
        if let &Shape::Element(id) = shape
            && let Some(group) = Group::of(&mut self.evaluator, &model.types[id])?
        {
            return Ok(vec![Part::Element(id, group)]);
        }
        let mut parts = Vec::from_iter(shape.leaf().map(Part::Number));
        for (_, part) in shape.parts(model) {
            parts.extend(self.parts(part)?);
        }
        Ok(parts)
    }

    fn arguments(&mut self) -> Attempt<Arguments> {
        let parameters = self.plain.parameters.iter().map(|shape| self.parts(shape));
        let parameters: Vec<Vec<Part>> = parameters.collect::<Attempt<_>>()?;
        let widths =
            Vec::from_iter(self.varied.iter().map(|&place| coordinates(&parameters[place])));
        let (mut leaves, mut adjoints) = (Vec::new(), Vec::new());
        for (argument, parts) in parameters.iter().enumerate() {
            let order = self.varied.iter().position(|&place| place == argument);
            let first = order.map(|order| widths[..order].iter().sum());
            leaves.push(self.argument(argument, parts, first, &mut adjoints)?);
        }
        Ok(Arguments { leaves, widths, adjoints })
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
                let change =
                    first.iter().filter(|_| of.is_float()).map(|&at| (at, Scaled::ONE)).collect();
                leaves.push(Varying { change, ..Varying::fixed(value) });
                first = first.map(|at| at + part.coordinates());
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
                changes.extend((part.coordinates() > 0).then(|| leaves[0].change.clone()));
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
