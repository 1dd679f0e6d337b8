//! What a list gave that no search reads, but compiling the same index again needs.

use std::ops::Range;

use super::file::{IndexFile, ListSections, slice, spans};
use crate::Error;
use crate::format::header::LONGEST_COMPARED_FORM;
use crate::format::lens;
use crate::format::packed::Packed;

pub struct ListExtras {
    exceptions: Range<usize>,
    /// The id of each of the other spellings, in order.
    respelled: Range<usize>,
    count: usize,
    other_spellings: ListSections,
}

impl ListExtras {
    pub fn new(lens: &IndexFile) -> Result<Self, Error> {
        lens.require(
            str::from_utf8(lens.section(lens::EXCEPTIONS)).is_ok(),
            "its exceptions are not UTF-8",
        )?;
        let count =
            Packed::checked_len(lens.section(lens::RESPELLED)).and_then(|n| u32::try_from(n).ok());
        let count = count.ok_or_else(|| lens.malformed("its lengths do not fit its spellings"))?;
        Ok(Self {
            exceptions: lens.container.section(lens::EXCEPTIONS),
            respelled: lens.container.section(lens::RESPELLED),
            count: count as usize,
            other_spellings: lens.list(lens::OTHER_SPELLINGS, count, "spellings")?,
        })
    }

    pub fn exceptions<'a>(&self, lens: &'a IndexFile) -> impl Iterator<Item = &'a str> + use<'a> {
        str::from_utf8(slice(lens.bytes.get(), &self.exceptions))
            .unwrap_or_default()
            .split_terminator('\n')
    }

    pub fn other_spellings<'a>(
        &self,
        lens: &'a IndexFile,
        id: u32,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let file = lens.bytes.get();
        let ids = Packed::new(slice(file, &self.respelled));
        let spans = spans(file, &self.other_spellings);
        let texts = slice(file, &self.other_spellings[2]);
        let places = (ids.first_from(self.count, id.into())..self.count)
            .take_while(move |&place| ids.get(place) == u64::from(id));
        // A forged index could give each the whole section.
        let spellings = places.filter_map(move |place| {
            texts.get(spans.get(place)).filter(|text| text.len() <= LONGEST_COMPARED_FORM)
        });
        spellings.filter_map(|text| str::from_utf8(text).ok())
    }
}
