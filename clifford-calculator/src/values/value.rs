//! What an expression can evaluate to.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Deref, RangeInclusive};
use std::rc::Rc;

use clifford_core::Multivector;
use clifford_core::symbolic::{Expr, Index, IndexedMultivector, Precision, Symbol};

use super::{Closure, Element, Key, Matrix, Style, Table, Tensor, firsts};
use crate::limits::{Held, MAX_ITEMS, MAX_NESTING, tick, too_many};
use crate::mistake::Mistake;
use crate::syntax::is_reserved;

pub type Outcome<T = Value> = Result<T, Mistake>;

#[derive(Clone)]
pub enum Value {
    /// A name with no value is one of these.
    Scalar(Expr),
    Element(Rc<Element>),
    Tensor(Rc<Tensor>),
    Boolean(bool),
    /// A name that cannot be a symbol, such as `` `a + b` ``.
    Name(Rc<str>),
    /// A line that is printed as it is.
    Text(Rc<str>),
    String(Rc<str>),
    Range(i64, i64),
    Group(Group, Rc<Items>),
    Matrix(Rc<Matrix>),
    Table(Rc<Table>),
    /// A built-in function with its index, as in `cmul[K]`. Without one it is just a name.
    Builtin(&'static str, Rc<Items>),
    Closure(Rc<Closure>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Sequence,
    List,
    /// Its items are in the order of [`Key`], each once.
    Set,
    Equation,
    Inequation,
    Less,
    AtMost,
    /// `f@g`
    Composition,
    /// Stands in a scope for a parameter that got no argument.
    Missing,
}

/// Values in a row. Clones of a value share them, so their size and depth are counted as they are
/// added: otherwise `a := [a, a]` could build something too large to print or too deep to drop.
#[derive(Default)]
pub struct Items {
    values: Vec<Value>,
    size: usize,
    depth: usize,
    held: Held,
}

impl Items {
    /// The values, with each sequence among them replaced by its items.
    pub fn flat(values: impl IntoIterator<Item = Outcome>) -> Outcome<Self> {
        let mut items = Self::default();
        for value in values {
            value?.operands().iter().try_for_each(|value| items.push(value.clone()))?;
        }
        Ok(items)
    }

    pub fn push(&mut self, value: Value) -> Outcome<()> {
        let inner = match &value {
            Value::Group(_, items) | Value::Builtin(_, items) => Some(&**items),
            Value::Matrix(matrix) => Some(matrix.entries()),
            _ => None,
        };
        let bytes = if let Value::String(text) = &value { text.len() } else { 0 };
        self.size += 1 + inner.map_or(0, |inner| inner.size);
        self.depth = self.depth.max(1 + inner.map_or(0, |inner| inner.depth));
        if self.size > MAX_ITEMS {
            return Err(too_many("items in one value", MAX_ITEMS));
        } else if self.depth > MAX_NESTING {
            return Err(too_many("levels of nesting", MAX_NESTING));
        }
        self.held.grow(bytes + if self.values.is_empty() { 256 } else { size_of::<Value>() });
        self.values.push(value);
        Ok(())
    }
}

impl Deref for Items {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.values
    }
}

impl Value {
    pub fn nothing() -> Self {
        Self::Group(Group::Sequence, Rc::default())
    }

    /// The same kind of group, with each item changed.
    pub fn regroup(
        group: Group,
        items: &[Self],
        mut change: impl FnMut(&Self) -> Outcome,
    ) -> Outcome {
        match (group, items) {
            (Group::Sequence | Group::List | Group::Set, _) | (_, []) => {
                Self::group(group, items.iter().map(change))
            }
            _ => Self::relation(group, change(&items[0])?, change(&items[1])?),
        }
    }

    /// A sequence of one value is that value.
    pub fn group(group: Group, values: impl IntoIterator<Item = Outcome>) -> Outcome {
        let mut items = Items::flat(values)?;
        if group == Group::Set {
            let firsts = match items.iter().all(Self::is_canonical) {
                true => Vec::from_iter(0..items.len()),
                false => firsts(&items),
            };
            let sorted: BTreeMap<Key, &Self> =
                firsts.into_iter().rev().map(|k| (Key::of(&items[k]), &items[k])).collect();
            items = Items::flat(sorted.into_values().cloned().map(Ok))?;
        }
        Ok(match (group, &*items) {
            (Group::Sequence, [only]) => only.clone(),
            _ => Self::Group(group, Rc::new(items)),
        })
    }

    pub fn sequence(values: impl IntoIterator<Item = Outcome>) -> Outcome {
        Self::group(Group::Sequence, values)
    }

    pub fn list(values: impl IntoIterator<Item = Outcome>) -> Outcome {
        Self::group(Group::List, values)
    }

