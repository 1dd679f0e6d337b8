//! Some whole records of a document, and the way through their values.

use std::ops::Range;
use std::sync::Arc;

use super::{Group, Lack, Layout, Listing, Record, Rest, Value};
use crate::Error;

/// What a batch holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Records.
    Records,
    /// A header with its titles, or a `sep=` line. It goes with the records to every output.
    Header,
    /// The start or the end of an array, which does too.
    Bracket,
    /// A record that is too long or was cut by an error, or more of it.
    Unreadable,
}

/// About 256 KiB of a document that is read as records.
pub struct RecordBatch {
    /// What it holds.
    pub content: Content,
    /// How that is read and written.
    pub layout: Arc<dyn Layout>,
    /// In a document of text, those of all batches are that text.
    pub bytes: Vec<u8>,
    /// The line that it starts on.
    pub line: u64,
    /// Where it starts in a document of text.
    pub offset: u64,
    /// The length of the BOM that `bytes` starts with.
    pub bom: usize,
    /// Whether it ends the document without a line end.
    pub unterminated: bool,
    /// Why it is unreadable, where a record starts to be. For records, why some of their text is not
    /// what the file holds. For a header that may really be data, what to say if it has a hit.
    pub fault: Option<Error>,
    /// Whether a picture or a sound was left out of its values.
    pub has_media: bool,
}

impl RecordBatch {
    /// One with nothing wrong.
    pub fn new(content: Content, layout: Arc<dyn Layout>, bytes: Vec<u8>, line: u64) -> Self {
        let fault = None;
        Self {
            content,
            layout,
            bytes,
            line,
            offset: 0,
            bom: 0,
            unterminated: false,
            fault,
            has_media: false,
        }
    }

    /// The lines of a header before its last.
    pub fn titles(&self) -> &[u8] {
        let lines = self.bytes.trim_ascii_end();
        &lines[..memchr::memrchr2(b'\n', b'\r', lines).unwrap_or(0)]
    }

    /// Whether `raw`, which is a part of it, ends the document without a line end.
    #[inline]
    pub fn ends_abruptly_with(&self, raw: &[u8]) -> bool {
        self.unterminated && raw.as_ptr_range().end == self.bytes.as_ptr_range().end
    }

    /// All its records, for [`Layout::read_group`].
    #[inline]
    pub fn rest(&self) -> Rest<'_> {
        Rest { text: &self.bytes, line: self.line, bom: self.bom }
    }

    /// Each record of a group of this batch, with its values or the reason that it cannot be read.
    #[inline(always)]
    pub fn records_of<'g>(
        &'g self,
        group: &'g Group<'g>,
    ) -> impl Iterator<Item = (&'g Record<'g>, Result<RecordValues<'g>, &'g Error>)> {
        group.reads.iter().map(|read| {
            let values = read.outcome.as_ref().map(|&lack| RecordValues {
                layout: &*self.layout,
                record: &read.record,
                listing: &group.listing,
                listed: read.listed.clone(),
                lack,
            });
            (&read.record, values)
        })
    }
}

/// The values of one record of a group.
pub struct RecordValues<'g> {
    layout: &'g dyn Layout,
    record: &'g Record<'g>,
    listing: &'g Listing<'g>,
    /// The numbers of their texts among the group's. `None` if they are not among them.
    pub listed: Option<Range<usize>>,
    /// The fields that the record does not have.
    pub lack: Lack,
}

impl RecordValues<'_> {
    /// Gives each in turn.
    #[inline(always)]
    pub fn for_each(&self, mut on_value: impl FnMut(&Value<'_>)) {
        let Some(listed) = self.listed.clone() else {
            return self.for_each_unlisted(&mut on_value);
        };
        for number in listed {
            let (text, spot) = self.listing.get(number);
            on_value(&Value { text, spot, body: self.record.body });
        }
    }

    /// They are decoded one at a time, so that a record of millions needs no room for them.
    #[inline(never)]
    fn for_each_unlisted(&self, on_value: &mut dyn FnMut(&Value<'_>)) {
        let body = self.record.body;
        let mut decoded = Vec::new();
        let _checked_before = self.layout.values(self.record, &mut |spot| {
            on_value(&Value { text: spot.text(body, &mut decoded), spot, body });
        });
    }
}
