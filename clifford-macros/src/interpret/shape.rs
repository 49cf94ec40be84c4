//! What goes in and out of a program, and the one order in which that is flattened to its leaves.

use std::rc::Rc;

use proc_macro2::Span;

use super::data::{Compound, Data};
use super::inference::{Sort, Ty};
use super::machine::{Eval, Interpreter, refuse};
use crate::library::{Origin, name_of};
use crate::model::{Model, TypeId};
use crate::simplify::{Scaled, Type};

const TYPES: &str = "a fused function takes and gives scalars, `bool`s, the types of its algebra, and \
                     arrays, tuples and `Option`s of those; an alias or a renamed import \
                     must be inside its `#[fuse]` module";

#[derive(Clone)]
pub enum Shape {
    Number,
    Truth,
    Element(TypeId),
    List(Rc<Self>, usize),
    Tuple(Rc<[Self]>),
    /// A struct of a ready-made algebra that is no element, by its name and fields.
    Record(Rc<str>, Rc<[(Rc<str>, Self)]>),
    Maybe(Rc<Self>),
}

/// One step from a value to a part of it.
#[derive(Clone)]
pub enum Access {
    Slot(TypeId, usize),
    Field(Rc<str>),
    Index(usize),
    Position(usize),
    /// Of an `Option`.
    Value,
    IsSome,
}

impl Shape {
    /// Its parts, in order. A leaf has none.
    pub fn parts(&self, model: &Model) -> Vec<(Access, &Self)> {
        match self {
            Self::Number | Self::Truth => Vec::new(),
            &Self::Element(id) => (0..model.types[id].len)
                .map(|slot| (Access::Slot(id, slot), &Self::Number))
                .collect(),
            Self::List(item, len) => {
                (0..*len).map(|index| (Access::Index(index), &**item)).collect()
            }
            Self::Tuple(parts) => (0..).map(Access::Position).zip(parts.iter()).collect(),
            Self::Record(_, fields) => {
                fields.iter().map(|(name, of)| (Access::Field(name.clone()), of)).collect()
            }
            Self::Maybe(value) => vec![(Access::Value, &**value), (Access::IsSome, &Self::Truth)],
        }
    }

    /// The type of the leaf that it is.
    pub fn leaf(&self) -> Option<Type> {
        match self {
            Self::Number => Some(Type::Scalar),
            Self::Truth => Some(Type::Bool),
            _ => None,
        }
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::List(inner, _) | Self::Maybe(inner) => inner.any(test),
                Self::Tuple(parts) => parts.iter().any(|part| part.any(test)),
                Self::Record(_, fields) => fields.iter().any(|field| field.1.any(test)),
                _ => false,
            }
    }

    pub fn has_truth(&self) -> bool {
        self.any(&|part| matches!(part, Self::Truth | Self::Maybe(_)))
    }

    /// The number of its leaves, which are its *slots* in a program and in a batch.
    pub fn width(&self, model: &Model) -> usize {
        match self {
            Self::Number | Self::Truth => 1,
            Self::List(item, len) => item.width(model) * len,
            _ => self.parts(model).iter().map(|part| part.1.width(model)).sum(),
        }
    }

    /// The part that has `slot`, and which of its own slots that is. `None` for a leaf.
    pub fn part_at(&self, model: &Model, mut slot: usize) -> Option<(Access, &Self, usize)> {
        if let Self::List(item, _) = self {
            let width = item.width(model);
            return Some((Access::Index(slot / width), item, slot % width));
        }
        self.parts(model).into_iter().find_map(|(access, part)| {
            match slot.checked_sub(part.width(model)) {
                Some(later) => {
                    slot = later;
                    None
                }
                None => Some((access, part, slot)),
            }
        })
    }

    pub fn is_truth(&self, model: &Model, slot: usize) -> bool {
        match self.part_at(model, slot) {
            Some((_, part, slot)) => part.is_truth(model, slot),
            None => matches!(self, Self::Truth),
        }
    }
}

