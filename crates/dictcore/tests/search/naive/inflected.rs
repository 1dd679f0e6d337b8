//! Inflected hits: every stretch of the text is stemmed, and held to every spelling of every entry.

use std::cmp::Reverse;

use dictcore::{Fold, Settings};

use super::Search;
use super::ends::{Ends, is_unspaced};
use super::entries::{Entry, Spelling};
use super::units::{NOTHING, compared, is_digit, is_letter, units};

/// The characters in common at the start, and at the starts of all words, and then the spelling.
pub type Distance = (Reverse<(usize, usize)>, String);

pub fn is_in_words(ends: &Ends, c: char) -> bool {
    c != ' ' && ends.is_in_run_of_letters(c) && !is_unspaced(c)
}

pub fn keeping_accents(settings: &Settings) -> Settings {
    settings.clone().with_folds(settings.folds().filter(|&fold| fold != Fold::Accents))
}

pub fn stemmed(settings: &Settings, text: &str) -> Vec<char> {
    let language = settings.language().unwrap();
    let lower = settings.clone().with_case_sensitive(false);
    let text = match language.code() {
        "tr" => text.replace("I\u{307}", "i").replace('İ', "i").replace('I', "ı"),
        _ => text.into(),
    };
    let vowels = "аеёиоуыэюяіїє".chars().filter(|_| settings.has_fold(Fold::Accents));
    let stressed = vowels
        .flat_map(|c| c.to_uppercase().chain([c]))
        .flat_map(|c| [(c, '\u{300}'), (c, '\u{301}')]);
    let stresses = Vec::from_iter(stressed);
    let pairs = [' '].into_iter().chain(text.chars()).zip(text.chars());
    let text = String::from_iter(pairs.filter(|pair| !stresses.contains(pair)).map(|pair| pair.1));
    let ends = Ends::new(&settings.canonical());
    let mut chars = compared(&keeping_accents(&lower), &text);
    chars.dedup_by(|a, b| (*a, *b) == (' ', ' '));
    let chars = chars.strip_prefix(&[' ']).unwrap_or(&chars);
    let parts = chars.chunk_by(|&a, &b| is_in_words(&ends, a) && is_in_words(&ends, b));
    let stem = |part: &[char]| {
        let word = String::from_iter(part);
        let is_stemmed = is_in_words(&ends, part[0]) && !word.contains(is_digit);
        let stem = is_stemmed.then(|| language.stem(&word).into_owned());
        let stem = stem.filter(|stem| !stem.is_empty()).unwrap_or(word);
        if lower.has_fold(Fold::Accents) { compared(&lower, &stem) } else { stem.chars().collect() }
    };
    parts.flat_map(stem).collect()
}

/// A stretch of the text so far.
#[derive(Clone, Default)]
struct Stretch {
    written: String,
    /// The stemmed form of all but the last segment, and where that starts in `written`.
    stemmed: Vec<char>,
    segment: usize,
    joins: usize,
}

