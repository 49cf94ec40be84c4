//! Names, and the indices of names and generators.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::collections::HashMap;
use std::sync::{LazyLock, PoisonError, RwLock};

use super::Expr;
use super::atom::{Atom, Details};
use super::budget::Charge;
use crate::Error;
use crate::text::names;

/// An unknown: a name such as `alpha`, or an indexed name such as `B[1,2]`.
///
/// Symbols with the same text are the same symbol. They sort by name, `x2` before `x10`, and then
/// by index. They live as long as the program, which may have [`Symbol::MAX_COUNT`] of them.
///
/// ```
/// use clifford_core::symbolic::{Index, Symbol};
///
/// let entry = Symbol::indexed("B", [Index::Number(1), Index::Name(Symbol::new("j")?)])?;
/// assert_eq!(entry, "B[1, j]".parse()?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    id: u32,
    name: &'static str,
    indices: &'static [Index],
    /// An atom is a symbol only inside this module.
    details: Option<&'static Details>,
}

/// The index of a generator or of a [`Symbol`]. Numbers sort before names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Index {
    /// As written, so that `e1` has `Number(1)`.
    Number(u32),
    /// A name with no indices of its own. That of a generator is one ASCII letter.
    Name(Symbol),
}

#[derive(Default)]
struct Registry {
    by_id: Vec<Symbol>,
    by_text: BTreeMap<&'static str, BTreeMap<&'static [Index], Symbol>>,
    /// Their ids count down from the largest.
    atoms: Vec<Symbol>,
    by_atom: HashMap<&'static Atom, Symbol>,
}

static REGISTRY: LazyLock<RwLock<Registry>> = LazyLock::new(RwLock::default);
static LOWEST_ATOM: AtomicU32 = AtomicU32::new(Symbol::MAX_COUNT as u32);

impl Registry {
    fn find(&self, name: &str, indices: &[Index]) -> Option<Symbol> {
        self.by_text.get(name)?.get(indices).copied()
    }

    fn check_room(&self) -> Result<(), Error> {
        match self.by_id.len() + self.atoms.len() {
            Symbol::MAX_COUNT => {
                Err(Error::TooLarge { what: "symbols", limit: Symbol::MAX_COUNT as u64 })
            }
            _ => Ok(()),
        }
    }
}

impl Symbol {
    /// The most symbols that one program can make. Each different root, exponential or logarithm
    /// counts as one.
    pub const MAX_COUNT: usize = 1 << 20;

    /// The most bytes in a name, and the most indices that it can have.
    pub const MAX_LEN: usize = 256;

    /// The symbol of this name: a letter or `_`, and then letters, digits and `_`.
    /// Names of blades, such as `Id`, `e1` and `ei`, are refused.
    pub fn new(name: &str) -> Result<Self, Error> {
        Self::indexed(name, [])
    }

    /// The symbol `name[indices]`.
    pub fn indexed(name: &str, indices: impl AsRef<[Index]>) -> Result<Self, Error> {
        let indices = indices.as_ref();
        let known = REGISTRY.read().unwrap_or_else(PoisonError::into_inner).find(name, indices);
        known.map_or_else(|| Self::register(name, indices), Ok)
    }

    fn register(name: &str, indices: &[Index]) -> Result<Self, Error> {
        if name.len().max(indices.len()) > Self::MAX_LEN {
            let limit = Self::MAX_LEN as u64;
            return Err(Error::TooLarge { what: "bytes or indices in a name", limit });
        }
        let nested = |index: &Index| matches!(index, Index::Name(s) if !s.indices().is_empty());
        if !names::is_name(name) || names::is_monomial(name) || indices.iter().any(nested) {
            return Err(Error::SymbolName);
        }
        core::mem::forget(Charge::new(256 + name.len() + size_of_val(indices)));
        let mut registry = REGISTRY.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(symbol) = registry.find(name, indices) {
            return Ok(symbol);
        }
        registry.check_room()?;
        let (name, indices) = (&*Box::<str>::leak(name.into()), &*indices.to_vec().leak());
        let id = registry.by_id.len() as u32;
        let symbol = Self(Box::leak(Box::new(Entry { id, name, indices, details: None })));
        registry.by_id.push(symbol);
        registry.by_text.entry(name).or_default().insert(indices, symbol);
        Ok(symbol)
    }

