//! Rows, records and messages on their way out.

mod digits;
mod escape;
pub mod messages;
pub mod ordered;
mod places;
pub mod progress;
mod rows;

use std::io::{self, ErrorKind, Write};

pub use escape::escaped;
pub use places::{Place, PlacePrinter, Places};
pub use rows::{Colour, Format, OutputArgs, Row, Style};

use crate::Status;

/// Writes to standard output, or ends the process.
pub fn write(bytes: &[u8]) {
    if let Err(error) = try_write(bytes) {
        write_failed(&error);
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
pub fn write_failed(error: &io::Error) -> ! {
    if error.kind() != ErrorKind::BrokenPipe {
        messages::error(format_args!("cannot write to standard output: {error}"));
    }
    if messages::had_errors() { Status::Error } else { Status::Success }.exit()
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

/// A count with commas, for people to read.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// A count and its noun, which takes an `s` unless there is one.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
