//! The operations of `pga3` that the algorithms use, on the plain numbers of their memory.
//!
//! There a twist is `angular` and then `linear`, and a wrench `torque` and then `force`, so that
//! their [`inner`] product is a power.

use clifford_core::generated::Elementary;

use super::verdict::{Cause, Verdict};
pub(super) use crate::pga3::frame::{Placement, combination, cross, dot, sum};
use crate::pga3::{self, Line, Motor, Rotor, Twist, Wrench};

/// A wrench in a caller's slice: the type itself, or in a batch the numbers of its fields.
pub(super) trait StoredWrench<V>: Copy {
    fn load(self) -> Wrench<V>;
    fn store(wrench: Wrench<V>) -> Self;
}

impl<V: Copy> StoredWrench<V> for Wrench<V> {
    #[inline(always)]
    fn load(self) -> Self {
        self
    }

    #[inline(always)]
    fn store(wrench: Self) -> Self {
        wrench
    }
}

impl<V: Copy> StoredWrench<V> for [V; 6] {
    #[inline(always)]
    fn load(self) -> Wrench<V> {
        const { assert!(core::mem::offset_of!(Wrench<f32>, force) == 0) };
        Wrench::from_force_torque(self)
    }

    #[inline(always)]
    fn store(wrench: Wrench<V>) -> Self {
        wrench.to_force_torque()
    }
}

/// The sum of the products of `a` and `b`, which are not empty.
#[inline(always)]
pub(super) fn inner<V: Elementary>(a: &[V], b: &[V]) -> V {
    let mut total = a[0] * b[0];
    for (a, b) in a[1..].iter().zip(&b[1..]) {
        total = total.plus_product(a, b);
    }
    total
}

/// `a + b * factor`
#[inline(always)]
pub(super) fn plus_times<V: Elementary, const N: usize>(
    mut a: [V; N],
    b: [V; N],
    factor: V,
) -> [V; N] {
    for i in 0..N {
        a[i] = a[i].plus_product(&b[i], &factor);
    }
    a
}

/// Takes `b * factor` from `a`.
#[inline(always)]
pub(super) fn take_times<V: Elementary>(a: &mut [V], b: &[V], factor: V) {
    for (a, b) in a.iter_mut().zip(b) {
        *a = a.minus_product(b, &factor);
    }
}

#[inline(always)]
pub(super) fn scaled<V: Elementary, const N: usize>(a: [V; N], factor: V) -> [V; N] {
    combination([a], [factor])
}

/// As [`Twist::bracket`].
#[inline(always)]
pub(super) fn bracket<V: Elementary>(twist: [V; 6], other: [V; 6]) -> [V; 6] {
    pga3::carried(Line::from(twist), Line::from(other)).into()
}

/// As [`Motor::transform_twist`].
#[inline(always)]
pub(super) fn moved<V: Elementary>(motor: Motor<V>, twist: [V; 6]) -> [V; 6] {
    pga3::moved(motor, Line::from(twist)).into()
}

/// As [`Motor::translation`].
#[inline(always)]
pub(super) fn translation<V: Elementary>(motor: Motor<V>) -> [V; 3] {
    let half = <[V; 3]>::from(pga3::translator(motor));
    sum(half, half)
}

/// As `Motor::from`.
#[inline(always)]
pub(super) fn turn<V: Elementary>(rotor: Rotor<V>) -> Motor<V> {
    let ([x, y, z, w], zero) = (<[V; 4]>::from(rotor), V::from_integer(0));
    Motor::from([x, y, z, w, zero, zero, zero, zero])
}

/// A twist of the outer frame, in `frame`.
#[inline(always)]
pub(super) fn inwards<V: Elementary>(frame: &Placement<V>, twist: [V; 6]) -> [V; 6] {
    frame.inner_twist(Twist::from(twist)).into()
}

/// A wrench of `frame`, in the outer frame.
#[inline(always)]
pub(super) fn outwards<V: Elementary>(frame: &Placement<V>, numbers: [V; 6]) -> [V; 6] {
    frame.outer_wrench(Wrench::from_torque_force(numbers)).to_torque_force()
}

/// `inner`, which is given in `frame`, in the outer frame.
#[inline(always)]
pub(super) fn nested<V: Elementary>(frame: &Placement<V>, inner: &Placement<V>) -> Placement<V> {
    let [x, y, z] = inner.axes;
    Placement {
        axes: [frame.outer_direction(x), frame.outer_direction(y), frame.outer_direction(z)],
        origin: frame.outer_point(inner.origin),
    }
}

/// Six numbers, of which only the one at `axis` is not zero.
#[inline(always)]
pub(super) fn along<V: Elementary>(axis: usize, size: V) -> [V; 6] {
    let mut numbers = [V::from_integer(0); 6];
    numbers[axis] = size;
    numbers
}

/// Whether all of the `numbers` are finite.
#[inline(always)]
pub(super) fn is_finite<V: Elementary>(numbers: &[V]) -> V::Mask {
    let mut all = V::mask(true);
    for &number in numbers {
        all = all & V::less_or_equal(V::abs(number), V::max_value());
    }
    all
}

/// The `numbers`, of which the first four are a quaternion, over its norm. It is NaN if that is zero.
#[inline(always)]
pub(super) fn normalized<V: Elementary, const N: usize>(mut numbers: [V; N]) -> [V; N] {
    let [x, y, z, w] = [numbers[0], numbers[1], numbers[2], numbers[3]];
    // So that the squares stay in range.
    let largest = V::max(V::max(V::abs(x), V::abs(y)), V::max(V::abs(z), V::abs(w)));
    for number in &mut numbers {
        *number = *number / largest;
    }
    scaled(numbers, V::from_integer(1) / V::sqrt(inner(&numbers[..4], &numbers[..4])))
}

/// The pose of a floating joint.
#[derive(Clone, Copy)]
pub(super) struct FreePose<V> {
    pub origin: [V; 3],
    pub rotor: Rotor<V>,
}

impl<V: Elementary> FreePose<V> {
    /// Reads `x y z qx qy qz qw` from the front of `positions`.
    #[inline(always)]
    pub fn read(positions: &[V], verdict: &mut Verdict<V>) -> Self {
        let &[x, y, z, qx, qy, qz, qw] = positions.first_chunk().expect("lengths are checked");
        let (origin, unit) = ([x, y, z], normalized([qx, qy, qz, qw]));
        verdict.note(!(is_finite(&origin) & is_finite(&unit)), Cause::Positions);
        Self { origin, rotor: Rotor::from(unit) }
    }

    #[inline(always)]
    pub fn numbers(self) -> [V; 7] {
        let ([x, y, z], [qx, qy, qz, qw]) = (self.origin, <[V; 4]>::from(self.rotor));
        [x, y, z, qx, qy, qz, qw]
    }

    #[inline(always)]
    pub fn motor(self) -> Motor<V> {
        let ([dx, dy, dz], zero) = (scaled(self.origin, V::number(0.5)), V::from_integer(0));
        let shift = Motor::from([zero, zero, zero, V::from_integer(1), dx, dy, dz, zero]);
        pga3::compose(shift, turn(self.rotor))
    }

    #[inline(always)]
    pub fn frame(self) -> Placement<V> {
        let Self { origin, rotor } = self;
        let [x, y, z] = [pga3::x_axis(rotor), pga3::y_axis(rotor), pga3::z_axis(rotor)];
        Placement { axes: [x.into(), y.into(), z.into()], origin }
    }
}
