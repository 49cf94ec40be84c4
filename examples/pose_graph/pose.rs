//! Poses of the plane and of space, behind one trait.

use std::array::from_fn;

use clifford_algebra::{pga2, pga3};
use nalgebra::{DMatrix, DVector};

use crate::residual;

pub trait Pose: Copy {
    /// The coordinates of a point.
    const AXES: usize;
    /// The coordinates of a twist, with `angular` before `linear`.
    const FREEDOMS: usize;
    /// The tags of a g2o file, and the names of a pose's numbers there.
    const VERTEX: &str;
    const EDGE: &str;
    const NUMBERS: &[&str];

    fn from_numbers(numbers: &[f64]) -> Result<Self, String>;
    fn to_numbers(self) -> Vec<f64>;

    fn turn(self) -> DMatrix<f64>;
    fn position(self) -> DVector<f64>;
    /// The pose at `position` with the rotation nearest to `turn`, unless that is zero.
    fn nearest(turn: &DMatrix<f64>, position: &[f64]) -> Option<Self>;

    /// The pose after a twist in its own frame, which is how the Jacobians vary it.
    fn after(self, twist: &[f64]) -> Self;
    fn error(from: Self, to: Self, measured: Self) -> DVector<f64>;
    /// The error, and its derivatives by `from` and by `to`.
    fn linearised(from: Self, to: Self, measured: Self) -> (DVector<f64>, [DMatrix<f64>; 2]);
}

fn matrix<const N: usize>(rows: [[f64; N]; N]) -> DMatrix<f64> {
    DMatrix::from_row_slice(N, N, rows.as_flattened())
}

fn vector<const N: usize>(numbers: impl Into<[f64; N]>) -> DVector<f64> {
    DVector::from_vec(numbers.into().into())
}

/// The methods that read the same in both algebras.
macro_rules! geometry {
    ($algebra:ident, $residual:path, $jacobian:path) => {
        fn turn(self) -> DMatrix<f64> {
            matrix(self.rotation().to_matrix())
        }

        fn position(self) -> DVector<f64> {
            vector(self.translation())
        }

        fn nearest(turn: &DMatrix<f64>, position: &[f64]) -> Option<Self> {
            let rotor = $algebra::Rotor::nearest_to_matrix(from_fn(|i| from_fn(|j| turn[(i, j)])))?;
            Some(Self::from_rotation_translation(rotor, from_fn(|i| position[i])))
        }

        fn after(self, twist: &[f64]) -> Self {
            self.plus(from_fn(|i| twist[i]).into())
        }

        fn error(from: Self, to: Self, measured: Self) -> DVector<f64> {
            vector($residual(from, to, measured))
        }

        fn linearised(from: Self, to: Self, measured: Self) -> (DVector<f64>, [DMatrix<f64>; 2]) {
            let (error, by_from, by_to) = $jacobian(from, to, measured);
            (vector(error), [by_from, by_to].map(matrix))
        }
    };
}

impl Pose for pga2::Motor<f64> {
    const AXES: usize = 2;
    const FREEDOMS: usize = 3;
    const VERTEX: &str = "VERTEX_SE2";
    const EDGE: &str = "EDGE_SE2";
    const NUMBERS: &[&str] = &["x", "y", "angle"];

    fn from_numbers(numbers: &[f64]) -> Result<Self, String> {
        let rotation = pga2::Rotor::from_angle(numbers[2]);
        Ok(Self::from_rotation_translation(rotation, [numbers[0], numbers[1]]))
    }

    fn to_numbers(self) -> Vec<f64> {
        [&self.translation()[..], &[self.rotation().angle()]].concat()
    }

    geometry!(pga2, residual::in_plane, residual::in_plane_jacobian);
}

impl Pose for pga3::Motor<f64> {
    const AXES: usize = 3;
    const FREEDOMS: usize = 6;
    const VERTEX: &str = "VERTEX_SE3:QUAT";
    const EDGE: &str = "EDGE_SE3:QUAT";
    const NUMBERS: &[&str] = &["x", "y", "z", "qx", "qy", "qz", "qw"];

    fn from_numbers(numbers: &[f64]) -> Result<Self, String> {
        let rotation = pga3::Rotor::from_fn(|i| numbers[3 + i]).normalize();
        let offset = [numbers[0], numbers[1], numbers[2]];
        Ok(Self::from_rotation_translation(rotation.ok_or("the quaternion is zero")?, offset))
    }

    fn to_numbers(self) -> Vec<f64> {
        [&self.translation()[..], &<[f64; 4]>::from(self.rotation())].concat()
    }

    geometry!(pga3, residual::in_space, residual::in_space_jacobian);
}
