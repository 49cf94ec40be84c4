//! Operations that only move coefficients and change their signs.
//!
//! The compiler works out where each coefficient comes from, and only for the operations that a
//! program uses. The result is the same straight-line code as the macro's, at no cost to the rest.

use super::{Constants, Kind, Layout, Ratio, Spec};
use crate::dense::Product;
use crate::operations::Map;
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The most coefficients of a result that is planned here.
const MAX_PLANNED: usize = 64;

/// Where a coefficient of the result comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Zero,
    Constant(Ratio),
    Slot { index: usize, negative: bool },
}

pub(super) type Plan = [Source; MAX_PLANNED];

/// The plan of `map` from `L` to `K`, if it is of this sort and small enough.
pub(super) const fn plan<L: Kind, K: Kind>(map: Map) -> Option<Plan> {
    let (from, to) = (L::LAYOUT, K::LAYOUT);
    let mixes_grades = matches!(map, Map::Reverse | Map::Conjugate) && !L::Algebra::SYMMETRIC;
    if to.len > MAX_PLANNED || from.blades.is_empty() || mixes_grades {
        return None;
    }
    let mut plan = [Source::Zero; MAX_PLANNED];
    let mut slot = 0;
    while slot < to.len {
        let blade = Blade::from_bits(to.blades[slot] as u64);
        let other = Blade::from_bits(blade.bits() ^ Blade::pseudoscalar(L::Algebra::DIM).bits());
        let (origin, negative) = match map {
            Map::Identity => (blade, false),
            Map::Neg => (blade, true),
            Map::Involute => (blade, blade.grade() & 1 != 0),
            Map::Reverse => (blade, blade.grade() & 2 != 0),
            Map::Conjugate => (blade, (blade.grade() + 1) & 2 != 0),
            Map::Dual => (other, other.swaps_sign(blade)),
            Map::Undual => (other, blade.swaps_sign(other)),
        };
        plan[slot] = find(&from, origin, negative ^ is_negated(&to, slot));
        slot += 1;
    }
    Some(plan)
}

/// The plans of both sides of a sum or a difference.
pub(super) const fn plans<L: Kind, R: Kind, K: Kind>(subtract: bool) -> Option<[Plan; 2]> {
    let right = plan::<R, K>(if subtract { Map::Neg } else { Map::Identity });
    match (plan::<L, K>(Map::Identity), right) {
        (Some(left), Some(right)) => Some([left, right]),
        _ => None,
    }
}

/// The plan for `L` in `product` with the scalar `S`, if that only scales it.
pub(super) const fn scaling<L: Kind, S: Kind, K: Kind>(
    product: Product,
    scalar_first: bool,
) -> Option<Plan> {
    let scales = match product {
        Product::Clifford | Product::Wedge | Product::Inner => true,
        Product::LeftContraction => scalar_first,
        Product::RightContraction => !scalar_first,
        Product::Regressive => false,
    };
    if scales && S::LAYOUT.grades == 1 && !S::LAYOUT.declared {
        plan::<L, K>(Map::Identity)
    } else {
        None
    }
}

pub(super) const fn is_negated(layout: &Layout, slot: usize) -> bool {
    slot < layout.negated.len() && layout.negated[slot]
}

pub(super) const fn find(layout: &Layout, blade: Blade, negative: bool) -> Source {
    let mut index = 0;
    while index < layout.blades.len() {
        if layout.blades[index] as u64 == blade.bits() {
            return Source::Slot { index, negative: negative ^ is_negated(layout, index) };
        }
        index += 1;
    }
    let mut constants = layout.constants;
    while let [(bits, (numerator, denominator)), rest @ ..] = constants {
        if *bits as u64 == blade.bits() {
            return Source::Constant((
                if negative { -*numerator } else { *numerator },
                *denominator,
            ));
        }
        constants = rest;
    }
    Source::Zero
}

impl Source {
    /// The coefficient, as a sign and a value, or `None` if it is always zero.
    #[inline(always)]
    pub(super) fn read<L: Kind, T: Ring, C: Constants<T>>(self, a: &L::Of<T>) -> Option<(bool, T)> {
        match self {
            Self::Zero => None,
            Self::Constant((numerator, denominator)) => {
                Some((false, C::ratio(numerator, denominator)))
            }
            Self::Slot { index, negative } => Some((negative, L::get(a, index).clone())),
        }
    }
}

/// `a` by `plan`, times `factor` if there is one. Out of line, the plan would be read at run time.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn map<L: Kind, K: Kind, T: Ring, C: Constants<T>>(
    plan: &Plan,
    a: &L::Of<T>,
    factor: Option<&T>,
) -> K::Of<T> {
    K::from_fn(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |slot| match (plan[slot], plan[slot].read::<L, T, C>(a), factor) {
            (_, None, _) => T::from_integer(0),
            (Source::Constant((1, 1)), _, Some(factor)) => factor.clone(),
            (_, Some((negative, x)), Some(factor)) => signed(negative, x * factor.clone()),
            (_, Some((negative, x)), None) => signed(negative, x),
        },
    )
}

/// The sum of `a` and `b`, each by its plan.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn sum<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    [left, right]: &[Plan; 2],
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> K::Of<T> {
    K::from_fn(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |slot| match (left[slot].read::<L, T, C>(a), right[slot].read::<R, T, C>(b)) {
            (None, None) => T::from_integer(0),
            (Some((negative, x)), None) | (None, Some((negative, x))) => signed(negative, x),
            (Some((false, x)), Some((true, y))) | (Some((true, y)), Some((false, x))) => x - y,
            (Some((negative, x)), Some((_, y))) => signed(negative, x + y),
        },
    )
}
