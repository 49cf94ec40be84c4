//! Spinors of any idempotent, on either side: bases, matrices and scalar products.
//!
//! [`Spinors`](super::Spinors) is much faster for the standard idempotent of Cl(p, q). These are
//! meant for exact scalars.

use alloc::vec::Vec;

use super::{Matrix, Span, is_idempotent};
use crate::elimination::{Bits, Echelon, Row};
use crate::{Algebra, Blade, Error, Field, Multivector};

type Outcome<T> = Result<Multivector<T>, Error>;

/// The side from which an algebra acts on an ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The ideal is `Cl f`, and its scalars multiply from the right.
    Left,
    /// The ideal is `f Cl`, and its scalars multiply from the left.
    Right,
}

impl Side {
    /// `a x` or `x a`.
    pub fn act<T: Field>(
        self,
        algebra: &Algebra<T>,
        a: &Multivector<T>,
        x: &Multivector<T>,
    ) -> Outcome<T> {
        if self == Self::Left { algebra.mul(a, x) } else { algebra.mul(x, a) }
    }
}

/// The places of those `spinors` that are independent of the earlier ones over a division ring,
/// which is given by a real basis `field`.
pub fn independent_over<T: Field>(
    algebra: &Algebra<T>,
    spinors: &[Multivector<T>],
    field: &[Multivector<T>],
    side: Side,
) -> Result<Vec<usize>, Error> {
    let (mut span, mut places) = (Span::default(), Vec::new());
    for (place, spinor) in spinors.iter().enumerate() {
        if span.coordinates(spinor).is_none() {
            places.push(place);
            for unit in field {
                span.insert(&side.act(algebra, spinor, unit)?);
            }
        }
    }
    Ok(places)
}

/// The matrix by which `x` acts on the span of `basis`, with entries in the span of `field`.
///
/// On the left, `x s_j` is the sum of `s_i M[i][j]`; on the right, `s_j x` is that of `M[i][j] s_i`.
/// It is `None` if `x` leads out of the span.
///
/// ```
/// use clifford_core::structure::{Side, matrix_over};
/// use clifford_core::{Algebra, Multivector};
///
/// let plane = Algebra::<f64>::signature(2, 0, 0)?;
/// let basis: [Multivector<f64>; 2] = ["1 + e2".parse()?, "e1 + e12".parse()?];
/// let matrix = matrix_over(&plane, &"e2".parse()?, &basis, &["1".parse()?], Side::Left)?;
/// assert_eq!(matrix.unwrap().to_string(), "[[1, 0], [0, -1]]");
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub fn matrix_over<T: Field>(
    algebra: &Algebra<T>,
    x: &Multivector<T>,
    basis: &[Multivector<T>],
    field: &[Multivector<T>],
    side: Side,
) -> Result<Option<Matrix<T>>, Error> {
    let pairs = basis.iter().flat_map(|spinor| field.iter().map(move |unit| (spinor, unit)));
    let real_basis = pairs.map(|(spinor, unit)| side.act(algebra, spinor, unit));
    let span = Span::of(&real_basis.collect::<Result<Vec<_>, _>>()?)?;
    let mut columns = Vec::new();
    for spinor in basis {
        let Some(all) = span.coordinates(&side.act(algebra, x, spinor)?) else { return Ok(None) };
        let entry = |parts: &[T]| field.iter().zip(parts).map(|(k, x)| k * x.clone()).sum();
        columns.push(all.chunks(field.len().max(1)).map(entry).collect::<Vec<Multivector<T>>>());
    }
    Ok(Some(Matrix::from_rows(columns)?.transpose()))
}

/// Takes in turn each of the `blades` that squares to 1, commutes with those taken, and is no
/// multiple of a product of them.
pub fn commuting_blades<T: Field>(
    algebra: &Algebra<T>,
    blades: impl IntoIterator<Item = Blade>,
) -> Result<Vec<Blade>, Error> {
    let unit = |blade| Multivector::term(blade, T::from_integer(1));
    let (mut taken, mut echelon) = (Vec::new(), Echelon::<usize, (), _, _>::new(Bits));
    for blade in blades {
        let rest = echelon.reduce(Row::new(blade.generators().map(|i| (i, ())), []));
        let x = unit(blade);
        let mut fits =
            !rest.image.is_empty() && (algebra.mul(&x, &x)? - unit(Blade::SCALAR)).is_zero();
        for &other in &taken {
            fits = fits && algebra.commutator(&x, &unit(other))?.is_zero();
        }
        if fits {
            taken.push(blade);
            echelon.insert(rest);
        }
    }
    Ok(taken)
}

/// Idempotents `(1 + T)/2` whose product is `f`, for commuting blades `T` with either sign.
/// It is `None` for an idempotent that is no such product.
pub fn factor_idempotent<T: Field>(
    algebra: &Algebra<T>,
    f: &Multivector<T>,
) -> Result<Option<Vec<Multivector<T>>>, Error> {
    is_idempotent(algebra, f)?.then_some(()).ok_or(Error::NotIdempotent)?;
    if f.scalar_part().vanishes() {
        return Ok(None);
    }
    let factor = |blade| {
        let signed = Multivector::term(blade, f.coefficient(blade) / f.scalar_part());
        (Multivector::scalar(T::from_integer(1)) + signed) / T::from_integer(2)
    };
    let blades = commuting_blades(algebra, f.terms().map(|term| term.0))?;
    let factors: Vec<_> = blades.into_iter().map(factor).collect();
    Ok((algebra.product(&factors)? - f).is_zero().then_some(factors))
}

/// The first blade `s` with `s g = f s`. If `g` is the reverse or the conjugate of an idempotent `f`,
/// `s` carries the like product of two spinors into the division ring `f Cl f`.
pub fn intertwining_blade<T: Field>(
    algebra: &Algebra<T>,
    f: &Multivector<T>,
    g: &Multivector<T>,
) -> Result<Option<Blade>, Error> {
    super::at_most(algebra.dim(), super::Spinors::MAX_GENERATORS)?;
    for blade in Blade::all(algebra.dim()) {
        let s = Multivector::term(blade, T::from_integer(1));
        if (algebra.mul(&s, g)? - algebra.mul(f, &s)?).is_zero() {
            return Ok(Some(blade));
        }
    }
    Ok(None)
}

/// A short `k` with `k f = x`, for `x` in the division ring `f Cl f`: a sum of the first blades that
/// commute with `f`. Where those do not suffice, it is `x` itself.
pub fn without_idempotent<T: Field>(
    algebra: &Algebra<T>,
    x: &Multivector<T>,
    f: &Multivector<T>,
) -> Outcome<T> {
    let (mut span, mut blades) = (Span::default(), Vec::new());
    for (blade, _) in x.terms() {
        let unit = Multivector::term(blade, T::from_integer(1));
        if algebra.commutator(&unit, f)?.is_zero() && span.insert(&algebra.mul(&unit, f)?) {
            blades.push(blade);
        }
    }
    Ok(span
        .coordinates(x)
        .map_or_else(|| x.clone(), |parts| blades.into_iter().zip(parts).collect()))
}
