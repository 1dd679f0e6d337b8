//! Turns the `parquet` crate's faults into ours. It panics on some damaged files.

use std::fmt::Display;
use std::io;

use ::parquet::errors::ParquetError;

use crate::panics::caught;
use crate::{Error, ErrorKind};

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
    caught(work).ok_or_else(|| damaged("its data contradicts its description"))
}
