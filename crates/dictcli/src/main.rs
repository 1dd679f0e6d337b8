//! The `dictcli` command. Bytes flow from `input`, through a command that `run` drives, to `output`.

mod args;
mod commands;
mod input;
mod lab;
mod marks;
mod output;
mod run;
#[cfg(unix)]
mod server;

use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::Parser;

/// Finds every word and phrase of a dictionary in any amount of text.
///
/// The exit status is 0 if something was found, 1 if nothing was, and 2 after an error.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "Example:\n  dictcli compile places.txt\n  dictcli search places.ptn news/"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The exit status, as grep's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    NothingFound = 1,
    Error = 2,
}

impl Status {
    fn found(found: bool) -> Self {
        if found { Self::Success } else { Self::NothingFound }
    }

    /// Ends every thread at once, even one that waits on a pipe.
    fn exit(self) -> ! {
        output::progress::finish();
        std::process::exit(self as i32)
    }
}

/// Locks a mutex, poisoned or not: a panic is reported where it happens.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if let Err(failure) = error.print() {
            output::write_failed(&failure);
        }
        if error.use_stderr() { Status::Error } else { Status::Success }.exit()
    });
    let status = cli.command.run().unwrap_or_else(|error| {
        output::messages::error(format_args!("{error:#}"));
        Status::Error
    });
    output::progress::finish();
    ExitCode::from(if output::messages::had_errors() { Status::Error } else { status } as u8)
}
