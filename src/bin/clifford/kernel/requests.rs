//! What the kernel answers to each request.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::sync::mpsc::Receiver;

use clifford_calculator::{
    Format, Interrupter, Options, Reply, ReplyKind, Session, Stop, completion_start, is_unfinished,
};
use serde_json::{Value, json};

use super::sockets::{Channel, Outbox};
use super::wire::{PROTOCOL_VERSION, Request};

/// A browser takes seconds to set a longer formula, so that is shown as text.
const MAX_LATEX_BYTES: usize = 20_000;

/// The cell that is running.
#[derive(Default)]
struct Cell {
    request: Request,
    number: u64,
}

pub struct Kernel {
    session: Session,
    outbox: Outbox,
    cell: Rc<RefCell<Cell>>,
}

/// Answers the requests that must not wait for a statement.
pub fn control(interrupter: Interrupter, outbox: Outbox) -> impl Fn(&Request) {
    move |request| {
        answer(&outbox, Channel::Control, request, || {
            if request.kind() == "interrupt_request" {
                interrupter.interrupt();
            }
            stateless(request)
        });
    }
}

/// Sends the reply that `work` makes, between the two changes of status that frame each request.
fn answer(outbox: &Outbox, channel: Channel, request: &Request, work: impl FnOnce() -> Value) {
    let status = |state| outbox.publish(request, "status", json!({"execution_state": state}));
    status("busy");
    let content = work();
    if request.kind().ends_with("_request") {
        outbox.reply(channel, request, content);
    }
    status("idle");
    if request.kind() == "shutdown_request" {
        outbox.close();
    }
}

fn stateless(request: &Request) -> Value {
    match request.kind() {
        "kernel_info_request" => json!({
            "status": "ok",
            "protocol_version": PROTOCOL_VERSION,
            "implementation": "clifford",
            "implementation_version": env!("CARGO_PKG_VERSION"),
            "language_info": {
                "name": "clifford",
                "version": env!("CARGO_PKG_VERSION"),
                "mimetype": "text/plain",
                "file_extension": ".mpl",
            },
            "banner": "`?` lists the functions, and `?name` explains one.",
        }),
        "interrupt_request" => json!({"status": "ok"}),
        "shutdown_request" => {
            json!({"status": "ok", "restart": request.content["restart"] == true})
        }
        "comm_info_request" => json!({"status": "ok", "comms": {}}),
        "history_request" => json!({"status": "ok", "history": []}),
        other => error(&format!("this kernel has no `{other}`"), ""),
    }
}

fn error(message: &str, report: &str) -> Value {
    json!({"status": "error", "ename": "error", "evalue": message, "traceback": [report]})
}

/// The code of a request, before and after its cursor, which counts characters.
fn around_cursor(content: &Value) -> (&str, &str) {
    let code = content["code"].as_str().unwrap_or_default();
    let cursor = content["cursor_pos"].as_u64().and_then(|k| code.char_indices().nth(k as usize));
    code.split_at(cursor.map_or(code.len(), |(byte, _)| byte))
}

fn show(outbox: &Outbox, cell: &Cell, Reply { kind, text, latex, .. }: Reply) -> io::Result<()> {
    let stream = |name, text| ("stream", json!({"name": name, "text": text}));
    let (kind, content) = match kind {
        _ if text.is_empty() || cell.request.content["silent"] == true => return Ok(()),
        ReplyKind::Warning => stream("stderr", format!("warning: {text}\n")),
        ReplyKind::Text => stream("stdout", text),
        ReplyKind::Help => stream("stdout", text + "\n"),
        _ => {
            let mut content = json!({"data": {"text/plain": text}, "metadata": {}});
            if let Some(latex) = latex.filter(|latex| latex.len() <= MAX_LATEX_BYTES) {
                content["data"]["text/latex"] = format!("$\\displaystyle {latex}$").into();
            }
            if kind == ReplyKind::Result {
                content["execution_count"] = cell.number.into();
            }
            (if kind == ReplyKind::Result { "execute_result" } else { "display_data" }, content)
        }
    };
    outbox.publish(&cell.request, kind, content);
    outbox.flush()
}

