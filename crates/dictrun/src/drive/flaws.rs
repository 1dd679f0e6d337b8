//! Looks through the parts of a document for text that a search cannot see.
//!
//! Each thread looks through the parts that it searches, in any order. The ledger gets their notes
//! in the order of the input, and tells only a document's first.

use std::io::Read;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dictio::Encoding;
use dictio::decode::{Decoding, Nuls, first_invalid, invalid_bytes, nul_in_text};
use dictio::document::{self, Content};
use dictio::position::Position;

use super::{Part, Passage};
use crate::input::Input;
use crate::lock;
use crate::output::Out;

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

/// Which flaws do no harm in a document.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub invalid_bytes: bool,
    pub nuls: bool,
}

/// Where a flaw is.
#[derive(Clone, Copy)]
enum FlawPlace {
    Line(u64),
    /// In a document whose lines are not counted.
    Offset(u64),
}

pub struct Flaws {
    pub encoding: Encoding,
    /// Whether passages come with their true positions.
    counts_lines: bool,
    tolerates_nuls: bool,
    nul: FirstSeen,
    /// The latest part so far, and its end if that is a short run of NULs. Only the next part, or
    /// the document's end, shows that the run stays short.
    last_part: Mutex<(u64, Option<FlawPlace>)>,
    invalid_bytes: FirstSeen,
}

impl Flaws {
    pub fn new(encoding: Encoding, tolerance: Tolerance, counts_lines: bool) -> Self {
        Self {
            encoding,
            counts_lines,
            tolerates_nuls: tolerance.nuls,
            nul: FirstSeen::new(true),
            last_part: Mutex::default(),
            invalid_bytes: FirstSeen::new(!tolerance.invalid_bytes),
        }
    }

    pub fn look_in(&self, input: &Input, part: &Part, out: &mut Out<'_, '_>) {
        let (text, order, nuls_before) = match part {
            Part::Passage(Passage { text: passage, .. }) => {
                (passage.own_text(), passage.offset, passage.nuls_before)
            }
            Part::Records(batch) if batch.content == Content::Unreadable => return,
            Part::Records(batch) => (&batch.bytes[..], batch.offset, Nuls::default()),
        };
        let place = |at: usize| match part {
            Part::Records(batch) => {
                FlawPlace::Line(Position::line_start(batch.line).after(&text[..at]).line)
            }
            Part::Passage(passage) => self.place_in(&passage.text, at),
        };

        let nul = self.nul.look(order, || nuls_before.first_short_run(text));
        out.outcome.is_fragile |= nul.is_some();
        let nul = nul.filter(|_| !self.tolerates_nuls).map(|at| (at, nul_in_text()));
        let invalid = self.invalid_bytes.look(order, || first_invalid(text, self.encoding));
        let invalid = invalid.map(|at| (at, invalid_bytes(self.encoding)));
        if let Some((at, error)) = nul.into_iter().chain(invalid).min_by_key(|flaw| flaw.0) {
            self.report(input, place(at), error, out);
        }

        let last_run = nuls_before.after(text).is_short().then(|| place(text.len()));
        let mut last_part = lock(&self.last_part);
        if order >= last_part.0 {
            *last_part = (order, last_run);
        }
        drop(last_part);
    }

    /// Every part of the document must have been looked in.
    pub fn look_at_end(&self, input: &Input, out: &mut Out<'_, '_>) {
        let Some(place) = lock(&self.last_part).1 else { return };
        out.outcome.is_fragile = true;
        if !self.tolerates_nuls {
            self.report(input, place, nul_in_text(), out);
        }
    }

    /// `at` counts in its own text.
    fn place_in(&self, passage: &document::Passage, at: usize) -> FlawPlace {
        match self.counts_lines || passage.offset == 0 {
            true => FlawPlace::Line(passage.position.after(&passage.own_text()[..at]).line),
            false => FlawPlace::Offset(passage.offset + at as u64),
        }
    }

    fn line(&self, input: &Input, place: FlawPlace) -> Option<u64> {
        match place {
            FlawPlace::Line(line) => Some(line),
            FlawPlace::Offset(offset) => self.line_at(input, offset).ok(),
        }
    }

    /// That of a place in a passage's text.
    pub fn line_of(&self, input: &Input, passage: &document::Passage, at: usize) -> Option<u64> {
        let own = &passage.own;
        self.line(input, self.place_in(passage, at.clamp(own.start, own.end) - own.start))
    }

    fn report(&self, input: &Input, place: FlawPlace, error: dictio::Error, out: &mut Out<'_, '_>) {
        let line = self.line(input, place);
        out.misread(input.error(line.into_iter().fold(error, dictio::Error::on_line)));
    }

    /// Reading a file again for a rare error is cheaper than counting the lines of every file.
    fn line_at(&self, input: &Input, offset: u64) -> std::io::Result<u64> {
        let decoding = Decoding { encoding: Some(self.encoding), pace: input.pace() };
        let mut before = decoding.decode(input.open_again()?)?.take(offset);
        let mut position = Position::line_start(1);
        let mut buffer = vec![0; 64 << 10];
        while let count @ 1.. = before.read(&mut buffer)? {
            position = position.after(&buffer[..count]);
        }
        Ok(position.line)
    }
}
