//! Integers, indices and ranges. Nothing here can overflow or panic.

use crate::{Generator, Type};

impl Generator {
    pub fn integer(&mut self, of: &Type, depth: u8) -> String {
        let (name, other) = (self.written(of), self.integer_type());
        let is_signed = name.starts_with('i');
        let [a, b] = [(); 2].map(|()| self.expression(of, depth));
        let (count, sum) = (self.expression(&other, 0), self.pick(&["add", "sub"]));
        let value = match self.random.u8(..24) {
            0 => format!("{a}.{}_{sum}({b})", self.pick(&["wrapping", "saturating"])),
            1 => format!("{a}.checked_{sum}({b}).unwrap_or(5)"),
            2 => format!("{a}.wrapping_mul({b})"),
            3 => format!("{a}.{}({b})", self.pick(&["min", "max"])),
            4 => format!("{a} {} {b}", self.pick(&["&", "|", "^"])),
            5 => format!("{a} {} 3", self.pick(&["/", "%", ">>", "<<"])),
            6 | 7 => format!("{} as {name}", self.expression(&other, depth)),
            8 => format!("({}) as {name}", self.pick(&["300.7", "-3.9", "1e30", "200 + 100"])),
            9 => format!("!{a}"),
            10 => format!("{} as {name}", self.leaf(&Type::Integer("usize"))),
            11 | 12 => {
                let (float, scale) =
                    (self.float_type(), self.pick(&["1.0", "90.0", "4e9", "7e18"]));
                format!("({} * {scale}) as {name}", self.expression(&float, depth))
            }
            13 => {
                let from = self.pick(&[Type::Truth, Type::Phase]);
                format!("{} as {name}", self.expression(&from, depth))
            }
            14 => format!("({a} & 7) {} ({b} & 15)", self.pick(&["+", "*"])),
            15 => format!("({a} & 63 | 64) - ({b} & 63)"),
            16 | 17 => {
                let offset = if is_signed && self.random.bool() { "- 9" } else { "+ 1" };
                let unsigned = if is_signed { "/" } else { "div_ceil" };
                match self.pick(&["/", "%", "div_euclid", "rem_euclid", unsigned]) {
                    operator @ ("/" | "%") => format!("{a} {operator} (({b} & 7) {offset})"),
                    method => format!("{a}.{method}(({b} & 7) {offset})"),
                }
            }
            18 => format!("{a} {} ({count} & 7)", self.pick(&["<<", ">>"])),
            19 => {
                let methods = ["rotate_left", "rotate_right", "wrapping_shl", "wrapping_shr"];
                format!("{a}.{}({count} as u32)", self.pick(&methods))
            }
            20 => {
                let all = ["wrapping_neg", "count_ones", "leading_zeros", "trailing_zeros"];
                let signed = ["wrapping_abs", "signum", "unsigned_abs"];
                let methods = if is_signed && self.random.bool() { &signed[..] } else { &all };
                format!("{a}.{}() as {name}", self.pick(methods))
            }
            21 => format!("{a}.abs_diff({b}) as {name} ^ {b}.clamp(1, 4).pow(3)"),
            _ if self.scope.has_slice => {
                let test = self.closure(&[&self.scalar.clone()], &Type::Truth, depth);
                let searches = [
                    format!("iter().copied().position({test}).unwrap_or(99)"),
                    format!("iter().copied().map({test}).filter(|&x| x).count()"),
                    "len()".to_owned(),
                ];
                format!("items.{} as {name}", self.pick(&searches))
            }
            _ => format!("{a} ^ {count} as {name}"),
        };
        format!("({value})")
    }

    /// A `usize` below `len`. It changes no variable.
    pub fn index(&mut self, len: usize) -> String {
        let of = self.integer_type();
        format!("({} as u8 as usize % {len})", self.leaf(&of))
    }

    /// What a `for` can count over, in a few rounds, and the type of its items.
    pub fn range(&mut self) -> (String, Type) {
        let of = self.integer_type();
        let [start, end] = [(); 2].map(|()| self.expression(&of, 1));
        let (limits, name) = (self.pick(&["..", "..="]), self.written(&of));
        let adapter = self.pick(&["", "", ".rev()", ".step_by(2)", ".skip(1).take(3)"]);
        let ends = match self.random.u8(..6) {
            0 => format!("1{name}{limits}2"),
            1 => format!("0{name}{limits}70"),
            2 => format!("{name}::MAX - ({start} & 3){limits}{name}::MAX - ({end} & 1)"),
            _ => format!("{start} % 3{limits}{end} % 6"),
        };
        (format!("({ends}){adapter}"), of)
    }

    /// An iterator over scalars of the slice.
    pub fn over_items(&mut self) -> String {
        let count = self.index(4);
        let ways = [
            "items.iter().copied()".to_owned(),
            format!("items.iter().skip({count}).rev().copied()"),
            format!("items[..{count}.min(items.len())].iter().copied()"),
            "items.windows(2).map(|pair| pair[1] - pair[0])".to_owned(),
            "items.chunks_exact(2).map(|pair| pair[1] * pair[0])".to_owned(),
            "items.iter().zip(1..9u8).map(|(x, i)| if i & 1 == 0 { -x } else { *x })".to_owned(),
            "items.iter().copied().filter(|x| *x < 1.0)".to_owned(),
        ];
        self.pick(&ways)
    }
}
