//! One value in the place of two, between which a condition chooses.

use std::collections::BTreeSet;
use std::rc::Rc;

use proc_macro2::Span;
use syn::Error;

use super::data::{Data, Element, Pending};
use super::integer::DEPENDS_ON_INPUTS;
use super::machine::{Eval, Interpreter, Stop};
use crate::derive::Value;
use crate::fraction::Fraction;
use crate::simplify::{Condition, Join, Operation, Scaled};

pub fn unusable<'a>(span: Span, why: impl std::fmt::Display) -> Data<'a> {
    Data::Unusable(Rc::new(Error::new(span, why)))
}

impl<'a> Interpreter<'a> {
    /// `yes` where the condition of `join` holds, and `no` elsewhere.
    pub fn merge(&mut self, join: Join, yes: Data<'a>, no: Data<'a>, span: Span) -> Eval<Data<'a>> {
        use Data::*;
        if let (Integer(..) | Whole(..) | Number(..) | Absent(_) | Pending(..), _)
        | (_, Absent(_) | Pending(..)) = (&yes, &no)
        {
            self.agree(&yes, &no);
        }
        Ok(match (&yes, &no) {
            (Unusable(_), _) | (_, Absent(_)) => yes,
            (_, Unusable(_)) | (Absent(_), _) => no,
            (Integer(a, _), Integer(b, _)) if a == b => yes,
            (Integer(..), Integer(..)) if !self.is_rust() => unusable(span, DEPENDS_ON_INPUTS),
            (Integer(_, ty) | Whole(_, ty), Integer(..) | Whole(..)) => {
                match (self.whole_node(&yes, span), self.whole_node(&no, span)) {
                    (Ok(yes), Ok(no)) => {
                        let chosen = self.graph().select(join, yes, no);
                        self.whole_data(chosen, ty)
                    }
                    (Err(Stop::Error(error)), _) | (_, Err(Stop::Error(error))) => {
                        Unusable(Rc::new(error))
                    }
                    _ => return Err(Stop::Left),
                }
            }
            (Sequence(a), Sequence(b)) if Rc::ptr_eq(a, b) => yes,
            (Element(a), Element(b)) if Rc::ptr_eq(a, b) => yes,
            (Closure(a), Closure(b)) if Rc::ptr_eq(a, b) => yes,
            (Pending(a, _), Pending(b, _)) if Rc::ptr_eq(a, b) => yes,
            (Compound(_, a), Compound(_, b)) if Rc::ptr_eq(a, b) => yes,
            (Function(a, _), Function(b, _)) if std::ptr::eq(*a, *b) => yes,
            (Integer(..) | Number(..), Integer(..) | Number(..)) => {
                let ([yes, no], ty) = self.numbers([yes, no], span)?;
                Number(self.graph().select(join, yes, no), ty)
            }
            (&Truth(a), &Truth(b)) => Truth(self.graph().select_truth(join, a, b)),
            (Integer(..) | Number(..) | Element(_), Integer(..) | Number(..) | Element(_)) => {
                self.merge_elements(join, yes, no, span)?
            }
            (Compound(of, a), Compound(other, b)) if a.len() == b.len() => {
                if let (super::data::Compound::Record(of), super::data::Compound::Record(other)) =
                    (of, other)
                {
                    self.inference.unify(of, other);
                }
                self.spend(a.len() / 8)?;
                let parts = a
                    .iter()
                    .zip(b.iter())
                    .map(|(a, b)| self.merge(join, a.clone(), b.clone(), span));
                Compound(of.clone(), parts.collect::<Eval<_>>()?)
            }
            (Maybe(a_is_some, a), Maybe(b_is_some, b)) => {
                let [a, b] =
                    [(a_is_some, a), (b_is_some, b)].map(|(is_some, value)| match *is_some {
                        Condition::FALSE => Absent(self.type_of(value)),
                        _ => (**value).clone(),
                    });
                let value = self.merge(join, a, b, span)?;
                Maybe(self.graph().select_truth(join, *a_is_some, *b_is_some), Rc::new(value))
            }
            (Pending(..), _) | (_, Pending(..)) => self.merge_pending(join, yes, no, span)?,
            (Maybe(..), _) => self.merge(join, yes, Data::some(no), span)?,
            (_, Maybe(..)) => self.merge(join, Data::some(yes), no, span)?,
            (Sequence(_), Sequence(_)) => unusable(
                span,
                "this chooses between two slices or iterators; use each in its own arm, or choose \
                 the ends of a range",
            ),
            _ => unusable(
                span,
                format!(
                    "this chooses between {} and {}; give both arms one type, of numbers and `bool`s",
                    yes.sort(),
                    no.sort()
                ),
            ),
        })
    }

    /// The item at an index that depends on the inputs, or the last one.
    pub fn chosen(&mut self, items: &[Data<'a>], index: Scaled, span: Span) -> Eval<Data<'a>> {
        let Some((last, earlier)) = items.split_last() else {
            return self.panics(span, "this array is empty");
        };
        self.computed_indices += 1;
        self.spend(items.len())?;
        earlier.iter().enumerate().try_rfold(last.clone(), |later, (place, item)| {
            let join = self.join_at(index, place);
            self.merge(join, item.clone(), later, span)
        })
    }

    /// The join whose condition is that `index` is `place`.
    pub fn join_at(&mut self, index: Scaled, place: usize) -> Join {
        let graph = self.graph();
        let place = graph.integer(graph.type_of(index), place as i128);
        let is_there = graph.on_integers(Operation::Equal, index, place);
        graph.join(graph.condition(is_there))
    }

    fn merge_pending(
        &mut self,
        join: Join,
        yes: Data<'a>,
        no: Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        match (self.forced(yes, span)?, self.forced(no, span)?) {
            (Data::Pending(a, ty), Data::Pending(b, _)) => {
                if let (Pending::Into(a), Pending::Into(b)) = (&*a, &*b) {
                    let types = [self.type_of(a), self.type_of(b)];
                    if self.inference.known(&types[0]) == self.inference.known(&types[1]) {
                        let value = self.merge(join, a.clone(), b.clone(), span)?;
                        return Ok(Data::Pending(Rc::new(Pending::Into(value)), ty));
                    }
                }
                Ok(match (&*a, &*b) {
                    (Pending::Default, Pending::Default) => Data::Pending(a, ty),
                    _ => {
                        unusable(span, "write the type of each arm of this, as in `Point::from(x)`")
                    }
                })
            }
            (Data::Pending(..), _) | (_, Data::Pending(..)) => {
                Ok(unusable(span, "write the type of each arm of this, as in `Point::from(x)`"))
            }
            (yes, no) => self.merge(join, yes, no, span),
        }
    }

    fn merge_elements(
        &mut self,
        join: Join,
        yes: Data<'a>,
        no: Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let [yes, no] = self.operands(yes, no, span)?;
        let blades =
            BTreeSet::from_iter(yes.value.terms.iter().chain(&no.value.terms).map(|term| term.0));
        let of = yes.of.filter(|_| yes.of == no.of);
        let slots =
            of.filter(|_| self.is_users_rust()).map_or(&[][..], |id| &self.model.types[id].slots);
        let terms = blades.into_iter().map(|blade| {
            let (yes, no) = (yes.value.coefficient(blade), no.value.coefficient(blade));
            // An exact zero has no sign, so it is chosen as the field has it, and not as its negative.
            let is_negated = || slots.iter().any(|slot| slot.blade == blade && slot.negated);
            let sign = Fraction::sign((yes.is_zero() || no.is_zero()) && is_negated());
            (blade, self.evaluator.graph.select(join, yes.times(sign), no.times(sign)).times(sign))
        });
        let value = Value { terms: terms.collect(), unit: yes.value.unit && no.value.unit };
        Ok(Data::Element(Rc::new(Element { value, of, scalar: yes.scalar.clone(), factors: None })))
    }
}
