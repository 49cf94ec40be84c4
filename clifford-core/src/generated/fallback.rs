//! The operations that the macro did not unroll: load the operands, run a kernel, store.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::element::{gather, scatter, scatter_into};
use super::{Constants, Kind, Spec, Tables};
use crate::blade::binomial;
use crate::dense::{self, Coefficients, Product, Space};
use crate::operations::{self as definitions, Arithmetic, Map, Step};
#[cfg(feature = "alloc")]
use crate::products::Sparse;
use crate::products::{self, Dense, Grades, Terms};
use crate::scalar::signed;
use crate::{Blade, Ring};

/// `a + b`, or `a - b` if `subtract`.
#[inline]
pub fn sum<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    a: &L::Of<T>,
    b: &R::Of<T>,
    subtract: bool,
) -> K::Of<T> {
    if const { same_slots::<L, K>() && same_slots::<R, K>() } {
        return K::from_fn(|i| L::get(a, i).clone() + signed(subtract, R::get(b, i).clone()));
    }
    let right = R::terms::<T, C>(b).map(|(blade, x)| (blade, signed(subtract, x)));
    let work = L::LAYOUT.len + R::LAYOUT.len;
    Work::<T, L::Algebra, C>::load(work, L::terms::<T, C>(a).chain(right)).store::<K>()
}

/// One of the bilinear products.
pub fn product<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    a: &L::Of<T>,
    b: &R::Of<T>,
    product: Product,
) -> K::Of<T> {
    if const { is_scalar::<R>() && same_slots::<L, K>() } && product == Product::Clifford {
        return K::from_fn(|i| L::get(a, i).clone() * R::get(b, 0).clone());
    }
    if const { prefers_sparse::<L::Algebra>(pairs::<L, R>()) } {
        let (a, b) = load_pair::<L, R, T, C>(a, b);
        return a.product(product, &b).store::<K>();
    }
    let space = Tables::<L::Algebra, C>::NEW;
    #[cfg(feature = "alloc")]
    if const {
        L::Algebra::DIM > dense::INLINE_DIM
            && !is_scalar::<K>()
            && !<Tables<L::Algebra, C> as Space<T>>::IS_EXTREME
    } && product.is_basic()
    {
        let mut scratch = dense::Scratch::<T, 5>::new(L::Algebra::DIM);
        let [left, right, out, first, second] = scratch.buffers();
        scatter_into::<L, T, C>(a, left);
        scatter_into::<R, T, C>(b, right);
        if dense::product_into(&space, product, [left, right], out, [first, second]) {
            return gather::<K, T>(out);
        }
    }
    // Filled where they stand: to move a buffer of a whole page can take as long as the product.
    let (mut left, mut right) =
        (Dense(Space::<T>::zeros(&space)), Dense(Space::<T>::zeros(&space)));
    scatter_into::<L, T, C>(a, left.0.as_mut());
    scatter_into::<R, T, C>(b, right.0.as_mut());
    if const { is_scalar::<K>() } && !matches!(product, Product::Wedge | Product::Regressive) {
        let scalar = dense::scalar_product(&space, &left, &right);
        return K::from_fn(|_| scalar.clone());
    }
    gather::<K, T>(dense::product(&space, product, &left, &right).0.as_ref())
}

/// Runs the `definition` of an operation.
pub(super) fn binary<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    a: &L::Of<T>,
    b: &R::Of<T>,
    definition: impl FnOnce(
        &mut Kernels<T, L::Algebra, C>,
        &Work<T, L::Algebra, C>,
        &Work<T, L::Algebra, C>,
    ) -> Result<Work<T, L::Algebra, C>, Infallible>,
) -> K::Of<T> {
    let (a, b) = load_pair::<L, R, T, C>(a, b);
    let Ok(result) = definition(&mut Kernels(PhantomData), &a, &b);
    result.store::<K>()
}

/// The versor `m` applied to terms of the kind `R`. `scale` is the reciprocal of its squared norm.
pub fn transform<L: Kind, R: Kind, K: Kind, T: Ring, C: Constants<T>>(
    m: &L::Of<T>,
    x: impl Iterator<Item = (Blade, T)>,
    scale: &T,
) -> K::Of<T> {
    let work = pairs::<L, R>();
    let (m, x) = (Work::<T, L::Algebra, C>::of::<L>(work, m), Work::load(work, x));
    let (on, grades) = (&mut Kernels(PhantomData), R::LAYOUT.grades.into());
    let Ok(image) = definitions::transform(on, [&m, &m.reverse()], &x, grades);
    let image = image.store::<K>();
    K::from_fn(|slot| K::get(&image, slot).times(scale))
}

