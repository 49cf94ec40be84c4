//! Where a language or a device promises less than Rust does.

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Motor, Twist};

use crate::kernels::members;
use crate::languages::{Call, Language, compiled, numbers_of, tint};

#[fuse(pga3, shader = [wgsl, glsl, hlsl, c])]
mod limits {
    use clifford_algebra::pga3::*;

    pub fn largest(x: f32) -> f32 {
        x.max(f32::MAX)
    }

    pub fn escape(c: f32) -> f32 {
        let mut z = 0.0;
        for step in 0..150 {
            z = z * z + c;
            if z > 2.0 {
                return step as f32;
            }
        }
        -1.0
    }

    pub fn collatz(mut n: f32) -> f32 {
        let mut steps = 0.0;
        while n > 1.0 {
            n = if n % 2.0 == 0.0 { n / 2.0 } else { n.mul_add(3.0, 1.0) };
            steps += 1.0;
        }
        steps
    }

    #[jacobian(x)]
    pub fn halves(x: f32) -> f32 {
        x.max(0.0) + x.min(0.0)
    }

    pub fn pitch(twist: Twist<f32>) -> Option<f32> {
        twist.pitch()
    }

    pub fn between(a: Motor<f32>, b: Motor<f32>) -> Motor<f32> {
        a.interpolate(b, 0.5)
    }
}

fn in_every_language(function: &'static str, inputs: &[f32], expected: &[f32]) {
    let (result, output) = match function.ends_with("jacobian") {
        true => (&*format!("{function}_result").leak(), ".by_x[0][0]"),
        false => ("float", ""),
    };
    let call = Call { function, parameters: &[("", 0)], result, outputs: vec![output.to_owned()] };
    let sources = [limits::WGSL, limits::GLSL, limits::HLSL, limits::C, limits::C, limits::C];
    for (language, source) in Language::ALL.into_iter().zip(sources) {
        assert_eq!(language.run(source, &call, inputs, inputs.len()), expected, "{language:?}");
    }
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn the_largest_float_can_be_written() {
    in_every_language("limits_largest", &[1.0], &[f32::MAX]);
    let said = tint("const largest = 3.4028235e38f;").unwrap_err();
    assert!(said.contains("cannot be represented"), "{said}");
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn many_returns_do_not_nest() {
    in_every_language("limits_escape", &[3.0, 1.0, 0.0], &[0.0, 2.0, -1.0]);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn loops_run() {
    in_every_language("limits_collatz", &[1.0, 6.0, 27.0], &[0.0, 8.0, 111.0]);
    in_every_language("limits_halves_jacobian", &[-1.0, 0.0, 1.0], &[1.0; 3]);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_fragment_shader_of_glsl_es_has_high_precision() {
    let main = "out vec4 colour; void main() { colour = vec4(limits_largest(gl_FragCoord.x)); }";
    let source = format!("#version 310 es\n{}layout(location = 0) {main}", limits::GLSL);
    let listing = compiled("glslangValidator", "-V -S frag -H", &source, &[]).1;
    assert!(listing.contains("limits_largest") && !listing.contains("RelaxedPrecision"));
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_pure_translation_has_no_pitch_where_numbers_are_taken_to_be_finite() {
    let (parameters, outputs) = (&[("limits_Twist", 0)], members("", "value is_some"));
    let call =
        Call { function: "limits_pitch", parameters, result: "limits_OptionScalar", outputs };
    let twists = [0.0_f32, 0.0, 0.0, 1.0, 2.0, 3.0, 0.0, 0.0, 2.0, 0.0, 0.0, 3.0];
    assert_eq!(Language::FastC.run(limits::C, &call, &twists, 2), [0.0, 0.0, 1.5, 1.0]);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn small_angles_need_no_accurate_sine() {
    let coarse = "#include <math.h>
        #define sinf(x) (sinf(x) + 0.00048f)
        #define cosf(x) (cosf(x) - 0.00048f)\n";
    let (parameters, outputs) = (&[("limits_Motor", 0); 2], members("", "x y z w dx dy dz dw"));
    let call = Call { function: "limits_between", parameters, result: "limits_Motor", outputs };
    let twist = Twist { angular: [0.0, 0.036, 0.0], linear: [1.0, 2.0, 3.0] };
    let ends = numbers_of(&(Motor::<f64>::IDENTITY, Motor::from_twist(twist)));
    let ends = Vec::from_iter(ends.into_iter().map(|x| x as f32));
    let found = Language::C.run(&[coarse, limits::C].concat(), &call, &ends, 1);
    let expected = numbers_of(&Motor::from_twist(twist * 0.5));
    assert!(found.iter().zip(expected).all(|(&a, b)| (f64::from(a) - b).abs() < 1e-6), "{found:?}");
}
