//! The code and the links that stand in running text with no markup to say so.

use std::ops::Range;

use memchr::memmem;

/// Nothing is looked for further than this from a hit.
const FARTHEST: usize = 2048;

pub fn is_in_code(text: &[u8], range: &Range<usize>) -> bool {
    is_in_address(text, range) || is_in_brackets(text, range)
}

/// Whether it is a part of a URL, a path, an e-mail address, or a command of TeX.
fn is_in_address(text: &[u8], range: &Range<usize>) -> bool {
    // From `0xE2` on come dashes, quotes and the scripts without spaces.
    let is_inside = |byte: &&u8| (b'!'..0xE2).contains(*byte) && !b"<>\"".contains(byte);
    let before = text[..range.start].iter().rev().take(FARTHEST).take_while(is_inside).count();
    let after = text[range.start..].iter().take(FARTHEST).take_while(is_inside).count();
    let word = &text[range.start - before..range.start + after];
    let find = |needle: &[u8]| memmem::find(word, needle);
    let is_in_scheme = |at: usize| word[before.min(at)..at].iter().all(u8::is_ascii_alphanumeric);
    // Unlike `and/or`, these have a host, or nothing but dots, before their first slash.
    let starts_path = |at: usize| {
        let first = &word[..at];
        let host = first
            .rsplit(|&byte| byte == b'.')
            .next()
            .filter(|last| (2..first.len()).contains(&last.len()));
        first.iter().all(|byte| b"(.~".contains(byte))
            || host.is_some_and(|last| last.iter().all(u8::is_ascii_lowercase))
    };
    let is_all_of_it =
        before == 0 && word.get(range.len()..).is_none_or(|rest| !rest.contains(&b'/'));
    find(b"://").is_some_and(is_in_scheme)
        || find(b"www.").is_some_and(|at| at <= before)
        || find(b"@").is_some_and(|at| at > 0 && word[at..word.len() - 1].contains(&b'.'))
        || (find(b"/").is_some_and(starts_path) && !is_all_of_it)
        || word[..before].ends_with(b"\\")
}

/// Whether it is in the braces of a template, the `[[…]]` of a wiki, or an attribute of some HTML that is held as text.
fn is_in_brackets(text: &[u8], range: &Range<usize>) -> bool {
    let before = &text[range.start.saturating_sub(FARTHEST)..range.start];
    let after = &text[range.end..text.len().min(range.end + FARTHEST)];
    let opening = |opener: u8, closer: u8| {
        let at = memchr::memrchr3(opener, closer, 0, before).filter(|&at| before[at] == opener)?;
        memchr::memchr2(closer, 0, after).filter(|&end| after[end] == closer).map(|_| at)
    };
    opening(b'{', b'}').is_some()
        || opening(b'[', b']').is_some_and(|at| before[..at].ends_with(b"["))
        || opening(b'<', b'>')
            .is_some_and(|at| before[at..].contains(&b'=') && before[at + 1].is_ascii_alphabetic())
}
