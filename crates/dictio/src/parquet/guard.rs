//! Turns the `parquet` crate's faults into ours. It panics on some damaged files.

use std::cell::Cell;
use std::fmt::Display;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use ::parquet::errors::ParquetError;

use crate::{Error, ErrorKind};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub fn damaged(cause: impl Display) -> Error {
    let message = format!("this Parquet file is damaged, or uses what cannot be read: {cause}");
    Error::new(ErrorKind::BadParquet, message)
}

/// Any fault is the input's.
pub fn reading<T>(work: impl FnOnce() -> Result<T, ParquetError>) -> Result<T, Error> {
    catching(work)?.map_err(of_input)
}

/// A fault of the system is the output's. Any other comes from what the input held.
pub fn writing<T>(work: impl FnOnce() -> Result<T, ParquetError>) -> Result<T, Error> {
    catching(work)?.map_err(|error| match error {
        ParquetError::External(cause) => match cause.downcast::<io::Error>() {
            Ok(cause) => Error::from(*cause),
            Err(cause) => damaged(cause),
        },
        error => of_input(error),
    })
}

fn of_input(error: ParquetError) -> Error {
    match error {
        ParquetError::General(cause) | ParquetError::EOF(cause) => damaged(cause),
        ParquetError::External(cause) => damaged(cause),
        error => damaged(error),
    }
}

fn catching<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    static HOOK: Once = Once::new();
    // Such a panic is reported as an error, so it is not printed too. All others are as before.
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                earlier(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    outcome.map_err(|_| damaged("its data contradicts its description"))
}
