//! The types of results, their layout, and the standard traits.

use clifford_algebra::clifford_algebra;
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any, const_assert_eq};

clifford_algebra!(space, signature = (3, 0));
clifford_algebra!(six, signature = (4, 2));
use space::{Bivector, Even, Multivector, Odd, Scalar, Trivector, Vector};

assert_eq_size!(Multivector<f32>, [f32; 8]);
assert_eq_size!(six::Trivector<f64>, [f64; 20]);
assert_impl_all!(six::Multivector<f64>: Copy, Default, Send, Sync, bytemuck::Pod);
assert_not_impl_any!(Vector<f32>: From<Odd<f32>>, std::iter::Product);
const_assert_eq!(std::mem::offset_of!(Even<f32>, e13), 8);
const_assert_eq!(Vector::new(1, 2, 3).e2 + Multivector::<i32>::E13.e13, 3);

#[test]
fn results_have_the_narrowest_type() {
    let (u, v) = (Vector::new(1, 2, 3), Vector::new(4, 5, 6));
    let (dot, plane, both): (i32, Bivector<i32>, Even<i32>) = (u | v, u ^ v, u * v);
    assert_eq!((dot, plane, both), (32, Bivector::new(-3, -6, -3), Even::new(32, -3, -6, -3)));
    let (volume, nothing): (Trivector<i32>, i32) = (plane ^ Vector::E3, plane ^ plane);
    assert_eq!((volume.e123, nothing), (-3, 0));
    let (odd, mixed): (Odd<i32>, Multivector<i32>) = (u + volume, u + plane);
    assert_eq!((odd.vector_part(), mixed.bivector_part()), (u, plane));

    let v = six::Vector::<i32>::E5;
    let (reflected, dual): (six::Bivector<i32>, six::Grade5<i32>) =
        (v.sandwich(six::Bivector::E15), v.dual());
    assert_eq!((reflected.e15, dual.e12346), (1, 1));
}

#[test]
fn scalars_mix_with_elements() {
    let v = Vector::new(3.0_f32, 0.0, 4.0);
    assert_eq!(2.0 * v, v * 2.0);
    assert_eq!(Scalar::new(2.0) * v, Vector::new(6.0, 0.0, 8.0));
    assert_eq!((1.0_f32 - v).to_string(), "1 - 3*e1 - 4*e3");
    assert_eq!(format!("{:.1}", v / v.norm()), "0.6*e1 + 0.8*e3");
    assert_eq!(Even::from(5.0_f32).scalar_part(), 5.0);
}

#[test]
fn assigning_operators_and_folds() {
    let mut x = Multivector::<i64>::E1;
    x *= Vector::E2;
    x += 3;
    x ^= Vector::E3;
    x -= &Vector::E1;
    x *= 4;
    x /= 2;
    assert_eq!(x.to_string(), "-2*e1 + 6*e3 + 2*e123");
    x &= Trivector::E123;
    x |= Vector::E1;
    x[7] = 9;
    assert_eq!(x.to_string(), "-2 + 2*e23 + 9*e123");

    let quarter = Even::<i64>::E12;
    assert_eq!([quarter; 2].iter().product::<Even<i64>>(), -Even::ONE);
    assert_eq!(std::iter::empty::<Even<i64>>().product::<Even<i64>>(), Even::ONE);
    assert_eq!(
        [Vector::E1, Vector::E2, Vector::E1].into_iter().sum::<Vector<i64>>(),
        Vector::new(2, 1, 0)
    );
}
