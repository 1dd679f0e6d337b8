//! A piece of a document, and the text that it was decoded from.

use std::ops::Range;

use dictcore::Piece;
use dictio::internal::{Nuls, Original, Position};

pub struct Passage<'a> {
    pub piece: Piece<'a>,
    /// It is true only if lines are counted.
    pub start: Position,
    pub nuls_before: Nuls,
    /// Where escapes are decoded.
    pub original: Option<Original>,
    pub window: Option<Window>,
}

/// A passage as it is written, with enough text around it for the context of every hit.
pub struct Window {
    pub text: Vec<u8>,
    /// Where the passage starts in it.
    pub start: usize,
    pub characters: usize,
}

impl Passage<'_> {
    /// Where it starts in the document.
    pub fn offset(&self) -> u64 {
        self.original.as_ref().map_or(self.piece.offset(), Original::start)
    }

    /// Its text as it is written.
    pub fn raw(&self) -> &[u8] {
        let text = self.piece.text();
        let start = self.piece.offset();
        self.original
            .as_ref()
            .map_or(text, |original| &original.raw()[..original.cut(start + text.len() as u64)])
    }

    /// The length of [`Self::raw`] and of what was read past it, in which its last hits end.
    pub fn raw_len_at_hand(&self) -> usize {
        let in_piece = self.piece.text().len() + self.piece.look_ahead().len();
        self.original.as_ref().map_or(in_piece, |original| original.raw().len())
    }

    /// A range of the piece, as one from the start of [`Self::raw`]. A hit's may end past that.
    #[inline(always)]
    pub fn raw_range(&self, range: Range<usize>) -> Range<usize> {
        let Some(original) = &self.original else { return range };
        original
            .range(self.piece.offset() + range.start as u64..self.piece.offset() + range.end as u64)
    }

    /// A hit as it is written.
    pub fn raw_hit(&self, hit: dictcore::Hit) -> &[u8] {
        match &self.original {
            Some(original) => &original.raw()[self.raw_range(hit.range())],
            None => self.piece.in_stream(hit).text(),
        }
    }
}
