//! Batches give what the operators give, on every instruction set that this machine has.
//!
//! Coefficients are small integers, so the results are exact with and without FMA.

use clifford_algebra::batch::{self, Columns, Gather, InstructionSet, Limited, Soa, Splat};
use clifford_algebra::{Error, clifford_algebra};

use crate::functions::pga::{self, Arrow, Even, Motor, Plane, Point, Rotor};

clifford_algebra!(skew, B = [[1, 2, 0], [0, 1, 1], [-2, -1, 2]]);
clifford_algebra!(flat, signature = (2, 0));
clifford_algebra!(five, signature = (4, 1));
clifford_algebra!(six, signature = (5, 1));

pub fn instruction_sets() -> impl Iterator<Item = InstructionSet> {
    let all = [InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512];
    all.into_iter().filter(|&set| set <= InstructionSet::detect())
}

macro_rules! random {
    ($Type:ty, $len:expr, $seed:expr) => {{
        let mut rng = fastrand::Rng::with_seed($seed);
        Vec::from_iter((0..$len).map(|_| <$Type>::from_fn(|_| rng.i8(-4..5).into())))
    }};
}

/// Every length up to two of the widest registers, from starts of every alignment.
fn ranges() -> impl Iterator<Item = (InstructionSet, std::ops::Range<usize>)> {
    instruction_sets().flat_map(|set| (0..=35).map(move |len| (set, len % 5..len % 5 + len)))
}

macro_rules! transforms {
    ($($name:ident: $Type:ty, $versor:expr;)*) => {$(
        #[test]
        fn $name() {
            let (versor, all) = ($versor, random!($Type, 40, 1));
            for (set, range) in ranges() {
                let input = &all[range.clone()];
                let expected: Vec<$Type> = input.iter().map(|x| Option::from(versor.transform(x)).unwrap()).collect();
                let mut out = all.clone();
                batch::transform(&versor, input, Limited(&mut out[range.clone()], set)).unwrap();
                assert_eq!(out, [&all[..range.start], &expected, &all[range.end..]].concat(), "{set:?}");
                let mut moved = all.clone();
                batch::transform_in_place(&versor, Limited(&mut moved[range.clone()], set)).unwrap();
                assert_eq!(moved, out, "{set:?}");
                let mut columns = Soa::from(input);
                batch::transform_in_place(&versor, Limited(&mut columns, set)).unwrap();
                assert_eq!(Vec::from_iter(columns.iter()), expected, "{set:?}");
            }
        }
    )*};
}

fn motor<T: batch::Float>() -> Motor<T> {
    let half = T::from_ratio(1, 2);
    Motor { dx: half, dz: -half - half, ..Motor::default() } * Rotor::new(half, -half, half, half)
}

transforms! {
    points: Point<f32>, motor::<f32>();
    points_in_double_precision: Point<f64>, motor::<f64>();
    lines: pga::Bivector<f32>, motor::<f32>();
    planes: Plane<f32>, motor::<f32>();
    pairs: flat::Vector<f32>, flat::Even::new(1.0, 1.0);
    pairs_in_double_precision: flat::Vector<f64>, flat::Vector::new(1.0, -1.0);
    five_coefficients: five::Vector<f32>, five::Vector::new(1.0, 0.0, 2.0, 0.0, 1.0);
    ten_coefficients: five::Bivector<f64>, five::Vector::new(1.0, 0.0, 2.0, 0.0, 1.0);
    sixteen_coefficients: pga::Multivector<f32>, motor::<f32>();
    planes_in_a_mirror: Plane<f64>, Plane::new(1.0, 1.0, 0.0, 3.0);
    motors_by_a_versor_that_is_not_unit: Even<f32>, motor::<f32>() * 2.0;
    points_by_a_versor_of_mixed_type: Even<f32>, pga::Multivector::from(motor::<f32>());
    a_non_symmetric_form: skew::Odd<f64>, skew::Vector::new(1.0, 1.0, 0.0) * skew::Vector::E3;
    a_matrix_from_the_kernel: six::Trivector<f32>, (six::Vector::<f32>::E1 + six::Vector::E2) * six::Vector::E6;
}

macro_rules! products {
    ($($name:ident: $function:path, $Left:ty, $Right:ty, $operator:expr;)*) => {$(
        #[test]
        fn $name() {
            let (left, right) = (random!($Left, 40, 2), random!($Right, 40, 3));
            for (set, range) in ranges() {
                let (a, b) = (&left[range.clone()], &right[range]);
                let operator: fn($Left, $Right) -> _ = $operator;
                let expected: Vec<_> = a.iter().zip(b).map(|(&a, &b)| operator(a, b)).collect();
                let mut out = vec![Default::default(); a.len()];
                assert_eq!(out.len(), expected.len());
                same_type(&out, &expected);
                $function(a, &Soa::from(b), Limited(&mut out, set)).unwrap();
                assert_eq!(out, expected, "{set:?}");
            }
        }
    )*};
}

