//! A joint of a character: two animations are sampled and mixed, and become its matrix for skinning.

use clifford_algebra::batch::{Gather, Splat};
use clifford_algebra::pga3::{self, Direction};
use clifford_algebra::{Error, fuse};

#[fuse(pga3)]
mod animation {
    use clifford_algebra::pga3::*;

    /// Three axes and an origin.
    type Matrix = [Direction<f32>; 4];

    #[derive(Clone, Copy)]
    struct Key {
        turn: Rotor<f32>,
        shift: Direction<f32>,
        size: Direction<f32>,
    }

    impl Key {
        fn read([x, y, z, w, dx, dy, dz, sx, sy, sz]: [f32; 10]) -> Key {
            let (shift, size) = (Direction::new(dx, dy, dz), Direction::new(sx, sy, sz));
            Key { turn: Rotor::new(x, y, z, w), shift, size }
        }

        fn towards(self, other: Key, t: f32) -> Key {
            let (shift, size) = (self.shift.lerp(other.shift, t), self.size.lerp(other.size, t));
            Key { turn: self.turn.lerp(other.turn, t), shift, size }
        }

        fn matrix(self) -> Matrix {
            let Key { turn, shift, size } = self;
            let [x, y, z] = [Direction::X, Direction::Y, Direction::Z];
            [
                turn.transform(x) * size.x,
                turn.transform(y) * size.y,
                turn.transform(z) * size.z,
                shift,
            ]
        }
    }

    fn times([x, y, z, origin]: Matrix, inner: Matrix) -> Matrix {
        let [a, b, c, d] = inner.map(|v| x * v.x + y * v.y + z * v.z);
        [a, b, c, d + origin]
    }

    pub fn joint(
        walk: [[f32; 10]; 2],
        run: [[f32; 10]; 2],
        progress: [f32; 3],
        parent: Matrix,
        unbind: Matrix,
    ) -> (Matrix, Matrix) {
        let [in_walk, in_run, haste] = progress;
        let walk = Key::read(walk[0]).towards(Key::read(walk[1]), in_walk);
        let run = Key::read(run[0]).towards(Key::read(run[1]), in_run);
        let world = times(parent, walk.towards(run, haste).matrix());
        (world, times(world, unbind))
    }
}

type Matrix = [Direction<f32>; 4];

pub fn crowd(
    [walks, runs]: [Gather<'_, [f32; 10], [u32; 2]>; 2],
    (times, parents, unbind): (&[[f32; 3]], &[Matrix], Matrix),
    [worlds, skins]: [&mut [Matrix]; 2],
) -> Result<(), Error> {
    animation::joint_batch(walks, runs, times, parents, Splat(unbind), (worlds, skins))
}
