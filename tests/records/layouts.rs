//! Columns of any type, fields of any struct, other crates' vectors, and outputs with indices.

use clifford_algebra::batch::{self, Gather, InPlace, Scatter, Soa, Splat, Which, fields};
use clifford_algebra::pga3::{self, Direction, Point, Rotor};
use clifford_algebra::{Error, fuse};

use crate::structs::sparks;
use crate::twins::COUNT;

#[fuse(pga3)]
mod kernels {
    use clifford_algebra::pga3::*;

    pub fn ends(x: f32) -> Option<[f32; 2]> {
        (x != 5.0).then_some([x, -x])
    }

    pub fn one(_x: f32) -> u32 {
        1
    }

    pub fn is_odd(n: u16, flags: [bool; 2]) -> bool {
        n % 2 == 1 && flags[1]
    }

    pub fn advance(position: Point<f32>, rotation: Rotor<f32>, speed: f32) -> Point<f32> {
        position + rotation.transform(Direction::new(speed, 0.0, 0.0))
    }

    pub fn width(all: [bool; 2100]) -> bool {
        all[0]
    }

    pub fn swap(a: &mut f32, b: &mut f32) {
        (*a, *b) = (*b, *a);
    }

    pub fn turn(point: Point<f64>) -> Point<f64> {
        Point::new(point.z + 1.0, point.x, point.y)
    }

    pub fn replace(x: &mut f32, count: &mut u32) -> (f32, u32) {
        let old = (*x, *count);
        (*x, *count) = (-1.0, 7);
        old
    }

    pub fn verlet(now: &mut Point<f32>, before: &mut Point<f32>) {
        (*now, *before) = (Point::new(9.0, 8.0, 7.0), *now);
    }
}

#[test]
fn an_update_in_place_moves_the_old_values() -> Result<(), Error> {
    for len in (0..=70).chain([1000]) {
        let numbers = |first: u32| Vec::from_iter((first..first + len).map(|i| i as f32));
        let (mut a, mut b) = (numbers(0), numbers(5000));
        kernels::swap_batch(&mut a, &mut b)?;
        assert_eq!((&a, &b), (&numbers(5000), &numbers(0)));

        let (mut counts, mut old_counts) = (Vec::from_iter(0..len), vec![0; a.len()]);
        kernels::replace_batch(&mut a, &mut counts, (&mut b, &mut old_counts))?;
        assert_eq!((b, old_counts), (numbers(5000), Vec::from_iter(0..len)));

        let points = Vec::from_iter((0..len).map(|i| Point::new(f64::from(i), -2.0, 0.5)));
        let mut soa = Soa::from(&points[..]);
        kernels::turn_batch(InPlace, &mut soa)?;
        assert!(soa.iter().eq(points.iter().map(|point| Point::new(1.5, point.x, -2.0))));

        let points = Vec::from_iter(numbers(0).into_iter().map(|x| Point::new(x, 1.0, 2.0)));
        let (mut now, mut before) = (points.clone(), vec![Point::ORIGIN; points.len()]);
        kernels::verlet_batch(&mut now, &mut before)?;
        assert_eq!(before, points);
    }
    Ok(())
}

#[test]
fn a_soa_holds_any_value() {
    let (all, other) = (sparks(37), sparks(40).remove(39));
    let mut soa = Soa::from_iter(all.clone());
    assert_eq!(
        (soa.replace(36, other.clone()), soa.replace(37, other.clone())),
        (Some(all[36].clone()), None)
    );
    assert_eq!(Vec::from_iter(soa.clone().iter()), [&all[..36], &[other]].concat());
    assert_eq!(Soa::<(u8, [f64; 2])>::from_iter([(1, [2.0, 3.0])]).get(0), Some((1, [2.0, 3.0])));
}

#[test]
fn indices_are_collected_in_order() -> Result<(), Error> {
    let numbers = Soa::from_iter(0..5000_u16);
    let (flags, mut found) = (Soa::from_iter((0..5000).map(|i| [false, i % 3 == 0])), vec![77]);
    kernels::is_odd_batch(&numbers, &flags, Which(&mut found))?;
    assert_eq!(found, Vec::from_iter((3..5000).step_by(6)));
    assert!(kernels::is_odd_batch(&[1], &flags, Which(&mut found)).is_err() && found[0] == 3);
    kernels::is_odd_batch(&[0_u16; 0], Splat([true; 2]), Which(&mut found))?;
    assert_eq!(found, []);
    Ok(())
}

