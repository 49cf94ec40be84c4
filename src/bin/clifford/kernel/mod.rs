//! The calculator as a Jupyter kernel, in version 5.3 of Jupyter's messaging protocol.
//!
//! The session runs on the calling thread. The sockets have a thread of their own, so that
//! heartbeats, interrupts and output pass while a statement runs.

mod install;
mod requests;
mod sockets;
mod wire;

use std::io;
use std::path::Path;

use clifford_calculator::Options;

pub use install::install;

/// Serves the front end that wrote `connection_file`, until it asks for a shutdown.
pub fn run(connection_file: &Path, options: Options) -> io::Result<()> {
    let connection = sockets::read_connection(connection_file)?;
    let (outbox, outgoing) = sockets::Outbox::new();
    let kernel = requests::Kernel::new(options, outbox.clone());
    let interrupter = kernel.interrupter();
    ctrlc::set_handler(move || interrupter.interrupt()).map_err(io::Error::other)?;
    let control = requests::control(kernel.interrupter(), outbox);
    kernel.serve(&sockets::open(&connection, outgoing, control)?);
    Ok(())
}
