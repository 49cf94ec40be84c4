//! The five sockets of a kernel, at the addresses of its connection file and nowhere else.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, io, process, thread};

use serde_json::Value;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use zeromq::{PubSocket, RepSocket, RouterSocket, Socket, SocketRecv, SocketSend, ZmqMessage};

use super::wire::{Request, Response, Wire};

/// The time that the last messages get to leave, before the sockets close.
const LINGER: Duration = Duration::from_millis(200);

/// What a front end wrote into its connection file.
pub struct Connection {
    key: String,
    /// Of the shell, control, input, output and heartbeat sockets.
    endpoints: Vec<String>,
}

impl Connection {
    pub fn read(path: &Path) -> io::Result<Self> {
        let text = fs::read_to_string(path).map_err(|error| error.to_string());
        let file = text.and_then(|text| serde_json::from_str(&text).map_err(|e| e.to_string()));
        file.and_then(|file| Self::from_json(&file)).map_err(|reason| {
            io::Error::other(format!("cannot use the connection file {}: {reason}", path.display()))
        })
    }

    fn from_json(file: &Value) -> Result<Self, String> {
        let text = |name: &str| {
            let text = file[name].as_str().filter(|text| !text.is_empty());
            text.ok_or_else(|| format!("it has no `{name}`"))
        };
        let (key, address, transport) = (text("key")?.into(), text("ip")?, text("transport")?);
        if text("signature_scheme")? != "hmac-sha256" {
            return Err("the `signature_scheme` must be hmac-sha256".into());
        }
        let endpoint = |name: &str| {
            let port = file[name].as_u64().filter(|port| (1..=0xffff).contains(port));
            let port = port.ok_or_else(|| format!("it has no `{name}` from 1 to 65535"))?;
            match transport {
                "tcp" if address.contains(':') && !address.starts_with('[') => {
                    Ok(format!("tcp://[{address}]:{port}"))
                }
                "tcp" => Ok(format!("tcp://{address}:{port}")),
                "ipc" => Ok(format!("ipc://{address}-{port}")),
                _ => Err(String::from("the `transport` must be tcp or ipc")),
            }
        };
        let names = ["shell_port", "control_port", "stdin_port", "iopub_port", "hb_port"];
        Ok(Self { key, endpoints: names.into_iter().map(endpoint).collect::<Result<_, _>>()? })
    }
}

#[derive(Clone, Copy)]
pub enum Channel {
    Shell,
    Control,
    /// To every front end.
    Output,
}

pub enum Outgoing {
    Message(Channel, Response),
    /// Says when all earlier messages have been passed to their sockets.
    Mark(mpsc::Sender<()>),
    Close,
}

/// Takes messages from any thread, and keeps their order.
#[derive(Clone)]
pub struct Outbox(UnboundedSender<Outgoing>);

impl Outbox {
    pub fn new() -> (Self, UnboundedReceiver<Outgoing>) {
        let (sender, receiver) = unbounded_channel();
        (Self(sender), receiver)
    }

    fn send(
        &self,
        channel: Channel,
        route: Vec<Vec<u8>>,
        to: &Request,
        kind: &str,
        content: Value,
    ) {
        let response = Response { route, kind: kind.into(), parent: to.header.clone(), content };
        // After a shutdown nobody listens.
        self.0.send(Outgoing::Message(channel, response)).ok();
    }

    pub fn reply(&self, channel: Channel, request: &Request, content: Value) {
        let kind = request.kind().replace("_request", "_reply");
        self.send(channel, request.route.clone(), request, &kind, content);
    }

    pub fn publish(&self, request: &Request, kind: &str, content: Value) {
        self.send(Channel::Output, vec![kind.into()], request, kind, content);
    }

    /// Waits for the sockets, so that a loop cannot print faster than they send.
    pub fn flush(&self) -> io::Result<()> {
        let (sender, receiver) = mpsc::channel();
        self.0.send(Outgoing::Mark(sender)).ok();
        receiver.recv().map_err(io::Error::other)
    }

    pub fn close(&self) {
        self.0.send(Outgoing::Close).ok();
    }
}

/// Binds the sockets and serves them on a new thread. Requests to the control socket go to
/// `control` there, and those to the shell socket come out of the receiver.
/// [`Outbox::close`] ends the process, whatever statement is running.
pub fn open(
    connection: Connection,
    outgoing: UnboundedReceiver<Outgoing>,
    control: impl Fn(&Request) + Send + 'static,
) -> io::Result<mpsc::Receiver<Request>> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let sockets = runtime.block_on(Sockets::bind(&connection))?;
    let (shell, requests) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        runtime.block_on(sockets.serve(outgoing, shell, control));
        process::exit(0)
    })?;
    Ok(requests)
}

struct Sockets {
    wire: Wire,
    shell: RouterSocket,
    control: RouterSocket,
    output: PubSocket,
    /// The language never asks for input, but front ends connect all the same.
    _input: RouterSocket,
}

async fn bound<S: Socket>(endpoint: &str) -> io::Result<S> {
    let mut socket = S::new();
    match socket.bind(endpoint).await {
        Ok(_) => Ok(socket),
        Err(error) => Err(io::Error::other(format!("cannot listen at {endpoint}: {error}"))),
    }
}

async fn echo(mut heartbeat: RepSocket) {
    loop {
        // A front end that has left is no reason to stop.
        if let Ok(beat) = heartbeat.recv().await {
            heartbeat.send(beat).await.ok();
        }
    }
}

impl Sockets {
    async fn bind(Connection { key, endpoints }: &Connection) -> io::Result<Self> {
        tokio::spawn(echo(bound(&endpoints[4]).await?));
        Ok(Self {
            wire: Wire::new(key),
            output: bound(&endpoints[3]).await?,
            _input: bound(&endpoints[2]).await?,
            control: bound(&endpoints[1]).await?,
            shell: bound(&endpoints[0]).await?,
        })
    }

    async fn serve(
        mut self,
        mut outgoing: UnboundedReceiver<Outgoing>,
        shell: mpsc::Sender<Request>,
        control: impl Fn(&Request),
    ) {
        loop {
            tokio::select! {
                Ok(frames) = self.control.recv() => self.check(frames).iter().for_each(&control),
                Ok(frames) = self.shell.recv() => drop(self.check(frames).map(|x| shell.send(x))),
                next = outgoing.recv() => if self.send(next).await.is_break() { break },
            }
        }
        tokio::time::sleep(LINGER).await;
    }

    fn check(&mut self, frames: ZmqMessage) -> Option<Request> {
        let dropped = |reason| crate::complain(&format!("warning: a message is ignored: {reason}"));
        self.wire.read(&frames.into_vec()).map_err(dropped).ok()
    }

    async fn send(&mut self, outgoing: Option<Outgoing>) -> ControlFlow<()> {
        match outgoing {
            Some(Outgoing::Message(channel, response)) => {
                let mut parts = self.wire.write(response).into_iter();
                let mut frames = ZmqMessage::from(parts.next().unwrap_or_default());
                parts.for_each(|part| frames.push_back(part.into()));
                // The front end may have left, and others may come.
                drop(match channel {
                    Channel::Shell => self.shell.send(frames).await,
                    Channel::Control => self.control.send(frames).await,
                    Channel::Output => self.output.send(frames).await,
                });
            }
            Some(Outgoing::Mark(waiting)) => drop(waiting.send(())),
            Some(Outgoing::Close) | None => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    }
}
