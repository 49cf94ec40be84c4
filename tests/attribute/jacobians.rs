//! `#[jacobian]`, against dual numbers and central differences of the text without any attribute.

use clifford_algebra::{Real, cga3, fuse, pga2, pga3, sta};
use hyperdual::Dual;

use crate::draw::{Draw, Regime};

/// How a parameter varies, and how the change of a result is read.
trait Chart<T>: Copy {
    const LEN: usize;
    fn plus(self, step: &[T]) -> Self;
    fn minus(self, base: Self) -> Vec<T>;
}

macro_rules! flat {
    ($($Type:ty: $len:literal)*) => {$(
        impl<T: Real> Chart<T> for $Type {
            const LEN: usize = $len;
            fn plus(self, step: &[T]) -> Self {
                let own = <[T; $len]>::from(self);
                Self::from(std::array::from_fn::<_, $len, _>(|i| own[i] + step[i]))
            }
            fn minus(self, base: Self) -> Vec<T> {
                <[T; $len]>::from(self).into_iter().zip(<[T; $len]>::from(base)).map(|(a, b)| a - b).collect()
            }
        }
    )*};
}

flat!([T; 1]: 1 [T; 3]: 3 [T; 9]: 9 [T; 16]: 16 pga3::Point<T>: 3 pga3::Twist<T>: 6 pga3::Line<T>: 6 pga2::Point<T>: 2 sta::Vector<T>: 4);

/// A step is `1 + t b / 2` in the fields that hold bivectors, which is right to first order.
macro_rules! group {
    ($($Type:ty: [$($field:ident)*])*) => {$(
        impl<T: Real> Chart<T> for $Type {
            const LEN: usize = [$(stringify!($field)),*].len();
            fn plus(self, step: &[T]) -> Self {
                let (mut near, mut step) = (Self::default(), step.iter());
                $(near.$field = *step.next().unwrap() / T::from_integer(2);)*
                Self::project_from(self * near)
            }
            fn minus(self, base: Self) -> Vec<T> {
                let near = Self::project_from(base.reverse() * self);
                vec![$(near.$field + near.$field),*]
            }
        }
    )*};
}

group! {
    pga3::Motor<T>: [x y z dx dy dz]
    pga3::Rotor<T>: [x y z]
    pga2::Motor<T>: [z dx dy]
}

fn assert_row(found: &[f64], expected: &[f64], tolerance: f64, case: &str) {
    let size = expected.iter().fold(1.0_f64, |most, x| most.max(x.abs()));
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * size);
    assert!(is_close && found.len() == expected.len(), "{case}:\n{found:?}, not\n{expected:?}");
}

/// The same value over dual numbers.
trait Lift {
    type Lifted;
    fn lift(self) -> Self::Lifted;
}

impl<const N: usize> Lift for [f64; N] {
    type Lifted = [Dual<f64>; N];
    fn lift(self) -> Self::Lifted {
        self.map(Dual::from_real)
    }
}

macro_rules! lift {
    ($($module:ident::$Type:ident: $len:literal)*) => {$(
        impl Lift for $module::$Type<f64> {
            type Lifted = $module::$Type<Dual<f64>>;
            fn lift(self) -> Self::Lifted {
                <[f64; $len]>::from(self).lift().into()
            }
        }
    )*};
}

lift!(pga3::Point: 3 pga3::Twist: 6 pga3::Line: 6 pga3::Motor: 8 pga3::Rotor: 4 pga2::Point: 2 pga2::Motor: 4 sta::Vector: 4);

fn len_of<X: Chart<f64>>(_: &X) -> usize {
    X::LEN
}

/// A test for each function of two parameters. The `inputs` are pairs at which it is smooth.
macro_rules! jacobians {
    ($($algebra:ident fn $name:ident($a:ident: $A:ty, $b:ident: $B:ty) -> $Result:ty $body:block at $inputs:expr;)*) => {$(
        #[test]
        fn $name() {
            #[allow(unused_imports)]
            use clifford_algebra::$algebra::*;
            #[fuse($algebra)]
            #[jacobian($a, $b)]
            fn fused<T: Real>($a: $A, $b: $B) -> $Result $body
            fn plain<T: Real>($a: $A, $b: $B) -> $Result $body

            for (a, b) in $inputs {
                let (value, by_a, by_b) = fused_jacobian::<f64>(a, b);
                let (base, split, case) = (plain(a, b), len_of(&a), format!("{a:?} {b:?}"));
                let width = split + len_of(&b);
                for column in 0..width {
                    let step = |size: f64| Vec::from_iter((0..width).map(|j| if j == column { size } else { 0.0 }));
                    let moved = |step: Vec<f64>| Chart::minus(plain(Chart::plus(a, &step), Chart::plus(b, &step[split..])), base);
                    let pairs = moved(step(1e-6)).into_iter().zip(moved(step(-1e-6)));
                    let differences = Vec::from_iter(pairs.map(|(up, down)| (up - down) / 2e-6));
                    let step = Vec::from_iter(step(1.0).into_iter().map(|x| Dual::new(0.0, x)));
                    let moved = plain(Chart::plus(a.lift(), &step), Chart::plus(b.lift(), &step[split..]));
                    let exact = Vec::from_iter(Chart::minus(moved, base.lift()).iter().map(|x| x.dual()));

                    let rows = by_a.iter().zip(&by_b).map(|(a, b)| [&a[..], &b[..]].concat());
                    let found = Vec::from_iter(rows.map(|row| row[column]));
                    assert_row(&Chart::minus(value, base), &vec![0.0; found.len()], 1e-12, &case);
                    assert_row(&found, &exact, 1e-10, &case);
                    assert_row(&found, &differences, 1e-6, &case);
                }
            }
        }
    )*};
}

