//! The device's results against the CPU's, which come from the operators where there are any.

use std::array;

use bytemuck::{Pod, bytes_of, cast_slice};
use clifford_algebra::pga3;

use crate::{awkward, device, pga, skew, wide};

/// Not a multiple of the workgroup size.
const COUNT: usize = 200;

/// `COUNT` values with coefficients from -1 to 1.
fn random<X: Pod>(seed: u64) -> Vec<X> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let floats: Vec<f32> = (0..COUNT * size_of::<X>() / 4).map(|_| 2.0 * rng.f32() - 1.0).collect();
    cast_slice(&floats).to_vec()
}

#[track_caller]
fn assert_close<X: Pod>(found: &[X], expected: &[X]) {
    assert_eq!(found.len(), expected.len());
    for pair in found.iter().zip(expected) {
        let [found, expected] = [pair.0, pair.1].map(|x| cast_slice::<u8, f32>(bytes_of(x)));
        let tolerance = 1e-5 * expected.iter().fold(1.0, |most, x| x.abs().max(most));
        let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance);
        assert!(is_close, "the device has {found:?}, and the CPU {expected:?}");
    }
}

/// Checks `expression` of `a` and `b` against `expected` for each pair. `types` are those that WGSL
/// has for `a`, `b` and the result.
#[track_caller]
fn assert_agree<A: Pod, B: Pod, X: Pod>(
    algebra: &str,
    types: [&str; 3],
    expression: &str,
    (a, b): (&[A], &[B]),
    expected: impl Fn(A, B) -> X,
) {
    let [left, right, result] = types;
    let shader = format!(
        "{algebra}
        @group(0) @binding(0) var<storage, read_write> results: array<{result}>;
        @group(0) @binding(1) var<storage> lefts: array<{left}>;
        @group(0) @binding(2) var<storage> rights: array<{right}>;
        @compute @workgroup_size(64)
        fn main(@builtin(global_invocation_id) id: vec3u) {{
            if id.x < arrayLength(&results) {{
                let a = lefts[id.x];
                let b = rights[id.x];
                results[id.x] = {expression};
            }}
        }}"
    );
    let found = device::run(&shader, &vec![X::zeroed(); a.len()], &[cast_slice(a), cast_slice(b)]);
    assert_close(&found, &Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| expected(a, b))));
}

/// The same, for random operands.
#[track_caller]
fn assert_agree_at_random<A: Pod, B: Pod, X: Pod>(
    algebra: &str,
    types: [&str; 3],
    expression: &str,
    expected: impl Fn(A, B) -> X,
) {
    assert_agree(algebra, types, expression, (&random(1), &random(2)), expected);
}

#[clifford_algebra::fuse(pga3, shader = [wgsl])]
mod moving {
    use clifford_algebra::pga3::*;

