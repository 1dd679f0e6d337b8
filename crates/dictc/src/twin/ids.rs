//! The ids in which a short hit of a twin is an accident, as `ada` is in `3ada91c0-77ed-…`.

use std::ops::Range;

/// With so many letters, a hit is no accident.
const SURE_LETTERS: usize = 6;
const SHORTEST_HEX: usize = 16;
const SHORTEST_BASE64: usize = 60;
const UUID: &[u8] = b"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";

pub const LONGEST_LOOK: usize = SHORTEST_BASE64;

fn is_base64(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/')
}

fn is_base64_for_urls(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_')
}

fn may_be_in_id(byte: &u8) -> bool {
    is_base64(byte) || is_base64_for_urls(byte)
}

/// Whether `hit` is short, and inside one.
#[inline]
pub fn holds(text: &[u8], hit: Range<usize>) -> bool {
    let neighbours = [text[..hit.start].last(), text.get(hit.end)];
    neighbours.into_iter().flatten().any(may_be_in_id)
        && is_short(&text[hit.clone()])
        && is_inside(text, hit)
}

/// A listed number that is long enough to be an id is not taken for a part of one.
fn is_short(hit: &[u8]) -> bool {
    hit.len() < SHORTEST_HEX
        && hit.iter().filter(|byte| byte.is_ascii_alphabetic()).count() < SURE_LETTERS
}

fn is_inside(text: &[u8], hit: Range<usize>) -> bool {
    let run = |is_in: fn(&u8) -> bool| {
        if !text[hit.clone()].iter().all(is_in) {
            return &[][..];
        }
        let before =
            text[..hit.start].iter().rev().take(LONGEST_LOOK).take_while(|byte| is_in(byte));
        let after = text[hit.end..].iter().take(LONGEST_LOOK).take_while(|byte| is_in(byte));
        &text[hit.start - before.count()..hit.end + after.count()]
    };
    let share = |run: &[u8], is_it: fn(&u8) -> bool| {
        100 * run.iter().filter(|byte| is_it(byte)).count() / run.len()
    };
    // A long path or name has the same characters, but has many separators, and seldom as many capitals.
    let is_long_code = |run: &[u8]| {
        run.len() >= SHORTEST_BASE64
            && (share(run, u8::is_ascii_uppercase) >= 20
                || share(run, u8::is_ascii_punctuation) < 5)
    };
    let for_urls = run(is_base64_for_urls);
    let mut uuid_starts = hit.end.saturating_sub(UUID.len())..=hit.start;
    run(u8::is_ascii_hexdigit).len() >= SHORTEST_HEX
        || is_long_code(run(is_base64))
        || is_long_code(for_urls)
        || (for_urls.len() >= UUID.len()
            && uuid_starts.any(|start| starts_with_uuid(&text[start..])))
}

fn starts_with_uuid(text: &[u8]) -> bool {
    let fits = |(&byte, &place): (&u8, &u8)| {
        if place == b'-' { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() >= UUID.len() && text.iter().zip(UUID).all(fits)
}

/// No later text can change whether a hit that starts before here is inside one.
pub fn settled_len(text: &[u8]) -> usize {
    let open =
        text.iter().rev().take(SHORTEST_HEX + LONGEST_LOOK).take_while(|byte| may_be_in_id(byte));
    text.len() - open.count()
}
