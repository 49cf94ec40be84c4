//! Syntax to meaning: the form, the names and the types, with every rule checked.

mod declared;
mod form;
mod names;
mod reserved;
mod types;

use clifford_core::{Blade, Form};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{Attribute, Error, Ident, ItemFn, Result, Visibility};

use crate::fraction::Fraction;
use crate::parse::{Argument, Input, Language};
use crate::residue::{self, Sampler};
pub use names::{Names, identifier};
pub use types::{Class, Grades, Slot, Type, TypeId};

/// A valid call of the macro.
pub struct Model {
    pub source: TokenStream,
    pub sampler: Sampler,
    /// A number that stands for the form and the layout of the types.
    pub fingerprint: u64,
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
    pub functions: Vec<ItemFn>,
    pub languages: Vec<Language>,
    /// The files that hold the methods of a ready-made algebra.
    pub method_files: Vec<String>,
}

impl Model {
    pub const SCALAR: TypeId = 0;
    pub const VECTOR: TypeId = 1;
    pub const BIVECTOR: TypeId = 2;
    pub const QUADVECTOR: TypeId = 4;

    pub fn even(&self) -> TypeId {
        self.dim() + 1
    }

    pub fn dim(&self) -> usize {
        self.form.dim()
    }

    /// The first of one grade, `Even`, `Odd` and `Multivector` that holds `grades`.
    pub fn narrowest(&self, grades: Grades) -> TypeId {
        let holds = |candidate: &Type| grades & !candidate.grades == 0;
        self.types.iter().position(holds).unwrap_or(self.dim() + 3)
    }

    pub fn find_type(&self, name: &str) -> Option<TypeId> {
        match name {
            "Pseudoscalar" => Some(self.dim()),
            _ => self.types.iter().position(|candidate| candidate.name == name),
        }
    }

    /// The declared type of the difference of two values of `id`, in which its constants cancel:
    /// the one with the same fields and no constant, as a direction is to a point.
    pub fn difference(&self, id: TypeId) -> Option<TypeId> {
        let of = Some(&self.types[id]).filter(|of| !of.constants.is_empty())?;
        let is_same = |(a, b): (&Slot, &Slot)| a.field == b.field && a.blade == b.blade;
        self.types.iter().position(|other| {
            let is_linear = other.is_declared() && other.constants.is_empty() && !other.unit;
            is_linear && other.len == of.len && other.slots.iter().zip(&of.slots).all(is_same)
        })
    }

    /// The blades that hold the weights of points: the one constant of a declared type of `grade`.
    pub fn weights(&self, grade: usize) -> impl Iterator<Item = Blade> + '_ {
        self.types.iter().filter_map(move |of| match of.constants[..] {
            [(blade, _)] if of.grades == 1 << grade => Some(blade),
            _ => None,
        })
    }

    /// Every entry of the form, row by row.
    pub fn entries(&self) -> impl Iterator<Item = Fraction> + '_ {
        (0..self.dim().pow(2)).map(|k| self.entry(k / self.dim(), k % self.dim()))
    }

    pub fn entry(&self, i: usize, j: usize) -> Fraction {
        self.form.get(i, j).copied().unwrap_or(Fraction::ZERO)
    }

    /// A bound on the length of a generator. It is zero only for one that no product sees.
    pub fn generator_length(&self, i: usize) -> f64 {
        let size = |i: usize, j: usize| self.entry(i, j).to_f64().abs();
        (0..self.dim()).map(|j| size(i, j).max(size(j, i))).sum::<f64>().sqrt()
    }

    pub fn blade_length(&self, blade: Blade) -> f64 {
        blade.generators().map(|i| self.generator_length(i)).product()
    }

    /// The one stored coefficient of a type's default that is not zero, and its value. A unit type
    /// has its first blade of unit norm: for a rotor, the identity.
    pub fn default(&self, of: &Type) -> Option<(usize, Fraction)> {
        let has_unit_norm = |blade: Blade| {
            let squares = blade.generators().map(|i| self.entry(i, i));
            let orthogonal = blade.grade() < 2 || self.form.is_diagonal();
            orthogonal && squares.fold(Fraction::ONE, |all, square| all * square) == Fraction::ONE
        };
        let slots = of.slots.iter().enumerate().filter(|_| of.unit && of.constants.is_empty());
        let first = slots.filter(|(_, slot)| has_unit_norm(slot.blade)).min_by_key(|x| x.1.blade);
        first.map(|(place, slot)| (place, Fraction::sign(slot.negated)))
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

/// `fused_text` is that of the item that `#[fuse]` is on, whose constants reach formulas too.
pub fn build(input: Input, fused_text: &str) -> Result<Model> {
    let Input { source, facade, attributes, visibility, name, arguments, structs, functions } =
        input;
    collect(repeats(arguments.iter().map(|argument| &argument.0), "key"))?;
    let (form, form_span) = form::build(&name, &arguments)?;
    let basis = arguments.iter().find_map(|(_, argument)| match argument {
        Argument::Basis(basis) => Some(basis),
        _ => None,
    });
    let names = Names::new(form.dim(), basis)?;
    let mut types = types::standard(form.dim(), &names);
    types.extend(declared::build(structs, &form, &types, &names)?);
    let languages = arguments.iter().find_map(|(_, argument)| match argument {
        Argument::Shader(languages) => Some(languages.clone()),
        _ => None,
    });
    let method_files = arguments.iter().flat_map(|(_, argument)| match argument {
        Argument::Methods(files) => files.clone(),
        _ => Vec::new(),
    });
    let model = Model {
        sampler: Sampler::for_text(&format!("{source} {fused_text}")),
        fingerprint: fingerprint(&form, &types),
        source,
        method_files: method_files.collect(),
        facade,
        attributes,
        visibility,
        name,
        form,
        form_span,
        names,
        types,
        functions,
        languages: languages.unwrap_or_default(),
    };
    reserved::check(&model, basis)?;
    Ok(model)
}

fn fingerprint(form: &Form<Fraction>, types: &[Type]) -> u64 {
    let layout = |of: &Type| {
        let slots =
            of.slots.iter().map(|x| (x.field.as_ref().map(Ident::to_string), x.blade, x.negated));
        format!("{} {} {:?} {:?}", of.name, of.unit, of.constants, Vec::from_iter(slots))
    };
    residue::hash(&format!("{form:?} {}", String::from_iter(types.iter().map(layout))))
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
