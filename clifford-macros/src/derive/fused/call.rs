//! Paths, and calls of functions, methods and closures.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{
    Error, Expr, ExprCall, ExprMethodCall, ExprPath, FnArg, GenericArgument, GenericParam, Ident,
    Item, ItemFn, ReturnType, Type,
};

use super::data::{Data, Ty};
use super::interpreter::{Eval, Frame, Interpreter, Stop, Target, exactly, refuse, wrong_count};
use super::source::{Context, Found, Origin};
use super::statement::{name_of, type_span};
use super::types::{generic_arguments, is_same_sort};
use crate::parse::library::Kind;

/// The traits whose methods may be called by a path, as in `Into::into`.
const TRAITS: [&str; 10] =
    ["Into", "Clone", "Float", "Real", "Elementary", "Add", "Sub", "Mul", "Div", "Neg"];

/// An argument between `<` and `>`.
pub enum Generic {
    Type(Ty),
    Length(usize),
}

/// The last two segments of a path.
struct Named<'a> {
    name: &'a Ident,
    /// The segment before the name.
    parent: Option<String>,
    /// The type that stands before the name, if one does.
    owner: Option<Ty>,
}

impl<'a> Interpreter<'a> {
    fn named(&mut self, path: &'a ExprPath) -> Eval<Named<'a>> {
        let (segments, len) = (&path.path.segments, path.path.segments.len());
        let parent = len.checked_sub(2).map(|place| segments[place].ident.to_string());
        let owner = match (&path.qself, &parent) {
            (Some(qualified), _) => self.resolve(&qualified.ty)?,
            (None, Some(_)) => self.resolve_path(&path.path, len - 1)?,
            (None, None) => Ty::Foreign,
        };
        let owner = Some(owner).filter(|owner| !matches!(owner, Ty::Foreign));
        Ok(Named { name: &segments[len - 1].ident, parent, owner })
    }

    fn variable(&self, path: &ExprPath) -> Option<Data<'a>> {
        let name = name_of(path.path.get_ident().filter(|_| path.qself.is_none())?);
        self.frame
            .variables
            .iter()
            .rfind(|variable| variable.0 == name)
            .map(|found| found.1.clone())
    }

    pub fn path(&mut self, path: &'a ExprPath) -> Eval<Data<'a>> {
        if let Some(value) = self.variable(path) {
            return Ok(value);
        }
        let Named { name, parent, owner } = self.named(path)?;
        let (word, context) = (name_of(name), self.frame.context.clone());
        if self.is_declaration()
            && parent.is_none()
            && let Some(blade) = self.blade(name)
        {
            return Ok(blade);
        }
        let constant = match &owner {
            Some(owner) => {
                self.associated_items(owner, name)?.pop().filter(|x| x.1.kind == Kind::Constant)
            }
            None => self.sources.free(&context, parent.as_deref(), &word, &[Kind::Constant]),
        };
        if let Some(found) = constant
            && let Item::Const(constant) = found.1.syntax()?
        {
            return self.at_item(found, |this| {
                Rc::make_mut(&mut this.frame.context)
                    .types
                    .extend(owner.map(|ty| ("Self".into(), ty)));
                let (value, ty) = (this.expression(&constant.expr)?, this.resolve(&constant.ty)?);
                this.coerce(value, &ty, name.span())
            });
        }
        let is_constant = !word.contains(char::is_lowercase);
        match owner {
            _ if &*word == "None" => Ok(Data::NONE),
            Some(Ty::Element(id, _)) if is_constant => self.element_constant(id, name),
            _ if is_constant => self.number_constant(path, parent.as_deref(), owner.is_some()),
            None if parent.is_none() && !self.is_function(&word) => {
                let blade = if self.is_declaration() { " or a blade of this algebra" } else { "" };
                let or = if self.is_declaration() { "," } else { " or" };
                refuse(name.span(), format!("`{name}` is not a parameter{or} a `let`{blade}"))
            }
            _ => Ok(Data::Function(path, context)),
        }
    }

    fn is_function(&self, name: &str) -> bool {
        let kinds = [Kind::Function, Kind::ColdFunction];
        matches!(name, "Some" | "real")
            || self.sources.free(&self.frame.context, None, name, &kinds).is_some()
            || self.declared_function(None, name).is_some()
    }

    fn declared_function(&self, module: Option<&str>, name: &str) -> Option<&'a ItemFn> {
        let context = &self.frame.context;
        let function =
            self.model.functions.iter().find(|function| *name_of(&function.sig.ident) == *name)?;
        // Those of a ready-made algebra are private, so a user who writes their name means another.
        let is_hidden = context.origin == Origin::Attribute && !self.model.method_files.is_empty();
        (!is_hidden && self.sources.is_in_algebra(context, module, name)).then_some(function)
    }

