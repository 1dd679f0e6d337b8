//! What may be wrong with a list's terms under the settings in hand.

use std::net::IpAddr;

use dictcore::Fold;

use super::ListSummary;
use super::diagnosis::Diagnosis;
use crate::spelling::Pattern;
use crate::{Builder, WarningKind};

#[derive(Default)]
pub struct Doubts {
    /// The terms that would be wildcards.
    starred: u64,
    terms: u64,
    /// The first line with each of these notations.
    adblock_rule: Option<u64>,
    address_range: Option<u64>,
}

impl Doubts {
    /// `term` is what `builder` was last given.
    #[inline]
    pub fn note(&mut self, builder: &Builder, term: &str, line: u64, summary: &mut ListSummary) {
        let settings = &builder.settings;
        let term = term.trim();
        self.terms += 1;
        match term.as_bytes() {
            [b'|' | b'@' | b'[' | b'#', ..] if is_adblock_rule(term) => {
                _ = self.adblock_rule.get_or_insert(line)
            }
            [b'0'..=b'9' | b':', ..] | [b'f' | b'F', _, _, _, b':', ..]
                if is_address_range(term) =>
            {
                self.address_range.get_or_insert(line);
            }
            _ => {}
        }
        if term.bytes().any(|byte| byte < b' ') {
            note_controls(term, line, summary);
        }
        if builder.last_form.is_empty() {
            return summary.doubt(WarningKind::NothingLeft, line);
        }
        let at_an_end =
            |is_it: &dyn Fn(char) -> bool| term.starts_with(is_it) || term.ends_with(is_it);
        if !settings.has_fold(Fold::Invisible) && !term.is_ascii() && at_an_end(&is_invisible) {
            summary.doubt(WarningKind::Invisible, line);
        }
        if settings.has_fold(Fold::Punctuation) && at_an_end(&|c| builder.rules.is_blank(c)) {
            summary.doubt(WarningKind::LostPunctuation, line);
        }
        if !settings.has_wildcards() {
            self.starred += u64::from(term.starts_with('*') || term.ends_with('*'));
        } else if Pattern::new(settings, term).has_bare_star {
            summary.doubt(WarningKind::InnerStar, line);
        }
    }

    /// Gives what no option would mend.
    pub fn finish(self, summary: &mut ListSummary) -> Option<Diagnosis> {
        // A long list may well have a few names like `A*`.
        let one_in = self.terms / self.starred.max(1);
        if matches!((self.starred, one_in), (2, ..=2) | (3.., ..=50)) {
            summary.doubt(WarningKind::Stars, 0);
        }
        let adblock = "reads like Adblock rules, which are taken literally, so ||ads.example^ misses ads.example; \
                       use a list of bare domains, or a hosts file";
        let range =
            "a CIDR range is taken literally, so it misses the addresses in it; list those instead";
        (self.adblock_rule.map(|line| Diagnosis::new(WarningKind::Adblock, line, adblock))).or(self
            .address_range
            .map(|line| Diagnosis::new(WarningKind::AddressRange, line, range)))
    }
}

#[cold]
fn note_controls(term: &str, line: u64, summary: &mut ListSummary) {
    let ends_code = |rest: &str| {
        rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m')
    };
    if term.split("\x1B[").skip(1).any(ends_code) {
        summary.doubt(WarningKind::ColourCodes, line);
    }
    if term.split_once('\n').is_some_and(|(first, _)| first.contains([',', ';', '\t'])) {
        summary.doubt(WarningKind::JoinedRows, line);
    }
}

fn is_adblock_rule(term: &str) -> bool {
    let is_anchored = |rest: &str| {
        rest.starts_with(|c: char| c.is_alphanumeric() || c == '*') && rest.contains('.')
    };
    let hides_element = |rest: &str| rest.starts_with(char::is_alphabetic);
    term.strip_prefix("@@").unwrap_or(term).strip_prefix("||").is_some_and(is_anchored)
        || term.strip_prefix("##.").is_some_and(hides_element)
        || term.starts_with("[Adblock")
}

/// A comment may follow it.
fn is_address_range(term: &str) -> bool {
    term.split_once('/').is_some_and(|(address, rest)| {
        let bits = rest.split([' ', ',', ';']).next().and_then(|bits| bits.parse::<u8>().ok());
        bits.is_some_and(|bits| bits <= 128) && address.parse::<IpAddr>().is_ok()
    })
}

/// The zero-width space and the direction marks, which come along when text is pasted.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}
