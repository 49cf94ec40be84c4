use clifford_core::structure::*;
use clifford_core::{Algebra, Blade, Error, Form, Multivector};

use crate::{Q, random, sum};

fn random_algebra(rng: &mut fastrand::Rng, dim: usize) -> Algebra<i64> {
    Algebra::new(Form::from_fn(dim, |_, _| rng.i64(-3..4)).unwrap())
}

#[test]
fn matrices_over_any_form() {
    let algebra = Algebra::new(Form::from_rows([[1, 2], [5, 3]]).unwrap());
    let row = Matrix::from_rows([[sum::<i64>(&[(1, "e1")]), sum(&[(1, "e2")])]]).unwrap();
    let outer = row.transpose().mul(&algebra, &row).unwrap();
    assert_eq!(outer.to_string(), "[[1, 2 + e12], [5 - e12, 3]]");
    assert_eq!(row.mul(&algebra, &row.transpose()).unwrap().to_string(), "[[4]]");
    assert_eq!(outer.add(&outer.map(|x| -x)).unwrap().entries().count(), 0);
    assert_eq!(outer.mul(&algebra, &Matrix::identity(2)).as_ref(), Ok(&outer));
    assert_eq!(outer.get(2, 0), None);

    let misfit = Err(Error::ShapeMismatch { left: (2, 2), right: (1, 2) });
    assert_eq!(outer.add(&row), misfit);
    assert_eq!(outer.mul(&algebra, &row), misfit);
    assert!(Matrix::<i64>::from_rows([vec![], vec![Multivector::zero()]]).is_err());
}

#[test]
fn double_fields_work_part_by_part() {
    let pair = |a: i128, b: i128| {
        let part = |x| Matrix::<i64>::from_rows([[sum(&[(x, "Id")])]]).unwrap();
        SpinorMatrix::double(part(a), part(b)).unwrap()
    };
    assert_eq!(pair(2, 3).add(&pair(5, -7)), Ok(pair(7, -4)));
    let reals = Algebra::signature(0, 0, 0).unwrap();
    assert_eq!(pair(2, 3).mul(&reals, &pair(5, -7)), Ok(pair(10, -21)));
}

#[test]
fn quaternions() {
    let q = |components: [i64; 4]| Quaternion::new(components.map(Q::from));
    let (a, b) = (q([1, 2, 3, 4]), q([5, 6, 7, 8]));
    assert_eq!(&a * &b, q([-60, 12, 30, 24]));
    assert_eq!(&a + &b - -a.conjugate(), q([7, 6, 7, 8]));
    assert_eq!(a.norm_squared(), Q::from(30));
    assert_eq!(a.inverse().unwrap() * a.clone(), q([1, 0, 0, 0]));
    assert_eq!(q([3, 0, 0, 3]).rotate([1, 0, 5].map(Q::from)), Some([0, 1, 5].map(Q::from)));
    assert_eq!((q([0; 4]).inverse(), q([0; 4]).rotate([1, 0, 0].map(Q::from))), (None, None));
    let even = sum(&[(1, "Id"), (2, "e32"), (3, "e13"), (4, "e21")]);
    assert_eq!(Multivector::from(a.clone()), even);
    assert_eq!(Quaternion::try_from(even), Ok(a));
    let outside = Quaternion::<Q>::try_from(sum(&[(1, "e14")]));
    assert_eq!(outside, Err(Error::DoesNotFit(Blade::from_bits(9))));
    assert!((Quaternion::new([3e-200, 0.0, 4e-200, 0.0]).norm() / 5e-200 - 1.0f64).abs() < 1e-15);
}

#[test]
fn inverses_do_not_depend_on_the_scale() {
    for scale in [1e-200f64, 1.0, 1e200] {
        let inverse = Quaternion::new([3.0 * scale, 0.0, 4.0 * scale, 0.0]).inverse().unwrap();
        let mut pairs = inverse.components().into_iter().zip([0.12, 0.0, -0.16, 0.0]);
        assert!(pairs.all(|(ours, expected)| (ours * scale - expected).abs() < 1e-15));
    }
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(Quaternion::new([1.0, bad, 0.0, 0.0]).inverse(), None);
    }
}

