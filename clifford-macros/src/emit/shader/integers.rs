//! Integers in a shader or in C.
//!
//! A shader has 32 bits for each, a `usize` too, and cuts a narrower one back after each step. C computes
//! without a sign, where overflow is defined.

use super::dialect::{Dialect, fill};
use crate::simplify::{Operation, Type};

impl Dialect {
    pub fn is_c(&self) -> bool {
        self.bits.is_none()
    }

    /// The name of a type.
    pub fn name_of(&'static self, of: Type) -> String {
        let sign = if of.is_signed() { "" } else { "u" };
        match of {
            Type::Bool => self.truth[0].to_owned(),
            Type::Integer("usize" | "isize") if self.is_c() => format!("{sign}intptr_t"),
            Type::Integer(_) if self.is_c() => format!("{sign}int{}_t", of.least_bits()),
            Type::Integer(_) => self.integers[usize::from(of.is_signed())].to_owned(),
            _ => self.for_type(of).scalar.to_owned(),
        }
    }

    fn cast(&'static self, of: Type, value: &str) -> String {
        let name = self.name_of(of);
        if self.is_c() { format!("({name})({value})") } else { format!("{name}({value})") }
    }

    /// `value`, which has 32 bits or more, as this type.
    fn narrowed(&'static self, of: Type, value: &str) -> String {
        match 32_u32.saturating_sub(of.least_bits()) {
            spare @ 1.. if !self.is_c() => {
                format!("({} << {spare}u) >> {spare}u", self.cast(of, value))
            }
            _ => self.cast(of, value),
        }
    }

    pub fn integer(&'static self, of: Type, value: i128) -> String {
        match (value, self.is_c()) {
            (0.., false) if !of.is_signed() => format!("{value}u"),
            (0.., true) => self.cast(of, &format!("{value}ull")),
            (0.., _) => self.cast(of, &value.to_string()),
            // The least has no positive literal.
            (_, is_c) => {
                self.cast(of, &format!("{}{} - 1", value + 1, if is_c { "ll" } else { "" }))
            }
        }
    }

    pub fn on_integers(&'static self, operation: Operation, of: Type, a: &str, b: &str) -> String {
        let wide = Type::Integer(if of.least_bits() < 32 { "u32" } else { of.unsigned() });
        let last_bit = match of {
            Type::Integer("usize" | "isize") if self.is_c() => {
                "(8u * sizeof(void *) - 1u)".to_owned()
            }
            _ => format!("{}u", of.least_bits() - 1),
        };
        let (x, y) = (self.cast(wide, a), self.cast(wide, b));
        let value = match operation {
            Operation::Less => return format!("{a} < {b}"),
            Operation::Equal => return format!("{a} == {b}"),
            Operation::Add => format!("{x} + {y}"),
            Operation::Subtract => format!("{x} - {y}"),
            Operation::Multiply => format!("{x} * {y}"),
            Operation::Divide => format!("{a} / {b}"),
            Operation::Remainder => unreachable!("only Rust has one of its own"),
            Operation::And => format!("{a} & {b}"),
            Operation::Or => format!("{a} | {b}"),
            Operation::Xor => format!("{a} ^ {b}"),
            Operation::ShiftLeft => format!("{x} << ({y} & {last_bit})"),
            Operation::ShiftRight => format!("{a} >> ({y} & {last_bit})"),
        };
        self.narrowed(of, &value)
    }

    /// Rust's `x as to`, where one of the types is an integer.
    pub fn converted(&'static self, from: Type, to: Type, x: &str) -> String {
        if to.is_float() {
            return self.cast(to, x);
        } else if !from.is_float() {
            return self.narrowed(to, x);
        }
        let bits = to.least_bits() - u32::from(to.is_signed());
        let ends = [if to.is_signed() { -1 << bits } else { 0 }, (1 << bits) - 1];
        let [least, most] = match to {
            Type::Integer("usize") if self.is_c() => ["0u", "UINTPTR_MAX"].map(str::to_owned),
            Type::Integer("isize") if self.is_c() => {
                ["INTPTR_MIN", "INTPTR_MAX"].map(str::to_owned)
            }
            _ => ends.map(|end| self.integer(to, end)),
        };
        let (is_nan, zero) = (self.for_type(from).call("is_nan", &[x]), self.integer(to, 0));
        let cases = [
            (format!("{x} >= {}", self.cast(from, &most)), most),
            (format!("{x} <= {}", self.cast(from, &least)), least),
            (is_nan, zero),
        ];
        let choose = |otherwise: String, (test, value): &(String, String)| {
            fill(self.select, &[&format!("({test})"), value, &format!("({otherwise})")])
        };
        cases.iter().fold(self.cast(to, x), choose)
    }
}
