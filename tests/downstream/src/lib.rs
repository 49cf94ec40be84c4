//! Generated code in a crate that forbids every warning.
//!
//! `.ci/features` also links this with `--cfg bare`, which fails if anything needs std or an allocator.
#![no_std]
#![forbid(unsafe_code, warnings, dead_code, unused)]
#![deny(missing_docs, missing_debug_implementations, missing_copy_implementations)]
#![deny(unreachable_pub, unused_qualifications, clippy::pedantic, clippy::nursery)]

renamed::clifford_algebra! {
    pub public, B = [[3.14159, 1], [0, 1]], basis = [X, y];
    struct Arrow { along: X, across: y }
    fn area(a: Arrow, b: Arrow, unused: Scalar) -> Scalar { (a ^ b).dual() * 1.5 }
}

renamed::clifford_algebra! {
    pub space, signature = (3, 0), shader = [wgsl];
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }
    fn many(a: Rotor, b: Rotor, c: Rotor, d: Rotor, e: Rotor, f: Rotor, g: Rotor, v: Vector) {
        (a * b * c * d * e * f * g).transform(v)
    }
}

renamed::clifford_algebra! {
    private, signature = (9, 0);
    struct NeverUsed { x: e1 }
    fn never_called(x: NeverUsed) { x * x }
}

/// Where `rotor` takes `v`, if that is not zero.
#[renamed::fuse(space)]
#[must_use]
pub fn heading(rotor: space::Rotor<f32>, v: space::Vector<f32>) -> Option<space::Vector<f32>> {
    rotor.transform(v).normalize()
}

/// Functions that call each other.
#[renamed::fuse(space)]
pub mod turns {
    use super::space::{Bivector, Even, Vector};

    fn turn(plane: Bivector<f64>) -> Even<f64> {
        (plane * -0.5).exp()
    }

    /// Whether `v`, turned by `plane`, points up.
    #[must_use]
    pub fn points_up(plane: Bivector<f64>, v: Vector<f64>) -> bool {
        turn(plane).sandwich(v).e3 > 0.0
    }
}

/// A library for other fused modules. tests/library.rs uses it from another crate.
#[renamed::fuse(space, with = [turns])]
pub mod dials {
    use super::space::{Bivector, Vector};

    /// Which way a needle points.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Way {
        /// Above the table.
        Up,
        /// Not so.
        Down,
    }

    /// A needle, and how often it has been read.
    #[derive(Clone, Copy, Debug)]
    pub struct Dial {
        needle: Vector<f64>,
        /// How often.
        pub readings: u16,
    }

    impl Dial {
        /// One that has not been read.
        #[must_use]
        pub const fn new(needle: Vector<f64>) -> Self {
            Self { needle, readings: 0 }
        }
    }

    /// Whether one of the `planes` turns the needle up.
    pub fn read(dial: &mut Dial, planes: &[Bivector<f64>]) -> Way {
        dial.readings += 1;
        if planes.iter().any(|&plane| super::turns::points_up(plane, dial.needle)) {
            Way::Up
        } else {
            Way::Down
        }
    }
}

/// The scalar part of `x x`, for the multivector of 512 coefficients `x`.
#[must_use]
pub fn square(coefficient: fn(usize) -> f64) -> f64 {
    let x = private::Multivector::from_fn(coefficient);
    (&x * &x)[0]
}

/// Reflects each of `arrows` in the line across `mirror`.
///
/// # Errors
/// If `mirror` is null.
pub fn reflect(
    mirror: public::Arrow<f32>,
    arrows: &mut [public::Arrow<f32>],
) -> Result<(), renamed::Error> {
    renamed::batch::transform_in_place(&mirror, arrows)
}

#[cfg(bare)]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

#[test]
fn the_square_of_a_vector_is_its_squared_length() {
    let found = square(|i| f64::from(u8::from((1..=9).contains(&i))));
    assert!((found - 9.0).abs() < 1e-12);
}
