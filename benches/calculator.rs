//! The paper's whole worksheet, start-up included, against Python importing sympy.

use std::process::{Command, Stdio};

use clifford_benches::{race, row, table};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn succeeds(command: &mut Command) -> bool {
    command.current_dir(ROOT).stdout(Stdio::null()).status().is_ok_and(|status| status.success())
}

fn main() {
    let mut python = Command::new("python3");
    if !succeeds(python.args(["-c", "import sympy"])) {
        return println!("\nThe calculator is not timed: its peer needs `pip install sympy`.");
    }
    let build = "build --quiet --release --features cli --bin clifford".split(' ');
    assert!(succeeds(Command::new(env!("CARGO")).args(build)));
    // This program is in `release/deps`.
    let bench = std::env::current_exe().unwrap();
    let mut clifford = Command::new(bench.parent().unwrap().with_file_name("clifford"));
    clifford.arg("tests/calculator/paper.mpl");
    let [ours, sympy] =
        race([&mut || assert!(succeeds(&mut clifford)), &mut || assert!(succeeds(&mut python))]);
    table("The calculator");
    row("the paper's worksheet", ours, "python3 -c 'import sympy'", sympy, Some(1.0));
}
