//! Which of two scalars is larger, where that does not depend on a symbol.

use core::cmp::Ordering;

use super::Expr;

/// Two values are ordered if their difference is a number.
impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let difference = Some(self - other).filter(Self::is_number)?;
        // An integer keeps its sign as a float, where a small fraction might become zero.
        difference.numerator().to_f64()?.partial_cmp(&0.0)
    }
}
