//! A logarithm, root or power undoes to its argument within half of the digits, or is refused.

use std::f64::consts::PI;

use clifford_algebra::{
    Algebra, Element, Multivector, Real, cga3, cl031, clifford_algebra, pga2, pga3, sta, vga3,
};

use crate::{Exact, dilate, epsilon, four, in_precision, narrow, size, sum, typed, untyped, widen};

clifford_algebra!(neutral, signature = (2, 2));

/// A rotor in some unit of length, and whether it is far from every cut.
struct Case {
    rotor: Exact,
    unit: Vec<i32>,
    is_clear: bool,
}

/// Rotors made of a turn in `first` and a turn, boost or slide in the commuting plane `second`.
struct Grid {
    first: &'static str,
    second: &'static str,
    /// Its exponential moves the planes into general position.
    frame: &'static [(&'static str, f64)],
    /// How the unit of length enters each generator.
    length: &'static [i32],
}

impl Grid {
    fn cases(&self, algebra: &Algebra<f64>) -> Vec<Case> {
        let factor = |plane: &str, x: f64| {
            let plane = sum(&[(plane, 1.0)]);
            let (scalar, weight) = match algebra.scalar_product(&plane, &plane).unwrap() {
                ..0.0 => (x.cos(), x.sin()),
                0.0 => (1.0, x / 4.0),
                _ => ((x / 4.0).cosh(), (x / 4.0).sinh()),
            };
            plane * weight + Multivector::scalar(scalar)
        };
        let mut angles = Vec::new();
        for step in 0..=12 {
            let second = f64::from(step) * PI / 12.0;
            angles.push((second / 3.0, second / 4.0, true));
            // Two turns meet the cut where their angles add up to pi, and the others at pi alone.
            for offset in [0.0, 1e-15, -1e-12, 1e-8, -1e-6, 1e-4, -1e-2] {
                angles.extend([PI - second, PI].map(|first| (first + offset, second, false)));
            }
        }
        let frame = algebra.exp(&sum(self.frame)).unwrap();
        let mut cases = Vec::new();
        for (index, (first, second, is_clear)) in angles.into_iter().enumerate() {
            let mut rotor = factor(self.first, first);
            if !self.second.is_empty() {
                rotor = algebra.mul(&rotor, &factor(self.second, second)).unwrap();
            }
            let unit = Vec::from_iter(self.length.iter().map(|k| k * [0, 24, -24, 0][index % 4]));
            let moved = algebra.transform(&frame, &rotor).unwrap();
            cases.extend([rotor, moved].map(|rotor| Case { rotor, unit: unit.clone(), is_clear }));
        }
        cases
    }
}

/// A logarithm, a square root and a cube root.
type Results = [Option<Exact>; 3];

/// Checks `functions`, which compute in `T`, on every `stride`th case.
#[track_caller]
fn check<T: Real>(
    algebra: &Algebra<f64>,
    cases: &[Case],
    stride: usize,
    functions: impl Fn(&Exact) -> Results,
) {
    for Case { rotor, unit, is_clear } in cases.iter().step_by(stride) {
        for (power, found) in (1..).zip(functions(&dilate(rotor, unit, 1))) {
            let what = || format!("result {power} in {:e} of {rotor:?}, {unit:?}", epsilon::<T>());
            let Some(found) = found.map(|found| dilate(&found, unit, -1)) else {
                assert!(!is_clear, "no {}", what());
                continue;
            };
            let undone = if power == 1 { algebra.exp(&found) } else { algebra.powi(&found, power) };
            let miss = size(&(undone.unwrap() - rotor)) / size(rotor);
            let bound = if *is_clear { 200.0 * epsilon::<T>() } else { epsilon::<T>().sqrt() };
            assert!(miss <= bound, "{} misses by {miss:e}: {found:?}", what());
        }
    }
}

fn check_runtime<T: Real>(algebra: &Algebra<f64>, cases: &[Case], stride: usize) {
    let narrowed = in_precision::<T>(algebra);
    check::<T>(algebra, cases, stride, |x| {
        let (x, third) = (narrow(x), T::from(3).unwrap().recip());
        let results = [narrowed.log(&x), narrowed.sqrt(&x), narrowed.powf(&x, third)];
        results.map(|found| Some(widen(&found.ok()?)))
    });
}

/// The closed forms of the `$Unit` type and the general functions of `Algebra`, on a grid.
macro_rules! grids {
    ($($name:ident: $Unit:ty, $log:ident, $sqrt:ident, $grid:expr;)*) => {$(
        #[test]
        fn $name() {
            fn closed<T: Real>(algebra: &Algebra<f64>, cases: &[Case]) {
                check::<T>(algebra, cases, 1, |x| {
                    let (x, third): ($Unit, T) = (typed(x), T::from(3).unwrap().recip());
                    [x.$log().map(untyped), x.$sqrt().map(untyped), x.powf(third).map(untyped)]
                });
            }
            let algebra = { type T = f64; <$Unit>::runtime_algebra() };
            let cases = $grid.cases(&algebra);
            closed::<f32>(&algebra, &cases);
            closed::<f64>(&algebra, &cases);
            check_runtime::<f32>(&algebra, &cases, 5);
            check_runtime::<f64>(&algebra, &cases[2..], 5);
        }
    )*};
}

