use bytemuck::{Pod, Zeroable, cast, cast_slice};
use static_assertions::assert_not_impl_any;

use crate::plane;

#[test]
fn the_bytes_are_the_stored_fields_in_order() {
    assert_eq!(cast::<_, [i16; 4]>(plane::Multivector::<i16>::new(1, 2, 3, 4)), [1, 2, 3, 4]);
    let declared: &[plane::T<f32>] = cast_slice(&[1.0_f32, 2.0, 3.0, 4.0]);
    assert_eq!(
        declared,
        [plane::T { r#type: 1.0, höhe: 2.0 }, plane::T { r#type: 3.0, höhe: 4.0 }]
    );
    assert_eq!(plane::Vector::<f64>::zeroed(), plane::Vector::new(0.0, 0.0));
}

assert_not_impl_any!(plane::Vector<bool>: Pod);
assert_not_impl_any!(plane::Vector<&'static f32>: Zeroable);

#[test]
fn twists_and_wrenches_are_their_fields_in_order() {
    use clifford_algebra::{pga2, pga3};

    let twist = pga3::Twist { angular: [1, 2, 3], linear: [4, 5, 6] };
    assert_eq!(cast::<_, [i32; 6]>(twist), [1, 2, 3, 4, 5, 6]);
    assert_eq!(cast::<_, [i32; 3]>(pga2::Wrench { force: [1, 2], torque: 3 }), [1, 2, 3]);
}
