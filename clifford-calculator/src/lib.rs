//! The language of the calculator `clifford`, which runs the worksheets of the Maple package CLIFFORD.
//!
//! A [`Session`] runs statements one at a time, and hands each [`Reply`] to its listener.
//!
//! ```
//! use clifford_calculator::{Options, Session};
//!
//! let (sender, replies) = std::sync::mpsc::channel();
//! let mut session = Session::new(Options::default(), move |reply| {
//!     sender.send(reply.text).map_err(std::io::Error::other)
//! });
//! assert!(session.run("example", "B := diag(1, -1): e1 &c e1we2;").is_ok());
//! assert_eq!(replies.recv().unwrap(), "e2");
//! ```

// The layers. Each uses only those above it.
mod mistake;

mod limits;

mod syntax;

mod values;

mod output;

mod evaluation;

mod builtins;

mod session;

pub use limits::{Interrupter, MAX_SCRIPT_BYTES, STACK};
pub use mistake::Mistake;
pub use output::{Format, Reply, ReplyKind};
pub use session::{Options, Session, Stop};
pub use syntax::{completion_start, is_unfinished, is_well_formed, read_script, statement_len};
