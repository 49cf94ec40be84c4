//! The attribute `#[jacobian(a, b)]` of a fused function.

use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Ident, ItemFn, Result, Token};

use super::parameter_names;

fn is_jacobian(attribute: &Attribute) -> bool {
    attribute.path().is_ident("jacobian")
}

pub fn has_jacobian(function: &ItemFn) -> bool {
    function.attrs.iter().any(is_jacobian)
}

/// The function as the compiler must see it, which knows no such attribute.
pub fn without_jacobian(function: &ItemFn) -> ItemFn {
    let mut function = function.clone();
    function.attrs.retain(|attribute| !is_jacobian(attribute));
    function
}

/// The place and the name of each parameter that varies. Empty without the attribute.
pub fn varied_parameters(function: &ItemFn) -> Result<Vec<(usize, Ident)>> {
    const USAGE: &str = "write `#[jacobian(a, b)]`, with the names of the parameters that vary";
    let mut attributes = function.attrs.iter().filter(|attribute| is_jacobian(attribute));
    let Some(attribute) = attributes.next() else { return Ok(Vec::new()) };
    let usage = |attribute: &Attribute| Error::new(attribute.path().span(), USAGE);
    if let Some(second) = attributes.next() {
        return Err(Error::new(second.path().span(), "name all parameters in one `#[jacobian]`"));
    }
    let names = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
    let names = names.ok().filter(|names| !names.is_empty()).ok_or_else(|| usage(attribute))?;

    let (parameters, mut varied) = (parameter_names(&function.sig), Vec::<(usize, Ident)>::new());
    for name in names {
        let problem = match parameters.iter().position(|parameter| *parameter == name) {
            None => format!("`{}` has no parameter `{name}`", function.sig.ident),
            Some(place) if varied.iter().any(|known| known.0 == place) => {
                format!("`{name}` is repeated; keep only one")
            }
            Some(place) => {
                varied.push((place, name));
                continue;
            }
        };
        return Err(Error::new(name.span(), problem));
    }
    Ok(varied)
}
