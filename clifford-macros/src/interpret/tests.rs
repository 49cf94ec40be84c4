//! From text to a program, with no compiler in between.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Fused, Needs};
use crate::simplify::tests::run;
use crate::{model, parse};

/// The first function of `item`, over the rotations of the plane.
fn fused(item: TokenStream) -> syn::Result<Fused> {
    let algebra = quote! {
        facade; plane, signature = (2, 0, 0);
        #[unit] struct Rotor { c: Id, s: e21 }
    };
    fused_over(algebra, item)
}

fn fused_over(algebra: TokenStream, item: TokenStream) -> syn::Result<Fused> {
    let model = model::build(parse::input(algebra)?, &item.to_string())?;
    let item = parse::fused_item(item, &[])?;
    let arguments = parse::attribute_arguments(quote!(algebra))?;
    Ok(super::attributed(&model, "", &item, &arguments)?.in_rust.remove(0))
}

fn error(item: TokenStream) -> String {
    fused(item).err().map(|error| error.to_string()).unwrap_or_default()
}

#[test]
fn a_rotor_turns_by_twice_its_angle() -> syn::Result<()> {
    let turned = fused(quote! {
        fn turned(r: Rotor<f64>, v: Vector<f64>) -> Vector<f64> { r.transform(v) }
    })?;
    let (sine, cosine) = 0.25_f64.sin_cos();
    let outputs = run(&turned.program, &[&[cosine, sine], &[1.0, 0.0]]);
    assert!((outputs[0] - 0.5_f64.cos()).abs() + (outputs[1] - 0.5_f64.sin()).abs() < 1e-15);
    assert!(turned.needs == Needs::Ring && !turned.can_fail);
    Ok(())
}

#[test]
fn the_first_return_that_is_reached_wins() -> syn::Result<()> {
    let first_positive = fused(quote! {
        fn first_positive(xs: [f64; 3]) -> Option<f64> {
            for x in xs {
                if x > 0.0 { return Some(x.sqrt()); }
            }
            None
        }
    })?;
    // The value, whether it is `Some`, and whether it is rare.
    assert_eq!(run(&first_positive.program, &[&[-1.0, 4.0, 9.0]]), [2.0, 1.0, 0.0]);
    assert_eq!(run(&first_positive.program, &[&[-1.0, -4.0, 0.0]])[1..], [0.0, 0.0]);
    Ok(())
}

#[test]
fn a_cold_call_is_left_to_the_text() -> syn::Result<()> {
    let guarded = fused(quote! {
        mod kernels {
            pub fn guarded(x: f64) -> f64 { if x < 1.0 { rare(x) } else { x + x } }
            #[cold]
            fn rare(x: f64) -> f64 { x.cbrt() }
        }
    })?;
    assert_eq!(run(&guarded.program, &[&[3.0]]), [6.0, 1.0, 0.0]);
    assert_eq!(run(&guarded.program, &[&[0.5]])[2], 1.0);
    Ok(())
}

#[test]
fn a_rotor_varies_by_its_angle() -> syn::Result<()> {
    let turned = fused(quote! {
        #[jacobian(r)]
        fn turned(r: Rotor<f64>, v: Vector<f64>) -> Vector<f64> { r.transform(v) }
    })?;
    let (jacobian, (sine, cosine)) = (turned.jacobian.unwrap().formula, 0.25_f64.sin_cos());
    let outputs = run(&jacobian.program, &[&[cosine, sine], &[1.0, 0.0]]);
    assert!((outputs[2] + 0.5_f64.sin()).abs() + (outputs[3] - 0.5_f64.cos()).abs() < 1e-15);
    // The derivative is the result turned by a right angle, which takes no arithmetic.
    assert_eq!(jacobian.program.cost(), turned.program.cost());
    Ok(())
}

#[test]
fn an_inverse_pose_on_a_point_takes_fewer_operations_than_in_symforce() -> syn::Result<()> {
    let algebra = quote! {
        facade; space, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3];
        struct Point { x: e032, y: e013, z: e021, e123 = 1 }
        #[unit] struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }
    };
    let seen = quote! {
        #[jacobian(pose)]
        fn seen(pose: Motor<f64>, point: Point<f64>) -> Point<f64> { pose.inverse().transform(point) }
    };
    let cost = fused_over(algebra, seen)?.jacobian.unwrap().formula.program.cost();
    assert!(cost.multiplications + cost.additions + cost.calls <= 91, "{cost:?}");
    Ok(())
}

#[test]
fn what_has_no_end_is_refused() {
    let recursion = error(quote!(
        fn again(x: f64) -> f64 {
            again(x)
        }
    ));
    assert!(recursion.contains("itself"), "{recursion}");
    let long = error(quote! {
        fn long(mut x: f64) -> f64 {
            for _ in 0..16 { for _ in 0..16 { for _ in 0..16 { for _ in 0..16 { x = x * x + 1.0; } } } }
            x
        }
    });
    assert!(long.contains("too large to unroll"), "{long}");
}
