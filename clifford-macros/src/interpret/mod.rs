//! Fused functions: an interpreter runs the whole body on symbols, and leaves one program.
//!
//! `signature` starts a run, `machine` holds its state and `data` its values. `inference` and
//! `guesses` follow Rust's types, and `claims` has the compiler confirm what the macro cannot see.
//! Each other file adds one part of the language.

mod algebra;
mod arithmetic;
mod call;
mod claims;
mod coercion;
mod collection;
mod data;
mod expression;
mod float;
mod flow;
mod guesses;
mod impls;
mod inference;
mod inline;
mod integer;
mod jacobian;
mod loops;
mod machine;
mod merge;
mod method;
mod names;
mod operator;
mod outside;
mod pattern;
mod place;
mod shape;
mod signature;
mod statement;
#[cfg(test)]
mod tests;
mod types;

use std::collections::{BTreeMap, BTreeSet};

use syn::ext::IdentExt;
use syn::{Error, Item, ItemFn, Result};

use crate::derive::{Table, Typing};
use crate::library::{self, EntryId, EntryKind, Library, Origin, Syntax, closed_forms, name_of};
use crate::model::{Model, collect, repeats};
use crate::parse::{self, Language, has_jacobian, parameter_names, varied_parameters};
pub use claims::Confirmations;
pub use guesses::{Site, site};
pub use inference::Precision;
use inference::Ty;
use machine::{Interpreter, Setting, Stop, Target};
pub use shape::{Access, Shape};
pub use signature::{Fused, Jacobian, Needs};

/// The functions of one macro call, in each language that is wanted.
#[derive(Default)]
pub struct Fusions {
    pub in_rust: Vec<Fused>,
    /// Empty if no shader is wanted.
    pub for_devices: Vec<Fused>,
    /// Empty if C is not wanted.
    pub for_c: Vec<Fused>,
    pub assumed: Assumptions,
}

/// What the compiler must confirm.
#[derive(Default)]
pub struct Assumptions {
    pub confirmations: Confirmations,
    /// The suffix of each literal that was taken to have its default type.
    pub suffixes: BTreeMap<Site, &'static str>,
}

/// The functions inside `clifford_algebra!`.
pub fn declared(model: &Model, table: &Table<'_>, typing: &Typing<'_>) -> Result<Fusions> {
    collect(repeats(model.functions.iter().map(|function| &function.sig.ident), "function"))?;
    let functions = Vec::from_iter(&model.functions);
    if functions.is_empty() {
        return Ok(Fusions::default());
    }
    let (translated, primitives) = (translated(model)?, primitives(model, typing)?);
    let mut library = Library::default();
    library.add_root(Origin::Declaration, &translated);
    library.add_root(Origin::ClosedForms, &primitives);
    library.unpack(Origin::ClosedForms, closed_forms());
    let setting = Setting { model, table, typing, library: &library, paths: Default::default() };
    fusions(&setting, &functions, Origin::Declaration, &model.languages)
}

/// The functions of the `item` that `#[fuse]` is on. It derives nothing of the algebra that they do
/// not use. `methods` are those of a ready-made algebra, packed.
pub fn attributed(
    model: &Model,
    methods: &str,
    item: &Item,
    languages: &[Language],
) -> Result<Fusions> {
    let table = Table::new(model);
    let typing = Typing::new(model, &table);
    let (translated, primitives) = (translated(model)?, primitives(model, &typing)?);
    let mut library = Library::default();
    library.add_root(Origin::Attribute, parse::inner_items(item));
    library.add_root(Origin::Declaration, &translated);
    library.add_root(Origin::ClosedForms, &primitives);
    library.unpack(Origin::Methods, methods);
    library.unpack(Origin::ClosedForms, closed_forms());
    let setting = Setting {
        model,
        table: &table,
        typing: &typing,
        library: &library,
        paths: Default::default(),
    };
    fusions(&setting, &parse::fused_functions(item), Origin::Attribute, languages)
}

fn primitives(model: &Model, typing: &Typing<'_>) -> Result<Vec<Item>> {
    let ids = (0..model.types.len()).filter(|&id| !model.types[id].is_declared());
    let text =
        ids.map(|id| library::primitives(model, id, typing.functions(id), &Default::default()));
    Ok(syn::parse2::<syn::File>(text.collect())?.items)
}

fn translated(model: &Model) -> Result<Vec<Item>> {
    let types = Vec::from_iter(model.types.iter().map(|of| of.name.to_string()));
    collect(model.functions.iter().map(|function| parse::translate(function, &types)))
}

