//! What a term's spelling adds to its compared form. For most terms that is a few bits, its style.

use std::collections::BTreeMap;

use super::header::LONGEST_COMPARED_FORM;
use super::packed::Packed;
use super::spans::Spans;

/// The styles. The commonest have the lowest numbers, since the largest sets the bits of all.
pub const AS_COMPARED: u8 = 0;
/// `Winston-Salem Road`
pub const EACH_WORD: u8 = 1;
/// `HLA-A`
pub const ALL_CAPITALS: u8 = 2;
/// The term has a note: [`BITMAP`] and a bit for each character, or else the whole spelling.
pub const NOTED: u8 = 3;
/// `Homo sapiens`
pub const FIRST_WORD: u8 = 4;
/// Added to any of those: a `σ` that ends a word is spelled `ς`.
pub const FINAL_SIGMA: u8 = 8;

/// Starts a note that says which characters are capitals.
pub const BITMAP: u8 = 0xFF;

/// The capital of each compared character beyond ASCII, as the list spelled it. The index holds
/// these, so that no spelling depends on the reader's version of Unicode.
#[derive(Default)]
pub struct Capitals(pub BTreeMap<char, char>);

impl Capitals {
    pub fn encode(&self) -> String {
        self.0.iter().flat_map(|(&compared, &capital)| [compared, capital]).collect()
    }

    pub fn decode(section: &[u8]) -> Option<Self> {
        let mut chars = str::from_utf8(section).ok()?.chars();
        let mut capitals = Self::default();
        while let Some(compared) = chars.next() {
            capitals.0.insert(compared, chars.next()?);
        }
        Some(capitals)
    }

    #[inline]
    fn of(&self, c: char) -> char {
        if c.is_ascii() { c.to_ascii_uppercase() } else { self.0.get(&c).copied().unwrap_or(c) }
    }

    /// Replaces `out` with the spelling that a style, and perhaps a note, make of `form`.
    pub fn respell(&self, form: &str, style: u8, note: &[u8], out: &mut String) {
        out.clear();
        let bitmap = match note {
            [BITMAP, bitmap @ ..] => bitmap,
            [] if style & !FINAL_SIGMA != NOTED => &[],
            spelling => return out.push_str(str::from_utf8(spelling).unwrap_or_default()),
        };
        let mut previous = ' ';
        for (place, (at, c)) in form.char_indices().enumerate() {
            let is_capital = match style & !FINAL_SIGMA {
                EACH_WORD => matches!(previous, ' ' | '-'),
                ALL_CAPITALS => true,
                FIRST_WORD => place == 0,
                _ => bitmap.get(place / 8).is_some_and(|bits| bits >> (place % 8) & 1 != 0),
            };
            let ends_word = || matches!(form.as_bytes().get(at + c.len_utf8()), None | Some(b' '));
            out.push(match c {
                _ if is_capital => self.of(c),
                'σ' if style & FINAL_SIGMA != 0 && ends_word() => 'ς',
                _ => c,
            });
            previous = c;
        }
    }
}

/// The styles and the notes of an index's terms.
#[derive(Clone, Copy)]
pub struct Styles<'a> {
    pub styles: Packed<'a>,
    pub capitals: &'a Capitals,
    /// The ids of the terms that have notes, in order.
    pub noted: Packed<'a>,
    pub note_count: usize,
    pub note_spans: Spans<'a>,
    pub notes: &'a [u8],
}

impl Styles<'_> {
    /// The spelling of the term with this id and this compared form.
    #[inline]
    pub fn spelling<'s>(&self, id: u32, form: &'s str, buffer: &'s mut String) -> &'s str {
        let style = self.styles.get(id as usize) as u8;
        if style == AS_COMPARED {
            return form;
        }
        let note = if style & !FINAL_SIGMA == NOTED { self.note(id) } else { &[] };
        self.capitals.respell(form, style, note, buffer);
        buffer
    }

    fn note(&self, id: u32) -> &[u8] {
        let place = self.noted.first_from(self.note_count, id.into());
        // A forged index could give every term the whole section.
        let note = self.notes.get(self.note_spans.get(place));
        note.filter(|note| note.len() <= LONGEST_COMPARED_FORM).unwrap_or_default()
    }
}
