//! Seeded inputs of every type, from ordinary ones to those on a branch cut or far out of scale.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use clifford_algebra::{Real, cga3, cl031, pga2, pga3, sta, vga3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Regime {
    Ordinary,
    /// Small whole numbers, and turns by nothing, almost nothing and multiples of a right angle.
    Special,
    /// Lengths times two to this power, as a share of the scalar's largest exponent.
    Scaled(f64),
}

pub struct Draw {
    pub regime: Regime,
    random: fastrand::Rng,
}

impl Draw {
    pub fn new(regime: Regime) -> Self {
        Self { regime, random: fastrand::Rng::with_seed(7) }
    }

    pub fn any<X: Drawn>(&mut self) -> X {
        X::drawn(self)
    }

    fn plain<T: Real>(&mut self) -> T {
        let special = [0.0, 0.0, 0.0, 1.0, -1.0, 2.0][self.random.usize(..6)];
        let value =
            if self.regime == Regime::Special { special } else { self.random.f64() * 4.0 - 2.0 };
        T::from(value).unwrap()
    }

    fn length<T: Real>(&mut self) -> T {
        let Regime::Scaled(share) = self.regime else { return self.plain() };
        self.plain::<T>() * (T::max_value().log2() * T::from(share).unwrap()).round().exp2()
    }

    fn angle<T: Real>(&mut self) -> T {
        let special = [0.0, 1e-20, 1e-4, FRAC_PI_2, PI, -PI, TAU][self.random.usize(..7)];
        let value =
            if self.regime == Regime::Special { special } else { self.random.f64() * 10.0 - 5.0 };
        T::from(value).unwrap()
    }

    fn plains<T: Real, const N: usize>(&mut self) -> [T; N] {
        std::array::from_fn(|_| self.plain())
    }
}

pub trait Drawn {
    fn drawn(draw: &mut Draw) -> Self;
}

macro_rules! drawn {
    ($($([$($generics:tt)*])? $Type:path => |$draw:ident| $value:expr;)*) => {$(
        impl$(<$($generics)*>)? Drawn for $Type {
            fn drawn($draw: &mut Draw) -> Self { $value }
        }
    )*};
}

macro_rules! by_coefficients {
    ($($module:ident: $($Type:ident)*;)*) => {$($(
        drawn!([T: Real] $module::$Type<T> => |draw| Self::from_fn(|_| draw.length()););
    )*)*};
}

by_coefficients! {
    pga3: Point Direction Line Plane Vector Bivector Trivector Even Odd Multivector;
    pga2: Point Direction Line Bivector Even;
    vga3: Vector Bivector Even;
    cga3: Bivector Plane;
    sta: Vector Bivector Even;
    cl031: Point Bivector;
}

drawn! {
    f32 => |draw| draw.length();
    f64 => |draw| draw.length();
    bool => |draw| draw.random.bool();
    [X: Drawn] Option<X> => |draw| draw.any::<bool>().then(|| draw.any());
    [T: Real] pga3::Rotor<T> => |draw| Self::from_axis_angle(draw.plains(), draw.angle());
    [T: Real] pga3::Translator<T> => |draw| Self::from_translation(draw.plains());
    [T: Real] pga3::Motor<T> => |draw| Self::from_rotation_translation(draw.any(), draw.plains());
    [T: Real] pga3::MotorMatrix<T> => |draw| Self::from(draw.any::<pga3::Motor<T>>());
    [T: Real] pga3::ScaledMotor<T> => |draw| Self { motor: draw.any(), scale: draw.plain() };
    [T: Real] pga3::Twist<T> => |draw| Self { angular: draw.plains(), linear: draw.plains() };
    [T: Real] pga3::Wrench<T> => |draw| Self { force: draw.plains(), torque: draw.plains() };
    [T: Real] pga2::Rotor<T> => |draw| Self::from_angle(draw.angle());
    [T: Real] pga2::Motor<T> => |draw| Self::from_rotation_translation(draw.any(), draw.plains());
    [T: Real] pga2::Twist<T> => |draw| Self { angular: draw.angle(), linear: draw.plains() };
    [T: Real] pga2::Wrench<T> => |draw| Self { force: draw.plains(), torque: draw.plain() };
    [T: Real] vga3::Rotor<T> => |draw| Self::from_axis_angle(draw.plains(), draw.angle());
    [T: Real] cga3::Point<T> => |draw| Self::from(draw.plains::<T, 3>());
    [T: Real] cga3::Sphere<T> => |draw| Self::from_center_radius(draw.any(), draw.plain());
    [T: Real] cga3::Versor<T> => |draw| Self::from_translation(draw.plains()) * Self::from_axis_angle(draw.plains(), draw.angle());
    [T: Real] sta::Rotor<T> => |draw| Self::from_rapidity(draw.plains()) * Self::from_axis_angle(draw.plains(), draw.angle());
    [T: Real] cl031::Motor<T> => |draw| Self::from(draw.any::<pga3::Motor<T>>());
}

impl<X: Drawn, const N: usize> Drawn for [X; N] {
    fn drawn(draw: &mut Draw) -> Self {
        std::array::from_fn(|_| draw.any())
    }
}

impl<A: Drawn, B: Drawn> Drawn for (A, B) {
    fn drawn(draw: &mut Draw) -> Self {
        (draw.any(), draw.any())
    }
}
