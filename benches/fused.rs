//! Fused functions against the same operators in a loop, and two threads against one.

use std::hint::black_box;

use clifford_algebra::batch::{Parallel, Soa};
use clifford_benches::{race, row, table};

clifford_algebra::clifford_algebra! {
    pga, signature = (3, 0, 1), basis = [e1, e2, e3, e0];
    struct Point { x: e032, y: e013, z: e021, e123 = 1 }
    struct Plane { a: e1, b: e2, c: e3, d: e0 }
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }

    /// Four operations: where a point of a child body lands on a plane.
    fn shadow(parent: Motor, child: Motor, point: Point, floor: Plane) -> Trivector {
        ((parent * child).transform(point) | floor) * floor
    }

    /// Sixteen products for each element that is read.
    fn power(motor: Motor) -> Motor {
        let a = motor * motor * motor * motor * motor;
        let b = a * a * motor * a * motor;
        let c = b * b * a * b * motor;
        c * c * b * a * motor
    }
}
use pga::{Motor, Plane, Point, Trivector};

fn motors(rng: &mut fastrand::Rng, len: usize) -> Vec<Motor<f32>> {
    let random = |_| Motor::from_fn(|_| rng.f32() - 0.5).normalize().map(Motor::project_from);
    (0..len).filter_map(random).collect()
}

fn chain(rng: &mut fastrand::Rng) {
    const LEN: usize = 1024;
    let (parents, children) = (motors(rng, LEN), motors(rng, LEN));
    let points = Vec::from_iter((0..LEN).map(|_| Point::from_fn(|_| rng.f32())));
    let floors = Vec::from_iter((0..LEN).map(|_| Plane::from_fn(|_| rng.f32())));
    let soas = (
        Soa::from(&parents[..]),
        Soa::from(&children[..]),
        Soa::from(&points[..]),
        Soa::from(&floors[..]),
    );
    let [mut a, mut b, mut d] = [(); 3].map(|()| vec![Trivector::<f32>::ZERO; LEN]);
    let mut c = Soa::from(&a[..]);
    let [slices, operators, columns, single] = race([
        &mut || {
            pga::shadow_batch(black_box(&parents), &children, &points, &floors, black_box(&mut a))
                .unwrap();
        },
        &mut || {
            let inputs = black_box(&parents).iter().zip(&children).zip(&points).zip(&floors);
            for ((((parent, child), point), floor), out) in inputs.zip(black_box(&mut b)) {
                *out = Trivector::project_from(((parent * child).transform(point) | floor) * floor);
            }
        },
        &mut || {
            let (parents, children, points, floors) = black_box(&soas);
            pga::shadow_batch(parents, children, points, floors, black_box(&mut c)).unwrap();
        },
        &mut || {
            let inputs = black_box(&parents).iter().zip(&children).zip(&points).zip(&floors);
            for ((((&parent, &child), &point), &floor), out) in inputs.zip(black_box(&mut d)) {
                *out = pga::shadow(parent, child, point, floor);
            }
        },
    ]);
    let is_close = |(x, y): (&Trivector<f32>, &Trivector<f32>)| {
        (0..4).all(|i| (x[i] - y[i]).abs() <= 1e-4 * (1.0 + y[i].abs()))
    };
    for ours in [a, Vec::from_iter(c.iter()), d] {
        assert!(ours.iter().zip(&b).all(is_close));
    }
    let peer = "the same operators in a loop";
    row("a fused chain of four operations, 1,024 elements", slices, peer, operators);
    row("the same, one array a coefficient", columns, peer, operators);
    row("the same, one call for each element", single, peer, operators);
}

fn threads(rng: &mut fastrand::Rng) {
    let motors = Soa::from(&motors(rng, 1 << 18)[..]);
    let (mut a, mut b) = (motors.clone(), motors.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let [two, one] = race([
        &mut || pool.install(|| pga::power_batch(&motors, Parallel(black_box(&mut a)))).unwrap(),
        &mut || pga::power_batch(&motors, black_box(&mut b)).unwrap(),
    ]);
    assert!(a == b);
    row("16 products on each of 262,144 motors, two threads", two, "one thread", one);
}

fn main() {
    let rng = &mut fastrand::Rng::with_seed(1);
    table("Fused functions and threads");
    chain(rng);
    threads(rng);
}
