//! The precision of new floats, and the numbers that are typed.

use std::rc::Rc;

use clifford_core::symbolic::{Expr, Precision};

use super::Evaluator;
use crate::limits::too_many;
use crate::syntax::Node;
use crate::values::{Items, Outcome, Scope};

impl Evaluator {
    /// What `Digits` asks for, or the `evalf` under way if that is more.
    pub fn precision(&self) -> Outcome<Precision> {
        let count = self.state.variables.get("Digits").filter(|x| x.value.as_name().is_none());
        let set = count.map_or(Ok(Precision::Double), |count| count.value.digits());
        let set = set.map_err(|mistake| mistake.help("`Digits` is the length of floats"))?;
        Ok(self.rounding.filter(|asked| asked.digits() > set.digits()).unwrap_or(set))
    }

    /// As in Maple, the floats that arise inside `evalf(x, n)` have `n` digits too.
    pub(super) fn arguments_of_evalf(
        &mut self,
        nodes: &[Node],
        scope: &Rc<Scope>,
    ) -> Outcome<Items> {
        let (operand, rest) = nodes.split_at(nodes.len().min(1));
        let rest = self.evaluate_all(rest, scope)?;
        let asked = rest.first().and_then(|count| count.digits().ok());
        let outer = self.rounding;
        self.rounding = Some(asked.or(outer).unwrap_or(Precision::Digits(1)));
        let operand = self.evaluate_all(operand, scope);
        self.rounding = outer;
        Items::flat(operand?.iter().chain(&*rest).cloned().map(Ok))
    }

    pub(super) fn number(&self, text: &str) -> Outcome {
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let number: Expr =
            text.parse().map_err(|_| too_many("bits in a number", Expr::MAX_BITS))?;
        if text.bytes().all(|c| c.is_ascii_digit()) {
            return Ok(number.into());
        }
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default().replace('.', "");
        let (typed, precision) = (mantissa.trim_matches('0').len(), self.precision()?);
        let float = match precision.digits() {
            // One as long as a float is most likely a result that was printed.
            digits @ 10.. if typed.abs_diff(digits) <= 1 => number.as_rounded(precision),
            digits if typed > 2 * digits => {
                number.as_float(Precision::Digits(typed.min(Expr::MAX_DIGITS)))
            }
            _ => number.as_float(precision),
        };
        Ok(float?.into())
    }
}