#[test]
fn a_scatter_goes_in_order() -> Result<(), Error> {
    let rng = &mut fastrand::Rng::with_seed(4);
    let xs = Vec::from_iter((0..COUNT).map(|i| if i % 9 == 0 { 5.0 } else { rng.f32() }));
    let pairs = Vec::from_iter((0..COUNT).map(|_| [rng.u8(..40), rng.u8(..40)]));
    let (mut sums, mut lasts, mut counts) = ([1.0; 41], [1.0; 41], [0_u32; 41]);
    for (&x, &[a, b]) in xs.iter().zip(&pairs) {
        counts[usize::from(a)] += 1;
        for (index, value) in [(a, x), (b, -x)].into_iter().filter(|_| x != 5.0) {
            sums[usize::from(index)] += value;
            lasts[usize::from(index)] = value;
        }
    }
    let (mut added, mut stored, mut counted) =
        (vec![1.0_f32; 41], Soa::from_iter([1.0_f32; 41]), [0_u32; 41]);
    kernels::ends_batch(&xs, Scatter::add(&mut added, &pairs)?)?;
    kernels::ends_batch(&xs, Scatter::store(&mut stored, &pairs)?)?;
    kernels::one_batch(
        &xs,
        Scatter::add(&mut counted, &Vec::from_iter(pairs.iter().map(|pair| pair[0])))?,
    )?;
    assert_eq!(
        (&added[..], Vec::from_iter(stored.iter()), counted),
        (&sums[..], lasts.to_vec(), counts)
    );
    assert_eq!(
        Scatter::add(&mut added, &[41_u32]).err(),
        Some(Error::IndexOutOfRange { index: 41, len: 41 })
    );
    Ok(())
}

#[test]
fn some_fields_are_read_while_others_are_written() -> Result<(), Error> {
    struct Ship {
        name: String,
        position: Point<f32>,
        rotation: Rotor<f32>,
        speed: f32,
    }
    let half_turn = Rotor::from([0.0, 0.0, 1.0, 0.0]);
    let ship = |i: u16| Ship {
        name: i.to_string(),
        position: Point::new(0.0, 1.0, 2.0),
        rotation: half_turn,
        speed: i.into(),
    };
    let mut ships = Vec::from_iter((0..50).map(ship));
    let (positions, rotations, speeds) = fields!(&mut ships, position, rotation, speed).split();
    kernels::advance_batch(InPlace, rotations, speeds, positions)?;
    for (i, ship) in (0_u16..).zip(&ships) {
        assert_eq!(
            (&ship.name, ship.position),
            (&i.to_string(), Point::new(-f32::from(i), 1.0, 2.0))
        );
    }
    Ok(())
}

#[cfg(all(feature = "glam", feature = "mint", feature = "nalgebra"))]
#[test]
fn other_crates_vectors_go_in_as_they_are() -> Result<(), Error> {
    let turn = glam::Quat::from_axis_angle(glam::Vec3::new(0.6, 0.0, 0.8), 1.0);
    let starts = Vec::from_iter((0..21_u8).map(|i| glam::Vec3::new(i.into(), 2.0, 3.0)));
    let expected = Vec::from_iter(starts.iter().map(|&start| start + turn * glam::Vec3::X * 2.0));
    let unit = nalgebra::UnitQuaternion::new_unchecked(nalgebra::Quaternion::new(
        turn.w, turn.x, turn.y, turn.z,
    ));
    let (mut padded, mut points, mut minted) = (
        [glam::Vec3A::ZERO; 21],
        [nalgebra::Point3::origin(); 21],
        [mint::Point3::from([0.0; 3]); 21],
    );
    kernels::advance_batch(&starts, &[turn; 21], Splat(2.0), &mut padded)?;
    kernels::advance_batch(&starts, Splat(unit), Splat(2.0), &mut points)?;
    kernels::advance_batch(
        &starts,
        &[mint::Quaternion::from(turn.to_array()); 21],
        Splat(2.0),
        &mut minted,
    )?;
    for (i, expected) in expected.into_iter().enumerate() {
        let all: [[f32; 3]; 3] = [padded[i].into(), points[i].into(), minted[i].into()];
        assert!(all.iter().all(|&found| expected.distance(found.into()) < 1e-5), "{all:?}");
    }
    Ok(())
}

#[test]
fn points_are_gathered_from_columns() -> Result<(), Error> {
    let table = Soa::from_iter((0..9_u8).map(|i| Direction::new(f32::from(i), 0.0, 1.0)));
    let (indices, mut found) =
        (Vec::from_iter((0..100_u32).map(|i| i * i % 9)), [Direction::ZERO; 100]);
    batch::transform(
        &Rotor::from([0.0_f32, 0.0, 1.0, 0.0]),
        Gather::new(&table, &indices)?,
        &mut found,
    )?;
    assert!(
        indices.iter().zip(found).all(|(&i, found)| found == Direction::new(-(i as f32), 0.0, 1.0))
    );
    Ok(())
}

#[test]
fn too_many_columns_are_an_error() {
    let found = kernels::width_batch(&Soa::from_iter([[true; 2100]]), &mut [false]);
    assert_eq!(found, Err(Error::BatchTooLarge { what: "columns", limit: 2048 }));
}
