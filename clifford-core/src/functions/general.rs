//! The exponential, logarithm, roots and powers of any element.
//!
//! Each takes a closed form if the element has one, and otherwise iterates on products and
//! inverses alone. Every loop has a bound.

use num_traits::Float;

use super::sizes::{epsilon, magnitude};
use super::split::split;
use super::value::{Host, Value};
use crate::closed::exp::exp_scaled;
use crate::closed::plane::{plane_exp, plane_log};
use crate::closed::{Bivector, real};
use crate::products::{Grades, Terms, grades_of};
use crate::scale::gauge::Gauge;
use crate::{Blade, Real};

fn inverse_factorial(k: usize) -> f64 {
    (1..=k).fold(1.0, |value, factor| value / factor as f64)
}

/// An element as `trace + scale unit`, where `unit` has no trace and about size 1.
struct Centered<T, H: Host<T>> {
    trace: T,
    scale: T,
    unit: Value<T, H>,
    /// The grades of `unit` in the dotted basis.
    grades: Grades,
    /// `unit unit`
    square: Value<T, H>,
}

impl<T: Real, H: Host<T>> Centered<T, H> {
    fn new(x: &Value<T, H>, gauge: &Gauge) -> Self {
        // With the scalar in it, the sum would round away the trace of a small rest.
        let rest = x.map(|blade, &x| (blade != Blade::SCALAR).then_some(x));
        let dotted = rest.clone().dotted();
        let trace = x.scalar_part() + dotted.scalar_part();
        let (scale, unit) = rest.shifted(-dotted.scalar_part()).factor(gauge);
        Self { trace, scale, grades: grades_of(&dotted.terms) & !1, square: &unit * &unit, unit }
    }

    /// The square of `unit`, if it is a scalar.
    fn scalar_square(&self) -> Option<T> {
        // These grades hold blades only, so the rest of the square is rounding error.
        let dim = self.unit.generators().grade();
        let blade = [1, dim.saturating_sub(1), dim].iter().any(|grade| self.grades == 1 << grade);
        (blade || grades_of(&self.square.terms) <= 1).then(|| self.square.trace())
    }

    /// Whether, as far as rounding can tell, `unit` is nilpotent and the trace is not positive.
    /// The sign of its scalar `square` is then noise, and a root or a logarithm would be too.
    fn is_on_the_cut(&self, square: T, gauge: &Gauge) -> bool {
        self.trace <= T::zero()
            && magnitude(square) <= 4.0 * epsilon::<T>() * self.unit.size_of_square(gauge)
    }

    /// `a + b unit`
    fn combine(&self, a: T, b: T) -> Value<T, H> {
        self.unit.scaled(b).shifted(a)
    }

    fn exp_plane(&self, square: T) -> Value<T, H> {
        let length = square.abs().sqrt();
        let angle = length * self.scale;
        if square > T::zero() && angle > T::one() {
            // The factors may overflow and underflow where their product does not.
            let [up, down] = [angle, -angle].map(|x| (self.trace + x).exp() * real(0.5));
            return self.combine(up + down, (up - down) / length);
        }
        let ((cosh, sinh), factor) = (plane_exp(square, self.scale), self.trace.exp());
        self.combine(cosh * factor, sinh * factor)
    }

    fn exp_bivector(&self) -> Option<Value<T, H>> {
        let fits = self.grades == 1 << 2 && self.unit.generators().grade() <= 5;
        let (scalar, b, w) = fits.then(|| exp_scaled(&self.unit, self.scale))??;
        Some((b + w).shifted(scalar).scaled(self.trace.exp())).filter(Value::is_finite)
    }

