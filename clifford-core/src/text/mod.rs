//! Reading and writing multivectors. What is written, but for LaTeX, parses back to the same value.
//!
//! A monomial is `Id`, `e12` or `e1we2`, with its indices in any order. Past the ninth generator
//! it is `e1_10` or `e1we_10`.
//!
//! With any scalar that has `FromStr`, a [`Multivector`] parses from a sum of terms
//! `coefficient*monomial`. A coefficient that is itself a sum goes in parentheses. A term such
//! as `2e1` is refused: write `2*e1`, or `2E1` for twenty.
//!
//! With the feature `symbolic`, text for `Expr`, `Multivector<Expr>` or `IndexedMultivector` is
//! any formula of numbers, symbols and monomials with `+ - * /`, rational powers `^`,
//! parentheses, and the functions `sqrt abs exp ln sin cos tan sinh cosh tanh`. Decimals are exact.
//! Two monomials cannot be multiplied, as that needs a form.
//!
//! A mistake gives [`Error::Parse`], with its position. Text may have [`MAX_LEN`] bytes and
//! [`MAX_DEPTH`] open parentheses. A formula may take 64 MB and 20 million steps to expand, and
//! 256 bytes and 64 steps more for each of its bytes.
//!
//! ```
//! use clifford_core::Multivector;
//! use clifford_core::text::Notation;
//!
//! let a: Multivector<f64> = "2 + 0.5*e3we1 - e21".parse()?;
//! assert_eq!(a.to_string(), "2 + e12 - 0.5*e13");
//! assert_eq!(a.to_text(Notation::Wedge), "2*Id + e1we2 - 0.5*e1we3");
//! assert_eq!(a.grade_part(0).to_text(Notation::Latex), "2");
//! # Ok::<(), clifford_core::Error>(())
//! ```

mod cursor;
#[cfg(feature = "symbolic")]
mod formula;
pub(crate) mod latex;
pub(crate) mod names;
mod sum;
mod table;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::str::FromStr;

use crate::display::write_sum;
use crate::{Error, Multivector, Ring};
use names::Label;

/// The most bytes of text that are parsed.
pub const MAX_LEN: usize = 1 << 28;

/// The most parentheses that may be open at once.
pub const MAX_DEPTH: usize = 64;

/// A way of writing a multivector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `2 + a*e12`, as `Display` writes.
    #[default]
    Compact,
    /// `2*Id + a*e1we2`, as CLIFFORD writes.
    Wedge,
    /// `2 + a e_{1} \wedge e_{2}`, for LaTeX's mathematics mode.
    Latex,
}

impl<T: Display + 'static> Multivector<T> {
    /// The text in a notation.
    pub fn to_text(&self, notation: Notation) -> String {
        let labels = |blade: crate::Blade| blade.generators().map(Label::Generator).collect();
        write(self.terms().map(|(blade, value)| (labels(blade), value)), notation)
    }
}

pub(crate) fn write<'a, T: Display + 'static>(
    terms: impl Iterator<Item = (Vec<Label>, &'a T)>,
    notation: Notation,
) -> String {
    struct Named<'a, T>(Vec<(Option<String>, &'a T)>);
    impl<T: Display> Display for Named<'_, T> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write_sum(f, self.0.iter().map(|(name, value)| (name.as_ref(), value)))
        }
    }
    let name: fn(&[Label]) -> Option<String> = match notation {
        Notation::Compact => names::compact,
        Notation::Wedge => |labels| Some(names::wedge(labels)),
        Notation::Latex => return latex::sum(terms),
    };
    Named(terms.map(|(labels, value)| (name(&labels), value)).collect()).to_string()
}

/// Reads what `Display` writes, and more; see [`text`](self).
impl<T: Ring + FromStr> FromStr for Multivector<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        #[cfg(feature = "symbolic")]
        {
            let mut parsed = Self::zero();
            if let Some(symbolic) = crate::scalar::probe::as_type_mut(&mut parsed) {
                *symbolic = formula::numbered(text)?;
                return Ok(parsed);
            }
        }
        sum::parse(text)
    }
}
