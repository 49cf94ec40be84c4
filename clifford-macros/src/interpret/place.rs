//! Places: variables and their parts, which can be read, assigned to and lent.

use std::rc::Rc;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Member, UnOp};

use super::data::{Compound, Data};
use super::expression::unbracketed;
use super::inference::Ty;
use super::machine::{Eval, Interpreter, Role, refuse};
use crate::library::name_of;
use crate::simplify::Scaled;

pub const MUTABLE_REFERENCE: &str = "in a fused function, `&mut` can only lend a variable to a \
    function of the same module; change the variable by its name, or return the new value";

/// Which part of a value an expression such as `x.field` or `x[i]` names.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Member(&'a Member),
    Index(usize, Span),
    /// An index that depends on the inputs.
    Computed(Scaled, Span),
}

#[derive(Clone)]
pub struct Place<'a> {
    variable: usize,
    name: &'a Ident,
    parts: Vec<Part<'a>>,
}

impl<'a> Place<'a> {
    /// All of the variable that is in this place.
    pub fn whole(variable: usize, name: &'a Ident) -> Self {
        Self { variable, name, parts: Vec::new() }
    }
}

impl Part<'_> {
    pub fn span(&self) -> Span {
        match *self {
            Self::Member(Member::Named(name)) => name.span(),
            Self::Member(Member::Unnamed(index)) => index.span,
            Self::Index(_, span) | Self::Computed(_, span) => span,
        }
    }
}

