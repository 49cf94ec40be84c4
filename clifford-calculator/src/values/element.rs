//! A multivector, and what it remembers of how it was written.

use std::collections::BTreeMap;
use std::rc::Rc;

use clifford_core::symbolic::{Expr, Index, IndexedForm, IndexedMultivector, Symbol, reorder};

use super::{Outcome, Value};
use crate::limits::Held;
use crate::mistake::Mistake;

pub struct Element {
    pub value: IndexedMultivector,
    pub style: Style,
    _held: Held,
}

/// It changes only the print. Sums and multiples keep it, and functions drop it.
#[derive(Clone, Default)]
pub struct Style {
    /// For the sorted indices of a monomial that was typed out of order, that order.
    pub orders: BTreeMap<Vec<Index>, Vec<Index>>,
    /// Print the units of quaternions as `qi`, `qj` and `qk`.
    pub quaternion: bool,
    /// Print in the Clifford basis of a form, with the operator that stands for its product.
    pub clifford: Option<(Rc<str>, IndexedForm)>,
}

impl Style {
    pub fn merge(&mut self, other: &Self) {
        self.orders.extend(other.orders.clone());
        self.quaternion |= other.quaternion;
        self.clifford = self.clifford.take().or_else(|| other.clifford.clone());
    }
}

impl Element {
    pub fn styled(value: IndexedMultivector, style: Style) -> Value {
        let orders: usize = style.orders.keys().map(|key| 128 + 2 * size_of_val(&key[..])).sum();
        Value::Element(Rc::new(Self { value, style, _held: Held::new(768 + orders) }))
    }

    /// The terms, each written as it is here.
    pub fn summands(&self) -> Outcome<Vec<Value>> {
        let summand = |(indices, coefficient): (Vec<Index>, &Expr)| {
            let order =
                self.style.orders.get(&indices).map(|order| (indices.clone(), order.clone()));
            let style = Style { orders: order.into_iter().collect(), ..Style::default() };
            Ok(Self::styled(IndexedMultivector::monomial(indices)? * coefficient.clone(), style))
        };
        self.value.terms().map(summand).collect()
    }

    /// The wedge of generators in the order given.
    pub fn monomial(order: Vec<Index>) -> Outcome {
        let value = IndexedMultivector::monomial(order.iter().copied())?;
        let (mut sorted, mut style) = (order.clone(), Style::default());
        if reorder(&mut sorted).is_some() && sorted != order {
            style.orders.insert(sorted, order);
        }
        Ok(Self::styled(value, style))
    }

    /// The monomial that `name` stands for, or `None` if it is an ordinary name.
    pub fn from_name(name: &str) -> Option<Outcome> {
        Some(match IndexedMultivector::from_name(name)? {
            Ok(value) => written_order(name).map_or_else(|| Ok(value.into()), Self::monomial),
            Err(_) => Err(Mistake::new(format!("`{name}` is no monomial")).help(
                "indices count from 1 to 64, each once: e12 is e1we2, and the tenth generator is e_10",
            )),
        })
    }
}

/// The indices of a valid name such as `e21`, `e10_2` or `ejwe1`. `None` for `Id`.
fn written_order(mut name: &str) -> Option<Vec<Index>> {
    let mut order = Vec::new();
    while !name.is_empty() {
        let rest = name.strip_prefix('e')?;
        let len = rest.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(rest.len());
        let (indices, after) = rest.split_at(len.max(1));
        if len == 0 {
            order.push(Index::Name(Symbol::new(indices).ok()?));
        } else if indices.contains('_') {
            order.extend(indices.split('_').filter_map(|n| n.parse().ok()).map(Index::Number));
        } else {
            order.extend(indices.chars().filter_map(|c| c.to_digit(10)).map(Index::Number));
        }
        name = after.strip_prefix('w').unwrap_or(after);
    }
    Some(order)
}