    /// The product of the exponentials of a bivector's planes, where a series would lose half the
    /// digits of the norm.
    fn exp_planes(&self) -> Option<Value<T, H>> {
        let huge = magnitude(self.scale) * Float::sqrt(epsilon::<T>()) > 1.0;
        if self.grades != 1 << 2 || !huge {
            return None;
        }
        let mut product = self.unit.constant(self.trace.exp());
        let (form, generators) = (self.unit.host.form(), self.unit.generators());
        let (mut part, mut current) = (self.unit.constant(T::zero()), 0);
        let mut multiply = |part: Value<T, H>| {
            let part = part.dotted_part(2);
            let (cosh, sinh) = plane_exp(part.square(), self.scale);
            product = &product * &part.scaled(sinh).shifted(cosh);
        };
        let read = |blade| self.unit.coefficient(blade);
        split(form, generators, read, |index, blade, x| {
            if core::mem::replace(&mut current, index) != index {
                multiply(core::mem::replace(&mut part, self.unit.constant(T::zero())));
            }
            part.terms.add_term(blade, x);
        })?;
        multiply(part);
        Some(product).filter(Value::is_finite)
    }

    /// Scaling and squaring of the Taylor series.
    fn exp_series(&self, gauge: &Gauge) -> Value<T, H> {
        let halvings = |log_size: f64| Float::ceil(log_size).clamp(0.0, 1100.0) as i32;
        let half = |count: i32| real::<T>(Float::powi(0.5, count));
        let radius = self.square.root_radius(gauge);
        let squarings = halvings(Float::log2(radius) + Float::log2(magnitude(self.scale)) + 1.0);
        let step = (0..squarings).fold(self.scale, |step, _| step * real(0.5));
        let series: [T; 16] = core::array::from_fn(|k| real(inverse_factorial(k + 1)));
        let y = self.unit.scaled(step);
        let excess = &y * &y.polynomial(&self.square.scaled(step).scaled(step), &series);
        // Squaring `exp - 1` keeps small terms that `exp` would round away. The trace joins as
        // late as it can without overflow.
        let late = halvings(Float::log2(magnitude(self.trace))).min(squarings);
        let excess = (late..squarings).fold(excess, |e, _| (&e * &e).plus(real(2.0), &e));
        let root = excess.shifted(T::one()).scaled((self.trace * half(late)).exp());
        (0..late).fold(root, |root, _| &root * &root)
    }

    /// The product of the two eigenvalues, and the square of `scale unit`.
    fn determinant(&self, square: T) -> (T, T) {
        let square = square * self.scale * self.scale;
        (self.trace * self.trace - square, square)
    }
}

impl<T: Real, H: Host<T>> Bivector<T> for Value<T, H> {
    type Quadvector = Self;

    fn square(&self) -> T {
        (self * self).trace()
    }

    fn wedge_square(&self) -> Self {
        (self * self).dotted_part(4)
    }

    fn quadvector_square(w: &Self) -> T {
        w.square()
    }

    fn times(&self, w: &Self) -> Option<Self> {
        Some((w * self).dotted_part(2))
    }
}

impl<T: Real, H: Host<T>> Value<T, H> {
    /// The radius around 1 in which the logarithm is a short series.
    const NEAR_ONE: f64 = 0.4;

    pub fn is_finite(&self) -> bool {
        let mut finite = true;
        self.terms.for_each(|_, x| finite &= x.is_finite());
        finite
    }

    pub fn exp(&self) -> Self {
        if !self.is_finite() {
            return self.map(|_, _| Some(T::nan())).shifted(T::nan());
        }
        let gauge = self.clone().shifted(-self.trace()).gauge(1.0);
        let x = Centered::new(self, &gauge);
        match x.scalar_square() {
            Some(square) => x.exp_plane(square),
            None => {
                x.exp_bivector().or_else(|| x.exp_planes()).unwrap_or_else(|| x.exp_series(&gauge))
            }
        }
    }