impl<'a> Interpreter<'a> {
    /// The place that `expr` names, if it starts from a variable. Otherwise nothing is evaluated.
    pub fn place(&mut self, expr: &'a Expr) -> Eval<Option<Place<'a>>> {
        let (base, member, index) = match expr {
            Expr::Path(path) if path.qself.is_none() => {
                let place = |variable| Place::whole(variable, &path.path.segments[0].ident);
                return Ok(self.variable(&path.path).map(place));
            }
            Expr::Group(inner) => (&inner.expr, None, None),
            Expr::Paren(inner) => (&inner.expr, None, None),
            Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => {
                self.claims.has_stars |= self.is_users_rust();
                (expr, None, None)
            }
            Expr::Field(field) => (&field.base, Some(&field.member), None),
            Expr::Index(index)
                if matches!(unbracketed(&index.index), Expr::Range(_)) && self.is_rust() =>
            {
                return Ok(None);
            }
            Expr::Index(index) => (&index.expr, None, Some(&*index.index)),
            _ => return Ok(None),
        };
        let Some(mut place) = self.place(base)? else { return Ok(None) };
        place.parts.extend(member.map(Part::Member));
        place.parts.extend(index.map(|index| self.index(index)).transpose()?);
        Ok(Some(place))
    }

    pub fn index(&mut self, expr: &'a Expr) -> Eval<Part<'a>> {
        let span = if self.is_users() { expr.span() } else { Span::call_site() };
        let index = self.expression(expr)?;
        self.agree(&index, &Data::index(0));
        let index = self.forced(index, span)?;
        if let Data::Whole(index, _) = index {
            return Ok(Part::Computed(index, span));
        }
        Ok(Part::Index(usize::try_from(self.whole(index, span)?).unwrap_or(usize::MAX), span))
    }

    pub fn read(&mut self, place: &Place<'a>) -> Eval<Data<'a>> {
        let whole = self.value_of(place.variable, place.name.span())?;
        place.parts.iter().try_fold(whole, |whole, part| self.part(whole, part))
    }

    pub fn write(&mut self, place: &Place<'a>, value: Data<'a>) -> Eval<()> {
        let activation = &mut self.activation;
        if place.variable < activation.captured
            || matches!(activation.variables[place.variable].role, Role::Constant(..))
        {
            let message = "only a variable of this function or closure can change; use `let mut` \
                           and a `for` loop, or `fold`";
            return refuse(place.name.span(), message);
        }
        activation.assigned.insert(place.variable);
        // Every step is tried first, so that the variable is whole if control leaves.
        self.read_for_writing(place)?;
        let old = std::mem::replace(
            &mut self.activation.variables[place.variable].value,
            Data::Truth(crate::simplify::Condition::FALSE),
        );
        let new = self.replaced(old, &place.parts, value)?;
        self.activation.variables[place.variable].value = new;
        Ok(())
    }

    /// What `work` gives, and whether it assigns to a variable that is there already.
    pub fn watching<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<(T, bool)> {
        let (earlier, len) =
            (std::mem::take(&mut self.activation.assigned), self.activation.variables.len());
        let result = work(self);
        let has_effects = self.activation.assigned.first().is_some_and(|&first| first < len);
        self.activation.assigned.extend(earlier);
        Ok((result?, has_effects))
    }

    fn read_for_writing(&mut self, place: &Place<'a>) -> Eval<()> {
        let Some((last, parts)) = place.parts.split_last() else { return Ok(()) };
        let whole = self.read(&Place { parts: parts.to_vec(), ..*place })?;
        match self.plain(whole, last.span())? {
            whole if matches!(last, Part::Computed(..)) => self.part(whole, last).map(drop),
            Data::Compound(of, parts) => self.position(&of, parts.len(), last).map(drop),
            other => self.coefficient(other, last).map(drop),
        }
    }

    /// `whole`, with `new` at the end of these `parts`.
    pub fn replaced(
        &mut self,
        whole: Data<'a>,
        parts: &[Part<'a>],
        new: Data<'a>,
    ) -> Eval<Data<'a>> {
        let Some((part, rest)) = parts.split_first() else {
            self.agree(&whole, &new);
            // What waits for its type would otherwise hold all earlier values of the variable.
            return if let Data::Pending(..) = new {
                self.forced(new, Span::call_site())
            } else {
                Ok(new)
            };
        };
        match self.plain(whole, part.span())? {
            Data::Compound(of, items) if matches!(part, Part::Computed(..)) => {
                let &Part::Computed(index, span) = part else { unreachable!("it was tested") };
                let each = items.iter().enumerate().map(|(place, old)| {
                    let changed = self.replaced(old.clone(), rest, new.clone())?;
                    let join = self.join_at(index, place);
                    self.merge(join, changed, old.clone(), span)
                });
                Ok(Data::Compound(of, each.collect::<Eval<_>>()?))
            }
            Data::Compound(of, mut items) => {
                let position = self.position(&of, items.len(), part)?;
                let slot = &mut Rc::make_mut(&mut items)[position];
                *slot = self.replaced(std::mem::replace(slot, Data::nothing()), rest, new)?;
                Ok(Data::Compound(of, items))
            }
            element => self.with_coefficient(element, part, new),
        }
    }

    pub fn part(&mut self, whole: Data<'a>, part: &Part<'a>) -> Eval<Data<'a>> {
        match (self.plain(whole, part.span())?, *part) {
            (Data::Sequence(slice), Part::Index(index, span)) => {
                self.slice_item(&slice, Data::index(index), span)
            }
            (Data::Sequence(slice), Part::Computed(index, span)) => {
                self.slice_item(&slice, Data::Whole(index, Ty::USIZE), span)
            }
            (array @ Data::Compound(Compound::Array, _), Part::Computed(index, span)) => {
                let items = self.sequence(array, span)?;
                let item = self.slice_item(&items, Data::Whole(index, Ty::USIZE), span)?;
                self.forced(item, span)
            }
            (other, Part::Computed(_, span)) => refuse(
                span,
                format!(
                    "only an array or a slice can have an index that depends on the inputs, not {}",
                    other.sort()
                ),
            ),
            (Data::Compound(of, parts), _) => {
                let position = self.position(&of, parts.len(), part)?;
                self.forced(parts[position].clone(), part.span())
            }
            (other, _) => self.coefficient(other, part),
        }
    }

    /// Which of the `len` parts of a compound `part` is.
    pub fn position(&mut self, of: &Compound, len: usize, part: &Part<'_>) -> Eval<usize> {
        let position = match (of, *part) {
            (Compound::Record(Ty::Record(record, _)), _) if self.enum_syntax(*record).is_some() => {
                return refuse(part.span(), "an enum has no such part");
            }
            (Compound::Array, Part::Index(index, _)) => index,
            (Compound::Tuple | Compound::Record(_), Part::Member(Member::Unnamed(index))) => {
                index.index as usize
            }
            (Compound::Record(Ty::Record(record, _)), Part::Member(Member::Named(name))) => {
                let (wanted, mut fields) =
                    (name_of(name), self.record_syntax(*record)?.fields.iter());
                let found = fields
                    .position(|field| field.ident.as_ref().is_some_and(|x| name_of(x) == wanted));
                return found.map_or_else(
                    || refuse(name.span(), format!("this value has no field `{name}`")),
                    Ok,
                );
            }
            _ => return refuse(part.span(), "this value has no such part"),
        };
        match position < len {
            true => Ok(position),
            false => self
                .panics(part.span(), &format!("{position} is past the end: the length is {len}")),
        }
    }

    /// `target = value`
    pub fn assign(&mut self, target: &'a Expr, value: Data<'a>, span: Span) -> Eval<()> {
        let targets = match target {
            Expr::Infer(_) => return Ok(()),
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => elems,
            _ => {
                let place = self.changeable(target)?;
                return self.write(&place, value);
            }
        };
        match self.plain(value, span)? {
            Data::Compound(_, parts) if parts.len() == targets.len() => targets
                .iter()
                .zip(parts.iter())
                .try_for_each(|(to, part)| self.assign(to, part.clone(), span)),
            _ => refuse(span, "name each part on the left of this, or write `_` for it"),
        }
    }

    pub fn changeable(&mut self, target: &'a Expr) -> Eval<Place<'a>> {
        self.place(target)?.map_or_else(
            || refuse(target.span(), "only a variable, or a part of one, can change"),
            Ok,
        )
    }

    /// The arguments of a call. Among them, `&mut place` is that place on loan.
    pub fn arguments(&mut self, all: impl IntoIterator<Item = &'a Expr>) -> Eval<Vec<Data<'a>>> {
        let one = |argument: &'a Expr| {
            let lent = match argument {
                Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. }) => {
                    Some(self.changeable(expr)?)
                }
                Expr::Path(_) => self.place(argument)?.filter(|place| {
                    matches!(self.activation.variables[place.variable].role, Role::Borrowed)
                }),
                _ => None,
            };
            match lent {
                Some(place) => self.read(&place).map(|value| Data::Lent(Rc::new((place, value)))),
                None => self.expression(argument),
            }
        };
        all.into_iter().map(one).collect()
    }
}
