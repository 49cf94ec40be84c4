//! The most general multivector that meets linear conditions.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::elimination::{Plain, PlainEchelon, Row, best_pivot};
use crate::scalar::signed;
use crate::scale::balance::{exponent, power_of_two};
use crate::scale::ruler::Ruler;
use crate::{Algebra, Blade, Error, Field, Multivector, Random};

const MAX_UNKNOWNS: usize = 1 << 12;

/// All solutions of linear conditions: one of them, plus any combination of a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions<T> {
    /// One solution. It is 0 if the conditions are homogeneous.
    pub particular: Multivector<T>,
    /// The directions in which a solution may move. The last blade of each has coefficient 1,
    /// and is in no other.
    pub basis: Vec<Multivector<T>>,
}

impl<T: Field> Algebra<T> {
    /// Every combination `x` of the `blades` for which all of `conditions(x)` are zero, or `None`
    /// if there is none. There may be 4,096 blades.
    ///
    /// The conditions must be linear in `x`, but for a constant; a trial at a random point gives
    /// [`Error::NotLinear`] otherwise. Symbols count as independent, so for special values of them
    /// there may be other solutions. In double and single precision, what falls below 1e-10 and
    /// 1e-4 of a condition's largest coefficient counts as zero, and a value that is not finite
    /// gives [`Error::NotFinite`].
    ///
    /// ```
    /// use clifford_core::{Algebra, Blade, Multivector};
    ///
    /// // The vectors x with x _| e12 = e2.
    /// let space = Algebra::<f64>::signature(3, 0, 0)?;
    /// let (e12, e2): (Multivector<f64>, _) = ("e12".parse()?, space.generator(1)?);
    /// let condition = |x: &_| Ok([space.left_contract(x, &e12)? - &e2]);
    /// let solutions = space.solve(Blade::of_grade(3, 1), condition)?.unwrap();
    /// assert_eq!(solutions.particular, "e1".parse()?);
    /// assert_eq!(solutions.basis, ["e3".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn solve<C: IntoIterator<Item = Multivector<T>>>(
        &self,
        blades: impl IntoIterator<Item = Blade>,
        conditions: impl FnMut(&Multivector<T>) -> Result<C, Error>,
    ) -> Result<Option<Solutions<T>>, Error> {
        self.solve_above(Scales::new(), blades, conditions)
    }

    /// With a least scale for some conditions, which may otherwise be nothing but rounding errors.
    fn solve_above<C: IntoIterator<Item = Multivector<T>>>(
        &self,
        least: Scales,
        blades: impl IntoIterator<Item = Blade>,
        mut conditions: impl FnMut(&Multivector<T>) -> Result<C, Error>,
    ) -> Result<Option<Solutions<T>>, Error> {
        let mut blades: Vec<Blade> = blades.into_iter().take(MAX_UNKNOWNS + 1).collect();
        if blades.len() > MAX_UNKNOWNS {
            return Err(Error::TooLarge { what: "unknowns", limit: MAX_UNKNOWNS as u64 });
        }
        blades.sort();
        blades.dedup();
        let mut at = |x: Multivector<T>| {
            self.check(&x)?;
            Ok(equations(conditions(&x)?, x))
        };
        let (offset, one) = (at(Multivector::zero())?, T::from_integer(1));
        let plain = Plain::default();
        let mut change = |x| at(x).map(|value: Equations<T>| value.minus(&plain, &one, &offset));
        let (ruler, point) = (Ruler::new(), random_point(&blades));
        let step = match &ruler {
            Some(ruler) => long_step(ruler, &offset, |step| change(&point * step))?,
            None => one.clone(),
        };
        let mut linear_part = |x: Multivector<T>| Ok(change(x * step.clone())?.over(&plain, &step));
        let columns =
            blades.iter().map(|&blade| linear_part(Multivector::term(blade, one.clone())));
        let columns = columns.collect::<Result<Vec<_>, Error>>()?;
        let mut system = System { echelon: PlainEchelon::default(), scales: least, ruler };
        if let Some(ruler) = &system.ruler {
            columns.iter().try_for_each(|column| measure(column, ruler, &mut system.scales))?;
        }

        let excess = (columns.iter().zip(point.terms()))
            .fold(linear_part(point.clone())?, |rest, (column, term)| {
                rest.minus(&plain, term.1, column)
            });
        if system.pivot(&excess, 10.0).is_some() {
            return Err(Error::NotLinear);
        }

        let basis = columns.into_iter().filter_map(|column| system.insert(column, 1.0)).collect();
        // A condition that no unknown enters has no scale, and no part of it is a rounding error.
        if offset
            .image
            .iter()
            .any(|(row, _)| system.ruler.is_some() && !system.scales.contains_key(&row.0))
        {
            return Ok(None);
        }
        let size = system.largest(&offset);
        Ok(system.insert(offset, size).map(|particular| Solutions { particular, basis }))
    }

    /// The elements that commute with all of `elements`, in up to 12 generators.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(3, 0, 0)?;
    /// let centre = space.centralizer(&["e1".parse()?, "e2".parse()?, "e3".parse()?])?;
    /// assert_eq!(centre.basis, ["1".parse()?, "e123".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn centralizer(&self, elements: &[Multivector<T>]) -> Result<Solutions<T>, Error> {
        let commutators = |x: &Multivector<T>| {
            elements.iter().map(|a| self.commutator(a, x)).collect::<Result<Vec<_>, _>>()
        };
        // The commutators of a central element cancel, so its products must give the scale.
        let mut least = Scales::new();
        if let Some(ruler) = Ruler::new() {
            let products = elements.iter().map(|a| self.mul(a, &self.pseudoscalar()));
            let products = products.collect::<Result<Vec<_>, _>>()?;
            for values in [&products[..], elements] {
                measure(&equations(values.to_vec(), Multivector::zero()), &ruler, &mut least)?;
            }
        }
        self.solve_above(least, Blade::all(self.dim()), commutators)?.ok_or(Error::NotLinear)
    }
}

