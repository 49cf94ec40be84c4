//! Chevalley's recursion, and the operations that follow from it.

use super::{Bilinear, Terms, flip};
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The Clifford product `u v`.
pub fn mul<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, u: &S, v: &S) -> S {
    apply(form, Action::Multiply, u, v)
}

/// The left contraction of `v` by `u`.
pub fn left_contract<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, u: &S, v: &S) -> S {
    apply(form, Action::Contract, u, v)
}

/// The right contraction of `u` by `v`: the left one, seen in a mirror.
pub fn right_contract<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, u: &S, v: &S) -> S {
    flip(&left_contract(&Transposed(form), &flip(v), &flip(u)))
}

/// `u | v`: for each pair of grades `r` and `s`, the grade `|r - s|` part of the product.
pub fn inner<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, u: &S, v: &S) -> S {
    let mut out = left_contract(form, u, v);
    // Equal grades give the same scalar in both contractions; it counts once.
    right_contract(form, u, v).for_each(|blade, value| {
        if blade != Blade::SCALAR {
            out.add_term(blade, value.clone());
        }
    });
    out
}

/// The anti-automorphism that fixes vectors.
pub fn reverse<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, u: &S) -> S {
    let mut out = flip(u);
    if !form.is_symmetric() {
        let entry = |i: usize, j: usize| form.entry(i, j).unwrap_or_else(|| T::from_integer(0));
        wick(&mut out, |i, j| Some(entry(i, j) - entry(j, i)).filter(|twice| !twice.vanishes()));
    }
    out
}

/// The Wick transform: contracts each pair of generators `i < j` with `pair(i, j)`.
///
/// With the antisymmetric part `F` of `B = g + F`, it takes Cl(g) to Cl(B).
pub fn wick<T: Ring, S: Terms<T>>(u: &mut S, pair: impl Fn(usize, usize) -> Option<T>) {
    let generators = u.support().unwrap_or_default().generators();
    for j in generators.clone() {
        for i in generators.clone().take_while(|&i| i < j) {
            let Some(factor) = pair(i, j) else { continue };
            let both: u64 = 1 << i | 1 << j;
            let contracted = u.filter_map(|blade, x| {
                let rest = Blade::from_bits(blade.bits() ^ both);
                let negative = Blade::from_bits(both).swaps_sign(rest);
                (blade.bits() & both == both)
                    .then(|| (rest, signed(negative, factor.clone() * x.clone())))
            });
            contracted.for_each(|blade, x| u.add_term(blade, x.clone()));
        }
    }
}

/// What a generator of the left operand does to the right operand.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    /// `e v = e _| v + e ^ v`
    Multiply,
    /// `e _| v`
    Contract,
}

fn apply<T: Ring, S: Terms<T>>(form: &impl Bilinear<T>, action: Action, u: &S, v: &S) -> S {
    let mut out = u.empty();
    if form.is_diagonal() {
        orthogonal(form, action, u, v, &mut out);
    } else {
        recurse(form, action, u.filter_map(|blade, x| Some((blade, x.clone()))), v, &mut out);
    }
    out
}

/// Adds the action of `u` on `v` to `out`.
///
/// With `e` the last generator of `u = rest + head ^ e`, Chevalley's rule is
/// `u v = head (e v) + (rest - head |_ e) v`. Splitting the whole of `u` at once shares the work
/// between its blades, so no table of products is needed.
fn recurse<T: Ring, S: Terms<T>>(
    form: &impl Bilinear<T>,
    action: Action,
    mut u: S,
    v: &S,
    out: &mut S,
) {
    while let Some(last) = u.support().and_then(|all| all.min_dim().checked_sub(1)) {
        let mut head = u.empty();
        u = u.filter_map(|blade, x| {
            if blade.bits() >> last == 0 {
                return Some((blade, x.clone()));
            }
            head.add_term(Blade::from_bits(blade.bits() ^ 1 << last), x.clone());
            None
        });
        if action == Action::Multiply {
            head.for_each(|blade, x| {
                for (place, i) in blade.generators().enumerate() {
                    let Some(entry) = form.entry(i, last) else { continue };
                    let value = signed((blade.grade() - place) & 1 == 1, entry * x.clone());
                    u.add_term(Blade::from_bits(blade.bits() ^ 1 << i), value);
                }
            });
        }
        let image = clifford_map(form, action, last, v);
        if image.support().is_some() {
            recurse(form, action, head, &image, out);
        }
    }
    u.for_each(|_, scalar| super::add_scaled(out, scalar, v));
}

/// The action of generator `i` on `v`.
fn clifford_map<T: Ring, S: Terms<T>>(
    form: &impl Bilinear<T>,
    action: Action,
    i: usize,
    v: &S,
) -> S {
    let generator = Blade::from_bits(1 << i);
    let mut out = v.empty();
    v.for_each(|blade, y| {
        if action == Action::Multiply && blade.bits() & generator.bits() == 0 {
            let value = signed(generator.swaps_sign(blade), y.clone());
            out.add_term(Blade::from_bits(blade.bits() | generator.bits()), value);
        }
        for (place, j) in blade.generators().enumerate() {
            let Some(entry) = form.entry(i, j) else { continue };
            let value = signed(place & 1 == 1, entry * y.clone());
            out.add_term(Blade::from_bits(blade.bits() ^ 1 << j), value);
        }
    });
    out
}

/// For orthogonal generators the recursion leaves one term for each pair of blades.
fn orthogonal<T: Ring, S: Terms<T>>(
    form: &impl Bilinear<T>,
    action: Action,
    u: &S,
    v: &S,
    out: &mut S,
) {
    u.for_each(|a, x| {
        v.for_each(|b, y| {
            let common = Blade::from_bits(a.bits() & b.bits());
            if action == Action::Contract && common != a {
                return;
            }
            let scaled =
                common.generators().try_fold(x.clone(), |x, i| Some(x * form.entry(i, i)?));
            if let Some(x) = scaled {
                let value = signed(a.swaps_sign(b), x * y.clone());
                out.add_term(Blade::from_bits(a.bits() ^ b.bits()), value);
            }
        });
    });
}

struct Transposed<'a, F>(&'a F);

impl<T, F: Bilinear<T>> Bilinear<T> for Transposed<'_, F> {
    fn dim(&self) -> usize {
        self.0.dim()
    }

    fn entry(&self, i: usize, j: usize) -> Option<T> {
        self.0.entry(j, i)
    }

    fn is_diagonal(&self) -> bool {
        self.0.is_diagonal()
    }

    fn is_symmetric(&self) -> bool {
        self.0.is_symmetric()
    }
}
