use clifford_core::structure::DivisionRing::{Complex as C, Quaternionic as H, Real as R};
use clifford_core::structure::*;
use clifford_core::{Algebra, Blade, Error, Form, Multivector, Ring};

use crate::{Q, random, sum};

fn every_signature() -> impl Iterator<Item = Spinors> {
    (0..100).map(|k| Spinors::new(k / 10, k % 10).unwrap())
}

fn up_to(dim: usize) -> impl Iterator<Item = Spinors> {
    Classification::all(0..=dim)
        .map(|kind| kind.signature())
        .map(|(p, q)| Spinors::new(p, q).unwrap())
}

#[test]
fn the_papers_values() {
    let printed = [
        (
            (2, 0),
            "real 2 true 1/2 + 1/2*e1 [Id, e2] [Id] [Id, e2]",
            "[[1, 0], [0, -1]] [[0, 1], [1, 0]]",
        ),
        (
            (3, 0),
            "complex 2 true 1/2 + 1/2*e1 [Id, e2, e3, e23] [Id, e23] [Id, e2]",
            "[[1, 0], [0, -1]] [[0, 1], [1, 0]] [[0, -e23], [e23, 0]]",
        ),
        (
            (1, 3),
            "quaternionic 2 true 1/2 + 1/2*e14 [Id, e1, e2, e3, e12, e13, e23, e123] \
             [Id, e2, e3, e23] [Id, e1]",
            "[[0, 1], [1, 0]] [[e2, 0], [0, -e2]] [[e3, 0], [0, -e3]] [[0, -1], [1, 0]]",
        ),
    ];
    for ((p, q), data, matrices) in printed {
        let s = Spinors::new(p, q).unwrap();
        let (kind, f) = (s.classification(), s.idempotent::<Q>());
        let head = format!("{} {} {} {f}", kind.field(), kind.size(), kind.is_simple());
        let bases = [s.real_basis(), s.field_basis(), s.spinor_basis()].map(|b| format!("{b:?}"));
        assert_eq!(format!("{head} {}", bases.join(" ")), data);
        let ours: Vec<_> = s.generators::<i32>().iter().map(ToString::to_string).collect();
        assert_eq!(ours.join(" "), matrices);
    }
}

#[test]
fn radon_hurwitz_numbers() {
    let numbers: Vec<_> = (-9..=9).map(radon_hurwitz).collect();
    assert_eq!(numbers, [-5, -4, -3, -2, -2, -1, -1, -1, -1, 0, 1, 2, 2, 3, 3, 3, 3, 4, 5]);
    assert_eq!(radon_hurwitz(i64::MIN), i64::MIN / 2);
}

#[test]
fn classification_follows_the_period_of_eight() {
    // By p - q: the field, the number of summands, and log2 of their real dimensions' product.
    let clock =
        [(R, 1, 0), (R, 2, 1), (R, 1, 0), (C, 1, 1), (H, 1, 2), (H, 2, 3), (H, 1, 2), (C, 1, 1)];
    assert_eq!(Classification::all(0..=usize::MAX).count(), 65 * 66 / 2);
    for kind in Classification::all(0..=64) {
        let (p, q) = kind.signature();
        let (field, summands, log) = clock[(p + 64 - q) % 8];
        let expected = (field, summands == 1, 1 << ((p + q - log) / 2));
        assert_eq!((kind.field(), kind.is_simple(), kind.size()), expected, "{kind:?}");
    }
    for s in every_signature()
        .chain([(13, 0), (0, 17), (15, 2)].map(|(p, q)| Spinors::new(p, q).unwrap()))
    {
        let kind = s.classification();
        assert_eq!(s.field_basis().len(), kind.field().dim(), "{kind:?}");
        assert_eq!(s.spinor_basis().len() as u64, kind.size());
        assert_eq!(s.real_basis().len(), s.field_basis().len() * s.spinor_basis().len());
    }
}

/// `f Cl f` is spanned by the blades that commute with every factor. If those other than `Id`
/// square to -1 and anticommute, it is a division ring, and so `f` is primitive.
#[test]
fn every_idempotent_is_primitive() {
    for s in every_signature() {
        let algebra = s.algebra::<f64>();
        let unit = |blade: &Blade| Multivector::term(*blade, 1.0);
        let mul = |a: &_, b: &_| algebra.mul(a, b).unwrap();
        let (one, factors) = (sum(&[(1, "Id")]), s.factors().iter().map(unit).collect::<Vec<_>>());
        let f = factors.iter().fold(one.clone(), |f, t| mul(&f, &((&one + t) / 2.0)));
        assert_eq!(f, s.idempotent());
        assert_eq!(f.terms().len() * s.real_basis().len(), 1 << algebra.dim());
        assert!(factors.iter().all(|t| mul(t, &f) == f));
        let commutes = |b: &Multivector<f64>| factors.iter().all(|t| mul(t, b) == mul(b, t));
        let units: Vec<_> = s.real_basis()[1..].iter().map(unit).filter(commutes).collect();
        assert_eq!(units.len() + 1, s.field_basis().len());
        for (i, a) in units.iter().enumerate() {
            assert_eq!(mul(a, a), -&one);
            assert!(units[..i].iter().all(|b| mul(a, b) == -mul(b, a)));
        }
        if algebra.dim() <= 12 {
            assert_eq!(is_primitive(&algebra, &f), Ok(true));
        }
    }
}