    pub(super) fn of_atom(atom: Atom) -> Result<Self, Error> {
        if let Some(&known) =
            REGISTRY.read().unwrap_or_else(PoisonError::into_inner).by_atom.get(&atom)
        {
            return Ok(known);
        }
        let details = atom.describe()?;
        core::mem::forget(Charge::new(512 + details.text.len()));
        let mut registry = REGISTRY.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = registry.by_atom.get(&details.atom) {
            return Ok(known);
        }
        registry.check_room()?;
        let (id, details) = (LOWEST_ATOM.fetch_sub(1, Relaxed) - 1, &*Box::leak(Box::new(details)));
        let entry = Entry { id, name: details.atom.name(), indices: &[], details: Some(details) };
        let symbol = Self(Box::leak(Box::new(entry)));
        registry.atoms.push(symbol);
        registry.by_atom.insert(&details.atom, symbol);
        Ok(symbol)
    }

    pub(super) fn details(self) -> Option<&'static Details> {
        self.0.details
    }

    #[inline]
    pub(super) fn is_atom_id(id: u32) -> bool {
        id >= LOWEST_ATOM.load(Relaxed)
    }

    pub(super) fn is_pi(self) -> bool {
        self.name() == "Pi" && self.indices().is_empty()
    }

    pub(super) fn is_unit(self) -> bool {
        self.details().is_some_and(|details| details.atom.is_unit())
    }

    /// Whether the value is known to be above 0.
    pub(super) fn is_positive(self) -> bool {
        self.is_pi() || self.name() == super::limit::STEP
    }

    /// The name, without the indices.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The indices; none for a plain name.
    pub fn indices(self) -> &'static [Index] {
        self.0.indices
    }

    /// Symbols are numbered as they are first made, so no visible result may depend on this.
    pub(super) fn id(self) -> u32 {
        self.0.id
    }

    pub(super) fn from_id(id: u32) -> Self {
        let (registry, id) = (REGISTRY.read().unwrap_or_else(PoisonError::into_inner), id as usize);
        *registry.by_id.get(id).unwrap_or_else(|| &registry.atoms[Self::MAX_COUNT - 1 - id])
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |symbol: &Self| {
            let (stem, digits) = names::split_digits(symbol.name());
            // Roots of numbers come first and other functions last. The unit sorts as `I` does.
            let (rank, text) = match symbol.details() {
                None => (1, ""),
                Some(details) if details.atom.is_unit() => (1, &*details.text),
                Some(details) => (if details.symbols.is_empty() { 0 } else { 2 }, &*details.text),
            };
            (rank, stem, digits.len(), digits, symbol.indices(), text)
        };
        if self == other { Ordering::Equal } else { key(self).cmp(&key(other)) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        for (k, index) in self.indices().iter().enumerate() {
            write!(f, "{}{index}", if k == 0 { '[' } else { ',' })?;
        }
        f.write_str(if self.indices().is_empty() { "" } else { "]" })
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Symbol {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<Expr>()?.to_symbol().ok_or(Error::SymbolName)
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => write!(f, "{name}"),
        }
    }
}

impl Index {
    /// The index of the generator that code counts as `generator`, from 0.
    pub(crate) fn of_generator(generator: usize) -> Self {
        Self::Number(generator as u32 + 1)
    }

    /// The generator with this number, counted from 0.
    pub(super) fn generator(self) -> Option<usize> {
        match self {
            Self::Number(number) => (number as usize).checked_sub(1),
            Self::Name(_) => None,
        }
    }
}
