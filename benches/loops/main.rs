//! A user's hot loops under `#[fuse]`, in `f32`, against glam's loops and ultraviolet's lanes.
//!
//! We read and write plain slices, or a `Soa`. ultraviolet gets its data packed by eights beforehand.
//! `--avx2` limits our batches to that, and other arguments pick the races whose names contain them.

mod bodies;
mod edges;
mod kernels;
mod meshes;
mod queries;

use std::sync::LazyLock;

use clifford_algebra::batch::{InstructionSet, Limited};
use clifford_algebra::pga3::{Motor, Twist};
use fastrand::Rng;
use ultraviolet::{Vec3x8, f32x8};

const LEN: usize = 1024;

static SET: LazyLock<InstructionSet> = LazyLock::new(|| {
    let is_limited = std::env::args().any(|word| word == "--avx2");
    InstructionSet::detect().min(if is_limited {
        InstructionSet::Avx2
    } else {
        InstructionSet::Avx512
    })
});

fn limited<O>(out: O) -> Limited<O> {
    Limited(out, *SET)
}

/// Numbers from `-size` to `size`.
fn numbers<const N: usize>(rng: &mut Rng, size: f32) -> [f32; N] {
    [(); N].map(|()| size * (2.0 * rng.f32() - 1.0))
}

fn motor(rng: &mut Rng, size: f32) -> Motor<f32> {
    Motor::from_twist(Twist::from(numbers(rng, size)))
}

fn many<X>(len: usize, mut one: impl FnMut() -> X) -> Vec<X> {
    (0..len).map(|_| one()).collect()
}

/// Eight elements in each item, with one lane for each.
fn packed<X: Copy, const N: usize>(all: &[X], parts: impl Fn(X) -> [f32; N]) -> Vec<[f32x8; N]> {
    let lanes = |eight: &[X; 8]| std::array::from_fn(|i| f32x8::from(eight.map(|x| parts(x)[i])));
    all.as_chunks().0.iter().map(lanes).collect()
}

/// The numbers of each element in turn.
fn unpacked<const N: usize>(all: impl Iterator<Item = [f32x8; N]>) -> Vec<f64> {
    let eight = |parts: [f32x8; N]| (0..8).flat_map(move |i| parts.map(|x| x.to_array()[i]));
    all.flat_map(eight).map(f64::from).collect()
}

fn flat<X: Copy, const N: usize>(all: &[X], parts: impl Fn(X) -> [f32; N]) -> Vec<f64> {
    all.iter().flat_map(|&x| parts(x)).map(f64::from).collect()
}

fn wide([x, y, z]: [f32x8; 3]) -> Vec3x8 {
    Vec3x8::new(x, y, z)
}

type Race = fn(&mut Rng);

fn main() {
    clifford_benches::table(&format!("Hot loops, time for each, {:?}", *SET));
    let races: [(&str, Race); 10] = [
        ("culling", queries::culling),
        ("picking", queries::picking),
        ("steps", bodies::steps),
        ("screws", bodies::screws),
        ("arcs", bodies::arcs),
        ("vertices", meshes::vertices),
        ("skinning in runs", |rng| {
            meshes::skinning(rng, "64 vertices in a row share their bones", 64)
        }),
        ("skinning", |rng| meshes::skinning(rng, "any four of 100 bones", 1)),
        ("leaves", |rng| [4, 8, 16].into_iter().for_each(|len| edges::leaves(rng, len))),
        ("jacobians", edges::jacobians),
    ];
    for (_, race) in races.into_iter().filter(|race| clifford_benches::is_wanted(race.0)) {
        race(&mut Rng::with_seed(1));
    }
}
