//! Rigid motions in `f32` on one thread, against glam, nalgebra and ultraviolet.
//!
//! `cargo bench --bench motions -- --plot` also writes `docs/motions.svg`.

mod types;

use std::hint::black_box;

use clifford_algebra::batch::{self, Soa};
use clifford_algebra::pga3::{Direction, Motor, Point};
use clifford_benches::{Contender, chart, compare, table};
use glam::{Vec3, Vec3A};
use nalgebra::{IsometryMatrix3, Point3, Vector3};
use simba::simd::WideF32x8;
use ultraviolet::Vec3x8;

use types::{Motion, Points, numbers, random_point};

const LEN: usize = 1024;
const TOLERANCE: f64 = 2e-5;

/// The loop that a user would write. `prepare` runs once for each pass, and gives its body.
fn each<X: Copy + Points + 'static, Map: Fn(X) -> X>(
    name: &str,
    input: Vec<X>,
    prepare: impl Fn() -> Map + 'static,
) -> Contender<'static> {
    let unmoved = input.clone();
    let run = move |out: &mut Vec<X>| {
        let map = prepare();
        black_box(&input).iter().zip(out).for_each(|(&x, y)| *y = map(x));
    };
    Contender::new(name, unmoved, run, |out| numbers(out))
}

/// The same over pairs. With `SINGLY`, the compiler may not vectorise across them.
fn each_pair<const SINGLY: bool, X: Copy + 'static, Y: Copy + Points + 'static>(
    name: &str,
    (left, right): (Vec<X>, Vec<Y>),
    map: impl Fn(X, Y) -> Y + 'static,
) -> Contender<'static> {
    let unmoved = right.clone();
    let run = move |out: &mut Vec<Y>| {
        for ((x, &y), z) in black_box(&left).iter().zip(black_box(&right)).zip(out) {
            *z = map(if SINGLY { *black_box(x) } else { *x }, y);
        }
    };
    Contender::new(name, unmoved, run, |out| numbers(out))
}

fn converted<X: Copy, Y>(all: &[X], convert: impl Fn(X) -> Y) -> Vec<Y> {
    all.iter().copied().map(convert).collect()
}

/// Returns our time, glam's best and nalgebra's.
fn packed_points(work: &str, motion: Motion, points: &[[f32; 3]]) -> [f64; 3] {
    let (motor, affine, isometry) = (motion.motor(), motion.affine(), motion.isometry());
    let wide = Motion::ultraviolet_lanes(&[motion; 8]);
    let ours = vec![
        Contender::new(
            work,
            points.to_vec(),
            |out| black_box(motor).transform_points(black_box(points), out).unwrap(),
            |out| numbers(out),
        ),
        each("the same, by `transform` in a loop", points.to_vec(), move || {
            let motor = black_box(motor);
            move |p| motor.transform(Point::from(p)).into()
        }),
    ];
    let by_eights = |out: &mut Vec<[f32; 3]>| {
        let wide = black_box(wide);
        let matrix = wide.rotation.into_matrix();
        for (from, to) in black_box(points).as_chunks::<8>().0.iter().zip(out.as_chunks_mut().0) {
            let moved = matrix * Vec3x8::from(from.map(ultraviolet::Vec3::from)) + wide.translation;
            *to = <[ultraviolet::Vec3; 8]>::from(moved).map(Into::into);
        }
    };
    let peers = vec![
        each("glam `Affine3A`", points.to_vec(), move || {
            let affine = black_box(affine);
            move |p| affine.transform_point3(p.into()).into()
        }),
        each("glam `Affine3A`, on padded `Vec3A`", converted(points, Vec3A::from), move || {
            let affine = black_box(affine);
            move |p| affine.transform_point3a(p)
        }),
        each("nalgebra `IsometryMatrix3`", points.to_vec(), move || {
            let isometry = black_box(isometry);
            let matrix =
                IsometryMatrix3::from_parts(isometry.translation, isometry.rotation.into());
            move |p| (matrix * Point3::from(p)).into()
        }),
        Contender::new("ultraviolet `Mat3x8`", points.to_vec(), by_eights, |out| numbers(out)),
        Contender::copy(2 * size_of_val(points)),
    ];
    let times = compare(ours, peers, 1, TOLERANCE);
    [times[0], times[2].min(times[3]), times[4]]
}

