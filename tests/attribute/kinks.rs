//! A Jacobian is right where the function is smooth, though a step of it is not.

use clifford_algebra::{fuse, pga3};

#[fuse(pga3)]
mod smooth {
    use clifford_algebra::Real;
    use clifford_algebra::pga3::*;

    #[jacobian(w)]
    pub fn turned<T: Real>(w: Direction<T>, p: Point<T>) -> Point<T> {
        Rotor::from_axis_angle([w.x, w.y, w.z], w.length()).transform(p)
    }

    #[jacobian(r)]
    pub fn scaled_axis(r: Rotor<f32>) -> [f32; 3] {
        let (axis, angle) = r.to_axis_angle();
        axis.map(|x| x * angle)
    }

    #[jacobian(x)]
    pub fn cosine_of_root(x: f32) -> f32 {
        x.sqrt().cos()
    }

    #[jacobian(x)]
    pub fn sigmoid(x: f32) -> f32 {
        1.0 / (1.0 + (-x).exp())
    }

    #[jacobian(x)]
    pub fn both_halves(x: f64) -> f64 {
        x.max(0.0) + x.min(0.0)
    }

    #[jacobian(x)]
    pub fn special_case(x: f64) -> f64 {
        if x == 0.0 { 0.0 } else { x.sin() * x.exp() }
    }

    #[jacobian(x)]
    pub fn growth(x: f64) -> f64 {
        if x == 0.0 { 1.0 } else { (x.exp() - 1.0) / x }
    }

    /// Each is `x` near the origin, but for the way that it steps round it.
    #[jacobian(x)]
    pub fn guarded(x: f64, y: f64) -> [f64; 4] {
        let r = x.hypot(y);
        let (share, over) = (x / r, 1.0 / r);
        [
            if share.is_nan() { 0.0 } else { share * r.sin() },
            if over.is_finite() { x * over * r.sin() } else { 0.0 },
            if x.is_normal() { x } else { 0.0 },
            if r < f64::EPSILON { 0.0 } else { share * r.sin() },
        ]
    }

    #[jacobian(w)]
    pub fn length(w: Direction<f32>) -> f32 {
        w.length()
    }

    /// At a tie of `switch`, which does not matter, it varies on a scale far below any step.
    #[jacobian(x, switch)]
    pub fn fine(x: f32, switch: f32) -> f32 {
        (x * 1e7).sin() + switch.abs() * switch
    }

    #[jacobian(x)]
    pub fn in_doubles(x: f32) -> f32 {
        let x = f64::from(x);
        (x.mul_add(x, -x) % 7.0) as f32
    }

    #[jacobian(x, y)]
    pub fn power(x: f64, y: f64) -> f64 {
        x.powf(y)
    }

    #[jacobian(x, y)]
    pub fn wrapped(x: f64, y: f64) -> [f64; 2] {
        [x.rem_euclid(y), x.div_euclid(y) * x]
    }

    /// Each is `x` on both sides of a whole number, where one of its steps is not smooth.
    #[jacobian(x)]
    pub fn steps(x: f64) -> [f64; 3] {
        [x.cbrt().powi(3), x * (x.ceil() - x.floor()), x * ((x + 0.5).round() - (x - 0.5).round())]
    }

    #[jacobian(x)]
    pub fn cube_root(x: f64) -> f64 {
        x.cbrt()
    }

    #[jacobian(x)]
    pub fn saturated(x: f32) -> [f32; 2] {
        [x.tanh(), 1.0 / (1.0 + x.exp2())]
    }
}

#[track_caller]
fn assert_near<T: Into<f64> + Copy + std::fmt::Debug>(
    rows: &[T],
    expected: &[f64],
    tolerance: f64,
) {
    let is_near = |(&a, b): (&T, &f64)| (a.into() - b).abs() <= tolerance;
    assert!(rows.len() == expected.len() && rows.iter().zip(expected).all(is_near), "{rows:?}");
}

