//! The types of the fused language, and the variables that stand for those which are not known yet.

use std::rc::Rc;

use crate::library::EntryId;
use crate::model::TypeId;

/// A type of float.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Single,
    Double,
    /// The generic scalar of the fused function.
    Generic,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Variable(usize),
    /// By its name, such as `u8`.
    Integer(&'static str),
    Float(Precision),
    Truth,
    /// A type of the algebra, and its scalar.
    Element(TypeId, Rc<Self>),
    /// An item and a length.
    Array(Rc<[Self; 2]>),
    /// The value of a constant generic parameter, such as the length of an array.
    Length(usize),
    Tuple(Rc<[Self]>),
    /// A struct that is no element, and its generic arguments.
    Record(EntryId, Rc<[Self]>),
    Maybe(Rc<Self>),
    /// A type that the macro does not follow, such as that of a closure. It says nothing of a value.
    Foreign,
}

/// What a variable may become.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Any,
    Integer,
    Float,
    /// That of a constant from outside. It counts as a float, unless it meets an integer.
    Number,
}

#[derive(Default)]
pub struct Inference {
    variables: Vec<(Sort, Option<Ty>)>,
    /// The variables that have a type, in the order in which they got it.
    trail: Vec<usize>,
}

impl Ty {
    pub const USIZE: Self = Self::Integer("usize");

    pub fn array(item: Self, len: Self) -> Self {
        Self::Array(Rc::new([item, len]))
    }

    /// The types inside it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Element(_, part) | Self::Maybe(part) => std::slice::from_ref(part),
            Self::Array(parts) => &parts[..],
            Self::Tuple(parts) | Self::Record(_, parts) => parts,
            _ => &[],
        }
    }
}

impl Inference {
    pub fn fresh(&mut self, sort: Sort) -> Ty {
        self.variables.push((sort, None));
        Ty::Variable(self.variables.len() - 1)
    }

    /// `ty`, with its outermost variable replaced if that has a type.
    pub fn known<'t>(&'t self, mut ty: &'t Ty) -> Ty {
        while let Ty::Variable(id) = ty
            && let Some(bound) = &self.variables[*id].1
        {
            ty = bound;
        }
        ty.clone()
    }

    pub fn sort(&self, ty: &Ty) -> Sort {
        match self.known(ty) {
            Ty::Variable(id) if self.variables[id].0 == Sort::Number => Sort::Float,
            Ty::Variable(id) => self.variables[id].0,
            Ty::Integer(_) => Sort::Integer,
            Ty::Float(_) => Sort::Float,
            _ => Sort::Any,
        }
    }

    /// Whether nothing at all is known of it.
    pub fn is_open(&self, ty: &Ty) -> bool {
        matches!(self.known(ty), Ty::Variable(id) if self.variables[id].0 == Sort::Any)
    }

    /// Makes the two types one. If they cannot be, it changes nothing.
    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        let mark = self.mark();
        let fits = self.merge(a, b);
        if !fits {
            self.undo(mark);
        }
        fits
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what has been learnt since `mark`.
    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|id| self.variables[id].1 = None);
    }

    fn merge(&mut self, a: &Ty, b: &Ty) -> bool {
        match (self.known(a), self.known(b)) {
            (Ty::Foreign, _) | (_, Ty::Foreign) => true,
            (Ty::Variable(a), Ty::Variable(b)) => {
                let (older, newer) = (a.min(b), a.max(b));
                a == b
                    || self.bind(newer, Ty::Variable(older))
                    || self.bind(older, Ty::Variable(newer))
            }
            (Ty::Variable(id), ty) | (ty, Ty::Variable(id)) => {
                !self.occurs(id, &ty) && self.bind(id, ty)
            }
            (a, b) => {
                let is_alike = match (&a, &b) {
                    (Ty::Element(a, _), Ty::Element(b, _))
                    | (Ty::Record(a, _), Ty::Record(b, _)) => a == b,
                    (Ty::Array(_), Ty::Array(_)) | (Ty::Maybe(_), Ty::Maybe(_)) => true,
                    (Ty::Tuple(a), Ty::Tuple(b)) => a.len() == b.len(),
                    _ => a == b,
                };
                is_alike && a.parts().iter().zip(b.parts()).all(|(a, b)| self.merge(a, b))
            }
        }
    }

    fn bind(&mut self, id: usize, ty: Ty) -> bool {
        let fits = match (self.variables[id].0, self.sort(&ty)) {
            (Sort::Any, _) | (Sort::Number, Sort::Integer | Sort::Float) => true,
            (own, other) => own == other,
        };
        if fits {
            self.variables[id].1 = Some(ty);
            self.trail.push(id);
        }
        fits
    }

    fn occurs(&self, id: usize, ty: &Ty) -> bool {
        let ty = self.known(ty);
        ty == Ty::Variable(id) || ty.parts().iter().any(|part| self.occurs(id, part))
    }

    /// Whether `test` holds for it, or for a type inside it.
    pub fn any(&self, ty: &Ty, test: &impl Fn(&Ty) -> bool) -> bool {
        let ty = self.known(ty);
        test(&ty) || ty.parts().iter().any(|part| self.any(part, test))
    }
}