/// Returns our time, ultraviolet's and nalgebra's.
fn columns(motion: Motion, points: &[[f32; 3]]) -> [f64; 3] {
    let (motor, wide) = (motion.motor(), Motion::ultraviolet_lanes(&[motion; 8]));
    let isometry = motion.isometry();
    let matrix = IsometryMatrix3::from_parts(isometry.translation, isometry.rotation.into());
    let matrix = IsometryMatrix3::<WideF32x8>::from([matrix; 8]);
    let soa = Soa::from(&converted(points, Point::from)[..]);
    let eights = points.as_chunks::<8>().0;
    let ours = Contender::new(
        "one motor on 1,024 points, one array a coordinate",
        soa.clone(),
        |out| batch::transform(&black_box(motor), black_box(&soa), out).unwrap(),
        |out| numbers(&Vec::from_iter(out.iter().map(<[f32; 3]>::from))),
    );
    let for_ultraviolet = converted(eights, |p| Vec3x8::from(p.map(ultraviolet::Vec3::from)));
    let for_nalgebra = converted(eights, |p| Point3::<WideF32x8>::from(p.map(Point3::from)));
    let peers = vec![
        each("ultraviolet `Mat3x8`", for_ultraviolet, move || {
            let wide = black_box(wide);
            let matrix = wide.rotation.into_matrix();
            move |p| matrix * p + wide.translation
        }),
        each("nalgebra `IsometryMatrix3`, 8 lanes", for_nalgebra, move || {
            let matrix = black_box(matrix);
            move |p| matrix * p
        }),
        Contender::copy(2 * size_of_val(points)),
    ];
    let times = compare(vec![ours], peers, 1, TOLERANCE);
    [times[0], times[1], times[2]]
}

type Halves<'a, X> = [&'a [X]; 2];

fn pairs<X: Copy, Y>([left, right]: Halves<X>, convert: impl Fn(X) -> Y) -> (Vec<Y>, Vec<Y>) {
    (converted(left, &convert), converted(right, &convert))
}

/// Every type in which the peers compose one motion with another.
fn products<const SINGLY: bool>(motions: Halves<Motion>) -> Vec<Contender<'static>> {
    let dual_quaternions = pairs(motions, Motion::dual_quaternion);
    vec![
        each_pair::<SINGLY, _, _>("glam `Affine3A`", pairs(motions, Motion::affine), |a, b| a * b),
        each_pair::<SINGLY, _, _>("glam `Quat` and `Vec3A`", pairs(motions, |m| m), Motion::times),
        each_pair::<SINGLY, _, _>(
            "nalgebra `Isometry3`",
            pairs(motions, Motion::isometry),
            |a, b| a * b,
        ),
        each_pair::<SINGLY, _, _>("nalgebra `UnitDualQuaternion`", dual_quaternions, |a, b| a * b),
    ]
}

fn composition(motions: Halves<Motion>) {
    let (left, right) = pairs(motions, Motion::motor);
    let bytes = 3 * LEN * size_of::<Motor<f32>>();
    let ours = vec![
        Contender::new(
            "1,024 pairs of motors composed, in slices",
            right.clone(),
            |out| batch::mul(black_box(&left), black_box(&right), out).unwrap(),
            |out| numbers(out),
        ),
        each_pair::<false, _, _>(
            "the same, by `*` in a loop",
            (left.clone(), right.clone()),
            |a, b| a * b,
        ),
    ];
    let mut peers = products::<false>(motions);
    peers.push(Contender::copy(bytes));
    compare(ours, peers, 1, TOLERANCE);

    let (left, right) = (Soa::from(&left[..]), Soa::from(&right[..]));
    let ours = Contender::new(
        "1,024 pairs composed, one array a coefficient",
        right.clone(),
        |out| batch::mul(black_box(&left), black_box(&right), out).unwrap(),
        |out| numbers(&Vec::from_iter(out.iter())),
    );
    let eights = motions.map(|half| half.as_chunks::<8>().0);
    let ultraviolet = pairs(eights, |eight| Motion::ultraviolet_lanes(&eight));
    let nalgebra = pairs(eights, |eight| Motion::nalgebra_lanes(&eight));
    let peers = vec![
        each_pair::<false, _, _>("ultraviolet `Isometry3x8`", ultraviolet, |a, b| a * b),
        each_pair::<false, _, _>("nalgebra `Isometry3`, 8 lanes", nalgebra, |a, b| a * b),
        Contender::copy(bytes),
    ];
    compare(vec![ours], peers, 1, TOLERANCE);
}

