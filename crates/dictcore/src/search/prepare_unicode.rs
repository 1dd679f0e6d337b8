//! The rest of step 1: characters outside ASCII and the plain ranges, one table look-up each.
//!
//! A character whose compared form has its own length is folded in place. Any other unit becomes
//! markers, so that lanes which meet it finish on the exact walker.

use crate::index::Index;
use crate::kernel::block::{Block, CHUNK, MARKER};
use crate::kernel::byte_pairs::BytePair;
use crate::text::table::Properties;
use crate::text::{Class, Unit, Units, sequence, utf8};

pub struct Finished {
    /// Whether some compared form is longer than its text, so that words look shorter than they are.
    pub some_unit_grew: bool,
}

/// Deals with the lead bytes at `leads`. `text` is the block's original text.
pub fn finish(index: &Index, text: &[u8], leads: &[u32], block: &mut Block) -> Finished {
    let pairs = index.plan.byte_pairs(&index.rules);
    let mut finisher = Finisher { index, text, block, done: 0, some_unit_grew: false };
    for at in leads.iter().map(|&at| at as usize) {
        if at < finisher.done {
            continue;
        }
        match pairs.get(&text[at..]).filter(|_| at % CHUNK < CHUNK - 1) {
            Some(pair) => finisher.put_pair(at, pair),
            None => finisher.visit(at),
        }
    }
    Finished { some_unit_grew: finisher.some_unit_grew }
}

struct Finisher<'a> {
    index: &'a Index,
    text: &'a [u8],
    block: &'a mut Block,
    /// The end of the last sequence that was normalised.
    done: usize,
    some_unit_grew: bool,
}

impl Finisher<'_> {
    /// Both bytes lie in one chunk.
    #[inline(always)]
    fn put_pair(&mut self, at: usize, pair: BytePair) {
        let (chunk, bit) = (at / CHUNK, at % CHUNK);
        self.block.bytes[at..at + 2].copy_from_slice(&pair.form);
        self.block.word.0[chunk] |= (u64::from(pair.is_word) * 0b11) << bit;
        self.block.inner.0[chunk] |= 0b10 << bit;
        self.block.starts.0[chunk] |= u64::from(pair.starts_term) << bit;
    }

    #[inline(always)]
    fn visit(&mut self, at: usize) {
        let Some(c) = utf8::char_at(self.text, at) else {
            self.block.bytes[at] = Units::INVALID;
            return;
        };
        let properties = Properties::of(c);
        if properties.is_unstable() || (properties.joins() && !self.is_in_order(at, properties)) {
            return self.normalize_sequence(at);
        }
        let compared = self.index.rules.compared(c);
        let class = self.index.rules.class(compared);
        let (len, mut form) = (c.len_utf8(), [0; 4]);
        let form_len = compared.encode_utf8(&mut form).len();
        if form_len != len {
            let unit = Unit { start: at, end: at + len, first: class, last: class };
            return self.mark(unit, &form[..form_len]);
        }
        if compared != c {
            // Fixed lengths, as a call to `memcpy` would cost more than all the rest.
            self.block.bytes[at..at + 2].copy_from_slice(&form[..2]);
            self.block.bytes[at + len - 2..at + len].copy_from_slice(&form[len - 2..len]);
        }
        if at % CHUNK + len > CHUNK {
            return self.classify(at, len, class, form[0]);
        }
        // Nothing has set this character's bits yet, and they lie in one chunk.
        let (chunk, lead) = (at / CHUNK, 1 << (at % CHUNK));
        let all = ((1 << len) - 1) * lead;
        let when = |set: bool, bits: u64| u64::from(set) * bits;
        self.block.word.0[chunk] |= when(class.is_word(), all);
        self.block.unspaced.0[chunk] |= when(class.is_unspaced(), all);
        self.block.mark.0[chunk] |= when(class.is_mark(), lead);
        self.block.inner.0[chunk] |= all ^ lead;
        self.block.starts.0[chunk] |= when(self.may_start(form[0]), lead);
    }

    #[inline(always)]
    fn may_start(&self, first_byte: u8) -> bool {
        first_byte != b' ' && self.index.plan.start_filter.allows(first_byte)
    }

    /// NFC's quick check, for a mark that composes with nothing.
    fn is_in_order(&self, at: usize, mark: Properties) -> bool {
        let previous = at.checked_sub(1).map(|before| utf8::char_start(self.text, before));
        let previous = previous.and_then(|start| utf8::char_at(self.text, start));
        previous.is_none_or(|c| Properties::of(c).combining_class() <= mark.combining_class())
    }

    /// Prepares the whole sequence that holds `at` anew.
    #[cold]
    fn normalize_sequence(&mut self, at: usize) {
        let start = sequence::start_of(self.text, self.done, at);
        self.done = sequence::at(self.text, start).end;
        let mut units = Units::new(&self.index.rules, &self.text[..self.done], start);
        while let Some(unit) = units.advance() {
            let (len, form) = (unit.end - unit.start, units.form());
            let is_one_char = utf8::char_at(form, 0).is_some_and(|c| c.len_utf8() == form.len());
            if is_one_char && form.len() == len {
                self.block.bytes[unit.start..unit.end].copy_from_slice(form);
                self.classify(unit.start, len, unit.first, form[0]);
            } else {
                self.mark(unit, form);
            }
        }
    }

    /// Sets the bits of a character of `len` bytes.
    #[inline(always)]
    fn classify(&mut self, at: usize, len: usize, class: Class, first_byte: u8) {
        let all = |set: bool| if set { u64::MAX } else { 0 };
        self.block.word.put(at, len, all(class.is_word()));
        self.block.unspaced.put(at, len, all(class.is_unspaced()));
        self.block.mark.put(at, len, class.is_mark().into());
        self.block.inner.put(at, len, !1);
        self.block.starts.put(at, len, self.may_start(first_byte).into());
    }

    fn mark(&mut self, unit: Unit, form: &[u8]) {
        // White space matters to a lane only where some term has a space.
        if form != b" " || self.index.header.most_spaces > 0 {
            self.block.bytes[unit.start..unit.end].fill(MARKER);
        }
        self.some_unit_grew |= form.len() > unit.end - unit.start;
        self.classify(unit.start, 1, unit.first, form[0]);
        for at in unit.start + 1..unit.end {
            self.classify(at, 1, unit.last, b' ');
            self.block.inner.put(at, 1, 1);
        }
    }
}
