//! Races in which the results that were timed are also compared.

use std::hint::black_box;
use std::time::Duration;

use crate::{RACE, best_times, duration, row, time};

/// One way to do a job.
pub struct Contender<'a> {
    name: String,
    job: Box<dyn Workload + 'a>,
}

trait Workload {
    fn sample(&mut self, calls: u32) -> Duration;
    /// `None` if it does not do the job, and only shows a limit of the hardware.
    fn results(&self) -> Option<Vec<f64>>;
}

struct Local<Out, Run, Read> {
    out: Out,
    run: Run,
    read: Read,
}

impl<Out, Run: FnMut(&mut Out), Read: Fn(&Out) -> Option<Vec<f64>>> Workload
    for Local<Out, Run, Read>
{
    fn sample(&mut self, calls: u32) -> Duration {
        time(&mut || (self.run)(black_box(&mut self.out)), calls)
    }

    fn results(&self) -> Option<Vec<f64>> {
        (self.read)(&self.out)
    }
}

impl<'a> Contender<'a> {
    /// `run` does the job into `out`, which must not hold the results already. Afterwards `read`
    /// gives them as numbers, in a form that all contenders share.
    pub fn new<Out: 'a>(
        name: &str,
        out: Out,
        run: impl FnMut(&mut Out) + 'a,
        read: impl Fn(&Out) -> Vec<f64> + 'a,
    ) -> Self {
        let read = move |out: &Out| Some(read(out));
        Self { name: name.into(), job: Box::new(Local { out, run, read }) }
    }

    /// A copy that reads and writes `bytes` in all. No job that touches as many can be much faster.
    pub fn copy(bytes: usize) -> Self {
        // Some processors copy slowly between addresses that nearly agree in their last 12 bits.
        let (len, gap) = (bytes / 2, (bytes / 2).next_multiple_of(4096) + 2048);
        let run = move |both: &mut Vec<u8>| both.copy_within(..len, gap);
        let job = Box::new(Local { out: vec![1; gap + len], run, read: |_: &Vec<u8>| None });
        Self { name: "the limit: a copy of as many bytes".into(), job }
    }
}

/// Races `ours` and `peers`, checks that all agree to `tolerance`, and prints a row for each peer
/// against the first of ours, and for each other of ours against the fastest peer.
///
/// Times are divided by `per`. Returns those of ours, and then those of the peers.
pub fn compare<'a>(
    ours: Vec<Contender<'a>>,
    peers: Vec<Contender<'a>>,
    per: usize,
    tolerance: f64,
) -> Vec<f64> {
    let first_peer = ours.len();
    let mut all = Vec::from_iter(ours.into_iter().chain(peers));
    let times = race_and_check(&mut all, RACE, per, tolerance);
    let rivals = (first_peer..all.len()).filter(|&i| all[i].job.results().is_some());
    let print = |i: usize, peer: usize| row(&all[i].name, times[i], &all[peer].name, times[peer]);
    (first_peer..all.len()).for_each(|peer| print(0, peer));
    if let Some(fastest) = rivals.min_by(|&a, &b| times[a].total_cmp(&times[b])) {
        (1..first_peer).for_each(|i| print(i, fastest));
    }
    times
}

/// As [`compare`] for a table of many rows: a shorter race, and one row, against the fastest peer.
pub fn compare_briefly<'a>(
    ours: Contender<'a>,
    peers: Vec<Contender<'a>>,
    per: usize,
    tolerance: f64,
) {
    let mut all = Vec::from_iter([ours].into_iter().chain(peers));
    let times = race_and_check(&mut all, RACE / 8, per, tolerance);
    match (1..all.len()).min_by(|&a, &b| times[a].total_cmp(&times[b])) {
        Some(peer) => row(&all[0].name, times[0], &all[peer].name, times[peer]),
        None => println!("| {} | {} | none | | |", all[0].name, duration(times[0])),
    }
}

/// The time of each, divided by `per`. Panics unless all that do the job agree with the first.
fn race_and_check(all: &mut [Contender], length: Duration, per: usize, tolerance: f64) -> Vec<f64> {
    let times = best_times(all.len(), length, |i, calls| all[i].job.sample(calls));
    let expected = all[0].job.results().expect("ours does the job");
    for other in &*all {
        if let Some(found) = other.job.results() {
            assert_agree(&format!("{}: {}", all[0].name, other.name), &expected, &found, tolerance);
        }
    }
    times.iter().map(|time| time / per as f64).collect()
}

/// Panics unless the two agree to `tolerance`, and are far larger than it, so that agreeing counts.
#[track_caller]
pub fn assert_agree(what: &str, ours: &[f64], theirs: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), theirs.len(), "{what}");
    assert!(ours.iter().any(|x| x.abs() > 1000.0 * tolerance), "{what}: the results are too small");
    for (i, (a, b)) in ours.iter().zip(theirs).enumerate() {
        assert!((a - b).abs() <= tolerance, "{what}: number {i} is {a} and {b}");
    }
}