fn same_type<T>(_: &T, _: &T) {}

products! {
    composition: batch::mul, Motor<f32>, Motor<f32>, |a, b| a * b;
    composition_in_double_precision: batch::mul, Motor<f64>, Rotor<f64>, |a, b| a * b;
    runs_of_two: batch::mul, flat::Vector<f32>, flat::Even<f32>, |a, b| a * b;
    runs_of_two_doubles: batch::mul, pga::Bivector<f64>, Plane<f64>, |a, b| a * b;
    runs_of_four: batch::mul, Plane<f32>, Plane<f32>, |a, b| a * b;
    runs_of_sixteen: batch::wedge, five::Even<f32>, five::Vector<f32>, |a, b| a ^ b;
    several_long_runs: batch::wedge, pga::Multivector<f64>, Plane<f64>, |a, b| a ^ b;
    meet: batch::wedge, Plane<f64>, Plane<f64>, |a, b| a ^ b;
    join: batch::regressive, Point<f32>, Point<f32>, |a, b| a & b;
    scalar_results: batch::inner, Plane<f32>, Plane<f32>, |a, b| a | b;
    halves: batch::commutator, skew::Vector<f64>, skew::Even<f64>, |a, b| a.commutator(b);
    through_the_kernel: batch::mul, six::Multivector<f64>, six::Multivector<f64>, |a, b| a * b;
    a_fused_function: pga::project_batch, Point<f32>, Plane<f32>, pga::project;
}

macro_rules! gathers {
    ($($name:ident: $Type:ty, $Index:ty;)*) => {$(
        #[test]
        fn $name() {
            let (table, mut rng) = (random!($Type, 7, 7), fastrand::Rng::with_seed(8));
            let mut indices: Vec<$Index> = (0..40).map(|_| rng.u8(..7).into()).collect();
            indices[2..20].fill(5);
            for (set, range) in ranges() {
                let indices = &indices[range];
                let expected: Vec<_> = indices.iter().map(|&i| table[i as usize] * table[0]).collect();
                let mut out = vec![Default::default(); indices.len()];
                same_type(&out, &expected);
                let input = Gather::new(&table, indices).unwrap();
                batch::mul(input, Splat(table[0]), Limited(&mut out, set)).unwrap();
                assert_eq!(out, expected, "{set:?}");
            }
        }
    )*};
}

gathers! {
    a_table_of_eight_coefficients: Even<f32>, u16;
    a_table_of_sixteen: pga::Multivector<f32>, u8;
    a_table_of_four: Plane<f64>, u8;
    a_table_of_six: pga::Bivector<f32>, u32;
    a_table_of_three: skew::Vector<f32>, u16;
    a_table_for_the_kernel: six::Multivector<f64>, u16;
}

#[test]
fn an_index_past_its_table_is_an_error() {
    let table = [Plane::<f32>::A; 3];
    for place in 0..200 {
        let mut indices = [2_u16; 200];
        indices[place] = 3;
        let error = Gather::new(&table, &indices).unwrap_err();
        assert_eq!(error, Error::IndexOutOfRange { index: 3, len: 3 });
    }
    assert!(Gather::new(&table[..0], &[0_u8]).is_err());
    assert!(Gather::<_, u8>::new(&table[..0], &[]).is_ok());
}

#[test]
fn a_result_does_not_depend_on_its_place() {
    let turn = Rotor::new(0.1_f32, -0.7, 0.5, 0.5);
    let motor = Motor { dx: 0.3, dy: 1e3, ..Motor::default() } * turn;
    let point = Point::new(0.123, -4.56, 7.89);
    for (set, start) in instruction_sets().flat_map(|set| (0..16).map(move |start| (set, start))) {
        let mut points = vec![point; 1100];
        batch::transform_in_place(&motor, Limited(&mut points[start..], set)).unwrap();
        let (kept, moved) = points.split_at(start);
        assert!(kept.iter().all(|&kept| kept == point) && moved.iter().all(|&x| x == moved[0]));
        assert!((moved[0].x - motor.transform(point).x).abs() < 1e-3);
    }
}

#[test]
fn no_call_allocates() {
    let (points, motors) = (random!(Point<f32>, 100, 7), vec![motor::<f32>(); 100]);
    let (mut moved, mut columns) = (points.clone(), Soa::from(&motors[..]));
    let counted = allocation_counter::measure(|| {
        batch::transform(&(motors[0] * motors[1]), &points, &mut moved).unwrap();
        batch::transform_in_place(&motors[0], &mut columns).unwrap();
        batch::mul(&motors, &motors, &mut columns).unwrap();
    });
    assert_eq!(counted.count_total, 0);
    assert_eq!(allocation_counter::measure(|| drop(moved.clone())).count_total, 1);
}

