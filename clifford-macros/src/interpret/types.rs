//! What a written type means.

use std::rc::Rc;

use quote::quote;
use syn::punctuated::Punctuated;
use syn::{
    GenericArgument, GenericParam, Generics, Ident, ItemStruct, Path, PathArguments, PathSegment,
    Type, TypeParamBound, WherePredicate,
};

use super::inference::{Precision, Sort, Ty};
use super::integer::INTEGERS;
use super::machine::{Context, Eval, Interpreter, Stop, refuse};
use super::place::MUTABLE_REFERENCE;
use crate::library::{EntryId, EntryKind, Namespace, Origin, Resolved, Syntax, name_of};

/// The bounds that give a value no method but those that the language has anyway.
const PLAIN_BOUNDS: &str = "Add AddAssign Clone ConstOne ConstZero Copy Debug Default Display Div \
    DivAssign Field Fn FnMut FnOnce Into IntoIterator Iterator Mul MulAssign Neg One PartialEq \
    PartialOrd Pod Product Ring Send Sized Sub SubAssign Sum Sync Zero";

/// The first `len` segments of `path`, without the generic arguments of the last.
pub fn bare_path(path: &Path, len: usize) -> Path {
    let mut segments = Punctuated::from_iter(path.segments.iter().take(len).cloned());
    segments[len - 1].arguments = PathArguments::None;
    Path { leading_colon: path.leading_colon, segments }
}

impl<'a> Interpreter<'a> {
    pub fn resolve(&mut self, ty: &'a Type) -> Eval<Ty> {
        self.nested(|this| {
            Ok(match ty {
                Type::Group(inner) => this.resolve(&inner.elem)?,
                Type::Paren(inner) => this.resolve(&inner.elem)?,
                Type::Reference(inner) => {
                    this.claims.has_references |= this.is_users_rust();
                    match inner.mutability {
                        Some(word) => return refuse(word.span, MUTABLE_REFERENCE),
                        None => this.resolve(&inner.elem)?,
                    }
                }
                Type::Array(array) => {
                    Ty::array(this.resolve(&array.elem)?, this.generic_length(&array.len)?)
                }
                Type::Slice(slice) => {
                    Ty::array(this.resolve(&slice.elem)?, this.inference.fresh(Sort::Any))
                }
                Type::Tuple(tuple) => Ty::Tuple(
                    tuple.elems.iter().map(|part| this.resolve(part)).collect::<Eval<_>>()?,
                ),
                Type::Path(path) if this.lacks_its_scalar(&path.path) => Ty::Foreign,
                Type::Path(path) if path.qself.is_none() => {
                    this.resolve_path(&path.path, path.path.segments.len())?
                }
                Type::Infer(_) | Type::ImplTrait(_) => this.inference.fresh(Sort::Any),
                _ => Ty::Foreign,
            })
        })
    }

    /// Whether the user's type has the name of one of ours, and no scalar as all of ours have.
    fn lacks_its_scalar(&self, path: &'a Path) -> bool {
        let last = &path.segments[path.segments.len() - 1];
        self.is_users_rust()
            && last.arguments.is_none()
            && last.ident.to_string().starts_with(char::is_uppercase)
            && self.generic(&path.segments[0].ident).is_none()
            && matches!(
                self.meaning(path, path.segments.len(), Namespace::Types),
                Resolved::Outside(_)
            )
    }

    /// A length in a type. A generic one need not be known yet, nor one that the macro cannot see.
    fn generic_length(&mut self, len: &'a syn::Expr) -> Eval<Ty> {
        if let syn::Expr::Path(path) = len
            && let Some(parameter) = path.path.get_ident().and_then(|name| self.generic(name))
        {
            return Ok(parameter);
        }
        let externals = self.externals.len();
        match self.length(len) {
            Err(Stop::Error(_)) => {
                self.externals.truncate(externals);
                Ok(self.inference.fresh(Sort::Any))
            }
            len => len.map(Ty::Length),
        }
    }

    /// `Self`, or the generic parameter of this name.
    pub fn generic(&self, name: &Ident) -> Option<Ty> {
        let generics = &self.activation.context.generics;
        let name = (!generics.is_empty()).then(|| name_of(name))?;
        generics.iter().rfind(|known| known.0 == name).map(|known| known.1.clone())
    }

