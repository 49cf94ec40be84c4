//! Seeded inputs, and comparisons by coordinates.

use std::f64::consts::PI;

use clifford_algebra::pga3::{Line, Motor, Plane, Point};
use nalgebra::{Isometry3, UnitDualQuaternion, Vector3};

pub type V3 = Vector3<f64>;

pub struct Random(fastrand::Rng);

/// Runs a property on seeded inputs.
pub fn for_all(mut property: impl FnMut(&mut Random)) {
    let mut random = Random::with_seed(6);
    (0..200).for_each(|_| property(&mut random));
}

impl Random {
    pub fn with_seed(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn within(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn number(&mut self) -> f64 {
        self.within(-3.0, 3.0)
    }

    pub fn array<const N: usize>(&mut self) -> [f64; N] {
        [(); N].map(|()| self.number())
    }

    pub fn vector(&mut self) -> V3 {
        self.array().into()
    }

    pub fn unit(&mut self) -> V3 {
        self.vector().normalize()
    }

    /// Turns by up to 2π, so that both signs of the quaternion come up.
    pub fn isometry(&mut self) -> Isometry3<f64> {
        Isometry3::new(self.vector(), self.unit() * self.within(0.0, 2.0 * PI))
    }
}

pub fn motor(isometry: Isometry3<f64>) -> Motor<f64> {
    let dual = UnitDualQuaternion::from_isometry(&isometry);
    let ([x, y, z, w], [dx, dy, dz, dw]) = (dual.real.coords.into(), dual.dual.coords.into());
    Motor { x, y, z, w, dx, dy, dz, dw }
}

pub fn point(p: V3) -> Point<f64> {
    Point::new(p.x, p.y, p.z)
}

pub fn line(through: V3, along: V3) -> Line<f64> {
    let moment = through.cross(&along);
    Line::new(along.x, along.y, along.z, moment.x, moment.y, moment.z)
}

pub fn plane(through: V3, normal: V3) -> Plane<f64> {
    Plane::new(normal.x, normal.y, normal.z, -normal.dot(&through))
}

pub fn moved(isometry: Isometry3<f64>, p: V3) -> V3 {
    isometry.transform_point(&p.into()).coords
}

#[track_caller]
pub fn assert_within<const N: usize>(
    found: impl Into<[f64; N]>,
    expected: impl Into<[f64; N]>,
    tolerance: f64,
) {
    let (found, expected) = (found.into(), expected.into());
    let scale = expected.iter().fold(1.0, |scale, x| x.abs().max(scale));
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * scale);
    assert!(agree, "found {found:?}, expected {expected:?}");
}

#[track_caller]
pub fn assert_near<const N: usize>(found: impl Into<[f64; N]>, expected: impl Into<[f64; N]>) {
    assert_within(found, expected, 1e-12);
}

/// Up to the sign, which is not part of the motion.
#[track_caller]
pub fn assert_same_motion(found: Motor<f64>, expected: Isometry3<f64>) {
    let expected = motor(expected);
    let agreement: f64 = (0..4).map(|i| found[i] * expected[i]).sum();
    assert_near(if agreement < 0.0 { -found } else { found }, expected);
}

/// A place that is far from the origin, for inputs in single precision.
pub struct Far {
    pub distance: f64,
    /// Its translation is that far.
    pub pose: Isometry3<f64>,
}

/// Runs a property on seeded places 1 km and 10 km away.
pub fn far_away(mut property: impl FnMut(&mut Random, &Far)) {
    for distance in [1e3, 1e4] {
        for_all(|random| {
            let mut pose = random.isometry();
            pose.translation.vector = random.unit() * distance;
            property(random, &Far { distance, pose });
        });
    }
}

/// The nearest vector that `f32` holds.
pub fn rounded(v: V3) -> V3 {
    v.map(|x| f64::from(x as f32))
}

impl Far {
    /// The point with these coordinates at the place, as `f32` holds it.
    pub fn at(&self, x: f64, y: f64, z: f64) -> V3 {
        rounded(moved(self.pose, V3::new(x, y, z)))
    }

    /// They may differ by a few roundings of a coordinate, times `size`. An error that grew with
    /// the square of the distance would be a hundred times that.
    #[track_caller]
    pub fn assert_sized<const N: usize>(
        &self,
        found: impl Into<[f32; N]>,
        expected: impl Into<[f64; N]>,
        size: f64,
    ) {
        let (found, expected) = (found.into(), expected.into());
        let limit = 8.0 * f64::from(f32::EPSILON) * self.distance * size;
        let agree = found.iter().zip(expected).all(|(&a, b)| (f64::from(a) - b).abs() <= limit);
        assert!(agree, "found {found:?}, expected {expected:?} within {limit}");
    }

    #[track_caller]
    pub fn assert<const N: usize>(
        &self,
        found: impl Into<[f32; N]>,
        expected: impl Into<[f64; N]>,
    ) {
        self.assert_sized(found, expected, 1.0);
    }
}