/// One of the linear maps. It is inlined, so that `map` is a constant.
#[inline(always)]
pub fn map<L: Kind, K: Kind, T: Ring, C: Constants<T>>(a: &L::Of<T>, map: Map) -> K::Of<T> {
    if let Some(first) = const { first_slot::<L, K>() } {
        let negated = match map {
            Map::Identity => Some(0_u32),
            Map::Neg => Some(!0),
            Map::Involute => Some(0xaaaa_aaaa),
            Map::Reverse if L::Algebra::SYMMETRIC => Some(0xcccc_cccc),
            Map::Conjugate if L::Algebra::SYMMETRIC => Some(0x6666_6666),
            _ => None,
        };
        if let Some(negated) = negated {
            let (mut out, mut start) = (K::from_fn(|slot| L::get(a, first + slot).clone()), 0);
            for (grade, &end) in const { &grade_ends::<K>() }[..=K::Algebra::DIM].iter().enumerate()
            {
                for slot in start..if negated >> grade & 1 == 1 {
                    K::LAYOUT.len.min(end as usize)
                } else {
                    0
                } {
                    *K::get_mut(&mut out, slot) = -L::get(a, first + slot).clone();
                }
                start = end as usize;
            }
            return out;
        }
    }
    by_terms::<L, K, T, C>(a, map)
}

fn by_terms<L: Kind, K: Kind, T: Ring, C: Constants<T>>(a: &L::Of<T>, map: Map) -> K::Of<T> {
    let a = Work::<T, L::Algebra, C>::of::<L>(L::LAYOUT.len, a);
    if map == Map::Identity { a } else { a.image(map) }.store::<K>()
}

/// The scalar part of `a ~a`.
pub fn norm_squared<L: Kind, K: Kind, T: Ring, C: Constants<T>>(a: &L::Of<T>) -> K::Of<T> {
    let a = Work::<T, L::Algebra, C>::of::<L>(L::LAYOUT.len, a);
    let scalar = a.scalar_product(&a.reverse());
    K::from_fn(|_| scalar.clone())
}

/// Runs definitions on coefficients.
pub(super) struct Kernels<T, A, C>(PhantomData<(T, A, C)>);

impl<T: Ring, A: Spec, C: Constants<T>> Arithmetic for Kernels<T, A, C> {
    type Value = Work<T, A, C>;
    type Error = Infallible;

    fn is_symmetric(&self) -> bool {
        A::SYMMETRIC
    }

    fn sum(&mut self, a: &Self::Value, b: &Self::Value, subtract: bool) -> Step<Self> {
        let mut sum = a.image(Map::Identity);
        b.for_each(|blade, x| sum.add_term(blade, signed(subtract, x.clone())));
        Ok(sum)
    }

    fn product(
        &mut self,
        product: Product,
        a: &Self::Value,
        b: &Self::Value,
        grades: Grades,
    ) -> Step<Self> {
        let whole = a.product(product, b);
        Ok(if grades == definitions::ALL { whole } else { self.part(&whole, grades) })
    }

    fn map(&mut self, map: Map, a: &Self::Value) -> Step<Self> {
        Ok(a.image(map))
    }

    fn part(&mut self, a: &Self::Value, grades: Grades) -> Self::Value {
        a.filter_map(|blade, x| (grades >> blade.grade() & 1 == 1).then(|| (blade, x.clone())))
    }

    fn half(&mut self, a: &Self::Value) -> Step<Self> {
        Ok(a.filter_map(|blade, x| Some((blade, C::divide(x.clone(), 2)))))
    }
}

const fn same_slots<A: Kind, B: Kind>() -> bool {
    !A::LAYOUT.declared && !B::LAYOUT.declared && A::LAYOUT.grades == B::LAYOUT.grades
}

/// For each grade, the slots of `K` up to its end.
const fn grade_ends<K: Kind>() -> [u32; dense::MAX_DIM + 1] {
    let (mut ends, mut grade, mut end) = ([0; _], 0, 0);
    while grade <= K::Algebra::DIM {
        end += (K::LAYOUT.grades >> grade & 1) * binomial(K::Algebra::DIM, grade) as u32;
        ends[grade] = end;
        grade += 1;
    }
    ends
}

/// Where the slots of `K` start among those of `L`, if they lie there in a row.
const fn first_slot<L: Kind, K: Kind>() -> Option<usize> {
    let (whole, part) = (L::LAYOUT.grades, K::LAYOUT.grades);
    if L::LAYOUT.declared || K::LAYOUT.declared || part == 0 || part & !whole != 0 {
        return None;
    }
    let (ends, lowest) = (grade_ends::<L>(), part.trailing_zeros() as usize);
    let first = if lowest == 0 { 0 } else { ends[lowest - 1] as usize };
    if ends[part.ilog2() as usize] as usize - first == K::LAYOUT.len { Some(first) } else { None }
}

const fn is_scalar<K: Kind>() -> bool {
    !K::LAYOUT.declared && K::LAYOUT.grades == 1
}

const fn pairs<L: Kind, R: Kind>() -> usize {
    L::LAYOUT.len.saturating_mul(R::LAYOUT.len)
}

/// Whether `work` terms cost less than a pass over a whole multivector on the heap.
const fn prefers_sparse<A: Spec>(work: usize) -> bool {
    cfg!(feature = "alloc") && A::DIM > 9 && work < 1 << (A::DIM - 3)
}

