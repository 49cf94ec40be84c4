//! Calls by a path: of functions, of closures, and of the functions of a type.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Expr, ExprCall, ExprPath, Ident};

use super::data::{Compound, Data, Pending};
use super::impls::Through;
use super::inference::{Sort, Ty};
use super::machine::{Eval, Interpreter, Stop, exactly, refuse, wrong_count};
use super::method::{Receiver, unknown_method};
use super::names::{Named, last_name};
use super::types::bare_path;
use crate::library::{EntryId, EntryKind, Origin, Resolved, name_of};

impl<'a> Interpreter<'a> {
    pub fn call_expression(&mut self, call: &'a ExprCall) -> Eval<Data<'a>> {
        // In a declared function, a parameter does not hide a function of its name.
        let is_callable = |this: &mut Self, path: &'a ExprPath| {
            let Some(name) = path.path.get_ident().map(name_of) else { return false };
            let variable =
                this.activation.variables.iter().rfind(|variable| *variable.name == name);
            variable.is_some_and(|x| {
                this.origin() != Origin::Declaration
                    || matches!(x.value, Data::Closure(_) | Data::Function(..))
            })
        };
        let function = match &*call.func {
            Expr::Path(path) if !is_callable(self, path) => {
                Data::Function(path, self.activation.context.clone())
            }
            other => self.expression(other)?,
        };
        let arguments = self.arguments(&call.args)?;
        self.apply(&function, arguments, call.paren_token.span.join())
    }

    pub fn apply(
        &mut self,
        function: &Data<'a>,
        arguments: Vec<Data<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        match self.forced(function.clone(), span)? {
            Data::Function(path, context) => {
                let caller = std::mem::replace(&mut self.activation.context, context);
                let result = self.call_path(path, arguments);
                self.activation.context = caller;
                result
            }
            Data::Closure(closure) => self.call_closure(&closure, arguments, span),
            other => {
                refuse(span, format!("this must be a function or a closure, not {}", other.sort()))
            }
        }
    }

    /// The array of `function(i)` for each `i` below `len`.
    pub fn tabulate(&mut self, function: &Data<'a>, len: usize, span: Span) -> Eval<Data<'a>> {
        let items = (0..len).map(|index| self.apply(function, vec![Data::index(index)], span));
        let items = items.collect::<Eval<_>>()?;
        self.array(items, span)
    }

    fn call_path(&mut self, path: &'a ExprPath, arguments: Vec<Data<'a>>) -> Eval<Data<'a>> {
        let (name, len) = (last_name(&path.path), path.path.segments.len());
        if let Some(own @ Ty::Record(..)) = path
            .path
            .get_ident()
            .and_then(|name| self.generic(name))
            .map(|ty| self.inference.known(&ty))
        {
            return self.tuple_struct(&own, name, arguments);
        }
        let generics = self.generic_arguments(&path.path.segments[len - 1])?;
        match self.named(path)? {
            Named::Item(id) if self.library.entries[id].kind == EntryKind::Struct => {
                let ty = self.resolve_path(&path.path, len)?;
                self.tuple_struct(&ty, name, arguments)
            }
            Named::Item(id) => self.call_item(id, name, &generics, arguments),
            Named::OfType(owner, through) => {
                if let Through::Trait(Resolved::Outside(of)) = &through {
                    return self.call_standard(path, of, Some(owner), arguments);
                }
                self.call_on_type(path, &owner, through, &generics, arguments)
            }
            Named::OfTrait(Resolved::Outside(of)) => self.call_standard(path, &of, None, arguments),
            Named::OfTrait(of) => {
                let owner = arguments.first().map_or(Ty::Foreign, |first| self.type_of(first));
                self.call_on_type(path, &owner, Through::Trait(of), &generics, arguments)
            }
            Named::Outside(outside) => {
                let (word, written) =
                    (outside[outside.len() - 1].as_str(), bare_path(&path.path, len));
                match word {
                    "Some" => {
                        let ours = quote!(::core::option::Option::Some::<()>);
                        self.claim_function(&written.into_token_stream(), &ours, name.span());
                        exactly(name, arguments).map(|[value]| Data::some(value))
                    }
                    "from_fn" => {
                        let ours =
                            quote!(::core::array::from_fn::<(), 0, fn(::core::primitive::usize)>);
                        self.claim_function(&written.into_token_stream(), &ours, name.span());
                        self.array_from_fn(name, &generics, arguments)
                    }
                    "takes_shortcuts" if !self.is_users() => {
                        Ok(Data::Truth(crate::simplify::Condition::Known(
                            self.takes_shortcuts && self.own != super::Precision::Generic,
                        )))
                    }
                    "real" if !self.is_users() => {
                        let ([value], ty) =
                            (exactly(name, arguments)?, self.inference.fresh(Sort::Float));
                        generics.iter().for_each(|given| _ = self.inference.unify(given, &ty));
                        self.cast(value, &ty, name.span())
                    }
                    _ => self.call_declared(path, word, arguments),
                }
            }
        }
    }