#[test]
fn an_axis_and_its_length_at_zero() {
    let expected = [0.0, 3.0, -2.0, -3.0, 0.0, 1.0, 2.0, -1.0, 0.0];
    let (w, p) = (pga3::Direction::new(0.0, 0.0, 0.0), pga3::Point::new(1.0, 2.0, 3.0));
    assert_near(smooth::turned_jacobian::<f64>(w, p).1.as_flattened(), &expected, 1e-12);

    let (mut points, mut rows) = ([[0.0_f32; 3]; 19], [[[0.0_f32; 3]; 3]; 19]);
    smooth::turned_jacobian_batch(
        &[[0.0_f32; 3]; 19],
        &[[1.0, 2.0, 3.0]; 19],
        (&mut points, &mut rows),
    )
    .unwrap();
    assert_eq!(points, [[1.0, 2.0, 3.0]; 19]);
    rows.iter().for_each(|rows| assert_near(rows.as_flattened(), &expected, 1e-5));
}

#[test]
fn an_axis_times_its_angle_at_the_identity() {
    let (_, rows) = smooth::scaled_axis_jacobian(pga3::Rotor::IDENTITY);
    assert_near(rows.as_flattened(), &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0], 1e-5);
}

#[test]
fn the_edge_of_a_domain() {
    assert_near(&smooth::cosine_of_root_jacobian(0.0).1[0], &[-0.5], 1e-6);
}

#[test]
fn a_step_that_overflows() {
    assert_near(&smooth::sigmoid_jacobian(-90.0).1[0], &[0.0], 1e-38);
    assert_near(&smooth::sigmoid_jacobian(0.0).1[0], &[0.25], 0.0);
}

#[test]
fn ties_and_special_cases() {
    assert_near(&smooth::both_halves_jacobian(0.0).1[0], &[1.0], 0.0);
    assert_near(&smooth::special_case_jacobian(0.0).1[0], &[1.0], 1e-12);
    assert_near(smooth::guarded_jacobian(0.0, 0.0).1.as_flattened(), &[1.0; 4], 1e-12);
    assert_near(&smooth::growth_jacobian(0.0).1[0], &[0.5], 1e-5);
}

#[test]
fn powers_of_zero_and_of_negative_numbers() {
    let cases = [
        (0.0, 2.0, [0.0, 0.0]),
        (0.0, 1.0, [1.0, 0.0]),
        (0.0, 0.5, [0.0, 0.0]),
        (-2.0, 3.0, [12.0, 0.0]),
        (2.0, 0.0, [0.0, std::f64::consts::LN_2]),
    ];
    for (x, y, expected) in cases {
        let (_, [[by_x]], [[by_y]]) = smooth::power_jacobian(x, y);
        assert_near(&[by_x, by_y], &expected, 1e-12);
    }
    assert_near(&smooth::cube_root_jacobian(-8.0).1[0], &[1.0 / 12.0], 1e-15);
    assert_near(&smooth::cube_root_jacobian(0.0).1[0], &[0.0], 0.0);
}

#[test]
fn jumps() {
    // -7 = -3 * 3 + 2 = 3 * -3 + 2
    for (y, count) in [(3.0, -3.0), (-3.0, 3.0)] {
        let (_, by_x, by_y) = smooth::wrapped_jacobian(-7.0, y);
        assert_eq!((by_x, by_y), ([[1.0], [count]], [[-count], [0.0]]));
    }
    assert_near(smooth::steps_jacobian(0.0).1.as_flattened(), &[1.0; 3], 1e-12);
}

#[test]
fn a_function_that_levels_off() {
    let slope = smooth::saturated_jacobian(20.0).1[0][0];
    assert_near(&[f64::from(slope) * 20_f64.cosh().powi(2)], &[1.0], 1e-6);
    assert_near(smooth::saturated_jacobian(200.0).1.as_flattened(), &[0.0; 2], 1e-38);
}

#[test]
fn a_true_kink_keeps_a_finite_slope() {
    assert_near(&smooth::length_jacobian(pga3::Direction::new(0.0, 0.0, 0.0)).1[0], &[0.0; 3], 0.0);
}

#[test]
fn a_slope_that_is_right_is_kept() {
    let (_, by_x, by_switch) = smooth::fine_jacobian(0.0, 0.0);
    assert_eq!((by_x, by_switch), ([[1e7]], [[0.0]]));
}

#[test]
fn steps_in_the_other_float_have_slopes() {
    assert_eq!(smooth::in_doubles_jacobian(4.0), (5.0, [[7.0]]));
}