    pub fn sqrt(&self) -> Option<Self> {
        if self.is_zero() || !self.is_finite() {
            return self.is_zero().then(|| self.clone());
        }
        let gauge = self.gauge(0.0);
        let (scale, unit) = self.factor(&gauge);
        let x = Centered::new(&unit, &gauge);
        let Some(square) = x.scalar_square() else {
            return Some(unit.newton_root(&gauge)?.scaled(scale.sqrt())).filter(Self::is_finite);
        };
        if x.is_on_the_cut(square, &gauge) {
            return None;
        }
        let (determinant, square) = x.determinant(square);
        // Rounding may have pushed a zero eigenvalue below zero.
        let singular = determinant.abs() <= x.trace * x.trace * T::epsilon() * real(4.0);
        let modulus = if singular { T::zero() } else { determinant.sqrt() };
        let twice = if x.trace > T::zero() {
            ((x.trace + modulus) * real(2.0)).sqrt()
        } else {
            // The same number without cancellation, or underflow in the square.
            let length = (-x.square.trace()).sqrt() * x.scale;
            (square <= T::zero()).then(|| length / ((modulus - x.trace) * real(0.5)).sqrt())?
        };
        let root = x.combine(twice * real(0.5), x.scale / twice);
        // Near the cut the root may be huge, and its square then holds its rounding errors.
        let rounding = epsilon::<T>() * Float::powi(root.size(&gauge), 2);
        let undoes = x.trace > T::zero() || unit.tolerates(rounding, &gauge);
        (twice > T::zero() && undoes).then(|| root.scaled(scale.sqrt())).filter(Self::is_finite)
    }

    /// Newton's iteration for the root of an element of about size 1, in its stable form that
    /// updates the step (Iannazzo). A negative eigenvalue makes it wander and never settle.
    fn newton_root(&self, gauge: &Gauge) -> Option<Self> {
        // A start that is not a round number keeps eigenvalues near -1 from landing near 0.
        let start = (self * self).root_radius(gauge) * 0.83;
        let start = real::<T>((start > 0.0).then(|| Float::sqrt(start))?);
        let mut step = self.scaled(real::<T>(0.5) / start).shifted(start * real(-0.5));
        let mut root = step.clone().shifted(start);
        let (epsilon, mut last) = (epsilon::<T>(), f64::INFINITY);
        // Any longer, and rounding errors would carry a negative eigenvalue off the axis.
        for _ in 0..(8.0 - 0.65 * Float::log2(epsilon)) as usize {
            step = (&(&step * &root.inverse()?) * &step).scaled(real(-0.5));
            let (size, whole) = (step.size(gauge), root.size(gauge));
            // At a zero eigenvalue the steps only halve, and all the rest add up to one more.
            let halving =
                size <= 8.0 * Float::sqrt(epsilon) * whole && Float::abs(size / last - 0.5) < 0.005;
            root = root.plus(real(if halving { 2.0 } else { 1.0 }), &step);
            if halving || size <= epsilon * whole {
                return self.checked_root(root, gauge);
            }
            last = size;
        }
        None
    }

    /// `root`, if it squares to this element. The iteration never looks at the element again, so
    /// its rounding errors add up; a root that misses is corrected by what it misses.
    fn checked_root(&self, mut root: Self, gauge: &Gauge) -> Option<Self> {
        for _ in 0..3 {
            let miss = &root * &root - self;
            if self.tolerates(miss.size(gauge), gauge) {
                return Some(root);
            }
            // From both sides, which keeps the step stable near the cut.
            let inverse = root.inverse()?;
            root = root.plus(real(-0.25), &(&inverse * &miss + &miss * &inverse));
        }
        None
    }

    pub fn log(&self) -> Option<Self> {
        if !self.is_finite() {
            return None;
        }
        let gauge = self.gauge(0.0);
        let is_near_one = self.is_near_one(&gauge);
        let (scale, unit) =
            if is_near_one { (T::one(), self.clone()) } else { self.factor(&gauge) };
        let x = Centered::new(&unit, &gauge);
        let Some(square) = x.scalar_square() else {
            let log = unit.clone().log_by_roots(&gauge)?;
            let undoes = is_near_one || unit.has_log(&log, &gauge);
            return undoes.then(|| log.shifted(scale.ln()));
        };
        if x.is_on_the_cut(square, &gauge) {
            return None;
        }
        let (determinant, square) = x.determinant(square);
        if determinant <= x.trace * x.trace * T::epsilon() * real(4.0) {
            return None;
        }
        let excess = (x.trace - T::one()) * (x.trace + T::one()) - square;
        let twice = if excess.abs() < real(0.5) { excess.ln_1p() } else { determinant.ln() };
        let modulus = determinant.sqrt();
        let slope = plane_log(x.trace / modulus, square / determinant)? * x.scale / modulus;
        // Near the cut the logarithm may be huge, and a rounding error in its angle as costly.
        let rounding = 4.0 * epsilon::<T>() * magnitude(slope * modulus) * x.unit.size(&gauge);
        let undoes = x.trace > T::zero() || unit.tolerates(rounding, &gauge);
        undoes.then(|| x.combine(twice * real(0.5) + scale.ln(), slope)).filter(Self::is_finite)
    }

