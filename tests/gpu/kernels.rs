//! The same kernels in all four languages, against Rust.

use std::f32::consts::PI;
use std::fmt::Debug;

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Direction, Line, Motor, Plane, Point, Twist};

use crate::languages::{Call, Language, numbers_of};

#[fuse(pga3, shader = [wgsl, glsl, hlsl, c])]
mod kernels {
    use clifford_algebra::pga3::*;

    pub fn skin(
        position: Point<f32>,
        normal: Direction<f32>,
        bones: [Motor<f32>; 4],
        weights: [f32; 4],
    ) -> (Point<f32>, Direction<f32>) {
        let blend = Motor::blend(bones.into_iter().zip(weights)).unwrap_or(bones[0]);
        (blend.transform(position), blend.transform(normal))
    }

    pub fn step(pose: Motor<f32>, velocity: Twist<f32>, dt: f32) -> Motor<f32> {
        (pose * Motor::from_twist(velocity * dt)).normalize().unwrap_or(pose)
    }

    #[jacobian(pose)]
    pub fn log(pose: Motor<f32>) -> Twist<f32> {
        pose.to_twist()
    }

    pub fn meet(line: Line<f32>, plane: Plane<f32>) -> Option<Point<f32>> {
        line.meet(plane)
    }

    pub fn functions(x: f32, y: f32, _unread: bool) -> [f32; 16] {
        let far =
            if x.is_nan() || x > 5.0 { f32::INFINITY } else { x.min(y) - x.max(y).copysign(-y) };
        [
            far,
            x.signum(),
            x.sin() * y.cos(),
            x.tan(),
            x.asin(),
            y.acos(),
            x.atan(),
            y.atan2(x),
            x.exp(),
            y.abs().ln(),
            x.abs().ln_1p(),
            x.sinh(),
            y.cosh(),
            x.asinh(),
            x.hypot(y),
            x.clamp(-0.25, 0.5) * std::f32::consts::PI,
        ]
    }

    pub fn rounding(x: f32, y: f32) -> [f32; 8] {
        let euclid = (x.rem_euclid(y), x.div_euclid(y));
        [x.floor(), x.ceil(), x.round(), x.trunc(), x.fract(), x % y, euclid.0, euclid.1]
    }

    /// Over `x`, so that the digits of a small result count. The constants have no finite value.
    pub fn powers(x: f32, y: f32) -> [f32; 9] {
        let never = if y > 9.0 { 0_f32.powf(-1.0) + 0_f32.log2() + 200_f32.exp2() } else { 0.0 };
        let over = if x == 0.0 { 1.0 } else { x };
        [
            x.powf(y.round()),
            x.abs().powf(y),
            0_f32.powf(y.abs()) + never,
            y.exp2(),
            x.exp_m1() / over,
            over.abs().log2(),
            x.cbrt(),
            x.tanh() / over,
            (100.0 * y).tanh(),
        ]
    }
}

// A second module and a second algebra, with names that each language keeps for itself.
clifford_algebra::clifford_algebra! {
    gl, signature = (2, 0), basis = [int, float3], shader = [wgsl, glsl, hlsl, c];

    #[doc = "*/ a\\\nb ??/\n\u{202e}#error c\r#error d \\ "]
    struct Position { linear: int, __x: float3, höhe: Id, NAN: int_float3 }
    struct More { gl_Position: int, sampler2D: float3, M_PI: Id, class: int_float3 }

    fn main(result: Position, t0: More, r#in: Scalar) -> Position { result * r#in + t0 }
    fn over(v: Vector) { v.inverse() }
    fn origin() -> Vector { Vector::new(0, 0) }
}

#[fuse(pga3, shader = [c])]
mod precise {
    use clifford_algebra::pga3::*;

    #[jacobian(a, b)]
    pub fn between(a: Motor<f64>, b: Motor<f64>) -> Twist<f64> {
        b.minus(a)
    }

    pub fn rough(a: Motor<f32>) -> Motor<f32> {
        a * a
    }
}

fn source(language: Language) -> String {
    match language {
        Language::Wgsl => [kernels::WGSL, gl::WGSL],
        Language::Glsl => [kernels::GLSL, gl::GLSL],
        Language::Hlsl => [kernels::HLSL, gl::HLSL],
        // Twice, as headers are included.
        _ => return [kernels::C, gl::C, kernels::C].concat(),
    }
    .concat()
}

/// Runs `call` in every language on each case, which is the numbers of its arguments in turn.
#[track_caller]
fn assert_agree<X: Debug>(call: Call, cases: Vec<(Vec<f32>, X)>, tolerance: f32) {
    assert_agree_with(source, call, cases, tolerance);
}

/// The same, for another `source`.
#[track_caller]
pub fn assert_agree_with<X: Debug>(
    source: fn(Language) -> String,
    call: Call,
    cases: Vec<(Vec<f32>, X)>,
    tolerance: f32,
) {
    let inputs = Vec::from_iter(cases.iter().flat_map(|case| case.0.clone()));
    for language in Language::ALL {
        let found: Vec<f32> = language.run(&source(language), &call, &inputs, cases.len());
        for (found, (input, expected)) in found.chunks(call.outputs.len()).zip(&cases) {
            let expected = numbers_of(expected);
            let size = expected.iter().fold(1.0, |most, x| x.abs().max(most)) as f32;
            let is_close = |(a, b): (&f32, &f64)| (a - *b as f32).abs() <= tolerance * size;
            assert!(
                found.len() == expected.len() && found.iter().zip(&expected).all(is_close),
                "{language:?}: {input:?} gives\n{found:?}, not\n{expected:?}"
            );
        }
    }
}

pub fn case<X>(arguments: impl Debug, expected: X) -> (Vec<f32>, X) {
    (numbers_of(&arguments).into_iter().map(|x| x as f32).collect(), expected)
}

pub fn cases<X>(mut one: impl FnMut(&mut dyn FnMut() -> f32) -> X) -> Vec<X> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..70).map(|_| one(&mut || 2.0 * rng.f32() - 1.0)).collect()
}

