//! Where the attribute can stand, and over which algebras and scalars.

use clifford_algebra::batch::Splat;
use clifford_algebra::pga3::{self, Direction, Motor, Point, Twist};
use clifford_algebra::{Real, Ring, clifford_algebra, fuse};
use hyperdual::Dual;

#[fuse(pga3)]
mod kernels {
    use clifford_algebra::pga3::{Direction as Arrow, *};

    type Pose = Motor<f32>;
    const DRAG: [f32; 2] = [0.5, 0.25];

    struct State {
        pose: Pose,
        speed: f32,
    }

    impl State {
        fn advanced(self, dt: f32) -> Self {
            let ahead = Motor::from_translation([self.speed * dt, 0.0, 0.0]);
            Self { pose: self.pose * ahead, speed: self.speed * DRAG[0] }
        }
    }

    /// It has the name of a private method of ours.
    trait Times {
        fn times(self, count: f32) -> Self;
    }

    impl Times for Motor<f32> {
        fn times(self, count: f32) -> Self {
            Motor::from_twist(self.to_twist() * count)
        }
    }

    /// It has the name of a private function of ours.
    fn cross(a: Arrow<f32>, b: Arrow<f32>) -> Arrow<f32> {
        a - b
    }

    pub fn glide(pose: Pose, speed: f32) -> Pose {
        State { pose, speed }.advanced(1.0).advanced(1.0).pose
    }

    pub fn reached(pose: &Pose, speed: f32, back: Arrow<f32>) -> Arrow<f32> {
        cross(Arrow::from(glide(*pose, speed).times(2.0).translation()), back)
    }
}

#[test]
fn the_functions_of_a_module_call_each_other() {
    let (rest, back) = (Motor::default(), Direction::new(1.0, 1.0, 0.0));
    assert_eq!(kernels::glide(rest, 4.0).translation(), [6.0, 0.0, 0.0]);
    assert_eq!(kernels::reached(&rest, 4.0, back), Direction::new(11.0, -1.0, 0.0));
    let mut reached = [[0.0; 3]; 2];
    kernels::reached_batch(Splat(rest), &[2.0, 0.0], Splat(back), &mut reached).unwrap();
    assert_eq!(reached, [[5.0, -1.0, 0.0], [-1.0, -1.0, 0.0]]);
}

#[fuse(clifford_algebra::pga3)]
fn height<T: Real>(velocity: Twist<T>, time: T) -> T {
    Motor::from_twist(velocity * time).transform(Point::new(T::one(), T::zero(), T::zero())).y
}

#[fuse(pga3)]
fn volume<S>(a: Point<S>, b: Point<S>, c: Point<S>, d: Point<S>) -> S
where
    S: Ring,
{
    a & b & c & d
}

#[test]
fn a_generic_scalar_may_be_dual_or_exact() {
    let [zero, one] = [0.0, 1.0].map(Dual::from_real);
    let spin = Twist { angular: [zero, zero, one], linear: [zero; 3] };
    let sine = height(spin, Dual::new(0.5, 1.0));
    assert!(
        (sine.real() - 0.5_f64.sin()).abs() < 1e-15 && (sine.dual() - 0.5_f64.cos()).abs() < 1e-15
    );

    let corners = [[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 4_i64]].map(Point::from);
    assert_eq!(volume(corners[0], corners[1], corners[2], corners[3]).abs(), 24);
    let [a, b, c, d] = corners.map(|corner| Splat(corner.map(|&x| x as f64)));
    let mut volumes = [0.0_f64; 3];
    volume_batch(a, b, c, d, &mut volumes).unwrap();
    assert_eq!(volumes.map(f64::abs), [24.0; 3]);
}

#[test]
fn an_algebra_in_a_function_body_with_a_form_that_is_not_symmetric() {
    clifford_algebra! {
        skew, B = [[1, 2], [5, 3]];
        fn square(v: Vector) -> Scalar { v * v }
    }

    #[fuse(skew)]
    fn product(a: skew::Vector<f64>, b: skew::Vector<f64>) -> skew::Even<f64> {
        a * b + skew::square(a)
    }
    assert_eq!(product(skew::Vector::E2, skew::Vector::E1), skew::Even::new(8.0, -1.0));
}

#[test]
fn types_without_named_fields() {
    clifford_algebra!(seven, signature = (7, 0));

    #[fuse(seven)]
    fn doubled(x: &seven::Multivector<f64>) -> seven::Multivector<f64> {
        x * 2.0
    }
    assert_eq!(doubled(&seven::Multivector::from_fn(|i| i as f64))[127], 254.0);
}