    pub fn moved(motor: Motor<f32>, point: Point<f32>) -> Point<f32> {
        motor.transform(point)
    }
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn the_manuals_shader_moves_the_ready_made_points() {
    let page = include_str!("../../docs/shaders.md");
    let shader = page.split("```").find_map(|block| block.strip_prefix("wgsl")).unwrap();
    // A third of a turn about the diagonal takes x to y, y to z and z to x.
    let turn = pga3::Motor::from_axis_angle([1.0; 3], std::f32::consts::TAU / 3.0);
    let motor = pga3::Motor::from_translation([1.0, -2.0, 3.0]) * turn;
    let points: Vec<pga3::Point<f32>> = random(1);

    let found = device::run(&[moving::WGSL, shader].concat(), &points, &[bytes_of(&motor)]);
    let by_hand = points.iter().map(|p| pga3::Point::new(p.z + 1.0, p.x - 2.0, p.y + 3.0));
    assert_close(&found, &Vec::from_iter(by_hand));
    assert_close(&found, &Vec::from_iter(points.iter().map(|&p| motor.transform(p))));
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn products() {
    let product = |a: pga3::Motor<f32>, b: pga3::Motor<f32>| a * b;
    assert_agree_at_random(pga::WGSL, ["pga_Motor"; 3], "pga_compose(a, b)", product);
    let product = |a: skew::Multivector<f32>, b: skew::Multivector<f32>| a * b;
    assert_agree_at_random(skew::WGSL, ["skew_Multivector"; 3], "skew_product(a, b)", product);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn types_that_are_arrays() {
    let wedge = |v: wide::Vector<f32>, t: wide::Trivector<f32>| -> [f32; 70] {
        let wedge = v ^ t;
        array::from_fn(|i| wedge[i])
    };
    let types = ["wide_Vector", "wide_Trivector", "wide_Quadvector"];
    assert_agree_at_random(wide::WGSL, types, "wide_grow(a, b)", wedge);
    let contraction =
        |v: wide::Vector<f32>, q: [f32; 70]| v.left_contract(wide::Quadvector::from_fn(|i| q[i]));
    let types = ["wide_Vector", "wide_Quadvector", "wide_Trivector"];
    assert_agree_at_random(wide::WGSL, types, "wide_shrink(a, b)", contraction);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn scalar_functions_and_constants() {
    let expected =
        |s: f32, t: f32| [s.sin() - t.cos(), (s * t).abs().sqrt(), s.signum(), t / (2.0 + s)];
    assert_agree_at_random(
        pga::WGSL,
        ["f32", "f32", "pga_Vector"],
        "pga_elementary(a, b)",
        expected,
    );

    let expected = |v: [f32; 4], _: f32| [-1.0 / 3.0, -2.5 * v[0], 0.1, 0.0];
    assert_agree_at_random(
        pga::WGSL,
        ["pga_Vector", "f32", "pga_Vector"],
        "pga_constants(a)",
        expected,
    );
    let types = ["pga_Vector", "f32", "f32"];
    assert_agree_at_random(
        pga::WGSL,
        types,
        "b + pga_nothing(a) + pga_origin().x",
        |_: [f32; 4], b: f32| b,
    );

    let zeros = [0.0, -0.0];
    assert_agree(pga::WGSL, ["f32"; 3], "pga_sign(a)", (&zeros, &zeros), |a: f32, _| a.signum());
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_missing_inverse_is_none() {
    let mut planes: Vec<pga::Vector<f32>> = random(1);
    planes[..2].copy_from_slice(&[pga::Vector::ZERO, pga::Vector::E0]);
    let operands = (&planes[..], &random::<pga::Bivector<f32>>(2)[..]);
    let types = ["pga_Vector", "pga_Bivector", "pga_Bivector"];
    let image = |plane: pga::Vector<f32>, line: pga::Bivector<f32>| plane.transform(line);
    assert_agree(pga::WGSL, types, "pga_mirrored(a, b).value", operands, |plane, line| {
        image(plane, line).unwrap_or_default()
    });

    let divisors = [0.0, -0.0, 1e-45, f32::INFINITY, f32::NAN, f32::MIN_POSITIVE, -1e37, 3.0];
    let exists = |a: f32, _| f32::from((1.0 / a).is_normal());
    assert_agree(pga::WGSL, ["f32"; 3], "f32(pga_over(a).is_some)", (&divisors, &divisors), exists);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn renamed_functions_fields_and_parameters_keep_their_meaning() {
    let shuffled = |[a, b, c, d]: [f32; 4], s: f32| [b, a, d * s, c.abs().sqrt()];
    assert_agree_at_random(
        awkward::WGSL,
        ["awkward_NULL", "f32", "awkward_NULL"],
        "awkward_reflect_(a, b)",
        shuffled,
    );
    let fields = "vec4(a.type__, a.type_, a.u__x, a.length) * b";
    let scaled = |a: awkward::NULL<f32>, b: f32| a * b;
    assert_agree_at_random(awkward::WGSL, ["awkward_NULL", "f32", "vec4f"], fields, scaled);

    // WGSL's own `reflect` and `select` are still there.
    let both = "vec2(awkward_reflect(a, b).value.target_, \
        reflect(vec2(a.target_, a.filter_), normalize(vec2(b.target_, b.filter_))).x)";
    let twice =
        |a: awkward::Vector<f32>, b: awkward::Vector<f32>| [b.transform(a).unwrap().target; 2];
    assert_agree_at_random(
        awkward::WGSL,
        ["awkward_Vector", "awkward_Vector", "vec2f"],
        both,
        twice,
    );
    let signed = |a: f32, b: f32| (a * b - a).signum() * b;
    assert_agree_at_random(
        awkward::WGSL,
        ["f32"; 3],
        "select(0, awkward_select(a, b), true)",
        signed,
    );
}