    /// The type that the first `len` segments of `path` name.
    pub fn resolve_path(&mut self, path: &'a Path, len: usize) -> Eval<Ty> {
        if let Some(generic) = self.generic(&path.segments[0].ident) {
            let is_output = path.segments[len - 1].ident == "Output";
            return Ok(match len {
                1 => generic,
                _ if is_output => self.inference.fresh(Sort::Any),
                _ => Ty::Foreign,
            });
        }
        let found = match self.meaning(path, len, Namespace::Types) {
            Resolved::Entry(entry) => entry,
            Resolved::Outside(outside) => return self.outside_type(path, len, &outside),
            Resolved::Module(_) => return Ok(Ty::Foreign),
        };
        let given = self.generic_arguments(&path.segments[len - 1])?;
        self.declared_type(found, &given)
    }

    /// A struct or an alias, with the generic arguments that are `given`.
    fn declared_type(&mut self, entry: EntryId, given: &[Ty]) -> Eval<Ty> {
        let mut context = self.setting.context_of(entry);
        match self.library.syntax(entry)? {
            Syntax::Struct(record) => {
                self.instantiate(&record.generics, given, &mut context);
                Ok(Ty::Record(entry, context.generics.into_iter().map(|x| x.1).collect()))
            }
            Syntax::Enum(_) => Ok(Ty::Record(entry, Rc::new([]))),
            Syntax::Alias(alias) => {
                self.instantiate(&alias.generics, given, &mut context);
                self.elsewhere(Rc::new(context), Vec::new(), |this| this.resolve(&alias.ty))
            }
            _ => Ok(Ty::Foreign),
        }
    }

    /// A type that the macro knows by its name alone. The compiler confirms that it is the one.
    fn outside_type(&mut self, path: &'a Path, len: usize, outside: &[String]) -> Eval<Ty> {
        let name = outside[outside.len() - 1].as_str();
        let primitive = match name {
            "f32" => Some(Ty::Float(Precision::Single)),
            "f64" => Some(Ty::Float(Precision::Double)),
            "bool" => Some(Ty::Truth),
            _ => INTEGERS.iter().find(|known| **known == name).map(|name| Ty::Integer(name)),
        };
        if let Some(ty) = primitive {
            // `std::f32` before a constant is a module, and then the constant itself is confirmed.
            if self.is_users_rust() && (len == 1 || len == path.segments.len()) {
                let ours = self.spelled(&ty, 0).unwrap_or_default();
                self.claim_type(&bare_path(path, len), &quote!(), &ours);
            }
            return Ok(ty);
        }
        let record = self.library.find(Origin::Methods, name, &EntryKind::Struct);
        let record =
            record.filter(|&id| self.library.is_visible(id, self.activation.context.module));
        let element = self.model.find_type(name);
        if name != "Option" && record.is_none() && element.is_none() {
            return Ok(Ty::Foreign);
        }
        let given = self.generic_arguments(&path.segments[len - 1])?;
        if self.is_users_rust() {
            let ours = Ident::new(name, proc_macro2::Span::call_site());
            let ours = match name {
                "Option" => quote!(::core::option::Option),
                _ => quote!(__algebra::#ours),
            };
            self.claim_type(&bare_path(path, len), &quote!(<::core::primitive::f32>), &ours);
        }
        let mut argument =
            |sort| Rc::new(given.first().cloned().unwrap_or(self.inference.fresh(sort)));
        match (element, record) {
            (Some(id), _) => Ok(Ty::Element(id, argument(Sort::Float))),
            (_, Some(record)) => self.declared_type(record, &given),
            _ => Ok(Ty::Maybe(argument(Sort::Any))),
        }
    }

    /// What stands between `<` and `>`.
    pub fn generic_arguments(&mut self, segment: &'a PathSegment) -> Eval<Vec<Ty>> {
        match &segment.arguments {
            PathArguments::AngleBracketed(list) => self.turbofish(list),
            _ => Ok(Vec::new()),
        }
    }

    pub fn turbofish(&mut self, list: &'a syn::AngleBracketedGenericArguments) -> Eval<Vec<Ty>> {
        let one = |argument: &'a GenericArgument| match argument {
            GenericArgument::Const(len) => Some(self.generic_length(len)),
            // The name of a constant parses as a type.
            GenericArgument::Type(ty) => Some(match self.length_named_by(ty) {
                Some(len) => len.map(Ty::Length),
                None => self.resolve(ty),
            }),
            _ => None,
        };
        list.args.iter().filter_map(one).collect()
    }

