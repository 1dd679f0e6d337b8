//! E-mail addresses.
//!
//! Of the signs that the standard allows before the `@`, only those that people use count. The others are
//! far more often what comes before an address, as in `user=ann@example.org`.

use std::ops::Range;

use dictc::indicators::is_top_level;
use dictcore::Hit;

use super::characters::{Words, is_word, run_end, run_start};
use super::kind::PatternKind;
use super::shape::Shape;

/// Of each side of the `@`.
const LONGEST: usize = 256;
/// These end the names of files and of systemd's units, as in `getty@tty1.service`.
const NO_DOMAINS: Words<24> = Words::new(
    "png jpg jpeg gif svg webp js css json html txt log pdf tgz gz \
    service socket target timer mount slice scope device path",
);

pub struct Emails;

/// How much of what follows the `@` is the domain. A sentence or a file's suffix may follow without a space.
fn domain_len(after: &str) -> Option<usize> {
    let name = after.split("..").next()?.trim_end_matches(['.', '-']);
    let cuts = name.rmatch_indices(['.', '-']).map(|(cut, _)| &name[..cut]);
    let has_known_end =
        |name: &&str| name.rsplit_once('.').is_some_and(|(_, last)| is_top_level(last));
    // A private or a mistyped domain leaks as much as any other.
    let is_likely = || {
        name.rsplit_once('.').is_some_and(|(_, last)| {
            name.starts_with(char::is_alphabetic)
                && last.len() >= 2
                && last.bytes().all(|byte| byte.is_ascii_lowercase())
                && !NO_DOMAINS.have(last.as_bytes())
        })
    };
    let known = [name].into_iter().chain(cuts).find(has_known_end);
    known
        .or_else(|| is_likely().then_some(name))
        .filter(|name| name.starts_with(is_word))
        .map(str::len)
}

impl Shape for Emails {
    const REACH: usize = 2 * LONGEST + 16;
    const IS_ONE_WORD: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        found.extend(memchr::memchr_iter(b'@', &text[range.clone()]).map(|at| range.start + at));
    }

    fn hit_at(&self, text: &[u8], anchor: usize, _: bool) -> Option<Hit> {
        let at = (text[anchor] == b'@').then_some(anchor)?;
        let start = run_start(text, at, LONGEST, |c| {
            is_word(c) || matches!(c, '.' | '_' | '-' | '+' | '\'' | '’')
        });
        let name = str::from_utf8(&text[start..at]).ok()?;
        // Dots in a row lead up to it, and a quote before it is no part of it.
        let name = name.rsplit("...").next()?;
        let name = name.trim_start_matches(|c: char| !is_word(c) && c != '_' && c != '+');
        let end = run_end(text, at + 1, LONGEST, |c| is_word(c) || c == '.' || c == '-');
        let len = domain_len(str::from_utf8(&text[at + 1..end]).ok()?)?;
        name.contains(is_word)
            .then(|| Hit::of_pattern(PatternKind::Email as usize, at - name.len()..at + 1 + len))
    }
}