impl<'a> Interpreter<'a> {
    /// The shape of a type, or why a signature cannot have it.
    pub fn shape(&mut self, ty: &Ty, span: Span) -> Eval<Result<Shape, &'static str>> {
        self.spend(1)?;
        let ty = self.inference.known(ty);
        let parts = match &ty {
            Ty::Record(id, _) if self.library.origin(*id) == Origin::Attribute => {
                return Ok(Err(
                    "a struct of your own cannot go in or out of a fused function; pass its fields",
                ));
            }
            Ty::Record(id, arguments) => self.field_types(*id, arguments)?,
            Ty::Array(parts) => vec![parts[0].clone()],
            other => other.parts().to_vec(),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.shape(part, span)).collect::<Eval<_>>()?;
        let parts: Vec<Shape> = match parts.into_iter().collect() {
            Ok(parts) => parts,
            Err(why) => return Ok(Err(why)),
        };
        Ok(Ok(match ty {
            Ty::Truth => Shape::Truth,
            Ty::Element(id, _) => self.storable(id, span).map(|_| Shape::Element(id))?,
            Ty::Maybe(_) => Shape::Maybe(Rc::new(parts[0].clone())),
            Ty::Tuple(_) => Shape::Tuple(parts.into()),
            Ty::Array(of) => match self.inference.known(&of[1]) {
                Ty::Length(len) => Shape::List(Rc::new(parts[0].clone()), len),
                _ => {
                    return Ok(Err(
                        "an array here needs a length of at most 4096 that the macro can see; for a slice, write the function \
                 for one element and call its `_batch` form",
                    ));
                }
            },
            Ty::Record(id, _) => {
                let names = self.record_syntax(id)?.fields.iter().flat_map(|field| &field.ident);
                let fields = names.map(|name| name_of(name).into()).zip(parts).collect();
                Shape::Record(self.library.entries[id].name.as_str().into(), fields)
            }
            _ if self.inference.sort(&ty) == Sort::Float => Shape::Number,
            _ => return Ok(Err(TYPES)),
        }))
    }

    /// A value of the type `ty`, which has this shape, from its leaves in order.
    pub fn build(
        &mut self,
        shape: &Shape,
        ty: &Ty,
        span: Span,
        leaf: &mut impl FnMut(&mut Self, Type, &Ty) -> Scaled,
    ) -> Eval<Data<'a>> {
        self.spend(1)?;
        let ty = self.inference.known(ty);
        let types = match &ty {
            Ty::Record(id, arguments) => self.field_types(*id, arguments)?,
            Ty::Maybe(value) => vec![(**value).clone(), Ty::Truth],
            Ty::Array(parts) => vec![parts[0].clone()],
            other => other.parts().to_vec(),
        };
        let parts = shape.parts(self.model).into_iter().zip(types.iter().cycle());
        let mut parts: Vec<_> =
            parts.map(|((_, part), ty)| self.build(part, ty, span, leaf)).collect::<Eval<_>>()?;
        Ok(match shape {
            Shape::Number => Data::Number(leaf(self, Type::Scalar, &ty), ty),
            Shape::Truth => {
                let truth = leaf(self, Type::Bool, &ty);
                Data::Truth(self.graph().condition(truth))
            }
            &Shape::Element(id) => {
                self.construct(id, &types[0], &syn::Ident::new("new", span), &parts)?
            }
            Shape::List(..) => self.compound(Compound::Array, parts, span)?,
            Shape::Tuple(_) => self.compound(Compound::Tuple, parts, span)?,
            Shape::Record(..) => self.compound(Compound::Record(ty), parts, span)?,
            Shape::Maybe(_) => {
                Data::Maybe(self.truth(parts.remove(1), span)?, Rc::new(parts.remove(0)))
            }
        })
    }

    /// The value whose numbers are all zero, and whose truth values are false.
    pub fn zeros(&mut self, shape: &Shape, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        self.build(shape, ty, span, &mut |this, of, ty| match of {
            Type::Bool => this.graph().truth_output(crate::simplify::Condition::FALSE),
            _ => {
                let precision = this.precision(ty, span);
                this.float(0.0, precision)
            }
        })
    }

    /// Adds the leaves of `data`, which are zeros where it has no value.
    pub fn flatten(
        &mut self,
        data: Data<'a>,
        shape: &Shape,
        leaves: &mut Vec<Scaled>,
        span: Span,
    ) -> Eval<()> {
        let (shapes, scalar) = (shape.parts(self.model), Ty::Float(self.own));
        let parts = match (self.forced(data, span)?, shape) {
            (absent @ Data::Absent(_), _) => {
                let falsehood = self.graph().truth_output(crate::simplify::Condition::FALSE);
                leaves.extend(
                    shape.leaf().map(|of| if of == Type::Bool { falsehood } else { Scaled::ZERO }),
                );
                vec![absent; shapes.len()]
            }
            (Data::Truth(truth), Shape::Truth) => {
                leaves.push(self.graph().truth_output(truth));
                Vec::new()
            }
            (data, Shape::Number) => {
                let number = self.coerce(data, &scalar, span)?;
                leaves.push(self.number(number, span)?);
                Vec::new()
            }
            (data, &Shape::Element(id)) => {
                let element = self.widen(data, id, span)?;
                leaves
                    .extend(self.as_element(element, span)?.value.stored_by(&self.model.types[id]));
                Vec::new()
            }
            (Data::Maybe(is_some, value), Shape::Maybe(_)) => {
                vec![(*value).clone(), Data::Truth(is_some)]
            }
            (Data::Compound(_, parts), _) if parts.len() == shapes.len() => parts.to_vec(),
            (other, _) => {
                return refuse(
                    span,
                    format!("the body gives {}, which is not the type of the result", other.sort()),
                );
            }
        };
        parts
            .into_iter()
            .zip(shapes)
            .try_for_each(|(part, (_, shape))| self.flatten(part, shape, leaves, span))
    }
}
