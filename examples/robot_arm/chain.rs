//! The joints from a robot's root to one link, as a product of exponentials.
//!
//! A joint is a line `L`, taken with the robot at zero, and moves all that follows it by the motor
//! `exp(-q L / 2)`. A sliding joint's line lies at infinity. The link's pose is the product of
//! those motors and its pose at zero, and the Jacobian's columns are the lines, moved along.

use clifford_algebra::batch::{self, Columns, Soa, Splat};
use clifford_algebra::pga3::{Direction, Line, Motor, Point};
use clifford_algebra::{Error, Real, clifford_algebra};

clifford_algebra! {
    fused, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3];

    // The layouts of `pga3`, so that values and slices cast between the two.
    struct Line { x: e23, y: e31, z: e12, mx: e01, my: e02, mz: e03 }
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }
    struct Phase { cosine: Id, sine: e12 }

    fn phase(angle: Scalar) -> Phase { Phase::new((angle / 2).cos(), (angle / 2).sin()) }

    fn turn_by(pose: Motor, axis: Line, half: Phase) -> Motor {
        pose * (half.cosine - axis * half.sine)
    }

    fn turn(pose: Motor, axis: Line, angle: Scalar) -> Motor { turn_by(pose, axis, phase(angle)) }

    fn slide(pose: Motor, axis: Line, distance: Scalar) -> Motor {
        let at_infinity = Line::new(0, 0, 0, axis.mx, axis.my, axis.mz);
        pose * (1 - at_infinity * (distance / 2))
    }
}

/// A joint that moves.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    /// Its twist at unit speed, with the robot at zero.
    pub axis: Line<f64>,
    pub slides: bool,
    pub drive: Drive,
}

/// A joint's position is `multiplier * positions[input] + offset`.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub input: usize,
    pub multiplier: f64,
    pub offset: f64,
}

impl Drive {
    pub fn direct(input: usize) -> Self {
        Self { input, multiplier: 1.0, offset: 0.0 }
    }

    #[inline]
    fn position<T: Real + From<f64>>(&self, positions: &[T]) -> T {
        positions[self.input] * self.multiplier.into() + self.offset.into()
    }
}

impl Joint {
    /// The joint that turns about, or slides along, the unit `axis` of `frame`.
    pub fn new(frame: Motor<f64>, axis: [f64; 3], slides: bool, drive: Drive) -> Self {
        let [x, y, z] = axis;
        let line = match slides {
            true => Line::new(0.0, 0.0, 0.0, x, y, z),
            false => Line::new(x, y, z, 0.0, 0.0, 0.0),
        };
        Self { axis: frame.transform(line), slides, drive }
    }

    /// The motion of all joints up to this one, given the motion of those `before` it.
    /// Over dual numbers, it carries its derivative.
    #[inline]
    pub fn after<T: Real + From<f64>>(&self, before: Motor<T>, positions: &[T]) -> Motor<T> {
        let before = <[T; 8]>::from(before).into();
        let axis = <[f64; 6]>::from(self.axis).map(Into::into).into();
        let after = match self.slides {
            true => fused::slide(before, axis, self.drive.position(positions)),
            false => fused::turn(before, axis, self.drive.position(positions)),
        };
        <[T; 8]>::from(after).into()
    }
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// From the root outwards.
    pub joints: Vec<Joint>,
    /// The link's pose with every joint at zero.
    pub home: Motor<f64>,
}

impl Chain {
    /// The link's pose in the root's frame.
    pub fn pose(&self, positions: &[f64]) -> Motor<f64> {
        /// Sines and cosines cost more than the products, so a batch finds those of so many joints.
        const GROUP: usize = 8;
        let mut motion = fused::Motor::default();
        for joints in self.joints.chunks(GROUP) {
            let [mut amounts, mut cosines, mut sines] = [[0.0; GROUP]; 3];
            for (amount, joint) in amounts.iter_mut().zip(joints) {
                *amount = joint.drive.position(positions);
            }
            let phases = Columns(fused::Phase::new(&mut cosines[..], &mut sines[..]));
            fused::phase_batch(&amounts, phases).expect("the arrays have one length");
            for (i, joint) in joints.iter().enumerate() {
                let axis = bytemuck::cast(joint.axis);
                motion = match joint.slides {
                    true => fused::slide(motion, axis, amounts[i]),
                    false => fused::turn_by(motion, axis, fused::Phase::new(cosines[i], sines[i])),
                };
            }
        }
        bytemuck::cast::<fused::Motor<f64>, Motor<f64>>(motion) * self.home
    }

    /// The pose for each of the `rows` of positions, computed side by side in SIMD lanes.
    pub fn poses<'a>(
        &self,
        mut rows: impl ExactSizeIterator<Item = &'a [f64]> + Clone,
        out: &mut [Motor<f64>],
    ) -> Result<(), Error> {
        /// So many poses stay in the first cache from one joint to the next.
        const BLOCK: usize = 128;
        if rows.len() != out.len() {
            return Err(Error::LengthMismatch { expected: out.len(), found: rows.len() });
        }
        let home: fused::Motor<f64> = bytemuck::cast(self.home);
        let [mut before, mut after] = [0; 2].map(Soa::<fused::Motor<f64>>::zeroed);
        for out in bytemuck::cast_slice_mut::<_, fused::Motor<f64>>(out).chunks_mut(BLOCK) {
            if before.len() != out.len() {
                [before, after] = [out.len(); 2].map(Soa::zeroed);
            }
            let identity: [f64; 8] = Motor::default().into();
            let columns: [&mut [f64]; 8] = before.columns_mut().into();
            columns.into_iter().zip(identity).for_each(|(column, value)| column.fill(value));

            let column = &mut [0.0; BLOCK][..out.len()];
            for joint in &self.joints {
                let positions = rows.clone().map(|row| joint.drive.position(row));
                column.iter_mut().zip(positions).for_each(|(to, from)| *to = from);
                let axis = Splat(bytemuck::cast::<_, fused::Line<f64>>(joint.axis));
                match joint.slides {
                    true => fused::slide_batch(&before, axis, &*column, &mut after)?,
                    false => fused::turn_batch(&before, axis, &*column, &mut after)?,
                }
                std::mem::swap(&mut before, &mut after);
            }
            rows.nth(out.len() - 1);
            batch::mul(&before, Splat(home), out)?;
        }
        Ok(())
    }

    /// For each position, the velocity of the link's origin and then the link's angular velocity,
    /// along the root's axes, when that position grows at unit speed.
    pub fn jacobian(&self, positions: &[f64]) -> Vec<[f64; 6]> {
        let mut twists = vec![Line::ZERO; positions.len()];
        let mut motion = Motor::default();
        for joint in &self.joints {
            twists[joint.drive.input] += motion.transform(joint.axis) * joint.drive.multiplier;
            motion = joint.after(motion, positions);
        }
        let origin = Point::from((motion * self.home).translation());
        let column = |twist: Line<f64>| {
            let linear = Direction::project_from(origin.commutator(twist));
            [linear.x, linear.y, linear.z, twist.x, twist.y, twist.z]
        };
        twists.into_iter().map(column).collect()
    }
}
