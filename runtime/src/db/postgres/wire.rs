//! Drives `tokio-postgres` from blocking code, with no runtime.
//!
//! The client writes into a buffer, which goes to the socket only when an answer is needed, so the requests of one
//! round trip take one system call. And a program that has a runtime of its own, or that forks, is not disturbed.

use std::io::{self, ErrorKind, Read};
use std::mem::MaybeUninit;
use std::net::Shutdown;
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Wake, Waker};
use std::time::{Duration, Instant};

use socket2::Socket;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio_postgres::AsyncMessage;

use crate::db::fork::Process;

const CHUNK: usize = 64 * 1024;

/// How long an answer is looked for before the thread goes to sleep. Waking it costs as much as a nearby server's work.
const WATCH: Duration = Duration::from_micros(120);

/// The most waits that sleep at once, after watching has been in vain again and again.
const LONGEST_REST: u32 = 1024;

/// What starts a notice that is a line of DBMS_OUTPUT.
pub const OUTPUT_PREFIX: &str = "endexec:";

struct Buffers {
    socket: Socket,
    outgoing: Vec<u8>,
    /// Of these, `incoming[start..end]` have not been taken.
    incoming: Vec<u8>,
    start: usize,
    end: usize,
    failure: Option<ErrorKind>,
    /// The waits that are yet to sleep at once, and how many will after the next watch in vain.
    resting: u32,
    next_rest: u32,
}

/// The stream that the client reads and writes.
#[derive(Clone)]
pub struct Wire(Arc<Mutex<Buffers>>);

impl Wire {
    pub fn new(socket: Socket) -> Wire {
        Wire(Arc::new(Mutex::new(Buffers {
            socket,
            outgoing: Vec::new(),
            incoming: Vec::new(),
            start: 0,
            end: 0,
            failure: None,
            resting: 0,
            next_rest: 0,
        })))
    }

    fn buffers(&self) -> MutexGuard<'_, Buffers> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_timeout(&self, timeout: Option<Duration>) -> io::Result<()> {
        self.buffers().socket.set_read_timeout(timeout)
    }

    pub fn timed_out(&self) -> bool {
        self.buffers().failure == Some(ErrorKind::TimedOut)
    }

    /// Sends what has been written, and waits until something arrives.
    fn exchange(&self) {
        let mut buffers = self.buffers();
        // A server that ends the session says why first, which can still be read after sending has failed.
        let sent: io::Result<()> = buffers.send();
        if buffers.start == buffers.end && buffers.failure.is_none() {
            buffers.watch();
            let received: io::Result<()> = buffers.receive();
            let timed_out = |kind: ErrorKind| if kind == ErrorKind::WouldBlock { ErrorKind::TimedOut } else { kind };
            buffers.failure = received.and(sent).err().map(|error| timed_out(error.kind()));
        }
    }

    /// Runs a future that uses the wire directly, as connecting does.
    pub fn run<T>(&self, future: impl Future<Output = T>) -> T {
        let mut future = pin!(future);
        loop {
            match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(output) => return output,
                Poll::Pending => self.exchange(),
            }
        }
    }
}

impl Buffers {
    fn send(&mut self) -> io::Result<()> {
        let mut sent: usize = 0;
        while sent < self.outgoing.len() {
            match self.socket.send_with_flags(&self.outgoing[sent..], libc::MSG_NOSIGNAL | libc::MSG_DONTWAIT) {
                Ok(count) => sent += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                // The server may be unable to read on until we have taken some of its answers.
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.receive_if_ready()?,
                Err(error) => {
                    self.outgoing.clear();
                    return Err(error);
                }
            }
        }
        self.outgoing.clear();
        self.outgoing.shrink_to(16 * CHUNK);
        Ok(())
    }

    /// Returns when the socket has something, or soon. A distant, busy or slow server is hardly ever watched for.
    fn watch(&mut self) {
        if self.resting > 0 {
            self.resting -= 1;
            return;
        }
        let (start, flags): (Instant, i32) = (Instant::now(), libc::MSG_PEEK | libc::MSG_DONTWAIT);
        while self.socket.recv_with_flags(&mut [MaybeUninit::uninit()], flags).is_err() {
            std::thread::yield_now();
            if start.elapsed() > WATCH {
                (self.resting, self.next_rest) = (self.next_rest, (self.next_rest * 2 + 1).min(LONGEST_REST));
                return;
            }
        }
        self.next_rest -= self.next_rest.div_ceil(8);
    }

