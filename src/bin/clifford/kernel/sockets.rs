//! The five sockets of a kernel, at the addresses of its connection file and nowhere else.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, io, process, thread};

use jupyter_protocol::{ConnectionInfo, JupyterMessage, JupyterMessageContent, Status, Transport};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use zeromq::{RepSocket, RouterSocket, Socket, SocketRecv, SocketSend, XPubSocket, ZmqMessage};

use super::wire::Wire;

/// The time that the last messages get to leave, before the sockets close.
const LINGER: Duration = Duration::from_millis(200);

/// What a front end wrote into its connection file, if it is safe to serve.
pub fn read_connection(path: &Path) -> io::Result<ConnectionInfo> {
    let text = fs::read_to_string(path).map_err(|error| error.to_string());
    let file = text.and_then(|text| serde_json::from_str(&text).map_err(|e| e.to_string()));
    file.and_then(checked).map_err(|reason| {
        io::Error::other(format!("cannot use the connection file {}: {reason}", path.display()))
    })
}

fn checked(mut info: ConnectionInfo) -> Result<ConnectionInfo, String> {
    let ports =
        [info.shell_port, info.control_port, info.stdin_port, info.iopub_port, info.hb_port];
    let faults = [
        (info.key.is_empty(), "it has no `key`"),
        (info.ip.is_empty(), "it has no `ip`"),
        (info.signature_scheme != "hmac-sha256", "the `signature_scheme` must be hmac-sha256"),
        (ports.contains(&0), "a port is 0"),
    ];
    if let Some((_, reason)) = faults.into_iter().find(|fault| fault.0) {
        return Err(reason.into());
    } else if info.transport == Transport::TCP && info.ip.parse::<std::net::Ipv6Addr>().is_ok() {
        info.ip = format!("[{}]", info.ip);
    }
    Ok(info)
}

#[derive(Clone, Copy)]
pub enum Channel {
    Shell,
    Control,
    /// To every front end.
    Output,
}

pub enum Outgoing {
    Message(Channel, Box<JupyterMessage>),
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

    pub fn reply(
        &self,
        channel: Channel,
        request: &JupyterMessage,
        content: JupyterMessageContent,
    ) {
        let mut message = JupyterMessage::new(content, Some(request));
        if let Channel::Output = channel {
            message.zmq_identities = vec![message.header.msg_type.clone().into()];
        }
        // After a shutdown nobody listens.
        self.0.send(Outgoing::Message(channel, message.into())).ok();
    }

    pub fn publish(&self, request: &JupyterMessage, content: impl Into<JupyterMessageContent>) {
        self.reply(Channel::Output, request, content.into());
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
    info: &ConnectionInfo,
    outgoing: UnboundedReceiver<Outgoing>,
    control: impl Fn(&JupyterMessage) + Send + 'static,
) -> io::Result<mpsc::Receiver<JupyterMessage>> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let sockets = runtime.block_on(Sockets::bind(info))?;
    let (shell, requests) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        runtime.block_on(sockets.serve(outgoing, shell, control));
        process::exit(0)
    })?;
    Ok(requests)
}

struct Sockets {
    shell: RouterSocket,
    control: RouterSocket,
    output: XPubSocket,
    /// The language never asks for input, but front ends connect all the same.
    _input: RouterSocket,
    wire: Wire,
    /// What the first front end to listen is told, since nothing reaches it before: that the
    /// kernel is starting, and its latest status if it has had one.
    greeting: Vec<JupyterMessage>,
}

async fn bound<S: Socket>(endpoint: String) -> io::Result<S> {
    let mut socket = S::new();
    match socket.bind(&endpoint).await {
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
    async fn bind(info: &ConnectionInfo) -> io::Result<Self> {
        tokio::spawn(echo(bound(info.hb_url()).await?));
        let starting = JupyterMessage::new(Status::starting(), None);
        Ok(Self {
            output: bound(info.iopub_url()).await?,
            _input: bound(info.stdin_url()).await?,
            control: bound(info.control_url()).await?,
            shell: bound(info.shell_url()).await?,
            wire: Wire::new(&info.key, &starting.header.session),
            greeting: vec![starting.with_zmq_identities(vec!["status".into()])],
        })
    }

    async fn serve(
        mut self,
        mut outgoing: UnboundedReceiver<Outgoing>,
        shell: mpsc::Sender<JupyterMessage>,
        control: impl Fn(&JupyterMessage),
    ) {
        loop {
            tokio::select! {
                Ok(frames) = self.control.recv() => self.check(frames).iter().for_each(&control),
                Ok(frames) = self.shell.recv() => drop(self.check(frames).map(|x| shell.send(x).is_ok())),
                // Only reading a subscription makes it count.
                _ = self.output.recv() => for message in std::mem::take(&mut self.greeting) {
                    self.output.send(self.wire.write(message)).await.ok();
                },
                next = outgoing.recv() => if self.send(next).await.is_break() { break },
            }
        }
        tokio::time::sleep(LINGER).await;
    }

    fn check(&mut self, frames: ZmqMessage) -> Option<JupyterMessage> {
        let dropped = |reason| crate::complain(&format!("warning: a message is ignored: {reason}"));
        self.wire.read(frames).map_err(dropped).ok()
    }

    async fn send(&mut self, outgoing: Option<Outgoing>) -> ControlFlow<()> {
        match outgoing {
            Some(Outgoing::Message(channel, message)) => {
                if message.message_type() == "status" && !self.greeting.is_empty() {
                    self.greeting.splice(1.., [(*message).clone()]);
                }
                let frames = self.wire.write(*message);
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
