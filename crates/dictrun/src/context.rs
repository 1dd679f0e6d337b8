//! Cuts context to a number of characters.

pub const LONGEST_CHARACTER: usize = 4;

fn continues(byte: &&u8) -> bool {
    **byte & 0xC0 == 0x80
}

/// `None` if it has fewer.
pub fn first_characters(text: &[u8], count: usize) -> Option<&[u8]> {
    let end = (0..count).try_fold(0, |at, _| {
        let rest = text.get(at + 1..)?.iter().take(LONGEST_CHARACTER - 1);
        Some(at + 1 + rest.take_while(continues).count())
    });
    Some(&text[..end?])
}

/// All of it if it has fewer.
pub fn last_characters(text: &[u8], count: usize) -> &[u8] {
    let start = (0..count).try_fold(text.len(), |at, _| {
        let last = text[..at].iter().rev().take(LONGEST_CHARACTER - 1);
        at.checked_sub(1 + last.take_while(continues).count())
    });
    &text[start.unwrap_or(0)..]
}
