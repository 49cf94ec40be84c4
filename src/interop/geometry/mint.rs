//! mint's types, which most other graphics crates convert to and from.

use mint::*;

use super::convert::{both_ways, matrix, through_array};
use crate::Real;

macro_rules! matrices {
    ($Motion:ty => $($Columns:ident $Rows:ident [$rows:literal x $columns:literal]),+) => {$(
        matrix!([T: Real] $Motion => $Columns<T>,
            |columns: [[T; $rows]; $columns]| columns.into(),
            <[[T; $rows]; $columns]>::from);
        matrix!([T: Real] $Motion => $Rows<T>,
            |columns: [[T; $rows]; $columns]| $Columns::from(columns).into(),
            |rows| <[[T; $rows]; $columns]>::from($Columns::<T>::from(rows)));
    )+};
}

#[cfg(feature = "pga2")]
const _: () = {
    use crate::pga2::{Direction, Motor, Point, Rotor};

    through_array!([T] [T; 2]: Point<T> => Point2<T>);
    through_array!([T] [T; 2]: Direction<T> => Vector2<T>);
    matrices!(Rotor<T> => ColumnMatrix2 RowMatrix2 [2 x 2]);
    matrices!(Motor<T> => ColumnMatrix2x3 RowMatrix2x3 [2 x 3], ColumnMatrix3 RowMatrix3 [3 x 3]);
};

#[cfg(feature = "pga3")]
const _: () = {
    use crate::pga3::{Direction, Motor, Point, Rotor};

    through_array!([T] [T; 3]: Point<T> => Point3<T>);
    through_array!([T] [T; 3]: Direction<T> => Vector3<T>);
    through_array!([T] [T; 4]: Rotor<T> => Quaternion<T>);
    matrices!(Rotor<T> => ColumnMatrix3 RowMatrix3 [3 x 3]);
    matrices!(Motor<T> => ColumnMatrix3x4 RowMatrix3x4 [3 x 4], ColumnMatrix4 RowMatrix4 [4 x 4]);
};

#[cfg(feature = "vga3")]
const _: () = {
    use crate::vga3::{Rotor, Vector};

    through_array!([T] [T; 3]: Vector<T> => Vector3<T>);
    through_array!([T] [T; 4]: Rotor<T> => Quaternion<T>);
    matrices!(Rotor<T> => ColumnMatrix3 RowMatrix3 [3 x 3]);
};
