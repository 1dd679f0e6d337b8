//! Files that hold other files, or text that is not in their bytes as it is read: mail, archives, Office files and PDF.
//!
//! A job cannot take these in batches, since what is written for one part depends on others. So a [`Container`] goes
//! through itself on one thread, shows a [`Visitor`] all that it holds, and writes itself with what that gives back:
//!
//! ```text
//! export.zip ─► member ─► 1.eml ─┬► text     Subject, To, …   ◄─ changes
//!                                ├► name     invoice.docx     ◄─ a new name
//!                                └► member   invoice.docx     ◄─ new bytes
//! ```
//!
//! The visitor opens each member as it does any file, so no container names another format.

use std::io::{Read, Write};

use super::{Change, Extract, Extractor, changed};
use crate::spool::Spool;
use crate::{Encoding, Error};

/// An open file of that sort.
pub trait Container {
    /// What it is like.
    fn sort(&self) -> Sort;

    /// Shows `visitor` all that it holds, and writes itself to `out`, if there is one. Where the visitor changes
    /// nothing, that gets the very bytes that were read.
    fn walk(
        self: Box<Self>,
        visitor: &mut dyn Visitor,
        out: Option<&mut dyn Write>,
    ) -> Result<(), Error>;
}

/// What a job must know of a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// One document, which is text on the disk.
    Message,
    /// Text too. Its members are documents, and are the records that a filter keeps or drops.
    Mailbox,
    /// One document, which is not text on the disk.
    Package,
    /// Not text either, and its members are documents.
    Archive,
    /// One document that cannot be written. Its text is, as a plain file.
    Printed,
}

impl Sort {
    /// Whether each member is a document by itself.
    pub fn has_documents(self) -> bool {
        matches!(self, Self::Mailbox | Self::Archive)
    }

    /// Whether its own bytes are unfit for a terminal, or to follow other output.
    pub fn is_packed(self) -> bool {
        !matches!(self, Self::Message | Self::Mailbox)
    }
}

/// A file inside another.
pub struct Member<'m> {
    /// Its path there.
    pub name: &'m str,
    /// Whether it is a part of its container, as the body of a message is, and not a file by itself.
    pub is_part: bool,
    /// Whether it is one record of its container, and so is no such container itself.
    pub is_record: bool,
    /// How many bytes `content` gives.
    pub size: u64,
    /// Its bytes.
    pub content: &'m mut (dyn Read + Send),
    /// A suffix that stands for what its container says that it is. That of its name goes first.
    pub extension: Option<&'static str>,
    /// The encoding that its container declares for it.
    pub encoding: Option<Encoding>,
}

impl<'m> Member<'m> {
    /// One of which nothing more is known.
    pub fn new(name: &'m str, size: u64, content: &'m mut (dyn Read + Send)) -> Self {
        Self {
            name,
            is_part: false,
            is_record: false,
            size,
            content,
            extension: None,
            encoding: None,
        }
    }
}

/// What is to be written for a member.
pub enum Verdict {
    /// Its own bytes.
    Same,
    /// These.
    Changed(Spool),
    /// This text, under its name with `.txt` added.
    AsText(Spool),
    /// It is a picture, so this blank one, or nothing.
    Blank(Vec<u8>),
}

/// What a container does beyond what it was told, or finds and cannot show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It dropped a thumbnail.
    DroppedThumbnail,
    /// It removed a signature that no longer holds.
    RemovedSignature,
    /// It has a picture that is no member.
    HasPicture,
}

/// A job, as a container sees it. It reports the faults of members by itself.
pub trait Visitor {
    /// Searches some of the container's own text, which is about `member` if there is one, and gives the changes to it.
    fn text(&mut self, member: Option<&str>, extract: &mut Extract) -> Vec<Change>;

    /// The same for one name in the path of `member`. Gives the new name, before and after the place for a number.
    fn name(&mut self, member: &str, name: &str, is_file: bool) -> Option<[String; 2]>;

    /// Reads a member.
    fn member(&mut self, member: Member<'_>) -> Verdict;

    /// A record of a mailbox has been shown. These are its bytes, which start on `line`.
    fn end_record(&mut self, raw: &[u8], line: u64);

    /// Counts members and unpacked bytes that are about to be read. It is an error past the limits.
    fn spend(&mut self, members: u64, bytes: u64) -> Result<(), Error>;

    /// Tells of an event.
    fn tell(&mut self, event: Event);

    /// Reports a fault that leaves the rest readable. Nothing is written for the file.
    fn fault(&mut self, member: Option<&str>, error: Error);

    /// Whether to show what comes next, up to the next call. Only a format that [has a directory](super::Format::has_directory)
    /// asks, and it does so before it shows anything. Other threads take the rest.
    fn takes_next(&mut self) -> bool;

    /// Whether the rest need not be shown.
    fn is_done(&self) -> bool;
}

impl dyn Visitor + '_ {
    /// Searches one value as a part by itself, and gives what it becomes if it changes.
    pub fn value(&mut self, member: Option<&str>, part: &str, text: &str) -> Option<String> {
        if text.is_empty() {
            return None;
        }
        let mut extractor = Extractor::in_part(part);
        let range = extractor.whole(text.as_bytes(), true);
        let mut extract = extractor.finish();
        let changes = self.text(member, &mut extract);
        changed(&extract.text, range, &changes)
    }
}
