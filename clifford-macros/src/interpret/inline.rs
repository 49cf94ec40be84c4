//! Runs the body of a function or a closure in the place of its call.

use std::rc::Rc;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Error, FnArg, Ident, Pat, ReturnType, Type};

use super::data::{Closure, Data};
use super::flow::ScopeKind;
use super::inference::{Sort, Ty};
use super::machine::{
    Context, Eval, Interpreter, Role, Stop, Target, Variable, refuse, wrong_count,
};
use super::place::{MUTABLE_REFERENCE, Place};
use super::steps::steps_of;
use crate::library::{EntryId, FunctionSyntax, Origin, Syntax, name_of};

/// The span of the name of a type, which is quicker to find than that of all its tokens.
pub fn type_span(ty: &Type) -> Span {
    match ty {
        Type::Path(path) if !path.path.segments.is_empty() => path.path.segments[0].ident.span(),
        _ => ty.span(),
    }
}

/// Whether the function takes `&mut self`.
pub fn changes_its_receiver(function: FunctionSyntax<'_>) -> bool {
    let kind = function.signature.receiver().map(|receiver| &receiver.kind);
    matches!(kind, Some(syn::ReceiverKind::Reference(_, _, Some(_))))
}

impl<'a> Interpreter<'a> {
    /// Calls the function `entry`. `name` is where the call is written.
    pub fn inline(
        &mut self,
        entry: EntryId,
        mut context: Context,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let Syntax::Function(function) = self.library.syntax(entry)? else {
            return refuse(name.span(), format!("`{name}` is no function"));
        };
        let (signature, origin) = (function.signature, context.origin);
        let is_cold = function.attributes.iter().any(|attribute| attribute.path().is_ident("cold"));
        if is_cold && self.target == Target::WithFallback && !self.stack.is_empty() {
            return self.fall_back();
        }
        self.check_neighbour(entry, name.span())?;
        let is_users = matches!(origin, Origin::Attribute | Origin::Declaration);
        // Ours may come back, through a closure or a rescaled operand.
        if self.stack.iter().filter(|&&known| known == entry).count() > if is_users { 0 } else { 2 }
        {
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
        self.instantiate(&signature.generics, generics, &mut context);
        // Our text has no place in the user's file, so the call stands for it.
        let is_elsewhere =
            self.is_users() && (origin != self.origin() || self.leads_to_a_neighbour(entry));
        let may_outline = self.outlines && self.is_users() && !self.stack.is_empty();
        let (kept, nodes) = (may_outline.then(|| arguments.clone()), self.graph().len());
        self.stack.push(entry);
        let result = self.elsewhere(Rc::new(context), Vec::new(), |this| {
            this.run_body(function, name, arguments)
        });
        self.stack.pop();
        let (value, changed) = match result {
            Err(Stop::Error(error)) if is_elsewhere => {
                return Err(Error::new(name.span(), error).into());
            }
            result => result?,
        };
        changed.into_iter().try_for_each(|(place, value)| self.write(&place, value))?;
        let nodes = self.graph().len() - nodes;
        Ok(kept
            .and_then(|all| self.outlined(entry, all, &value, nodes, name).ok())
            .unwrap_or(value))
    }

    /// The result, and the new value of each place that was lent.
    fn run_body(
        &mut self,
        FunctionSyntax { signature, body, .. }: FunctionSyntax<'a>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<(Data<'a>, Vec<(Place<'a>, Data<'a>)>)> {
        if self.is_users_rust() {
            let types = signature.inputs.iter().filter_map(|input| match input {
                FnArg::Typed(input) => Some(&*input.ty),
                FnArg::Receiver(_) => None,
            });
            self.check_bounds(&signature.generics, &Vec::from_iter(types))?;
        }
        let mut lent = Vec::new();
        for (input, argument) in signature.inputs.iter().zip(arguments) {
            let variable = self.activation.variables.len();
            lent.extend(
                self.bind_parameter(input, argument, name.span())?.map(|place| (place, variable)),
            );
        }
        let span = match &signature.output {
            ReturnType::Type(_, ty) if self.is_users() => type_span(ty),
            _ => signature.ident.span(),
        };
        let result = self.result_type(&signature.output)?;
        if let Some(text) = steps_of(body) {
            return Ok((self.take_steps(&text, &result, name.span())?, Vec::new()));
        }
        let kind = ScopeKind::Call(result, span);
        let kept = lent.last().map_or(0, |last| last.1 + 1);
        let value = self.within(kind, kept, span, |this| this.block(body))?;
        let changed = |(place, variable): (Place<'a>, usize)| {
            (place, self.activation.variables[variable].value.clone())
        };
        Ok((value, lent.into_iter().map(changed).collect()))
    }

    /// Gives the place that the argument was lent from, if the parameter is `&mut`.
    fn bind_parameter(
        &mut self,
        input: &'a FnArg,
        argument: Data<'a>,
        span: Span,
    ) -> Eval<Option<Place<'a>>> {
        let (place, value) = match argument {
            Data::Lent(lent) => (Some(lent.0.clone()), lent.1.clone()),
            value => (None, value),
        };
        let input = match input {
            FnArg::Typed(input) => input,
            FnArg::Receiver(receiver) => {
                let is_unique =
                    matches!(receiver.kind, syn::ReceiverKind::Reference(_, _, Some(_)));
                let is_plain = matches!(receiver.kind, syn::ReceiverKind::Value);
                if matches!(receiver.kind, syn::ReceiverKind::Typed(..)) {
                    return refuse(
                        receiver.self_token.span,
                        "write `self`, `&self` or `&mut self`",
                    );
                }
                self.claims.has_references |= !is_plain && self.is_users_rust();
                let own = self.generic(&Ident::new("Self", span)).unwrap_or(Ty::Foreign);
                let value = self.coerce(value, &own, span)?;
                let role = if is_unique { Role::Borrowed } else { Role::Plain };
                self.activation.variables.push(Variable {
                    name: "self".into(),
                    ident: None,
                    value,
                    role,
                });
                return Ok(place.filter(|_| is_unique));
            }
        };
        match (crate::parse::reference(&input.ty), &*input.pat) {
            (Some(syn::TypeReference { mutability: Some(_), elem, .. }), Pat::Ident(pattern)) => {
                let (ty, ident) = (self.resolve(elem)?, &pattern.ident);
                let value = self.coerce(value, &ty, span)?;
                self.claim_variable(ident, ident);
                let (name, role) = (name_of(ident).into(), Role::Borrowed);
                self.activation.variables.push(Variable { name, ident: Some(ident), value, role });
                Ok(place)
            }
            _ if place.is_none() || matches!(*input.ty, Type::Reference(_)) => {
                let ty = self.resolve(&input.ty)?;
                let value = self.coerce(value, &ty, span)?;
                self.bind(&input.pat, value).map(|()| None)
            }
            _ => refuse(span, MUTABLE_REFERENCE),
        }
    }

