//! Cuts a file of markup into passages, each with its extract.

use std::io::Read;

use super::declared;
use super::elements::Elements;
use super::tokens::as_text;
use crate::decode::Nuls;
use crate::document::{
    Extract, Extractor, LONGEST_RECORD, Passage, Source, USUAL_BATCH, too_long_to_hold,
};
use crate::panics::caught;
use crate::position::Position;
use crate::{Decoded, Encoding, Error, ErrorKind};

pub enum Parser {
    Elements(Elements),
    /// It takes a file whole. The end of Markdown may define the links at its start.
    Whole(fn(&str) -> Extract),
}

/// An iterator that ends after an error.
pub struct Stream<'a> {
    text: Decoded<Box<dyn Read + Send + 'a>>,
    parser: Parser,
    unread: Vec<u8>,
    offset: u64,
    position: Position,
    nuls: Nuls,
    /// How reading ended.
    ending: Option<Result<(), Error>>,
}

impl<'a> Stream<'a> {
    pub fn new(source: Source<'a>, parser: Parser) -> Self {
        Self {
            text: source.text,
            parser,
            unread: Vec::new(),
            offset: 0,
            position: Position::line_start(1),
            nuls: Nuls::default(),
            ending: None,
        }
    }

    fn read_up_to(&mut self, len: usize) {
        let wanted = len.saturating_sub(self.unread.len());
        if self.ending.is_none() {
            self.ending = match self.text.by_ref().take(wanted as u64).read_to_end(&mut self.unread)
            {
                Ok(count) if count == wanted => None,
                outcome => Some(outcome.map(drop).map_err(Error::from)),
            };
        }
    }

    /// The extract of the start of what is unread, and how long that start is. `None` asks for more.
    fn extract(&mut self) -> Option<(Extract, usize)> {
        let is_last = self.ending.is_some();
        let elements = match &mut self.parser {
            Parser::Elements(elements) => elements,
            Parser::Whole(extract) => {
                return is_last.then(|| (extract(&as_text(&self.unread)), self.unread.len()));
            }
        };
        let mut onward = elements.clone();
        let mut extractor = Extractor::default();
        let len = onward.extract_some(&as_text(&self.unread), &mut extractor);
        let len = len.or(is_last.then_some(self.unread.len()))?;
        *elements = onward;
        Some((extractor.finish(), len))
    }

    fn next_passage(&mut self) -> Result<Option<Passage>, Error> {
        let mut wanted = USUAL_BATCH;
        let (mut extract, len) = loop {
            self.read_up_to(wanted);
            if self.unread.is_empty() {
                return self.ending.replace(Ok(())).transpose().map(|_| None);
            }
            let unparsed = || Error::new(ErrorKind::BadDocument, "the markup cannot be parsed");
            match caught(|| self.extract()).ok_or_else(unparsed)? {
                Some(extracted) => break extracted,
                None if wanted > LONGEST_RECORD => return Err(too_long_to_hold()),
                None => wanted = (4 * wanted).min(LONGEST_RECORD + 1),
            }
        };
        let encoding = self.text.encoding();
        extract.narrow_encoding = match encoding == Encoding::UTF_8 || encoding.is_utf16() {
            true => None,
            false if declared::is_ascii(self.text.head()) => {
                Some(Encoding(encoding_rs::X_USER_DEFINED))
            }
            false => Some(encoding),
        };
        extract.unread.take().map_or(Ok(()), Err)?;
        let rest = self.unread.split_off(len);
        let raw = std::mem::replace(&mut self.unread, rest);
        let position = if self.offset == 0 { Position::start_of(&raw) } else { self.position };
        let mut passage = Passage::extracted(raw, extract);
        passage.offset = self.offset;
        passage.position = position;
        passage.nuls_before = self.nuls;
        self.offset += len as u64;
        self.position = position.after(passage.text());
        self.nuls = self.nuls.after(passage.text());
        Ok(Some(passage))
    }
}

impl Iterator for Stream<'_> {
    type Item = Result<Passage, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_passage().map_err(|error| error.on_line(self.position.line));
        if next.is_err() {
            self.unread = Vec::new();
            self.ending = Some(Ok(()));
        }
        next.transpose()
    }
}
