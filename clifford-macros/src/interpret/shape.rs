//! What goes in and out of a program, and the one order in which that is flattened to its leaves.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};

use super::data::{Compound, Data};
use super::inference::{Sort, Ty};
use super::machine::{Eval, Interpreter, refuse};
use crate::library::{EntryId, Origin, can_be_a_record, name_of};
use crate::model::{Model, TypeId};
use crate::simplify::{Scaled, Type};

const TYPES: &str = "a fused function takes and gives floats, integers, `bool`s, the types of its algebra, \
    and arrays, tuples and `Option`s of those; your own struct, alias or enum without fields must be \
    declared inside its `#[fuse]` module, or in one that `with` names";
const UNSEEN_LENGTH: &str = "an array here needs a length of at most 4096 that the macro can see, and a \
    slice must be a whole parameter";

#[derive(Clone)]
pub enum Shape {
    Number,
    Truth,
    /// An integer, or a float that is not the function's scalar.
    Bits(Type),
    Element(TypeId),
    List(Rc<Self>, usize),
    Tuple(Rc<[Self]>),
    Record(Rc<Record>),
    Maybe(Rc<Self>),
    /// A parameter that all elements share. It has no leaves, though its items have.
    Slice(Rc<Self>),
}

/// A struct that is no element, or an enum.
pub struct Record {
    pub entry: EntryId,
    pub name: String,
    /// Its path, unless it is in the algebra's module.
    pub path: Option<TokenStream>,
    pub arguments: Vec<Argument>,
    /// An enum has one, the place of its variant.
    pub fields: Vec<(Rc<str>, Shape)>,
    pub sort: RecordSort,
}

pub enum Argument {
    Type(Shape),
    Length(usize),
}

