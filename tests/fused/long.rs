//! Formulas that are cut into functions, or have work that a `Splat` needs once, or are very wide.
//! Each runs on a small stack, and is compared with a plain loop.

use clifford_algebra::batch::{Gather, InPlace, Limited, Soa, Splat};
use clifford_algebra::pga3::{self, Motor, Point, Twist};
use clifford_algebra::{Error, clifford_algebra, fuse};

use crate::batches::instruction_sets;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

fn numbers<const N: usize>(len: usize) -> Vec<[f32; N]> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| std::array::from_fn(|_| rng.i8(-3..4).into())).collect()
}

/// The plain function is `$plain`.
macro_rules! both {
    ($plain:ident, fn $name:ident $parameters:tt -> $Result:ty $body:block) => {
        #[fuse(pga3)]
        fn $name $parameters -> $Result $body
        fn $plain $parameters -> $Result $body
    };
}

// Small integers stay so, whatever is rounded together. Each arm is too long for one function.
both!(
    plain_walk,
    fn walk(start: Point<f32>, limit: f32) -> Option<Point<f32>> {
        let (mut x, mut y, mut z) = (start.x, start.y, start.z);
        if x > y {
            for _ in 0..150 {
                (x, y, z) = (y, z, (x * y - z).abs().min(limit) - start.x);
            }
        } else {
            for _ in 0..150 {
                (x, y, z) = (z, x, (y + z).max(start.y).min(limit) - start.z);
            }
        }
        (x != start.z).then_some(Point::new(x, y, z))
    }
);

#[test]
fn a_formula_in_several_functions() {
    on_a_small_stack(|| {
        let starts = Vec::from_iter(numbers(150).into_iter().map(Point::from));
        let expected = Vec::from_iter(starts.iter().map(|&start| plain_walk(start, 5.0)));
        assert_eq!(Vec::from_iter(starts.iter().map(|&start| walk(start, 5.0))), expected);
        let count = expected.iter().filter(|end| end.is_none()).count();
        let first = expected.iter().position(Option::is_none).unwrap();
        for set in instruction_sets() {
            let mut found = Soa::from(&starts[..]);
            let result = walk_batch(InPlace, Splat(5.0), Limited(&mut found, set));
            assert_eq!(result, Err(Error::NoResult { count, first }));
            let kept = expected.iter().zip(&starts).map(|(end, &start)| end.unwrap_or(start));
            assert!(found.iter().eq(kept), "{set:?}");
        }
    });
}

both!(
    plain_ends,
    fn ends(all: [f32; 4096]) -> [f32; 2] {
        [all[0] - all[4095], all[7] * all[2048]]
    }
);

#[test]
fn a_very_wide_element() {
    on_a_small_stack(|| {
        let (all, mut found) = (numbers(9), [[0.0; 2]; 9]);
        ends_batch(&all, &mut found).unwrap();
        assert!(found.into_iter().eq(all.iter().map(|&one| plain_ends(one))));
        assert_eq!(ends(all[3]), found[3]);
    });
}

both!(
    plain_screwed,
    fn screwed(twist: Twist<f64>, point: Point<f64>) -> Point<f64> {
        Motor::from_twist(twist).transform(point)
    }
);

#[test]
fn work_on_one_parameter_is_right_whether_or_not_that_repeats() {
    let twists = Vec::from_iter(numbers::<6>(5).into_iter().map(|x| Twist::from(x.map(f64::from))));
    let points =
        Vec::from_iter(numbers::<3>(700).into_iter().map(|x| Point::from(x.map(f64::from))));
    let runs = Vec::from_iter((0..700_u32).map(|i| if i < 600 { i / 131 } else { i % 5 }));
    let assert_near = |found: &[Point<f64>], twist: &dyn Fn(usize) -> Twist<f64>| {
        for (i, (found, &point)) in found.iter().zip(&points).enumerate() {
            assert!(found.distance(plain_screwed(twist(i), point)) < 1e-12, "{i}");
        }
    };
    for set in instruction_sets() {
        let mut found = points.clone();
        screwed_batch(Splat(twists[2]), &points, Limited(&mut found, set)).unwrap();
        assert_near(&found, &|_| twists[2]);
        screwed_batch(Gather::new(&twists, &runs).unwrap(), &points, Limited(&mut found, set))
            .unwrap();
        assert_near(&found, &|i| twists[runs[i] as usize]);
    }
}

clifford_algebra! {
    exact, signature = (2, 0);

    fn turned(v: Vector, by: Even) -> Vector {
        let mut v = v;
        for _ in 0..301 {
            v = v * by;
        }
        v
    }
}

#[test]
fn a_long_formula_over_exact_scalars() {
    on_a_small_stack(|| {
        // Each factor `e12` is a quarter turn, from `e1` to `e2`.
        let (v, quarter) = (exact::Vector::new(2_i64, 3), exact::Even::new(0, 1));
        assert_eq!(exact::turned(v, quarter), exact::Vector::new(-3, 2));
    });
}
