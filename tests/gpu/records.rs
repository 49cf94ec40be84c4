//! Structs, enums, integers and slices in all four languages, against Rust.

use clifford_algebra::{fuse, pga3};

use crate::kernels::{assert_agree_with, case, cases};
use crate::languages::{Call, Language};

#[fuse(pga3, shader = [wgsl, glsl, hlsl, c])]
#[allow(dead_code, reason = "only its source is used")]
mod own {
    use clifford_algebra::pga3::*;

    #[derive(Clone, Copy, PartialEq)]
    pub enum Phase {
        Free,
        Stuck = 7,
    }

    #[derive(Clone, Copy)]
    pub struct Spark {
        pub position: Point<f32>,
        pub phase: Phase,
        pub bounces: u8,
        pub is_lit: bool,
    }

    pub fn step(spark: &mut Spark, floors: &[Plane<f32>]) {
        for &floor in floors {
            if (floor & spark.position) < 0.0 {
                spark.bounces = spark.bounces.wrapping_add(100);
                spark.phase = Phase::Stuck;
            }
        }
    }

    pub fn pick(rows: &[[f32; 2]], index: usize) -> f32 {
        rows.get(index).map_or(-1.0, |row| row[1])
    }

    pub fn whole(x: f32, y: f32) -> [f32; 14] {
        let (a, b, seed) = ((x * 300.0) as i32, (y * 9.0) as i32 | 1, x.to_bits());
        let mut hash = (seed ^ seed >> 15).wrapping_mul(0x846c_a68b).rotate_left(b as u32);
        let mut rounds = 0_usize;
        while hash & 3 != 0 && rounds < 40 {
            (hash, rounds) = (hash >> 2, rounds + 1);
        }
        [
            (a / b) as f32,
            (a % b) as f32,
            a.rem_euclid(b) as f32,
            (a >> 2 ^ !b) as f32,
            f32::from(a as i8),
            f32::from((a as u8).wrapping_mul(b as u8)),
            f32::from((a as i8).saturating_add((b * 14) as i8)),
            f32::from((x * 1e5) as i16),
            f32::from((y * 400.0) as u8),
            ((x * 1e10) as i32 >> 12) as f32,
            ((y * 1e10) as u32 >> 12) as f32,
            (hash % 1000) as f32,
            rounds as f32,
            f32::from_bits(hash >> 9 | 0x3f80_0000),
        ]
    }
}

/// The module, with the readers of its slices, and a function that calls it on them.
fn source(language: Language) -> String {
    let (module, own) = match language {
        Language::Wgsl => (
            own::WGSL,
            "fn own_read_Plane(index: u32) -> own_Plane { return own_Plane(0, 0, 1, f32(index) / 4 - 0.5); }
            fn own_read_f32_2(index: u32) -> own_f32_2 { return own_f32_2(array(0, f32(index))); }
            fn run(p: own_Point) -> own_Point {
                let s = own_step(own_Spark(p, own_Phase_Free, 3, true), own_Slice(1, 3));
                return own_Point(f32(s.bounces), f32(s.phase), own_pick(own_Slice(10, 2), u32(p.x + 2)));
            }",
        ),
        Language::Glsl | Language::Hlsl => (
            if language == Language::Glsl { own::GLSL } else { own::HLSL },
            "own_Plane own_read_Plane(uint index) { own_Plane p = { 0, 0, 1, float(index) / 4 - 0.5 }; return p; }
            own_float_2 own_read_float_2(uint index) { own_float_2 r = { { 0, float(index) } }; return r; }
            own_Point run(own_Point p) {
                own_Spark s = { p, own_Phase_Free, 3u, true };
                own_Slice floors = { 1u, 3u }, rows = { 10u, 2u };
                s = own_step(s, floors);
                own_Point r = { float(s.bounces), float(s.phase), own_pick(rows, uint(p.x + 2)) };
                return r;
            }",
        ),
        _ => (
            own::C,
            "own_Point run(own_Point p) {
                own_Spark s = { p, own_Phase_Free, 3, 1 };
                own_Plane floors[] = { { 0, 0, 1, -0.25f }, { 0, 0, 1, 0 }, { 0, 0, 1, 0.25f } };
                float rows[][2] = { { 0, 10 }, { 0, 11 } };
                s = own_step(s, floors, 3);
                own_Point r = { (float)s.bounces, (float)s.phase, own_pick(rows, 2, (uintptr_t)(p.x + 2)) };
                return r;
            }",
        ),
    };
    format!("{module}{own}\n")
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_struct_meets_slices() {
    let call = Call {
        function: "run",
        parameters: &[("own_Point", 0)],
        result: "own_Point",
        outputs: crate::kernels::members("", "x y z"),
    };
    let cases = cases(|number| {
        let p = [2.0 * number(), number(), 0.5 * number()];
        let below = [-0.25, 0.0, 0.25].iter().filter(|&&offset| p[2] + offset < 0.0).count();
        case(
            p,
            [
                (3 + 100 * below as i32) % 256,
                (below > 0).into(),
                [10, 11, -1, -1][(p[0] + 2.0) as usize],
            ],
        )
    });
    assert_agree_with(source, call, cases, 0.0);
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn integers_have_the_meaning_of_rust() {
    let outputs = (0..14).map(|i| format!(".items[{i}]")).collect();
    let call = Call {
        function: "own_whole",
        parameters: &[("", 0), ("", 0)],
        result: "own_whole_result",
        outputs,
    };
    let cases = cases(|number| {
        let (x, y) = (number(), number());
        case((x, y), own::whole(x, y).map(f64::from))
    });
    assert_agree_with(source, call, cases, 0.0);
}