#[test]
fn the_field_basis_is_closed_and_spans_the_field() {
    for s in every_signature() {
        let (algebra, f) = (s.algebra::<f64>(), s.idempotent());
        let mul = |a: &_, b: &_| algebra.mul(a, b).unwrap();
        let units = Vec::from_iter(s.field_basis().iter().map(|&b| Multivector::term(b, 1.0)));
        for (i, a) in units.iter().enumerate() {
            assert_eq!(mul(a, &f), mul(&f, a));
            for (j, b) in units.iter().enumerate() {
                let product = mul(a, b);
                assert!(units.contains(&product) || units.contains(&-&product), "{s:?}");
                // So the spinors `a f` and `b f` have no blade in common.
                assert_eq!(mul(&product, &f).scalar_part() == 0.0, i != j);
            }
        }
    }
    // As in CLIFFORD's `clidata`.
    for (p, q, basis) in [(0, 3, "[Id, e1, e2, e12]"), (1, 4, "[Id, e2, e3, e23]")] {
        assert_eq!(format!("{:?}", Spinors::new(p, q).unwrap().field_basis()), basis);
    }
}

#[test]
fn generators_satisfy_their_relations() {
    for s in every_signature() {
        let (algebra, e) = (s.algebra::<i32>(), s.generators::<i32>());
        let (kind, size) = (s.classification(), s.spinor_basis().len());
        assert_eq!(e.len(), algebra.dim());
        for part in 0..if kind.is_simple() { 1 } else { 2 } {
            // One signed blade in each row, so a product is a walk along two rows.
            let rows = |m: &SpinorMatrix<i32>| -> Vec<(usize, Blade, i32)> {
                let entries = m.parts()[part].entries();
                let terms = entries.flat_map(|(at, x)| x.terms().map(move |(b, v)| (at, b, *v)));
                let rows: Vec<_> = terms.collect();
                assert!(rows.iter().map(|term| term.0.0).eq(0..size));
                rows.into_iter().map(|((_, column), b, v)| (column, b, v)).collect()
            };
            let e: Vec<_> = e.iter().map(rows).collect();
            let mut known = std::collections::BTreeMap::new();
            let mut product = |i: usize, j: usize, row: usize| {
                let ((middle, a, x), unit) = (e[i][row], |b| Multivector::term(b, 1));
                let (column, b, y) = e[j][middle];
                let (blade, sign) = *known.entry((a, b)).or_insert_with(|| {
                    algebra.mul(&unit(a), &unit(b)).unwrap().into_iter().next().unwrap()
                });
                (column, blade, sign * x * y)
            };
            for (i, row) in (0..e.len()).flat_map(|i| (0..size).map(move |row| (i, row))) {
                let square = if i < kind.signature().0 { 1 } else { -1 };
                assert_eq!(product(i, i, row), (row, Blade::SCALAR, square), "{kind:?}");
                for j in 0..i {
                    let (column, blade, value) = product(j, i, row);
                    assert_eq!(product(i, j, row), (column, blade, -value), "{kind:?}");
                }
            }
        }
    }
}

#[test]
fn the_map_is_multiplicative_and_faithful() {
    let mut rng = fastrand::Rng::with_seed(5);
    for s in every_signature() {
        let algebra = s.algebra::<f64>();
        let terms = if algebra.dim() <= 6 { 40 } else { 2 };
        let [a, b] = [(); 2].map(|()| random::<f64>(&mut rng, algebra.dim(), terms));
        let product = algebra.mul(&a, &b).unwrap();
        let matrix = |x| s.to_matrix(x).unwrap();
        let matrices = matrix(&a).mul(&algebra, &matrix(&b)).unwrap();
        assert_eq!(matrices, matrix(&product));
        assert_eq!(s.from_matrix(&matrices).as_ref(), Ok(&product));
        // The kernel is an ideal, so it is zero unless it holds 1, or 1 + I or 1 - I.
        for sign in [1.0, -1.0] {
            let x = algebra.pseudoscalar() * sign + Multivector::scalar(1.0);
            assert_eq!(s.from_matrix(&s.to_matrix(&x).unwrap()), Ok(x));
        }
    }
}