    /// Whether `log` undoes to this element.
    fn has_log(&self, log: &Self, gauge: &Gauge) -> bool {
        self.tolerates((log.exp() - self).size(gauge), gauge)
    }

    /// The logarithm of a rotor, if it is a bivector.
    ///
    /// From six generators on, the principal one is not if the angles add up to more than pi.
    pub fn rotor_log(&self) -> Option<Self> {
        let log = self.log()?;
        // The scalar part only tells how far the norm has drifted.
        let rest = log.map(|blade, &x| (blade.grade() > 2).then_some(x));
        let gauge = self.gauge(0.0);
        let miss = (&rest * self).size(&gauge);
        self.tolerates(miss, &gauge).then(|| log.dotted_part(2))
    }

    /// Whether the element is further from a zero divisor than rounding could have moved it.
    fn is_regular(&self, gauge: &Gauge) -> bool {
        self.inverse().is_some_and(|x| x.size(gauge) * self.size(gauge) * epsilon::<T>() < 0.125)
    }

    fn is_near_one(&self, gauge: &Gauge) -> bool {
        let excess = self.clone().shifted(-T::one());
        (&excess * &excess).root_radius(gauge) <= Self::NEAR_ONE
    }

    /// Takes roots until the element is near 1, and there `log x = 2 atanh((x - 1) / (x + 1))`.
    fn log_by_roots(mut self, gauge: &Gauge) -> Option<Self> {
        // A zero divisor may have roots, but it has no logarithm.
        self.is_regular(gauge).then_some(())?;
        for roots in 0..32 {
            if self.is_near_one(gauge) {
                let z = &self.clone().shifted(-T::one()) * &self.shifted(T::one()).inverse()?;
                let square = &z * &z;
                let series: [T; 16] = core::array::from_fn(|k| real(2.0 / (2 * k + 1) as f64));
                let log = &z * &square.polynomial(&(&square * &square), &series);
                return Some(log.scaled(real(Float::powi(2.0, roots))));
            }
            self = self.newton_root(gauge)?;
        }
        None
    }

    pub fn powf(&self, exponent: T) -> Option<Self> {
        // `vanishes`, so that an exponent with a derivative keeps it.
        let is = |value: f64| (exponent - real(value)).vanishes();
        match exponent.to_i32() {
            Some(whole) if is(whole.into()) => self.powi(whole),
            _ if is(0.5) => self.sqrt(),
            _ if self.is_zero() => (exponent > T::zero()).then(|| self.clone()),
            _ if exponent.is_finite() => {
                Some(self.log()?.scaled(exponent).exp()).filter(Self::is_finite)
            }
            _ => None,
        }
    }

    /// `x / sqrt(~x x)`, or `x / sqrt(-~x x)` if the squared norm is negative.
    pub fn normalize(&self) -> Option<Self> {
        let gauge = self.gauge(0.0);
        let (_, unit) = self.factor(&gauge);
        let norm = &unit.reverse() * &unit;
        // The mean with the reverse removes rounding errors that would hide a closed form.
        let half = real(if norm.trace() < T::zero() { -0.5 } else { 0.5 });
        let norm = (norm.reverse() + norm).scaled(half);
        norm.is_regular(&gauge).then_some(())?;
        Some(&unit * &norm.sqrt()?.inverse()?)
    }
}