    /// Gives each generic parameter the argument that is `given`, or a variable.
    pub fn instantiate(&mut self, generics: &Generics, given: &[Ty], context: &mut Context) {
        let names = generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        });
        for (place, name) in names.enumerate() {
            let given = given.get(place).cloned();
            context
                .generics
                .push((name_of(name), given.unwrap_or(self.inference.fresh(Sort::Any))));
        }
    }

    /// A method of a bound comes before any other, so the macro must know what each bound has.
    pub fn check_bounds(&mut self, generics: &'a Generics, inputs: &[&'a Type]) -> Eval<()> {
        let mut bounded: Vec<(String, &'a Path)> = Vec::new();
        let mut add = |name: String, bounds: &'a Punctuated<TypeParamBound, syn::Token![+]>| {
            for bound in bounds {
                if let TypeParamBound::Trait(bound) = bound {
                    bounded.push((name.clone(), &bound.path));
                }
            }
        };
        generics.type_params().for_each(|x| add(x.ident.to_string(), &x.bounds));
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(syn::PredicateType { bounded_ty, bounds, .. }) = predicate {
                add(quote!(#bounded_ty).to_string(), bounds);
            }
        }
        for input in inputs {
            if let Type::ImplTrait(input) = input {
                add(String::new(), &input.bounds);
            }
        }
        let name = |this: &Self, path: &'a Path| match this.meaning(
            path,
            path.segments.len(),
            Namespace::Types,
        ) {
            Resolved::Outside(mut outside) => outside.pop(),
            _ => None,
        };
        let is_float =
            |this: &Self, path| matches!(name(this, path).as_deref(), Some("Real" | "Float"));
        for (parameter, path) in &bounded {
            let mut own = bounded.iter().filter(|other| other.0 == *parameter);
            match name(self, path) {
                _ if is_float(self, path) => self.claim_bound(path, &quote!(__rt::Float)),
                _ if own.any(|other| is_float(self, other.1)) => {}
                Some(name) if !PLAIN_BOUNDS.split_whitespace().any(|known| known == name) => {
                    let message = format!(
                        "the macro cannot see the methods of `{name}`; declare that trait in the \
                         `#[fuse]` module, or write the type itself"
                    );
                    return refuse(super::claims::last_span(path), message);
                }
                Some(name) if name == "Ring" || name == "Field" => {
                    Rc::make_mut(&mut self.activation.context).has_plain_scalar = true;
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn record_syntax(&self, record: EntryId) -> Eval<&'a ItemStruct> {
        match self.library.syntax(record)? {
            Syntax::Struct(syntax) => Ok(syntax),
            _ => unreachable!("a record is a struct"),
        }
    }

    /// The types of the fields of a record, in order.
    pub fn field_types(&mut self, record: EntryId, arguments: &[Ty]) -> Eval<Vec<Ty>> {
        if self.enum_syntax(record).is_some() {
            return Ok(vec![super::variants::PLACE]);
        }
        let (syntax, mut context) = (self.record_syntax(record)?, self.setting.context_of(record));
        self.instantiate(&syntax.generics, arguments, &mut context);
        self.elsewhere(Rc::new(context), Vec::new(), |this| {
            syntax.fields.iter().map(|field| this.resolve(&field.ty)).collect()
        })
    }

    /// Whether the record has the standard `derive` of this name.
    pub fn derives(&self, record: EntryId, name: &str) -> Eval<bool> {
        let attributes = match self.enum_syntax(record) {
            Some(syntax) => syntax.attrs.iter(),
            None => self.record_syntax(record)?.attrs.iter(),
        };
        let lists = attributes.filter(|attribute| attribute.path().is_ident("derive"));
        let parsed = lists.flat_map(|list| {
            list.parse_args_with(Punctuated::<Path, syn::Token![,]>::parse_terminated)
        });
        let module = self.library.entries[record].module;
        let standard = Resolved::Outside(vec![name.to_owned()]);
        let is_standard =
            self.library.resolve(module, &[name.to_owned()], Namespace::Types) == standard;
        Ok((is_standard || self.library.origin(record) != Origin::Attribute)
            && parsed.flatten().any(|path| path.is_ident(name)))
    }
}
