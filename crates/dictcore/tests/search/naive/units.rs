//! A text as the units that are compared.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use dictcore::{Fold, Settings};
use icu_casemap::CaseMapper;
use icu_normalizer::properties::CanonicalCombiningClassMap;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use icu_properties::props::{
    Alphabetic, BidiControl, BinaryProperty, Dash, DefaultIgnorableCodePoint, EmojiModifier,
    EnumeratedProperty, ExtendedPictographic, GeneralCategory, GeneralCategoryGroup, Script,
    Uppercase, VariationSelector,
};

/// Stands for an invalid byte or the edge of the text. No test draws it.
pub const NOTHING: char = char::MAX;

/// What a hit takes or leaves whole.
pub struct Unit {
    pub range: Range<usize>,
    /// Where a hit that ends with it ends.
    pub visible_end: usize,
    pub spelled: char,
    pub compared: Vec<char>,
    /// Whether a zero-width space or a direction mark was dropped from it.
    pub may_end_word: bool,
    pub has_soft_hyphen_last: bool,
}

impl Unit {
    pub fn is_blank(&self) -> bool {
        self.compared == [' ']
    }

    pub fn is_capital(&self) -> bool {
        Uppercase::for_char(self.spelled)
            || GeneralCategory::for_char(self.spelled) == GeneralCategory::TitlecaseLetter
    }
}

pub fn nfc(text: &str) -> String {
    ComposingNormalizer::new_nfc().normalize(text).into()
}

pub fn nfd(text: &str) -> String {
    DecomposingNormalizer::new_nfd().normalize(text).into()
}

pub fn is_letter(c: char) -> bool {
    Alphabetic::for_char(c)
}

pub fn is_digit(c: char) -> bool {
    GeneralCategory::for_char(c) == GeneralCategory::DecimalNumber
}

pub fn is_mark(c: char) -> bool {
    GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(c)) || "ﾞﾟ".contains(c)
}

pub fn is_dash(c: char) -> bool {
    Dash::for_char(c)
}

fn is_combining(c: char) -> bool {
    nfd(&c.to_string()).starts_with(|first| CanonicalCombiningClassMap::new().get_u8(first) != 0)
}

fn is_accent(c: char) -> bool {
    GeneralCategory::for_char(c) == GeneralCategory::NonspacingMark
        && (is_combining(c) || Script::for_char(c) == Script::Inherited)
}

/// The characters that are a later part of some composed one.
static COMPOSING: LazyLock<HashSet<char>> = LazyLock::new(|| {
    let composed = ('\u{C0}'..'\u{20000}').map(String::from).filter(|c| nfc(c) == *c);
    composed.flat_map(|c| Vec::from_iter(nfd(&c).chars().skip(1))).collect()
});

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Settings);

