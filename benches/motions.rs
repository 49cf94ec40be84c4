//! Rigid motions in `f32` on one thread, against glam, nalgebra and ultraviolet.
//!
//! `cargo bench --bench motions -- --plot` also writes `docs/motions.svg`.

use std::hint::black_box;

use clifford_algebra::batch::{self, Soa};
use clifford_algebra::clifford_algebra;
use clifford_algebra::pga3::{Motor, Point};
use clifford_benches::{chart, race, row, table};
use glam::{Affine3A, Quat, Vec3, Vec3A};
use nalgebra::{Isometry3, Point3, UnitDualQuaternion};
use ultraviolet::{Isometry3x8, Rotor3x8, Vec3x8, f32x8};

clifford_algebra! {
    space, signature = (3, 0);
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }
}

const NATIVE: bool = cfg!(target_feature = "avx2");
const LEN: usize = 1024;

/// One rigid motion, to be given to each library in its own type.
#[derive(Clone, Copy)]
struct Motion {
    rotation: Quat,
    translation: Vec3,
}

impl Motion {
    fn random(rng: &mut fastrand::Rng) -> Self {
        let rotation = Quat::from_scaled_axis(Vec3::from(random_point(rng)) * 2.0);
        Self { rotation, translation: random_point(rng).into() }
    }

    fn motor(self) -> Motor<f32> {
        let [x, y, z, w] = self.rotation.into();
        Motor::from_translation(self.translation.into()) * Motor { x, y, z, w, ..Motor::default() }
    }

    fn affine(self) -> Affine3A {
        Affine3A::from_rotation_translation(self.rotation, self.translation)
    }

    fn isometry(self) -> Isometry3<f32> {
        Isometry3::new(
            self.translation.to_array().into(),
            self.rotation.to_scaled_axis().to_array().into(),
        )
    }

    fn wide(eight: &[Self]) -> Isometry3x8 {
        let lanes = |part: fn(&Self) -> f32| {
            f32x8::from(std::array::from_fn::<_, 8, _>(|i| part(&eight[i])))
        };
        let plane = ultraviolet::Bivec3x8::new(
            lanes(|m| -m.rotation.z),
            lanes(|m| m.rotation.y),
            lanes(|m| -m.rotation.x),
        );
        let translation = Vec3x8::new(
            lanes(|m| m.translation.x),
            lanes(|m| m.translation.y),
            lanes(|m| m.translation.z),
        );
        Isometry3x8::new(translation, Rotor3x8::new(lanes(|m| m.rotation.w), plane))
    }
}

fn random_point(rng: &mut fastrand::Rng) -> [f32; 3] {
    [(); 3].map(|()| rng.f32() * 2.0 - 1.0)
}

/// The loop that a user of a peer would write.
#[inline(always)]
fn each<X, Y>(input: &[X], out: &mut [Y], map: impl Fn(&X) -> Y) {
    black_box(input).iter().zip(black_box(out)).for_each(|(x, y)| *y = map(x));
}

#[inline(always)]
fn each_pair<X, Y, Z>(left: &[X], right: &[Y], out: &mut [Z], map: impl Fn(&X, &Y) -> Z) {
    let pairs = black_box(left).iter().zip(black_box(right));
    pairs.zip(black_box(out)).for_each(|((x, y), z)| *z = map(x, y));
}

