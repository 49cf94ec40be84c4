//! Times our code and its peers in the same run, and prints the ratios as a Markdown table.

pub mod chart;
mod contender;

use std::time::{Duration, Instant};

pub use contender::{Contender, assert_agree, compare, compare_briefly};

/// Short enough that many samples escape the scheduler, even on a busy machine.
const SAMPLE: Duration = Duration::from_micros(200);
const RACE: Duration = Duration::from_millis(1500);
const LEAST_ROUNDS: usize = 5;

/// The best time of one call of each contender, in nanoseconds.
///
/// Contenders take turns, so a change of clock speed or load meets all of them alike.
pub fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let times = best_times(N, RACE, |i, calls| time(contenders[i], calls));
    std::array::from_fn(|i| times[i])
}

/// As [`race`] for this `length` of time, where `sample(i, calls)` times so many calls of contender `i`.
fn best_times(
    count: usize,
    length: Duration,
    mut sample: impl FnMut(usize, u32) -> Duration,
) -> Vec<f64> {
    let mut calls = vec![1; count];
    let mut best = vec![f64::INFINITY; count];
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < LEAST_ROUNDS || start.elapsed() < length {
        for i in 0..count {
            best[i] = best[i].min(sample(i, calls[i]).as_secs_f64() * 1e9 / f64::from(calls[i]));
            // From the best time, so that an interrupted sample does not shorten the later ones.
            calls[i] = (SAMPLE.as_secs_f64() * 1e9 / best[i].max(1.0)).ceil() as u32;
        }
        rounds += 1;
    }
    best
}

fn time(run: &mut (impl FnMut() + ?Sized), calls: u32) -> Duration {
    let start = Instant::now();
    for _ in 0..calls {
        run();
    }
    start.elapsed()
}

/// Whether the command line has a part of this name, or names nothing.
pub fn is_wanted(work: &str) -> bool {
    let mut filters = std::env::args().skip(1).filter(|word| !word.starts_with("--")).peekable();
    filters.peek().is_none() || filters.any(|filter| work.contains(&filter))
}

/// Prints a heading and the head of a table of [`row`]s.
pub fn table(title: &str) {
    let flags = if cfg!(target_feature = "avx2") { "target-cpu=native" } else { "default flags" };
    println!("\n### {title} ({flags})\n");
    println!("| work | ours | peer | its time | speed-up |");
    println!("|---|---|---|---|---|");
}

/// Prints one comparison. Times are in nanoseconds.
pub fn row(work: &str, ours: f64, peer: &str, theirs: f64) {
    let ratio = theirs / ours;
    let (ours, theirs) = (duration(ours), duration(theirs));
    println!("| {work} | {ours} | {peer} | {theirs} | {ratio:.2}x |");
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
