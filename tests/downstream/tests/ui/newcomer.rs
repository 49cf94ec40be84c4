//! What someone who knows glam writes first, and cannot be fused. Each error says what to write.
#![allow(dead_code)]

renamed::clifford_algebra! {
    space, signature = (3, 0);
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }
}

use renamed::fuse;
use space::Vector;

struct Particle {
    position: Vector<f32>,
}

enum Mode {
    Slow,
}

const GRAVITY: Vector<f32> = Vector::new(0.0, 0.0, -9.8);

#[fuse(space)]
fn a_struct_from_outside(particle: &mut Particle) {
    particle.position.e3 = 0.0;
}

#[fuse(space)]
fn an_enum_from_outside(x: f32) -> f32 {
    match Mode::Slow {
        Mode::Slow => x,
    }
}

#[fuse(space)]
fn an_element_from_outside(velocity: Vector<f32>, dt: f32) -> Vector<f32> {
    velocity + GRAVITY * dt
}

#[fuse(space)]
fn the_whole_loop(all: &mut [Vector<f32>]) {
    all[0].e1 = 0.0;
}

#[fuse(space)]
#[allow(clippy::ptr_arg)]
fn a_vec(x: f32, all: &Vec<f32>) -> f32 {
    all[0] * x
}

#[fuse(space)]
fn a_collect(x: f32, all: &[f32]) -> usize {
    all.iter().map(|y| y * x).collect::<Vec<_>>().len()
}

#[fuse(space)]
fn a_slice_that_shrinks(x: f32, all: &[f32]) -> f32 {
    let mut rest = all;
    while rest.len() > 1 && rest[0] < x {
        rest = &rest[1..];
    }
    rest[0]
}

#[fuse(space)]
mod named {
    pub struct Body {
        pub mass: f32,
        pub name: String,
    }

    pub fn a_field_that_is_text(body: &Body) -> f32 {
        body.mass
    }
}

#[fuse(space)]
mod shapes {
    pub enum Shape {
        Ball(f32),
    }

    pub fn an_enum_with_fields(shape: Shape) -> f32 {
        let Shape::Ball(radius) = shape;
        radius
    }
}

#[fuse(space)]
mod borrows {
    pub struct Body {
        pub speed: f32,
    }

    pub fn a_borrowed_field(body: &mut Body) {
        let speed = &mut body.speed;
        *speed = 0.0;
    }
}

#[fuse(space)]
mod math {
    pub struct Tally(pub f32);

    impl Tally {
        pub fn print(&self) -> f32 {
            println!("{}", self.0);
            self.0
        }
    }

    pub fn half(x: f32) -> f32 {
        0.5 * x
    }
}

#[fuse(space)]
fn a_module_that_is_not_named(x: f32) -> f32 {
    math::half(x)
}

#[fuse(space, with = [math])]
fn a_method_that_prints(tally: math::Tally) -> f32 {
    tally.print()
}

#[fuse(space, with = [math])]
mod another_of_its_name {
    use super::plain::math;

    pub fn half(x: f32) -> f32 {
        math::half(x)
    }
}

mod plain {
    pub mod math {
        pub fn half(x: f32) -> f32 {
            x
        }
    }
}

#[fuse(space, with = [plain::math])]
fn a_module_that_is_not_fused(x: f32) -> f32 {
    x
}

#[fuse(space, shader = [wgsl])]
mod long_hash {
    pub fn mixed(seed: u64) -> u64 {
        seed ^ seed >> 32
    }
}

#[fuse(space)]
#[jacobian(all)]
fn by_a_slice(x: f32, all: &[f32]) -> f32 {
    all[0] * x
}

#[fuse(space)]
fn a_panic_that_is_skipped(divisors: &[u32]) -> u32 {
    divisors.iter().map(|x| 6 / x).skip(1).sum()
}

#[fuse(space)]
fn a_range_of_too_many(x: u32) -> Option<u32> {
    (0..=u32::MAX).rev().find(|i| i % 7 == x)
}

trait Shadow {
    fn abs(self) -> Self;
}

impl Shadow for u32 {
    fn abs(self) -> u32 {
        77
    }
}

#[fuse(space)]
fn a_method_of_the_other_sign(x: u32) -> u32 {
    x.abs()
}

#[fuse(space, gpu)]
fn doubles_on_a_gpu(x: f64) -> f64 {
    x * x
}

#[fuse(space, gpu)]
fn a_long_hash_on_a_gpu(seed: u64) -> u64 {
    seed ^ seed >> 32
}

fn main() {}
