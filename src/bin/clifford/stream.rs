//! The mode for other programs: each statement is answered in lines of JSON as soon as it arrives.

use std::io::{self, Read, Write};

use clifford_calculator::{
    Format, MAX_SCRIPT_BYTES, Options, Reply, ReplyKind, Session, Stop, statement_len,
};
use serde_json::json;

pub fn run(mut options: Options) -> Result<(), Stop> {
    (options.format, options.aligned) = (Format::Json, false);
    let mut session = Session::new(options, |Reply { kind, text, .. }| match kind {
        ReplyKind::Warning => say(json!({"type": "warning", "text": text})),
        _ => say(text.trim_end()),
    });
    let interrupter = session.interrupter();
    ctrlc::set_handler(move || interrupter.interrupt()).map_err(|e| failed(io::Error::other(e)))?;
    let (mut input, mut count) = (Input::default(), 0u64);
    loop {
        let outcome = match input.next().map_err(failed)? {
            Arrival::Statement(text) => {
                count += 1;
                session.run(&format!("statement {count}"), &text)
            }
            Arrival::TooLong => {
                let text =
                    format!("too many bytes in a statement; the limit is {MAX_SCRIPT_BYTES}");
                say(json!({"type": "error", "text": text, "help": null, "report": text}))
                    .map_err(Stop::Output)?;
                continue;
            }
            Arrival::End => return Ok(()),
        };
        let last_line = match outcome {
            Ok(()) => json!({"type": "done"}),
            Err(Stop::Mistake(mistake)) => json!({
                "type": "error",
                "text": mistake.message(),
                "help": mistake.advice(),
                "report": session.report(&mistake, false),
            }),
            Err(stop) => return Err(stop),
        };
        say(last_line).map_err(Stop::Output)?;
    }
}

fn say(line: impl std::fmt::Display) -> io::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{line}").and_then(|()| out.flush())
}

fn failed(error: io::Error) -> Stop {
    Stop::Output(io::Error::other(format!("the stream does not work here: {error}")))
}

enum Arrival {
    Statement(String),
    TooLong,
    End,
}

/// Standard input, cut into statements. A read may end anywhere, even inside a character.
#[derive(Default)]
struct Input {
    text: String,
    /// The bytes of `text` that have been handed out.
    taken: usize,
    /// The start of a character whose end has not arrived.
    partial: Vec<u8>,
    /// Whether the rest of the line belongs to a statement that was too long.
    is_skipping: bool,
    has_ended: bool,
}

impl Input {
    fn next(&mut self) -> io::Result<Arrival> {
        loop {
            let rest = &self.text[self.taken..];
            // A colon at the very end may yet become `:=`.
            let is_settled = |&len: &usize| len < rest.len() || !rest.ends_with(':');
            let len = statement_len(rest).filter(is_settled);
            if let Some(len) = len.or((self.has_ended && !is_blank(rest)).then_some(rest.len())) {
                self.taken += len;
                return Ok(Arrival::Statement(rest[..len].trim_start().into()));
            } else if self.has_ended {
                return Ok(Arrival::End);
            } else if rest.len() > MAX_SCRIPT_BYTES {
                (self.is_skipping, self.taken) = (!rest.ends_with('\n'), self.text.len());
                return Ok(Arrival::TooLong);
            }
            self.read()?;
        }
    }

    fn read(&mut self) -> io::Result<()> {
        let mut bytes = vec![0; 1 << 16];
        let len = match io::stdin().read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            outcome => outcome?,
        };
        let mut new = &bytes[..len];
        if self.is_skipping {
            let line_end = new.iter().position(|&byte| byte == b'\n');
            (self.is_skipping, new) = (line_end.is_none(), &new[line_end.unwrap_or(len)..]);
            self.partial.clear();
        }
        self.has_ended = len == 0;
        self.partial.extend(new);
        let last = self.partial.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let is_cut = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        let whole = self.partial.len() - if is_cut && !self.has_ended { last.len() } else { 0 };
        self.text.drain(..std::mem::take(&mut self.taken));
        self.text += &String::from_utf8_lossy(self.partial.drain(..whole).as_slice());
        Ok(())
    }
}

/// Whether there are only blanks, comments and empty statements.
fn is_blank(text: &str) -> bool {
    statement_len(&format!("{text}\n;")).is_none() && !clifford_calculator::is_unfinished(text)
}
