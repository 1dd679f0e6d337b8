//! The matching rules, written as plainly as possible and straight from ICU. It shares no code and
//! no table with the library.

use std::collections::BTreeSet;
use std::ops::Range;

use dictcore::{Boundary, Settings};
use icu_casemap::CaseMapper;
use icu_normalizer::properties::CanonicalCombiningClassMap;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use icu_properties::props::{
    Alphabetic, GeneralCategory, GeneralCategoryGroup, Script, VariationSelector,
};
use icu_properties::{CodePointMapData, CodePointSetData};

/// Start, end and id.
pub type Span = (usize, usize, u32);

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub overlapping: bool,
    pub within_lines: bool,
}

/// Stands for an invalid byte or the edge of the text. No test draws it.
const NOTHING: char = char::MAX;

/// What a hit takes or leaves whole.
struct Unit {
    range: Range<usize>,
    compared: Vec<char>,
}

pub fn nfc(text: &str) -> String {
    ComposingNormalizer::new_nfc().normalize(text).into()
}

pub fn nfd(text: &str) -> String {
    DecomposingNormalizer::new_nfd().normalize(text).into()
}

fn is_combining(c: char) -> bool {
    nfd(&c.to_string()).starts_with(|first| CanonicalCombiningClassMap::new().get_u8(first) != 0)
}

fn joins(sequence: &str, c: char) -> bool {
    let joined = sequence.chars().count() - usize::from(!sequence.starts_with(is_combining));
    let interacts = || nfc(&format!("{sequence}{c}")) != nfc(sequence) + &nfc(&c.to_string());
    !c.is_ascii()
        && !sequence.starts_with(char::is_whitespace)
        && joined < 30
        && (is_combining(c) || interacts())
}

fn units(settings: &Settings, text: &[u8]) -> Vec<Unit> {
    let compare = |c: char| match c {
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ if settings.is_case_sensitive() => c,
        _ => CaseMapper::new().simple_fold(c),
    };
    let (mut units, mut at) = (Vec::new(), 0);
    let mut push = |len: usize, normalized: &str| {
        units.push(Unit {
            range: at..at + len,
            compared: normalized.chars().map(compare).collect(),
        });
        at += len;
    };
    for chunk in text.utf8_chunks() {
        let mut sequences: Vec<String> = Vec::new();
        for c in chunk.valid().chars() {
            match sequences.last_mut() {
                Some(last) if !c.is_ascii() && joins(last, c) => last.push(c),
                _ => sequences.push(c.into()),
            }
        }
        for sequence in sequences {
            if nfc(&sequence) == sequence {
                sequence.chars().for_each(|c| push(c.len_utf8(), &c.to_string()));
            } else {
                push(sequence.len(), &nfc(&sequence));
            }
        }
        chunk.invalid().iter().for_each(|_| push(1, &NOTHING.to_string()));
    }
    units
}

fn compared(settings: &Settings, text: &str) -> Vec<char> {
    units(settings, text.as_bytes()).into_iter().flat_map(|unit| unit.compared).collect()
}

pub struct Naive {
    settings: Settings,
    word_chars: Vec<char>,
    terms: Vec<Vec<char>>,
}

impl Naive {
    pub fn new(settings: &Settings, terms: &[String]) -> Self {
        let tidy = |term: &String| term.split_whitespace().collect::<Vec<_>>().join(" ");
        let terms: BTreeSet<_> = terms.iter().map(|term| compared(settings, &tidy(term))).collect();
        Self {
            settings: settings.clone(),
            word_chars: compared(settings, settings.word_chars()),
            terms: terms.into_iter().filter(|term| !term.is_empty()).collect(),
        }
    }

    fn is_word(&self, c: char) -> bool {
        let category = CodePointMapData::<GeneralCategory>::new().get(c);
        self.word_chars.contains(&c)
            || match self.settings.boundary() {
                Boundary::Unicode => {
                    CodePointSetData::new::<Alphabetic>().contains(c)
                        || (is_mark(c) && !CodePointSetData::new::<VariationSelector>().contains(c))
                        || category == GeneralCategory::DecimalNumber
                        || category == GeneralCategory::ConnectorPunctuation
                        || matches!(c, '\u{200C}' | '\u{200D}')
                }
                Boundary::AsciiLetters => c.is_ascii_alphabetic(),
                _ => false,
            }
    }

    /// Whether a start holds, and whether an end holds, just before unit `at`.
    fn holds(&self, units: &[Unit], at: usize) -> (bool, bool) {
        let before = units[..at].last().map_or(NOTHING, |unit| *unit.compared.last().unwrap());
        let after = units.get(at).map_or(NOTHING, |unit| unit.compared[0]);
        let unspaced = self.settings.boundary() == Boundary::Unicode
            && (is_unspaced(before) || is_unspaced(after))
            && !is_mark(after);
        (unspaced || !self.is_word(before), unspaced || !self.is_word(after))
    }

    pub fn find(&self, text: &[u8], options: Options) -> Vec<Span> {
        let units = units(&self.settings, text);
        let mut hits = Vec::new();
        for start in (0..units.len()).filter(|&start| self.holds(&units, start).0) {
            for (id, term) in (0..).zip(&self.terms) {
                let end = end_of_match(text, &units, start, term, options);
                if let Some(end) = end.filter(|&end| self.holds(&units, end).1) {
                    hits.push((units[start].range.start, units[end - 1].range.end, id));
                }
            }
        }
        hits.sort_by_key(|&(start, end, _)| (start, std::cmp::Reverse(end)));
        let mut free = 0;
        hits.retain(|&(start, end, _)| {
            let keep = options.overlapping || start >= free;
            free = if keep { end } else { free };
            keep
        });
        hits
    }
}

fn end_of_match(
    text: &[u8],
    units: &[Unit],
    mut at: usize,
    mut term: &[char],
    options: Options,
) -> Option<usize> {
    while !term.is_empty() {
        let unit = units.get(at)?;
        term = term.strip_prefix(&unit.compared[..])?;
        at += 1;
        if unit.compared == [' '] {
            at += units[at..].iter().take_while(|unit| unit.compared == [' ']).count();
            let run = str::from_utf8(&text[unit.range.start..units[at - 1].range.end]).unwrap();
            let line_breaks = run.replace("\r\n", "\n").matches(['\r', '\n']).count();
            if run.len() > 256 || line_breaks > usize::from(!options.within_lines) {
                return None;
            }
        }
    }
    Some(at)
}

fn is_mark(c: char) -> bool {
    GeneralCategoryGroup::Mark.contains(CodePointMapData::<GeneralCategory>::new().get(c))
}

fn is_unspaced(c: char) -> bool {
    use Script as S;
    let scripts = [S::Han, S::Hiragana, S::Katakana, S::Thai, S::Lao, S::Khmer, S::Myanmar];
    c == 'ー' || scripts.contains(&CodePointMapData::<Script>::new().get(c))
}
