//! Every method gives the same answer in any unit of length.
//!
//! Each case runs on seeded input whose lengths are multiplied by a power of two. Its result, with
//! that factor taken out again, must be the one at the unit 1, which the other tests check.

use clifford_algebra::{Real, cga3, cl031, pga2, pga3, sta, vga3};

use crate::common::Random;

/// A result as numbers, each with whether it is a length.
trait Measured<T> {
    fn numbers(self) -> Vec<(T, bool)>;
}

/// The mask has an `L` for each coefficient that is a length.
macro_rules! measured {
    ($($Type:ty: $mask:literal,)*) => {$(
        impl<T: Real> Measured<T> for $Type {
            fn numbers(self) -> Vec<(T, bool)> {
                let coefficients: [T; $mask.len()] = self.into();
                coefficients.into_iter().zip($mask.chars().map(|unit| unit == 'L')).collect()
            }
        }
    )*};
}

measured! {
    pga3::Point<T>: "LLL", pga3::Line<T>: "111LLL", pga3::Plane<T>: "111L", pga3::Rotor<T>: "1111",
    pga3::Motor<T>: "1111LLLL", pga3::Twist<T>: "111LLL",
    pga2::Point<T>: "LL", pga2::Line<T>: "11L", pga2::Rotor<T>: "11", pga2::Motor<T>: "11LL",
    pga2::Twist<T>: "1LL",
    cga3::Line<T>: "111LLL", cga3::Plane<T>: "111L",
    cl031::Point<T>: "LLL", cl031::Motor<T>: "1111LLLL",
    vga3::Vector<T>: "LLL", vga3::Rotor<T>: "1111", sta::Rotor<T>: "11111111",
}

impl<T: Real> Measured<T> for pga3::Wrench<T> {
    fn numbers(self) -> Vec<(T, bool)> {
        [Plain(self.force).numbers(), Lengths(self.torque).numbers()].concat()
    }
}

impl<T: Real> Measured<T> for pga2::Wrench<T> {
    fn numbers(self) -> Vec<(T, bool)> {
        [Plain(self.force).numbers(), Lengths([self.torque]).numbers()].concat()
    }
}

struct Lengths<T, const N: usize>([T; N]);
struct Plain<T, const N: usize>([T; N]);

impl<T, const N: usize> Measured<T> for Lengths<T, N> {
    fn numbers(self) -> Vec<(T, bool)> {
        self.0.into_iter().map(|x| (x, true)).collect()
    }
}

impl<T, const N: usize> Measured<T> for Plain<T, N> {
    fn numbers(self) -> Vec<(T, bool)> {
        self.0.into_iter().map(|x| (x, false)).collect()
    }
}

impl<T: Real> Measured<T> for cga3::Point<T> {
    fn numbers(self) -> Vec<(T, bool)> {
        Lengths(self.position()).numbers()
    }
}