    pub fn set(values: impl IntoIterator<Item = Outcome>) -> Outcome {
        Self::group(Group::Set, values)
    }

    pub fn string(text: &str) -> Outcome {
        const MAX_BYTES: usize = 1 << 20;
        if text.len() > MAX_BYTES {
            return Err(too_many("bytes in a string", MAX_BYTES));
        }
        Ok(Self::String(text.into()))
    }

    pub fn list_of(values: impl IntoIterator<Item: Into<Self>>) -> Outcome {
        Self::list(values.into_iter().map(|value| Ok(value.into())))
    }

    pub fn equation(left: Self, right: Self) -> Outcome {
        Self::relation(Group::Equation, left, right)
    }

    /// A group of exactly two, either of which may be a sequence.
    pub fn relation(group: Group, left: Self, right: Self) -> Outcome {
        let mut sides = Items::default();
        [left, right].into_iter().try_for_each(|side| sides.push(side))?;
        Ok(Self::Group(group, sides.into()))
    }

    /// What `name` stands for when it has no value. A reserved word in a formula would not read back.
    pub fn name(name: &str) -> Self {
        let symbol = Symbol::new(name).ok().filter(|_| !is_reserved(name));
        symbol.map_or_else(|| Self::Name(name.into()), |symbol| Self::Scalar(symbol.into()))
    }

    /// The items of a sequence, or else the value alone.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Group(Group::Sequence, items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn single(self) -> Outcome {
        if self.operands().len() == 1 { Ok(self) } else { Err(self.is_not("one value")) }
    }

    /// Applies `change` to every scalar and multivector inside, and keeps how they are written.
    pub fn map_deep(
        &self,
        change: &impl Fn(&IndexedMultivector) -> Outcome<IndexedMultivector>,
    ) -> Outcome {
        self.map_leaves(&|leaf| {
            Ok(match leaf {
                Self::Scalar(x) => change(&x.clone().into())?.scalar_part().into(),
                Self::Element(x) => {
                    // The form of a Clifford basis would not change with the coefficients.
                    let value = change(&x.value)?;
                    let clifford = x.style.clifford.clone().filter(|_| value == x.value);
                    Element::styled(value, Style { clifford, ..x.style.clone() })
                }
                Self::Tensor(x) => x.map(|x| Ok(change(&x.clone().into())?.scalar_part()))?,
                _ => leaf.clone(),
            })
        })
    }

    /// Applies `change` to a scalar, or to each coefficient of a multivector.
    pub fn map_coefficients(&self, change: &impl Fn(&Expr) -> Outcome<Expr>) -> Outcome {
        self.map_deep(&|x| {
            let term = |(indices, x)| Ok(IndexedMultivector::monomial(indices)? * change(x)?);
            x.terms().map(term).sum()
        })
    }

    /// Applies `change` to everything inside that is no group or matrix.
    pub fn map_leaves(&self, change: &impl Fn(&Self) -> Outcome) -> Outcome {
        match self {
            Self::Group(group, items) => Self::regroup(*group, items, |x| x.map_leaves(change)),
            Self::Matrix(matrix) => matrix.map(|x| x.map_leaves(change)).map(Self::from),
            _ => change(self),
        }
    }

    /// Like [`Self::map_leaves`], for a change that leaves each form the same form: it reaches the
    /// `K` of `cmul[K]`, and matrices keep their names and symmetry.
    pub fn map_forms(&self, change: &impl Fn(&Self) -> Outcome) -> Outcome {
        let each = |x: &Self| x.map_forms(change);
        match self {
            Self::Group(group, items) => Self::regroup(*group, items, each),
            Self::Builtin(name, index) => {
                let index = Items::flat([each(&index[0])?.single()])?;
                Ok(Self::Builtin(name, index.into()))
            }
            Self::Matrix(old) => {
                let mut new = old.map(each)?;
                (new.letters, new.symmetry) = (old.letters.clone(), old.symmetry);
                Ok(new.into())
            }
            _ => change(self),
        }
    }

