//! Fits text to the cells of a terminal, where `東` takes two and an accent none.

use terminal_size::Width;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const NARROWEST: usize = 40;

pub fn terminal_width() -> usize {
    let width = terminal_size::terminal_size().map(|(Width(width), _)| width.into());
    width.unwrap_or(80).max(NARROWEST)
}

/// Terminals draw letters one by one, even where a font would join two.
pub fn width(text: &str) -> usize {
    text.graphemes(true).map(UnicodeWidthStr::width).sum()
}

/// Its start, with `…` for what does not fit.
pub fn start_within(text: &str, room: usize) -> String {
    match fitting(text, text.graphemes(true), room) {
        Some(len) => format!("{}{}", &text[..len], "…".repeat(room.min(1))),
        None => text.into(),
    }
}

/// The same for its end.
pub fn end_within(text: &str, room: usize) -> String {
    match fitting(text, text.graphemes(true).rev(), room) {
        Some(len) => format!("{}{}", "…".repeat(room.min(1)), &text[text.len() - len..]),
        None => text.into(),
    }
}

/// The spaces that make it as wide as `room`.
pub fn padding(text: &str, room: usize) -> String {
    " ".repeat(room.saturating_sub(width(text)))
}

/// The bytes of `letters` that fit beside a `…`, unless all of `text` fits.
fn fitting<'t>(text: &str, letters: impl Iterator<Item = &'t str>, room: usize) -> Option<usize> {
    let mut used = 0;
    let fit = letters.take_while(|letter| {
        used += letter.width();
        used < room
    });
    (width(text) > room).then(|| fit.map(str::len).sum())
}
