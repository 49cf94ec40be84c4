//! The methods of arrays, iterators, `Option` and `bool`.

use std::rc::Rc;

use syn::Ident;

use super::data::Data;
use super::interpreter::{Eval, Interpreter, exactly, refuse};
use super::statement::as_option;
use crate::simplify::{Condition, Scaled};

impl<'a> Interpreter<'a> {
    pub fn list_method(
        &mut self,
        items: Rc<[Data<'a>]>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, each) = (name.to_string(), name.span(), items.iter().cloned());
        self.run(|evaluator| evaluator.spend(items.len()))?;
        let count = |count: i128| usize::try_from(count).unwrap_or(0);
        let list: Rc<[Data<'a>]> = match (&*word, &arguments[..]) {
            ("iter" | "into_iter", []) => items.clone(),
            ("rev", []) => each.rev().collect(),
            ("skip", &[Data::Integer(skipped)]) => each.skip(count(skipped)).collect(),
            ("take", &[Data::Integer(taken)]) => each.take(count(taken)).collect(),
            ("step_by", &[Data::Integer(step @ 1..)]) => each.step_by(count(step)).collect(),
            ("enumerate", []) => {
                (0..).zip(each).map(|(i, x)| Data::tuple([Data::Integer(i), x])).collect()
            }
            ("zip", [other]) => {
                let others = self.list(other.clone(), span)?;
                each.zip(others.iter().cloned()).map(|(a, b)| Data::tuple([a, b])).collect()
            }
            ("as_flattened", []) => {
                each.map(|row| self.list(row, span)).collect::<Eval<Vec<_>>>()?.concat().into()
            }
            ("map", [function]) => {
                each.map(|x| self.apply(function, vec![x], span)).collect::<Eval<_>>()?
            }
            _ => return self.list_summary(&items, name, &arguments),
        };
        Ok(Some(Data::List(list)))
    }

    /// The methods that make one value of all items.
    fn list_summary(
        &mut self,
        items: &[Data<'a>],
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, mut each) = (name.to_string(), name.span(), items.iter().cloned());
        Ok(Some(match (&*word, arguments) {
            ("len", []) => Data::Integer(items.len() as i128),
            ("fold", [start, function]) => {
                each.try_fold(start.clone(), |all, x| self.apply(function, vec![all, x], span))?
            }
            ("sum" | "product", []) => {
                let (method, empty) =
                    if word == "sum" { ("add", Scaled::ZERO) } else { ("mul", Scaled::ONE) };
                let (method, first) =
                    (Ident::new(method, span), each.next().unwrap_or(Data::Number(empty)));
                each.try_fold(first, |all, x| self.operator(&method, all, x))?
            }
            ("all" | "any", [function]) => {
                let settled = |_: &mut Self| Ok(Data::Truth(Condition::Known(word == "any")));
                each.try_fold(Data::Truth(Condition::Known(word == "all")), |so_far, x| {
                    let (so_far, next) = (self.truth(so_far, span)?, |this: &mut Self| {
                        this.apply(function, vec![x], span)
                    });
                    match &*word {
                        "all" => self.branch(so_far, span, next, settled),
                        _ => self.branch(so_far, span, settled, next),
                    }
                })?
            }
            _ => return Ok(None),
        }))
    }

    pub fn truth_method(
        &mut self,
        truth: Condition,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let span = name.span();
        if name != "then" && name != "then_some" {
            return Ok(None);
        }
        let [argument] = exactly(name, arguments)?;
        let some = |this: &mut Self| match name == "then" {
            true => this.apply(&argument, Vec::new(), span).map(Data::some),
            false => Ok(Data::some(argument.clone())),
        };
        self.branch(truth, span, some, |_| Ok(Data::NONE)).map(Some)
    }

    pub fn option_method(
        &mut self,
        option: &Data<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        /// What a method gives for one case.
        enum Gives<'d, 'a> {
            Value,
            Given(&'d Data<'a>),
            /// The function, on the value if there is one.
            Call(&'d Data<'a>),
            SomeOfCall(&'d Data<'a>),
            ValueIf(&'d Data<'a>),
            Panic,
        }
        use Gives::*;
        let (span, (is_some, value)) = (name.span(), as_option(option.clone()));
        let [none, no, yes] =
            [Data::NONE, Data::Truth(Condition::FALSE), Data::Truth(Condition::TRUE)];
        let surely = value.clone().map_or(Data::NONE, Data::some);
        let (if_some, if_none) = match (&*name.to_string(), arguments) {
            ("is_some", []) => (Given(&yes), Given(&no)),
            ("is_none", []) => (Given(&no), Given(&yes)),
            ("is_some_and", [test]) => (Call(test), Given(&no)),
            ("is_none_or", [test]) => (Call(test), Given(&yes)),
            ("unwrap", []) => (Value, Panic),
            ("unwrap_or", [other]) => (Value, Given(other)),
            ("unwrap_or_else", [other]) => (Value, Call(other)),
            ("unwrap_or_default", []) => (Value, Given(&Data::Default)),
            ("map", [function]) => (SomeOfCall(function), Given(&none)),
            ("map_or", [other, function]) => (Call(function), Given(other)),
            ("map_or_else", [other, function]) => (Call(function), Call(other)),
            ("and_then", [function]) => (Call(function), Given(&none)),
            ("filter", [test]) => (ValueIf(test), Given(&none)),
            ("or", [other]) => (Given(&surely), Given(other)),
            ("or_else", [other]) => (Given(&surely), Call(other)),
            _ => return Ok(None),
        };
        let give = |this: &mut Self, gives: Gives<'_, 'a>, value: Option<Data<'a>>| match gives {
            Value => Ok(value.unwrap_or(Data::Default)),
            Given(given) => Ok(given.clone()),
            Call(function) => this.apply(function, Vec::from_iter(value), span),
            SomeOfCall(function) => {
                this.apply(function, Vec::from_iter(value), span).map(Data::some)
            }
            ValueIf(test) => {
                let passes = this.apply(test, Vec::from_iter(value.clone()), span)?;
                Ok(Data::Maybe(this.truth(passes, span)?, value.map(Rc::new)))
            }
            // The text as written panics there.
            Panic if this.is_rust() && !this.is_declaration() => this.fall_back(),
            Panic => refuse(span, "this function cannot panic; write `?` or `unwrap_or(..)`"),
        };
        let is_some = if value.is_some() { is_some } else { Condition::FALSE };
        self.branch(
            is_some,
            span,
            |this| give(this, if_some, value),
            |this| give(this, if_none, None),
        )
        .map(Some)
    }
}
