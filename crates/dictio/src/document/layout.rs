//! What a format knows of one document's records.

use std::borrow::Cow;

use super::{Edits, Group, Lack, Listing, Record, RecordId, Rest, Spot, Tag};
use crate::Error;

/// Appends the field of each value that it is given, in order. With `true`, places in lists count too.
pub type FieldNamer<'a> = Box<dyn FnMut(Spot, bool, &mut String) + 'a>;

/// What a job may need to know of all of a document's records.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// Each is a line, and its one value.
    pub is_line: bool,
    /// Each is an element of an array, so a comma goes between two that are written.
    pub is_element: bool,
    /// One without edits or a tag is still not written as its own bytes.
    pub is_encoded: bool,
    /// Whether it takes a field's name to tell where a hit is.
    pub has_several_fields: bool,
    /// Otherwise, the name that goes without saying.
    pub only_field: Option<String>,
}

/// Finds, names and writes the values of records. A call to [`Self::read_group`] reads many records,
/// so the calls for each are not through the trait object.
pub trait Layout: Send + Sync {
    /// What holds for every record.
    fn shape(&self) -> &Shape;

    /// Takes the first record of `rest`, which is not empty.
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a>;

    /// Gives the searched values of a record in order, or says why it cannot be read.
    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error>;

    /// The same into a listing, which a format may have a faster way to fill.
    #[inline]
    fn list<'a>(&self, record: &Record<'a>, listing: &mut Listing<'a>) -> Result<Lack, Error> {
        self.values(record, &mut |spot| listing.push(record.body, spot))
    }

    /// Puts the next few records of `rest` in `group`, in place of those that it had.
    fn read_group<'a>(&self, rest: &mut Rest<'a>, group: &mut Group<'a>) {
        group.fill(
            rest,
            #[inline(always)]
            |rest| self.take(rest),
            #[inline(always)]
            |record, listing| match listing {
                Some(listing) => self.list(record, listing),
                None => self.values(record, &mut |_| {}),
            },
        );
    }

    /// A record's id, if one was asked for.
    fn id(&self, _record: &Record<'_>) -> Option<RecordId> {
        None
    }

    /// For the fields of one record.
    fn field_namer<'a>(&'a self, _record: &Record<'a>) -> FieldNamer<'a> {
        Box::new(|_, _, _| {})
    }

    /// Writes a record for the document's [`Writer`](super::Writer), with edits and perhaps the tag that
    /// was asked for. It is an error if the record cannot take an edit. `scratch` is just room.
    fn write(
        &self,
        record: &Record<'_>,
        edits: &Edits,
        _tag: Option<&Tag<'_>>,
        _scratch: &mut Vec<u8>,
        out: &mut dyn FnMut(&[u8]),
    ) -> Result<(), Error> {
        edits.splice(record, (0, &[]), out);
        Ok(())
    }

    /// What is written for a header or a bracket. A header gains a tag's headings.
    fn frame<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        bytes.into()
    }
}
