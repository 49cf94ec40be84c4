//! Syntax to meaning: the form, the names and the types, with every rule checked.

mod declared;
mod form;
mod names;
mod reserved;
mod types;

use clifford_core::Form;
use proc_macro2::{Span, TokenTree};
use syn::{Attribute, Error, Ident, Result, Visibility};

use crate::fraction::Fraction;
use crate::parse::{Argument, Function, Input};
pub use names::{Names, identifier};
pub use types::{Class, Grades, Slot, Type, TypeId};

/// A valid call of the macro.
pub struct Model {
    pub facade: TokenTree,
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub form: Form<Fraction>,
    /// Where the form was written.
    pub form_span: Span,
    pub names: Names,
    /// Each grade in order, then `Even`, `Odd` and `Multivector`, then the declared types.
    pub types: Vec<Type>,
    pub functions: Vec<Function>,
    /// Whether WGSL source is wanted too.
    pub wgsl: bool,
}

impl Model {
    pub const SCALAR: TypeId = 0;

    pub fn dim(&self) -> usize {
        self.form.dim()
    }

    /// The first of one grade, `Even`, `Odd` and `Multivector` that holds `grades`.
    pub fn narrowest(&self, grades: Grades) -> TypeId {
        let holds = |candidate: &Type| grades & !candidate.grades == 0;
        self.types.iter().position(holds).unwrap_or(self.dim() + 3)
    }

    pub fn find_type(&self, name: &Ident) -> Result<TypeId> {
        if name == "Pseudoscalar" {
            return Ok(self.dim());
        }
        self.types.iter().position(|candidate| candidate.name == *name).ok_or_else(|| {
            let known: Vec<String> = self.types.iter().map(|t| format!("`{}`", t.name)).collect();
            Error::new(
                name.span(),
                format!("unknown type `{name}`; use one of {}", known.join(", ")),
            )
        })
    }

    /// Every entry of the form, row by row.
    pub fn entries(&self) -> impl Iterator<Item = Fraction> + '_ {
        (0..self.dim().pow(2)).map(|k| self.entry(k / self.dim(), k % self.dim()))
    }

    pub fn entry(&self, i: usize, j: usize) -> Fraction {
        self.form.get(i, j).copied().unwrap_or(Fraction::ZERO)
    }

    /// Whether every bivector is a sum of two planes, as the closed forms of rotors need.
    pub fn has_closed_rotors(&self) -> bool {
        (2..=5).contains(&self.dim()) && self.form.is_symmetric()
    }

    /// Whether the scalar must be able to divide.
    pub fn has_fractions(&self) -> bool {
        let constants = self.types.iter().flat_map(|t| &t.constants).map(|constant| constant.1);
        self.entries().chain(constants).any(|value| !value.is_integer())
    }
}

pub fn build(input: Input) -> Result<Model> {
    let Input { facade, attributes, visibility, name, arguments, structs, functions } = input;
    collect(repeats(arguments.iter().map(|argument| &argument.0), "key"))?;
    let (form, form_span) = form::build(&name, &arguments)?;
    let basis = arguments.iter().find_map(|(_, argument)| match argument {
        Argument::Basis(basis) => Some(basis),
        _ => None,
    });
    let names = Names::new(form.dim(), basis)?;
    let mut types = types::standard(form.dim(), &names);
    types.extend(declared::build(structs, &form, &types, &names)?);
    let wgsl = arguments.iter().any(|(_, argument)| matches!(argument, Argument::Wgsl));
    let model = Model {
        facade,
        attributes,
        visibility,
        name,
        form,
        form_span,
        names,
        types,
        functions,
        wgsl,
    };
    reserved::check(&model, basis)?;
    Ok(model)
}

/// All the values, or all the errors, so that one build shows every mistake.
pub fn collect<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut values, mut errors) = (Vec::new(), None::<Error>);
    for result in results {
        match (result, &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(values), Err)
}

/// An error for each name that came before.
pub fn repeats<'a>(names: impl Iterator<Item = &'a Ident>, what: &str) -> Vec<Result<()>> {
    let mut seen = std::collections::BTreeSet::new();
    let repeated = names.filter(|name| !seen.insert(syn::ext::IdentExt::unraw(*name).to_string()));
    let message = |name: &Ident| format!("the {what} `{name}` is repeated; keep only one");
    repeated.map(|name| Err(Error::new(name.span(), message(name)))).collect()
}
