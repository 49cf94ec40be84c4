//! What a planner pays for a state: 32 balls along an arm that enter 8 obstacles, and a missed goal.

use clifford_algebra::batch::Splat;
use clifford_algebra::pga3::{self, Motor, Point};
use clifford_algebra::{Error, fuse};

#[fuse(pga3)]
fn price(poses: [Motor<f32>; 12], obstacles: [(Point<f32>, f32); 8], goal: Point<f32>) -> f32 {
    let mut overlap = 0.0;
    for pose in poses.into_iter().skip(2).take(8) {
        for along in [0.03, 0.08, 0.13, 0.18] {
            let ball = pose.transform(Point::new(0.01, 0.0, along));
            for (center, radius) in obstacles {
                let near = radius + 0.05;
                overlap += 500.0 * (near * near - ball.distance_squared(center)).max(0.0);
            }
        }
    }
    overlap + poses[11].transform(Point::ORIGIN).distance(goal)
}

pub fn prices(
    states: &[[Motor<f32>; 12]],
    (obstacles, goal): ([(Point<f32>, f32); 8], Point<f32>),
    out: &mut [f32],
) -> Result<(), Error> {
    price_batch(states, Splat(obstacles), Splat(goal), out)
}
