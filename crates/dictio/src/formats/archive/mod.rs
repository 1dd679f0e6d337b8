//! Zip and tar. Office files are zips too, and share the reader and the writer.

mod names;
mod tar;
pub(super) mod zip;
pub(super) mod zip_file;
pub(super) mod zip_writer;

pub use self::tar::Tar;