type Results<T> = Vec<(&'static str, Vec<(T, bool)>)>;

/// Each expression by its text. A `?` in one is a failure of the test.
macro_rules! results {
    ($($case:expr,)*) => {
        vec![$((stringify!($case), evaluated(stringify!($case), || Some($case.numbers()))),)*]
    };
}

fn evaluated<X>(text: &str, case: impl FnOnce() -> Option<X>) -> X {
    case().unwrap_or_else(|| panic!("`{text}` is None"))
}

struct Input<T> {
    random: Random,
    unit: T,
}

impl<T: Real> Input<T> {
    fn plain<const N: usize>(&mut self) -> [T; N] {
        self.random.array().map(|x| T::from(x).unwrap())
    }

    fn lengths<const N: usize>(&mut self) -> [T; N] {
        self.plain().map(|x| x * self.unit)
    }
}

fn space<T: Real>(input: &mut Input<T>) -> Results<T> {
    use pga3::*;

    let [p, q, r] = [(); 3].map(|()| Point::from(input.lengths()));
    let [u, v] = [(); 2].map(|()| Direction::from(input.plain()));
    let [t, angle] = input.plain();
    let (pq, pr) = (p.direction_to(q), p.direction_to(r));
    let (k, l) = (Line::from(p & u), Line::from(q & v));
    let [e, f] =
        [(q, u), (r, v)].map(|(at, facing)| Plane::from_point_normal(at, facing).unwrap() * t);
    let [a, b] = [p, q].map(|at| {
        Motor::from_rotation_translation(Rotor::from_scaled_axis(input.plain()), at.into())
    });
    let twist = Twist { angular: u.into(), linear: r.into() };
    let other = Twist { angular: v.into(), linear: q.into() };
    let wrench = Wrench::from_point_force(p, v.into());
    let pose = ScaledMotor { motor: a, scale: t.abs() };
    let [one, two] = [T::one(), T::from_integer(2)];
    results![
        Lengths([p.distance(q), pq.length(), pq.dot(u), k.distance(l)?, k.distance_to_point(r)?]),
        Lengths([e.signed_distance(p)?, twist.pitch()?, wrench.power(twist)]),
        Plain([pq.angle(pr)?, k.angle(l)?, k.angle_to_plane(f)?, e.angle(f)?]),
        Plain(pq.unit()?.into()),
        Lengths(pq.cross(u).into()),
        p.lerp(q, t),
        p.join(q)?,
        Point::from_weighted(k ^ f)?,
        Line::from_point_direction(p, pr)?,
        k.unit()?,
        k.join(r)?,
        k.meet(f)?,
        k.project_point(r)?,
        k.nearest_point(l)?,
        Plane::from_point_normal(r, pq)?,
        Plane::from_points(p, q, r)?,
        e.meet(f)?,
        e.project_point(p)?,
        e.project_line(l)?,
        e.reflect_point(p)?,
        e.reflect_line(l)?,
        e.reflect_plane(f)?,
        Lengths(e.reflect_direction(pq)?.into()),
        Rotor::from_axis_angle(pq.into(), angle),
        Rotor::between(pq.into(), pr.into())?,
        Rotor::look_to(pq.into(), pr.into())?,
        a.rotation().swing_twist(pq.into())?.1,
        Rotor::nearest_to_matrix([p.into(), q.into(), r.into()])?,
        a * b,
        a.inverse(),
        a.map(|x| *x * two).normalize()?,
        a.transform(r),
        a.transform(l),
        a.transform(f),
        a.interpolate(b, t),
        a.lerp(b, t),
        Motor::blend([(a, one), (b, two)])?,
        Motor::from_twist(twist),
        a.to_twist(),
        Motor::from_screw(k, angle, r.x)?,
        Motor::from_matrix(a.to_matrix())?,
        Motor::from_matrix_unchecked(a.to_matrix()),
        Motor::look_at(p, q, pr)?,
        Motor::between_points(p, q),
        Motor::between_lines(k, l)?,
        Motor::between_planes(e, f)?,
        MotorMatrix::from(a).transform_point(r),
        a.transform_twist(twist),
        a.transform_wrench(wrench),
        twist.bracket(other),
        twist.axis()?,
        wrench.axis()?,
        Lengths(twist.velocity_at(p).into()),
        (pose * pose).transform_point(r),
        pose.inverse()?.motor,
        ScaledMotor::from_matrix(pose.to_matrix())?.motor,
    ]
}

fn plane<T: Real>(input: &mut Input<T>) -> Results<T> {
    use pga2::*;

    let [p, q, r] = [(); 3].map(|()| Point::from(input.lengths()));
    let [t, alpha, beta] = input.plain();
    let (pq, pr) = (p.direction_to(q), p.direction_to(r));
    let [k, l] = [p, q].map(|at| Line::from(at & Direction::from(input.plain())));
    let (a, b) = (Motor::from_center_angle(p, alpha), Motor::from_center_angle(q, beta));
    let twist = Twist { angular: t, linear: r.into() };
    let wrench = Wrench::from_point_force(p, input.plain());
    results![
        Lengths([p.distance(q), pq.length(), k.signed_distance(r)?, wrench.power(twist)]),
        Plain([pq.angle(pr)?, k.angle(l)?]),
        Plain(pq.unit()?.into()),
        p.join(q)?,
        k.meet(l)?,
        Point::from_weighted(k ^ l)?,
        k.project_point(r)?,
        k.reflect_point(r)?,
        k.reflect_line(l)?,
        Lengths(k.reflect_direction(pq)?.into()),
        Rotor::between(pq.into(), pr.into())?,
        Rotor::nearest_to_matrix([p.into(), q.into()])?,
        a * b,
        a.transform(r),
        a.center()?,
        a.interpolate(b, t),
        a.lerp(b, t),
        Motor::blend([(a, T::one()), (b, T::from_integer(2))])?,
        Motor::from_twist(twist),
        a.to_twist(),
        Motor::from_matrix(a.to_matrix())?,
        Motor::between_lines(k, l)?,
        Motor::look_at(p, q)?,
        a.transform_twist(twist),
        a.transform_wrench(wrench),
    ]
}

fn others<T: Real>(input: &mut Input<T>) -> Results<T> {
    let [u, v] = [(); 2].map(|()| vga3::Vector::from(input.lengths()));
    let future = input.unit * T::from_integer(7);
    let [from, to] = [u, v].map(|v| sta::Vector::new(future, v.e1, v.e2, v.e3));
    let motor = cl031::Motor::from_dual_quaternion(input.plain(), input.lengths());
    let point = cl031::Point::from(input.lengths());
    results![
        Plain([u.angle(v)?]),
        Lengths([u.distance(v)]),
        u.project_onto(v)?,
        vga3::Rotor::between(u.into(), v.into())?,
        sta::Rotor::between(from, to)?,
        motor?,
        motor?.transform(point),
        cl031::Point::from_weighted(point * T::from_integer(3))?,
    ]
}

fn conformal<T: Real>(input: &mut Input<T>) -> Results<T> {
    use cga3::*;

    let [p, q, r, s] = [(); 4].map(|()| Point::from(input.lengths::<3>()));
    let [ball, other] = [p, q].map(|center| Sphere::from_center_radius(center, center.distance(r)));
    let (along, two) = (input.lengths(), T::from_integer(2));
    results![
        Lengths([p.distance(q), ball.radius()?, ball.meet(other)?.radius()?]),
        Sphere::from_points(p, q, r, s)?.center()?,
        ball.invert_point(s)?,
        ball.meet(other)?.center()?,
        Circle::from_points(p, q, r)?.center()?,
        Circle::from_points(p, q, r)?.plane()?,
        Circle::from_center_normal_radius(p, along, input.unit)?.center()?,
        PointPair::from_points(p, q)?.points()?[1],
        PointPair::from_points(p, q)?.line()?,
        Plane::from_point_normal(p, along)?,
        Line::from_point_direction(p, along)?.meet(ball)?.points()?[0],
        ball.meet(other)?
            .meet(Plane::from_point_normal(p.lerp(q, two), normal_of(p, q, s)?)?)?
            .points()?[0],
        Versor::from_dilation(p, two)?.transform_point(q)?,
        Versor::from_translation(along).transform_point(q)?,
    ]
}

fn normal_of<T: Real>(a: cga3::Point<T>, b: cga3::Point<T>, c: cga3::Point<T>) -> Option<[T; 3]> {
    Some(cga3::Circle::from_points(a, b, c)?.plane()?.normal())
}

fn assert_rescales<T: Real>(cases: fn(&mut Input<T>) -> Results<T>, exponents: &[i32]) {
    for seed in 0..20 {
        let run = |unit| cases(&mut Input { random: Random::with_seed(seed), unit });
        let expected = run(T::one());
        for exponent in exponents.iter().flat_map(|&exponent| [exponent, -exponent]) {
            let unit = T::from_integer(2).powi(exponent);
            for ((text, found), (_, expected)) in run(unit).into_iter().zip(&expected) {
                let size = expected.iter().fold(T::one(), |size, x| size.max(x.0.abs()));
                for ((found, is_length), &(expected, _)) in found.into_iter().zip(expected) {
                    let found = if is_length { found / unit } else { found };
                    assert!(
                        (found - expected).abs() <= size * T::epsilon() * T::from_integer(256),
                        "`{text}` at 2^{exponent}, seed {seed}: {found:?}, not {expected:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn flats_and_motions_rescale() {
    [space, plane, others]
        .into_iter()
        .for_each(|cases| assert_rescales::<f32>(cases, &[10, 30, 60, 90]));
    [space, plane, others]
        .into_iter()
        .for_each(|cases| assert_rescales::<f64>(cases, &[100, 260, 520, 900]));
}

/// Within the range that docs/geometry.md states.
#[test]
fn rounds_rescale() {
    assert_rescales::<f32>(conformal, &[10, 24]);
    assert_rescales::<f64>(conformal, &[100, 240]);
}

#[test]
fn tiny_flats_meet_in_a_tiny_point() {
    let (weight, height) = (2_f32.powi(-45), 2_f32.powi(-70));
    let rod = pga3::Line::new(0.0, 0.0, weight, 0.0, 0.0, 0.0);
    let floor = pga3::Plane::new(0.0, 0.0, weight, -weight * height);
    assert_eq!(rod.meet(floor), Some(pga3::Point::new(0.0, 0.0, height)));
}
