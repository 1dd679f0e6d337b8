//! The `dictcli` command: flags in `args` and `commands`, printers in `output`, and `dictrun` between.
//!
//! It is a library only so that the Python package can hold the command too. Programs use `dictrun`.

mod advice;
mod args;
mod closed;
mod command_line;
mod commands;
mod grep;
mod indexes;
mod lab;
mod memory;
mod output;
mod reporter;
#[cfg(unix)]
mod server;
mod status;

use std::ffi::OsString;
use std::panic::catch_unwind;

use output::messages;
use status::Status;

/// Runs a command line, whose first word is the program's name, and ends the process.
#[doc(hidden)]
pub fn run(words: Vec<OsString>) -> ! {
    memory::exit_when_it_runs_out();
    // A panic has printed its message by the time that it arrives here.
    let outcome =
        catch_unwind(|| command_line::parse(words)?.command.run()).unwrap_or(Ok(Status::Error));
    let status = outcome.unwrap_or_else(|error| {
        // Any other error may only follow from that.
        if indexes::are_unchanged() {
            messages::fatal(&error);
        }
        Status::Error
    });
    status.unless_errors().exit()
}
