//! Bounds on the time and memory of symbolic arithmetic.
//!
//! Operators cannot return errors, and generic code between them and the caller knows nothing of
//! budgets. So a stop unwinds to [`Budget::run`], without calling the panic hook.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::fmt;
use core::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::Expr;
use crate::Error;

/// Steps between two looks at the limits: well under a millisecond.
const CHECK_EVERY: u64 = 1 << 12;

std::thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    /// Signed, because a thread may drop what another has made.
    static BYTES: Cell<isize> = const { Cell::new(0) };
    static RUNNING: RefCell<Vec<Account>> = const { RefCell::new(Vec::new()) };
}

type Watcher = Box<dyn FnMut(Progress) -> ControlFlow<()>>;

/// Limits for a computation on [`Expr`], and a way to watch and stop it.
///
/// It covers all arithmetic on `Expr` on the calling thread, whichever function does it.
/// It stops by unwinding, so in a program built with `panic = "abort"` a stop ends the program.
///
/// ```
/// use clifford_core::Error;
/// use clifford_core::symbolic::{Budget, Expr};
///
/// let sum: Expr = "a + b + c + d".parse()?;
/// let power = Budget::new().memory(1 << 20).run(|| sum.pow(100));
/// assert!(matches!(power, Err(Error::TooLarge { .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Budget {
    memory: Option<usize>,
    steps: Option<u64>,
    watcher: Option<Watcher>,
}

/// How far a computation under a [`Budget`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The work so far. A step is about one operation on a term.
    pub steps: u64,
    /// An estimate of the bytes that its values hold now.
    pub memory: usize,
}

struct Account {
    budget: Budget,
    steps_before: u64,
    bytes_before: isize,
}

/// What unwinds: the error, and the place in `RUNNING` of the budget that is to return it.
struct Stop(usize, Error);

impl Budget {
    /// No limits but those of [`Expr`] itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fails once the computation's values hold about `bytes` more than at its start.
    /// Allow the process twice as much.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Fails after about this many [steps](Progress::steps).
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Calls `watcher` every few thousand steps. `Break` gives [`Error::Interrupted`].
    pub fn watch(self, watcher: impl FnMut(Progress) -> ControlFlow<()> + 'static) -> Self {
        Self { watcher: Some(Box::new(watcher)), ..self }
    }

    /// Runs `work`. Budgets nest, and each keeps its own limits.
    ///
    /// Besides the limits, it turns into errors what would make an operator of [`Expr`] panic,
    /// and it refuses integers of more than [`Expr::MAX_BITS`]. `work` may stop at any operation
    /// on an `Expr`, a clone included, so it should store its results last.
    pub fn run<R, E: From<Error>>(self, work: impl FnOnce() -> Result<R, E>) -> Result<R, E> {
        let frame = Account { budget: self, steps_before: STEPS.get(), bytes_before: BYTES.get() };
        let depth = RUNNING.with_borrow_mut(|frames| {
            frames.push(frame);
            frames.len() - 1
        });
        let outcome = catch_unwind(AssertUnwindSafe(work));
        RUNNING.with_borrow_mut(|frames| frames.truncate(depth));
        outcome.unwrap_or_else(|payload| match payload.downcast_ref() {
            Some(Stop(owner, error)) if *owner == depth => Err(error.clone().into()),
            _ => resume_unwind(payload),
        })
    }

    /// An estimate of the bytes in all the symbolic values that this thread has made and not dropped.
    pub fn memory_in_use() -> usize {
        BYTES.get().max(0).unsigned_abs()
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Budget");
        fields.field("memory", &self.memory).field("steps", &self.steps).finish_non_exhaustive()
    }
}

impl Account {
    fn check(&mut self) -> Result<(), Error> {
        let memory = BYTES.get().wrapping_sub(self.bytes_before).max(0).unsigned_abs();
        let steps = STEPS.get() - self.steps_before;
        if let Some(limit) = self.budget.memory.filter(|&limit| memory > limit) {
            return Err(Error::TooLarge { what: "bytes of memory", limit: limit as u64 });
        }
        if let Some(limit) = self.budget.steps.filter(|&limit| steps > limit) {
            return Err(Error::TooLarge { what: "steps of work", limit });
        }
        match self.budget.watcher.as_mut().map(|watch| watch(Progress { steps, memory })) {
            Some(ControlFlow::Break(())) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }
}

/// Counts work, and stops it if a budget says so.
#[inline]
pub(super) fn spend(steps: usize) {
    let before = STEPS.get();
    let after = before + steps as u64;
    STEPS.set(after);
    if before / CHECK_EVERY != after / CHECK_EVERY {
        check();
    }
}

#[cold]
fn check() {
    if std::thread::panicking() || !is_running() {
        return;
    }
    // Taken out, so that a watcher may itself use `Expr`.
    let mut frames = RUNNING.take();
    let stop = (0..).zip(&mut frames).find_map(|(k, frame)| Some(Stop(k, frame.check().err()?)));
    RUNNING.set(frames);
    if let Some(stop) = stop {
        resume_unwind(Box::new(stop));
    }
}

/// The least memory that a running budget allows.
pub(super) fn memory_limit() -> Option<usize> {
    RUNNING.with_borrow(|frames| frames.iter().filter_map(|frame| frame.budget.memory).min())
}

fn is_running() -> bool {
    RUNNING.try_with(|frames| !frames.borrow().is_empty()).unwrap_or(false)
}

/// Gives `error` to the innermost budget, or panics if there is none.
#[cold]
pub(super) fn fail(error: Error) -> ! {
    match RUNNING.with_borrow(Vec::len).checked_sub(1) {
        Some(innermost) => resume_unwind(Box::new(Stop(innermost, error))),
        None => panic!("{error}"),
    }
}

/// One operation on a longer integer could not be interrupted in good time.
#[inline]
pub(super) fn check_bits(bits: usize) {
    if bits > Expr::MAX_BITS && is_running() {
        fail(Expr::TOO_MANY_BITS);
    }
}

/// Counts as memory in use for as long as it lives. All charges are equal, so that the types
/// that hold one can derive their comparisons.
#[derive(Debug)]
pub(super) struct Charge(usize);

impl Charge {
    /// For bytes that have just been written, which counts as work too.
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        let charge = Self::reserve(bytes);
        spend(bytes.div_ceil(128));
        charge
    }

    #[inline]
    pub(super) fn reserve(bytes: usize) -> Self {
        BYTES.set(BYTES.get().wrapping_add_unsigned(bytes));
        Self(bytes)
    }
}

impl Clone for Charge {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        BYTES.set(BYTES.get().wrapping_sub_unsigned(self.0));
    }
}

impl PartialEq for Charge {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Charge {}

impl core::hash::Hash for Charge {
    fn hash<H: core::hash::Hasher>(&self, _: &mut H) {}
}
