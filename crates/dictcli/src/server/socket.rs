//! TCP and Unix sockets behind one type.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream, ToSocketAddrs};
use std::os::unix::fs::FileTypeExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

/// How often a waiting connection looks at the clock.
pub const TICK: Duration = Duration::from_millis(100);

pub fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}

pub enum Listener {
    Tcp(TcpListener),
    Unix(UnixListener, PathBuf),
}

impl Listener {
    /// `address` is `HOST:PORT`, `unix:PATH`, or a path with a `/` or ending in `.sock`.
    pub fn bind(address: &str, allow_remote: bool) -> Result<Self> {
        let is_path = address.contains('/') || address.ends_with(".sock");
        if let Some(path) = address.strip_prefix("unix:").or(is_path.then_some(address)) {
            remove_if_stale(path.as_ref());
            return Ok(Self::Unix(UnixListener::bind(path)?, path.into()));
        }
        let addresses = address.to_socket_addrs().context("expected HOST:PORT, or unix:PATH")?;
        let addresses: Vec<_> = addresses.collect();
        ensure!(
            allow_remote
                || addresses.iter().all(|address| address.ip().to_canonical().is_loopback()),
            "this is not a loopback address, and there is no authentication; add --allow-remote to let other machines in"
        );
        Ok(Self::Tcp(TcpListener::bind(&addresses[..])?))
    }

    pub fn address(&self) -> io::Result<String> {
        match self {
            Self::Tcp(listener) => Ok(listener.local_addr()?.to_string()),
            Self::Unix(_, path) => Ok(path.display().to_string()),
        }
    }

    pub(super) fn accept(&self) -> io::Result<Socket> {
        match self {
            Self::Tcp(listener) => {
                let (stream, _) = listener.accept()?;
                // Replies are batched already.
                stream.set_nodelay(true).map(|()| Socket::Tcp(stream))
            }
            Self::Unix(listener, _) => Ok(Socket::Unix(listener.accept()?.0)),
        }
    }

    pub fn remove_file(&self) {
        if let Self::Unix(_, path) = self {
            let _ = std::fs::remove_file(path);
        }
    }
}

/// A killed server leaves its socket's file. Anything else at that path stays.
fn remove_if_stale(path: &Path) {
    let is_socket = path.symlink_metadata().is_ok_and(|metadata| metadata.file_type().is_socket());
    if is_socket
        && UnixStream::connect(path)
            .is_err_and(|error| error.kind() == ErrorKind::ConnectionRefused)
    {
        let _ = std::fs::remove_file(path);
    }
}

pub enum Socket {
    Tcp(TcpStream),
    Unix(UnixStream),
}

macro_rules! either {
    ($socket:expr, $stream:ident => $call:expr) => {
        match $socket {
            Socket::Tcp($stream) => $call,
            Socket::Unix($stream) => $call,
        }
    };
}

impl Socket {
    pub fn set_timeouts(&self, timeout: Duration) -> io::Result<()> {
        either!(self, stream => stream.set_read_timeout(Some(timeout)).and(stream.set_write_timeout(Some(timeout))))
    }

    pub fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        either!(self, stream => stream.shutdown(how))
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        either!(self, stream => stream.read(buffer))
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        either!(self, stream => stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
