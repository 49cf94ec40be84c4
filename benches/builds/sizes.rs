//! A formula of any size. `compile_cost.py` replaces its width, and repeats its step.

use clifford_algebra::{Error, fuse, pga3};

#[fuse(pga3)]
mod sized {
    pub const WIDTH: usize = 4;

    pub fn stirred(start: [f32; WIDTH]) -> [f32; WIDTH] {
        let mut all = start;
        all = std::array::from_fn(|i| all[i] * all[(i + 1) % WIDTH] - start[i]);
        all
    }
}

pub fn stir(all: &[[f32; sized::WIDTH]], out: &mut [[f32; sized::WIDTH]]) -> Result<(), Error> {
    sized::stirred_batch(all, out)
}
