//! Each construct of the language.

use std::f32::consts::{FRAC_PI_4, PI};

use clifford_algebra::pga3::{self, Direction, Line, Motor, Plane, Point, Twist};

use crate::twins::USUAL;

const GRAVITY: f32 = 9.81;

twins! { pga3, USUAL, 1e-4, batches;
    fn a_mask_from_a_loop(center: Point<f32>, radius: f32, planes: [Plane<f32>; 6]) -> bool {
        let mut inside = true;
        for plane in planes {
            inside &= (plane & center) > -radius - 3.0;
        }
        inside
    }

    fn assignment(a: f32, b: f32, point: Point<f32>) -> ([f32; 3], Point<f32>) {
        let (mut all, mut pair, mut moved) = ([a; 3], (a, b), point);
        all[1] += b;
        all[2] *= all[1];
        (pair.0, pair.1) = (pair.1, pair.0 - 1.0);
        moved.y -= pair.1;
        moved.z /= 3.0;
        all[0] = pair.0;
        (all, moved)
    }

    fn patterns(point: Point<f32>, row: [f32; 4], pair: (f32, Direction<f32>)) -> f32 {
        let (Point { x, z: height, .. }, [first, .., last]) = (point, row);
        let (scale, Direction { y, .. }) = pair;
        let [u, _, w]: [f32; 3] = point.into();
        x * first + height * last - scale * y + u * w
    }

    fn ranges(row: [f32; 4], x: f32) -> f32 {
        const STEPS: usize = 3;
        let mut sum = 0.0;
        for i in (0..=STEPS).rev() {
            for (j, entry) in row.iter().enumerate().skip(i) {
                sum = sum * x + entry * (i + j / 2) as f32;
            }
        }
        sum
    }

    fn branches(a: f32, b: f32, flag: bool) -> f32 {
        let mut x = a;
        if flag && a < b {
            x = b;
        } else if !flag || a == b {
            x -= 1.0;
            if x >= 0.0 {
                x *= 2.0;
            }
        }
        if (a != 0.0) ^ (b <= 1.0) { x } else { -x }
    }

    fn early_returns(row: [f32; 4], limit: f32) -> (f32, bool) {
        let mut sum = 0.0;
        for entry in row {
            if entry > limit {
                return (sum, true);
            }
            sum += entry;
        }
        (limit, false)
    }

    fn an_arm_that_is_not_taken_does_no_harm(a: f32, b: f32) -> [f32; 3] {
        [
            if b == 0.0 { 0.0 } else { a / b },
            if a > 0.0 { a.ln() + a.sqrt() } else { 1.0 },
            if a.abs() <= 1.0 { a.acos() * a.asin() } else { a },
        ]
    }

    fn question_marks(a: Point<f32>, b: Point<f32>, floor: Plane<f32>) -> Option<Point<f32>> {
        let line: Line<f32> = a.join(b)?;
        (line.direction().dot(floor.normal()).abs() > 0.1).then_some(line.meet(floor)?)
    }

    fn options(a: Option<f32>, b: Option<f32>, way: Direction<f32>) -> (f32, bool, Option<f32>) {
        let unit = way.unit();
        let Some(first) = a.or(b) else { return (0.0, unit.is_none(), None) };
        let sum = match b {
            Some(x) if x > 0.0 => x + first,
            Some(x) => x - first,
            None => first,
        };
        (sum + unit.map_or(2.0, |unit| unit.x) + b.unwrap_or(7.0), unit.is_some(), a.filter(|&x| x < 1.0))
    }

    fn scalar_functions(x: f32, y: f32) -> [f32; 16] {
        let (sin, cos) = x.sin_cos();
        let small = y.clamp(-0.9, 0.9);
        [
            x.min(y), f32::max(x, y), x.copysign(y + 0.5), x.atan2(y + 0.5), small.acos(), small.asin(),
            small.tan(), x.exp(), (y.abs() + 0.1).ln(), x.sinh(), f32::cosh(x), x.powi(3),
            (y + 3.0).powi(-2), x.hypot(y), sin * PI + cos * FRAC_PI_4, (x + 3.0).recip(),
        ]
    }

    fn powers(x: f32, y: f32) -> [f32; 9] {
        [
            x.abs().powf(y), f32::powf(x, 3.0), 2_f32.powf(y), x.exp2(), x.exp_m1(), (y.abs() + 0.1).log2(),
            x.cbrt(), x.tanh(), f64::from(x).rem_euclid(0.7).powf(1.5) as f32,
        ]
    }

    fn a_power_of_a_scalar_and_of_a_rotor(turn: pga3::Rotor<f32>, t: f32) -> Option<f32> {
        turn.powf(t.abs().powf(0.5)).map(|part| part.w.powf(2.0))
    }

    fn constants(x: f32) -> [f32; 4] {
        const HALF: f32 = 1.0 / 2.0;
        [x * GRAVITY, x * HALF + std::f32::consts::TAU, x.max(f32::EPSILON) + x.min(f32::MAX), x.to_radians()]
    }

    fn closures_and_iterators(points: [Point<f32>; 3], weights: [f32; 3]) -> (f32, bool, [f32; 3]) {
        let height = |point: &Point<f32>| point.z + weights[0];
        let sum: f32 = points.iter().zip(weights).map(|(point, weight)| height(point) * weight).sum();
        (sum, points.iter().any(|point| point.x > 1.0), std::array::from_fn(|i| weights[2 - i]))
    }

    fn a_rigid_body(pose: Motor<f32>, velocity: Twist<f32>, dt: f32) -> (Motor<f32>, Twist<f32>) {
        let [x, y, z] = velocity.linear;
        let velocity = Twist { linear: [x, y, z - GRAVITY * dt], ..velocity };
        ((pose * Motor::from_twist(velocity * dt)).normalize().unwrap_or(pose), velocity)
    }
}