impl Reader<'_> {
    fn reshapes(self) -> bool {
        self.0.folds().any(|fold| fold != Fold::Punctuation)
    }

    fn is_hidden(self, c: char) -> bool {
        self.0.has_fold(Fold::Invisible)
            && DefaultIgnorableCodePoint::for_char(c)
            && !('\u{E0020}'..='\u{E007F}').contains(&c)
    }

    fn is_emoji(self, c: char) -> bool {
        self.0.has_fold(Fold::Invisible)
            && (ExtendedPictographic::for_char(c) || EmojiModifier::for_char(c))
    }

    fn is_dropped(self, c: char) -> bool {
        self.is_hidden(c) || (self.0.has_fold(Fold::Accents) && c == 'ـ')
    }

    fn shaped(self, c: char) -> String {
        let is_covered = || is_letter(c) || is_digit(c) || matches!(c, '\u{FF00}'..='\u{FFEF}');
        let nfkc = || String::from(ComposingNormalizer::new_nfkc().normalize(&c.to_string()));
        let shaped = (self.0.has_fold(Fold::Shapes) && is_covered()).then(nfkc);
        shaped.filter(|shaped| !shaped.starts_with(' ')).unwrap_or(c.into())
    }

    fn unaccented(self, text: &str) -> String {
        let mut out = String::new();
        let mut base = NOTHING;
        for c in nfd(text).chars() {
            base = if is_accent(c) || is_combining(c) { base } else { c };
            let is_shed = is_mark(c)
                && is_letter(base)
                && match Script::for_char(base) {
                    Script::Latin | Script::Greek | Script::Arabic | Script::Hebrew => is_accent(c),
                    Script::Cyrillic => {
                        let composed = nfc(&format!("{base}{c}")).to_lowercase();
                        composed == "ё"
                            || ("\u{300}\u{301}".contains(c) && !["ѓ", "ќ"].contains(&&*composed))
                    }
                    _ => false,
                };
            out.extend((!is_shed).then_some(c));
        }
        let pairs = "ø=o ł=l đ=d ħ=h æ=ae œ=oe"
            .split(' ')
            .flat_map(|pair| [pair.into(), pair.to_uppercase()]);
        pairs.chain(["ß=ss", "ẞ=SS", "ı=i", "ى=ي"].map(String::from)).fold(out, |out, pair| {
            let (from, to) = pair.split_once('=').unwrap();
            out.replace(from, to)
        })
    }

    fn normal(self, text: &str, drops: bool) -> String {
        if !self.reshapes() {
            return nfc(text);
        }
        let links = |at: usize| {
            let [first, next] = [text, text[at..].strip_prefix('\u{200D}').unwrap_or("")];
            first.starts_with(|c| self.is_emoji(c)) && next.starts_with(|c| self.is_emoji(c))
        };
        let mut kept = String::new();
        for (at, c) in text.char_indices() {
            kept.extend(
                self.shaped(c).chars().filter(|&c| links(at) || !(drops && self.is_dropped(c))),
            );
        }
        let text = kept;
        nfc(&if self.0.has_fold(Fold::Accents) && !text.is_ascii() {
            self.unaccented(&text)
        } else {
            text
        })
    }

    fn compare(self, normal: &str) -> String {
        let punctuation = self.0.has_fold(Fold::Punctuation);
        String::from_iter(normal.chars().map(|c| match c {
            '’' => '\'',
            '‘' | 'ʼ' if punctuation => '\'',
            _ if c.is_whitespace() || (punctuation && (is_dash(c) || "_.,/".contains(c))) => ' ',
            _ if self.0.is_case_sensitive() => c,
            _ => CaseMapper::new().simple_fold(c),
        }))
    }

    fn leading(self, c: char) -> char {
        nfd(&self.shaped(c)).chars().next().unwrap()
    }

    fn clings(self, c: char) -> bool {
        let c = self.leading(c);
        is_combining(c) || self.is_dropped(c) || (self.0.has_fold(Fold::Accents) && is_accent(c))
    }

    fn joins(self, sequence: &str, c: char) -> bool {
        let first = sequence.chars().next().unwrap();
        if self.is_dropped(first) || self.compare(&self.shaped(first)) == " " {
            return self.is_dropped(c);
        }
        let joined = sequence.chars().count() - usize::from(!is_combining(first));
        let normal = |text: &str| self.normal(text, true);
        let interacts =
            || normal(&format!("{sequence}{c}")) != normal(sequence) + &normal(&c.to_string());
        let is_linked = self.is_emoji(first) && sequence.ends_with('\u{200D}') && self.is_emoji(c);
        joined < 30 && (is_linked || self.clings(c) || interacts())
    }

    /// Each with whether it is a character of a run from which nothing is dropped.
    fn sequences(self, text: &str) -> Vec<(String, bool)> {
        let may_join = |c: char| {
            self.reshapes()
                && !c.is_ascii()
                && (self.clings(c) || COMPOSING.contains(&self.leading(c)))
        };
        let chars = Vec::from_iter(text.chars().map(|c| (c, may_join(c))));
        let mut sequences: Vec<(String, bool)> = Vec::new();
        let mut passed = 0;
        for run in chars.chunk_by(|a, b| a.1 == b.1) {
            let is_long = run[0].1 && run.len() > 30;
            for &(c, _) in run {
                passed += 1;
                let own = chars[passed..].iter().take(31).take_while(|next| next.1).count();
                let fits = |last: &str| !self.is_emoji(c) || last.chars().count() + own <= 30;
                match sequences.last_mut() {
                    Some((last, false))
                        if !is_long && !c.is_ascii() && self.joins(last, c) && fits(last) =>
                    {
                        last.push(c)
                    }
                    _ => sequences.push((c.into(), is_long)),
                }
            }
        }
        sequences
    }
}

pub fn units(settings: &Settings, text: &[u8]) -> Vec<Unit> {
    let reader = Reader(settings);
    let mut units = Vec::new();
    let mut at = 0;
    let mut push = |len: usize, visible: usize, spelled: &str, compared: &str| {
        let is_dropped = |c: char| reader.is_hidden(c) && !compared.contains(c);
        let parts_words = |c: char| is_dropped(c) && (c == '\u{200B}' || BidiControl::for_char(c));
        let may_end_word = compared != " " && spelled.contains(parts_words);
        let has_soft_hyphen_last = spelled.ends_with(|c| c == '\u{AD}' && reader.is_hidden(c));
        let [spelled, compared] = [spelled, compared]
            .map(|text| if text.is_empty() { vec![NOTHING] } else { text.chars().collect() });
        units.push(Unit {
            range: at..at + len,
            visible_end: at + visible,
            spelled: spelled[0],
            compared,
            may_end_word,
            has_soft_hyphen_last,
        });
        at += len;
    };
    for chunk in text.utf8_chunks() {
        for (sequence, is_kept) in reader.sequences(chunk.valid()) {
            let normal = reader.normal(&sequence, !is_kept);
            let again = nfc(&reader.compare(&normal));
            if normal == sequence && again == reader.compare(&normal) {
                for c in sequence.chars().map(String::from) {
                    push(c.len(), c.len(), &c, &reader.compare(&c));
                }
            } else {
                let visible = sequence.trim_end_matches(|c| reader.is_hidden(c) && !is_kept);
                let selector = sequence[visible.len()..]
                    .chars()
                    .next()
                    .filter(|&c| !visible.is_empty() && VariationSelector::for_char(c));
                push(
                    sequence.len(),
                    visible.len() + selector.map_or(0, char::len_utf8),
                    &sequence,
                    &again,
                );
            }
        }
        chunk.invalid().iter().for_each(|_| push(1, 1, "", ""));
    }
    units
}

pub fn compared(settings: &Settings, text: &str) -> Vec<char> {
    let all = units(settings, text.as_bytes()).into_iter().flat_map(|unit| unit.compared);
    all.filter(|&c| c != NOTHING).collect()
}
