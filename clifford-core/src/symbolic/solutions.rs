//! The solutions of linear conditions, as one multivector with free parameters.

use super::{Expr, Index, Symbol};
use crate::{Error, Multivector, Solutions};

impl Solutions<Expr> {
    /// The most general solution, with the free parameters `name[1]`, `name[2]` and so on.
    pub fn general(&self, name: &str) -> Result<Multivector<Expr>, Error> {
        let scaled = (1..).zip(&self.basis).map(|(k, direction)| {
            Ok(direction * Expr::from(Symbol::indexed(name, [Index::Number(k)])?))
        });
        scaled.chain([Ok(self.particular.clone())]).sum()
    }
}