#[test]
fn matrices_describe_the_action_on_the_ideal() {
    let mut rng = fastrand::Rng::with_seed(6);
    for s in up_to(7) {
        let (algebra, f) = (s.algebra::<f64>(), s.idempotent());
        let x = random(&mut rng, algebra.dim(), 6);
        let basis: Vec<_> = s.spinor_basis().iter().map(|&b| Multivector::term(b, 1.0)).collect();
        for (matrix, x) in s.to_matrix(&x).unwrap().parts().iter().zip([x.clone(), x.involute()]) {
            for (j, spinor) in basis.iter().enumerate() {
                let term = |i: usize| algebra.product([&basis[i], matrix.get(i, j).unwrap(), &f]);
                assert_eq!(
                    (0..basis.len()).map(term).sum::<Result<_, _>>(),
                    algebra.product([&x, spinor, &f])
                );
            }
        }
    }
}

fn times<T: Ring>(a: &[Vec<T>], b: &[Vec<T>]) -> Vec<Vec<T>> {
    let entry = |row: &[T], j: usize| {
        row.iter().zip(b).fold(T::from_integer(0), |sum, (x, b)| sum + x.clone() * b[j].clone())
    };
    a.iter().map(|row| (0..b.len()).map(|j| entry(row, j)).collect()).collect()
}

#[test]
fn plain_matrices_are_faithful_representations() {
    let mut rng = fastrand::Rng::with_seed(7);
    for s in up_to(7) {
        let algebra = s.algebra::<i64>();
        let [a, b] = [(); 2].map(|()| random(&mut rng, algebra.dim(), 30));
        let product = algebra.mul(&a, &b).unwrap();
        let (real, complex) = (|x| s.real_matrix(x).unwrap(), |x| s.complex_matrix(x).unwrap());
        assert_eq!(times(&real(&a), &real(&b)), real(&product));
        assert_eq!(times(&complex(&a), &complex(&b)), complex(&product));
        // Blades have orthogonal matrices, so the Frobenius norm is that of the coefficients.
        let squares: i64 = a.terms().map(|(_, x)| x * x).sum();
        let (real, complex) = (real(&a), complex(&a));
        assert_eq!(real.concat().iter().map(|x| x * x).sum::<i64>(), squares * real.len() as i64);
        let frobenius: i64 = complex.concat().iter().map(Complex::norm_sqr).sum();
        assert_eq!(frobenius, squares * complex.len() as i64);
    }
    let dirac = Spinors::new(1, 3).unwrap().complex_matrix::<i32>(&sum(&[(1, "e1")])).unwrap();
    let weyl = [[0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]];
    assert_eq!(dirac, weyl.map(|row| row.map(Complex::from)));
}

#[test]
fn misfits_are_errors() {
    let (plane, line) = (Spinors::new(2, 0).unwrap(), Spinors::new(1, 0).unwrap());
    let too_many = Error::TooManyGenerators { dim: 21, limit: 20 };
    assert_eq!(Spinors::new(20, 1).unwrap_err(), too_many);
    assert!(Spinors::new(usize::MAX, 2).is_err());
    let outside = sum::<f64>(&[(1, "e3")]);
    let unknown = Error::UnknownGenerator { index: 2, dim: 2 };
    assert_eq!(plane.to_matrix(&outside), Err(unknown.clone()));
    assert_eq!(plane.real_matrix(&outside), Err(unknown.clone()));
    let filled = |x: Multivector<f64>| Matrix::from_fn(2, 2, |_, _| x.clone()).into();
    assert_eq!(plane.from_matrix(&filled(outside)), Err(unknown));
    let e2 = Blade::from_bits(2);
    assert_eq!(plane.from_matrix(&filled(sum(&[(1, "e2")]))), Err(Error::DoesNotFit(e2)));
    let unit = |size| SpinorMatrix::from(Matrix::<f64>::identity(size));
    assert_eq!(
        plane.from_matrix(&unit(3)),
        Err(Error::ShapeMismatch { left: (2, 2), right: (3, 3) })
    );
    assert_eq!(line.from_matrix(&unit(1)), Err(Error::DoubleFieldMismatch));
    assert_eq!(line.generators()[0].add(&unit(1)), Err(Error::DoubleFieldMismatch));
    assert!(SpinorMatrix::double(Matrix::<f64>::identity(1), Matrix::identity(2)).is_err());
}