/// An operand in the storage that suits it.
pub(super) enum Work<T: Ring, A: Spec, C: Constants<T>> {
    Dense(Coefficients<T, Tables<A, C>>),
    #[cfg(feature = "alloc")]
    Sparse(Sparse<T>),
}

type Operands<T, A, C> = (Work<T, A, C>, Work<T, A, C>);

fn load_pair<L: Kind, R: Kind, T: Ring, C: Constants<T>>(
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> Operands<T, L::Algebra, C> {
    let work = pairs::<L, R>();
    (Work::of::<L>(work, a), Work::of::<R>(work, b))
}

impl<T: Ring, A: Spec, C: Constants<T>> Work<T, A, C> {
    const SPACE: Tables<A, C> = Tables::NEW;

    fn load(work: usize, terms: impl Iterator<Item = (Blade, T)>) -> Self {
        match prefers_sparse::<A>(work) {
            #[cfg(feature = "alloc")]
            true => Self::Sparse(terms.collect()),
            _ => {
                let mut dense = Dense(Space::<T>::zeros(&Self::SPACE));
                terms.for_each(|(blade, x)| dense.add_term(blade, x));
                Self::Dense(dense)
            }
        }
    }

    fn of<K: Kind>(work: usize, value: &K::Of<T>) -> Self {
        match prefers_sparse::<A>(work) {
            #[cfg(feature = "alloc")]
            true => Self::Sparse(K::terms::<T, C>(value).collect()),
            _ => Self::Dense(scatter::<K, A, T, C>(value)),
        }
    }

    #[cfg(feature = "alloc")]
    fn coefficient(&self, blade: Blade) -> T {
        match self {
            Self::Dense(dense) => dense.0.as_ref()[blade.bits() as usize].clone(),
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => {
                sparse.0.get(&blade.bits()).cloned().unwrap_or_else(|| T::from_integer(0))
            }
        }
    }

    fn store<K: Kind>(&self) -> K::Of<T> {
        match self {
            Self::Dense(dense) => gather::<K, T>(dense.0.as_ref()),
            #[cfg(feature = "alloc")]
            Self::Sparse(_) if K::LAYOUT.declared => {
                K::from_blades(|blade| self.coefficient(blade))
            }
            // Most coefficients are zero, and a search for each would cost more than the product.
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => {
                let terms = crate::Multivector::from_sparse(sparse.clone()).into_iter();
                let mut terms =
                    terms.filter(|term| K::LAYOUT.grades >> term.0.grade() & 1 == 1).peekable();
                K::from_blades(|blade| match terms.next_if(|term| term.0 == blade) {
                    Some((_, x)) => x,
                    None => T::from_integer(0),
                })
            }
        }
    }

    fn product(&self, product: Product, other: &Self) -> Self {
        match (self, other) {
            (Self::Dense(a), Self::Dense(b)) => {
                Self::Dense(dense::product(&Self::SPACE, product, a, b))
            }
            #[cfg(feature = "alloc")]
            _ => product.direct(&Self::SPACE, self, other),
        }
    }

    fn image(&self, map: Map) -> Self {
        match map {
            Map::Identity | Map::Neg => {
                self.filter_map(|blade, x| Some((blade, signed(map == Map::Neg, x.clone()))))
            }
            Map::Reverse => self.reverse(),
            Map::Involute => products::involute(self),
            Map::Conjugate => products::involute(self).reverse(),
            Map::Dual => products::dual(A::DIM, self),
            Map::Undual => products::undual(A::DIM, self),
        }
    }

    fn scalar_product(&self, other: &Self) -> T {
        match (self, other) {
            (Self::Dense(a), Self::Dense(b)) => dense::scalar_product(&Self::SPACE, a, b),
            #[cfg(feature = "alloc")]
            _ => self.product(Product::LeftContraction, other).coefficient(Blade::SCALAR),
        }
    }

    fn reverse(&self) -> Self {
        match self {
            Self::Dense(dense) => Self::Dense(dense::reverse(&Self::SPACE, dense)),
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => Self::Sparse(products::reverse(&Self::SPACE, sparse)),
        }
    }
}

impl<T: Ring, A: Spec, C: Constants<T>> Terms<T> for Work<T, A, C> {
    fn empty(&self) -> Self {
        match self {
            Self::Dense(dense) => Self::Dense(dense.empty()),
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => Self::Sparse(sparse.empty()),
        }
    }

    fn for_each(&self, visit: impl FnMut(Blade, &T)) {
        match self {
            Self::Dense(dense) => dense.for_each(visit),
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => sparse.for_each(visit),
        }
    }

    fn add_term(&mut self, blade: Blade, value: T) {
        match self {
            Self::Dense(dense) => dense.add_term(blade, value),
            #[cfg(feature = "alloc")]
            Self::Sparse(sparse) => sparse.add_term(blade, value),
        }
    }
}
