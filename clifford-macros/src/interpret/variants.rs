//! Enums without fields. A value is a record of one number: the place of its variant.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Ident, ItemEnum};

use super::data::{Compound, Data};
use super::inference::Ty;
use super::machine::{Eval, Interpreter};
use crate::library::{EntryId, Syntax, name_of};
use crate::simplify::Condition;

/// The type of that number.
pub const PLACE: Ty = Ty::Integer("u32");

pub fn variant<'a>(of: EntryId, place: usize) -> Data<'a> {
    let ty = Ty::Record(of, Rc::new([]));
    Data::Compound(Compound::Record(ty), Rc::new([Data::Integer(place as i128, PLACE)]))
}

impl<'a> Interpreter<'a> {
    pub fn enum_syntax(&self, id: EntryId) -> Option<&'a ItemEnum> {
        if let Ok(Syntax::Enum(syntax)) = self.library.syntax(id) { Some(syntax) } else { None }
    }

    /// `Owner::name`, if that is a variant.
    pub fn variant_named(&self, owner: &Ty, name: &Ident) -> Option<Data<'a>> {
        let Ty::Record(id, _) = self.inference.known(owner) else { return None };
        let mut variants = self.enum_syntax(id)?.variants.iter();
        variants.position(|x| name_of(&x.ident) == name_of(name)).map(|place| variant(id, place))
    }

    /// The variant that has `#[default]`.
    pub fn default_variant(&self, id: EntryId) -> Option<Data<'a>> {
        let is_default = |x: &syn::Variant| x.attrs.iter().any(|x| x.path().is_ident("default"));
        self.enum_syntax(id)?.variants.iter().position(is_default).map(|place| variant(id, place))
    }

    /// The enum that `data` is a value of, and the place of its variant.
    pub fn as_variant(&self, data: &Data<'a>) -> Option<(EntryId, Data<'a>)> {
        let Data::Compound(Compound::Record(Ty::Record(id, _)), parts) = data else { return None };
        self.enum_syntax(*id).map(|_| (*id, parts[0].clone()))
    }

    /// Whether `value` matches a constant. A variant needs no `PartialEq` for that.
    pub fn matches_constant(
        &mut self,
        value: Data<'a>,
        constant: Data<'a>,
        span: Span,
    ) -> Eval<Condition> {
        self.agree(&value, &constant);
        let value = self.forced(value, span)?;
        match self.as_variant(&value).zip(self.as_variant(&constant)) {
            Some((value, constant)) => self.equal(value.1, constant.1, span),
            None => self.equal(value, constant, span),
        }
    }

    /// `value as ty`, for the variant at `place`.
    pub fn discriminant(
        &mut self,
        id: EntryId,
        place: Data<'a>,
        ty: &Ty,
        span: Span,
    ) -> Eval<Data<'a>> {
        let (mut all, mut next) = (Vec::new(), 0);
        for variant in self.enum_syntax(id).iter().flat_map(|syntax| &syntax.variants) {
            if let Some((_, written)) = &variant.discriminant {
                let context = Rc::new(self.setting.context_of(id));
                let value = self.elsewhere(context, Vec::new(), |this| this.expression(written))?;
                let own = Ty::Integer(self.representation(id));
                let value = self.coerce(value, &own, span)?;
                next = self.whole(value, span)?;
            }
            all.push(next);
            next += 1;
        }
        if (0..).zip(&all).all(|(place, &value)| place == value) {
            return self.cast(place, ty, span);
        }
        self.whole_type(ty, span)?;
        let all: Vec<_> =
            all.into_iter().map(|value| self.wrapped(value, ty, span)).collect::<Eval<_>>()?;
        let place = self.whole_node(&place, span)?;
        self.chosen(&all, place, span)
    }

    /// The type of the discriminants.
    fn representation(&self, id: EntryId) -> &'static str {
        let attributes = self.enum_syntax(id).into_iter().flat_map(|syntax| &syntax.attrs);
        let lists =
            attributes.filter(|x| x.path().is_ident("repr")).flat_map(|x| x.meta.require_list());
        let mut words = lists.flat_map(|list| list.tokens.clone()).map(|word| word.to_string());
        words
            .find_map(|word| super::integer::INTEGERS.into_iter().find(|name| *name == word))
            .unwrap_or("isize")
    }
}