fn singles(motions: Halves<Motion>, points: &[[f32; 3]]) {
    const COUNT: usize = 128;
    fn single<X: Copy + 'static, Y: Copy + Points + 'static>(
        name: &str,
        operands: (Vec<X>, Vec<Y>),
        map: impl Fn(X, Y) -> Y + 'static,
    ) -> Contender<'static> {
        each_pair::<true, X, Y>(name, operands, map)
    }
    let race = |ours, peers| compare(vec![ours], peers, COUNT, TOLERANCE);
    let (motions, points) = (motions.map(|half| &half[..COUNT]), &points[..COUNT]);

    let motors = pairs(motions, Motion::motor);
    race(
        single("one motor times one motor", motors.clone(), |a, b| a * b),
        products::<true>(motions),
    );

    let rotors = pairs(motions, Motion::rotor);
    let (glam, nalgebra) =
        (pairs(motions, |m| m.rotation), pairs(motions, |m| m.isometry().rotation));
    let peers = vec![
        single("glam `Quat`", glam.clone(), |a, b| a * b),
        single("nalgebra `UnitQuaternion`", nalgebra.clone(), |a, b| a * b),
    ];
    race(single("one rotor times one rotor", rotors.clone(), |a, b| a * b), peers);

    let peers = vec![
        single(
            "glam `Quat`, on `Vec3`",
            (glam.0.clone(), converted(points, Vec3::from)),
            |q, v| q * v,
        ),
        single(
            "glam `Quat`, on padded `Vec3A`",
            (glam.0, converted(points, Vec3A::from)),
            |q, v| q * v,
        ),
        single(
            "nalgebra `UnitQuaternion`",
            (nalgebra.0, converted(points, Vector3::from)),
            |q, v| q * v,
        ),
    ];
    let operands = (rotors.0, converted(points, Direction::from));
    race(single("one rotated vector", operands, |r, v| r.transform(v)), peers);

    let sclerp =
        single("nalgebra `UnitDualQuaternion`", pairs(motions, Motion::dual_quaternion), |a, b| {
            a.try_sclerp(&b, 0.3, 1e-6).unwrap_or(a)
        });
    race(single("one screw interpolation", motors, |a, b| a.interpolate(b, 0.3)), vec![sclerp]);
}

fn main() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let motions: Vec<Motion> = (0..2 * LEN).map(|_| Motion::random(rng)).collect();
    let halves = [&motions[..LEN], &motions[LEN..]];
    let points: Vec<[f32; 3]> = (0..4_000_000).map(|_| random_point(rng)).collect();
    table(&format!("Rigid motions, {:?}", batch::InstructionSet::detect()));
    let work = "one motor on 1,024 `[f32; 3]` points";
    let [slice, glam, nalgebra] = packed_points(work, motions[0], &points[..LEN]);
    let [soa, ultraviolet, nalgebra_lanes] = columns(motions[0], &points[..LEN]);
    packed_points("one motor on 4 million points", motions[0], &points);
    composition(halves);
    singles(halves, &points);
    if std::env::args().any(|argument| argument == "--plot") {
        let times = [
            ("clifford-algebra, one array a coordinate", soa),
            ("clifford-algebra, [f32; 3] slice", slice),
            ("ultraviolet, 8 lanes", ultraviolet),
            ("nalgebra, 8 lanes", nalgebra_lanes),
            ("glam", glam),
            ("nalgebra", nalgebra),
        ];
        let title = "Billions of points moved a second: one thread, default flags";
        let svg = chart::bars(title, &times.map(|(label, time)| (label, LEN as f64 / time)), 2);
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/motions.svg");
        std::fs::write(path, svg).expect("docs/ is writable");
    }
}
