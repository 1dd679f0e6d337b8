//! The `dictcli` command: flags in `args` and `commands`, printers in `output`, and `dictrun` between.

mod advice;
mod args;
mod commands;
mod lab;
mod lock;
mod output;
mod reporter;
#[cfg(unix)]
mod server;
mod status;

use clap::Parser;

use commands::Cli;
use output::{messages, stdout};
use status::Status;

fn main() -> ! {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if let Err(failure) = error.print() {
            stdout::failed(&failure);
        }
        if error.use_stderr() { Status::Error } else { Status::Success }.exit()
    });
    let status = cli.command.run().unwrap_or_else(|error| {
        messages::error(format_args!("{error:#}"));
        Status::Error
    });
    status.unless_errors().exit()
}
