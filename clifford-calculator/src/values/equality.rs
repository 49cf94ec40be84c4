//! Conditions. Where the test for zero cannot tell, [`Value::equals`] fails, and `==` is false and
//! leaves a doubt, which becomes a warning.

use std::cmp::Ordering;
use std::rc::Rc;

use clifford_core::Multivector;
use clifford_core::symbolic::Expr;

use super::{Group, Outcome, Value, arithmetic};
use crate::limits::tick;
use crate::mistake::Mistake;

pub fn order(a: &Expr, b: &Expr) -> Outcome<Ordering> {
    a.partial_cmp(b).ok_or_else(|| Mistake::new("cannot tell which side is larger"))
}

/// Whether the two are equal, though they may differ in form.
pub fn same(a: &Multivector<Expr>, b: &Multivector<Expr>) -> bool {
    (a - b).is_zero()
}

/// One part that differs decides, whatever cannot be told of the others.
fn all(parts: impl Iterator<Item = Outcome<bool>>) -> Outcome<bool> {
    let mut verdict = Ok(true);
    for part in parts {
        match part {
            Ok(false) => return Ok(false),
            Ok(true) => {}
            doubt => verdict = doubt,
        }
    }
    verdict
}

impl Value {
    /// Whether a condition holds.
    pub fn truth(&self) -> Outcome<bool> {
        match self {
            Self::Boolean(truth) => Ok(*truth),
            Self::Group(Group::Equation, sides) => sides[0].equals(&sides[1]),
            Self::Group(Group::Inequation, sides) => Ok(!sides[0].equals(&sides[1])?),
            Self::Group(relation @ (Group::Less | Group::AtMost), sides) => {
                let order = match &sides[..] {
                    [Self::String(a), Self::String(b)] => a.cmp(b),
                    _ => order(&sides[0].scalar()?, &sides[1].scalar()?)?,
                };
                Ok(order.is_lt() || order.is_eq() && *relation == Group::AtMost)
            }
            _ => Err(self.is_not("a condition")),
        }
    }

    /// Whether the two are equal for all real values of their names, or a mistake if that is unknown.
    pub fn equals(&self, other: &Self) -> Outcome<bool> {
        let each = |a: &[Self], b: &[Self]| all(a.iter().zip(b).map(|(a, b)| a.equals(b)));
        let is_zero = |x: &Expr| Ok(x.equals(&Expr::default())?);
        match (self, other) {
            (Self::Group(a, x), Self::Group(b, y)) if a == b && x.len() == y.len() => {
                // Equal sets may list two forms of one value at different places.
                let has = |set: &[Self], x: &Self| {
                    all(set.iter().map(|y| Ok(!x.equals(y)?))).map(|no| !no)
                };
                match a {
                    Group::Set if x[..] != y[..] => {
                        all(x.iter().map(|x| has(y, x)).chain(y.iter().map(|y| has(x, y))))
                    }
                    _ => each(x, y),
                }
            }
            (Self::Matrix(a), Self::Matrix(b)) if a.shape() == b.shape() => {
                each(a.entries(), b.entries())
            }
            (Self::Scalar(a), Self::Scalar(b)) => Ok(a.equals(b)?),
            (Self::Scalar(_) | Self::Element(_), Self::Scalar(_) | Self::Element(_))
            | (Self::Tensor(_), Self::Tensor(_) | Self::Scalar(_))
            | (Self::Scalar(_), Self::Tensor(_)) => {
                let rest = arithmetic::add(self, &arithmetic::negate(other)?)?;
                let mut verdicts = Vec::new();
                rest.for_each_scalar(&mut |x| verdicts.push(is_zero(x)));
                all(verdicts.into_iter())
            }
            _ => Ok(self == other),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        tick();
        match (self, other) {
            (Self::Scalar(_) | Self::Element(_), Self::Scalar(_) | Self::Element(_))
                if !self.is_canonical() || !other.is_canonical() =>
            {
                self.multivector()
                    .is_ok_and(|a| other.multivector().is_ok_and(|b| (a - b).is_zero()))
            }
            (Self::Element(a), Self::Element(b)) => a.value == b.value,
            (Self::Scalar(a), b) | (b, Self::Scalar(a)) => b.as_scalar().as_ref() == Some(a),
            (Self::Tensor(a), Self::Tensor(b)) => (a.terms.clone() - b.terms.clone()).is_zero(),
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Name(a), Self::Name(b))
            | (Self::String(a), Self::String(b))
            | (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Range(a, b), Self::Range(c, d)) => (a, b) == (c, d),
            (Self::Group(a, x), Self::Group(b, y)) => a == b && x[..] == y[..],
            (Self::Matrix(a), Self::Matrix(b)) => a.rows().eq(b.rows()),
            (Self::Builtin(a, x), Self::Builtin(b, y)) => a == b && x[..] == y[..],
            (Self::Closure(a), Self::Closure(b)) => Rc::ptr_eq(a, b),
            (Self::Table(a), Self::Table(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}