    /// The names of the symbols inside and in its conditions, and of their indices.
    pub fn names(&self) -> BTreeSet<&'static str> {
        let mut names = BTreeSet::new();
        self.for_each_scalar(&mut |x| {
            let symbols = if x.is_number() { Vec::new() } else { x.symbols() };
            for symbol in symbols.into_iter().chain(x.condition_symbols()) {
                names.insert(symbol.name());
                names.extend(symbol.indices().iter().filter_map(|index| match index {
                    Index::Name(name) => Some(name.name()),
                    Index::Number(_) => None,
                }));
            }
        });
        names
    }

    /// The symbols that it remembers to be real. A zero is no term, and remembers none.
    pub fn real_symbols(&self) -> BTreeSet<Symbol> {
        let mut real = BTreeSet::new();
        self.for_each_scalar(&mut |x| {
            real.extend(x.real_symbols().iter().filter(|_| x.to_i64() != Some(0)));
        });
        real
    }

    pub fn for_each_scalar(&self, visit: &mut impl FnMut(&Expr)) {
        tick();
        match self {
            Self::Scalar(x) => visit(x),
            Self::Element(x) => x.value.terms().for_each(|term| visit(term.1)),
            Self::Tensor(x) => x.terms.terms().for_each(|term| visit(term.1)),
            Self::Group(_, items) | Self::Builtin(_, items) => {
                items.iter().for_each(|x| x.for_each_scalar(visit))
            }
            Self::Matrix(m) => m.entries().iter().for_each(|x| x.for_each_scalar(visit)),
            _ => {}
        }
    }

    /// Whether every equal value of this kind has the same form.
    pub fn is_canonical(&self) -> bool {
        let mut is_canonical = true;
        self.for_each_scalar(&mut |x| is_canonical &= x.is_canonical());
        is_canonical
    }

    pub fn is_not(&self, wanted: &str) -> Mistake {
        let found = match self {
            Self::Scalar(x) if x.term_count() <= 2 => format!("`{}`", scalar_text(x)),
            Self::Scalar(_) => "a scalar".into(),
            Self::Element(_) => "a multivector".into(),
            Self::Tensor(_) => "a tensor".into(),
            Self::Boolean(truth) => format!("`{truth}`"),
            Self::Name(name) => format!("the name `{name}`"),
            Self::Text(_) => "a line of text".into(),
            Self::Range(first, last) => format!("the range {first} .. {last}"),
            Self::Group(Group::Sequence, items) => format!("a sequence of {}", items.len()),
            Self::Group(Group::List, items) => format!("a list of {}", items.len()),
            Self::Group(Group::Equation, _) => "an equation".into(),
            Self::Group(Group::Set, items) => format!("a set of {}", items.len()),
            Self::Group(Group::Inequation | Group::Less | Group::AtMost, _) => {
                "an inequation".into()
            }
            Self::String(_) => "a string".into(),
            Self::Table(table) => format!("the table `{}`", table.name),
            Self::Matrix(m) => format!("a {} x {} matrix", m.shape().0, m.shape().1),
            Self::Builtin(name, _) => format!("the function `{name}`"),
            Self::Group(Group::Composition | Group::Missing, _) | Self::Closure(_) => {
                "a function".into()
            }
        };
        Mistake::new(format!("expected {wanted}, but found {found}"))
    }

    pub fn as_scalar(&self) -> Option<Expr> {
        match self {
            Self::Scalar(x) => Some(x.clone()),
            Self::Element(x) => x.value.to_scalar(),
            _ => None,
        }
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Self::Scalar(x) = self { x.to_symbol() } else { None }
    }

    pub fn unknown(&self) -> Outcome<Symbol> {
        let symbol = self.as_symbol().filter(|&symbol| !Expr::from(symbol).is_constant());
        symbol.ok_or_else(|| self.is_not("a name with no value"))
    }

    pub fn as_name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            _ => self.as_symbol().filter(|symbol| symbol.indices().is_empty()).map(Symbol::name),
        }
    }

    /// The place of this name among `choices`.
    pub fn choice(&self, choices: &[&str]) -> Outcome<usize> {
        let name = self.as_name().unwrap_or_default();
        choices.iter().position(|&choice| choice == name).ok_or_else(|| {
            self.is_not(&format!("one of {}", choices.join(", ")))
                .near(name, choices.iter().copied())
        })
    }

    pub fn scalar(&self) -> Outcome<Expr> {
        self.as_scalar().ok_or_else(|| self.is_not("a scalar"))
    }

    pub fn integer(&self) -> Outcome<i64> {
        self.as_scalar().and_then(|x| x.to_i64()).ok_or_else(|| match self.whole_number() {
            Ok(_) => Mistake::new("this integer has too many bits here; the limit is 63"),
            Err(mistake) => mistake,
        })
    }

    /// An integer of any size.
    pub fn whole_number(&self) -> Outcome<Expr> {
        let is_whole = |x: &Expr| x.is_number() && x.denominator().to_i64() == Some(1);
        self.as_scalar()
            .map(|x| x.exact())
            .filter(is_whole)
            .ok_or_else(|| self.is_not("an integer"))
    }

    /// A number of `what`, from 0 to `limit`.
    pub fn count(&self, what: &str, limit: usize) -> Outcome<usize> {
        match usize::try_from(self.integer()?) {
            Ok(count) if count <= limit => Ok(count),
            Ok(_) => Err(too_many(what, limit)),
            Err(_) => Err(self.is_not(&format!("a number of {what}"))),
        }
    }

    /// A number of digits.
    pub fn digits(&self) -> Outcome<Precision> {
        match self.count("digits", Expr::MAX_DIGITS)? {
            0 => Err(self.is_not("at least one digit")),
            count => Ok(Precision::Digits(count)),
        }
    }

    pub fn range(&self) -> Outcome<RangeInclusive<i64>> {
        match *self {
            Self::Range(first, last) if last.saturating_sub(first) < MAX_ITEMS as i64 => {
                Ok(first..=last)
            }
            Self::Range(..) => Err(too_many("numbers in a range", MAX_ITEMS)),
            _ => Err(self.is_not("a range such as 1..3")),
        }
    }

    pub fn index(&self) -> Outcome<Index> {
        let number = || self.as_scalar()?.to_i64()?.try_into().ok().map(Index::Number);
        let name = self.as_symbol().filter(|symbol| symbol.indices().is_empty()).map(Index::Name);
        name.or_else(number).ok_or_else(|| self.is_not("a name or a natural number as an index"))
    }

    pub fn items(&self) -> Outcome<&[Self]> {
        match self {
            Self::Group(Group::List, items) => Ok(items),
            _ => Err(self.is_not("a list")),
        }
    }

    /// The items of a list or a set.
    pub fn collection(&self) -> Outcome<&[Self]> {
        match self {
            Self::Group(Group::List | Group::Set, items) => Ok(items),
            _ => Err(self.is_not("a list or a set")),
        }
    }

    /// The items of a list or a set, or else the value alone.
    pub fn one_or_many(&self) -> &[Self] {
        self.collection().unwrap_or(std::slice::from_ref(self))
    }

    /// What a loop over this value goes through.
    pub fn members(&self) -> Outcome<Vec<Self>> {
        Ok(match self {
            Self::Range(..) => self.range()?.map(Self::from).collect(),
            Self::Group(Group::List | Group::Set | Group::Sequence, items) => items.to_vec(),
            Self::Matrix(matrix) => matrix.entries().to_vec(),
            Self::Table(table) => {
                table.entries().iter().map(|entry| entry.1.value.clone()).collect()
            }
            Self::String(text) => {
                text.chars().map(|c| Self::String(c.to_string().into())).collect()
            }
            _ => vec![self.clone()],
        })
    }

    /// The text of a string or a name.
    pub fn text(&self) -> Outcome<&str> {
        match self {
            Self::String(text) | Self::Text(text) => Ok(text),
            _ => self.as_name().ok_or_else(|| self.is_not("a string or a name")),
        }
    }

    pub fn sides(&self) -> Outcome<(&Self, &Self)> {
        match self {
            Self::Group(Group::Equation, sides) => Ok((&sides[0], &sides[1])),
            _ => Err(self.is_not("an equation")),
        }
    }

    pub fn matrix(&self) -> Outcome<&Matrix> {
        if let Self::Matrix(matrix) = self { Ok(matrix) } else { Err(self.is_not("a matrix")) }
    }

    pub fn multivector(&self) -> Outcome<IndexedMultivector> {
        match self {
            Self::Scalar(x) => Ok(x.clone().into()),
            Self::Element(x) => Ok(x.value.clone()),
            _ => Err(self.is_not("a multivector")),
        }
    }

    pub fn numbered(&self) -> Outcome<Multivector<Expr>> {
        numbered(&self.multivector()?)
    }
}

