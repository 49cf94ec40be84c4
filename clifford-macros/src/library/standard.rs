//! The methods of slices, iterators and integers whose operands are known only at run time.
//!
//! They are written in the fused language, with `_` for any type. Each gives what Rust's own does.

use std::sync::OnceLock;

use super::pack::pack;

/// Those functions, packed.
pub fn standard() -> &'static str {
    static PACKED: OnceLock<String> = OnceLock::new();
    PACKED.get_or_init(|| pack(&syn::parse_file(TEXT).expect("a test runs each of them").items))
}

const TEXT: &str = stringify! {
    fn fold(items: _, start: _, step: _) -> _ {
        let mut all = start;
        for item in items { all = step(all, item); }
        all
    }
    fn sum(items: _, zero: _) -> _ { fold(items, zero, |all, item| all + item) }
    fn product(items: _, one: _) -> _ { fold(items, one, |all, item| all * item) }
    fn count(items: _) -> usize { fold(items, 0_usize, |count, _| count.wrapping_add(1)) }
    fn any(items: _, test: _) -> bool { find(items, test).is_some() }
    fn all(items: _, test: _) -> bool { !any(items, |item| !test(item)) }
    fn next(items: _) -> _ { find(items, |_| true) }
    fn find(items: _, test: _) -> _ {
        for item in items {
            if test(item) { return Some(item); }
        }
        None
    }
    fn position(items: _, test: _) -> Option<usize> {
        let mut index = 0_usize;
        for item in items {
            if test(item) { return Some(index); }
            index = index.wrapping_add(1);
        }
        None
    }
    fn partition_point(items: _, test: _) -> usize {
        let (mut first, mut len) = (0_usize, items.len());
        if len == 0 { return 0; }
        while len > 1 {
            let middle = first.wrapping_add(len >> 1);
            if test(items[middle]) { first = middle; }
            len = len.wrapping_sub(len >> 1);
        }
        first.wrapping_add(test(items[first]) as usize)
    }

    fn min(a: _, b: _) -> _ { if b < a { b } else { a } }
    fn max(a: _, b: _) -> _ { if b < a { a } else { b } }
    fn abs(a: _) -> _ { if a < 0 { -a } else { a } }
    fn wrapping_abs(a: _) -> _ { if a < 0 { a.wrapping_neg() } else { a } }
    fn is_positive(a: _) -> bool { a > 0 }
    fn is_negative(a: _) -> bool { a < 0 }
    fn is_power_of_two(a: _) -> bool { a != 0 && a & a.wrapping_sub(1) == 0 }
    fn is_multiple_of(a: _, b: _) -> bool { if b == 0 { a == 0 } else { a % b == 0 } }
    fn rem_euclid(a: _, b: _) -> _ {
        let rest = a % b;
        if rest < 0 { rest.wrapping_add(wrapping_abs(b)) } else { rest }
    }
    fn div_euclid(a: _, b: _) -> _ {
        let quotient = a / b;
        if a % b >= 0 { quotient } else if b > 0 { quotient - 1 } else { quotient + 1 }
    }
    fn div_ceil(a: _, b: _) -> _ { if a % b > 0 { a / b + 1 } else { a / b } }
};
