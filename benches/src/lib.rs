//! Times our code and its peers in the same run, and prints the ratios as a Markdown table.

pub mod chart;

use std::time::{Duration, Instant};

/// Short enough that many samples escape the scheduler.
const SAMPLE: Duration = Duration::from_micros(500);
const RACE: Duration = Duration::from_millis(1500);
const LEAST_ROUNDS: usize = 3;

/// The best time of one call of each contender, in nanoseconds.
///
/// Contenders take turns, so a change of clock speed or load meets all of them alike.
pub fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let calls: [u32; N] = contenders.each_mut().map(|run| calls_per_sample(run));
    let mut best = [f64::INFINITY; N];
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < LEAST_ROUNDS || start.elapsed() < RACE {
        for ((run, &calls), best) in contenders.iter_mut().zip(&calls).zip(&mut best) {
            *best = best.min(time(run, calls).as_secs_f64() * 1e9 / f64::from(calls));
        }
        rounds += 1;
    }
    best
}

fn time(run: &mut dyn FnMut(), calls: u32) -> Duration {
    let start = Instant::now();
    for _ in 0..calls {
        run();
    }
    start.elapsed()
}

fn calls_per_sample(run: &mut dyn FnMut()) -> u32 {
    let mut calls = 1;
    while time(run, calls) < SAMPLE {
        calls *= 2;
    }
    calls
}

/// Prints a heading and the head of a table of [`row`]s.
pub fn table(title: &str) {
    let flags = if cfg!(target_feature = "avx2") { "target-cpu=native" } else { "default flags" };
    println!("\n### {title} ({flags})\n");
    println!("| work | ours | peer | its time | speed-up | target |");
    println!("|---|---|---|---|---|---|");
}

/// Prints one comparison. Times are in nanoseconds; `target` is the least speed-up wanted.
pub fn row(work: &str, ours: f64, peer: &str, theirs: f64, target: Option<f64>) {
    let ratio = theirs / ours;
    let verdict = match target {
        Some(target) if ratio >= target => format!("{target:.2}x, met"),
        Some(target) => format!("{target:.2}x, **missed**"),
        None => String::new(),
    };
    let (ours, theirs) = (duration(ours), duration(theirs));
    println!("| {work} | {ours} | {peer} | {theirs} | {ratio:.2}x | {verdict} |");
}

/// Nanoseconds in the unit that suits them.
pub fn duration(nanoseconds: f64) -> String {
    match nanoseconds {
        n if n < 1e3 => format!("{nanoseconds:.2} ns"),
        n if n < 1e6 => format!("{:.2} us", nanoseconds / 1e3),
        n if n < 1e9 => format!("{:.2} ms", nanoseconds / 1e6),
        _ => format!("{:.2} s", nanoseconds / 1e9),
    }
}

/// The most memory that the process has held, where the system tells.
pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
