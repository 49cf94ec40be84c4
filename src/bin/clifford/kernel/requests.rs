//! What the kernel answers to each request.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::sync::mpsc::Receiver;

use clifford_calculator::{
    Format, Interrupter, Mistake, Options, Reply, ReplyKind, Session, Stop, completion_start,
    is_unfinished, is_well_formed,
};
use jupyter_protocol::{
    CommClose, CommInfoReply, CompleteReply, DisplayData, ErrorOutput, ExecuteInput, ExecuteReply,
    ExecuteRequest, ExecuteResult, ExecutionCount, ExpressionResult, HistoryReply, InspectReply,
    InterruptReply, IsCompleteReply, JupyterMessage as Request, JupyterMessageContent as Content,
    KernelInfoReply, LanguageInfo, Media, MediaType, Payload, ReplyError, ReplyStatus,
    ShutdownReply, Status, StreamContent, UnknownMessage,
};
use serde_json::json;

use super::sockets::{Channel, Outbox};

/// A browser takes seconds to set a longer formula, so that is shown as text.
const MAX_LATEX_BYTES: usize = 20_000;

/// The cell that is running.
#[derive(Default)]
struct Cell {
    /// `None` if it is silent.
    request: Option<Request>,
    number: usize,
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
            if let Content::InterruptRequest(_) = request.content {
                interrupter.interrupt();
            }
            stateless(&outbox, request)
        });
    }
}

/// Sends the reply that `work` makes, between the two changes of status that frame each request.
fn answer(
    outbox: &Outbox,
    channel: Channel,
    request: &Request,
    work: impl FnOnce() -> Option<Content>,
) {
    outbox.publish(request, Status::busy());
    if let Some(reply) = work() {
        outbox.reply(channel, request, reply);
    }
    outbox.publish(request, Status::idle());
    if let Content::ShutdownRequest(_) = request.content {
        outbox.close();
    }
}

fn stateless(outbox: &Outbox, request: &Request) -> Option<Content> {
    Some(match (&request.content, &*request.header.msg_type) {
        (Content::KernelInfoRequest(_), _) => description().into(),
        (Content::InterruptRequest(_), _) => InterruptReply::new().into(),
        (Content::ShutdownRequest(asked), _) => {
            ShutdownReply { restart: asked.restart, ..ShutdownReply::default() }.into()
        }
        (Content::CommInfoRequest(_), _) => CommInfoReply::default().into(),
        // There is no target, so the front end is told to close its side.
        (Content::CommOpen(comm), _) => {
            outbox.publish(
                request,
                CommClose { comm_id: comm.comm_id.clone(), ..CommClose::default() },
            );
            return None;
        }
        (_, "history_request") => HistoryReply::new(Vec::new()).into(),
        (_, kind) => {
            let evalue = format!("this kernel has no such `{kind}`");
            Content::UnknownMessage(UnknownMessage {
                msg_type: format!("{}_reply", kind.strip_suffix("_request")?),
                content: json!({"status": "error", "ename": "error", "evalue": evalue, "traceback": []}),
            })
        }
    })
}

fn description() -> KernelInfoReply {
    let version = env!("CARGO_PKG_VERSION");
    KernelInfoReply {
        status: ReplyStatus::Ok,
        protocol_version: "5.3".into(),
        implementation: "clifford".into(),
        implementation_version: version.into(),
        language_info: LanguageInfo {
            name: "clifford".into(),
            version: version.into(),
            mimetype: Some("text/plain".into()),
            file_extension: Some(".mpl".into()),
            pygments_lexer: None,
            codemirror_mode: None,
            nbconvert_exporter: None,
        },
        banner: "`?` lists the functions, and `?name` explains one.".into(),
        help_links: Vec::new(),
        debugger: false,
        error: None,
    }
}

/// The code before and after a cursor, which counts characters.
fn around_cursor(code: &str, cursor: usize) -> (&str, &str) {
    code.split_at(code.char_indices().nth(cursor).map_or(code.len(), |(byte, _)| byte))
}

fn media(Reply { text, latex, .. }: Reply) -> Media {
    let latex = latex.filter(|latex| latex.len() <= MAX_LATEX_BYTES);
    let latex = latex.map(|latex| MediaType::Latex(format!("$\\displaystyle {latex}$")));
    Media::new([MediaType::Plain(text)].into_iter().chain(latex).collect())
}

