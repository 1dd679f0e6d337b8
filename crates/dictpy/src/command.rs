//! The `dictcli` command, for the script that the wheel installs.

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line `words`, and ends the process.
#[pyfunction]
pub fn _run_command(words: Vec<OsString>) {
    dictcli::run(words)
}
