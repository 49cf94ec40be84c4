//! What the macro refuses, and what it warns of. `tests/compiled` of the workspace runs its functions.

use std::sync::atomic::{AtomicUsize, Ordering};

/// The expansion, or the error, for a file with these elements and then these keys.
fn expand(elements: &str, keys: &str) -> Result<String, String> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name =
        format!("robot-{}-{}.urdf", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let path = std::env::temp_dir().join(name);
    std::fs::write(&path, format!("<robot name='r'>\n{elements}</robot>")).unwrap();
    let expanded = super::expand(format!("r, {path:?}, {keys}").parse().unwrap());
    std::fs::remove_file(path).unwrap();
    expanded.map(|tokens| tokens.to_string()).map_err(|error| error.to_string())
}

/// A line for each link, which holds `inside`.
fn chain(joints: usize, inside: &str) -> String {
    let link = |i: usize| {
        let ends = format!("<parent link='l{}'/><child link='l{i}'/><origin xyz='1 0 0'/>", i - 1);
        format!(
            "<link name='l{i}'>{inside}</link><joint name='j{i}' type='continuous'>{ends}</joint>\n"
        )
    };
    format!("<link name='l0'/>\n{}", String::from_iter((1..=joints).map(link)))
}

fn shape(text: &str) -> String {
    format!("<collision><geometry>{text}</geometry></collision>")
}

#[test]
fn each_mistake_names_its_cause() {
    let (arm, ball) = (&chain(2, ""), shape("<sphere radius='1'/>"));
    for (elements, keys, cause) in [
        (&format!("{arm}<link name='x'>"), "", ".urdf:5: expected `</link>`"),
        (
            &chain(2, &shape("<sphere radius='-1'/>")),
            "",
            ".urdf:3: link \"l1\": `radius` of <sphere>: -1 is negative",
        ),
        (&chain(2, &shape("<sphere/>")), "", ".urdf:3: link \"l1\": <sphere> has no `radius`"),
        (&chain(65, ""), "", "has 65 joints that move, and `robot!` compiles at most 64"),
        (&chain(59, ""), "floating", "has 65 joints that move"),
        (&chain(5000, ""), "", "has 5001 links"),
        (&chain(2, &ball.repeat(513)), "", "has 1026 spheres"),
        (&chain(3, &ball.repeat(60)), "", "would test 3600 pairs"),
        (
            &chain(1, "<inertial><mass value='-1'/></inertial>"),
            "only = [mass_matrix]",
            ".urdf:3: link \"l1\"",
        ),
        (arm, "lock = [j1, j2]", "no joint of this robot moves"),
        (arm, "lock = [j3]", "there is no joint \"j3\"; the robot has [\"j1\", \"j2\"]"),
        (arm, "lock = [j1, \"j1\" = 1]", "must be locked once"),
        (arm, "lock = [j1 = PI]", "write a finite number"),
        (arm, "only = [pose]", "there is no `pose`; a robot has poses, jacobian"),
        (arm, "gravity = [0, -9.8]", "three numbers"),
        (arm, "floating, floating", "each once"),
        (arm, "srdf = \"no.srdf\"", "no.srdf: "),
        (arm, "srdf = \"$NO_SUCH_VARIABLE/a.srdf\"", "NO_SUCH_VARIABLE"),
    ] {
        let error = expand(elements, keys).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_mistake_is_reported_inside_the_module() {
    let input = quote::quote!(#[allow(deprecated)] pub arm, "no.urdf", keys);
    let failed = super::module::failed(super::expand(input.clone()).unwrap_err(), input);
    assert!(failed.to_string().starts_with("pub mod arm { :: core :: compile_error !"));
}

#[test]
fn another_shape_is_named_where_spheres_are_used() {
    let boxed = chain(1, &shape("<box size='1 1 1'/>"));
    let count =
        |keys: &str| expand(&boxed, keys).unwrap().matches(r#":3: link \"l1\": <box>"#).count();
    assert_eq!(["only = [poses]", "only = [spheres]", "", "shader = [c]"].map(count), [0, 1, 3, 3]);
}

#[test]
fn a_mass_that_cannot_be_read_leaves_only_kinematics() {
    let expanded = expand(&chain(1, "<inertial><mass value='heavy'/></inertial>"), "").unwrap();
    assert!(expanded.contains("only kinematics will work") && expanded.contains("fn poses"));
    assert!(!expanded.contains("fn inverse_dynamics"));
}

#[test]
fn a_rounded_quarter_turn_costs_what_an_exact_one_does() {
    let steps = |angle: &str| {
        let turned = chain(3, "").replace("<origin", &format!("<origin rpy='0 0 {angle}'"));
        expand(&turned, "only = [poses]").unwrap().matches("* ").count()
    };
    assert_eq!(steps("1.57079632679"), steps("1.5707963267948966"));
    assert!(steps("3.14159265359") < steps("3.1415926"));
}
