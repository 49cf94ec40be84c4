//! Long functions that a shader calls, so that its text has each of them once.

use syn::{Ident, Signature};

use super::data::Data;
use super::machine::{Eval, Interpreter, Stop};
use super::{Fused, Shape, run};
use crate::library::{EntryId, FunctionSyntax, Origin, Syntax};
use crate::simplify::{Function, Type};

/// A function of fewer steps is not worth a call.
const LONG: usize = 60;
/// With more numbers, a call would be longer than that.
const MOST_LEAVES: usize = 48;

/// A function that a shader may call.
pub struct Callee {
    pub entry: EntryId,
    pub name: Ident,
    /// `None` if it is short, or cannot stand alone.
    pub fused: Option<Fused>,
}

impl<'a> Interpreter<'a> {
    /// A call in place of `value`, which came from inlining `entry` and added so many `nodes`.
    pub fn outlined(
        &mut self,
        entry: EntryId,
        arguments: Vec<Data<'a>>,
        value: &Data<'a>,
        nodes: usize,
        name: &Ident,
    ) -> Eval<Data<'a>> {
        let known = self.setting.callees.borrow().iter().position(|callee| callee.entry == entry);
        let place = known
            .or_else(|| (nodes >= LONG).then(|| self.add_callee(entry)).flatten())
            .ok_or(Stop::Left)?;
        let (parameters, result) = match &self.setting.callees.borrow()[place].fused {
            Some(Fused { parameters, result, can_fail: true, .. }) => {
                (parameters.clone(), Shape::Maybe(result.clone().into()))
            }
            Some(fused) => (fused.parameters.clone(), fused.result.clone()),
            None => return Err(Stop::Left),
        };
        // This call may have other generic arguments than the function that stands alone.
        let (span, mut leaves) = (name.span(), Vec::new());
        for (argument, shape) in
            arguments.into_iter().zip(&parameters).chain([(value.clone(), &result)])
        {
            let first = leaves.len();
            self.flatten(argument, shape, &mut leaves, span)?;
            if !leaves[first..]
                .iter()
                .map(|&leaf| self.evaluator.graph.type_of(leaf))
                .eq(shape.leaves(self.model))
            {
                return Err(Stop::Left);
            }
        }
        leaves.truncate(leaves.len() - result.width(self.model));
        let (call, ty, mut places) =
            (self.graph().call(Function::Outlined(place), &leaves), self.type_of(value), 0..);
        self.build(&result, &ty, span, &mut |this, of: Type, _| {
            this.graph().call(Function::Leaf(of, places.next().unwrap_or(0)), &[call])
        })
    }

    fn add_callee(&mut self, entry: EntryId) -> Option<usize> {
        let Ok(Syntax::Function(FunctionSyntax { signature, .. })) = self.library.syntax(entry)
        else {
            return None;
        };
        let derived = run(
            self.setting,
            (entry, &signature.ident),
            self.target,
            &mut Default::default(),
            |this| {
                this.outlines = true;
                this.enter(entry)?;
                this.standing_alone(entry, signature)
            },
        );
        let fused = derived.ok().filter(|fused| self.is_worth_a_call(entry, signature, fused));
        let mut callees = self.setting.callees.borrow_mut();
        callees.push(Callee { entry, name: signature.ident.clone(), fused });
        Some(callees.len() - 1)
    }

    fn is_worth_a_call(&self, entry: EntryId, signature: &Signature, fused: &Fused) -> bool {
        let shapes = || fused.parameters.iter().chain([&fused.result]);
        let is_unfit =
            |part: &Shape| matches!(part, Shape::Slice(_)) || part.width(self.model) == 0;
        fused.program.steps.len() >= LONG
            && signature.generics.params.len()
                <= usize::from(self.library.origin(entry) == Origin::Attribute)
            && fused.updated.is_empty()
            && !shapes().any(|shape| shape.any(&is_unfit))
            && shapes().map(|shape| shape.width(self.model)).sum::<usize>() <= MOST_LEAVES
    }
}
