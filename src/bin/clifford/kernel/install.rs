//! Tells Jupyter how to start the kernel.

use std::env;
use std::fs;
use std::io;
use std::path::PathBuf;

use serde_json::json;

/// Registers this program for the current user, with `arguments`, and returns the folder.
pub fn install(arguments: &[String]) -> io::Result<PathBuf> {
    let folder = data_folder().ok_or_else(|| {
        io::Error::other("there is no home folder; set JUPYTER_DATA_DIR to Jupyter's data folder")
    })?;
    let folder = folder.join("kernels").join("clifford");
    let program = env::current_exe()?.into_os_string().into_string();
    let program =
        program.map_err(|_| io::Error::other("the path of this program is not Unicode"))?;
    let command = [&[program, "--kernel".into(), "{connection_file}".into()], arguments].concat();
    let specification = json!({
        "argv": command,
        "display_name": "Clifford",
        "language": "clifford",
        "interrupt_mode": "message",
    });
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(folder.join("kernel.json"), format!("{specification:#}\n")))
        .map_err(|error| io::Error::other(format!("cannot write {}: {error}", folder.display())))?;
    Ok(folder)
}

/// What `jupyter --data-dir` prints.
fn data_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("JUPYTER_DATA_DIR").or_else(|| {
        Some(if cfg!(windows) {
            variable("APPDATA")?.join("jupyter")
        } else if cfg!(target_os = "macos") {
            env::home_dir()?.join("Library/Jupyter")
        } else {
            let shared = || Some(env::home_dir()?.join(".local/share"));
            variable("XDG_DATA_HOME").or_else(shared)?.join("jupyter")
        })
    })
}