#[test]
fn one_value_for_all_and_arrays_of_ones_own() {
    let (xs, ys, zs) = ([1.0_f32, 4.0], [2.0, 5.0], [3.0, 6.0]);
    let [mut us, mut vs, mut ws] = [[0.0; 2]; 3];
    let input = Columns(Arrow::new(&xs[..], &ys[..], &zs[..]));
    let out = Columns(Arrow::new(&mut us[..], &mut vs[..], &mut ws[..]));
    pga::turned_batch(Splat(Rotor::new(0.5, 0.5, 0.5, 0.5)), input, out).unwrap();
    assert_eq!((us, vs, ws), (zs, xs, ys));
}

#[test]
fn functions_of_scalars_in_lanes() {
    let times: Vec<f64> = (-9..10).map(|i| f64::from(i) * 1.7 + 0.1).collect();
    let mut out = vec![0.0; times.len()];
    pga::wave_batch(Splat(Arrow::new(3.0, 0.0, 4.0)), &times, &mut out).unwrap();
    for (t, found) in times.into_iter().zip(out) {
        assert!((found - 5.0 * t.sin() - t.cos().abs() * t.signum()).abs() < 1e-14);
    }
}

#[test]
fn a_bad_element_does_not_reach_its_neighbours() {
    let mut points = vec![Point::new(1.0_f32, 2.0, 3.0); 20];
    points[7].y = f32::NAN;
    batch::transform_in_place(&motor::<f32>(), &mut points).unwrap();
    let spoiled = (0..20).filter(|&i| <[f32; 3]>::from(points[i]).iter().any(|x| x.is_nan()));
    assert_eq!(Vec::from_iter(spoiled), [7]);
}

#[test]
fn bad_batches_are_errors() {
    let (points, mut out) = (random!(Point<f32>, 3, 4), random!(Point<f32>, 4, 5));
    let before = out.clone();
    let mismatch = Err(Error::LengthMismatch { expected: 4, found: 3 });
    assert_eq!(batch::transform(&motor::<f32>(), &points, &mut out), mismatch);
    assert_eq!(batch::transform_in_place(&Even::<f32>::E01, &mut out), Err(Error::NotInvertible));
    assert_eq!(
        batch::transform_in_place(&Motor::from_fn(|_| f32::NAN), &mut out),
        Err(Error::NotInvertible)
    );
    assert_eq!(out, before);

    let (mut long, mut other, mut short) = ([0.0_f32; 4], [0.0; 4], [0.0; 3]);
    let ragged = Columns(Point::new(&mut short[..], &mut other[..], &mut long[..]));
    assert_eq!(batch::transform_in_place(&motor::<f32>(), ragged), mismatch);

    let mirrors = [Plane::<f32>::A, Plane::D, Plane::B];
    let result = pga::mirrored_batch(&mirrors, Splat(Plane::A), &mut [Plane::ZERO; 3]);
    assert_eq!(result, Err(Error::NoResult { count: 1, first: 1 }));
}

#[test]
fn the_container_keeps_its_elements() {
    let mut soa: Soa<Point<f64>> = (0..3).map(|i| Point::new(f64::from(i), 0.5, -1.0)).collect();
    assert_eq!(soa.replace(1, Point::new(7.0, 8.0, 9.0)), Some(Point::new(1.0, 0.5, -1.0)));
    soa.columns_mut().z[2] = 4.0;
    let copy = soa.clone();
    assert_eq!((copy.columns().x, copy.columns().z), (&[0.0, 7.0, 2.0][..], &[-1.0, 9.0, 4.0][..]));
    assert_eq!((copy.get(3), copy.columns().y.as_ptr().addr() % 64), (None, 0));
}

#[cfg(feature = "rayon")]
#[test]
fn threads_give_the_same_result() {
    let points = random!(Point<f32>, 40_001, 6);
    let expected: Vec<Point<f32>> =
        points.iter().map(|point| motor::<f32>().transform(point)).collect();
    let mut out = Soa::<Point<f32>>::zeroed(points.len());
    batch::transform(&motor::<f32>(), &points, batch::Parallel(&mut out)).unwrap();
    assert!(out.iter().eq(expected));
}

#[cfg(feature = "rayon")]
#[test]
fn a_limit_keeps_the_threads() {
    fn is_parallel<O: batch::Output<Point<()>, f32>>(_: &O) -> bool {
        O::IS_PARALLEL
    }
    let (mut points, set) = ([Point::<f32>::default()], batch::InstructionSet::Baseline);
    assert!(is_parallel(&Limited(batch::Parallel(&mut points), set)));
    assert!(is_parallel(&batch::Parallel(Limited(&mut points, set))));
    assert!(!is_parallel(&Limited(&mut points, set)));
}
