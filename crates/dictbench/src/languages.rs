//! Real text in many scripts, from the translations in Debian's packages, with its own words as the list.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use icu_normalizer::DecomposingNormalizer;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use crate::workloads::{LEAST_TEXT, cached, package};

const PACKAGES: [&str; 3] = ["libglib2.0-data", "libgtk-3-common", "evolution-common"];
const LONGEST_TERM: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    AsWritten,
    Decomposed,
    WithVowels,
}

/// The list and the text of a locale. Only the text is decomposed.
pub fn workload(locale: &str, spelling: Spelling) -> Result<[PathBuf; 2]> {
    let written = || {
        let text = translations(locale)?;
        anyhow::Ok(if spelling == Spelling::WithVowels { with_vowels(&text) } else { text })
    };
    let list = cached(&format!("{locale}.list"), || {
        let text = written()?;
        let words =
            text.split(|c| !is_letter(c)).filter(|word| (1..=LONGEST_TERM).contains(&word.len()));
        Ok(BTreeSet::from_iter(words)
            .into_iter()
            .flat_map(|word| [word, "\n"])
            .collect::<String>()
            .into())
    })?;
    let is_decomposed = spelling == Spelling::Decomposed;
    let text = cached(&format!("{locale}{}.txt", if is_decomposed { "-nfd" } else { "" }), || {
        let text = written()?;
        let text = if is_decomposed {
            DecomposingNormalizer::new_nfd().normalize(&text).into()
        } else {
            text
        };
        Ok(text.repeat(LEAST_TEXT.div_ceil(text.len())).into())
    })?;
    Ok([list, text])
}

fn is_letter(c: char) -> bool {
    let letters = GeneralCategoryGroup::Letter.union(GeneralCategoryGroup::Mark);
    letters.contains(CodePointMapData::<GeneralCategory>::new().get(c))
}

/// The messages that are translated into letters beyond ASCII, one on each line.
fn translations(locale: &str) -> Result<String> {
    let mut text = String::new();
    for name in PACKAGES {
        let folder = package(name)?.join(format!("usr/share/locale/{locale}/LC_MESSAGES"));
        let paths = fs::read_dir(&folder).with_context(|| folder.display().to_string())?;
        for path in paths.map(|entry| Ok(entry?.path())).collect::<Result<BTreeSet<_>>>()? {
            let catalog = fs::read(&path)?;
            let messages =
                messages(&catalog).with_context(|| format!("{} is no catalog", path.display()))?;
            let forms = messages.into_iter().flat_map(|message| message.split('\0'));
            text.extend(forms.filter(|form| !form.is_ascii()).flat_map(|form| [form, "\n"]));
        }
    }
    Ok(text)
}

/// The translations in a little-endian `.mo` file. The first is its header.
fn messages(catalog: &[u8]) -> Option<Vec<&str>> {
    let number = |at: usize| Some(u32::from_le_bytes(*catalog.get(at..)?.first_chunk()?) as usize);
    let count = number(8)?;
    let table = number(16)?;
    let message =
        |entry| str::from_utf8(catalog.get(number(entry + 4)?..)?.get(..number(entry)?)?).ok();
    (1..count).map(|place| message(table + 8 * place)).collect()
}

/// Translations have almost no vowel marks, so each Arabic consonant gets one, chosen by its word so far.
/// One in eight is also doubled, with the shadda first as people type it. NFC has to swap those two.
fn with_vowels(text: &str) -> String {
    const VOWELS: [char; 4] = ['\u{64E}', '\u{64F}', '\u{650}', '\u{652}'];
    const SHADDA: char = '\u{651}';
    let mut marked = String::new();
    let mut hash = 0_u32;
    for c in text.chars().filter(|c| !('\u{64B}'..='\u{652}').contains(c)) {
        marked.push(c);
        hash = if is_letter(c) { (hash ^ u32::from(c)).wrapping_mul(0x9E37_79B1) } else { 0 };
        if ('ب'..='ي').contains(&c) {
            marked.extend((hash >> 29 == 0).then_some(SHADDA));
            marked.push(VOWELS[(hash >> 20) as usize % VOWELS.len()]);
        }
    }
    marked
}
