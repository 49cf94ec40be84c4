//! Whole compute shaders, as another runtime gets them.

use clifford_algebra::__private::gpu::{Form, Kernel, Part, plain_text};
use clifford_algebra::gpu::Error;

use crate::runner::sim;
use crate::{device, languages, source};

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn tint_compiles_every_form() {
    const fn part(form: Form, width: usize) -> (&'static str, Part) {
        ("part", Part { form, width })
    }
    let every_form = Kernel {
        name: "every_form",
        body: "return Outcome(Words(), x0 + x2 + x7 + x9 + slice0[len0]);",
        kept: &[0],
        can_fail: true,
        can_panic: true,
        plain: &const {
            [
                part(Form::Write, 2),
                part(Form::Optional, 3),
                part(Form::Store(2), 4),
                part(Form::Add(1, true), 3),
                part(Form::Add(1, false), 1),
                part(Form::Sum, 2),
                part(Form::Best(true), 1),
                part(Form::Read, 1),
                part(Form::Splat, 5),
                part(Form::Old(0), 2),
                part(Form::Gather(2), 1),
                part(Form::Shared, 1),
            ]
        },
    };
    for text in [
        plain_text(&every_form),
        sim::step_wgsl(),
        sim::moved_jacobian_wgsl(),
        sim::share_wgsl(),
        sim::root_wgsl(),
    ] {
        source::valid(&text);
        assert_eq!(languages::tint(&text), Ok(()), "{text}");
    }
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn the_text_runs_as_its_first_lines_say() {
    let text = sim::pick_or_wgsl();
    for line in [
        "three zeros, and the length of each slice",
        "Binding 1 is `out`",
        "Binding 2 is `all`",
        "Binding 3 is `index`",
    ] {
        assert!(text.contains(line), "{text}");
    }
    // The helper reads binding 0 back.
    let text = text
        .replace("@binding(0)", "@binding(_)")
        .replace("@binding(1)", "@binding(0)")
        .replace("@binding(_)", "@binding(1)");
    let (given, all, indices) = ([3_u32, 0, 0, 0, 2, 0, 0, 0], [5.0_f32, 6.0], [1_u32, 2, 0]);
    let inputs = [
        bytemuck::cast_slice(&given),
        bytemuck::cast_slice(&all),
        bytemuck::cast_slice(&indices),
        &[0; 48],
    ];
    let inputs = &inputs[..if text.contains("faults") { 4 } else { 3 }];
    assert_eq!(device::run(&text, &[0.0_f32; 3], inputs), [6.0, -1.0, 5.0]);
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_driver_there_is_no_adapter() {
    if std::env::var_os("WGPU_BACKEND").is_some_and(|backend| backend == "metal") {
        return assert!(matches!(clifford_algebra::gpu::Gpu::new(), Err(Error::NoAdapter(_))));
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let said = again.arg("without_a_driver").env("WGPU_BACKEND", "metal").output().unwrap();
    assert!(String::from_utf8_lossy(&said.stdout).contains("ok. 1 passed"));
}