impl Search<'_> {
    /// Each stretch that begins the stemmed form of some entry: its units, its text and its stemmed form.
    pub fn stretches(&self) -> Vec<(usize, usize, String, Vec<char>)> {
        let mut found = Vec::new();
        for start in (0..self.units.len()).filter(|_| self.naive.settings.language().is_some()) {
            if self.naive.ends.hold(&self.units, start).0 {
                self.go_on(start, start, Stretch::default(), &mut found);
            }
        }
        found
    }

    fn go_on(
        &self,
        start: usize,
        at: usize,
        mut stretch: Stretch,
        found: &mut Vec<(usize, usize, String, Vec<char>)>,
    ) {
        let super::Naive { settings, ends, terms, exceptions } = self.naive;
        let mut forms = terms.iter().chain(exceptions).flat_map(|entry| &entry.stemmed);
        let unit = self.units.get(at).filter(|unit| unit.compared != [NOTHING]);
        let Some(unit) = unit.filter(|_| forms.any(|it| it.0.starts_with(&stretch.stemmed))) else {
            return;
        };
        let first = unit.compared[0];
        if !is_in_words(ends, first) && compared(settings, &first.to_string()).is_empty() {
            return;
        }
        if unit.is_blank() {
            stretch.written.push(' ');
            stretch.stemmed.push(' ');
            stretch.segment = stretch.written.len();
            return self.past_blanks(at).map_or((), |next| self.go_on(start, next, stretch, found));
        }
        stretch.written += str::from_utf8(&self.text[unit.range.clone()]).unwrap();
        if stretch.written.len() - stretch.segment > 128 {
            return;
        }
        let starts_word =
            |at: usize| self.units.get(at).is_some_and(|unit| is_in_words(ends, unit.compared[0]));
        let is_in_word = is_in_words(ends, *unit.compared.last().unwrap());
        if let Some(next) = self.past_hyphenation_after_word(at + 1)
            && is_in_word
            && starts_word(next)
            && is_letter(self.units[next].compared[0])
            && stretch.joins < 2
        {
            self.go_on(start, next, Stretch { joins: stretch.joins + 1, ..stretch.clone() }, found);
        }
        let is_before_blank = self.units.get(at + 1).is_some_and(|next| next.is_blank());
        if ends.hold(&self.units, at + 1).1 || is_before_blank {
            let last = stemmed(settings, &stretch.written[stretch.segment..]);
            if last.is_empty() {
                return;
            }
            let form = [&stretch.stemmed[..], &last].concat();
            if ends.may_start(&self.units, start, at + 1)
                && ends.may_end(&self.units, start, at + 1)
            {
                found.push((start, at + 1, stretch.written.clone(), form.clone()));
            }
            if !(is_in_word && starts_word(at + 1)) {
                (stretch.stemmed, stretch.segment) = (form, stretch.written.len());
            }
        }
        self.go_on(start, at + 1, stretch, found);
    }

    /// The least distance from `written` of the spellings of `entry` that have this stemmed form, and whether
    /// that one is a variant.
    pub fn distance(
        &self,
        entry: &Entry,
        written: &str,
        form: &[char],
    ) -> Option<(Distance, bool)> {
        let super::Naive { settings, ends, .. } = self.naive;
        let own = entry.stemmed.iter().filter(|it| it.0 == form);
        let distances = own.filter_map(|(_, key)| {
            let units = units(settings, written.as_bytes());
            let chars = units.iter().filter(|unit| unit.compared != [NOTHING]).flat_map(|unit| {
                (0..).zip(&unit.compared).map(|(at, &c)| (c, at == 0 && unit.is_capital()))
            });
            let mut text = Vec::from_iter(chars);
            text.dedup_by(|a, b| (a.0, b.0) == (' ', ' '));
            let same_key =
                entry.spellings.iter().filter(|it| it.iter().map(|c| c.0).eq(key.iter().copied()));
            let measured = same_key.filter_map(|spelling| {
                Some((distance(settings, ends, &text, spelling)?, *spelling != entry.spellings[0]))
            });
            measured.min()
        });
        distances.min()
    }
}

fn distance(settings: &Settings, ends: &Ends, text: &Spelling, key: &Spelling) -> Option<Distance> {
    let in_common = |a: &[(char, bool)], b: &[(char, bool)]| {
        a.iter().zip(b).take_while(|(a, b)| a.0 == b.0).count()
    };
    let ends_word = |c: &(char, bool)| !is_in_words(ends, c.0);
    let words = || text.split_inclusive(ends_word).zip(key.split_inclusive(ends_word));
    let mut letters = words().flat_map(|(text, key)| text.iter().zip(key));
    let is_capital = |c: char| c.is_uppercase() || c == 'ǅ';
    let has_case = letters.all(|(text, key)| match settings.is_case_sensitive() {
        _ if ends_word(text) || ends_word(key) => true,
        true => is_capital(text.0) == is_capital(key.0),
        false => text.1 || !key.1,
    });
    let by_words = words().map(|(text, key)| in_common(text, key)).sum();
    has_case.then(|| (Reverse((in_common(text, key), by_words)), key.iter().map(|c| c.0).collect()))
}
