//! The time of the calculator on the paper's whole worksheet, start-up included.
//!
//! Its peer would be Maple, which is not free to run.

use std::process::Command;

use clifford_benches::{duration, race};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn output(command: &mut Command) -> String {
    let output = command.current_dir(ROOT).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn main() {
    let build = "build --quiet --release --features cli --bin clifford".split(' ');
    output(Command::new(env!("CARGO")).args(build));
    // This program is in `release/deps`.
    let bench = std::env::current_exe().unwrap();
    let mut clifford = Command::new(bench.parent().unwrap().with_file_name("clifford"));
    clifford.arg("tests/calculator/paper.mpl");
    let mut printed = String::new();
    let [time] = race([&mut || printed = output(&mut clifford)]);
    // The field basis of Cl(1,3), as the paper prints it. The calculator's tests compare the rest.
    assert!(printed.contains("[Id, e2, e3, e23]"), "{printed}");
    println!("\nThe calculator runs the paper's worksheet in {}.", duration(time));
}
