//! What goes to standard error.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::{escaped, progress};

static HAD_ERRORS: AtomicBool = AtomicBool::new(false);
static WARNINGS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static HELD_BACK: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Makes the exit status 2, whatever else happens.
pub fn error(message: impl Display) {
    HAD_ERRORS.store(true, Ordering::Relaxed);
    note(message);
}

/// An error that is followed by some rows of a list.
#[derive(Debug)]
pub struct WithRows {
    pub message: String,
    pub rows: Vec<String>,
}

impl Display for WithRows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for WithRows {}

/// That which ends a command.
pub fn fatal(failure: &anyhow::Error) {
    error(format_args!("{failure:#}"));
    let rows = failure.downcast_ref::<WithRows>().into_iter().flat_map(|failure| &failure.rows);
    rows.for_each(|row| plain(&format!("  {}", escaped(row))));
}

pub fn warning(message: impl Display) {
    WARNINGS.fetch_add(1, Ordering::Relaxed);
    note(format_args!("warning: {message}"));
}

/// Messages quote paths and data, so they are escaped like any of the user's text.
pub fn note(message: impl Display) {
    plain(&format!("dictcli: {}", escaped(&message.to_string())));
}

/// Does `work`, and gives its messages back unprinted.
#[cfg(unix)]
pub fn held_back<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    HELD_BACK.set(Some(Vec::new()));
    let outcome = work();
    (outcome, HELD_BACK.take().unwrap_or_default())
}

pub fn plain(line: &str) {
    if HELD_BACK.with_borrow_mut(|held| held.as_mut().map(|held| held.push(line.into()))).is_some()
    {
        return;
    }
    // There is nowhere left to report a failure to.
    let _ = progress::suspend(|| io::stderr().write_all(format!("{line}\n").as_bytes()));
}

pub fn had_errors() -> bool {
    HAD_ERRORS.load(Ordering::Relaxed)
}

pub fn warnings() -> u64 {
    WARNINGS.load(Ordering::Relaxed)
}
