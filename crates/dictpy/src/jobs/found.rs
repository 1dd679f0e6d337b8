//! The hits of a share.

use dictcore::Hit;

use super::search::Sink;
use crate::hit::Span;

pub struct Found {
    /// Their offsets count bytes.
    pub spans: Vec<Span>,
    /// Where each text's end in those.
    ends: Vec<usize>,
}

impl Found {
    pub fn for_texts(texts: usize) -> Self {
        Self { spans: Vec::with_capacity(texts.max(32)), ends: Vec::with_capacity(texts) }
    }

    pub fn by_text(&self) -> impl Iterator<Item = &[Span]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.spans[std::mem::replace(&mut start, end)..end])
    }
}

impl Sink for Found {
    #[inline(always)]
    fn take(&mut self, hits: impl Iterator<Item = Hit>, origin: usize, _: &[u8]) {
        hits.for_each(|hit| {
            let start = origin + hit.start();
            let end = origin + hit.end();
            self.spans.push(Span { start, end, id: hit.id(), edits: hit.edits() });
        });
    }

    #[inline(always)]
    fn end_text(&mut self) {
        self.ends.push(self.spans.len());
    }
}
