//! What the reader hands on: whole lines from some files, and what happened between them.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::PathBuf;

#[derive(Default)]
pub struct Batch {
    /// Only what the events point to is of this batch.
    pub text: Vec<u8>,
    pub events: Vec<Event>,
}

pub enum Event {
    /// Files are numbered from 1.
    Opened {
        number: u64,
        name: PathBuf,
        is_standard_input: bool,
    },
    /// Each ends with a newline, and none has a NUL unless binary files are text.
    Lines {
        range: Range<usize>,
        offset: u64,
        is_binary: bool,
    },
    /// The file turns out to be binary, and so counts as having no match.
    Dismissed,
    /// The file's bytes hide its text, as it is compressed or UTF-16.
    Disguised,
    /// The open file cannot be read further.
    Broke(io::Error),
    /// With the means to leave standard input just after the last selected line.
    Closed(Option<Rewind>),
    Unopened(PathBuf, io::Error),
    Loop(PathBuf),
}

pub struct Rewind {
    pub file: File,
    /// Where reading began and ended.
    pub read: Range<u64>,
}
