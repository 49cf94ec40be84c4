//! `f32` and `f64` take a second form of common operations. It agrees with that of other scalars.

use crate::functions::pga::{Arrow, Bivector, Even, Motor, Multivector, Plane, Point, Rotor};

macro_rules! agree {
    ($($name:ident: $Left:ident, $Right:ident, |$a:ident, $b:ident| $body:expr;)*) => {$(
        #[test]
        fn $name() {
            let mut rng = fastrand::Rng::with_seed(1);
            for _ in 0..20 {
                let $a = $Left::from_fn(|_| rng.i32(-9..10));
                let $b = $Right::from_fn(|_| rng.i32(-9..10));
                let exact = $body;
                let single = { let ($a, $b) = ($a.map(|&x| x as f32), $b.map(|&x| x as f32)); $body };
                let double = { let ($a, $b) = ($a.map(|&x| f64::from(x)), $b.map(|&x| f64::from(x))); $body };
                assert_eq!((single.map(|&x| x as i32), double.map(|&x| x as i32)), (exact, exact));
            }
        }
    )*};
}

agree! {
    rotors: Rotor, Rotor, |a, b| a * b;
    motors: Motor, Motor, |a, b| a * b;
    a_motor_and_a_rotor: Motor, Rotor, |a, b| a * b;
    even_elements: Even, Even, |a, b| a * b;
    multivectors: Multivector, Multivector, |a, b| a * b;
    a_turned_arrow: Rotor, Arrow, |a, b| a.transform(b);
    a_moved_point: Motor, Point, |a, b| a.transform(b);
    a_moved_line: Motor, Bivector, |a, b| a.transform(b);
    a_moved_plane: Motor, Plane, |a, b| a.transform(b);
}
