//! The traits that a format implements.

use std::any::Any;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::{Container, Passage, RecordBatch, Records, Seams, Tagging, Value};
use crate::decode::Pace;
use crate::{Decoded, Encoding, Error};

/// A kind of file.
pub trait Format: Sync {
    /// What a user calls it.
    fn name(&self) -> &'static str;

    /// The suffixes of its files, in lower case and without the dot.
    fn extensions(&self) -> &'static [&'static str];

    /// Whether these first bytes are surely its own, whatever the file is called.
    fn starts(&self, _head: &[u8]) -> bool {
        false
    }

    /// Whether a file whose name says nothing is its own, by the look of these first bytes.
    fn resembles(&self, _head: &[u8]) -> bool {
        false
    }

    /// The encoding that a file with these first bytes says that it is in. UTF-8 leaves the bytes as they are.
    fn declared_encoding(&self, _head: &[u8]) -> Option<Encoding> {
        None
    }

    /// Whether its files are bytes that it decodes by itself, whatever encoding is named for text.
    fn is_binary(&self) -> bool {
        false
    }

    /// Whether it opens its files as containers.
    fn has_parts(&self) -> bool {
        false
    }

    /// Whether its members can be read in any order, so that threads can share them.
    fn has_directory(&self) -> bool {
        false
    }

    /// Whether it takes a file's bytes as they stand, with no compression, encoding or escape undone.
    fn is_raw(&self) -> bool {
        false
    }

    /// Whether most of the work is in [`Document::next_batch`], which threads cannot share.
    fn is_packed(&self) -> bool {
        self.has_parts()
    }

    /// Starts to read a file.
    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error>;
}

/// A file that has been opened.
pub enum Opened<'a> {
    /// It is read in batches.
    Document(Box<dyn Document + 'a>),
    /// It goes through itself.
    Container(Box<dyn Container + 'a>),
}

/// A file that is about to be read.
pub struct Source<'a> {
    /// Its name.
    pub path: &'a Path,
    /// Its content, unpacked and in UTF-8.
    pub text: Decoded<Box<dyn Read + Send + 'a>>,
    /// Whether reading that may have to wait.
    pub pace: Pace,
    /// Opens it again, for a format that has to seek. A pipe and a member of a container cannot be.
    pub open_again: Option<Box<dyn FnOnce() -> io::Result<File> + 'a>>,
}

/// What a job wants of a document.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request<'a> {
    /// Only these values of each record. Without them, all the text.
    pub fields: Option<&'a Records>,
    /// Whether it needs whole records, even without fields.
    pub by_records: bool,
    /// Whether it redacts, and so must also see the text that a file holds outside its records.
    pub redacts: bool,
    /// Whether it reads neighbouring values together, so that a passage must show those beside its own.
    pub joins_values: bool,
    /// The tag that it will add to each.
    pub tagging: Option<&'a Tagging>,
    /// That of tables, if it is not to be detected.
    pub delimiter: Option<char>,
    /// Whether values may hold bytes that are not UTF-8.
    pub allows_invalid_bytes: bool,
    /// Whether they may look like UTF-16, which hides any hit.
    pub allows_nuls: bool,
    /// Whether passages need their lines and columns.
    pub counts_lines: bool,
    /// Whether the file is one record of a container, as a message of a mailbox is.
    pub is_one_record: bool,
    /// Whether it leaves out code and links.
    pub only_prose: bool,
    /// Whether it drops thumbnails, as a redaction that writes does.
    pub drops_thumbnails: bool,
    /// The encoding that was named, for text in a container that declares none.
    pub encoding: Option<Encoding>,
}

/// A part of a document that can be searched by itself.
pub enum Batch {
    /// A stretch of its text.
    Passage(Passage),
    /// Some of its records.
    Records(RecordBatch),
}

/// An open file.
pub trait Document: Send {
    /// `None` at its end, and after an error. Running text is cut where `seams` says.
    fn next_batch(&mut self, seams: &mut dyn Seams) -> Option<Result<Batch, Error>>;

    /// Whether its batches are the file's own text, so that a job's output is text too. Otherwise only
    /// its own [`Self::writer`] understands that output.
    fn is_text(&self) -> bool;

    /// How many of the file's bytes it has read by itself, and not from its source, since the last call.
    fn take_progress(&mut self) -> u64 {
        0
    }

    /// A writer of a file like this one.
    fn writer(
        &self,
        output: Box<dyn Output>,
        treatment: Treatment<'_>,
    ) -> Result<Box<dyn Writer>, Error>;
}

/// What a job does to the values on their way to one file. A format may keep values outside its records too,
/// as in a list of categories, and must do the same to those.
#[derive(Clone, Copy)]
pub enum Treatment<'a> {
    /// All arrive as they are.
    Copied,
    /// This spells a value with its changes, as a [`Rewriter`](super::Rewriter) does, and says whether it has any.
    Rewritten(&'a dyn Fn(&Value<'_>, &mut Vec<u8>) -> bool),
    /// Only some records arrive. This says whether a searched value is sure to be in none of them.
    Filtered(&'a dyn Fn(&Value<'_>) -> bool),
}

/// Where a file goes. Whoever gave it can get its own type back.
pub trait Output: Write + Send + Any {}

impl<W: Write + Send + Any> Output for W {}

/// Turns what a job made of a document's batches into a file. An error of the kind
/// [`Io`](crate::ErrorKind::Io) is the output's, and any other is the input's.
pub trait Writer: Send {
    /// Takes the job's output in order, and in any parts.
    fn write_all(&mut self, bytes: &[u8]) -> Result<(), Error>;

    /// Without this the file is cut short.
    fn finish(self: Box<Self>) -> Result<Box<dyn Output>, Error>;
}