impl Kernel {
    pub fn new(mut options: Options, outbox: Outbox) -> Self {
        (options.format, options.aligned, options.progress) = (Format::TextAndLatex, true, false);
        let cell = Rc::<RefCell<Cell>>::default();
        let shared = (outbox.clone(), cell.clone());
        let session =
            Session::new(options, move |reply| show(&shared.0, &shared.1.borrow(), reply));
        Self { session, outbox, cell }
    }

    pub fn interrupter(&self) -> Interrupter {
        self.session.interrupter()
    }

    /// Answers the requests of the shell socket in turn, until the sockets close.
    pub fn serve(mut self, requests: &Receiver<Request>) {
        let outbox = self.outbox.clone();
        for request in requests {
            // The cells that wait behind a failed one are not run. They are taken before its reply
            // leaves, since a cell that is sent after the reply must run.
            let mut waiting = Vec::new();
            answer(&outbox, Channel::Shell, &request, || {
                let reply = self.reply(&request);
                let has_failed = request.kind() == "execute_request" && reply["status"] == "error";
                if has_failed && request.content["stop_on_error"] != false {
                    waiting.extend(requests.try_iter());
                }
                reply
            });
            for request in waiting {
                answer(&outbox, Channel::Shell, &request, || match request.kind() {
                    "execute_request" => json!({"status": "aborted"}),
                    _ => self.reply(&request),
                });
            }
        }
    }

    fn reply(&mut self, request: &Request) -> Value {
        let code = request.content["code"].as_str().unwrap_or_default();
        match request.kind() {
            "execute_request" => self.execute(request, code),
            "complete_request" => self.complete(around_cursor(&request.content).0),
            "inspect_request" => self.inspect(around_cursor(&request.content)),
            "is_complete_request" if is_unfinished(code) => {
                json!({"status": "incomplete", "indent": ""})
            }
            "is_complete_request" => json!({"status": "complete"}),
            _ => stateless(request),
        }
    }

    fn execute(&mut self, request: &Request, code: &str) -> Value {
        let is_silent = request.content["silent"] == true;
        let is_counted = !is_silent && request.content["store_history"] != false;
        let number = self.cell.borrow().number + u64::from(is_counted);
        self.cell.replace(Cell { request: request.clone(), number });
        let publish = |kind, content| {
            if !is_silent {
                self.outbox.publish(request, kind, content);
            }
        };
        publish("execute_input", json!({"code": code, "execution_count": number}));
        let mut reply = json!({"status": "ok", "user_expressions": {}, "payload": []});
        match self.session.run(&format!("cell {number}"), code) {
            Err(Stop::Mistake(mistake)) => {
                reply = error(mistake.message(), &self.session.report(&mistake, true));
                let field = |name: &str| (name.to_owned(), reply[name].clone());
                publish("error", Value::from_iter(["ename", "evalue", "traceback"].map(field)));
            }
            Err(Stop::Quit) => {
                reply["payload"] = json!([{"source": "ask_exit", "keepkernel": false}])
            }
            _ => {}
        }
        reply["execution_count"] = number.into();
        reply
    }

    fn complete(&self, before: &str) -> Value {
        let (head, stem) = before.split_at(completion_start(before));
        let mut names = self.session.names();
        names.retain(|name| name.starts_with(stem));
        let (start, end) = (head.chars().count(), before.chars().count());
        json!({"status": "ok", "matches": names, "cursor_start": start, "cursor_end": end, "metadata": {}})
    }

    /// The help on the name at the cursor, or else on the function whose arguments it is in.
    fn inspect(&self, (before, after): (&str, &str)) -> Value {
        let ending = after.split(|c: char| !c.is_alphanumeric() && c != '_').next();
        let mut depth = 0;
        let opening = before.rfind(|c| {
            depth += i32::from(c == ')') - i32::from(c == '(');
            depth < 0
        });
        let texts =
            [[before, ending.unwrap_or_default()].concat(), before[..opening.unwrap_or(0)].into()];
        let names = texts.iter().map(|text| &text[completion_start(text)..]);
        let page =
            names.filter(|name| !name.is_empty()).find_map(|name| self.session.help(name).ok());
        let data = page.as_ref().map_or(json!({}), |page| json!({"text/plain": page}));
        json!({"status": "ok", "found": page.is_some(), "data": data, "metadata": {}})
    }
}