#[derive(PartialEq)]
pub enum RecordSort {
    /// A `repr(C)` struct of ours with public fields, which is its scalars as an element is.
    Flat,
    Struct,
    /// With the names of its variants.
    Enum(Vec<String>),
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
            Self::Number | Self::Truth | Self::Bits(_) | Self::Slice(_) => Vec::new(),
            &Self::Element(id) => (0..model.types[id].len)
                .map(|slot| (Access::Slot(id, slot), &Self::Number))
                .collect(),
            Self::List(item, len) => {
                (0..*len).map(|index| (Access::Index(index), &**item)).collect()
            }
            Self::Tuple(parts) => (0..).map(Access::Position).zip(parts.iter()).collect(),
            Self::Record(record) => {
                record.fields.iter().map(|(name, of)| (Access::Field(name.clone()), of)).collect()
            }
            Self::Maybe(value) => vec![(Access::Value, &**value), (Access::IsSome, &Self::Truth)],
        }
    }

    /// The type of the leaf that it is.
    pub fn leaf(&self) -> Option<Type> {
        match self {
            Self::Number => Some(Type::Scalar),
            Self::Truth => Some(Type::Bool),
            &Self::Bits(of) => Some(of),
            _ => None,
        }
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::List(inner, _) | Self::Maybe(inner) | Self::Slice(inner) => inner.any(test),
                Self::Tuple(parts) => parts.iter().any(|part| part.any(test)),
                Self::Record(record) => record.fields.iter().any(|field| field.1.any(test)),
                _ => false,
            }
    }

    pub fn has_truth(&self) -> bool {
        self.any(&|part| matches!(part, Self::Truth | Self::Maybe(_)))
    }

    pub fn is_struct(&self) -> bool {
        matches!(self, Self::Record(record) if record.sort == RecordSort::Struct)
    }

    /// Whether any scalar can hold its leaves, and any code can name them.
    pub fn is_plain(&self) -> bool {
        !self.any(&|part| match part {
            Self::Record(record) => record.sort != RecordSort::Flat,
            _ => matches!(part, Self::Bits(_) | Self::Slice(_)),
        })
    }

    /// The type of each leaf.
    pub fn leaves(&self, model: &Model) -> Vec<Type> {
        match self {
            Self::List(item, len) => item.leaves(model).repeat(*len),
            _ => self
                .leaf()
                .into_iter()
                .chain(self.parts(model).iter().flat_map(|part| part.1.leaves(model)))
                .collect(),
        }
    }

    /// The number of its leaves.
    pub fn width(&self, model: &Model) -> usize {
        match self {
            Self::Number | Self::Truth | Self::Bits(_) => 1,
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
}

impl<'a> Interpreter<'a> {
    /// The shape of a type, or why a signature cannot have it.
    pub fn shape(&mut self, ty: &Ty, span: Span) -> Eval<Result<Shape, String>> {
        self.spend(1)?;
        let ty = self.inference.known(ty);
        let parts = match &ty {
            Ty::Record(id, arguments) => {
                return self.nested(|this| this.record_shape(*id, arguments, span));
            }
            Ty::Array(parts) => &parts[..1],
            other => other.parts(),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.shape(part, span)).collect::<Eval<_>>()?;
        let parts: Vec<Shape> = match parts.into_iter().collect() {
            Ok(parts) => parts,
            Err(why) => return Ok(Err(why)),
        };
        Ok(Ok(match (&ty, self.inference.sort(&ty)) {
            (Ty::Truth, _) => Shape::Truth,
            (&Ty::Element(id, _), _) => self.storable(id, span).map(|_| Shape::Element(id))?,
            (Ty::Maybe(_), _) => Shape::Maybe(Rc::new(parts[0].clone())),
            (Ty::Tuple(_), _) => Shape::Tuple(parts.into()),
            (Ty::Array(of), _) => match self.inference.known(&of[1]) {
                Ty::Length(len) => Shape::List(Rc::new(parts[0].clone()), len),
                _ => return Ok(Err(UNSEEN_LENGTH.to_owned())),
            },
            (&Ty::Float(precision), _) if precision != self.own => {
                Shape::Bits(self.type_for(precision))
            }
            (_, Sort::Float) => Shape::Number,
            (_, Sort::Integer) if self.is_rust() => Shape::Bits(self.whole_type(&ty, span)?),
            _ => return Ok(Err(TYPES.to_owned())),
        }))
    }

    fn record_shape(
        &mut self,
        entry: EntryId,
        generics: &[Ty],
        span: Span,
    ) -> Eval<Result<Shape, String>> {
        let (name, is_ours) = (
            self.library.entries[entry].name.clone(),
            self.library.origin(entry) != Origin::Attribute,
        );
        let (sort, names) = match self.enum_syntax(entry) {
            Some(syntax) => (
                RecordSort::Enum(syntax.variants.iter().map(|x| name_of(&x.ident)).collect()),
                vec![String::new()],
            ),
            None => {
                let syntax = self.record_syntax(entry)?;
                if !can_be_a_record(syntax) {
                    return Ok(Err(format!(
                        "`{name}` is packed or has a lifetime, so it cannot go in or out of a fused function"
                    )));
                }
                let is_public =
                    |field: &syn::Field| matches!(field.vis, syn::Visibility::Public(_));
                let is_flat = is_ours
                    && syntax.attrs.iter().any(|x| x.path().is_ident("repr"))
                    && syntax.fields.iter().all(is_public);
                let name = |(place, field): (usize, &syn::Field)| {
                    field.ident.as_ref().map_or_else(|| format!("item{place}"), name_of)
                };
                (
                    if is_flat { RecordSort::Flat } else { RecordSort::Struct },
                    syntax.fields.iter().enumerate().map(name).collect(),
                )
            }
        };
        let (mut fields, mut arguments) = (Vec::new(), Vec::new());
        for (field, ty) in names.into_iter().zip(self.field_types(entry, generics)?) {
            match self.shape(&ty, span)? {
                Ok(shape) => fields.push((field.into(), shape)),
                Err(why) => {
                    return Ok(Err(format!(
                        "the field `{field}` of `{name}` is in the way: {why}"
                    )));
                }
            }
        }
        for argument in generics {
            arguments.push(match (self.inference.known(argument), self.shape(argument, span)?) {
                (Ty::Length(len), _) => Argument::Length(len),
                (_, Ok(shape)) => Argument::Type(shape),
                (_, Err(why)) => return Ok(Err(why)),
            });
        }
        let path = if is_ours { None } else { self.path_of(entry, 0) };
        Ok(Ok(Shape::Record(Rc::new(Record { entry, name, path, arguments, fields, sort }))))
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
            &Shape::Bits(of) if of.is_float() => Data::Number(leaf(self, of, &ty), ty),
            &Shape::Bits(of) => {
                let whole = leaf(self, of, &ty);
                self.whole_data(whole, &ty)
            }
            Shape::Slice(_) => unreachable!("a slice is a whole parameter"),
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
            Type::Scalar => {
                let precision = this.precision(ty, span);
                this.float(0.0, precision)
            }
            _ => this.graph().zero(of),
        })
    }

    /// What a sum of values of this type starts from.
    pub fn zero_of(&mut self, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        match self.shape(ty, span)? {
            Ok(shape) => self.zeros(&shape, ty, span),
            Err(why) => refuse(span, why),
        }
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
                leaves.extend(shape.leaf().map(|of| self.graph().zero(of)));
                vec![absent; shapes.len()]
            }
            (Data::Truth(truth), Shape::Truth) => {
                leaves.push(self.graph().truth_output(truth));
                Vec::new()
            }
            (data, &Shape::Bits(of)) => {
                leaves.push(if of.is_float() {
                    self.number(data, span)?
                } else {
                    self.whole_node(&data, span)?
                });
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
