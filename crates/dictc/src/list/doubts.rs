//! What a list's terms say of the settings, and what those do to them.

use std::net::IpAddr;

use dictcore::{Fold, Traits};

use super::row::shown;
use super::{Argument, ListSummary, Remedy, WarningKind};
use crate::Builder;
use crate::error::{Cause, Error};
use crate::indicators::{addresses, is_sure, refanged};
use crate::spelling::{Inflector, Pattern};

#[derive(Default)]
pub struct Doubts {
    /// Those that folding leaves something of.
    pub terms: u64,
    /// Those like `cheat*`. A list of names may well have `A*` and `C*`.
    open_ends: u64,
    /// Those like `*phobia` and `*.example`, and the first.
    open_starts: u64,
    first_open_start: Option<String>,
    line_of_only_stars: Option<u64>,
    /// Those of the terms that mean more under the `domain` boundary.
    lines_of_ranges: Vec<u64>,
    lines_of_defanged: Vec<u64>,
    /// Those that a language does not inflect for their capitals.
    lines_of_acronyms: Vec<u64>,
}

impl Doubts {
    /// `term` is what `builder` was last given.
    #[inline]
    pub fn note(&mut self, builder: &Builder, term: &str, line: u64, summary: &mut ListSummary) {
        let settings = &builder.settings;
        if builder.last_form.is_empty() {
            return summary.warn(WarningKind::NothingLeft, line);
        }
        let term = term.trim();
        self.count(term, line);
        if starts_like_a_range(term) {
            match addresses(term) {
                Some(_) => self.lines_of_ranges.push(line),
                None => summary.warn(WarningKind::BadRange, line),
            }
        } else if term.contains(['[', '(', '{']) && refanged(term) != term && is_sure(term) {
            self.lines_of_defanged.push(line);
        }
        if settings.language().is_some() && Inflector::is_acronym(term, Traits::NONE) {
            self.lines_of_acronyms.push(line);
        }
        let at_an_end =
            |is_it: &dyn Fn(char) -> bool| term.starts_with(is_it) || term.ends_with(is_it);
        if !settings.has_fold(Fold::Invisible) && !term.is_ascii() && at_an_end(&is_invisible) {
            summary.warn(WarningKind::Invisible, line);
        }
        if settings.has_fold(Fold::Punctuation) && at_an_end(&|c| builder.rules.is_blank(c)) {
            summary.warn(WarningKind::LostPunctuation, line);
        }
        if settings.has_wildcards() && Pattern::new(settings, term).has_bare_star {
            summary.warn(WarningKind::InnerStar, line);
        }
    }

    #[inline]
    pub fn count(&mut self, term: &str, line: u64) {
        self.terms += 1;
        if term.starts_with('*') || term.ends_with('*') {
            self.count_stars(term, line);
        }
    }

    #[cold]
    fn count_stars(&mut self, term: &str, line: u64) {
        let letters = |chars: &mut dyn Iterator<Item = char>| {
            chars.take(3).filter(|c| c.is_alphabetic()).count()
        };
        if term.strip_suffix('*').is_some_and(|literal| letters(&mut literal.chars().rev()) == 3) {
            self.open_ends += 1;
        }
        if term
            .strip_prefix('*')
            .is_some_and(|literal| letters(&mut literal.trim_start_matches('.').chars()) == 3)
        {
            self.open_starts += 1;
            self.first_open_start.get_or_insert_with(|| shown(line, &[term]));
        }
        if Pattern::is_only_stars(term, term.as_bytes()) {
            self.line_of_only_stars.get_or_insert(line);
        }
    }

    /// Whether the stars stand for the rest of a word. It is an error if they may.
    pub fn are_wildcards(&self, builder: &Builder) -> Result<bool, Error> {
        let are_wildcards = self.open_ends > 0 && 10 * self.open_ends >= self.terms;
        if !are_wildcards && 2 * self.open_starts > self.terms && builder.may_take_wildcards() {
            let advice = Remedy::choices([
                ("it stands for the rest of a word", vec![Argument::on("wildcards")]),
                ("it is a star", vec![Argument::off("wildcards")]),
            ]);
            return Err(Error::doubtful(
                "most terms start with *",
                advice,
                self.first_open_start.clone(),
            ));
        }
        Ok(are_wildcards)
    }

    /// A range or a defanged name is only text under any boundary but `domain`.
    pub fn check_indicators(&self, builder: &Builder, summary: &mut ListSummary) {
        let ranges = self.lines_of_ranges.iter().map(|&line| (WarningKind::AddressRange, line));
        let mut all = ranges
            .chain(self.lines_of_defanged.iter().map(|&line| (WarningKind::Defanged, line)))
            .peekable();
        if all.peek().is_some() && !builder.is_for_indicators() {
            all.for_each(|(kind, line)| summary.warn(kind, line));
        }
    }

    /// An old database exports all its names so.
    pub fn check_capitals(&self, summary: &mut ListSummary) {
        if 10 * self.lines_of_acronyms.len() as u64 >= 9 * self.terms && self.terms > 1 {
            self.lines_of_acronyms
                .iter()
                .for_each(|&line| summary.warn(WarningKind::Capitals, line));
        }
    }

    /// For terms that were taken before their stars turned out to be wildcards.
    pub fn check_stars(&self) -> Result<(), Error> {
        let advice = || {
            Remedy::new(
                "if no star of the list is a wildcard, give {}",
                [Argument::off("wildcards")],
            )
        };
        self.line_of_only_stars
            .map_or(Ok(()), |line| Err(Cause::OnlyStars.on_line(line).with_advice(advice())))
    }
}

/// An address, then `/` or `-`, and then a number or another address. A remark may follow.
#[inline]
fn starts_like_a_range(term: &str) -> bool {
    matches!(term.as_bytes(), [b'0'..=b'9' | b':', ..] | [b'f' | b'F', _, _, _, b':', ..])
        && term.split_once(['/', '-']).is_some_and(|(first, rest)| {
            let last = rest.trim_start().split([' ', ',', ';']).next().unwrap_or_default();
            first.trim_end().parse::<IpAddr>().is_ok()
                && (last.parse::<u8>().is_ok() || last.parse::<IpAddr>().is_ok())
        })
}

/// The zero-width space and the direction marks, which come along when text is pasted.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}
