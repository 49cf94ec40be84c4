//! Products of short types in a signature, for those that the macro has not written out.
//!
//! There two blades give one, so the compiler can pair the coefficients itself, and does so only
//! for the products that a program uses. A kernel would take ten times as long on so few terms.

use super::linear::{Source, find, is_negated};
use super::{Constants, Kind, Spec};
use crate::dense::Product;
use crate::scalar::signed;
use crate::{Blade, Ring};

const MAX_TERMS: usize = crate::operations::MAX_PLANNED_TERMS;

/// For each coefficient of the result and each term on the left, the factor from the right.
pub(super) type Plan = [[Source; MAX_TERMS]; MAX_TERMS];

/// The plan of `product`, or with `None` of the commutator, if the form and the types have one.
pub(super) const fn plan<L: Kind, R: Kind, K: Kind>(product: Option<Product>) -> Option<Plan> {
    let (left, right, out, dim) = (L::LAYOUT, R::LAYOUT, K::LAYOUT, L::Algebra::DIM);
    let terms = left.len + left.constants.len();
    let is_short = terms <= MAX_TERMS && right.len <= MAX_TERMS && out.len <= MAX_TERMS;
    if !is_short || !L::Algebra::DIAGONAL || left.constants.len() > 1 {
        return None;
    }
    let (mut negative, mut null, mut i) = (0, 0, 0);
    while i < dim {
        match L::Algebra::FORM[i * dim + i] {
            (-1, 1) => negative |= 1 << i,
            (0, _) => null |= 1 << i,
            (1, 1) => {}
            _ => return None,
        }
        i += 1;
    }

    let mut plan = [[Source::Zero; MAX_TERMS]; MAX_TERMS];
    let mut place = 0;
    while place < out.len * terms {
        let (slot, term) = (place / terms, place % terms);
        let a = if term < left.len { left.blades[term] } else { left.constants[0].0 } as u64;
        let c = out.blades[slot] as u64;
        let factor = match product {
            Some(Product::Regressive) => regressive(a, c, Blade::pseudoscalar(dim).bits()),
            _ if a & !c & null != 0 || !is_kept(product, a, a ^ c) => None,
            _ => Some((a ^ c, swaps(a, a ^ c) ^ ((a & !c & negative).count_ones() & 1 == 1))),
        };
        if let Some((b, sign)) = factor {
            let sign = sign ^ is_negated(&left, term) ^ is_negated(&out, slot);
            plan[slot][term] = find(&right, Blade::from_bits(b), sign);
        }
        place += 1;
    }
    Some(plan)
}

const fn swaps(a: u64, b: u64) -> bool {
    Blade::from_bits(a).swaps_sign(Blade::from_bits(b))
}

/// Whether `product` keeps the Clifford product of the blades `a` and `b`.
const fn is_kept(product: Option<Product>, a: u64, b: u64) -> bool {
    match product {
        None => swaps(a, b) != swaps(b, a),
        Some(Product::Clifford | Product::Regressive) => true,
        Some(Product::Wedge) => a & b == 0,
        Some(Product::Inner) => a & b == a || a & b == b,
        Some(Product::LeftContraction) => a & b == a,
        Some(Product::RightContraction) => a & b == b,
    }
}

/// The blade `b` for which `a & b` is the blade `c`, and whether it is its negative.
const fn regressive(a: u64, c: u64, all: u64) -> Option<(u64, bool)> {
    if c & !a != 0 {
        return None;
    }
    let b = c | (all ^ a);
    Some((b, swaps(a, all ^ a) ^ swaps(b, all ^ b) ^ swaps(all ^ a, all ^ b) ^ swaps(c, all ^ c)))
}

/// The product of `a` and `b` by `plan`. Out of line, the plan would be read at run time.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn product<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    plan: &Plan,
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> K::Of<T> {
    K::from_fn(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |slot| {
            let mut sum = None;
            L::from_fn(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |term| add::<R, T, C>(&mut sum, Some(L::get(a, term)), plan[slot][term], b),
            );
            if let [(_, (numerator, denominator))] = *L::LAYOUT.constants {
                let factor = Some(C::ratio(numerator, denominator));
                let factor = factor.as_ref().filter(|_| numerator != denominator);
                add::<R, T, C>(&mut sum, factor, plan[slot][L::LAYOUT.len], b);
            }
            sum.unwrap_or_else(|| T::from_integer(0))
        },
    )
}

/// Adds `left`, where `None` is 1, times the coefficient of `b` at `right`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn add<R: Kind, T: Ring, C: Constants<T>>(
    sum: &mut Option<T>,
    left: Option<&T>,
    right: Source,
    b: &R::Of<T>,
) {
    let Some((negative, x)) = right.read::<R, T, C>(b) else { return };
    let (negative, term) = match (left, right) {
        (None, _) => (negative, x),
        (Some(left), Source::Constant((sign @ (1 | -1), 1))) => (sign < 0, left.clone()),
        (Some(left), _) => (negative, left.times(&x)),
    };
    *sum = Some(match sum.take() {
        None => signed(negative, term),
        Some(sum) if negative => sum - term,
        Some(sum) => sum + term,
    });
}