/// Returns our time, glam's and nalgebra's best.
fn packed_points(motion: Motion, points: &[[f32; 3]]) -> [f64; 3] {
    let (motor, affine, isometry) = (motion.motor(), motion.affine(), motion.isometry());
    let padded: Vec<Vec3A> = points.iter().map(|&point| point.into()).collect();
    let ([mut a, mut b, mut c, mut d, mut e], mut f) =
        ([(); 5].map(|()| points.to_vec()), padded.clone());
    let [ours, glam, nalgebra, matrix, copy, glam_padded] = race([
        &mut || black_box(motor).transform_points(black_box(points), black_box(&mut a)).unwrap(),
        &mut || {
            let affine = black_box(affine);
            each(points, &mut b, |&p| affine.transform_point3(p.into()).into());
        },
        &mut || {
            let isometry = black_box(isometry);
            each(points, &mut c, |&p| (isometry * Point3::from(p)).into());
        },
        &mut || {
            let isometry = black_box(isometry);
            let isometry = nalgebra::IsometryMatrix3::from_parts(
                isometry.translation,
                isometry.rotation.into(),
            );
            each(points, &mut d, |&p| (isometry * Point3::from(p)).into());
        },
        &mut || black_box(&mut e).copy_from_slice(black_box(points)),
        &mut || {
            let affine = black_box(affine);
            each(&padded, &mut f, |&p| affine.transform_point3a(p));
        },
    ]);
    assert!(a.iter().zip(&b).all(|(&a, &b)| Vec3::from(a).distance(b.into()) < 1e-5));
    let best = [ours, glam.min(glam_padded), nalgebra.min(matrix)];
    if points.len() > LEN {
        row("4 million points", ours, "copying the bytes", copy, Some(1.0 / 1.2));
        return best;
    }
    let work = "one motor on 1,024 `[f32; 3]` points";
    let native = NATIVE.then_some(2.0);
    row(work, ours, "glam `Affine3A`", glam, native.or(Some(4.0)));
    row(work, ours, "glam `Affine3A`, on padded `Vec3A`", glam_padded, None);
    row(work, ours, "nalgebra `Isometry3`", nalgebra, native);
    row(work, ours, "nalgebra `IsometryMatrix3`", matrix, native);
    row(work, ours, "copying the bytes", copy, None);
    best
}

/// Returns our time and ultraviolet's best.
fn columns(motion: Motion, points: &[[f32; 3]]) -> [f64; 2] {
    let (motor, isometry) = (motion.motor(), Motion::wide(&[motion; 8]));
    let soa: Soa<Point<f32>> = points.iter().map(|&point| point.into()).collect();
    let wide: Vec<Vec3x8> = points
        .as_chunks::<8>()
        .0
        .iter()
        .map(|eight| eight.map(ultraviolet::Vec3::from).into())
        .collect();
    let (mut a, mut b, mut c, mut d) = (soa.clone(), wide.clone(), wide.clone(), wide.clone());
    let [ours, rotor, matrix, copy] = race([
        &mut || batch::transform(&black_box(motor), black_box(&soa), black_box(&mut a)).unwrap(),
        &mut || {
            let isometry = black_box(isometry);
            each(&wide, &mut b, |&p| isometry.transform_vec(p));
        },
        &mut || {
            let isometry = black_box(isometry);
            let matrix = isometry.rotation.into_matrix();
            each(&wide, &mut c, |&p| matrix * p + isometry.translation);
        },
        &mut || black_box(&mut d).copy_from_slice(black_box(&wide)),
    ]);
    assert!((a.columns().y[9] - b[1].y.as_array_ref()[1]).abs() < 1e-5);
    let (work, target) = ("the same, one array a coordinate", Some(if NATIVE { 1.3 } else { 4.0 }));
    row(work, ours, "ultraviolet `Isometry3x8`", rotor, target);
    row(work, ours, "ultraviolet `Mat3x8` and an offset", matrix, target);
    row(work, ours, "copying the bytes", copy, None);
    [ours, rotor.min(matrix)]
}

fn composition(motions: [&[Motion]; 2]) {
    let motors = motions.map(|all| all.iter().map(|m| m.motor()).collect::<Vec<_>>());
    let soas = motors.each_ref().map(|all| Soa::from(&all[..]));
    let affines = motions.map(|all| all.iter().map(|m| m.affine()).collect::<Vec<_>>());
    let wides = motions.map(|all| all.chunks(8).map(Motion::wide).collect::<Vec<_>>());
    let (mut a, mut b, mut c, mut d) =
        (soas[0].clone(), motors[0].clone(), affines[0].clone(), wides[0].clone());
    let bytes = vec![1_u8; 3 * size_of_val(&b[..]) / 2];
    let mut copied = bytes.clone();
    let [ours, slices, glam, ultraviolet, copy] = race([
        &mut || batch::mul(black_box(&soas[0]), black_box(&soas[1]), black_box(&mut a)).unwrap(),
        &mut || {
            batch::mul(black_box(&motors[0]), black_box(&motors[1]), black_box(&mut b)).unwrap()
        },
        &mut || each_pair(&affines[0], &affines[1], &mut c, |&x, &y| x * y),
        &mut || each_pair(&wides[0], &wides[1], &mut d, |&x, &y| x * y),
        &mut || black_box(&mut copied).copy_from_slice(black_box(&bytes)),
    ]);
    let work = "1,024 pairs of motors composed, one array a coefficient";
    row(work, ours, "glam `Affine3A`", glam, (!NATIVE).then_some(5.0));
    row(work, ours, "ultraviolet `Isometry3x8`", ultraviolet, NATIVE.then_some(1.3));
    row(work, ours, "a copy that touches as many bytes", copy, None);
    row("the same, in slices", slices, "glam `Affine3A`", glam, None);
}