fn show(outbox: &Outbox, cell: &Cell, reply: Reply) -> io::Result<()> {
    let Some(request) = cell.request.as_ref().filter(|_| !reply.text.is_empty()) else {
        return Ok(());
    };
    let content: Content = match reply.kind {
        ReplyKind::Warning => StreamContent::stderr(&format!("warning: {}\n", reply.text)).into(),
        ReplyKind::Text => StreamContent::stdout(&reply.text).into(),
        ReplyKind::Help => StreamContent::stdout(&(reply.text + "\n")).into(),
        ReplyKind::Result => {
            ExecuteResult::new(ExecutionCount::new(cell.number), media(reply)).into()
        }
        _ => DisplayData::new(media(reply)).into(),
    };
    outbox.publish(request, content);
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
                if let (Content::ExecuteRequest(cell), Some(Content::ExecuteReply(reply))) =
                    (&request.content, &reply)
                    && cell.stop_on_error
                    && reply.status == ReplyStatus::Error
                {
                    waiting.extend(requests.try_iter());
                }
                reply
            });
            for request in waiting {
                answer(&outbox, Channel::Shell, &request, || match request.content {
                    Content::ExecuteRequest(_) => Some(self.ending(ReplyStatus::Aborted).into()),
                    _ => self.reply(&request),
                });
            }
        }
    }

    fn reply(&mut self, request: &Request) -> Option<Content> {
        Some(match &request.content {
            Content::ExecuteRequest(cell) => self.execute(request, cell).into(),
            Content::CompleteRequest(at) => {
                self.complete(around_cursor(&at.code, at.cursor_pos).0).into()
            }
            Content::InspectRequest(at) => {
                self.inspect(around_cursor(&at.code, at.cursor_pos)).into()
            }
            Content::IsCompleteRequest(asked) => Content::from(match &asked.code {
                code if is_well_formed(code) => IsCompleteReply::complete(),
                code if is_unfinished(code) => IsCompleteReply::incomplete(String::new()),
                _ => IsCompleteReply::invalid(),
            }),
            _ => return stateless(&self.outbox, request),
        })
    }

    fn ending(&self, status: ReplyStatus) -> ExecuteReply {
        let execution_count = ExecutionCount::new(self.cell.borrow().number);
        ExecuteReply {
            status,
            execution_count,
            user_expressions: Some([].into()),
            ..ExecuteReply::default()
        }
    }

    fn error(&self, mistake: &Mistake) -> ReplyError {
        let traceback = vec![self.session.report(mistake, true)];
        ReplyError { ename: "error".into(), evalue: mistake.message().into(), traceback }
    }

    fn execute(&mut self, request: &Request, cell: &ExecuteRequest) -> ExecuteReply {
        let number = self.cell.borrow().number + usize::from(!cell.silent && cell.store_history);
        self.cell.replace(Cell { request: (!cell.silent).then(|| request.clone()), number });
        let (outbox, mut reply) = (self.outbox.clone(), self.ending(ReplyStatus::Ok));
        let publish = |content: Content| (!cell.silent).then(|| outbox.publish(request, content));
        publish(
            ExecuteInput { code: cell.code.clone(), execution_count: reply.execution_count }.into(),
        );
        match self.session.run(&format!("cell {number}"), &cell.code) {
            Err(Stop::Mistake(mistake)) => {
                let error = self.error(&mistake);
                let ReplyError { ename, evalue, traceback } = error.clone();
                publish(ErrorOutput { ename, evalue, traceback }.into());
                return ExecuteReply {
                    status: ReplyStatus::Error,
                    error: Some(error.into()),
                    ..reply
                };
            }
            Err(Stop::Quit) => reply.payload.push(Payload::AskExit { keepkernel: false }),
            _ => {}
        }
        self.cell.borrow_mut().request = None;
        let expressions = cell.user_expressions.iter().flatten();
        let values = expressions.map(|(name, text)| (name.clone(), self.expression(name, text)));
        ExecuteReply { user_expressions: Some(values.collect()), ..reply }
    }

    fn expression(&mut self, name: &str, text: &str) -> ExpressionResult {
        match self.session.evaluate(name, text) {
            Ok(value) => {
                ExpressionResult::Ok { data: media(value), metadata: serde_json::Map::new() }
            }
            Err(mistake) => {
                let ReplyError { ename, evalue, traceback } = self.error(&mistake);
                ExpressionResult::Error { ename, evalue, traceback }
            }
        }
    }

    fn complete(&self, before: &str) -> CompleteReply {
        let (head, stem) = before.split_at(completion_start(before));
        let mut names = self.session.names();
        names.retain(|name| name.starts_with(stem));
        let (cursor_start, cursor_end) = (head.chars().count(), before.chars().count());
        CompleteReply { matches: names, cursor_start, cursor_end, ..CompleteReply::default() }
    }

    /// The help on the name at the cursor, or else on the function whose arguments it is in.
    fn inspect(&self, (before, after): (&str, &str)) -> InspectReply {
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
        let (found, data) =
            (page.is_some(), Media::new(Vec::from_iter(page.map(MediaType::Plain))));
        InspectReply { found, data, ..InspectReply::default() }
    }
}
