//! The fall onto a floor that does not give, and on which no foot slips.

use clifford_algebra::pga3::{Motor, Point, Wrench};
use clifford_algebra::robot::{Contact, Error};

use crate::walker::Walker;

pub const GRAVITY: f64 = 9.81;
/// In seconds.
pub const STEP: f64 = 1e-3;

pub struct Sample {
    /// Of the root.
    pub height: f64,
    /// With which the floor pushes each foot up. The impulse of a touchdown is not in it.
    pub forces: [f64; 4],
}

impl Sample {
    pub fn is_standing(&self, walker: &Walker) -> bool {
        self.height > walker.height / 2.0 && self.forces.iter().all(|&force| force > 0.0)
    }
}

/// Lets go of the robot in its stance, with its feet at the height `fall`.
pub fn drop(walker: &Walker, fall: f64) -> Result<Vec<Sample>, Error> {
    let Walker { robot, feet, leg, stance, .. } = walker;
    // Each joint is a damped spring, in proportion to the robot.
    let (stiffness, beat) = (GRAVITY * robot.mass() * leg, (leg / GRAVITY).sqrt());
    let (damping, joints) = (0.2 * stiffness * beat, robot.driven_joints());
    let mut solver = robot.solver();
    // As an inertia, the damping of one step cannot overshoot in a light limb.
    let armature = joints.iter().map(|joint| joint.actuator.armature + damping * STEP);
    solver.set_armature(&Vec::from_iter(armature))?;

    let mut positions =
        [&[0.0, 0.0, walker.height + fall, 0.0, 0.0, 0.0, 1.0], &stance[..]].concat();
    let [mut velocities, mut torques, mut accelerations, mut stopped] =
        [(); 4].map(|()| vec![0.0; robot.velocity_count()]);
    let mut poses = vec![Motor::IDENTITY; robot.links().len()];
    let (mut is_down, mut heights, mut samples) = ([false; 4], [fall; 4], Vec::new());
    let duration = ((2.0 * fall / GRAVITY).sqrt() + 8.0 * beat).min(60.0);
    for _ in 0..(duration / STEP).ceil() as usize {
        for (i, joint) in joints.iter().enumerate() {
            let spring = stiffness * (stance[i] - positions[7 + i]) - damping * velocities[6 + i];
            // Files give 0 for a limit that is not known.
            let most = Some(joint.actuator.effort_limit).filter(|&most| most > 0.0);
            torques[6 + i] = most.map_or(spring, |most| spring.clamp(-most, most));
        }
        solver.poses(&positions, &mut poses)?;
        for (i, &foot) in feet.iter().enumerate() {
            let height = poses[foot].translation()[2];
            is_down[i] |= height <= 0.0 && height < heights[i];
            heights[i] = height;
        }

        // The floor cannot pull, so the foot that it would pull hardest lifts, until none is left.
        let forces = loop {
            let down = Vec::from_iter((0..4).filter(|&i| is_down[i]));
            let held =
                Vec::from_iter(down.iter().map(|&i| Contact::point(feet[i], Point::default())));
            let (reactions, mut forces) = (&mut [Wrench::ZERO; 4][..held.len()], [0.0; 4]);
            solver.impact(&positions, &velocities, &held, &mut stopped, reactions)?;
            velocities.copy_from_slice(&stopped);
            solver.contact_dynamics(
                &positions,
                &velocities,
                &torques,
                &[],
                &held,
                &mut accelerations,
                reactions,
            )?;
            for (&i, &reaction) in down.iter().zip(&*reactions) {
                forces[i] = poses[feet[i]].transform_wrench(reaction).force[2];
            }
            let pulled = down.into_iter().filter(|&i| forces[i] < 0.0);
            match pulled.min_by(|&i, &j| forces[i].total_cmp(&forces[j])) {
                Some(i) => is_down[i] = false,
                None => break forces,
            }
        };
        samples.push(Sample { height: positions[2], forces });
        for (velocity, acceleration) in velocities.iter_mut().zip(&accelerations) {
            *velocity += acceleration * STEP;
        }
        solver.integrate(&mut positions, &velocities, STEP)?;
    }
    Ok(samples)
}
