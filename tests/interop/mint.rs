//! mint has no arithmetic, so the values are worked out by hand.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use clifford_algebra::{Error, pga2, pga3, vga3};
use mint::*;

use crate::assert_close;

/// `$motion` is the matrix with these rows in both orders of storage, and comes back from each.
macro_rules! assert_matrix {
    ($Motion:ty: $motion:expr, $Rows:ident, $Columns:ident, $rows:expr) => {
        let rows = $Rows::<f64>::from($rows);
        let flat = |rows: $Rows<f64>| -> [f64; size_of::<$Rows<u8>>()] { rows.into() };
        assert_close(flat($motion.into()), flat(rows));
        assert_close(flat($Columns::from($motion).into()), flat(rows));
        assert_close(<$Motion>::try_from(rows).unwrap(), $motion);
        assert_close(<$Motion>::try_from($Columns::from(rows)).unwrap(), $motion);
    };
}

#[test]
fn coordinates_keep_their_names() {
    macro_rules! same {
        ($($ours:expr => $Theirs:ident { $($fields:tt)* },)*) => {$(
            assert_eq!($Theirs::from($ours), $Theirs { $($fields)* });
            assert_eq!($ours, $Theirs { $($fields)* }.into());
        )*};
    }
    same! {
        pga2::Point { x: 1, y: 2 } => Point2 { x: 1, y: 2 },
        pga2::Direction { x: 1, y: 2 } => Vector2 { x: 1, y: 2 },
        pga3::Point { x: 1, y: 2, z: 3 } => Point3 { x: 1, y: 2, z: 3 },
        pga3::Direction { x: 1, y: 2, z: 3 } => Vector3 { x: 1, y: 2, z: 3 },
        vga3::Vector { e1: 1, e2: 2, e3: 3 } => Vector3 { x: 1, y: 2, z: 3 },
        pga3::Rotor { x: 1, y: 2, z: 3, w: 4 } => Quaternion { v: [1, 2, 3].into(), s: 4 },
        vga3::Rotor { x: 1, y: 2, z: 3, w: 4 } => Quaternion { v: [1, 2, 3].into(), s: 4 },
    }
}

#[test]
fn a_quarter_turn_in_space() {
    let quaternion = Quaternion { v: [0.0, 0.0, FRAC_1_SQRT_2].into(), s: FRAC_1_SQRT_2 };
    let rows = [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
    assert_matrix!(pga3::Rotor<f64>: pga3::Rotor::from(quaternion), RowMatrix3, ColumnMatrix3, rows);
    assert_matrix!(vga3::Rotor<f64>: vga3::Rotor::from(quaternion), RowMatrix3, ColumnMatrix3, rows);

    let motor = pga3::Motor::from_rotation_translation(quaternion.into(), [4.0, 5.0, 6.0]);
    let [x, y, z] = [[0.0, -1.0, 0.0, 4.0], [1.0, 0.0, 0.0, 5.0], [0.0, 0.0, 1.0, 6.0]];
    let w = [0.0, 0.0, 0.0, 1.0];
    assert_matrix!(pga3::Motor<f64>: motor, RowMatrix3x4, ColumnMatrix3x4, [x, y, z]);
    assert_matrix!(pga3::Motor<f64>: motor, RowMatrix4, ColumnMatrix4, [x, y, z, w]);
    // The same numbers as columns: a matrix for row vectors.
    assert_eq!(pga3::Motor::try_from(ColumnMatrix4::from([x, y, z, w])), Err(Error::NotRigid));
}

#[test]
fn a_quarter_turn_in_the_plane() {
    let rotor = pga2::Rotor::from_angle(FRAC_PI_2);
    assert_matrix!(pga2::Rotor<f64>: rotor, RowMatrix2, ColumnMatrix2, [[0.0, -1.0], [1.0, 0.0]]);

    let motor = pga2::Motor::from_rotation_translation(rotor, [4.0, 5.0]);
    let [x, y, w] = [[0.0, -1.0, 4.0], [1.0, 0.0, 5.0], [0.0, 0.0, 1.0]];
    assert_matrix!(pga2::Motor<f64>: motor, RowMatrix2x3, ColumnMatrix2x3, [x, y]);
    assert_matrix!(pga2::Motor<f64>: motor, RowMatrix3, ColumnMatrix3, [x, y, w]);
}
