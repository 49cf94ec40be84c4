//! Idempotents, nilpotents and left ideals in any Cl(B). The properties test for exact zeros.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Classification, Spinors, signature_of};
use crate::elimination::{PlainEchelon, Row};
use crate::scale::balance::{exponent, scaling};
use crate::scale::ruler::Ruler;
use crate::{Algebra, Blade, Error, Field, Multivector, Ring, products};

/// Whether `f f = f` exactly. That includes 0 and 1.
pub fn is_idempotent<T: Ring>(algebra: &Algebra<T>, f: &Multivector<T>) -> Result<bool, Error> {
    Ok((algebra.mul(f, f)? - f).is_zero())
}

/// Whether some power of `x` is exactly zero.
///
/// ```
/// use clifford_core::{Algebra, structure::is_nilpotent};
///
/// let algebra = Algebra::<f64>::signature(1, 1, 0)?;
/// assert!(is_nilpotent(&algebra, &(algebra.generator(0)? + algebra.generator(1)?))?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub fn is_nilpotent<T: Field>(algebra: &Algebra<T>, x: &Multivector<T>) -> Result<bool, Error> {
    algebra.check(x)?;
    let used = x.terms().fold(0, |bits, (blade, _)| bits | blade.bits()).count_ones();
    // With r null generators of n, the index is at most (r + 1) 2^ceil((n - r) / 2).
    let (mut power, ruler) = (x.clone(), Ruler::new());
    for _ in 0..=used.div_ceil(2) {
        if power.is_zero() || !trace(algebra, &power).vanishes() {
            break;
        }
        // A square that underflows is not zero.
        if let Some(ruler) = &ruler {
            power = power.map(scaling(-exponent(ruler.largest(power.terms().map(|term| term.1)))));
        }
        power = algebra.mul(&power, &power)?;
    }
    Ok(power.is_zero())
}

/// Whether `f` is a non-zero idempotent of the real algebra that is no sum of two such.
///
/// The form may be any that has a [signature](signature_of). The coefficients may be symbols.
pub fn is_primitive<T: Field + PartialOrd>(
    algebra: &Algebra<T>,
    f: &Multivector<T>,
) -> Result<bool, Error> {
    let (p, q, _) = signature_of(algebra.form()).ok_or(Error::NoSignature)?;
    algebra.check(f)?;
    // An idempotent's trace is the share of the algebra that its left ideal takes.
    let rank = trace(algebra, f) * T::from_integer(1 << Classification::new(p, q)?.factor_count());
    Ok((rank - T::from_integer(1)).vanishes() && is_idempotent(algebra, f)?)
}

/// The trace of multiplication by `x`, over that of 1: the scalar part in the dotted basis.
fn trace<T: Field>(algebra: &Algebra<T>, x: &Multivector<T>) -> T {
    let form = algebra.form();
    if form.is_symmetric() {
        return x.scalar_part();
    }
    let mut dotted = x.even_part().to_sparse();
    products::wick(&mut dotted, |i, j| {
        Some((form.get(j, i)?.clone() - form.get(i, j)?.clone()) / T::from_integer(2))
    });
    Multivector::from_sparse(dotted).scalar_part()
}

/// A basis of the left ideal `Cl f`: each blade `b` whose product `b f` is independent of the
/// earlier ones, with that product.
///
/// The ideal of a primitive idempotent of a non-degenerate form is minimal. Fails unless `f` is
/// idempotent, and past [`Spinors::MAX_GENERATORS`]. In double and single precision, what cancels
/// to 1e-10 and 1e-4 of its size counts as zero.
///
/// ```
/// use clifford_core::{Algebra, Multivector, structure::left_ideal};
///
/// let plane = Algebra::signature(2, 0, 0)?;
/// let f = (Multivector::scalar(1.0) + plane.generator(1)?) / 2.0;
/// let (blade, spinor) = &left_ideal(&plane, &f)?[1];
/// assert_eq!(format!("{blade} f = {spinor}"), "e1 f = 0.5*e1 + 0.5*e12");
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub fn left_ideal<T: Field>(
    algebra: &Algebra<T>,
    f: &Multivector<T>,
) -> Result<Vec<(Blade, Multivector<T>)>, Error> {
    super::at_most(algebra.dim(), Spinors::MAX_GENERATORS)?;
    if !is_idempotent(algebra, f)? {
        return Err(Error::NotIdempotent);
    }
    let (mut basis, mut echelon) = (Vec::new(), PlainEchelon::default());
    let (mut kept, ruler) = (BTreeSet::new(), Ruler::new());
    let mut candidates = BTreeSet::from([Blade::SCALAR]);
    while let Some(blade) = candidates.pop_first() {
        // If `b f` depends on earlier products, so does `(e ^ b) f`.
        if !blade.generators().all(|i| kept.contains(&(blade.bits() ^ 1 << i))) {
            continue;
        }
        let product = algebra.mul(&Multivector::term(blade, T::from_integer(1)), f)?;
        if extends(&mut echelon, product.clone(), ruler.as_ref()) {
            kept.insert(blade.bits());
            basis.push((blade, product));
            let later = blade.min_dim()..algebra.dim();
            candidates.extend(later.map(|i| Blade::from_bits(blade.bits() | 1 << i)));
        }
    }
    Ok(basis)
}

/// Adds `x` to the rows, unless they span it.
fn extends<T: Field>(
    echelon: &mut PlainEchelon<Blade, (), T>,
    x: Multivector<T>,
    ruler: Option<&Ruler<T>>,
) -> bool {
    let Some(ruler) = ruler else { return echelon.insert(Row::new(x, [])).is_some() };
    let noise = ruler.largest(x.terms().map(|term| term.1)) * ruler.tolerance();
    let rest = echelon.reduce(Row::new(x, []));
    let sizes = rest.image.iter().map(|(blade, x)| (blade, ruler.size(x)));
    let best = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > noise);
    best.is_some_and(|(pivot, _)| echelon.push(pivot, rest).is_some())
}
