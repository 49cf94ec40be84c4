//! The types, and the formulas that the methods are made of.

pub use generated::*;

crate::clifford_algebra! {
    generated, B = [[0, 0, 0], [0, 1, 0], [0, 0, 1]], basis = [e0, e1, e2],
    __methods = ["src/pga2/mod.rs", "src/euclid/mod.rs"];

    /// A point. Its default is the origin.
    struct Point { x: e20, y: e01, e12 = 1 }

    /// A displacement or a direction, which translations leave alone: a point at infinity.
    ///
    /// The difference of two points is one. Its norm in the algebra is zero, so `norm`, `normalize`
    /// and `|` do not compile: use [`Self::length`], [`Self::unit`] and [`Self::dot`].
    struct Direction { x: e20, y: e01 }

    /// The line `a x + b y + c = 0`, whose normal `(a, b)` points to its left. Positive multiples
    /// are the same line.
    struct Line { a: e1, b: e2, c: e0 }

    /// A rotation about the origin: `z` and `w` are the sine and cosine of half of its angle.
    #[unit]
    struct Rotor { z: e21, w: Id }

    /// A translation by twice `(dx, dy)`. Build it with [`Self::from_translation`].
    #[unit]
    struct Translator { dx: e10, dy: e20, Id = 1 }

    /// A rigid motion: a rotation and a translation. In `a * b`, `b` acts first.
    ///
    /// Its coefficients are those of the same names in the motor of space that keeps z.
    #[unit]
    struct Motor { z: e21, w: Id, dx: e10, dy: e20 }

    /// `line` has unit norm.
    pub(crate) fn foot(line: Line, point: Point) -> Point {
        Point::project_from((point | line) ^ line)
    }

    pub(crate) fn x_axis(rotor: Rotor) -> Direction { rotor.transform(e20) }
    pub(crate) fn translator(motor: Motor) -> Translator {
        Translator::project_from(motor * Rotor::project_from(motor).reverse())
    }
}