/// With `I` for the imaginary unit.
pub fn scalar_text(x: &Expr) -> String {
    x.to_worksheet_text(clifford_core::text::Notation::Wedge)
}

pub fn numbered(x: &IndexedMultivector) -> Outcome<Multivector<Expr>> {
    x.to_multivector().ok_or_else(|| Mistake::new("the generators need numbers here, not letters"))
}

impl From<Expr> for Value {
    fn from(scalar: Expr) -> Self {
        Self::Scalar(scalar)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<i64> for Value {
    fn from(integer: i64) -> Self {
        Self::Scalar(integer.into())
    }
}

impl From<Index> for Value {
    fn from(index: Index) -> Self {
        match index {
            Index::Number(number) => i64::from(number).into(),
            Index::Name(name) => Self::Scalar(name.into()),
        }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        (count as i64).into()
    }
}

impl From<IndexedMultivector> for Value {
    fn from(value: IndexedMultivector) -> Self {
        Element::styled(value, Style::default())
    }
}

impl From<Multivector<Expr>> for Value {
    fn from(value: Multivector<Expr>) -> Self {
        IndexedMultivector::from(value).into()
    }
}

impl From<clifford_core::Blade> for Value {
    fn from(blade: clifford_core::Blade) -> Self {
        Multivector::term(blade, Expr::from(1)).into()
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Rc::new(matrix))
    }
}
