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
mod interpreter;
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
pub use data::{Access, Ty};
pub use interpreter::{Precision, Setting, Target};
pub use signature::{Fused, Needs};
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
    collect(names().map(|name| {
        match names().find(|other| *name == format!("{}_batch", other.unraw())) {
            Some(other) => Err(Error::new(
                name.span(),
                format!("`{name}` is the batch form of `{other}`; rename it"),
            )),
            None => Ok(()),
        }
    }))?;
    let mut reported = std::collections::BTreeSet::new();
    let results =
        functions.iter().map(|function| signature::derive(setting, function, origin, target));
    // A mistake in a function shows again in each of its callers; report it once.
    collect(results.filter(|result| match result {
        Ok(_) => true,
        Err(error) => reported.insert(format!("{:?} {error}", error.span())),
    }))
}
