//! Fused functions: an interpreter evaluates the whole body into one graph.
//!
//! `signature` starts it. `interpreter` holds its state, `data` its values, and `source` finds the
//! text that it calls. Each other file adds one part of the language.

mod call;
mod closed;
mod collection;
mod data;
mod division;
mod element;
mod expression;
mod flow;
mod group;
mod interpreter;
mod jacobian;
mod number;
mod signature;
mod source;
mod statement;
#[cfg(test)]
mod tests;
mod types;

use syn::ext::IdentExt;
use syn::{Error, ItemFn, Result};

use crate::model::{collect, repeats};
use crate::parse::{has_jacobian, varied_parameters};
pub use data::{Access, Ty};
pub use interpreter::{Precision, Setting, Target};
pub use signature::{Fused, Jacobian, Needs};
pub use source::{Origin, Sources};

/// Each of `functions`, or the errors of all.
pub fn derive<'a>(
    setting: &Setting<'a>,
    functions: &[&'a ItemFn],
    origin: Origin,
    target: Target,
) -> Result<Vec<Fused>> {
    let names = || functions.iter().map(|function| &function.sig.ident);
    if origin == Origin::Declaration {
        collect(repeats(names(), "function"))?;
    }
    let added = functions.iter().flat_map(|function| {
        let forms = ["batch", "jacobian", "jacobian_batch"];
        let forms = forms.into_iter().take(if has_jacobian(function) { 3 } else { 1 });
        forms.map(|form| (&function.sig.ident, form))
    });
    collect(added.map(|(other, form)| {
        let Some(name) = names().find(|name| **name == format!("{}_{form}", other.unraw())) else {
            return Ok(());
        };
        let form = if form == "jacobian" { "Jacobian" } else { "batch form" };
        Err(Error::new(name.span(), format!("`{name}` is the {form} of `{other}`; rename it")))
    }))?;
    let mut reported = std::collections::BTreeSet::new();
    let results = functions.iter().map(|function| one(setting, function, origin, target));
    // A mistake in a function shows again in each of its callers; report it once.
    collect(results.filter(|result| match result {
        Ok(_) => true,
        Err(error) => reported.insert(format!("{:?} {error}", error.span())),
    }))
}

fn one<'a>(
    setting: &Setting<'a>,
    function: &'a ItemFn,
    origin: Origin,
    target: Target,
) -> Result<Fused> {
    let varied = varied_parameters(function)?;
    let mut fused = signature::derive(setting, function, origin, target)?;
    if varied.is_empty() {
        return Ok(fused);
    }
    let differentiate = |plain: &Fused| jacobian::differentiate(setting, function, plain, &varied);
    // The text as written has no derivatives, so rare inputs need a formula that covers them.
    let for_rare = (target == Target::WithFallback && fused.has_rare())
        .then(|| differentiate(&signature::derive(setting, function, origin, Target::Whole)?));
    fused.jacobian = Some(Box::new(Jacobian {
        formula: differentiate(&fused)?,
        for_rare: for_rare.transpose()?,
        varied: varied.into_iter().map(|parameter| parameter.1).collect(),
    }));
    Ok(fused)
}