fn drawn<X: crate::draw::Drawn>() -> Vec<X> {
    let mut draw = Draw::new(Regime::Ordinary);
    (0..19).map(|_| draw.any()).collect()
}

/// From no turn at all, through the ends of every series, to nearly half a turn.
fn twists() -> Vec<pga3::Twist<f64>> {
    let angles = [0.0, 1e-200, 1e-16, 1e-9, 1e-5, 2e-4, 1e-2, 0.124, 0.126, 0.5, 2.0, 3.1];
    let twist = |angle: f64| pga3::Twist {
        angular: [0.48 * angle, -0.6 * angle, 0.64 * angle],
        linear: [1.0, -2.0, 0.5],
    };
    angles.map(twist).into_iter().chain([pga3::Twist::ZERO]).collect()
}

/// Motors that differ by each of [`twists`].
fn neighbours() -> Vec<(pga3::Motor<f64>, pga3::Motor<f64>)> {
    let starts = [pga3::Motor::IDENTITY, drawn()[0]];
    let pair = |start: pga3::Motor<f64>| twists().into_iter().map(move |t| (start, start.plus(t)));
    starts.into_iter().flat_map(pair).collect()
}

jacobians! {
    pga3 fn an_inverse_pose_on_a_point(pose: Motor<T>, point: Point<T>) -> Point<T> {
        pose.inverse().transform(point)
    } at drawn::<(Motor<f64>, Point<f64>)>();
    pga3 fn a_product(a: Motor<T>, b: Rotor<T>) -> Motor<T> { a * b }
        at drawn::<(Motor<f64>, Rotor<f64>)>();
    pga3 fn the_exponential(pose: Motor<T>, twist: Twist<T>) -> Motor<T> {
        (pose * Motor::from_twist(twist)).normalize().unwrap_or(pose)
    } at drawn::<Motor<f64>>().into_iter().zip(twists());
    pga3 fn the_logarithm(a: Motor<T>, b: Motor<T>) -> Twist<T> { b.minus(a) } at neighbours();
    pga3 fn between_two_motors(a: Motor<T>, b: Motor<T>) -> Motor<T> {
        a.interpolate(b, T::from_ratio(3, 10))
    } at neighbours();
    pga3 fn along_an_arc(rotor: Rotor<T>, t: [T; 1]) -> Rotor<T> {
        Rotor::default().interpolate(rotor, t[0])
    } at twists().into_iter().map(|t| (Rotor::from_scaled_axis(t.angular), [0.7]));
    pga3 fn the_foot_on_a_line(line: Line<T>, point: Point<T>) -> Point<T> {
        line.project_point(point).unwrap_or(point)
    } at drawn::<[Point<f64>; 3]>().into_iter().map(|[a, b, c]| (Line::from(a & b), c));
    pga2 fn a_planar_pose(pose: Motor<T>, point: Point<T>) -> Motor<T> {
        pose.inverse() * Motor::from_center_angle(point, point.x)
    } at drawn::<(Motor<f64>, Point<f64>)>();
    sta fn a_boost(rapidity: [T; 3], event: Vector<T>) -> Vector<T> {
        Rotor::from_rapidity(rapidity).transform(event)
    } at drawn::<([f64; 3], Vector<f64>)>().into_iter().chain([([0.0; 3], Vector::new(1.0, 2.0, 3.0, 4.0))]);
    pga2 fn scalar_functions(x: [T; 1], y: [T; 1]) -> [T; 16] {
        let ([x], [y], third) = (x, y, T::from_ratio(1, 3));
        [
            x.abs().sqrt() * y.signum(), x.min(y), x.max(y * y), x.copysign(y), x.sin() * y.cos(), (x * third).tan(),
            (x * third).asin(), (y * third).acos(), x.atan(), y.atan2(x), x.exp() / y, y.abs().ln(),
            x.abs().ln_1p(), x.sinh() * y.cosh(), x.asinh(), x.hypot(y),
        ]
    } at drawn::<([f64; 1], [f64; 1])>();
    pga2 fn powers_and_rounding(x: [T; 1], y: [T; 1]) -> [T; 9] {
        let ([x], [y]) = (x, y);
        [
            x.abs().powf(y), x.exp2() * y, x.exp_m1(), y.abs().log2(), (x * x).powf(T::from_ratio(3, 2)), (x * y).tanh(),
            x.floor() * y + y.ceil() * x, x.round() * y + y.trunc() * x, (x * y).fract(),
        ]
    } at drawn::<([f64; 1], [f64; 1])>();
    pga2 fn an_arm_that_is_not_taken(x: [T; 1], y: [T; 3]) -> [T; 1] {
        let root = (x[0] * y[0] + y[1] * y[2]).ln();
        [if x[0] * y[0] + y[1] * y[2] > T::zero() { root * root + root.sin() } else { x[0] * y[1] }]
    } at drawn::<([f64; 1], [f64; 3])>().into_iter().chain([([0.0], [1.0, 2.0, -1.0])]);
}

