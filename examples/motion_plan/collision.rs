//! The robot, and the test of its spheres against a scene.

use clifford_algebra::{fuse, pga3};

clifford_urdf::robot!(
    pub arm,
    "${PLAN_URDF:-examples/motion_plan/arm.urdf}",
    srdf = "${PLAN_SRDF:-examples/motion_plan/arm.srdf}",
    only = [spheres, bounding_spheres, collides_with_itself],
);

pub use check::*;

#[fuse(pga3, with = [arm])]
mod check {
    use super::arm;
    use clifford_algebra::pga3::*;

    pub type State = [f32; arm::JOINTS];

    #[derive(Clone, Copy)]
    pub struct Cuboid {
        /// Its three planes of symmetry.
        pub middles: [Plane<f32>; 3],
        pub half_sizes: [f32; 3],
    }

    #[derive(Clone, Copy)]
    pub struct Cylinder {
        /// The last is across its axis.
        pub middles: [Plane<f32>; 3],
        pub radius: f32,
        pub half_length: f32,
    }

    fn beyond(distance: f32, limit: f32) -> f32 {
        let excess = distance.abs() - limit;
        if excess > 0.0 { excess } else { 0.0 }
    }

    impl Cuboid {
        fn squared_distance(&self, point: Point<f32>) -> f32 {
            let [x, y, z] = [0, 1, 2].map(|i| beyond(self.middles[i] & point, self.half_sizes[i]));
            x * x + y * y + z * z
        }
    }

    impl Cylinder {
        fn squared_distance(&self, point: Point<f32>) -> f32 {
            let [x, y, z] = self.middles.map(|middle| middle & point);
            let (out, up) =
                (beyond((x * x + y * y).sqrt(), self.radius), beyond(z, self.half_length));
            out * out + up * up
        }
    }

    /// A link's own spheres are tested only if the one around them touches.
    fn touches(q: State, squared_distance: impl Fn(Point<f32>) -> f32) -> bool {
        let (bounds, spheres) = (arm::bounding_spheres(q), arm::spheres(q));
        let meets =
            |(center, radius): (Point<f32>, f32)| squared_distance(center) < radius * radius;
        let mut found = false;
        for link in 0..arm::LINKS {
            let own = &spheres[arm::FIRST_SPHERE[link]..arm::FIRST_SPHERE[link + 1]];
            found |=
                meets(bounds[link]) && own.iter().fold(false, |any, &sphere| any | meets(sphere));
        }
        found
    }

    /// Whether the robot collides at this `share` of its way.
    pub fn is_blocked(
        from: State,
        way: State,
        share: f32,
        boxes: &[Cuboid],
        cylinders: &[Cylinder],
    ) -> bool {
        let q: State = core::array::from_fn(|i| from[i] + way[i] * share);
        boxes.iter().any(|solid| touches(q, |point| solid.squared_distance(point)))
            || cylinders.iter().any(|solid| touches(q, |point| solid.squared_distance(point)))
            || arm::collides_with_itself(q)
    }
}
