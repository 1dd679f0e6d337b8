//! Looks through the parts of a document for text that a search cannot see.

use std::fs::File;
use std::io::Read;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dictio::internal::{Content, Decoding, EscapeSearch, Evidence, Position, is_sound};
use dictio::{Decoded, Encoding, ErrorKind};

use super::Part;
use crate::Error;
use crate::input::Input;
use crate::output::{Note, Out};

/// The first part that is known to have a flaw. Later ones need no look for it, but a thread with an
/// earlier one still does.
struct FirstSeen(AtomicU64);

impl FirstSeen {
    fn new(is_looked_for: bool) -> Self {
        Self(AtomicU64::new(if is_looked_for { u64::MAX } else { 0 }))
    }

    fn look<T>(&self, order: u64, find: impl FnOnce() -> Option<T>) -> Option<T> {
        (order < self.0.load(Relaxed)).then(find)?.inspect(|_| _ = self.0.fetch_min(order, Relaxed))
    }
}

pub struct Flaws {
    encoding: Encoding,
    /// Whether pieces come with their true positions.
    counts_lines: bool,
    /// A part from a pipe may be a single line, which says too little by itself.
    head: Evidence,
    nul: FirstSeen,
    invalid_bytes: FirstSeen,
    json_escape: FirstSeen,
    escapes: Option<EscapeSearch>,
}

impl Flaws {
    pub fn new<R>(
        decoded: &Decoded<R>,
        input: &Input,
        decodes_json: bool,
        counts_lines: bool,
    ) -> Self {
        let is_pipe = input.size.is_none();
        // Any other format has had its warning.
        let is_text = decoded.format().is_none();
        Self {
            encoding: decoded.encoding(),
            counts_lines,
            head: Evidence::default().with(if is_pipe { decoded.head() } else { &[] }),
            nul: FirstSeen::new(is_text),
            invalid_bytes: FirstSeen::new(is_text),
            json_escape: FirstSeen::new(!decodes_json),
            escapes: EscapeSearch::new(decoded.head()),
        }
    }

    pub fn look_in(&self, input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        let (text, order) = match part {
            Part::Passage(passage) => (passage.raw(), passage.offset()),
            Part::Batch(batch) if batch.content == Content::Unreadable => return,
            Part::Batch(batch) => (&batch.bytes[..], batch.line),
        };
        let mut warn = |warning| out.note(Note::WarningOnce(Error::reading(&input.path, warning)));
        let nul = self.nul.look(order, || memchr::memchr(0, text));
        if let Some(at) = nul {
            let message = "a NUL byte: from here on this may be UTF-16 or binary data, in which words are not found";
            let warning = dictio::Error::new(ErrorKind::Nul, message);
            let line = self.start_of(input, part).map(|start| start.after(&text[..at]).line);
            warn(line.into_iter().fold(warning, dictio::Error::on_line));
        }
        // Invalid bytes among NULs are more of the same.
        let is_flawed = || (nul.is_some() || !is_sound(text, self.encoding)).then_some(());
        if self.invalid_bytes.look(order, is_flawed).is_some() && nul.is_none() {
            let is_utf8 = self.encoding == Encoding::UTF_8;
            let kind =
                if is_utf8 { self.head.with(text).verdict() } else { ErrorKind::WrongEncoding };
            warn(dictio::Error::new(
                kind,
                format!("some bytes are not {} and match nothing", self.encoding),
            ));
        }
        let escape = self
            .json_escape
            .look(order, || self.escapes.filter(|search| search.finds_one_in(text)));
        if escape.is_some() {
            let message =
                r"this is JSON, and a word in or after an escape such as \n or \u00e9 is not found";
            warn(dictio::Error::new(ErrorKind::JsonEscapes, message));
        }
        out.outcome.is_fragile |= nul.is_some() || escape.is_some();
    }

    fn start_of(&self, input: &Input, part: &Part<'_>) -> Option<Position> {
        match part {
            Part::Batch(batch) => Some(Position::line_start(batch.line)),
            Part::Passage(passage) if self.counts_lines || passage.offset() == 0 => {
                Some(passage.start)
            }
            Part::Passage(passage) => self.count_again(input, passage.offset()).ok(),
        }
    }

    /// Reading a file again for a rare warning is cheaper than counting the lines of every file.
    fn count_again(&self, input: &Input, offset: u64) -> Result<Position, dictio::Error> {
        let decoding = Decoding::of_document(Some(self.encoding), input.pace());
        let mut before = decoding.decode(File::open(&input.path)?)?.take(offset);
        let (mut position, mut buffer) = (Position::line_start(1), vec![0; 64 << 10]);
        while let count @ 1.. = before.read(&mut buffer)? {
            position = position.after(&buffer[..count]);
        }
        Ok(position)
    }
}
