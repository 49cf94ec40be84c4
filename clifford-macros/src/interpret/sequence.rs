//! Slices, and iterators whose items are not listed: each is a length, and a way to the item at an index.

use std::cmp::Ordering;
use std::rc::Rc;

use proc_macro2::Span;
use syn::Ident;

use super::claims::Before;
use super::data::{Compound, Data};
use super::inference::Ty;
use super::machine::{Eval, Interpreter, MAX_LEN, refuse};
use super::merge::unusable;
use super::method::Receiver;
use super::shape::Shape;
use crate::library::{EntryKind, Origin};
use crate::simplify::{Condition, Function, Operation, Type};

/// The methods of an iterator that give one of its items, or `None` if it has none.
pub const REDUCTIONS: [&str; 8] =
    ["reduce", "last", "min", "max", "min_by", "max_by", "min_by_key", "max_by_key"];

type Getter<'a> = dyn Fn(&mut Interpreter<'a>, Data<'a>) -> Eval<Data<'a>> + 'a;

#[derive(Clone)]
pub struct Sequence<'a> {
    /// A `usize`.
    pub len: Data<'a>,
    /// Any index gives some value, but only one below `len` gives an item.
    item: Rc<Getter<'a>>,
    /// The type of its items, if it is a slice.
    pub of_slice: Option<Ty>,
    /// Whether it has been filtered. It then gives an `Option` at each index.
    pub has_gaps: bool,
}

impl<'a> Sequence<'a> {
    fn new(
        len: Data<'a>,
        item: impl Fn(&mut Interpreter<'a>, Data<'a>) -> Eval<Data<'a>> + 'a,
    ) -> Self {
        Self { len, item: Rc::new(item), of_slice: None, has_gaps: false }
    }

    pub fn at(&self, this: &mut Interpreter<'a>, index: Data<'a>) -> Eval<Data<'a>> {
        this.nested(|this| (self.item)(this, index))
    }

    pub fn known_len(&self) -> Option<usize> {
        if let Data::Integer(len, _) = self.len { len.try_into().ok() } else { None }
    }

    /// So many of its items, from the index `first` on.
    fn part(&self, first: Data<'a>, len: Data<'a>, span: Span) -> Self {
        let whole = self.clone();
        let item = move |this: &mut Interpreter<'a>, index: Data<'a>| {
            let index = this.wrapping(Operation::Add, &first, &index, span)?;
            whole.at(this, index)
        };
        Self { len, item: Rc::new(item), ..self.clone() }
    }
}

impl<'a> From<Sequence<'a>> for Data<'a> {
    fn from(sequence: Sequence<'a>) -> Self {
        Self::Sequence(Rc::new(sequence))
    }
}

