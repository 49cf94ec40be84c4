//! The ready-made types in another precision, and as text. Neither is arithmetic, so `#[fuse]`
//! does not read this file.

use core::fmt::{self, Display};

use num_traits::AsPrimitive;

use crate::Coordinates;

/// `cast` for each type, given how it applies a closure to each of its scalars.
macro_rules! casts {
    ($feature:literal $module:ident: $($Type:ident)+) => {$(
        casts!($feature $module::$Type, |value, each| value.map(|&x| each(x)));
    )+};
    ($feature:literal $module:ident :: $Type:ident, |$value:ident, $each:ident| $cast:expr) => {
        #[cfg(feature = $feature)]
        impl<T> crate::$module::$Type<T> {
            /// The same value over another primitive, such as `f32` for `f64`, converted by `as`.
            #[inline]
            pub fn cast<U: Copy + 'static>(self) -> crate::$module::$Type<U>
            where
                T: AsPrimitive<U>,
            {
                let ($value, $each) = (self, <T as AsPrimitive<U>>::as_);
                $cast
            }
        }
    };
}

casts!("cga3" cga3: Point Sphere Plane Line Circle PointPair Versor);
casts!("cl031" cl031: Point Line Plane Motor);
casts!("pga2" pga2: Point Direction Line Rotor Translator Motor);
casts!("pga3" pga3: Point Direction Line Plane Rotor Translator Motor);
casts!("sta" sta: Vector Faraday Rotor);
casts!("vga3" vga3: Vector Rotor);
casts!("pga2" pga2::Twist, |twist, each| <[T; 3]>::from(twist).map(each).into());
casts!("pga2" pga2::Wrench, |wrench, each| {
    crate::pga2::Wrench::from_force_torque(wrench.to_force_torque().map(each))
});
casts!("pga3" pga3::Twist, |twist, each| <[T; 6]>::from(twist).map(each).into());
casts!("pga3" pga3::Wrench, |wrench, each| {
    crate::pga3::Wrench::from_force_torque(wrench.to_force_torque().map(each))
});
casts!("pga2" pga2::ScaledMotor, |pose, each| {
    crate::pga2::ScaledMotor { motor: pose.motor.cast(), scale: each(pose.scale) }
});
casts!("pga3" pga3::ScaledMotor, |pose, each| {
    crate::pga3::ScaledMotor { motor: pose.motor.cast(), scale: each(pose.scale) }
});

/// `coordinates` for each type, from the fields named. `pga2` and `pga3` have theirs where `#[fuse]`
/// reads them.
macro_rules! coordinates {
    ($($feature:literal $module:ident :: $Type:ident $($field:ident)+;)+) => {$(
        #[cfg(feature = $feature)]
        impl<T: Clone> crate::$module::$Type<T> {
            /// Its coordinates, which print as `(x, y, ..)` and not as a sum of blades.
            pub fn coordinates(&self) -> Coordinates<T, { [$(stringify!($field)),+].len() }> {
                Coordinates([$(self.$field.clone()),+])
            }
        }
    )+};
}

coordinates! {
    "cga3" cga3::Point x y z;
    "cl031" cl031::Point x y z;
    "sta" sta::Vector t x y z;
    "vga3" vga3::Vector e1 e2 e3;
}

impl<T: Display, const N: usize> Display for Coordinates<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, coordinate) in self.0.iter().enumerate() {
            f.write_str(if i == 0 { "(" } else { ", " })?;
            coordinate.fmt(f)?;
        }
        f.write_str(")")
    }
}