    fn receive_if_ready(&mut self) -> io::Result<()> {
        self.socket.set_nonblocking(true)?;
        let received: io::Result<()> = self.receive();
        self.socket.set_nonblocking(false)?;
        match received {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                std::thread::sleep(Duration::from_micros(100));
                Ok(())
            }
            received => received,
        }
    }

    fn receive(&mut self) -> io::Result<()> {
        if self.start == self.end {
            (self.start, self.end) = (0, 0);
        }
        self.incoming.resize(self.end + CHUNK, 0);
        loop {
            match self.socket.read(&mut self.incoming[self.end..]) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => {
                    self.end += count;
                    return Ok(());
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl AsyncRead for Wire {
    fn poll_read(self: Pin<&mut Wire>, _: &mut Context, target: &mut ReadBuf) -> Poll<io::Result<()>> {
        let mut buffers = self.buffers();
        let count: usize = target.remaining().min(buffers.end - buffers.start);
        if count == 0 {
            return buffers.failure.map_or(Poll::Pending, |kind| Poll::Ready(Err(kind.into())));
        }
        target.put_slice(&buffers.incoming[buffers.start..][..count]);
        buffers.start += count;
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Wire {
    fn poll_write(self: Pin<&mut Wire>, _: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let mut buffers = self.buffers();
        buffers.outgoing.extend_from_slice(bytes);
        // COPY writes without waiting for answers. A failure here is found again by the next exchange.
        if buffers.outgoing.len() > 4 * CHUNK {
            buffers.failure = buffers.send().err().map(|error| error.kind()).or(buffers.failure);
        }
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Wire>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Wire>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(self.buffers().send())
    }
}

/// Set when the client and its connection have passed something to each other.
#[derive(Default)]
struct Progress(AtomicBool);

impl Wake for Progress {
    fn wake(self: Arc<Progress>) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn wake_by_ref(self: &Arc<Progress>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub type Link = tokio_postgres::Connection<
    Wire,
    <tokio_postgres_rustls::MakeRustlsConnect as tokio_postgres::tls::MakeTlsConnect<Wire>>::Stream,
>;

/// Moves a client's requests and answers.
pub struct Pump {
    /// Dropped once it has failed, which fails every request that waits.
    link: Option<Link>,
    wire: Wire,
    progress: Arc<Progress>,
    waker: Waker,
    process: Process,
    pub notices: Vec<String>,
    /// Why the connection ended.
    pub last_words: Option<String>,
}

impl Pump {
    pub fn new(link: Link, wire: Wire) -> Pump {
        let progress: Arc<Progress> = Arc::default();
        let waker = Waker::from(Arc::clone(&progress));
        Pump {
            link: Some(link),
            wire,
            progress,
            waker,
            process: Process::current(),
            notices: Vec::new(),
            last_words: None,
        }
    }

    #[inline]
    pub fn run<T>(&mut self, future: impl Future<Output = T>) -> T {
        let mut future = pin!(future);
        loop {
            if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&self.waker)) {
                return output;
            }
            self.poll_link();
            while self.link.is_some() && !self.progress.0.swap(false, Ordering::Relaxed) {
                self.wire.exchange();
                self.poll_link();
            }
        }
    }

    /// Ends the session, and gives the reason if the server had ended it before.
    pub fn hang_up(&mut self) -> Option<String> {
        let _ = self.wire.buffers().socket.shutdown(Shutdown::Both);
        self.link = None;
        self.last_words.clone()
    }

    fn poll_link(&mut self) {
        while let Some(Poll::Ready(message)) =
            self.link.as_mut().map(|link| link.poll_message(&mut Context::from_waker(&self.waker)))
        {
            match message {
                Some(Ok(AsyncMessage::Notice(notice))) => {
                    self.notices.extend(notice.message().strip_prefix(OUTPUT_PREFIX).map(str::to_owned))
                }
                Some(Ok(_)) => {}
                Some(Err(error)) => (self.link, self.last_words) = (None, Some(super::errors::describe(&error))),
                None => self.link = None,
            }
        }
    }
}

/// The client has been dropped by now, so the connection says goodbye. A child of `fork` only closes its socket.
impl Drop for Pump {
    fn drop(&mut self) {
        if self.process.is_current() {
            self.poll_link();
        }
    }
}