#[test]
fn octonions() {
    let o = Octonions::default();
    assert_eq!(Octonions::new(o.triples()).as_ref(), Ok(&o));
    let first_row = "[[-1, e4, e7, -e2, e6, -e5, -e3], [-e4, -1, e5, e1, -e3, e7, -e6], ";
    assert!(o.table::<i32>().to_string().starts_with(first_row));
    let x = sum::<Q>(&[(1, "Id"), (2, "e1"), (2, "e6"), (4, "e7")]);
    assert_eq!(o.norm_squared(&x), Ok(Q::from(25)));
    assert_eq!(o.inverse(&x), Ok(o.conjugate(&x).unwrap() / Q::from(25)));
    assert_eq!(o.mul(&o.inverse(&x).unwrap(), &x), Ok(sum(&[(1, "Id")])));
    assert_eq!(o.norm::<f64>(&sum(&[(3, "Id"), (4, "e7")])), Ok(5.0));
    assert_eq!(o.commutator(&x, &sum(&[(1, "e2")])), Ok(sum(&[(4, "e4"), (8, "e6"), (-4, "e7")])));
    assert_eq!(o.inverse::<Q>(&Multivector::zero()), Err(Error::NotInvertible));
    for name in ["e8", "e12"] {
        assert_eq!(o.mul(&x, &sum(&[(1, name)])), Err(Error::DoesNotFit(name.parse().unwrap())));
    }
}

#[test]
fn only_orientations_that_keep_the_norm_are_accepted() {
    let mut rng = fastrand::Rng::with_seed(8);
    let standard = Octonions::default().triples();
    let oriented = |flips: usize| {
        let mut triples = standard;
        (0..7).filter(|i| flips >> i & 1 == 1).for_each(|i| triples[i].swap(0, 1));
        Octonions::new(triples).ok()
    };
    let valid: Vec<_> = (0..128).filter_map(oriented).collect();
    assert_eq!(valid.len(), 16);
    for o in valid {
        let [x, y]: [Multivector<i64>; 2] =
            [(); 2].map(|()| Blade::all(7).take(8).map(|b| (b, rng.i64(-99..99))).collect());
        let norm = |x: &_| o.norm_squared::<i64>(x).unwrap();
        assert_eq!(norm(&o.mul(&x, &y).unwrap()), norm(&x) * norm(&y));
    }
    for (first, reason) in
        [([0, 2, 4], "1 to 7"), ([1, 1, 4], "one triple"), ([1, 2, 3], "one triple")]
    {
        let mut triples = standard;
        triples[0] = first;
        assert!(Octonions::new(triples).unwrap_err().to_string().ends_with(reason));
    }
}

#[test]
fn tensor_products_follow_the_sign_rule() {
    let mut rng = fastrand::Rng::with_seed(9);
    let (first, second) = (random_algebra(&mut rng, 2), random_algebra(&mut rng, 3));
    let both = TensorProduct::new(&first, &second).unwrap();
    let [a, c] = [(); 2].map(|()| random(&mut rng, 2, 9));
    let [b, d] = [(); 2].map(|()| random(&mut rng, 3, 9));
    let tensor = |x: &_, y: &_| both.tensor(x, y).unwrap();
    let part = |b: &_, c: &_| tensor(&first.mul(&a, c).unwrap(), &second.mul(b, &d).unwrap());
    let expected = part(&b.even_part(), &c) + part(&b.odd_part(), &c.involute());
    assert_eq!(both.algebra().mul(&tensor(&a, &b), &tensor(&c, &d)), Ok(expected));
    let (left, right) = (both.left(&a).unwrap(), both.right(&b).unwrap());
    assert_eq!(both.algebra().mul(&left, &right), Ok(tensor(&a, &b)));
    assert!(both.left(&sum(&[(1, "e3")])).is_err() && both.right(&sum(&[(1, "e4")])).is_err());

    let [full, none] = [64, 0].map(|p| Algebra::<i64>::signature(p, 0, 0).unwrap());
    let one = sum(&[(1, "Id")]);
    assert_eq!(TensorProduct::new(&full, &none).unwrap().right(&one), Ok(one));
    assert!(TensorProduct::new(&full, &first).is_err());
}

#[test]
fn a_rotation_does_not_depend_on_the_scale() {
    for scale in [1e-25f32, 1e25] {
        let [x, y, z] =
            Quaternion::new([scale, 0.0, scale, 0.0]).rotate([scale, 0.0, 0.0]).unwrap();
        assert!((x.abs() + y.abs() + (z + scale).abs()) / scale < 1e-6, "{x} {y} {z}");
    }
}
