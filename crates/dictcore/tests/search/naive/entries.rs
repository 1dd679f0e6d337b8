//! A listed term or exception, and all the ways that it may be spelled.

use dictcore::{Fold, Settings};

use super::inflected::{keeping_accents, stemmed};
use super::units::{NOTHING, compared, is_dash, is_digit, is_letter, nfc, units};

/// Compared characters, each with whether it must be a capital.
pub type Spelling = Vec<(char, bool)>;

#[derive(Clone)]
pub struct Entry {
    pub text: String,
    /// With any stars.
    pub form: Vec<char>,
    pub open_start: bool,
    pub open_end: bool,
    /// The listed one is first.
    pub spellings: Vec<Spelling>,
    /// With a language: stemmed forms, each with the characters of the spelling that has it.
    pub stemmed: Vec<(Vec<char>, Vec<char>)>,
}

impl Entry {
    /// `None` if nothing is left of it.
    pub fn new(settings: &Settings, listed: &str) -> Option<Self> {
        let is_outer = |c: char| c.is_whitespace() || c == '\u{FEFF}';
        let text = Vec::from_iter(listed.trim_matches(is_outer).split_whitespace()).join(" ");
        let mut literal =
            if settings.has_wildcards() { text.replace("\\*", "\0") } else { text.clone() };
        let form = String::from_iter(compared(settings, &literal.replace('\0', "*")));
        let form = Vec::from_iter(Vec::from_iter(form.split_whitespace()).join(" ").chars());
        let open_start = settings.has_wildcards() && literal.starts_with('*');
        literal.drain(..usize::from(open_start));
        let open_end = settings.has_wildcards() && literal.ends_with('*');
        literal.truncate(literal.len() - usize::from(open_end));
        let literal = literal.replace('\0', "*");

        let mut entry =
            Self { text, form, open_start, open_end, spellings: Vec::new(), stemmed: Vec::new() };
        entry.spellings = entry.separated(settings, &literal);
        let ends_in_letters =
            entry.spellings[0].iter().rev().take_while(|c| c.0.is_ascii_alphabetic()).count() >= 3;
        if settings.has_fold(Fold::Accents)
            && nfc(&literal).contains(['ä', 'ö', 'ü', 'Ä', 'Ö', 'Ü'])
        {
            entry.spellings.extend(entry.separated(settings, &without_umlauts(settings, &literal)));
        }
        if settings.has_plurals() && ends_in_letters && !open_end {
            entry.spellings.extend(Vec::from_iter(entry.spellings.iter().flat_map(plurals)));
        }
        let is_all_capitals = literal.contains(|c: char| c.is_uppercase() || c == 'ǅ')
            && !literal.contains(char::is_lowercase);
        if settings.language().is_some() && !(open_start || open_end || is_all_capitals) {
            entry.stem(settings, &literal);
        }
        (!entry.form.is_empty()).then_some(entry)
    }

    fn stem(&mut self, settings: &Settings, literal: &str) {
        for (place, spelling) in
            self.separated(&keeping_accents(settings), literal).iter().enumerate()
        {
            let spelled = String::from_iter(spelling.iter().map(|c| c.0));
            let mut form = stemmed(settings, if place == 0 { literal } else { &spelled });
            form.pop_if(|last| *last == ' ');
            let key = match settings.has_fold(Fold::Accents) {
                _ if place == 0 => self.spellings[0].iter().map(|c| c.0).collect(),
                true => compared(settings, &spelled),
                false => spelled.chars().collect(),
            };
            self.stemmed.push((form, key));
        }
    }

    /// What makes two entries one term.
    pub fn identity(&self) -> impl PartialEq {
        let capitals = self.spellings[0].iter().enumerate().filter(|(_, c)| c.1).map(|(at, _)| at);
        let literal_len =
            if self.open_start || self.open_end { self.spellings[0].len() } else { 0 };
        (&self.form, self.open_start, self.open_end, literal_len, Vec::from_iter(capitals))
    }

    /// `literal` with each choice of its optional separators.
    fn separated(&self, settings: &Settings, literal: &str) -> Vec<Spelling> {
        // Each word, and the characters that were spelled in the gap before it.
        let mut words = vec![(String::new(), Spelling::new())];
        for unit in
            units(settings, literal.as_bytes()).iter().filter(|unit| unit.compared != [NOTHING])
        {
            for (at, &c) in unit.compared.iter().enumerate() {
                let last = words.last().unwrap().1.last().map(|last| last.0);
                if last.is_some_and(|last| {
                    c == ' ' || (settings.has_fold(Fold::Punctuation) && meet(last, c))
                }) {
                    words.push(Default::default());
                }
                let (gap, word) = words.last_mut().unwrap();
                match c {
                    ' ' => gap.push(unit.spelled),
                    _ => word.push((c, at == 0 && settings.is_smart_case() && unit.is_capital())),
                }
            }
        }
        let mut all = vec![Spelling::new()];
        let mut choices = 0;
        for (at, (gap, word)) in words.iter().enumerate() {
            let is_inside = at > 0 && !word.is_empty();
            let is_kept =
                is_inside || (at == 0 && self.open_start) || (word.is_empty() && self.open_end);
            let is_lone_dash = gap.chars().count() == 1 && gap.starts_with(is_dash);
            let is_optional = settings.has_fold(Fold::Punctuation)
                && choices < 4
                && ((is_kept && is_lone_dash)
                    || (is_inside && meet(words[at - 1].1.last().unwrap().0, word[0].0)));
            choices += usize::from(is_optional);
            let listed = is_kept && !gap.is_empty();
            let spaces = [listed, !listed].into_iter().take(1 + usize::from(is_optional));
            let with = |space| {
                all.iter()
                    .map(move |start| [start, &[(' ', false)][..usize::from(space)], word].concat())
            };
            all = spaces.flat_map(with).collect();
        }
        all
    }
}

fn meet(a: char, b: char) -> bool {
    (is_letter(a) && is_digit(b)) || (is_digit(a) && is_letter(b))
}

fn without_umlauts(settings: &Settings, literal: &str) -> String {
    let chars = Vec::from_iter([NOTHING].into_iter().chain(nfc(literal).chars()).chain([NOTHING]));
    let spell = |three: &[char]| {
        let neighbour = if three[2].is_alphabetic() { three[2] } else { three[0] };
        let e = if settings.is_case_sensitive() && neighbour.is_uppercase() { "E" } else { "e" };
        match three[1] {
            'ä' => "ae".into(),
            'ö' => "oe".into(),
            'ü' => "ue".into(),
            'Ä' => format!("A{e}"),
            'Ö' => format!("O{e}"),
            'Ü' => format!("U{e}"),
            other => other.to_string(),
        }
    };
    chars.windows(3).map(spell).collect()
}

fn plurals(spelling: &Spelling) -> Vec<Spelling> {
    let text = String::from_iter(spelling.iter().map(|c| c.0.to_ascii_lowercase()));
    let ends_in = |endings: &str| endings.split(' ').any(|ending| text.ends_with(ending));
    let with = |cut: usize, ending: &str| {
        Vec::from_iter(
            spelling[..spelling.len() - cut]
                .iter()
                .copied()
                .chain(ending.chars().map(|c| (c, false))),
        )
    };
    let all = [
        (!ends_in("s")).then(|| with(0, "s")),
        ends_in("s x z o ch sh").then(|| with(0, "es")),
        (ends_in("y") && !ends_in("ay ey iy oy uy")).then(|| with(1, "ies")),
    ];
    all.into_iter().flatten().collect()
}