    pub fn call_expression(&mut self, call: &'a ExprCall) -> Eval<Data<'a>> {
        // In a declared function, a parameter does not hide a function of its name.
        let is_callable = |data: Data<'a>| matches!(data, Data::Closure(_) | Data::Function(..));
        let function = match &*call.func {
            Expr::Path(path) if !self.variable(path).is_some_and(is_callable) => {
                Data::Function(path, self.frame.context.clone())
            }
            other => self.expression(other)?,
        };
        let arguments = self.expressions(&call.args)?;
        self.apply(&function, arguments, call.paren_token.span.join())
    }

    pub fn apply(
        &mut self,
        function: &Data<'a>,
        arguments: Vec<Data<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        match function {
            Data::Function(path, context) => {
                let caller = std::mem::replace(&mut self.frame.context, context.clone());
                let result = self.call_path(path, arguments);
                self.frame.context = caller;
                result
            }
            Data::Closure(closure) => {
                let syntax = closure.syntax;
                if syntax.inputs.len() != arguments.len() {
                    return wrong_count(
                        &Ident::new("closure", span),
                        syntax.inputs.len(),
                        arguments.len(),
                    );
                }
                let frame = Frame::new(closure.context.clone(), closure.captured.clone(), Ty::Any);
                self.within(frame, span, |this| {
                    this.frame.result = this.result_type(&syntax.output)?;
                    syntax
                        .inputs
                        .iter()
                        .zip(arguments)
                        .try_for_each(|(input, x)| this.bind(input, x))?;
                    this.expression(&syntax.body)
                })
            }
            other => {
                refuse(span, format!("this must be a function or a closure, not {}", other.sort()))
            }
        }
    }

    /// `function(i)` for each `i` below `len`.
    pub fn tabulate(
        &mut self,
        function: &Data<'a>,
        len: usize,
        span: Span,
    ) -> Eval<Rc<[Data<'a>]>> {
        (0..len as i128)
            .map(|index| self.apply(function, vec![Data::Integer(index)], span))
            .collect()
    }

    fn call_path(&mut self, path: &'a ExprPath, mut arguments: Vec<Data<'a>>) -> Eval<Data<'a>> {
        let Named { name, parent, owner } = self.named(path)?;
        let (word, span) = (name_of(name), name.span());
        let generics =
            self.generics(generic_arguments(&path.path.segments[path.path.segments.len() - 1]))?;
        if let Some(owner) = owner {
            return self.call_on_type(&owner, name, &generics, arguments);
        }
        // Its polynomial serves single calls. Lanes have their own, and a derivative needs none.
        if &*word == "arc_tangent" && !self.frame.context.is_users() {
            return self.method(arguments.remove(0), &Ident::new("atan2", span), arguments);
        }
        let kinds = [Kind::Function, Kind::ColdFunction];
        if let Some(found) =
            self.sources.free(&self.frame.context, parent.as_deref(), &word, &kinds)
        {
            return self.call_item(found, None, name, &generics, arguments);
        }
        let closed_forms = Context::new(Origin::ClosedForms, 0);
        if self.frame.context.origin == Origin::Methods
            && &*word == "sum_series"
            && let Some(found) = self.sources.free(&closed_forms, None, &word, &kinds)
        {
            return self.call_item(found, None, name, &generics, arguments);
        }
        if let Some(function) = self.declared_function(parent.as_deref(), &word) {
            return self.call_function(
                function,
                Context::new(Origin::Declaration, 0),
                name,
                &[],
                arguments,
            );
        }
        match (&*word, parent.as_deref()) {
            ("Some", _) => exactly(name, arguments).map(|[value]| Data::some(value)),
            ("real", _) if !self.frame.context.is_users() => exactly(name, arguments).map(|[x]| x),
            ("default", Some("Default")) => Ok(Data::Default),
            ("from", Some("From")) => exactly(name, arguments).map(|[x]| Data::Into(Rc::new(x))),
            ("from_fn", None | Some("array")) => {
                let [function] = exactly(name, arguments)?;
                match generics.get(1) {
                    Some(&Generic::Length(len)) => {
                        self.tabulate(&function, len, span).map(Data::List)
                    }
                    _ => Ok(Data::FromFn(Rc::new(function))),
                }
            }
            (_, Some(parent)) if TRAITS.contains(&parent) && !arguments.is_empty() => {
                self.method(arguments.remove(0), name, arguments)
            }
            _ if self.declared_function(Some(&self.sources.algebra), &word).is_some() => {
                let path = format!("{}::{name}", self.sources.algebra);
                refuse(
                    span,
                    format!("the macro cannot see imports; if this is `{path}`, write that"),
                )
            }
            _ if self.is_declaration() => refuse(
                span,
                format!(
                    "unknown function `{name}`; a body can call only the functions of this macro call"
                ),
            ),
            _ => refuse(
                span,
                format!(
                    "the macro cannot see the body of `{name}`; put both functions in one `#[fuse]` \
                     module, or call it outside and pass in its result"
                ),
            ),
        }
    }

