//! Standard output.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use same_file::Handle;

use super::{messages, progress};
use crate::status::Status;
use crate::{closed, indexes};

/// Writes to standard output, or ends the process.
pub fn write(bytes: &[u8]) {
    if let Err(error) = try_write(bytes) {
        failed(&error);
    }
}

fn try_write(bytes: &[u8]) -> io::Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    if !indexes::are_unchanged() {
        Status::Error.exit();
    }
    closed::check_output()?;
    progress::suspend_for_stdout(|| write_through(bytes))
}

/// As a file, since `io::stdout` takes a descriptor that is not open for writing to be a sink.
#[cfg(unix)]
fn write_through(bytes: &[u8]) -> io::Result<()> {
    use std::os::fd::AsFd;
    static FILE: std::sync::OnceLock<std::fs::File> = std::sync::OnceLock::new();
    let mut file = match FILE.get() {
        Some(file) => file,
        None => {
            io::stdout().as_fd().try_clone_to_owned().map(|own| FILE.get_or_init(|| own.into()))?
        }
    };
    file.write_all(bytes)
}

#[cfg(not(unix))]
fn write_through(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// Whether it was sent to `/dev/null`.
pub fn is_discarded() -> bool {
    let own = Handle::stdout();
    let null = Handle::from_path("/dev/null");
    closed::check_output().is_ok() && own.is_ok_and(|own| null.is_ok_and(|null| own == null))
}

/// A reader that has seen enough, such as `head`, is no error.
pub fn failed(error: &io::Error) -> ! {
    if error.kind() != ErrorKind::BrokenPipe {
        messages::error(format_args!("cannot write to standard output: {error}"));
    }
    let status = if PRINTS_FAULTS.load(Relaxed) { Status::NothingFound } else { Status::Success };
    status.unless_errors().exit()
}

static PRINTS_FAULTS: AtomicBool = AtomicBool::new(false);

/// From here on, any output means the status 1, even if its reader leaves early.
pub fn prints_only_faults() {
    PRINTS_FAULTS.store(true, Relaxed);
}

/// Standard output for a run, which buffers by itself.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        try_write(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard output for a command that prints from one thread.
#[derive(Default)]
pub struct Printer(Vec<u8>);

impl Printer {
    const FLUSH_AT: usize = 64 << 10;

    pub fn buffer(&mut self) -> &mut Vec<u8> {
        if self.0.len() >= Self::FLUSH_AT {
            self.flush();
        }
        &mut self.0
    }

    pub fn flush(&mut self) {
        write(&self.0);
        self.0.clear();
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.buffer().extend_from_slice(line.as_ref().as_bytes());
        self.0.push(b'\n');
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        write(&self.0);
    }
}