/// Coefficients of both signs, from 1 to 3 in size, that meet no relation but by chance.
fn random_point<T: Field>(blades: &[Blade]) -> Multivector<T> {
    let mut random = Random::new(0);
    let mut coefficient = || T::from_ratio(i128::from(513 + (random.bits() >> 55) * 2), 512);
    let negative = [true, false].into_iter().cycle();
    blades.iter().zip(negative).map(|(&b, negative)| (b, signed(negative, coefficient()))).collect()
}

/// A step in the unknown that changes each condition by as much as its constant, if one does.
/// The change of a shorter step would be rounded away.
fn long_step<T: Field>(
    ruler: &Ruler<T>,
    offset: &Equations<T>,
    mut change: impl FnMut(T) -> Result<Equations<T>, Error>,
) -> Result<T, Error> {
    let mut constants = Scales::new();
    measure(offset, ruler, &mut constants)?;
    let (mut best, mut power) = (0, 0);
    while !constants.is_empty() && ruler.size(&power_of_two(power + 2)).is_finite() {
        let mut changes = Scales::new();
        if measure(&change(power_of_two(power))?, ruler, &mut changes).is_err() {
            break;
        }
        let lacking = |(condition, &constant): (&usize, &f64)| match changes.get(condition) {
            Some(&change) if change > 0.0 => exponent(constant) - exponent(change),
            _ => 16,
        };
        best = power;
        match constants.iter().map(lacking).max() {
            Some(bits @ 1..) => power += bits,
            _ => break,
        }
    }
    Ok(power_of_two(best))
}

/// For scalars that round, the size of each condition's largest coefficient.
type Scales = BTreeMap<usize, f64>;

/// A condition's place, and a blade.
type Place = (usize, Blade);

/// What the conditions give, with that value of the unknown as its source.
type Equations<T> = Row<Place, Blade, T>;

fn equations<T: Field>(
    conditions: impl IntoIterator<Item = Multivector<T>>,
    unknown: Multivector<T>,
) -> Equations<T> {
    let entries = |(k, value): (usize, Multivector<T>)| {
        value.into_iter().map(move |(blade, x)| ((k, blade), x))
    };
    Row::new(conditions.into_iter().enumerate().flat_map(entries), unknown)
}

/// Raises `scales` to the sizes of the values.
fn measure<T: Field>(
    values: &Equations<T>,
    ruler: &Ruler<T>,
    scales: &mut Scales,
) -> Result<(), Error> {
    for ((condition, _), value) in values.image.iter() {
        let size = Some(ruler.size(value)).filter(|size| size.is_finite());
        let scale = scales.entry(condition).or_default();
        *scale = size.ok_or(Error::NotFinite)?.max(*scale);
    }
    Ok(())
}

/// The independent columns so far, and what counts as zero in them.
struct System<T> {
    echelon: PlainEchelon<Place, Blade, T>,
    scales: Scales,
    /// `None` for an exact scalar.
    ruler: Option<Ruler<T>>,
}

impl<T: Field> System<T> {
    /// For a scalar that rounds, its magnitude within its condition, and the tolerance of its type.
    fn relative(&self, row: Place, value: &T) -> Option<(f64, f64)> {
        let ruler = self.ruler.as_ref()?;
        let scale = self.scales.get(&row.0).filter(|&&scale| scale > 0.0).unwrap_or(&1.0);
        Some((ruler.size(value) / scale, ruler.tolerance()))
    }

    fn largest(&self, column: &Equations<T>) -> f64 {
        let magnitudes = column.image.iter().filter_map(|(row, x)| self.relative(row, x));
        magnitudes.fold(0.0, |largest, (magnitude, _)| magnitude.max(largest))
    }

    /// The best row to divide by: the largest float, or the shortest formula. `None` if all are
    /// zero, or rounding errors of numbers as large as `size`.
    fn pivot(&self, column: &Equations<T>, size: f64) -> Option<Place> {
        if self.ruler.is_none() {
            return best_pivot(column.image.iter().rev()).map(|best| best.0);
        }
        let merits = column.image.iter().filter_map(|(row, x)| {
            let (magnitude, tolerance) = self.relative(row, x)?;
            (magnitude > tolerance * size).then_some((magnitude, row))
        });
        merits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Keeps `column` if it is independent. If not, gives the unknown that cancels it.
    fn insert(&mut self, column: Equations<T>, size: f64) -> Option<Multivector<T>> {
        let column = self.echelon.reduce(column);
        let Some(row) = self.pivot(&column, size) else {
            return Some(column.source.into_iter().collect());
        };
        self.echelon.push(row, column);
        None
    }
}