    fn generics(&mut self, arguments: Vec<&'a GenericArgument>) -> Eval<Vec<Generic>> {
        let one = |this: &mut Self, argument: &'a GenericArgument| match argument {
            GenericArgument::Const(len) => this.length(len).map(Generic::Length),
            // The name of a constant parses as a type.
            GenericArgument::Type(ty) => match this.constant_named_by(ty)? {
                Some(len) => Ok(Generic::Length(len)),
                None => this.resolve(ty).map(Generic::Type),
            },
            _ => Ok(Generic::Type(Ty::Any)),
        };
        arguments.into_iter().map(|argument| one(self, argument)).collect()
    }

    fn constant_named_by(&mut self, ty: &'a Type) -> Eval<Option<usize>> {
        let Some(name) =
            (if let Type::Path(ty) = ty { ty.path.get_ident() } else { None }).map(name_of)
        else {
            return Ok(None);
        };
        if let Some((_, Data::Integer(len))) = self.frame.variables.iter().rfind(|x| x.0 == name) {
            return Ok(usize::try_from(*len).ok());
        }
        match self.sources.free(&self.frame.context, None, &name, &[Kind::Constant]) {
            Some(found) => match found.1.syntax()? {
                Item::Const(constant) => {
                    self.at_item(found, |this| this.length(&constant.expr)).map(Some)
                }
                _ => Ok(None),
            },
            None => Ok(None),
        }
    }

    /// `Owner::name(arguments)`
    fn call_on_type(
        &mut self,
        owner: &Ty,
        name: &Ident,
        generics: &[Generic],
        mut arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        if name == "from" && !matches!(owner, Ty::Number) {
            let [value] = exactly(name, arguments)?;
            return self.convert(value, owner, name.span());
        }
        if name == "default" {
            return self.default(owner, name.span());
        }
        let found = match self.associated_call(owner, name, generics, &arguments)? {
            Some(value) => Some(value),
            None => match *owner {
                Ty::Number => self.number_function(name, &arguments)?,
                Ty::Element(id, _) => self.element_function(id, name, &arguments)?,
                _ => None,
            },
        };
        match found {
            Some(value) => Ok(value),
            None if arguments.is_empty() => unknown_method(name, "this type"),
            None => self.method(arguments.remove(0), name, arguments),
        }
    }

    pub fn method_expression(&mut self, call: &'a ExprMethodCall) -> Eval<Data<'a>> {
        let (receiver, name) = (self.expression(&call.receiver)?, &call.method);
        if let Data::List(items) = &receiver
            && name == "next"
        {
            if matches!(&*call.receiver, Expr::Path(_)) {
                self.assign(
                    &call.receiver,
                    Data::List(items.iter().skip(1).cloned().collect()),
                    name.span(),
                )?;
            }
            return Ok(items.first().cloned().map_or(Data::NONE, Data::some));
        }
        let arguments = self.expressions(&call.args)?;
        self.method(receiver, name, arguments)
    }

    pub fn method(
        &mut self,
        receiver: Data<'a>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (word, span) = (name.to_string(), name.span());
        match &*word {
            "clone" | "copied" | "cloned" | "as_ref" if arguments.is_empty() => {
                return Ok(receiver);
            }
            "into" if arguments.is_empty() => return Ok(Data::Into(Rc::new(receiver))),
            _ => {}
        }
        // In a declared function, what is surely there stands for an `Option` too.
        let is_option = matches!(receiver, Data::Maybe(..));
        if (is_option || word != "map" && self.is_declaration())
            && let Some(value) = self.option_method(&receiver, name, &arguments)?
        {
            return Ok(value);
        }
        if is_option && !self.is_declaration() {
            return unknown_method(name, "an `Option`");
        }
        let receiver = self.plain(receiver, span)?;
        let owner = self.type_of(&receiver);
        let all: Vec<Data<'a>> = [receiver.clone()].into_iter().chain(arguments.clone()).collect();
        if let Some(value) = self.associated_call(&owner, name, &[], &all)? {
            return Ok(value);
        }
        let found = match &receiver {
            _ if ["add", "sub", "mul", "div"].contains(&&*word) => {
                let [other] = exactly(name, arguments)?;
                Some(self.operator(name, receiver.clone(), other)?)
            }
            Data::Integer(_) | Data::Number(_) | Data::Element(_) => {
                self.algebra_method(&receiver, name, arguments)?
            }
            &Data::Truth(truth) => self.truth_method(truth, name, arguments)?,
            Data::List(_) | Data::Into(_) | Data::FromFn(_) => {
                let items = self.list(receiver.clone(), span)?;
                self.list_method(items, name, arguments)?
            }
            _ => None,
        };
        found.map_or_else(|| unknown_method(name, receiver.sort()), Ok)
    }

    /// The items called `name` in the `impl`s of `owner`.
    fn associated_items(&mut self, owner: &Ty, name: &Ident) -> Eval<Vec<Found<'a>>> {
        let mut items = Vec::new();
        for found in self.sources.associated(&self.frame.context, &name_of(name)) {
            if is_same_sort(owner, &self.at_item(found, |this| this.named_type(&found.1.owner))?) {
                items.push(found);
            }
        }
        Ok(items)
    }

    /// Calls the function of `owner` that has this name and takes these arguments, if one does.
    pub fn associated_call(
        &mut self,
        owner: &Ty,
        name: &Ident,
        generics: &[Generic],
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let is_of_a_trait = ["from", "add", "sub", "mul", "div"].iter().any(|word| name == word);
        for found in self.associated_items(owner, name)? {
            let Item::Fn(function) = found.1.syntax()? else { continue };
            let takes_them = |this: &mut Self| {
                Rc::make_mut(&mut this.frame.context).types.push(("Self".into(), owner.clone()));
                for (input, argument) in function.sig.inputs.iter().zip(arguments) {
                    if let FnArg::Typed(input) = input {
                        let ty = this.resolve(&input.ty)?;
                        if !this.accepts(&ty, argument) {
                            return Ok(false);
                        }
                    }
                }
                Ok(true)
            };
            if !is_of_a_trait || self.at_item(found, takes_them)? {
                return self
                    .call_item(found, Some(owner), name, generics, arguments.to_vec())
                    .map(Some);
            }
        }
        Ok(None)
    }

    pub fn call_item(
        &mut self,
        (origin, item): Found<'a>,
        owner: Option<&Ty>,
        name: &Ident,
        generics: &[Generic],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        if item.kind == Kind::ColdFunction && self.target == Target::WithFallback {
            return self.fall_back();
        }
        let Item::Fn(function) = item.syntax()? else { return unknown_method(name, "this type") };
        let types = owner.map(|owner| ("Self".to_owned(), owner.clone())).into_iter().collect();
        let context = Rc::new(Context { origin, module: item.module, types });
        self.call_function(function, context, name, generics, arguments)
    }

    /// `name` is where the call is written.
    pub fn call_function(
        &mut self,
        function: &'a ItemFn,
        context: Rc<Context>,
        name: &Ident,
        generics: &[Generic],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let signature = &function.sig;
        let calls = self.stack.iter().filter(|&&known| std::ptr::eq(known, &signature.ident));
        // Ours may come back once, through a closure or a rescaled operand.
        if calls.count() > if context.is_users() { 0 } else { 2 } {
            return refuse(name.span(), format!("`{name}` calls itself, so it cannot be unrolled"));
        }
        if signature.inputs.len() != arguments.len() {
            let receivers = usize::from(signature.receiver().is_some() && !arguments.is_empty());
            return wrong_count(
                name,
                signature.inputs.len() - receivers,
                arguments.len() - receivers,
            );
        }
        // Our text has no place in the user's file, so the call stands for it.
        let is_elsewhere =
            self.frame.context.is_users() && context.origin != self.frame.context.origin;
        let span = match &signature.output {
            ReturnType::Type(_, ty) if context.is_users() => type_span(ty),
            _ => signature.ident.span(),
        };
        self.stack.push(&signature.ident);
        let result = self.within(Frame::new(context, Vec::new(), Ty::Any), span, |this| {
            this.enter(function, name, generics, arguments)?;
            this.block(&function.block)
        });
        self.stack.pop();
        match result {
            Err(Stop::Error(error)) if is_elsewhere => Err(Error::new(name.span(), error).into()),
            result => result,
        }
    }

    /// Gives the generic parameters their meaning, and the parameters their values.
    fn enter(
        &mut self,
        function: &'a ItemFn,
        name: &Ident,
        generics: &[Generic],
        arguments: Vec<Data<'a>>,
    ) -> Eval<()> {
        let signature = &function.sig;
        let parameters = signature.generics.params.iter();
        for (place, parameter) in
            parameters.filter(|x| !matches!(x, GenericParam::Lifetime(_))).enumerate()
        {
            let shown_by = |ident: &Ident| {
                signature.inputs.iter().zip(&arguments).find_map(|(input, argument)| match input {
                    FnArg::Typed(input) => part_typed_by(ident, &input.ty, argument),
                    FnArg::Receiver(_) => None,
                })
            };
            match (parameter, generics.get(place)) {
                (GenericParam::Const(constant), given) => {
                    let len = match given {
                        Some(&Generic::Length(len)) => Some(Data::Integer(len as i128)),
                        _ => shown_by(&constant.ident),
                    };
                    self.frame.variables.extend(len.map(|len| (name_of(&constant.ident), len)));
                }
                (GenericParam::Type(parameter), given) => {
                    let ty = match (given, shown_by(&parameter.ident)) {
                        (Some(Generic::Type(ty)), _) if !matches!(ty, Ty::Any) => ty.clone(),
                        (_, Some(argument)) => self.type_of(&argument),
                        // One that no argument shows is nearly always the scalar.
                        _ if place == 0 => Ty::Number,
                        _ => Ty::Any,
                    };
                    Rc::make_mut(&mut self.frame.context)
                        .types
                        .push((parameter.ident.to_string(), ty));
                }
                (GenericParam::Lifetime(_), _) => {}
            }
        }
        self.frame.result = self.result_type(&signature.output)?;
        for (input, argument) in signature.inputs.iter().zip(arguments) {
            match input {
                FnArg::Receiver(receiver) => {
                    if let syn::ReceiverKind::Reference(_, _, Some(word)) = receiver.kind {
                        return refuse(word.span, super::expression::MUTABLE_REFERENCE);
                    }
                    self.frame.variables.push(("self".into(), argument));
                }
                FnArg::Typed(input) => {
                    let ty = self.resolve(&input.ty)?;
                    let argument = self.coerce(argument, &ty, name.span())?;
                    self.bind(&input.pat, argument)?;
                }
            }
        }
        Ok(())
    }

    pub fn result_type(&mut self, output: &'a ReturnType) -> Eval<Ty> {
        match output {
            ReturnType::Type(_, ty) => self.resolve(ty),
            ReturnType::Default => Ok(Ty::Any),
        }
    }
}

/// The part of `argument` whose type is the generic parameter `name`, or the length that it is.
fn part_typed_by<'a>(name: &Ident, ty: &Type, argument: &Data<'a>) -> Option<Data<'a>> {
    match (ty, argument) {
        (Type::Reference(inner), _) => part_typed_by(name, &inner.elem, argument),
        (Type::Path(path), _) if path.path.is_ident(name) => Some(argument.clone()),
        (Type::Array(array), Data::List(items)) => match &array.len {
            Expr::Path(len) if len.path.is_ident(name) => Some(Data::Integer(items.len() as i128)),
            _ => part_typed_by(name, &array.elem, items.first()?),
        },
        _ => None,
    }
}

fn unknown_method<T>(name: &Ident, sort: &str) -> Eval<T> {
    let message = format!(
        "a fused function cannot call `{name}` on {sort}; write it with what docs/fused.md lists, \
         or call it outside and pass in its result"
    );
    refuse(name.span(), message)
}
