//! Structs and enums as parameters, and `&mut`.

use clifford_algebra::batch::{Gather, Limited, Soa, Splat};
use clifford_algebra::pga3::{
    self, Direction, Inertia, Motor, MotorMatrix, Plane, Point, ScaledMotor,
};
use clifford_algebra::{Error, fuse};
use fastrand::Rng;

use crate::twins::{COUNT, Draw, SETS, outcome};

#[fuse(pga3)]
pub mod sim {
    use clifford_algebra::Real;
    use clifford_algebra::pga3::*;

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub enum Phase {
        Rising = 3,
        #[default]
        Falling = 10,
        Resting,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Clock(pub f64, pub u8);

    #[derive(Clone, Debug, PartialEq)]
    pub struct Spark {
        pub is_lit: bool,
        pub position: Point<f32>,
        pub velocity: Direction<f32>,
        pub bounces: u32,
        pub phase: Phase,
        pub clock: Clock,
        pub tags: [i16; 3],
        pub target: Option<f32>,
        pub id: u64,
    }

    /// No batch can hold this, which does no harm.
    #[expect(dead_code, reason = "it only has to compile")]
    pub struct Scene {
        pub name: String,
        pub sparks: std::rc::Rc<[Spark]>,
    }

    impl Spark {
        fn bounce(&mut self) {
            self.velocity.z = -self.velocity.z;
            self.bounces += 1;
        }

        /// It reads and changes fields that the formula does not.
        #[cold]
        fn reset(&mut self) {
            self.tags[0] = self.id as i16;
            self.id = self.clock.1.into();
            self.clock.1 = 0;
        }
    }

    pub fn step(spark: &mut Spark, floors: &[f32], dt: f32) {
        use_time(spark, dt);
        for &floor in floors {
            if spark.position.z < floor && spark.velocity.z < 0.0 {
                spark.bounce();
            }
        }
        if spark.position.x > 9.9 {
            spark.reset();
        }
        spark.clock.1 = 7;
        spark.phase = match spark.phase {
            Phase::Resting => Phase::default(),
            _ if spark.velocity.z > 0.0 => Phase::Rising,
            other => other,
        };
    }

    fn use_time(spark: &mut Spark, dt: f32) {
        spark.position.z += spark.velocity.z * dt;
        spark.clock.0 += f64::from(dt);
    }

    pub fn code(spark: &Spark) -> (i32, bool) {
        (
            spark.phase as i32 + i32::from(spark.tags[2]),
            spark.is_lit && spark.phase == Phase::Falling,
        )
    }

    pub fn exchange(a: &mut Clock, b: &mut f32, limit: u8) -> Option<u8> {
        (a.0, *b) = (f64::from(*b), a.0 as f32);
        limit.checked_sub(a.1)
    }

    pub fn gap(pair: [Spark; 2]) -> (f32, Phase) {
        (pair[0].position.y - pair[1].position.y, pair[1].phase)
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Ball<T: Real> {
        pub center: Point<T>,
        pub radius: T,
    }

    pub fn clears<T: Real>(ball: Ball<T>, walls: &[Plane<T>]) -> bool {
        walls.iter().all(|&wall| (wall & ball.center) > ball.radius)
    }

    pub fn placed(
        matrix: MotorMatrix<f64>,
        scaled: ScaledMotor<f64>,
        body: &Inertia<f64>,
    ) -> (Point<f64>, f64) {
        (matrix.transform_point(scaled.motor.transform(Point::ORIGIN)), scaled.scale * body.mass())
    }
}

use sim::{Ball, Clock, Phase, Spark};

impl Draw for Spark {
    fn draw(rng: &mut Rng) -> Self {
        Self {
            is_lit: rng.bool(),
            position: <[f32; 3]>::draw(rng).into(),
            velocity: <[f32; 3]>::draw(rng).into(),
            bounces: rng.u32(..u32::MAX - 9),
            phase: [Phase::Rising, Phase::Falling, Phase::Resting][rng.usize(..3)],
            clock: Clock(1e9 + rng.f64(), rng.u8(..)),
            tags: Draw::draw(rng),
            target: rng.bool().then(|| rng.f32()),
            id: rng.u64(..),
        }
    }
}

pub fn sparks(count: usize) -> Vec<Spark> {
    let rng = &mut Rng::with_seed(2);
    (0..count).map(|_| Spark::draw(rng)).collect()
}

const FLOORS: [f32; 2] = [-3.0, 1.0];

fn stepped(mut spark: Spark) -> Spark {
    spark.position.z += spark.velocity.z * 0.25;
    spark.clock.0 += 0.25;
    if spark.position.z < 1.0 && spark.velocity.z < 0.0 {
        (spark.velocity.z, spark.bounces) = (-spark.velocity.z, spark.bounces + 1);
    }
    if spark.position.x > 9.9 {
        (spark.tags[0], spark.id) = (spark.id as i16, spark.clock.1.into());
    }
    spark.clock.1 = 7;
    if spark.phase == Phase::Resting {
        spark.phase = Phase::Falling;
    } else if spark.velocity.z > 0.0 {
        spark.phase = Phase::Rising;
    }
    spark
}

#[test]
fn a_struct_is_updated_where_it_is() -> Result<(), Error> {
    for count in [0, 1, 19, COUNT] {
        let (before, mut alone) = (sparks(count), sparks(count));
        let expected = Vec::from_iter(before.iter().cloned().map(stepped));
        alone.iter_mut().for_each(|spark| sim::step(spark, &FLOORS, 0.25));
        assert_eq!(alone, expected);
        for set in SETS {
            let (mut slice, mut soa) = (before.clone(), Soa::from(&before[..]));
            sim::step_batch(Limited(&mut slice, set), &FLOORS, Splat(0.25))?;
            sim::step_batch(Limited(&mut soa, set), &FLOORS, Splat(0.25))?;
            assert_eq!((&slice, &Vec::from_iter(soa.iter())), (&expected, &expected));
        }
    }
    assert!(sparks(COUNT).iter().any(|spark| spark.position.x > 9.9), "some are rare");
    Ok(())
}

#[cfg(feature = "rayon")]
#[test]
fn threads_update_structs() -> Result<(), Error> {
    let mut all = sparks(40_000);
    let expected = Vec::from_iter(all.iter().cloned().map(stepped));
    sim::step_batch(clifford_algebra::batch::Parallel(&mut all), &FLOORS, Splat(0.25))?;
    assert!(all == expected);
    Ok(())
}

#[test]
fn an_overflow_does_what_the_build_says() {
    let mut spark = Spark {
        bounces: u32::MAX,
        position: Point::ORIGIN,
        velocity: Direction::new(0.0, 0.0, -1.0),
        ..sparks(1).remove(0)
    };
    let expected = outcome(|| std::hint::black_box(u32::MAX) + 1);
    let found = outcome(|| {
        sim::step_batch(std::slice::from_mut(&mut spark), &FLOORS, Splat(0.25))
            .map(|()| spark.bounces)
            .unwrap()
    });
    assert_eq!(found, expected);
}

#[test]
fn an_enum_has_its_discriminants() -> Result<(), Error> {
    let (all, mut found) = (sparks(COUNT), vec![(0, false); COUNT]);
    sim::code_batch(&all, &mut found)?;
    for (spark, found) in all.iter().zip(found) {
        let expected = (
            spark.phase as i32 + i32::from(spark.tags[2]),
            spark.is_lit && spark.phase == Phase::Falling,
        );
        assert_eq!((found, sim::code(spark)), (expected, expected));
    }
    Ok(())
}

#[test]
fn a_change_stays_though_there_is_no_result() -> Result<(), Error> {
    let (mut clocks, mut numbers, mut left) =
        ([Clock(1.5, 3), Clock(2.5, 9)], [7.0, 8.0], [None; 2]);
    sim::exchange_batch(&mut clocks, &mut numbers, Splat(5), &mut left)?;
    assert_eq!(
        (clocks, numbers, left),
        ([Clock(7.0, 3), Clock(8.0, 9)], [1.5, 2.5], [Some(2), None])
    );
    assert_eq!(
        (sim::exchange(&mut clocks[1], &mut numbers[0], 5), clocks[1].0, numbers[0]),
        (None, 1.5, 8.0)
    );
    Ok(())
}

#[test]
fn structs_are_gathered_from_slices_and_columns() -> Result<(), Error> {
    let (all, rng) = (sparks(50), &mut Rng::with_seed(3));
    let mut pairs = Vec::from_iter((0..COUNT).map(|_| [rng.u16(..50), rng.u16(..50)]));
    pairs[100..300].fill([4, 9]);
    let gap = |pair: &[u16; 2]| pair.map(|i| &all[usize::from(i)]);
    let expected =
        Vec::from_iter(pairs.iter().map(gap).map(|[a, b]| (a.position.y - b.position.y, b.phase)));
    let [mut first, mut second] = [(); 2].map(|()| vec![(0.0, Phase::Resting); COUNT]);
    sim::gap_batch(Gather::new(&all, &pairs)?, &mut first)?;
    sim::gap_batch(Gather::new(&Soa::from(&all[..]), &pairs)?, &mut second)?;
    assert_eq!((&first, &second), (&expected, &expected));
    Ok(())
}

#[test]
fn a_struct_may_be_generic() -> Result<(), Error> {
    let balls = [0.5_f64, 2.0].map(|radius| Ball { center: Point::new(0.0, 0.0, 1.0), radius });
    let mut found = [false; 2];
    sim::clears_batch(
        &balls,
        &[Plane::new(0.0, 0.0, 1.0, 0.0), Plane::new(1.0, 0.0, 0.0, 9.0)],
        &mut found,
    )?;
    assert_eq!(found, [true, false]);
    assert!(sim::clears(Ball { center: Point::ORIGIN, radius: 1.0_f32 }, &[]));
    Ok(())
}

#[test]
fn our_own_structs_come_the_same_way() -> Result<(), Error> {
    let matrix = MotorMatrix::from(Motor::from_translation([1.0, 2.0, 3.0]));
    let scaled = ScaledMotor { motor: Motor::from_translation([10.0, 0.0, 0.0]), scale: 3.0 };
    let (body, mut found) =
        (Inertia::new(2.0, Point::new(4.0, 5.0, 6.0), [[0.0; 3]; 3]), [(Point::ORIGIN, 0.0); 9]);
    sim::placed_batch(&[matrix; 9], Splat(scaled), &[body; 9], &mut found)?;
    assert_eq!(found, [(Point::new(11.0, 2.0, 3.0), 6.0); 9]);
    assert_eq!(sim::placed(matrix, scaled, &body), found[0]);
    Ok(())
}
