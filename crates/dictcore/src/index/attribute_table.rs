//! Where the attributes of each term lie.

use super::file::{IndexFile, ListSections, slice, spans};
use crate::Error;
use crate::format::attributes::{MOST_NAMES, NAME_END};
use crate::format::lens;
use crate::format::packed::Packed;

pub struct AttributeTable {
    /// Empty if the index has no attributes.
    pub names: Vec<Box<str>>,
    by_term: ListSections,
    references: usize,
    rows: ListSections,
}

impl AttributeTable {
    pub fn new(lens: &IndexFile) -> Result<Self, Error> {
        let names = str::from_utf8(lens.section(lens::ATTRIBUTE_NAMES))
            .map_err(|_| lens.malformed("the names of its attributes are not UTF-8"))?;
        let names =
            Vec::from_iter(names.split_terminator(NAME_END).take(MOST_NAMES).map(Box::from));
        let count = |tag| {
            let count = Packed::checked_len(lens.section(tag)).and_then(|n| u32::try_from(n).ok());
            count.ok_or_else(|| lens.malformed("its lengths do not fit its attributes"))
        };
        let terms = if names.is_empty() { 0 } else { lens.container.header.terms };
        Ok(Self {
            names,
            by_term: lens.list(lens::TERM_ATTRIBUTES, terms, "attributes")?,
            references: count(lens::TERM_ATTRIBUTES[2])? as usize,
            rows: lens.list(lens::ATTRIBUTES, count(lens::ATTRIBUTES[1])?, "attributes")?,
        })
    }

    /// Each is [encoded](crate::format::attributes).
    pub fn rows_of<'a>(
        &self,
        lens: &'a IndexFile,
        id: u32,
    ) -> impl ExactSizeIterator<Item = &'a [u8]> + Clone + use<'a> {
        let file = lens.bytes.get();
        let places = spans(file, &self.by_term).get(id as usize);
        let references = Packed::new(slice(file, &self.by_term[2]));
        let rows = spans(file, &self.rows);
        let bytes = slice(file, &self.rows[2]);
        (places.start..places.end.min(self.references))
            .map(move |place| slice(bytes, &rows.get(references.get(place) as usize)))
    }
}
