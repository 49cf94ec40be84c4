//! The macro among the user's own names and macros.

use clifford_algebra::clifford_algebra;

#[test]
fn invisible_groups_keep_their_precedence() {
    macro_rules! line {
        ($name:ident, $e:expr) => {
            clifford_algebra!($name, B = [[2 * $e]]);
        };
    }
    macro_rules! whole {
        ($vis:vis $name:ident, $form:expr, $dim:literal) => {
            clifford_algebra!($vis $name, B = $form, dim = $dim);
        };
    }
    line!(first, 1 - 3);
    whole!(second, [[5]], 1);
    assert_eq!(first::Vector::<i32>::E1 * first::Vector::E1, -4);
    assert_eq!(second::Vector::<i32>::E1 * second::Vector::E1, 5);
}

#[expect(dead_code, reason = "these only stand in the way")]
mod crowded {
    struct Option;
    struct Result;
    struct T;
    trait Add {}
    mod core {}

    clifford_algebra::clifford_algebra! {
        pub algebra, signature = (2, 0), basis = [i, f];
        struct T { r#type: i, index: f }
        struct C { coefficient: fi }
        struct Option { value: Id }
        struct Result { a: i }
        struct Clone { b: f }
        fn out(out: T, value: C) -> T { out * value.inverse() }
    }
}

#[test]
fn names_of_the_user_change_nothing() {
    use crowded::algebra::{self, Bivector, C, T};
    assert_eq!(algebra::out(T::new(1.0, 0.0), C::new(2.0)), Some(T::new(0.0, 0.5)));
    assert_eq!(Bivector::from(C::new(2)).r#if, -2);
}
