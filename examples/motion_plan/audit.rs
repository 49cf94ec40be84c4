//! A second test of a path, which shares no compiled code with the planner's: it reads the robot at
//! run time, computes in `f64`, and tests every pair.

use std::error::Error;
use std::path::Path;

use clifford_algebra::pga3::Motor;
use clifford_algebra::robot::urdf::{self, Sphere};
use clifford_algebra::robot::{JointKind, Solver};
use glam::{DVec2, DVec3};

use crate::collision::State;
use crate::planner::{STEP, between, steps};
use crate::problem::{Problem, Shape};

/// How deep a sphere may be in something, in metres, since the planner rounds to `f32`.
pub const TOLERANCE: f64 = 1e-5;

pub struct Audit {
    solver: Solver<f64>,
    poses: Vec<Motor<f64>>,
    spheres: Vec<Sphere>,
    pairs: Vec<(usize, usize)>,
}

impl Audit {
    pub fn new() -> Result<Self, Box<dyn Error>> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let file = root.join(option_env!("PLAN_URDF").unwrap_or("examples/motion_plan/arm.urdf"));
        let srdf = root.join(option_env!("PLAN_SRDF").unwrap_or("examples/motion_plan/arm.srdf"));
        Self::read(&file, &srdf)
    }

    pub fn read(file: &Path, srdf: &Path) -> Result<Self, Box<dyn Error>> {
        let robot = urdf::read(file)?.robot;
        let (spheres, excused) =
            (urdf::read_shapes(file, &robot)?.spheres, urdf::read_srdf(srdf, &robot)?.excused);
        // Links that are fixed to each other may overlap. A parent comes before its children.
        let mut bodies = Vec::from_iter(0..robot.links().len());
        for (place, link) in robot.links().iter().enumerate() {
            let mut welds = robot.joints().iter().filter(|joint| joint.kind == JointKind::Fixed);
            if let Some(weld) = welds.find(|joint| joint.child == link.name) {
                bodies[place] = bodies[robot.link_index(&weld.parent)?];
            }
        }
        let pairs =
            (0..spheres.len()).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| {
                let links = [spheres[a].link, spheres[b].link];
                bodies[links[0]] != bodies[links[1]] && !excused.contains(&links)
            });
        let (pairs, poses) = (pairs.collect(), vec![Motor::IDENTITY; robot.links().len()]);
        Ok(Self { solver: robot.solver(), poses, spheres, pairs })
    }

    /// The least distance between a sphere and a solid or another sphere.
    pub fn clearance(&mut self, problem: &Problem, q: State) -> Result<f64, Box<dyn Error>> {
        self.solver.poses(&q.map(f64::from), &mut self.poses)?;
        let place = |sphere: &Sphere| {
            DVec3::from_array(self.poses[sphere.link].transform(sphere.center).into())
        };
        let balls =
            Vec::from_iter(self.spheres.iter().map(|sphere| (place(sphere), sphere.radius)));
        let gap =
            |&(a, b): &(usize, usize)| balls[a].0.distance(balls[b].0) - balls[a].1 - balls[b].1;
        let mut least = self.pairs.iter().map(gap).fold(f64::INFINITY, f64::min);
        for &(pose, shape) in &problem.solids {
            for &(center, radius) in &balls {
                let local = DVec3::from_array(pose.inverse().transform_point(center.to_array()));
                let nearest = match shape {
                    Shape::Cuboid(size) => {
                        local.clamp(DVec3::from(size) / -2.0, DVec3::from(size) / 2.0)
                    }
                    Shape::Cylinder { radius, length } => {
                        DVec2::clamp_length_max(local.truncate(), radius)
                            .extend(local.z.clamp(length / -2.0, length / 2.0))
                    }
                };
                least = least.min(local.distance(nearest) - radius);
            }
        }
        Ok(least)
    }

    pub fn confirm(&mut self, problem: &Problem, path: &[State]) -> Result<(), Box<dyn Error>> {
        let ends = [(path[0], problem.start), (path[path.len() - 1], problem.goal)];
        if ends.iter().any(|(found, wanted)| found != wanted) {
            return Err(format!("{}: the path has other ends", problem.name).into());
        }
        for edge in path.windows(2) {
            let count = steps(edge[0], edge[1], STEP);
            for step in 0..=count {
                let q = between(edge[0], edge[1], step as f32 / count as f32);
                let depth = -self.clearance(problem, q)?;
                if depth > TOLERANCE {
                    return Err(format!(
                        "{}: the path collides by {depth:.1e} m at {q:?}",
                        problem.name
                    )
                    .into());
                }
            }
        }
        Ok(())
    }
}