#[fuse(pga3)]
mod kernels {
    use clifford_algebra::pga3::*;

    #[jacobian(point)]
    pub fn direction(point: Point<f32>) -> Option<Direction<f32>> {
        Point::ORIGIN.direction_to(point).unit()
    }

    #[jacobian(twist)]
    pub fn exp(twist: Twist<f64>) -> Motor<f64> {
        Motor::from_twist(twist)
    }

    #[jacobian(pose)]
    pub fn mended(pose: Motor<f64>) -> [f64; 3] {
        pose.normalize().unwrap_or(pose).translation()
    }
}

#[test]
fn a_batch_has_small_and_large_angles_side_by_side() {
    let twists = twists();
    let (mut motors, mut rows) = (vec![pga3::Motor::IDENTITY; 13], vec![[[0.0; 6]; 6]; 13]);
    kernels::exp_jacobian_batch(&twists, (&mut motors, &mut rows)).unwrap();
    for (twist, rows) in twists.iter().zip(rows) {
        assert_row(rows.as_flattened(), twist.right_jacobian().as_flattened(), 1e-12, "a batch");
    }
}

#[test]
fn rare_inputs_have_their_derivatives_too() {
    for size in [1.0, 2.0_f32.powi(-80), 2.0_f32.powi(80)] {
        let (unit, rows) = kernels::direction_jacobian(pga3::Point::new(0.0, 0.0, size)).unwrap();
        assert_eq!(unit, pga3::Direction::new(0.0, 0.0, 1.0));
        assert_eq!(rows, [[1.0 / size, 0.0, 0.0], [0.0, 1.0 / size, 0.0], [0.0; 3]]);
    }
    assert_eq!(kernels::direction_jacobian(pga3::Point::ORIGIN), None);
}

#[test]
fn a_function_that_normalises_takes_any_norm() {
    let pose = drawn::<pga3::Motor<f64>>()[0];
    let (_, rows) = kernels::mended_jacobian(pga3::Motor::from_fn(|i| 3.0 * pose[i]));
    // A turn in its own frame leaves the origin where it is, and a slide is turned.
    for (row, turned) in rows.iter().zip(pose.rotation().to_matrix()) {
        assert_row(row, &[[0.0; 3], turned].concat(), 1e-14, "three times a motor");
    }
}

#[test]
fn a_conformal_versor_has_ten_coordinates() {
    #[fuse(cga3)]
    #[jacobian(b)]
    fn product(a: cga3::Versor<f64>, b: cga3::Versor<f64>) -> cga3::Versor<f64> {
        a * b
    }
    let [a, b] = drawn()[0];
    let (_, rows): (_, [[f64; 10]; 10]) = product_jacobian(a, b);
    assert_eq!(rows, std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j))));
}

clifford_algebra::clifford_algebra! {
    skew, B = [[1, 2], [-2, 1]];
    #[unit]
    struct Rotor { c: Id, s: e21 }

    #[jacobian(v, w)]
    fn product(v: Vector, w: Vector) -> Even { v * w }
    #[jacobian(r)]
    fn twice(r: Rotor) -> Rotor { r * r }
}

#[test]
fn a_declared_function_has_an_exact_jacobian() {
    // `v w = v1 w1 + v2 w2 + 2 (v1 w2 - v2 w1) + (v1 w2 - v2 w1) e12`
    let (_, by_v, by_w) = skew::product_jacobian(skew::Vector::new(3, 5), skew::Vector::new(7, 11));
    assert_eq!((by_v, by_w), ([[29, -3], [11, -7]], [[-7, 11], [-5, 3]]));
    assert_eq!(skew::twice_jacobian(skew::Rotor::new(1.0, 0.0)).1, [[2.0]]);
}
