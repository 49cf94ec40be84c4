//! Fused functions: an interpreter runs the whole body on symbols, and leaves one program.
//!
//! `signature` starts a run, `machine` holds its state and `data` its values. `inference` and
//! `guesses` follow Rust's types, and `claims` has the compiler confirm what the macro cannot see.
//! Each other file adds one part of the language.

mod algebra;
mod arithmetic;
mod bits;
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
mod neighbours;
mod operator;
mod outline;
mod outside;
mod pattern;
mod place;
mod rounds;
mod sequence;
mod shape;
mod signature;
mod statement;
mod steps;
#[cfg(test)]
mod tests;
mod types;
mod variants;
mod whole;

use std::collections::{BTreeMap, BTreeSet};

use syn::ext::IdentExt;
use syn::{Error, Item, ItemFn, Result};

use crate::derive::{Table, Typing};
use crate::library::{
    self, EntryId, EntryKind, Export, FunctionSyntax, Library, Origin, Syntax, closed_forms,
    name_of,
};
use crate::model::{Model, collect, repeats};
use crate::parse::{self, Arguments, Language, has_jacobian, parameter_names, varied_parameters};
pub use claims::Confirmations;
pub use guesses::{Site, site};
pub use inference::Precision;
use inference::Ty;
use machine::{Eval, Interpreter, Setting, Stop, Target};
use neighbours::Neighbours;
pub use neighbours::alias;
pub use outline::Callee;
pub use shape::{Access, Argument, RecordSort, Shape};
pub use signature::{Fused, Jacobian, MAX_PARTS, Needs};

/// The functions of one macro call, in each language that is wanted.
#[derive(Default)]
pub struct Fusions {
    pub in_rust: Vec<Fused>,
    /// Empty if no shader is wanted.
    pub for_devices: Vec<Fused>,
    /// What those call.
    pub callees: Vec<Callee>,
    /// Empty if C is not wanted.
    pub for_c: Vec<Fused>,
    /// Empty without the key `gpu`.
    pub for_gpu: Vec<Fused>,
    pub assumed: Assumptions,
    /// The entries that other modules may use.
    pub confirmed: Vec<EntryId>,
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
    let (neighbours, paths) = (&Neighbours::default(), Default::default());
    let setting = Setting {
        model,
        table,
        typing,
        library: &library,
        neighbours,
        paths,
        callees: Default::default(),
    };
    fusions(&setting, &functions, Origin::Declaration, &model.languages, false)
}

/// The functions of the `item` that `#[fuse]` is on. It derives nothing of the algebra that they do
/// not use. `methods` are those of a ready-made algebra, packed.
pub fn attributed(
    model: &Model,
    methods: &str,
    item: &Item,
    arguments: &Arguments,
) -> Result<Fusions> {
    let exports = Export::all(&arguments.texts);
    let modules: Vec<Item> = collect(exports.iter().map(|export| syn::parse_str(export.source)))?;
    let table = Table::new(model);
    let typing = Typing::new(model, &table);
    let (translated, primitives) = (translated(model)?, primitives(model, &typing)?);
    let mut library = Library::default();
    library.add_root(Origin::Attribute, parse::inner_items(item));
    let neighbours = &Neighbours::add(&mut library, (model, item, arguments), &exports, &modules)?;
    library.unpack(Origin::Standard, library::standard());
    library.add_root(Origin::Declaration, &translated);
    library.add_root(Origin::ClosedForms, &primitives);
    library.unpack(Origin::Methods, methods);
    library.unpack(Origin::ClosedForms, closed_forms());
    let setting = Setting {
        model,
        table: &table,
        typing: &typing,
        library: &library,
        neighbours,
        paths: Default::default(),
        callees: Default::default(),
    };
    let functions = parse::fused_functions(item);
    let name = syn::Ident::new("entry", proc_macro2::Span::call_site());
    let mut all = fusions(
        &setting,
        &functions,
        Origin::Attribute,
        &arguments.languages,
        arguments.is_for_gpu,
    )?;
    for entry in neighbours::offered(&library).filter(|_| matches!(item, Item::Mod(_))) {
        let is_fused =
            functions.iter().any(|&function| find(&library, function, Origin::Attribute) == entry);
        let confirm = |this: &mut Interpreter<'_>| this.confirm(entry);
        if is_fused
            || run(&setting, (entry, &name), Target::WithFallback, &mut all.assumed, confirm)
                .is_ok()
        {
            all.confirmed.push(entry);
        }
    }
    all.assumed.confirmations.extend(neighbours.confirmations(&library));
    Ok(all)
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
    is_for_gpu: bool,
) -> Result<Fusions> {
    refuse_taken_names(functions, is_for_gpu)?;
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
    let for_gpu = derive(Target::Gpu, is_for_gpu)?;
    Ok(Fusions {
        in_rust,
        for_devices,
        callees: setting.callees.take(),
        for_c,
        for_gpu,
        assumed,
        confirmed: Vec::new(),
    })
}

