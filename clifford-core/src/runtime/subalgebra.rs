//! The bridge from sparse multivectors to the dense kernels, over the generators in use alone.

use alloc::vec;
use alloc::vec::Vec;

use crate::dense::{self, Product, Space, sparse};
use crate::products::{Bilinear, Dense};
use crate::scalar::probe::Abilities;
use crate::{Blade, Form, Multivector, Ring};

/// Smaller products stay direct, and so leave no rounding error where terms cancel exactly.
const LEAST_DIM: usize = 5;

/// The algebra of some of the generators of a form.
pub(crate) struct Subalgebra<T> {
    form: Form<T>,
    /// The index of each generator in the whole algebra.
    generators: Vec<usize>,
}

/// The wedge of every generator that occurs in `a`.
pub(super) fn support<T>(a: &Multivector<T>) -> Blade {
    Blade::from_bits(a.terms().fold(0, |all, (blade, _)| all | blade.bits()))
}

impl<T: Ring> Subalgebra<T> {
    /// `None` if there are too many `generators` for the dense kernels.
    pub fn new(form: &Form<T>, generators: Blade) -> Option<Self> {
        if generators.grade() > dense::MAX_DIM {
            return None;
        }
        let generators: Vec<usize> = generators.generators().collect();
        let entry = |i: usize, j: usize| {
            form.entry(generators[i], generators[j]).unwrap_or_else(|| T::from_integer(0))
        };
        Some(Self { form: Form::from_fn(generators.len(), entry).ok()?, generators })
    }

    /// The subalgebra of `a`, if `a` holds a fair share of its blades.
    pub fn filled_by(form: &Form<T>, a: &Multivector<T>) -> Option<Self> {
        let dim = support(a).grade();
        let filled = dim >= LEAST_DIM && 8 * a.terms().len() as u128 >= 1 << dim;
        filled.then(|| Self::new(form, support(a)))?
    }

    /// The subalgebra of `a` and `b`, if the dense kernels multiply them faster.
    pub fn for_product(
        form: &Form<T>,
        product: Product,
        a: &Multivector<T>,
        b: &Multivector<T>,
    ) -> Option<Self> {
        let generators = match product {
            Product::Regressive => Blade::pseudoscalar(form.dim()),
            _ => Blade::from_bits(support(a).bits() | support(b).bits()),
        };
        let dim = generators.grade();
        if !(LEAST_DIM..=dense::MAX_DIM).contains(&dim) {
            return None;
        }
        let pairs = a.terms().len() as u64 * b.terms().len() as u64;
        let faster = if form.is_diagonal()
            || matches!(product, Product::Wedge | Product::Regressive)
        {
            !sparse::suits(dim, pairs, 1)
        } else if Abilities::of::<T>().is_float {
            let coupled = sparse::coupled(form);
            let spread =
                |a: &Multivector<T>| sparse::spread(coupled, a.terms().map(|term| term.0.bits()));
            !sparse::suits(dim, spread(a), spread(b))
        } else {
            // The same recursion either way, on buffers or on trees.
            16 * pairs >= 1 << (2 * dim)
        };
        faster.then(|| Self::new(form, generators))?
    }

    /// `a` must lie in the subalgebra.
    pub fn load(&self, a: &Multivector<T>) -> Dense<Vec<T>> {
        let (mut out, whole) = (self.zeros(), self.is_prefix());
        for (blade, x) in a.terms() {
            let held = self.generators.iter().rev().map(|i| blade.bits() >> i & 1);
            let bits = if whole { blade.bits() } else { held.fold(0, |bits, bit| bits << 1 | bit) };
            out[bits as usize] = x.clone();
        }
        Dense(out)
    }

    pub fn store(&self, a: Dense<Vec<T>>) -> Multivector<T> {
        let whole = self.is_prefix();
        let term = |blade: Blade| {
            let held = blade.generators().map(|i| 1 << self.generators[i]);
            let outer = if whole { blade } else { Blade::from_bits(held.sum()) };
            (outer, a.0[blade.bits() as usize].clone())
        };
        Blade::all(self.dim()).map(term).filter(|term| !term.1.vanishes()).collect()
    }

    /// Whether blades have the same bits here as in the whole algebra.
    fn is_prefix(&self) -> bool {
        self.generators.last().is_none_or(|last| last + 1 == self.dim())
    }
}

impl<T: Ring> Bilinear<T> for Subalgebra<T> {
    fn dim(&self) -> usize {
        self.form.dim()
    }

    #[inline]
    fn entry(&self, i: usize, j: usize) -> Option<T> {
        self.form.entry(i, j)
    }

    fn is_diagonal(&self) -> bool {
        self.form.is_diagonal()
    }

    fn is_symmetric(&self) -> bool {
        self.form.is_symmetric()
    }
}

impl<T: Ring> Space<T> for Subalgebra<T> {
    type Buffer = Vec<T>;

    fn zeros(&self) -> Vec<T> {
        vec![T::from_integer(0); 1 << self.dim()]
    }
}
