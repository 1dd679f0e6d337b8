//! The seam between files and jobs: what every format gives, and what it takes back.
//!
//! ```text
//! path ─► Format ─► Document ─► Batch ─► a job ─► Edits ─► Writer ─► output
//! ```
//!
//! A [`Format`] opens a file as a [`Document`], which gives it out in [`Batch`]es. Any thread can work
//! on any of them, since the costly decoding waits until then. A batch is one of two things.
//!
//! - A [`Passage`] is a stretch of a file that is taken as one text. Its [`Syntax`], if it has one, says
//!   which parts of that are values and how each is spelled. One of markup has an [`Extract`] instead.
//! - A [`RecordBatch`] holds whole records. Its [`Layout`] lists their values, names them, and writes a
//!   record back with [`Edits`] and a [`Tag`].
//!
//! So a job handles those two, and never learns which format it reads. A format may also open a file as a [`Container`],
//! which shows its own text as extracts, and its members as files.

mod changes;
mod container;
mod context;
mod edits;
mod extract;
mod extractor;
mod fields;
mod format;
mod group;
mod layout;
mod lines;
mod listing;
mod locator;
mod naming;
mod passage;
mod prose;
mod record;
mod record_batch;
mod record_reader;
mod rewriter;
mod seam;
mod syntax;
mod tag;
mod text_document;
mod unread;
mod value;

pub use crate::json::OpenObjects;
pub use changes::{Change, changed, changes_in, spliced};
pub use container::{Container, Event, Member, Sort, Verdict, Visitor};
pub use context::{Context, Style};
pub use edits::{Edit, Edits};
pub use extract::Extract;
pub use extractor::{Extractor, Revision};
pub use fields::{RecordId, Records};
pub use format::{Batch, Document, Format, Opened, Output, Request, Source, Treatment, Writer};
pub use group::{Group, Lack};
pub use layout::{FieldNamer, Layout, Shape};
pub use lines::{Lines, lines};
pub use listing::{Listing, Texts};
pub use naming::Naming;
pub use passage::{Passage, Passages};
pub use record::{Record, Rest};
pub use record_batch::{Content, RecordBatch, RecordValues};
pub use record_reader::{Cut, RecordReader, Splitter};
pub use rewriter::Rewriter;
pub use seam::{Seam, Seams};
pub use syntax::{Respeller, Syntax, Values, append_first};
pub use tag::{Key, Span, Tag, Tagging};
pub use text_document::TextDocument;
pub use unread::{LONGEST_RECORD, USUAL_BATCH, Unread, hold, too_long, too_long_to_hold};
pub use value::{Spelling, Spot, Value, json_values};
