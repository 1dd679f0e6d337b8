//! Standard output.

use std::io::{self, ErrorKind, Write};

use super::{messages, progress};
use crate::status::Status;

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
    let mut stdout = io::stdout().lock();
    progress::suspend_for_stdout(|| stdout.write_all(bytes).and_then(|()| stdout.flush()))
}

/// A reader that has seen enough, such as `head`, is no error.
pub fn failed(error: &io::Error) -> ! {
    if error.kind() != ErrorKind::BrokenPipe {
        messages::error(format_args!("cannot write to standard output: {error}"));
    }
    Status::Success.unless_errors().exit()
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
            write(&self.0);
            self.0.clear();
        }
        &mut self.0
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
