//! The names that mean something else in the generated module.

use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::{Model, Names, collect};
use crate::parse::{List, parameter_names};

/// Fields are parameters of `new`, and no parameter may have the name of a constant or a variant.
pub fn check(model: &Model, basis: Option<&List<Ident>>) -> Result<()> {
    let mut taken = vec![("DIM", "is the number of generators")];
    taken.extend(model.languages.iter().map(|x| (x.constant(), "is the shader's source")));
    taken.extend(["None", "Some", "Ok", "Err"].map(|name| (name, "is in Rust's prelude")));

    let declared = model.types.iter().filter(|of| of.is_declared());
    let fields = declared.flat_map(|of| &of.slots).flat_map(|slot| &slot.field);
    let signatures = || model.functions.iter().map(|function| &function.sig);
    let parameters: Vec<Ident> = signatures().flat_map(parameter_names).collect();
    let names = fields.chain(&parameters).chain(signatures().map(|signature| &signature.ident));
    collect(names.map(|name| match taken.iter().find(|taken| name.unraw() == taken.0) {
        Some((word, why)) => Err(Error::new(name.span(), format!("`{word}` {why}; rename this"))),
        None => Ok(()),
    }))?;

    let Some(basis) = basis else { return Ok(()) };
    taken.extend(["Id", Names::SCALAR_FIELD].map(|name| (name, "names the scalar")));
    let is_blade = |word: &str| {
        let spelled = model.names.custom.as_ref().and_then(|custom| custom.find(word));
        spelled.is_some_and(|(_, blade)| model.names.of(blade) == word)
    };
    match taken.iter().find(|taken| is_blade(taken.0)) {
        Some((word, why)) => {
            let message =
                format!("these generators spell the blade `{word}`, which {why}; rename one");
            Err(Error::new(basis.span, message))
        }
        None => Ok(()),
    }
}
