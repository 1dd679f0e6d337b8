//! The other spellings that hit as a term.

use dictcore::Settings;
use dictcore::internal::text::{is_digit, is_letter};
use icu_normalizer::ComposingNormalizer;

use super::glyphs::Glyph;

/// Each doubles the number of a term's keys.
pub const MOST_OPTIONAL_SEPARATORS: usize = 4;

/// `text` with each `ä ö ü` as `ae oe ue`, if it has any.
pub fn with_umlauts_spelled_out(settings: &Settings, text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let chars = Vec::from_iter(ComposingNormalizer::new_nfc().normalize_iter(text.chars()));
    let mut spelled = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let Some(vowel) = "äöüÄÖÜ".chars().zip("aouAOU".chars()).find(|pair| pair.0 == c)
        else {
            spelled.push(c);
            continue;
        };
        // `ÄRGER` is `AERGER`, but smart case asks only for the capital that was there.
        let neighbour = chars.get(at + 1).filter(|c| c.is_alphabetic()).or(chars[..at].last());
        let is_among_capitals = c.is_uppercase() && neighbour.is_some_and(|c| c.is_uppercase());
        spelled.extend([
            vowel.1,
            if is_among_capitals && settings.is_case_sensitive() { 'E' } else { 'e' },
        ]);
    }
    (spelled.chars().count() > chars.len()).then_some(spelled)
}

/// The places where a separator may be or not: each is that of a space, or of the character that one may precede.
/// In a twin, every separator may be left out that is not between digits, unless only two letters would be
/// left: those of `R C` are nearly always something else.
pub fn optional_separators(glyphs: &[Glyph], is_twin: bool) -> impl Iterator<Item = usize> {
    let meet = |a: char, b: char| (is_letter(a) && is_digit(b)) || (is_digit(a) && is_letter(b));
    let is_optional = move |&at: &usize| {
        let [before, after] =
            [at.wrapping_sub(1), at + 1].map(|at| glyphs.get(at).map_or(' ', |glyph| glyph.c));
        let here = glyphs[at];
        if is_twin && here.is_space() && before != ' ' && after != ' ' {
            let are_initials =
                glyphs.len() == 3 && [before, after].iter().all(char::is_ascii_alphabetic);
            return !(are_initials || (is_digit(before) && is_digit(after)));
        }
        here.is_lone_dash || meet(before, if here.is_space() { after } else { here.c })
    };
    (0..glyphs.len()).filter(is_optional)
}

/// Makes `out` the glyphs with a space taken out or put in at each of the `toggled` places.
pub fn toggle_separators(
    glyphs: &[Glyph],
    toggled: impl Iterator<Item = usize>,
    out: &mut Vec<Glyph>,
) {
    out.clear();
    let mut copied = 0;
    for at in toggled {
        out.extend_from_slice(&glyphs[copied..at]);
        out.extend((!glyphs[at].is_space()).then_some(Glyph::plain(' ')));
        copied = at + usize::from(glyphs[at].is_space());
    }
    out.extend_from_slice(&glyphs[copied..]);
}

pub fn has_plurals(glyphs: &[Glyph]) -> bool {
    glyphs
        .last_chunk::<3>()
        .is_some_and(|last| last.iter().all(|glyph| glyph.c.is_ascii_alphabetic()))
}

/// Each is the number of glyphs that stay, and what follows them.
pub fn plurals(glyphs: &[Glyph]) -> impl Iterator<Item = (usize, &'static str)> + use<> {
    let last =
        glyphs.last_chunk().map(|last: &[Glyph; 2]| last.map(|glyph| glyph.c.to_ascii_lowercase()));
    let [before, last] = last.unwrap_or_default();
    let len = glyphs.len();
    let takes_es = matches!((before, last), (_, 's' | 'x' | 'z' | 'o') | ('c' | 's', 'h'));
    let takes_ies = last == 'y' && !"aeiou".contains(before);
    [(last != 's', len, "s"), (takes_es, len, "es"), (takes_ies, len.saturating_sub(1), "ies")]
        .into_iter()
        .filter_map(|(applies, kept, ending)| applies.then_some((kept, ending)))
}
