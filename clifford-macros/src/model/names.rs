//! The names of generators and blades.

use clifford_core::Blade;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::collect;
use crate::parse::{BladeSyntax, List};

pub struct Names {
    dim: usize,
    /// `None` for `e1`, `e2`, ...
    pub custom: Option<Custom>,
}

/// A blade's name is `prefix`, then its generators' labels with `separator` between them.
pub struct Custom {
    pub prefix: String,
    pub separator: &'static str,
    pub labels: Vec<String>,
}

impl Names {
    pub const SCALAR_FIELD: &str = "scalar";

    pub fn new(dim: usize, basis: Option<&List<Ident>>) -> Result<Self> {
        Ok(Self { dim, custom: basis.map(|basis| Custom::new(dim, basis)).transpose()? })
    }

    pub fn of(&self, blade: Blade) -> String {
        match &self.custom {
            Some(custom) if blade != Blade::SCALAR => {
                let labels: Vec<&str> = blade.generators().map(|i| &*custom.labels[i]).collect();
                format!("{}{}", custom.prefix, labels.join(custom.separator))
            }
            _ => blade.to_string(),
        }
    }

    pub fn field(&self, blade: Blade) -> Ident {
        if blade == Blade::SCALAR {
            identifier(Self::SCALAR_FIELD)
        } else {
            identifier(&self.of(blade))
        }
    }

    /// The blade that `name` spells in any order, and whether it is its negative.
    pub fn find(&self, name: &Ident) -> Option<(bool, Blade)> {
        let name = name.unraw().to_string();
        let Some(custom) = self.custom.as_ref().filter(|_| name != "Id") else {
            return Blade::parse_oriented(&name).ok().filter(|found| found.1.min_dim() <= self.dim);
        };
        custom.find(&name)
    }

    pub fn resolve(&self, syntax: &BladeSyntax) -> Result<(bool, Blade)> {
        syntax.factors.iter().try_fold(
            (syntax.negated, Blade::SCALAR),
            |(negated, so_far), name| {
                let (negative, blade) = self
                    .find(name)
                    .filter(|found| found.1.bits() & so_far.bits() == 0)
                    .ok_or_else(|| self.unknown(name))?;
                let whole = Blade::from_bits(so_far.bits() | blade.bits());
                Ok((negated ^ negative ^ so_far.swaps_sign(blade), whole))
            },
        )
    }

    fn unknown(&self, name: &Ident) -> Error {
        let generators: Vec<String> =
            Blade::of_grade(self.dim, 1).map(|blade| format!("`{}`", self.of(blade))).collect();
        let message = format!(
            "`{name}` does not make a blade of this algebra; use each of {} at most once, \
             as in `{}`, or `Id` for the scalar",
            generators.join(", "),
            self.of(Blade::pseudoscalar(self.dim.min(2))),
        );
        Error::new(name.span(), message)
    }
}

impl Custom {
    /// As [`Names::find`], for a blade other than the scalar.
    pub(super) fn find(&self, name: &str) -> Option<(bool, Blade)> {
        let rest = name.strip_prefix(&self.prefix).filter(|rest| !rest.is_empty())?;
        let index = |label: &str| self.labels.iter().position(|known| known == label);
        let indices: Option<Vec<usize>> = match self.separator {
            "" => rest.split_inclusive(|_| true).map(index).collect(),
            separator => rest.split(separator).map(index).collect(),
        };
        Blade::from_generators(indices?)
    }

    fn new(dim: usize, basis: &List<Ident>) -> Result<Self> {
        if basis.items.len() != dim {
            let len = basis.items.len();
            let message =
                format!("`basis` needs {dim} names, one for each generator, but has {len}");
            return Err(Error::new(basis.span, message));
        }
        let names: Vec<String> = basis.items.iter().map(|name| name.unraw().to_string()).collect();
        let shared = |end: usize| {
            names.iter().all(|name| name.len() > end && name.get(..end) == names[0].get(..end))
        };
        let ends = names[0].char_indices().map(|(end, _)| end);
        let prefix = names[0][..ends.take_while(|&end| shared(end)).last().unwrap_or(0)].to_owned();
        let labels: Vec<String> =
            names.iter().map(|name| name[prefix.len()..].to_owned()).collect();
        let separator =
            if labels.iter().all(|label| label.chars().count() == 1) { "" } else { "_" };
        collect(basis.items.iter().enumerate().map(|(i, name)| {
            // Basis constants are the names in upper case.
            let problem = if names[..i].iter().any(|other| other.eq_ignore_ascii_case(&names[i])) {
                "is repeated"
            } else if ["Id", Names::SCALAR_FIELD].contains(&&*names[i]) {
                "names the scalar"
            } else if labels[i].contains('_') {
                "has a `_`, which joins generators in the names of blades"
            } else {
                return Ok(());
            };
            Err(Error::new(name.span(), format!("the generator `{name}` {problem}; rename it")))
        }))?;
        Ok(Self { prefix, separator, labels })
    }
}

/// `name` as an identifier, even where generators such as `i` and `f` spell a keyword.
pub fn identifier(name: &str) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    let span = Span::call_site();
    match name {
        "self" | "Self" | "super" | "crate" => Ident::new(&format!("{name}_"), span),
        _ if KEYWORDS.contains(name) && KEYWORDS.split(' ').any(|word| word == name) => {
            Ident::new_raw(name, span)
        }
        _ => Ident::new(name, span),
    }
}