fn fusions<'a>(
    setting: &'a Setting<'a>,
    functions: &[&ItemFn],
    origin: Origin,
    languages: &[Language],
) -> Result<Fusions> {
    refuse_taken_names(functions)?;
    let mut assumed = Assumptions::default();
    let mut derive = |target: Target, is_wanted: bool| {
        let wanted = functions.iter().filter(|_| is_wanted);
        let results =
            wanted.map(|function| with_jacobian(setting, function, origin, target, &mut assumed));
        // A mistake in a function shows again in each of its callers; report it once.
        let mut reported = BTreeSet::new();
        collect(results.filter(|result| match result {
            Ok(_) => true,
            Err(error) => reported.insert(format!("{:?} {error}", error.span())),
        }))
    };
    let in_rust = derive(
        if origin == Origin::Attribute { Target::WithFallback } else { Target::Whole },
        true,
    )?;
    let for_devices =
        derive(Target::Shader, languages.iter().any(|&language| language != Language::C))?;
    let for_c = derive(Target::C, languages.contains(&Language::C))?;
    Ok(Fusions { in_rust, for_devices, for_c, assumed })
}

/// Refuses a function with the name of one that the macro adds.
fn refuse_taken_names(functions: &[&ItemFn]) -> Result<()> {
    let added = functions.iter().flat_map(|function| {
        let forms = ["batch", "jacobian", "jacobian_batch"];
        let forms = forms.into_iter().take(if has_jacobian(function) { 3 } else { 1 });
        forms.map(|form| (&function.sig.ident, form))
    });
    let refusals = added.map(|(other, form)| {
        let mut names = functions.iter().map(|function| &function.sig.ident);
        let Some(name) = names.find(|name| **name == format!("{}_{form}", other.unraw())) else {
            return Ok(());
        };
        let form = if form == "jacobian" { "Jacobian" } else { "batch form" };
        Err(Error::new(name.span(), format!("`{name}` is the {form} of `{other}`; rename it")))
    });
    collect(refusals).map(drop)
}

fn with_jacobian<'a>(
    setting: &'a Setting<'a>,
    function: &ItemFn,
    origin: Origin,
    target: Target,
    assumed: &mut Assumptions,
) -> Result<Fused> {
    collect(repeats(parameter_names(&function.sig).iter(), "parameter"))?;
    let (library, varied) = (setting.library, varied_parameters(function)?);
    let is_it = |&&id: &&EntryId| {
        let entry = &library.entries[id];
        let is_top = entry.owner.is_none() && library.modules[entry.module].parent.is_none();
        is_top && entry.kind == EntryKind::Function && library.origin(id) == origin
    };
    let entry =
        *library.named(&name_of(&function.sig.ident)).iter().find(is_it).expect("it was added");
    let mut fused = run(setting, entry, target, assumed)?;
    if !varied.is_empty() {
        // The text as written has no derivatives, so rare inputs need a formula that covers them.
        let whole = (target == Target::WithFallback && fused.has_rare())
            .then(|| run(setting, entry, Target::Whole, assumed));
        let whole = whole.transpose()?;
        fused.jacobian = Some(Box::new(jacobian::of(
            setting,
            &function.sig.ident,
            (&fused, whole.as_ref().unwrap_or(&fused)),
            target,
            varied,
        )?));
    }
    Ok(fused)
}

/// Runs the function until its guesses of types stand.
fn run<'a>(
    setting: &'a Setting<'a>,
    entry: EntryId,
    target: Target,
    assumed: &mut Assumptions,
) -> Result<Fused> {
    let Syntax::Function(function) = setting.library.syntax(entry)? else {
        unreachable!("it is a function")
    };
    let (name, mut memory) = (&function.signature.ident, guesses::Memory::new());
    loop {
        let known = memory.len();
        let mut interpreter = Interpreter::new(setting, (entry, name), target, memory);
        let result = interpreter.fused(entry, function.signature);
        if result.is_err() {
            interpreter.guesses.stand(&mut interpreter.inference);
        }
        memory = std::mem::take(&mut interpreter.guesses.memory);
        return match (result, interpreter.guesses.wrong) {
            (_, Some(_)) if memory.len() > known => continue,
            (Ok(fused), _) => {
                let defaults = memory.into_iter().filter(|(_, (_, is_default))| *is_default);
                assumed.suffixes.extend(defaults.map(|(site, (ty, _))| match ty {
                    Ty::Integer(name) => (site, name),
                    Ty::Float(Precision::Single) => (site, "f32"),
                    _ => (site, "f64"),
                }));
                assumed.confirmations.extend(interpreter.confirmations());
                Ok(fused)
            }
            (Err(Stop::Error(error)), _) => Err(error),
            (Err(Stop::Left), Some(span)) => {
                Err(Error::new(span, "the macro cannot tell the type of this in time; write it, as in `Point::<f32>`"))
            }
            (Err(Stop::Left), None) => Err(interpreter.last_panic.unwrap_or_else(|| {
                let message = "every way through this function ends in a `#[cold]` call or a panic, so \
                               there is nothing to fuse";
                Error::new(name.span(), message)
            })),
        };
    }
}