impl<'a> Interpreter<'a> {
    /// Calls a function of `library/standard.rs`.
    pub fn call_standard_text(
        &mut self,
        name: &Ident,
        arguments: impl IntoIterator<Item = Data<'a>>,
    ) -> Eval<Data<'a>> {
        let entry = self.library.find(Origin::Standard, &name.to_string(), &EntryKind::Function);
        self.call_item(entry.expect("the text has it"), name, &[], Vec::from_iter(arguments))
    }

    /// Whether some item may need the text as written.
    fn may_be_rare(&mut self, all: &Sequence<'a>) -> bool {
        let (before, mut found) = (self.is_rare, false);
        let any_index = Data::Whole(self.graph().call(Function::Len(usize::MAX), &[]), Ty::USIZE);
        let indices = self.computed_indices;
        let _ = self
            .hypothetically(|this| all.at(this, any_index).map(|_| found = this.is_rare != before));
        self.computed_indices = indices;
        found
    }

    fn index_method(
        &mut self,
        name: &str,
        a: &Data<'a>,
        b: &Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let (name, b) = (Ident::new(name, span), std::slice::from_ref(b));
        let found = match (a, b) {
            (Data::Integer(a, ty), [Data::Integer(..)]) => self.integer_method(*a, ty, &name, b)?,
            _ => self.whole_method(a, &name, b)?,
        };
        Ok(found.expect("a `usize` has it"))
    }

    pub fn is_less(&mut self, a: &Data<'a>, b: &Data<'a>, span: Span) -> Eval<Condition> {
        let is_less = self.operator(&Ident::new("lt", span), a.clone(), b.clone())?;
        self.truth(is_less, span)
    }

    /// The slice that is the parameter with this number.
    pub fn slice_parameter(
        &mut self,
        argument: usize,
        shape: Rc<Shape>,
        ty: Ty,
        span: Span,
    ) -> Data<'a> {
        let (len, of_slice) = (self.graph().call(Function::Len(argument), &[]), Some(ty.clone()));
        let item = move |this: &mut Self, index: Data<'a>| {
            let (index, mut slots) = (this.whole_node(&index, span)?, 0..);
            let mut leaf = |this: &mut Self, of: Type, _: &Ty| {
                this.graph().call(
                    Function::Item { of, argument, slot: slots.next().unwrap_or(0) },
                    &[index],
                )
            };
            let item = this.build(&shape, &ty, span, &mut leaf)?;
            this.assume_units(&item).map(|()| item)
        };
        Sequence { of_slice, ..Sequence::new(Data::Whole(len, Ty::USIZE), item) }.into()
    }

    /// `start..end` or `start..=end`.
    pub fn counting(
        &mut self,
        start: Data<'a>,
        end: &Data<'a>,
        is_closed: bool,
        span: Span,
    ) -> Eval<Data<'a>> {
        let ty = self.type_of(&start);
        let len = match (&start, end) {
            (Data::Integer(start, _), Data::Integer(end, _)) => {
                let len = end.saturating_sub(*start).saturating_add(is_closed.into()).max(0);
                if !Type::USIZE.holds(len) {
                    let message = "a constant range in a fused function has fewer than 2^32 items; \
                                   count in a `while` loop";
                    return refuse(span, message);
                }
                Data::Integer(len, Ty::USIZE)
            }
            _ => {
                let is_empty = self.is_less(end, &start, span)?;
                let len = |this: &mut Self| this.len_of_range(&start, end, is_closed, span);
                self.branch(is_empty, span, |_| Ok(Data::index(0)), len)?
            }
        };
        let item = move |this: &mut Self, index: Data<'a>| match (&start, index) {
            (Data::Integer(start, _), Data::Integer(index, _)) => {
                this.wrapped(start.wrapping_add(index), &ty, span)
            }
            (_, index) => {
                let offset = this.cast(index, &ty, span)?;
                this.wrapping(Operation::Add, &start, &offset, span)
            }
        };
        Ok(Sequence::new(len, item).into())
    }

    /// The length of a range that is not reversed. If no `usize` holds it, the text as written answers.
    fn len_of_range(
        &mut self,
        start: &Data<'a>,
        end: &Data<'a>,
        is_closed: bool,
        span: Span,
    ) -> Eval<Data<'a>> {
        let ty = self.type_of(start);
        let of = self.whole_type(&ty, span)?;
        let unsigned = Ty::Integer(of.unsigned());
        let distance = self.wrapping(Operation::Subtract, end, start, span)?;
        let distance = self.cast(distance, &unsigned, span)?;
        let open = self.cast(distance.clone(), &Ty::USIZE, span)?;
        if of.least_bits() == 64 {
            let kept = self.cast(open.clone(), &unsigned, span)?;
            let is_cut = self.is_less(&kept, &distance, span)?;
            self.panics_if(is_cut);
        }
        if !is_closed {
            return Ok(open);
        }
        let closed = self.index_method("saturating_add", &open, &Data::index(1), span)?;
        if of.least_bits() >= 32 {
            let is_cut = self.equal(closed.clone(), open, span)?;
            self.panics_if(is_cut);
        }
        Ok(closed)
    }

    /// Anything that a `for` can run over.
    pub fn sequence(&mut self, data: Data<'a>, span: Span) -> Eval<Sequence<'a>> {
        let items = match self.plain(data, span)? {
            Data::Sequence(sequence) => return Ok((*sequence).clone()),
            other => self.items(other, span)?,
        };
        Ok(Sequence::new(Data::index(items.len()), move |this, index| match index {
            Data::Integer(index, _) if (index as usize) < items.len() => {
                Ok(items[index as usize].clone())
            }
            index => {
                let index = this.whole_node(&index, span)?;
                this.chosen(&items, index, span)
            }
        }))
    }

    /// The items of a sequence whose length is known.
    pub fn listed(&mut self, sequence: &Sequence<'a>, span: Span) -> Eval<Rc<[Data<'a>]>> {
        match sequence.known_len().filter(|_| !sequence.has_gaps) {
            Some(len @ ..=MAX_LEN) => {
                (0..len).map(|index| sequence.at(self, Data::index(index))).collect()
            }
            _ => refuse(
                span,
                format!(
                    "this needs a length of at most {MAX_LEN} that the macro can see; write a `for` loop"
                ),
            ),
        }
    }

    /// `slice[index]`
    pub fn slice_item(
        &mut self,
        slice: &Sequence<'a>,
        index: Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let is_inside = self.is_less(&index, &slice.len, span)?;
        let is_past = self.graph().not(is_inside);
        // Our own text stays inside.
        if self.is_users_rust() {
            self.panics_if(is_past);
        }
        slice.at(self, index)
    }

    /// `whole[range]`
    pub fn subslice(
        &mut self,
        whole: Data<'a>,
        range: &'a syn::ExprRange,
        span: Span,
    ) -> Eval<Data<'a>> {
        let mut end = |end: &'a Option<Box<syn::Expr>>| {
            end.as_ref()
                .map(|end| self.expression(end).and_then(|end| self.coerce(end, &Ty::USIZE, span)))
                .transpose()
        };
        let (start, end) = (end(&range.start)?.unwrap_or(Data::index(0)), end(&range.end)?);
        let (item, mut all) =
            (self.type_of(&whole).parts().first().cloned(), self.sequence(whole, span)?);
        let end = match (end, range.limits) {
            (Some(last), syn::RangeLimits::Closed(_)) => {
                self.operator(&Ident::new("add", span), last, Data::index(1))?
            }
            (end, _) => end.unwrap_or(all.len.clone()),
        };
        for (smaller, larger) in [(&start, &end), (&end, &all.len)] {
            let is_wrong = self.is_less(larger, smaller, span)?;
            if is_wrong == Condition::TRUE {
                return self.panics(span, "this range is reversed, or past the end");
            }
            self.panics_if(is_wrong);
        }
        all.of_slice = item;
        let len = self.index_method("saturating_sub", &end, &start, span)?;
        Ok(all.part(start, len, span).into())
    }

    /// A method of a slice, or of an array as one.
    pub fn slice_method(
        &mut self,
        slice: &Sequence<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (span, len) = (name.span(), &slice.len);
        let (index, must_be_inside) = match (&*name.to_string(), arguments) {
            ("len", []) => return Ok(Some(len.clone())),
            ("is_empty", []) => {
                return self.equal(len.clone(), Data::index(0), span).map(|x| Some(Data::Truth(x)));
            }
            ("iter" | "into_iter", []) => {
                return Ok(Some(Sequence { of_slice: None, ..slice.clone() }.into()));
            }
            ("partition_point" | "contains", [other]) => {
                return self
                    .call_standard_text(name, [slice.clone().into(), other.clone()])
                    .map(Some);
            }
            ("windows" | "chunks_exact", [width]) => {
                return self.runs(slice, name, width).map(|runs| Some(runs.into()));
            }
            ("first", []) => (Data::index(0), Data::index(0)),
            ("last", []) => {
                (self.index_method("saturating_sub", len, &Data::index(1), span)?, Data::index(0))
            }
            ("get", [index]) => {
                let index = self.coerce(index.clone(), &Ty::USIZE, span)?;
                (index.clone(), index)
            }
            _ => return Ok(None),
        };
        let is_some = self.is_less(&must_be_inside, len, span)?;
        self.branch(
            is_some,
            span,
            |this| slice.at(this, index).map(Data::some),
            |this| Ok(this.none()),
        )
        .map(Some)
    }

    /// `windows` or `chunks_exact`.
    fn runs(&mut self, slice: &Sequence<'a>, name: &Ident, width: &Data<'a>) -> Eval<Sequence<'a>> {
        let (span, slice) = (name.span(), slice.clone());
        let width = self.coerce(width.clone(), &Ty::USIZE, span)?;
        let Some(last) = self.as_length(width.clone(), span)?.checked_sub(1) else {
            return self.panics(span, "the width must not be 0");
        };
        let step = if name == "windows" { Data::index(1) } else { width.clone() };
        let len = match name == "windows" {
            true => self.index_method("saturating_sub", &slice.len, &Data::index(last), span)?,
            false => self.operator(&Ident::new("div", span), slice.len.clone(), width.clone())?,
        };
        Ok(Sequence::new(len, move |this, index| {
            let first = this.wrapping(Operation::Multiply, &index, &step, span)?;
            Ok(slice.part(first, width.clone(), span).into())
        }))
    }

    /// Whether `slice` fits a pattern of `count` parts, and those. The one at `rest` is a `..`.
    pub fn parts_of_slice(
        &mut self,
        slice: &Sequence<'a>,
        (count, rest): (usize, Option<usize>),
        span: Span,
    ) -> Eval<(Condition, Vec<Data<'a>>)> {
        let least = Data::index(count - usize::from(rest.is_some()));
        let fits = match rest {
            Some(_) => self.is_less(&slice.len, &least, span).map(|x| self.graph().not(x))?,
            None => self.equal(slice.len.clone(), least.clone(), span)?,
        };
        let spare = self.index_method("saturating_sub", &slice.len, &least, span)?;
        let parts = (0..count).map(|place| match rest.map(|rest| place.cmp(&rest)) {
            None | Some(Ordering::Less) => slice.at(self, Data::index(place)),
            Some(Ordering::Equal) => Ok(slice.part(Data::index(place), spare.clone(), span).into()),
            Some(Ordering::Greater) => {
                let index = self.wrapping(Operation::Add, &spare, &Data::index(place - 1), span)?;
                slice.at(self, index)
            }
        });
        Ok((fits, parts.collect::<Eval<_>>()?))
    }

    /// A method of an iterator that gives another.
    fn adapted(
        &mut self,
        all: Sequence<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Sequence<'a>>> {
        let (word, span, len) = (name.to_string(), name.span(), all.len.clone());
        if all.has_gaps && matches!(&*word, "skip" | "take" | "step_by" | "enumerate" | "zip") {
            return refuse(
                span,
                format!("a fused function cannot call `{name}` after `filter`; call it before"),
            );
        }
        // Rust runs a closure on the items that it passes over, and so may panic there.
        if matches!(&*word, "skip" | "step_by") && self.is_users_rust() && self.may_be_rare(&all) {
            return refuse(
                span,
                format!("a fused function cannot call `{name}` after this `map`; call it before"),
            );
        }
        let mut count = |count: &Data<'a>| self.coerce(count.clone(), &Ty::USIZE, span);
        Ok(Some(match (&*word, arguments) {
            ("into_iter" | "copied", []) => all,
            ("cloned", []) => Sequence {
                has_gaps: all.has_gaps,
                ..Sequence::new(len, move |this, index| {
                    all.at(this, index).and_then(|item| this.cloned(item, span))
                })
            },
            ("skip", [skipped]) => {
                let skipped = count(skipped)?;
                all.part(
                    skipped.clone(),
                    self.index_method("saturating_sub", &len, &skipped, span)?,
                    span,
                )
            }
            ("take", [taken]) => {
                let taken = count(taken)?;
                Sequence { len: self.index_method("min", &len, &taken, span)?, ..all }
            }
            ("step_by", [step]) => {
                let step = count(step)?;
                Sequence::new(
                    self.index_method("div_ceil", &len, &step, span)?,
                    move |this, index| {
                        let index = this.wrapping(Operation::Multiply, &index, &step, span)?;
                        all.at(this, index)
                    },
                )
            }
            ("rev", []) => Sequence {
                has_gaps: all.has_gaps,
                ..Sequence::new(len, move |this, index| {
                    let last =
                        this.wrapping(Operation::Subtract, &all.len, &Data::index(1), span)?;
                    let index = this.wrapping(Operation::Subtract, &last, &index, span)?;
                    all.at(this, index)
                })
            },
            ("enumerate", []) => Sequence::new(len, move |this, index| {
                Ok(Data::tuple([index.clone(), all.at(this, index)?]))
            }),
            ("zip", [other]) => {
                let other = self.sequence(other.clone(), span)?;
                if other.has_gaps {
                    return refuse(
                        span,
                        "a fused function cannot `zip` after `filter`; filter the pairs",
                    );
                }
                Sequence::new(
                    self.index_method("min", &len, &other.len, span)?,
                    move |this, index| {
                        Ok(Data::tuple([all.at(this, index.clone())?, other.at(this, index)?]))
                    },
                )
            }
            ("map" | "filter" | "filter_map", [function]) => {
                let method = match (&*word, all.has_gaps) {
                    ("filter_map", true) => Some("and_then"),
                    ("map" | "filter_map", false) => None,
                    ("map", true) => Some("map"),
                    _ => Some("filter"),
                };
                let (function, has_gaps) = (function.clone(), all.has_gaps || word != "map");
                let item = move |this: &mut Self, index| {
                    let item = all.at(this, index)?;
                    let Some(method) = method else {
                        return this.apply(&function, vec![item], span);
                    };
                    let option = if all.has_gaps { item } else { Data::some(item) };
                    let found = this.option_method(
                        &option,
                        &Ident::new(method, span),
                        std::slice::from_ref(&function),
                    )?;
                    Ok(found.expect("an `Option` has it"))
                };
                Sequence { has_gaps, ..Sequence::new(len, item) }
            }
            _ => return Ok(None),
        }))
    }

    /// A method of an iterator whose items are not listed.
    pub fn sequence_method(
        &mut self,
        all: Sequence<'a>,
        receiver: &Receiver<'a>,
        name: &Ident,
        generics: &[Ty],
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        if let Some(adapted) = self.adapted(all.clone(), name, arguments)? {
            return Ok(Some(adapted.into()));
        }
        let mut given = arguments.to_vec();
        match (&*word, arguments) {
            ("len", []) => return Ok(Some(all.len)),
            ("fold", [_, _]) | ("count", []) => {}
            ("min" | "max", []) => {
                let name = Ident::new(&format!("{word}_item"), span);
                return self.call_standard_text(&name, [all.into()]).map(Some);
            }
            (word, _) if REDUCTIONS.contains(&word) => {}
            ("sum" | "product", []) if all.known_len() != Some(0) => {
                let first = self.hypothetically(|this| all.at(this, Data::index(0)))?;
                let first = match first {
                    Data::Maybe(_, item) if all.has_gaps => (*item).clone(),
                    item => item,
                };
                let first = self.total(&[first], word == "product", generics, span)?;
                let ty = self.type_of(&first);
                given.push(match first {
                    Data::Element(_) | Data::Compound(..) if word == "sum" => {
                        self.zero_of(&ty, span)?
                    }
                    _ => self.empty_fold(word == "product", &ty, span)?,
                });
            }
            ("next", []) if all.known_len().is_some() && !all.has_gaps => {
                return self.on_the_list(&all, receiver, name, generics, given);
            }
            ("next", []) | ("any" | "all" | "find" | "position", [_]) => {
                self.claim_iterator_method(name, Before::Reference);
                let why = format!(
                    "where `{name}` leaves this iterator depends on the inputs; write a `for` loop"
                );
                receiver
                    .place
                    .iter()
                    .try_for_each(|place| self.write(place, unusable(span, &why)))?;
            }
            ("chain" | "sum" | "product", _) => {
                return self.on_the_list(&all, receiver, name, generics, given);
            }
            _ => return Ok(None),
        }
        self.call_standard_text(name, [all.into()].into_iter().chain(given)).map(Some)
    }

    fn on_the_list(
        &mut self,
        all: &Sequence<'a>,
        receiver: &Receiver<'a>,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let items = self.listed(all, name.span())?;
        self.iterator_method(&items, receiver, name, generics, arguments)
    }

    /// The rest of `all`, after its first item.
    pub fn after_first(&mut self, all: &Sequence<'a>, len: usize, span: Span) -> Sequence<'a> {
        all.part(Data::index(1), Data::index(len - 1), span)
    }

    /// An array as a slice.
    pub fn as_slice(&mut self, items: &Rc<[Data<'a>]>, span: Span) -> Eval<Sequence<'a>> {
        let array = Data::Compound(Compound::Array, items.clone());
        Ok(Sequence {
            of_slice: self.type_of(&array).parts().first().cloned(),
            ..self.sequence(array, span)?
        })
    }
}
