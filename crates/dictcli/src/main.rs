//! The `dictcli` command: flags in `args` and `commands`, printers in `output`, and `dictrun` between.

mod advice;
mod args;
mod closed;
mod command_line;
mod commands;
mod grep;
mod lab;
mod lock;
mod output;
mod reporter;
#[cfg(unix)]
mod server;
mod status;

use std::panic::catch_unwind;

use output::messages;
use status::Status;

fn main() -> ! {
    // A panic has printed its message by the time that it arrives here.
    let outcome =
        catch_unwind(|| command_line::parse()?.command.run()).unwrap_or(Ok(Status::Error));
    let status = outcome.unwrap_or_else(|error| {
        messages::error(format_args!("{error:#}"));
        Status::Error
    });
    status.unless_errors().exit()
}
