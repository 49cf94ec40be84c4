//! The types, and the formulas that the methods are made of.

pub use generated::*;

crate::clifford_algebra! {
    generated, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3],
    __methods = ["src/pga3/mod.rs", "src/euclid/mod.rs"];

    /// A point. Its default is the origin.
    struct Point { x: e032, y: e013, z: e021, e123 = 1 }

    /// A displacement or a direction, which translations leave alone: a point at infinity.
    ///
    /// The difference of two points is one. Its norm in the algebra is zero, so `norm`, `normalize`
    /// and `|` do not compile: use [`Self::length`], [`Self::unit`] and [`Self::dot`].
    struct Direction { x: e032, y: e013, z: e021 }

    /// An oriented line: its direction `(x, y, z)`, and the moment `p × direction` of any point
    /// `p` on it. Positive multiples are the same line.
    struct Line { x: e23, y: e31, z: e12, mx: e01, my: e02, mz: e03 }

    /// The oriented plane `a x + b y + c z + d = 0`. Positive multiples are the same plane.
    struct Plane { a: e1, b: e2, c: e3, d: e0 }

    /// A rotation about the origin: the unit quaternion `(x, y, z, w)`.
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }

    /// A translation by twice `(dx, dy, dz)`. Build it with [`Self::from_translation`].
    #[unit]
    struct Translator { dx: e10, dy: e20, dz: e30, Id = 1 }

    /// A rigid motion: a rotation and a translation. In `a * b`, `b` acts first.
    ///
    /// | to build one from | use |
    /// |---|---|
    /// | nothing | [`IDENTITY`](Self::IDENTITY) |
    /// | a translation | [`from_translation`](Self::from_translation) |
    /// | a rotation | [`from_axis_angle`](Self::from_axis_angle), [`from_scaled_axis`](Self::from_scaled_axis), or `Motor::from` of a [`Rotor`] |
    /// | both | [`from_rotation_translation`](Self::from_rotation_translation), [`from_matrix`](Self::from_matrix) |
    /// | a turn about any line | [`from_screw`](Self::from_screw) |
    /// | a camera's position and target | [`look_at`](Self::look_at) |
    /// | a velocity | [`from_twist`](Self::from_twist) |
    /// | where something is and where it should be | [`between_points`](Self::between_points), [`between_lines`](Self::between_lines), [`between_planes`](Self::between_planes) |
    ///
    /// [`motor.transform(x)`](Self::transform) moves a [`Point`], [`Direction`], [`Line`] or
    /// [`Plane`], and returns that same type, with no `Option`. For an array or a vector of glam
    /// there is [`transform_point`](Self::transform_point), and for a slice
    /// [`transform_points`](Self::transform_points). `motor * point` does not move the point.
    ///
    /// ```
    /// use clifford_algebra::pga3::{Motor, Point};
    ///
    /// let turn = Motor::from_axis_angle([0.0, 0.0, 1.0], std::f64::consts::FRAC_PI_2);
    /// let shift = Motor::from_translation([3.0, 0.0, 0.0]);
    /// // (1, 0, 0) -> (0, 1, 0) -> (3, 1, 0)
    /// let moved = (shift * turn).transform(Point::new(1.0, 0.0, 0.0));
    /// assert!(moved.distance(Point::new(3.0, 1.0, 0.0)) < 1e-15);
    /// ```
    ///
    /// Its coefficients are those of the dual quaternion `(x, y, z, w) + ε (dx, dy, dz, dw)`.
    /// Constructors give it unit norm. After a long chain of products, [`Self::normalize`]
    /// restores that.
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }

    pub(crate) fn x_axis(rotor: Rotor) -> Direction { rotor.transform(e032) }
    pub(crate) fn y_axis(rotor: Rotor) -> Direction { rotor.transform(e013) }
    pub(crate) fn z_axis(rotor: Rotor) -> Direction { rotor.transform(e021) }

    pub(crate) fn translator(motor: Motor) -> Translator {
        Translator::project_from(motor * Rotor::project_from(motor).reverse())
    }

    pub(crate) fn from_half_angles(
        roll_sin: Scalar, roll_cos: Scalar,
        pitch_sin: Scalar, pitch_cos: Scalar,
        yaw_sin: Scalar, yaw_cos: Scalar
    ) -> Rotor {
        (yaw_cos + yaw_sin * e21) * (pitch_cos + pitch_sin * e13) * (roll_cos + roll_sin * e32)
    }

    /// `mean + ε d slope`, where `ε d` is the null part of the cosine between `a` and `b`.
    pub(crate) fn add_slide(mean: Motor, a: Motor, b: Motor, slope: Rotor) -> Motor {
        mean + slope * (a.reverse() * b).quadvector_part()
    }

    pub(crate) fn plane_through(point: Point, normal: Direction) -> Plane {
        -((e123 & normal) | point)
    }

    // The line and the plane have unit norm.
    pub(crate) fn foot_on_line(line: Line, point: Point) -> Point {
        Point::project_from((line | point) ^ line.reverse())
    }
    pub(crate) fn foot_on_plane(plane: Plane, point: Point) -> Point {
        Point::project_from((plane | point) ^ plane)
    }

    pub(crate) fn cross(a: Direction, b: Direction) -> Direction {
        let line: Line = a & b;
        Direction::new(line.mx, line.my, line.mz)
    }

    pub(crate) fn weighed(twist: Line, line: Line, value: Scalar, slope: Scalar) -> Line {
        line * (value - slope * (twist ^ twist))
    }

    // Unlike the operators, these are always inlined, as code in SIMD lanes must be.
    pub(crate) fn compose(a: Motor, b: Motor) -> Motor { a * b }
    pub(crate) fn moved(motor: Motor, line: Line) -> Line { motor.transform(line) }
    pub(crate) fn carried(twist: Line, line: Line) -> Line { line.commutator(twist) }
}
