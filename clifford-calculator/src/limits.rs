//! What is refused as too large, and how long work is watched.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{cell::Cell, rc::Rc};

use clifford_core::symbolic::{Budget, Expr, IndexedMultivector};

use crate::mistake::Mistake;

/// The longest script that is read.
pub const MAX_SCRIPT_BYTES: usize = 1 << 22;
pub const MAX_OUTPUT_BYTES: usize = 1 << 26;
/// Of brackets in a statement, and of lists in a value.
pub const MAX_NESTING: usize = 100;
/// Of expressions being evaluated, through all calls.
pub const MAX_RECURSION: usize = 1000;
/// In one value, with those of the values inside it.
pub const MAX_ITEMS: usize = 1 << 23;
const MAX_PAIRS: usize = 1 << 28;
/// The bytes of stack that a session needs for its deepest recursion, in a debug build too.
pub const STACK: usize = 32 << 20;

/// Stops the statement that a session is running, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the statement fail soon. The session keeps its variables.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

pub fn too_many(what: &str, limit: usize) -> Mistake {
    Mistake::new(format!("too many {what}; the limit is {limit}"))
}

/// Counts a step, so that the limits are looked at even in work that makes no scalar.
pub fn tick() {
    drop(Expr::from(0));
}

/// Waits for work that makes no scalar, and so cannot stop. If the limits end the wait, it is left
/// to finish on its own thread.
pub fn abandonable<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Mistake> {
    let (sender, receiver) = mpsc::channel();
    let worker = std::thread::Builder::new().spawn(move || drop(sender.send(work())));
    worker.map_err(|error| Mistake::new(format!("cannot start a thread: {error}")))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Err(RecvTimeoutError::Timeout) => (0..4096).for_each(|_| tick()),
            outcome => return outcome.map_err(|_| Mistake::new("the computation failed")),
        }
    }
}

/// The wedge and the contractions skip most pairs of terms, and skipping cannot be interrupted.
pub fn check_pairs(a: &IndexedMultivector, b: &IndexedMultivector) -> Result<(), Mistake> {
    let pairs = a.terms().len().saturating_mul(b.terms().len());
    if pairs > MAX_PAIRS { Err(too_many("pairs of terms", MAX_PAIRS)) } else { Ok(()) }
}

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// Counts as memory in use while it lives. Core counts the scalars; this is for what holds them.
#[derive(Default)]
pub struct Held(usize);

impl Held {
    pub fn new(bytes: usize) -> Self {
        let mut held = Self(0);
        held.grow(bytes);
        held
    }

    /// Like [`Self::new`], where the work must not stop.
    pub fn quiet(bytes: usize) -> Self {
        HELD.set(HELD.get() + bytes);
        Self(bytes)
    }

    pub fn grow(&mut self, bytes: usize) {
        self.0 += bytes;
        HELD.set(HELD.get() + bytes);
        tick();
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.0);
    }
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub megabytes: usize,
    pub timeout: Option<Duration>,
    /// Whether long work is shown on standard error.
    pub progress: bool,
}

impl Limits {
    /// Runs one statement. It may stop wherever it makes or copies a scalar.
    pub fn run<T>(
        self,
        interrupter: &Interrupter,
        work: impl FnOnce() -> Result<T, Mistake>,
    ) -> Result<T, Mistake> {
        const QUIET: Duration = Duration::from_millis(500);
        const REDRAW: Duration = Duration::from_millis(100);
        let (reason, next_draw) = (Rc::new(Cell::new(None)), Rc::new(Cell::new(QUIET)));
        let (start, shared) = (Instant::now(), (reason.clone(), next_draw.clone()));
        let interrupter = interrupter.clone();
        let budget = Budget::new().watch(move |progress| {
            let (reason, next_draw) = &shared;
            let (elapsed, megabytes) =
                (start.elapsed(), (Budget::memory_in_use() + HELD.get()) >> 20);
            if let Some(stop) = self.objection(&interrupter, elapsed, megabytes) {
                reason.set(Some(stop));
                return ControlFlow::Break(());
            }
            if self.progress && elapsed >= next_draw.get() {
                next_draw.set(elapsed + REDRAW);
                let (seconds, steps) = (elapsed.as_secs_f64(), progress.steps / 1_000_000);
                draw(&format!(
                    "{seconds:.1} s, {steps} million steps, {megabytes} MB; Ctrl-C stops"
                ));
            }
            ControlFlow::Continue(())
        });
        let outcome = budget.run(work);
        if next_draw.get() > QUIET {
            draw("");
        }
        outcome.map_err(|mistake| reason.take().unwrap_or(mistake))
    }

    fn objection(
        self,
        interrupter: &Interrupter,
        elapsed: Duration,
        megabytes: usize,
    ) -> Option<Mistake> {
        if interrupter.0.load(Ordering::Relaxed) {
            Some(Mistake::new("interrupted"))
        } else if megabytes >= self.megabytes {
            Some(too_many("megabytes of values", self.megabytes).help("`--memory` sets it"))
        } else {
            let limit = self.timeout.filter(|&limit| elapsed > limit)?.as_secs_f64();
            Some(Mistake::new(format!("this takes too long; the limit is {limit} s")))
        }
    }
}

/// Overwrites the line of progress.
fn draw(line: &str) {
    write!(io::stderr(), "\r{line:60}\r").ok();
}
