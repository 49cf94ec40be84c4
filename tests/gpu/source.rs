//! What naga makes of the source. These tests need no device.

use std::mem::offset_of;

use naga::keywords::wgsl::{BUILTIN_IDENTIFIERS, RESERVED};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Module, TypeInner};

use crate::{awkward, pga, skew, wide};

// No macro call could spell every name that naga knows, so the generator's table is tested alone.
#[expect(dead_code)]
#[path = "../../clifford-macros/src/emit/shader/names.rs"]
mod names;
#[expect(dead_code)]
#[path = "../../clifford-macros/src/emit/shader/words.rs"]
mod words;

/// The module, if it is valid without any optional capability.
fn validate(source: &str) -> Result<Module, String> {
    let module = naga::front::wgsl::parse_str(source).map_err(|e| e.emit_to_string(source))?;
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    validator.validate(&module).map_err(|error| error.emit_to_string(source))?;
    Ok(module)
}

#[track_caller]
pub fn valid(source: &str) -> Module {
    validate(source).unwrap_or_else(|error| panic!("{error}"))
}

/// The size of a struct, and the name and offset of each member.
fn layout<'a>(module: &'a Module, name: &str) -> (usize, Vec<(&'a str, usize)>) {
    let found = module.types.iter().find(|(_, of)| of.name.as_deref() == Some(name));
    let Some(TypeInner::Struct { members, span }) = found.map(|(_, of)| &of.inner) else {
        panic!("there is no struct `{name}`");
    };
    let members = members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize));
    (*span as usize, members.collect())
}

fn functions(module: &Module) -> Vec<&str> {
    module.functions.iter().flat_map(|(_, function)| function.name.as_deref()).collect()
}

#[test]
fn structs_have_the_layout_of_the_rust_types() {
    macro_rules! same {
        ($($algebra:ident::$Type:ident { $($field:ident)* })*) => {$(
            let fields = vec![$((stringify!($field), offset_of!($algebra::$Type<f32>, $field))),*];
            let expected = (size_of::<$algebra::$Type<f32>>(), fields);
            assert_eq!(layout(&valid($algebra::WGSL), concat!(stringify!($algebra), "_", stringify!($Type))), expected);
        )*};
    }
    same! {
        pga::Point { x y z }
        pga::Motor { x y z w dx dy dz dw }
        skew::Multivector { scalar e1 e2 e3 e4 e12 e13 e14 e23 e24 e34 e123 e124 e134 e234 e1234 }
        pga::Bivector { e12 e13 e10 e23 e20 e30 }
                awkward::OptionVector { höhe }
    }
    let expected = (size_of::<wide::Quadvector<f32>>(), vec![("coefficients", 0)]);
    assert_eq!(layout(&valid(wide::WGSL), "wide_Quadvector"), expected);
}

#[test]
fn a_uniform_array_needs_a_stride_of_sixteen_bytes() {
    let uniform = |of: &str| {
        validate(&format!("{} @group(0) @binding(0) var<uniform> x: {of};", pga::WGSL)).is_ok()
    };
    assert!(
        uniform("pga_Point") && uniform("array<pga_Motor, 8>") && !uniform("array<pga_Point, 8>")
    );
}

#[test]
fn names_give_way_to_wgsl_and_comments_stay_comments() {
    let module = valid(awkward::WGSL);
    let own = Vec::from_iter(functions(&module).into_iter().filter(|name| !name.ends_with("_vec")));
    assert_eq!(own, ["awkward_select", "awkward_reflect", "awkward_reflect_"]);
    let fields = [("type__", 0), ("type_", 4), ("u__x", 8), ("length", 12)];
    assert_eq!(layout(&module, "awkward_NULL").1, fields);
    assert_eq!(layout(&module, "awkward_OptionVector_").1, [("value", 0), ("is_some", 8)]);
    assert!(awkward::WGSL.contains("// */ one\n// fn a(\n// fn b(\n"));
}

#[test]
fn every_name_that_naga_knows_is_avoided() {
    let reserved = names::Scope::reserved(&words::WGSL);
    let module = reserved.module();
    let kept = |scope: &names::Scope, names: &[&str]| -> Vec<String> {
        let names: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
        let declared = scope.inner().declare_all(&names);
        declared.into_iter().filter(|name| names.contains(name)).collect()
    };
    assert_eq!(kept(&reserved, RESERVED), [""; 0]);
    assert_eq!(kept(&module, BUILTIN_IDENTIFIERS), [""; 0]);
    assert_eq!(kept(&module, &["project", "vec3f", "mat4x4f"]), ["project"]);
}

#[clifford_algebra::fuse(pga, shader = [wgsl])]
#[allow(dead_code, reason = "only its source is used")]
mod calling {
    #[derive(Clone, Copy)]
    pub struct Pair<X> {
        pub both: (X, X),
    }

    fn long(pair: Pair<u32>, mut x: f32) -> f32 {
        for step in 0..16 {
            x += (x * pair.both.0 as f32 + step as f32).sin() + x.abs().sqrt();
        }
        x
    }

    /// Twice, e.g. for a test. This goes.
    ///
    /// | and | this |
    pub fn twice(pair: Pair<f32>) -> Pair<f32> {
        let whole = Pair { both: (2, 3) };
        Pair { both: (long(whole, pair.both.0), long(whole, pair.both.1)) }
    }
}

#[test]
fn a_long_function_is_written_once_and_takes_no_public_name() {
    assert_eq!(functions(&valid(calling::WGSL)), ["calling_long_shared", "calling_twice"]);
    assert_eq!(calling::WGSL.matches("sin(").count(), 16);
    let head =
        "\n\n// Twice, e.g. for a test.\nfn calling_twice(pair: calling_Pair) -> calling_Pair {";
    assert!(calling::WGSL.contains(head), "{}", calling::WGSL);
}
