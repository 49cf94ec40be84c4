//! What follows from the bits of a number that depends on the inputs.

use proc_macro2::Span;
use syn::Ident;

use super::data::Data;
use super::inference::{Precision, Ty};
use super::machine::{Eval, Interpreter};

pub const BIT_COUNTS: [&str; 4] = ["count_ones", "trailing_zeros", "leading_zeros", "ilog2"];

impl<'a> Interpreter<'a> {
    /// `a.method()`, for one of [`BIT_COUNTS`]. Each is a count of ones.
    pub fn whole_bit_count(&mut self, a: &Data<'a>, method: &str, span: Span) -> Eval<Data<'a>> {
        let ty = self.type_of(a);
        let of = self.whole_type(&ty, span)?;
        let text = |this: &mut Self, name: &str, x: Data<'a>| {
            this.call_standard_text(&Ident::new(name, span), [x])
        };
        let bits = self.cast(a.clone(), &Ty::Integer(of.unsigned()), span)?;
        let counted = match method {
            "count_ones" => bits,
            "trailing_zeros" => text(self, "below_lowest_one", bits)?,
            "leading_zeros" => {
                let filled = text(self, "up_to_highest_one", bits)?;
                self.inverted(filled, span)?
            }
            _ => {
                let has_none = self.is_less(a, &Data::Integer(1, ty), span)?;
                self.panics_if(has_none);
                text(self, "below_highest_one", bits)?
            }
        };
        text(self, if of.slots() == 2 { "ones_of_two_words" } else { "ones" }, counted)
    }

    /// `a.total_cmp(&b)`
    pub fn total_order(&mut self, [a, b]: [&Data<'a>; 2], span: Span) -> Eval<Data<'a>> {
        self.agree(a, b);
        let ty = self.type_of(a);
        let signed = if self.precision(&ty, span) == Precision::Single { "i32" } else { "i64" };
        let [a, b] = [a, b].map(|x| {
            let bits = self.reinterpreted(x.clone(), &ty, true, span)?;
            self.cast(bits, &Ty::Integer(signed), span)
        });
        self.call_standard_text(&Ident::new("cmp_bits", span), [a?, b?])
    }
}