    pub fn call_item(
        &mut self,
        id: EntryId,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        self.inline(id, self.setting.context_of(id), name, generics, arguments)
    }

    /// A function inside the algebra's `clifford_algebra!`.
    fn call_declared(
        &mut self,
        path: &'a ExprPath,
        word: &str,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let name = last_name(&path.path);
        // Those of a ready-made algebra are private, so a user who writes their name means another.
        let is_hidden = self.is_users_rust() && !self.model.method_files.is_empty();
        let Some(id) = self
            .library
            .find(Origin::Declaration, word, &EntryKind::Function)
            .filter(|_| !is_hidden)
        else {
            let message = match self.origin() {
                Origin::Declaration => format!(
                    "unknown function `{name}`; a body can call only the functions of this macro call"
                ),
                _ if ["std", "core"].iter().any(|of| path.path.segments[0].ident == of) => {
                    format!(
                        "a fused function cannot call `{name}`; write it out, as in `(a, b) = (b, a)` for a swap"
                    )
                }
                _ => format!(
                    "the macro cannot see the body of `{name}`; put both functions in one `#[fuse]` \
                     module, name its fused module in `with`, or call it outside and pass in its result"
                ),
            };
            return refuse(name.span(), message);
        };
        let (written, ours) = (
            bare_path(&path.path, path.path.segments.len()),
            Ident::new_raw(word, Span::call_site()),
        );
        self.claim_function(
            &written.into_token_stream(),
            &quote!(__algebra::#ours::<::core::primitive::f32>),
            name.span(),
        );
        self.call_item(id, name, &[], arguments)
    }

    fn array_from_fn(
        &mut self,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let [function] = exactly(name, arguments)?;
        let [item, len] =
            [0, 1].map(|i| generics.get(i).cloned().unwrap_or(self.inference.fresh(Sort::Any)));
        let ty = Ty::array(item, len.clone());
        match self.inference.known(&len) {
            Ty::Length(len) => {
                let items = self.tabulate(&function, len, name.span())?;
                self.coerce(items, &ty, name.span())
            }
            _ => Ok(Data::Pending(Pending::FromFn(function).into(), ty)),
        }
    }

    fn tuple_struct(&mut self, ty: &Ty, name: &Ident, arguments: Vec<Data<'a>>) -> Eval<Data<'a>> {
        let Ty::Record(record, generics) = ty else { return unknown_method(name, "this type") };
        let types = self.field_types(*record, generics)?;
        if types.len() != arguments.len() {
            return wrong_count(name, types.len(), arguments.len());
        }
        let fields =
            arguments.into_iter().zip(&types).map(|(x, ty)| self.coerce(x, ty, name.span()));
        let fields = fields.collect::<Eval<_>>()?;
        self.compound(Compound::Record(ty.clone()), fields, name.span())
    }

    /// `Trait::name(arguments)` or `<Owner as Trait>::name(arguments)`, for a trait from outside.
    fn call_standard(
        &mut self,
        path: &'a ExprPath,
        of: &[String],
        owner: Option<Ty>,
        mut arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (name, standard) = (last_name(&path.path), of[of.len() - 1].as_str());
        let (span, len) = (name.span(), path.path.segments.len());
        let has_receiver = !matches!(standard, "Default" | "From") && !arguments.is_empty();
        let owner = match (owner, has_receiver) {
            (Some(owner), _) => owner,
            (None, true) => self.type_of(&arguments[0]),
            (None, false) => self.inference.fresh(Sort::Any),
        };
        if has_receiver {
            arguments[0] = self.coerce(arguments[0].clone(), &owner, span)?;
        }
        let given = self.generic_arguments(&path.path.segments[len - 2])?;
        let value = match (standard, &arguments[..]) {
            ("Default", []) => self.default(&owner, span)?,
            ("From", [value]) => {
                let value =
                    self.coerce(value.clone(), given.first().unwrap_or(&Ty::Foreign), span)?;
                self.convert(value, &owner, span)?
            }
            ("Into", [value]) => {
                let target = given.first().cloned().unwrap_or(self.inference.fresh(Sort::Any));
                self.convert(value.clone(), &target, span)?
            }
            ("Clone", [value]) if name == "clone" => self.cloned(value.clone(), span)?,
            ("Neg", [value]) => self.negated(value.clone(), span)?,
            ("Add" | "Sub" | "Mul" | "Div", [a, b]) => self.operator(name, a.clone(), b.clone())?,
            ("Float" | "Real", [Data::Number(..), ..]) => {
                let receiver = arguments.remove(0);
                self.float_method(&receiver, name, &arguments)?
                    .map_or_else(|| unknown_method(name, "a scalar"), Ok)?
            }
            _ => {
                let through = Through::Trait(Resolved::Outside(of.to_vec()));
                let found = self.call_associated(&owner, name, through, &arguments)?;
                return found.map_or_else(|| unknown_method(name, "this type"), Ok);
            }
        };
        self.claim_trait(&path.path, len - 1, standard);
        Ok(value)
    }

    /// `Owner::name(arguments)`
    fn call_on_type(
        &mut self,
        path: &'a ExprPath,
        owner: &Ty,
        through: Through,
        generics: &[Ty],
        mut arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (name, is_free) = (last_name(&path.path), matches!(through, Through::Any));
        let (word, span) = (name_of(name), name.span());
        if let Some(chosen) = self.choose(owner, name, through, &arguments)? {
            if chosen.is_of_a_trait && is_free {
                self.claim_no_inherent(owner, name);
            }
            return self.inline(chosen.item, chosen.context, name, generics, arguments);
        }
        if !is_free {
            return unknown_method(name, "this type");
        }
        let is_parameter = path.qself.is_none()
            && path.path.segments[0].ident != "Self"
            && self.generic(&path.path.segments[0].ident).is_some();
        let is_float = self.inference.sort(owner) == Sort::Float;
        let found = match (&*word, self.inference.known(owner)) {
            // A generic scalar has the `from` of `NumCast`.
            ("from", _)
                if is_parameter
                    && (is_float
                        || self.inference.is_open(owner)
                            && matches!(arguments[..], [Data::Number(..) | Data::Integer(..)])) =>
            {
                let ([value], float) =
                    (exactly(name, arguments)?, self.inference.fresh(Sort::Float));
                self.inference.unify(owner, &float);
                return self.cast(value, owner, span).map(Data::some);
            }
            ("from", _) => {
                self.claim_no_inherent(owner, name);
                return exactly(name, arguments)
                    .and_then(|[value]| self.convert(value, owner, span));
            }
            ("default", _) => {
                self.claim_no_inherent(owner, name);
                return self.default(owner, span);
            }
            ("Some", Ty::Maybe(_)) => {
                return exactly(name, arguments)
                    .and_then(|[value]| self.coerce(Data::some(value), owner, span));
            }
            (_, Ty::Element(id, scalar)) => self.element_function(id, &scalar, name, &arguments)?,
            (_, Ty::Float(_) | Ty::Variable(_)) => {
                self.float_function(path, owner, is_parameter, &arguments)?
            }
            _ => None,
        };
        match found {
            Some(value) => Ok(value),
            None if arguments.is_empty() => unknown_method(name, "this type"),
            None => {
                // A function that does not take an `Owner` first is no method.
                let value = match self.coerce(arguments.remove(0), owner, span) {
                    Err(Stop::Error(_)) if matches!(owner, Ty::Integer(_)) => {
                        return unknown_method(name, "this type");
                    }
                    value => value?,
                };
                self.built_in_method(
                    &Receiver { value, place: None, is_by_path: true },
                    name,
                    generics,
                    arguments,
                )
            }
        }
    }
}
