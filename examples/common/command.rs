//! The command line of an example that only draws.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::picture::{self, Color};

/// Writes the rows of `draw` to the file that the command line names, or else to `name.png`.
pub fn main(name: &str, draw: fn() -> Result<Vec<Color>, Box<dyn Error>>) -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let path = match &arguments[..] {
        [] => PathBuf::from(format!("{name}.png")),
        [path] if !path.to_string_lossy().starts_with('-') => path.clone(),
        other => {
            eprintln!("usage: {name} [OUT.png]");
            let is_help = other[0].as_os_str() == "--help" || other[0].as_os_str() == "-h";
            return if is_help { ExitCode::SUCCESS } else { ExitCode::FAILURE };
        }
    };
    match draw().and_then(|pixels| picture::save(&path, &pixels)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
