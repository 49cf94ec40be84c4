//! Where the leaves of a signature lie among the ports of a kernel, and which of them it leaves alone.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::interpret::{Fused, Shape};
use crate::model::Model;
use crate::simplify::{Operand, Type};

/// The first slot of a leaf.
#[derive(Clone, Copy)]
pub struct Slot {
    pub of: Type,
    pub port: usize,
    /// Its place in that port.
    pub place: usize,
    /// Its place among all slots of its parameter, or of the result.
    pub nth: usize,
}

pub struct Slots {
    /// The width of each port. Those of the result come first.
    pub widths: Vec<usize>,
    /// How many ports the result has.
    pub result_ports: usize,
    pub result: Vec<Slot>,
    pub parameters: Vec<Vec<Slot>>,
    /// The leaves of the result that are fields of a `&mut` struct and do not change.
    pub unchanged: BTreeSet<usize>,
    /// Their slots, and those of the fields that nothing reads, counted through all ports.
    pub idle: Vec<Range<usize>>,
}

impl Slots {
    pub fn new(model: &Model, fused: &Fused) -> Self {
        let mut widths = Vec::new();
        let result = lay_out(model, &fused.result, &mut widths);
        let result_ports = widths.len();
        let parameters =
            fused.parameters.iter().map(|ty| lay_out(model, ty, &mut widths)).collect();
        let mut this = Self {
            widths,
            result_ports,
            result,
            parameters,
            unchanged: BTreeSet::new(),
            idle: Vec::new(),
        };
        this.find_idle(model, fused);
        this
    }

    fn find_idle(&mut self, model: &Model, fused: &Fused) {
        let (outputs, mut needed) = (&fused.program.outputs, BTreeSet::new());
        for (argument, first) in fused.updated_leaves(model) {
            let is_same = |leaf: usize| matches!(outputs[first + leaf], Operand::Input { argument: of, slot, .. } if (of, slot) == (argument, leaf));
            let fields = fields_where(model, &fused.parameters[argument], 0, false, &is_same);
            self.idle.extend(
                fields
                    .iter()
                    .map(|leaves| rows(&self.widths, &self.result[first..][leaves.clone()])),
            );
            let same = BTreeSet::from_iter(fields.into_iter().flatten());
            // A rare element is computed anew, and by then a field that changes may be overwritten.
            let changed = (0..self.parameters[argument].len())
                .filter(|leaf| fused.has_rare() && !same.contains(leaf));
            needed.extend(changed.map(|leaf| (argument, leaf)));
            self.unchanged.extend(same.iter().map(|leaf| first + leaf));
        }
        let mut read = |operand: Operand| {
            if let Operand::Input { argument, slot, .. } = operand {
                needed.insert((argument, slot));
            }
        };
        fused.program.steps.iter().for_each(|step| step.for_each_operand(&mut read));
        (0..outputs.len())
            .filter(|leaf| !self.unchanged.contains(leaf))
            .for_each(|leaf| read(outputs[leaf]));
        for (argument, ty) in fused.parameters.iter().enumerate() {
            let fields =
                fields_where(model, ty, 0, true, &|leaf| !needed.contains(&(argument, leaf)));
            self.idle.extend(
                fields
                    .into_iter()
                    .map(|leaves| rows(&self.widths, &self.parameters[argument][leaves])),
            );
        }
    }
}

/// The slots of some leaves that follow each other.
fn rows(widths: &[usize], leaves: &[Slot]) -> Range<usize> {
    let first = widths[..leaves[0].port].iter().sum::<usize>() + leaves[0].place;
    first..first + leaves.iter().map(|leaf| leaf.of.slots()).sum::<usize>()
}

/// Adds the ports of `ty`: its parts that are no tuples or structs, since those may lie apart.
fn lay_out(model: &Model, ty: &Shape, widths: &mut Vec<usize>) -> Vec<Slot> {
    fn add(model: &Model, ty: &Shape, widths: &mut Vec<usize>, slots: &mut Vec<Slot>) {
        if matches!(ty, Shape::Tuple(_) | Shape::Slice(_)) || ty.is_struct() {
            return ty.parts(model).iter().for_each(|part| add(model, part.1, widths, slots));
        }
        let (port, mut place) = (widths.len(), 0);
        for of in ty.leaves(model) {
            let nth = slots.last().map_or(0, |last| last.nth + last.of.slots());
            slots.push(Slot { of, port, place, nth });
            place += of.slots();
        }
        widths.push(place);
    }
    let mut slots = Vec::new();
    add(model, ty, widths, &mut slots);
    slots
}

/// The leaves of each field of a struct in which `test` holds for all. `ty` starts at the leaf `first`.
fn fields_where(
    model: &Model,
    ty: &Shape,
    mut first: usize,
    in_any_part: bool,
    test: &dyn Fn(usize) -> bool,
) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    if ty.is_struct() || in_any_part && ty.any(&Shape::is_struct) {
        for (_, part) in ty.parts(model) {
            let leaves = first..first + part.width(model);
            match ty.is_struct() && !leaves.is_empty() && leaves.clone().all(test) {
                true => found.push(leaves.clone()),
                false => found.extend(fields_where(model, part, first, in_any_part, test)),
            }
            first = leaves.end;
        }
    }
    found
}
