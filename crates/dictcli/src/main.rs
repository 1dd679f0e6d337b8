//! The `dictcli` command: flags in `args` and `commands`, printers in `output`, and `dictrun` between.

mod advice;
mod args;
mod closed;
mod commands;
mod lab;
mod lock;
mod output;
mod reporter;
#[cfg(unix)]
mod server;
mod status;

use std::panic::{AssertUnwindSafe, catch_unwind};

use clap::Parser;

use commands::Cli;
use output::{messages, stdout};
use status::Status;

fn main() -> ! {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        let is_open = if error.use_stderr() { Ok(()) } else { closed::check_output() };
        if let Err(failure) = is_open.and_then(|()| error.print()) {
            stdout::failed(&failure);
        }
        if error.use_stderr() { Status::Error } else { Status::Success }.exit()
    });
    // A panic has printed its message by the time that it arrives here.
    let outcome = catch_unwind(AssertUnwindSafe(|| cli.command.run())).unwrap_or(Ok(Status::Error));
    let status = outcome.unwrap_or_else(|error| {
        messages::error(format_args!("{error:#}"));
        Status::Error
    });
    status.unless_errors().exit()
}
