//! The prompt, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

struct Terminal {
    child: Child,
    keys: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn open(home: &Path) -> Self {
        let size = Winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
        let pty = openpty(&size, None).unwrap();
        let end = || pty.slave.try_clone().unwrap();
        let mut command = crate::clifford();
        command.env("HOME", home).env("TERM", "xterm").env("NO_COLOR", "1");
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let (keys, (sender, screen)) = (File::from(pty.master), channel());
        let bytes = std::io::BufReader::new(keys.try_clone().unwrap()).bytes();
        std::thread::spawn(move || bytes.map_while(Result::ok).try_for_each(|b| sender.send(b)));
        Self { child, keys, screen }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            match self.screen.recv_timeout(Duration::from_secs(60)) {
                Ok(b'\r') => {}
                Ok(byte) => seen.push(byte),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen)),
            }
        }
    }

    /// Types at the next prompt, which starts by turning bracketed paste on.
    #[track_caller]
    fn enter(&mut self, keys: &str, reply: &str) {
        self.expect("\x1b[?2004h");
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.expect(reply);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().and(self.child.wait()).ok();
    }
}

#[test]
fn the_prompt() {
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("home{}", std::process::id()));
    std::fs::create_dir_all(&home).unwrap();
    let mut terminal = Terminal::open(&home);
    terminal.enter("kept := 6*7\r", "kept := 42\n");
    terminal.enter("kept := cmull(e1);\r", "did you mean `cmul`?");
    terminal.enter("gradei\t(kep\t*e1)\r", "-42*e1\n");
    terminal.enter("[1 +\r2]\r", "[3]\n");
    terminal.enter("(proc(x)\rx + 1;\rend)(98)\r", "99\n");
    terminal.enter("ahead := 7:\r111*ahead\r", "777\n");
    terminal.enter("?RHn\t\r", "Radon-Hurwitz");
    let aligned = "M := matrix([[    1,  0],\n             [e1we2, -1]])\n";
    terminal.enter("M := matrix([[1, 0], [e12, -1]])\r", aligned);

    terminal.enter("kept := add(add(1, i = 1..10^6), j = 1..10^6)\r", "Ctrl-C stops");
    kill(Pid::from_raw(terminal.child.id() as i32), Signal::SIGINT).unwrap();
    terminal.expect("interrupted");
    terminal.enter("half a line\x03", "\n");
    terminal.enter("add(kept, i = 1..10^4)\r", "420000\n");
    terminal.enter("2^20\r", "1048576\n");
    terminal.enter("\x04", "\n");
    assert!(terminal.child.wait().unwrap().success());

    Terminal::open(&home).enter("\x1b[A\r", "1048576\n");
    std::fs::remove_dir_all(home).unwrap();
}
