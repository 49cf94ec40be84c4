//! The methods of slices, iterators and integers whose operands are known only at run time.
//!
//! They are written in the fused language, with `_` for any type. Each gives what Rust's own does. An
//! `Ordering` is the `i8` that it casts to.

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
    fn reduce(items: _, step: _) -> _ {
        let mut all = None;
        for item in items {
            all = Some(if let Some(earlier) = all { step(earlier, item) } else { item });
        }
        all
    }
    fn last(items: _) -> _ { reduce(items, |_, item| item) }
    fn min_by(items: _, order: _) -> _ { reduce(items, |a, b| if order(a, b) > 0 { b } else { a }) }
    fn max_by(items: _, order: _) -> _ { reduce(items, |a, b| if order(a, b) > 0 { a } else { b }) }
    fn min_by_key(items: _, key: _) -> _ { reduce(items, |a, b| if key(a) > key(b) { b } else { a }) }
    fn max_by_key(items: _, key: _) -> _ { reduce(items, |a, b| if key(a) > key(b) { a } else { b }) }
    fn min_item(items: _) -> _ { reduce(items, |a, b| min(a, b)) }
    fn max_item(items: _) -> _ { reduce(items, |a, b| max(a, b)) }
    fn position(items: _, test: _) -> Option<usize> {
        let mut index = 0_usize;
        for item in items {
            if test(item) { return Some(index); }
            index = index.wrapping_add(1);
        }
        None
    }
    fn contains(items: _, wanted: _) -> bool { any(items, |item| item == wanted) }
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

    fn cmp(a: _, b: _) -> i8 { if a < b { -1_i8 } else { (b < a) as i8 } }
    fn partial_cmp(a: _, b: _) -> Option<i8> { (a <= b || b <= a).then_some(cmp(a, b)) }
    fn cmp_bits(a: _, b: _) -> i8 { if a & b < 0 { cmp(b, a) } else { cmp(a, b) } }
    fn powi(base: _, exponent: i32, one: _) -> _ {
        let (mut power, mut square, mut bits) = (one, base, exponent.unsigned_abs());
        while bits != 0 {
            if bits & 1 == 1 { power = power * square; }
            (square, bits) = (square * square, bits >> 1);
        }
        if exponent < 0 { one / power } else { power }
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

    fn ones(a: _) -> u32 {
        let pairs = (a as u32).wrapping_sub(a as u32 >> 1 & 0x5555_5555);
        let fours = (pairs & 0x3333_3333).wrapping_add(pairs >> 2 & 0x3333_3333);
        (fours.wrapping_add(fours >> 4) & 0x0f0f_0f0f).wrapping_mul(0x0101_0101) >> 24
    }
    fn ones_of_two_words(a: _) -> u32 { ones(a).wrapping_add(ones(a >> 16 >> 16)) }
    fn below_lowest_one(a: _) -> _ { !a & a.wrapping_sub(1) }
    fn below_highest_one(a: _) -> _ { up_to_highest_one(a) >> 1 }
    fn up_to_highest_one(a: _) -> _ {
        fold([1, 2, 4, 8, 16, 32], a, |all, by| all | all.wrapping_shr(by))
    }
};