#[test]
fn left_ideals_of_standard_idempotents_have_the_real_basis() {
    for s in up_to(7).chain([Spinors::new(9, 0).unwrap(), Spinors::new(7, 7).unwrap()]) {
        let ideal = left_ideal(&s.algebra::<f64>(), &s.idempotent()).unwrap();
        assert!(ideal.iter().map(|pair| &pair.0).eq(s.real_basis()));
    }
}

#[test]
fn a_users_idempotent() {
    let space = Algebra::<Q>::signature(3, 0, 0).unwrap();
    let f = sum::<Q>(&[(5, "Id"), (3, "e1"), (4, "e3")]) / Q::from(10);
    assert_eq!(is_primitive(&space, &f), Ok(true));
    let ideal = left_ideal(&space, &f).unwrap();
    assert_eq!(format!("{:?}", ideal.iter().map(|x| x.0).collect::<Vec<_>>()), "[Id, e1, e2, e12]");
    assert!(ideal.iter().all(|(_, x)| space.mul(x, &f).as_ref() == Ok(x)));
    let one = sum(&[(1, "Id")]);
    assert_eq!((is_idempotent(&space, &one), is_primitive(&space, &one)), (Ok(true), Ok(false)));
    assert_eq!(is_primitive(&space, &Multivector::zero()), Ok(false));
    assert_eq!(is_primitive(&space, &(&one / Q::from(2))), Ok(false));
    assert_eq!(left_ideal(&space, &(f * Q::from(2))), Err(Error::NotIdempotent));

    // Here e1 e2 = e12 + 1 is a matrix unit, and its scalar part is not its trace.
    let form = |rows: [[i64; 2]; 2]| Form::from_rows(rows.map(|row| row.map(Q::from))).unwrap();
    let fermion = Algebra::new(form([[0, 1], [0, 0]]));
    let number = sum(&[(1, "Id"), (1, "e12")]);
    assert_eq!(is_primitive(&fermion, &number), Ok(true));
    assert_eq!(left_ideal(&fermion, &number).unwrap().len(), 2);
    assert_eq!(signature_of(&form([[0, 1], [1, -2]])), Some((1, 1, 0)));
    assert_eq!(signature_of(&form([[-1, 5], [-1, -4]])), Some((0, 1, 1)));
    assert_eq!(signature_of(&Form::diagonal(&[f64::NAN]).unwrap()), None);
    // Its determinant is -3 and its trace 5, though its first pivot is tiny.
    let tiny = Form::from_rows([[1e-20, 1.0, 1.0], [1.0, 2.0, 1.0], [1.0, 1.0, 3.0]]).unwrap();
    assert_eq!(signature_of(&tiny), Some((2, 1, 0)));
}

#[test]
fn nilpotents() {
    let s = Spinors::new(3, 3).unwrap();
    let shift = |wraps: bool| {
        let entry =
            |i, j| Multivector::scalar(Q::from(i64::from(j == (i + 1) % 8 && (wraps || j > 0))));
        s.from_matrix(&Matrix::from_fn(8, 8, entry).into()).unwrap()
    };
    assert_eq!(is_nilpotent(&s.algebra(), &shift(false)), Ok(true));
    assert_eq!(is_nilpotent(&s.algebra(), &shift(true)), Ok(false));
    let grassmann = Algebra::<Q>::signature(0, 0, 6).unwrap();
    let x = sum(&[(1, "e12"), (1, "e34"), (1, "e56"), (1, "e1")]);
    assert_eq!(is_nilpotent(&grassmann, &x), Ok(true));
    let plane = Algebra::signature(1, 1, 0).unwrap();
    for scale in [1e-200, 1e200] {
        let [unit, null] = [0, 1].map(|k| sum::<f64>(&[(1, "e1"), (k, "e2")]) * scale);
        assert_eq!([unit, null].map(|x| is_nilpotent(&plane, &x)), [Ok(false), Ok(true)]);
    }
    // With e1 e2 = e12 + 1 in a null algebra, that sum is the nilpotent one, and e12 is not.
    let twisted = Algebra::new(Form::from_rows([[0.0, 1.0], [-1.0, 0.0]]).unwrap());
    assert_eq!(is_nilpotent(&twisted, &sum(&[(1, "Id"), (1, "e12")])), Ok(true));
    assert_eq!(is_nilpotent(&twisted, &sum(&[(1, "e12")])), Ok(false));
}

#[test]
fn rounding_errors_do_not_enlarge_an_ideal() {
    for dim in 2..=6 {
        let algebra = Algebra::<f64>::signature(dim, 0, 0).unwrap();
        let ideal = left_ideal(&algebra, &"0.5 + 0.3*e1 + 0.4*e2".parse().unwrap()).unwrap();
        assert_eq!(ideal.len(), 1 << (dim - 1));
    }
}