/// Times single operations. `black_box` on each keeps the compiler from vectorising across them.
fn single<X: Copy, Y: Copy, Z>(
    left: Vec<X>,
    right: Vec<Y>,
    map: impl Fn(X, Y) -> Z,
) -> impl FnMut() {
    let mut out: Vec<Z> = left.iter().zip(&right).map(|(&x, &y)| map(x, y)).collect();
    move || each_pair(&left, &right, &mut out, |x, &y| map(*black_box(x), y))
}

fn singles(motions: [&[Motion]; 2], points: &[[f32; 3]]) {
    const COUNT: usize = 128;
    fn convert<X>(motions: [&[Motion]; 2], to: impl Fn(Motion) -> X) -> [Vec<X>; 2] {
        motions.map(|all| all[..COUNT].iter().map(|&motion| to(motion)).collect())
    }
    let [m, n] = convert(motions, Motion::motor);
    let [d, e] = convert(motions, |motion| UnitDualQuaternion::from_isometry(&motion.isometry()));
    let [r, s] = convert(motions, |motion| space::Rotor::from(motion.rotation.to_array()));
    let [p, q] = convert(motions, |motion| motion.rotation);
    let vectors = || points[..COUNT].iter().copied();
    let times = race([
        &mut single(m.clone(), n.clone(), |a, b| a.interpolate(b, 0.3)),
        &mut single(d.clone(), e.clone(), |a, b| a.try_sclerp(&b, 0.3, 1e-6)),
        &mut single(m, n, |a, b| a * b),
        &mut single(d, e, |a, b| a * b),
        &mut single(r.clone(), s, |a, b| a * b),
        &mut single(p.clone(), q, |a, b| a * b),
        &mut single(r, vectors().map(space::Vector::from).collect(), |r, v| r.transform(v)),
        &mut single(p, vectors().map(Vec3::from).collect(), |q, v| q * v),
    ]);
    let [screw, sclerp, motor, dual, rotor, quat, turned, quat_turned] =
        times.map(|time| time / COUNT as f64);
    row("one motor times one motor", motor, "nalgebra `UnitDualQuaternion`", dual, Some(1.0));
    row("one rotor times one rotor", rotor, "glam `Quat`", quat, Some(1.0 / 1.1));
    row("one rotated vector", turned, "glam `Quat`", quat_turned, Some(1.0 / 1.1));
    row("one screw interpolation", screw, "nalgebra `UnitDualQuaternion`", sclerp, None);
}

fn main() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let motions: Vec<Motion> = (0..2 * LEN).map(|_| Motion::random(rng)).collect();
    let halves = [&motions[..LEN], &motions[LEN..]];
    let points: Vec<[f32; 3]> = (0..4_000_000).map(|_| random_point(rng)).collect();
    table(&format!("Rigid motions, {:?}", batch::InstructionSet::detect()));
    let [slice, glam, nalgebra] = packed_points(motions[0], &points[..LEN]);
    let [soa, ultraviolet] = columns(motions[0], &points[..LEN]);
    packed_points(motions[0], &points);
    composition(halves);
    singles(halves, &points);
    if std::env::args().any(|argument| argument == "--plot") {
        let times = [
            ("clifford-algebra, one array a coordinate", soa),
            ("clifford-algebra, [f32; 3] slice", slice),
            ("ultraviolet, 8 lanes", ultraviolet),
            ("glam", glam),
            ("nalgebra", nalgebra),
        ];
        let title = "Billions of points moved a second: one thread, default flags";
        let svg = chart::bars(title, &times.map(|(label, time)| (label, LEN as f64 / time)), 2);
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/motions.svg");
        std::fs::write(path, svg).expect("docs/ is writable");
    }
}