    fn result_type(&mut self, output: &'a ReturnType) -> Eval<Ty> {
        match output {
            ReturnType::Type(_, ty) => self.resolve(ty),
            ReturnType::Default => Ok(Ty::Foreign),
        }
    }

    pub fn closure(&mut self, syntax: &'a syn::ExprClosure) -> Data<'a> {
        let (context, captured) =
            (self.activation.context.clone(), self.activation.variables.clone());
        let parameters = syntax.inputs.iter().map(|_| self.inference.fresh(Sort::Any)).collect();
        Data::Closure(Rc::new(Closure { syntax, context, captured, parameters }))
    }

    pub fn call_closure(
        &mut self,
        closure: &Closure<'a>,
        arguments: Vec<Data<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let syntax = closure.syntax;
        if syntax.inputs.len() != arguments.len() {
            return wrong_count(&Ident::new("closure", span), syntax.inputs.len(), arguments.len());
        }
        self.elsewhere(closure.context.clone(), closure.captured.clone(), |this| {
            for ((input, argument), ty) in
                syntax.inputs.iter().zip(arguments).zip(&closure.parameters)
            {
                if let Data::Lent(_) = argument {
                    return refuse(span, MUTABLE_REFERENCE);
                }
                let given = this.type_of(&argument);
                this.inference.unify(&given, ty);
                this.bind(input, argument)?;
            }
            let kind = ScopeKind::Call(this.result_type(&syntax.output)?, span);
            this.within(kind, 0, span, |this| this.expression(&syntax.body))
        })
    }
}