fn motor(number: &mut dyn FnMut() -> f32) -> Motor<f32> {
    Motor::from_twist(Twist::from([(); 6].map(|()| 1.5 * number())))
}

pub fn members(of: &str, names: &str) -> Vec<String> {
    names.split(' ').map(|name| format!("{of}.{name}")).collect()
}

fn entries(of: &str, rows: usize, columns: usize) -> Vec<String> {
    (0..rows * columns).map(|i| format!("{of}[{}][{}]", i / columns, i % columns)).collect()
}

const TWIST: &str = "angular[0] angular[1] angular[2] linear[0] linear[1] linear[2]";

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn skinning() {
    let call = Call {
        function: "kernels_skin",
        parameters: &[
            ("kernels_Point", 0),
            ("kernels_Direction", 0),
            ("kernels_Motor", 4),
            ("", 4),
        ],
        result: "kernels_skin_result",
        outputs: [members(".item0", "x y z"), members(".item1", "x y z")].concat(),
    };
    let cases = cases(|number| {
        let (position, normal) = (Point::from_fn(|_| number()), Direction::from_fn(|_| number()));
        let (bones, weights) =
            ([(); 4].map(|()| motor(number)), [(); 4].map(|()| number().max(0.0)));
        let blend = Motor::blend(bones.into_iter().zip(weights)).unwrap_or(bones[0]);
        case(
            (position, normal, bones, weights),
            (blend.transform(position), blend.transform(normal)),
        )
    });
    assert_agree(call, cases, 1e-5);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_step_of_a_rigid_body() {
    let call = Call {
        function: "kernels_step",
        parameters: &[("kernels_Motor", 0), ("kernels_Twist", 0), ("", 0)],
        result: "kernels_Motor",
        outputs: members("", "x y z w dx dy dz dw"),
    };
    let cases = cases(|number| {
        let (pose, velocity) = (motor(number), Twist::from([(); 6].map(|()| number())));
        let dt = 3.0 * number().max(0.0).powi(3);
        case((pose, velocity, dt), pose * Motor::from_twist(velocity * dt))
    });
    assert_agree(call, cases, 1e-5);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_logarithm_and_its_jacobian_near_zero_and_half_a_turn() {
    let call = Call {
        function: "kernels_log_jacobian",
        parameters: &[("kernels_Motor", 0)],
        result: "kernels_log_jacobian_result",
        outputs: [members(".value", TWIST), entries(".by_pose", 6, 6)].concat(),
    };
    let cases = [0.0, 1e-30, 1e-6, 1e-3, 0.1, 1.0, 3.0, PI - 1e-3, PI - 1e-5].map(|angle| {
        let twist = Twist { angular: [0.6 * angle, 0.0, -0.8 * angle], linear: [1.0, 2.0, 3.0] };
        case(Motor::from_twist(twist), (twist, twist.right_jacobian_inverse().unwrap()))
    });
    // Mesa's arc tangent has five digits.
    assert_agree(call, cases.into(), 1e-4);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_line_that_is_parallel_to_a_plane_gives_none() {
    let call = Call {
        function: "kernels_meet",
        parameters: &[("kernels_Line", 0), ("kernels_Plane", 0)],
        result: "kernels_OptionPoint",
        outputs: members("", "value.x value.y value.z is_some"),
    };
    let (floor, above) = (Plane::new(0.0, 0.0, 2.0, -2.0), Point::new(1.0, 2.0, 3.0));
    let ray = |x, z| Line::from(above & Direction::new(x, 0.0, z));
    let cases = vec![
        case((ray(1.0, -1.0), floor), [3.0, 2.0, 1.0, 1.0]),
        case((ray(1e-25, -1e-25), floor), [3.0, 2.0, 1.0, 1.0]),
        case((ray(1.0, 0.0), floor), [0.0; 4]),
        case((ray(0.0, 0.0), floor), [0.0; 4]),
    ];
    assert_agree(call, cases, 1e-6);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn every_scalar_function() {
    let call = Call {
        function: "kernels_functions",
        parameters: &[("", 0), ("", 0), ("true", 0)],
        result: "kernels_functions_result",
        outputs: (0..16).map(|i| format!(".items[{i}]")).collect(),
    };
    let cases = cases(|number| {
        let (x, y) = (number(), number());
        case((x, y), kernels::functions(x, y, true))
    });
    // Mesa's arc sine has three digits.
    assert_agree(call, cases, 5e-4);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn rounding_has_the_meaning_of_rust() {
    let call = Call {
        function: "kernels_rounding",
        parameters: &[("", 0), ("", 0)],
        result: "kernels_rounding_result",
        outputs: (0..8).map(|i| format!(".items[{i}]")).collect(),
    };
    let xs = [0.0, 0.25, 0.5_f32.next_down(), 0.5, 1.5, 2.5, 3.0, 7.75, 8_388_609.0];
    let pairs = xs.into_iter().flat_map(|x| [(x, 2.0), (-x, 2.0), (x, -4.0), (-x, -4.0)]);
    assert_agree(call, pairs.map(|(x, y)| case((x, y), kernels::rounding(x, y))).collect(), 0.0);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn powers_of_any_base() {
    let call = Call {
        function: "kernels_powers",
        parameters: &[("", 0), ("", 0)],
        result: "kernels_powers_result",
        outputs: (0..9).map(|i| format!(".items[{i}]")).collect(),
    };
    let mut pairs = cases(|number| (2.0 * number(), 3.5 * number()));
    pairs.extend([(0.0, 0.0), (0.0, 3.0), (-2.0, 0.0), (1e-6, 1.0), (-0.249, 2.0), (0.251, 2.0)]);
    let cases = pairs.into_iter().map(|(x, y)| case((x, y), kernels::powers(x, y))).collect();
    assert_agree(call, cases, 1e-5);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn c_follows_the_precision_of_each_function() {
    assert!(precise::C.contains("precise_Motor_f32 precise_rough(precise_Motor_f32 in_a)"));
    let call = Call {
        function: "precise_between_jacobian",
        parameters: &[("precise_Motor", 0), ("precise_Motor", 0)],
        result: "precise_between_jacobian_result",
        outputs: [members(".value", TWIST), entries(".by_b", 6, 6)].concat(),
    };
    let twist = Twist::from([0.1, -0.7, 1.3, 1.0 / 3.0, 2.0, -1.0]);
    let start = Motor::from_twist(Twist::from([0.3; 6]));
    let found = Language::C.run(precise::C, &call, &numbers_of(&(start, start.plus(twist))), 1);
    let expected = numbers_of(&(twist, twist.right_jacobian_inverse().unwrap()));
    assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-14), "{found:?}");
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn only_what_a_module_uses_is_written() {
    assert!(!precise::C.contains("precise_Point") && !gl::GLSL.contains("gl_Bivector"));
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn points_convert_to_and_from_vectors() {
    for (language, function) in [
        (Language::Wgsl, "fn doubled(p: kernels_Point) -> kernels_Point"),
        (Language::Glsl, "kernels_Point doubled(kernels_Point p)"),
        (Language::Hlsl, "kernels_Point doubled(kernels_Point p)"),
    ] {
        let body = "{ return kernels_Point_from_vec(kernels_Point_to_vec(p).zxy * 2.0); }";
        let call = Call {
            function: "doubled",
            parameters: &[("kernels_Point", 0)],
            result: "kernels_Point",
            outputs: members("", "x y z"),
        };
        let source = format!("{}{function} {body}\n", source(language));
        assert_eq!(language.run(&source, &call, &[1.0_f32, 2.0, 3.0], 1), [6.0, 2.0, 4.0]);
    }
}