/// Refuses a function with the name of one that the macro adds.
fn refuse_taken_names(functions: &[&ItemFn], is_for_gpu: bool) -> Result<()> {
    let added = functions.iter().flat_map(|function| {
        let forms =
            ["batch", "jacobian", "jacobian_batch", "gpu", "wgsl", "jacobian_gpu", "jacobian_wgsl"];
        let forms = forms.into_iter().take(if is_for_gpu { 7 } else { 3 });
        let forms = forms.filter(|form| has_jacobian(function) || !form.starts_with("jacobian"));
        forms.map(|form| (&function.sig.ident, form))
    });
    let refusals = added.map(|(other, form)| {
        let mut names = functions.iter().map(|function| &function.sig.ident);
        let Some(name) = names.find(|name| **name == format!("{}_{form}", other.unraw())) else {
            return Ok(());
        };
        let form = match form {
            "jacobian" => "Jacobian",
            "batch" | "jacobian_batch" => "batch form",
            _ => "GPU form",
        };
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
    let (entry, varied) = (find(setting.library, function, origin), varied_parameters(function)?);
    let Syntax::Function(FunctionSyntax { signature, .. }) = setting.library.syntax(entry)? else {
        unreachable!("it is a function")
    };
    let mut derive = |target: Target| {
        run(setting, (entry, &signature.ident), target, assumed, |this| {
            // A derivative needs every step.
            this.outlines = target == Target::Shader && varied.is_empty();
            this.takes_shortcuts = target == Target::WithFallback && varied.is_empty();
            this.fused(entry, signature)
        })
    };
    let mut fused = derive(target)?;
    if !varied.is_empty() {
        // The text as written has no derivatives, so rare inputs need a formula that covers them.
        let whole =
            (target == Target::WithFallback && fused.has_rare()).then(|| derive(Target::Whole));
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

/// The entry of a function at the top of the user's text.
fn find(library: &Library<'_>, function: &ItemFn, origin: Origin) -> EntryId {
    let is_it = |&&id: &&EntryId| {
        let entry = &library.entries[id];
        let is_top = entry.owner.is_none() && library.modules[entry.module].parent.is_none();
        is_top && entry.kind == EntryKind::Function && library.origin(id) == origin
    };
    *library.named(&name_of(&function.sig.ident)).iter().find(is_it).expect("it was added")
}

/// Does `work` on an entry until its guesses of types stand.
fn run<'a, T>(
    setting: &'a Setting<'a>,
    (entry, name): (EntryId, &'a syn::Ident),
    target: Target,
    assumed: &mut Assumptions,
    work: impl Fn(&mut Interpreter<'a>) -> Eval<T>,
) -> Result<T> {
    let mut memory = guesses::Memory::new();
    loop {
        let known = memory.len();
        let mut interpreter = Interpreter::new(setting, (entry, name), target, memory);
        let result = work(&mut interpreter);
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
