//! From multivectors to spinor matrices and back.
//!
//! Write `x` as a sum of `a(c, g) c g`, with one blade `c` from each coset and `g` a product of
//! factors. Each `g` acts on a basis spinor as a sign, and those signs are the characters of the
//! group. So a Walsh-Hadamard transform of `a(c, .)` gives what `c` adds to every column.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::spinors::{Signed, anticommute};
use super::{Complex, Matrix, SpinorMatrix, Spinors};
use crate::scalar::signed;
use crate::{Blade, Error, Field, Multivector, Ring};

/// For each coset that occurs, one value for each member or character of the group.
type Spectrum<T> = BTreeMap<usize, Vec<T>>;

/// One real coordinate of one entry of a matrix.
#[derive(Clone, Copy)]
struct Cell {
    part: usize,
    row: usize,
    column: usize,
    unit: usize,
}

impl Spinors {
    /// The matrices of `e1, e2, ...`; see [`Self::to_matrix`].
    pub fn generators<T: Ring>(&self) -> Vec<SpinorMatrix<T>> {
        let generator = |i: usize| Multivector::term(Blade::from_bits(1 << i), T::from_integer(1));
        (0..self.dim()).map(|i| self.assemble(self.cells(&generator(i)))).collect()
    }

    /// The matrix `M` with `x s_j f = sum of s_i M[i][j] f` over the spinor basis `s`.
    ///
    /// Entries lie in the span of the field basis, so matrices multiply with the plain Clifford
    /// product. A semisimple algebra has a second part, the matrix of the grade involution of `x`.
    ///
    /// ```
    /// use clifford_core::{Multivector, structure::Spinors};
    ///
    /// let spinors = Spinors::new(2, 0)?;
    /// let x = Multivector::scalar(3.0) + Multivector::term("e12".parse()?, 2.0);
    /// let matrix = spinors.to_matrix(&x)?;
    /// assert_eq!(matrix.to_string(), "[[3, 2], [-2, 3]]");
    /// assert_eq!(spinors.from_matrix(&matrix)?, x);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn to_matrix<T: Ring>(&self, x: &Multivector<T>) -> Result<SpinorMatrix<T>, Error> {
        self.algebra().check(x)?;
        Ok(self.assemble(self.cells(x)))
    }

    /// The multivector that has this matrix.
    ///
    /// Fails if the shape is wrong, or if an entry does not commute with every factor.
    pub fn from_matrix<T: Field>(&self, matrix: &SpinorMatrix<T>) -> Result<Multivector<T>, Error> {
        let (shape, size) = (matrix.parts[0].shape(), self.spinor_basis().len());
        if matrix.parts.len() != self.part_count() {
            return Err(Error::DoubleFieldMismatch);
        } else if shape != (size, size) {
            return Err(Error::ShapeMismatch { left: (size, size), right: shape });
        }
        let (algebra, basis) = (self.algebra(), self.spinor_basis());
        let mut spectrum = Spectrum::new();
        for (part, matrix) in matrix.parts.iter().enumerate() {
            for ((row, column), entry) in matrix.entries() {
                algebra.check(entry)?;
                super::only(entry, |blade| self.commutes_with_factors(blade))?;
                for (blade, value) in entry.terms() {
                    let image = self.times(basis[row], blade);
                    let coset = self.coordinates(self.times(image, basis[column]).blade).0;
                    let negative =
                        self.locate(image).0 ^ self.act(self.leader(coset), part, column).0;
                    let slot = self.character(part, column);
                    self.add(&mut spectrum, coset, slot, signed(negative, value.clone()));
                }
            }
        }
        let order = T::from_integer(self.group.len() as i128);
        let mut terms = Vec::new();
        for (coset, values) in spectrum {
            for (value, &member) in hadamard(values).into_iter().zip(&self.group) {
                if !value.vanishes() {
                    let Signed { negative, blade } = self.times(self.leader(coset), member);
                    terms.push((blade, signed(negative, value / order.clone())));
                }
            }
        }
        Ok(terms.into_iter().collect())
    }

    /// The rows of a faithful real matrix of `x`. A complex entry becomes a 2 x 2 block, a
    /// quaternion a 4 x 4 block, and the parts of a semisimple algebra lie along the diagonal.
    pub fn real_matrix<T: Ring>(&self, x: &Multivector<T>) -> Result<Vec<Vec<T>>, Error> {
        self.plain(x, 1, T::from_integer(0), |entry, _| entry)
    }

    /// The rows of a faithful complex matrix of `x`. A quaternion becomes a 2 x 2 block, and the
    /// parts of a semisimple algebra lie along the diagonal.
    ///
    /// ```
    /// use clifford_core::structure::{Complex, Spinors};
    ///
    /// let spinors = Spinors::new(3, 0)?;
    /// let sigma_y = spinors.complex_matrix(&spinors.algebra().generator(2)?)?;
    /// let (zero, i) = (Complex::new(0, 0), Complex::new(0, 1));
    /// assert_eq!(sigma_y, [[zero, -i], [i, zero]]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn complex_matrix<T: Ring>(
        &self,
        x: &Multivector<T>,
    ) -> Result<Vec<Vec<Complex<T>>>, Error> {
        let zero = Complex::new(T::from_integer(0), T::from_integer(0));
        self.plain(x, 2, zero, |z, imaginary| if imaginary { &mut z.im } else { &mut z.re })
    }

    /// Writes the field as a right module over its first `width` units.
    fn plain<T: Ring, E: Clone>(
        &self,
        x: &Multivector<T>,
        width: usize,
        zero: E,
        coordinate: impl Fn(&mut E, bool) -> &mut T,
    ) -> Result<Vec<Vec<E>>, Error> {
        self.algebra().check(x)?;
        let (size, block) = (self.spinor_basis().len(), self.units.len().div_ceil(width));
        let len = self.part_count() * size * block;
        let mut rows = vec![vec![zero; len]; len];
        for (cell, value) in self.cells(x) {
            let start = |index: usize| (cell.part * size + index) * block;
            for from in (0..self.units.len()).step_by(width) {
                let to = cell.unit ^ from;
                let product = self.times(self.units[cell.unit], self.units[from]);
                let entry =
                    &mut rows[start(cell.row) + to / width][start(cell.column) + from / width];
                *coordinate(entry, to % width == 1) =
                    signed(product.negative ^ self.units[to].negative, value.clone());
            }
        }
        Ok(rows)
    }

    /// The non-zero coordinates of the matrix of `x`, each once.
    fn cells<T: Ring>(&self, x: &Multivector<T>) -> Vec<(Cell, T)> {
        let mut spectrum = Spectrum::new();
        for (blade, value) in x.terms() {
            let (negative, coset, member) = self.locate(blade.into());
            self.add(&mut spectrum, coset, member, signed(negative, value.clone()));
        }
        let columns = 0..self.spinor_basis().len();
        let characters: Vec<_> = (0..self.part_count())
            .flat_map(|part| columns.clone().map(move |j| (part, j, self.character(part, j))))
            .collect();
        let mut cells = Vec::new();
        for (coset, values) in spectrum {
            let (leader, values) = (self.leader(coset), hadamard(values));
            for &(part, column, slot) in characters.iter().filter(|c| !values[c.2].vanishes()) {
                let (negative, cell) = self.act(leader, part, column);
                cells.push((cell, signed(negative, values[slot].clone())));
            }
        }
        cells
    }

    fn assemble<T: Ring>(&self, cells: Vec<(Cell, T)>) -> SpinorMatrix<T> {
        let size = self.spinor_basis().len();
        let entry = |(cell, value): &(Cell, T)| {
            let Signed { negative, blade } = self.units[cell.unit];
            ((cell.row, cell.column), Multivector::term(blade, signed(negative, value.clone())))
        };
        let part = |part: usize| {
            Matrix::sum((size, size), cells.iter().filter(|cell| cell.0.part == part).map(entry))
        };
        SpinorMatrix { parts: (0..self.part_count()).map(part).collect() }
    }

    fn part_count(&self) -> usize {
        2 - usize::from(self.classification().is_simple())
    }

    fn add<T: Ring>(&self, spectrum: &mut Spectrum<T>, coset: usize, slot: usize, value: T) {
        let zeros = || vec![T::from_integer(0); self.group.len()];
        let sum = &mut spectrum.entry(coset).or_insert_with(zeros)[slot];
        *sum = sum.clone() + value;
    }

    /// The blade that stands for a coset: a blade of the spinor basis times a unit.
    fn leader(&self, coset: usize) -> Signed {
        let (row, unit) = self.places[coset];
        self.times(self.spinor_basis()[row], self.units[unit])
    }

    /// Writes `blade` as a sign, times the leader of a coset, times a member of the group.
    fn locate(&self, blade: Signed) -> (bool, usize, usize) {
        let (coset, offset) = self.coordinates(blade.blade);
        let leader = self.leader(coset);
        let member = offset ^ self.coordinates(leader.blade).1;
        (blade.negative ^ self.times(leader, self.group[member]).negative, coset, member)
    }

    /// The only entry of a blade's matrix in one column, and whether it is negative.
    fn act(&self, blade: Signed, part: usize, column: usize) -> (bool, Cell) {
        let (negative, coset, _) = self.locate(self.times(blade, self.spinor_basis()[column]));
        let (row, unit) = self.places[coset];
        (negative ^ (part & blade.blade.grade() == 1), Cell { part, row, column, unit })
    }

    /// One bit for each factor that acts on a basis spinor as -1.
    fn character(&self, part: usize, column: usize) -> usize {
        let spinor = self.spinor_basis()[column];
        let negates = |factor: Blade| anticommute(factor, spinor) ^ (part & factor.grade() == 1);
        self.factors().iter().enumerate().map(|(i, &t)| usize::from(negates(t)) << i).sum()
    }
}

fn hadamard<T: Ring>(mut values: Vec<T>) -> Vec<T> {
    for level in 0..values.len().ilog2() {
        for block in values.chunks_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (a, b) in low.iter_mut().zip(high) {
                if b.vanishes() {
                    b.clone_from(a);
                } else {
                    (*a, *b) = (a.clone() + b.clone(), a.clone() - b.clone());
                }
            }
        }
    }
    values
}