const SPACE: &[(&str, f64)] = &[("e12", 0.2), ("e13", 0.4), ("e23", -0.3)];
const FOUR: &[(&str, f64)] = &[("e13", 0.4), ("e23", -0.3), ("e14", 0.25), ("e24", 0.1)];
const FIVE: &[(&str, f64)] = &[("e13", 0.4), ("e23", -0.3), ("e15", 0.5), ("e24", 0.1)];
const CONFORMAL: &[i32] = &[0, 0, 0, -1, 1];

grids! {
    two_turns: four::Even<T>, rotor_log, rotor_sqrt,
        Grid { first: "e12", second: "e34", frame: FOUR, length: &[0; 4] };
    neutral_turns: neutral::Even<T>, rotor_log, rotor_sqrt,
        Grid { first: "e12", second: "e34", frame: FOUR, length: &[0; 4] };
    rotations: vga3::Rotor<T>, log, sqrt,
        Grid { first: "e12", second: "", frame: SPACE, length: &[0; 3] };
    plane_motions: pga2::Motor<T>, log, sqrt,
        Grid { first: "e23", second: "", frame: SPACE, length: &[1, 0, 0] };
    screws: pga3::Motor<T>, log, sqrt,
        Grid { first: "e23", second: "e14", frame: FOUR, length: &[1, 0, 0, 0] };
    dual_quaternions: cl031::Motor<T>, log, sqrt,
        Grid { first: "e12", second: "e34", frame: FOUR, length: &[0, 0, 0, 1] };
    turns_and_boosts: sta::Rotor<T>, log, sqrt,
        Grid { first: "e23", second: "e14", frame: FOUR, length: &[0; 4] };
    conformal_screws: cga3::Versor<T>, log, sqrt,
        Grid { first: "e12", second: "e35", frame: &[("e13", 0.4), ("e25", 0.5)], length: CONFORMAL };
    conformal_spirals: cga3::Versor<T>, log, sqrt,
        Grid { first: "e12", second: "e45", frame: FIVE, length: CONFORMAL };
}

#[test]
fn conformal_double_turns() {
    let algebra = cga3::Versor::<f64>::runtime_algebra();
    // `eo - ei / 2` is a unit vector, so this plane turns.
    let plane = sum(&[("e34", 1.0), ("e35", -0.5)]);
    let frame = algebra.exp(&sum(FIVE)).unwrap();
    let case = |step: i32| {
        let (first, second) = (f64::from(step / 13) * PI / 12.0, f64::from(step % 13) * PI / 12.0);
        let turn = &plane * second.sin() + Multivector::scalar(second.cos());
        let rotor = algebra.mul(&sum(&[("Id", first.cos()), ("e12", first.sin())]), &turn).unwrap();
        let rotor = algebra.transform(&frame, &rotor).unwrap();
        Case { rotor, unit: vec![0; 5], is_clear: first + second < 2.0 }
    };
    fn closed<T: Real>(x: &Exact) -> Results {
        let (x, third): (cga3::Versor<T>, T) = (typed(x), T::from(3).unwrap().recip());
        [x.log().map(untyped), x.sqrt().map(untyped), x.powf(third).map(untyped)]
    }
    let cases = Vec::from_iter((0..13 * 13).map(case));
    check::<f32>(&algebra, &cases, 1, closed::<f32>);
    check::<f64>(&algebra, &cases, 1, closed::<f64>);
}

#[test]
fn a_half_turn_rounded_to_single_precision() {
    let rotor = (four::Bivector::<f64>::E12 * PI).exp().map(|&x| x as f32);
    let log = rotor.rotor_log().unwrap();
    assert!((log - four::Bivector::E12 * PI as f32).norm() < 1e-6, "{log}");
}

#[test]
fn a_full_turn_keeps_its_rise() {
    let turn = pga3::Motor::from_axis_angle([0.0, 0.0, 1.0], PI);
    let half = pga3::Motor::from_translation([0.0, 0.0, 0.5]) * turn;
    let full = half * half;
    let (root, power) = (full.sqrt().unwrap(), full.powf(0.5).unwrap());
    let undone = pga3::Motor::project_from(full.log().unwrap().exp());
    for motor in [root * root, power * power, undone] {
        let [x, y, z] = motor.translation();
        assert!(x.abs() + y.abs() + (z - 1.0).abs() < 1e-12, "{motor}");
    }
}

#[test]
fn three_turns_have_a_bivector_as_logarithm_only_up_to_a_half_turn_in_all() {
    clifford_algebra!(six, signature = (6, 0));
    let algebra = six::Even::<f64>::runtime_algebra();
    let angles = |first: f64| sum(&[("e12", first), ("e34", 0.9), ("e56", 0.8)]);
    let log = |first| typed::<six::Even<f64>>(&algebra.exp(&angles(first)).unwrap()).rotor_log();
    assert!(size(&(untyped(log(1.4).unwrap()) - angles(1.4))) < 1e-12);
    assert_eq!(log(1.5), None);
}
