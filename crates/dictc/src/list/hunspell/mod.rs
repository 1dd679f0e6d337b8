//! A Hunspell dictionary: stems with flags in `NAME.dic`, and in `NAME.aff` the affixes that those flags allow.
//!
//! ```text
//! NAME.aff            NAME.dic    terms, each labelled `try`
//! SFX S Y 1           1           try
//! SFX S y ies [^e]y   try/S       tries
//! ```

mod affixes;
mod forms;

use std::collections::HashSet;
use std::fs;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::intake::Intake;
use super::names::{has_extension, list_stem};
use super::places::Places;
use super::sample::Sample;
use super::text::{self, Text};
use super::{Argument, Remedy};
use crate::error::{Cause, Error};
use crate::limits::MOST_FORMS;
use affixes::{Affixes, Flags, numbered};
use forms::Expander;

/// The `.aff` file beside the list at `path`, if that is a `.dic` file and has one.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("en.aff"), "SET UTF-8\n")?;
/// assert_eq!(dictc::affix_file(folder.join("en.dic")), Some(folder.join("en.aff")));
/// assert_eq!(dictc::affix_file(folder.join("de.dic")), None);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn affix_file(path: impl AsRef<Path>) -> Option<PathBuf> {
    let path = Some(path.as_ref()).filter(|path| has_extension(path, &["dic"]))?;
    ["aff", "AFF"].map(|extension| beside(path, extension)).into_iter().find(|it| it.is_file())
}

fn beside(path: &Path, extension: &str) -> PathBuf {
    let mut name = list_stem(path).into_os_string();
    name.extend([".", extension].map(std::ffi::OsStr::new));
    name.into()
}

/// A count, and then words with their flags.
pub fn is_dictionary(it: &Sample<'_>) -> bool {
    let has_flags = |line: &str| {
        line.split_once('/').is_some_and(|(word, flags)| {
            word.contains(char::is_alphabetic)
                && !flags.is_empty()
                && !flags.contains([' ', '/', '.'])
        })
    };
    let count = if it.is_named(&["dic"]) { it.top().split([' ', '\t']).next() } else { None };
    count.unwrap_or(it.top()).parse::<u64>().is_ok()
        && (it.share(has_flags) >= 0.2
            || (it.is_named(&["dic"]) && it.most(|line| line.contains(char::is_alphabetic))))
}

/// One that gets as far as the layouts has no `.aff` beside it.
pub fn refuse(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let doubt = match has_extension(intake.name, &["dic"]) {
        true => {
            let path = beside(intake.name, "aff");
            let path = dictio::wording::shown(&path);
            format!("reads like a Hunspell dictionary, whose forms need {path}, and that is missing")
        }
        false => "reads like a Hunspell dictionary, which must be a file NAME.dic with NAME.aff beside it".into(),
    };
    Err(Sample::new(text, intake.name, &intake.options).refusal(doubt, Vec::new()))
}

/// Reads the `.dic` file that `reader` gives, with the `.aff` file at `path`.
pub fn read(reader: impl Read, path: &Path, intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options.clone();
    let (affixes, encoding) =
        read_affixes(path, options.encoding.as_deref()).map_err(|error| error.in_file(path))?;
    let text = Text::read(text::decode(reader, encoding.as_deref())?, false)?;
    intake.add_source(path);
    intake.summary.say("a Hunspell dictionary");
    intake.summary.say("with every form that its affixes give but no compounds");

    let mut stems = Vec::new();
    for (place, (line, bytes)) in numbered(&text).enumerate() {
        let is_count = || affixes::fields(bytes).next().is_some_and(affixes::is_number);
        if !matches!(bytes, [b'\t' | b'/' | b'#', ..]) && (place > 0 || !is_count()) {
            match Stem::parse(&affixes, &text, line, bytes) {
                Ok(stem) => stems.push(stem),
                Err(error) => intake.skip(error)?,
            }
        }
    }
    // Then `us` is first a form of `us`, and only then of `US`.
    stems.sort_by_key(|stem| stem.word.contains(char::is_uppercase));
    let forbidden = survey(&affixes, &stems)?;
    let places = Places::of_pairs(&options, ["form", "stem"])?;
    let expander = Expander::new(&affixes);
    for stem in stems.iter().filter(|stem| !stem.flags.has(affixes.forbidden)) {
        let outcome = expander.for_each_form(&stem.word, &stem.flags, &mut |form| {
            let is_listed = form == stem.word && !forbidden.stems.contains(form);
            if !is_listed && forbidden.forms.contains(form) {
                return ControlFlow::Continue(());
            }
            let cells = [form.into(), stem.label.as_deref().unwrap_or(&stem.word).into()];
            match intake.take(stem.line, &cells, &places).or_else(|error| intake.skip(error)) {
                Ok(()) => ControlFlow::Continue(()),
                Err(error) => ControlFlow::Break(error),
            }
        });
        outcome.break_value().map_or(Ok(()), Err)?;
    }
    Ok(())
}

/// With the label of both files' encoding.
fn read_affixes(path: &Path, given: Option<&str>) -> Result<(Affixes, Option<String>), Error> {
    let bytes = fs::read(path).map_err(Error::reading)?;
    let decoded = |label: Option<&str>| Text::read(text::decode(&bytes[..], label)?, false);
    let label = match given {
        Some(label) => Some(label.to_owned()),
        None => affixes::declared_encoding(&decoded(None)?)?,
    };
    Ok((Affixes::parse(&decoded(label.as_deref())?)?, label))
}

/// A line of the `.dic` file.
struct Stem {
    line: u64,
    word: String,
    flags: Flags,
    /// Where the word is itself an irregular form of another.
    label: Option<String>,
}

impl Stem {
    fn parse(affixes: &Affixes, text: &Text, line: u64, bytes: &[u8]) -> Result<Self, Error> {
        // A word may have spaces, so what describes it starts at a tab, or at a name such as `po:`.
        let starts_description = |at: usize| {
            matches!(bytes[at..], [b'\t', ..] | [b' ', b'a'..=b'z', b'a'..=b'z', b':', ..])
        };
        let len = (0..bytes.len()).find(|&at| starts_description(at)).unwrap_or(bytes.len());
        let (entry, description) = bytes.split_at(len);
        let slash = (1..len).find(|&at| entry[at] == b'/' && entry[at - 1] != b'\\');
        let (word, flags) = slash.map_or((entry, &[][..]), |at| (&entry[..at], &entry[at + 1..]));
        let flags = affixes::fields(flags).next().unwrap_or_default();
        let label = affixes::fields(affixes.description(description))
            .find_map(|field| field.strip_prefix(b"st:"))
            .map(|stem| text::checked(stem, line, text.encoding).map(String::from));
        let word = text::checked(word, line, text.encoding)?.trim().replace("\\/", "/");
        Ok(Self {
            line,
            word: affixes.without_ignored(&word),
            flags: affixes.flags(flags, text.encoding).map_err(|cause| cause.on_line(line))?,
            label: label.transpose()?,
        })
    }
}

#[derive(Default)]
struct Forbidden<'a> {
    stems: HashSet<&'a str>,
    forms: HashSet<String>,
}

/// Goes through all forms without keeping them, so that too many are refused before they fill the memory.
fn survey<'a>(affixes: &Affixes, stems: &'a [Stem]) -> Result<Forbidden<'a>, Error> {
    let mut forbidden = Forbidden::default();
    let expander = Expander::new(affixes);
    let mut count = 0;
    for stem in stems {
        let is_forbidden = stem.flags.has(affixes.forbidden);
        forbidden.stems.extend(is_forbidden.then_some(&*stem.word));
        let outcome = expander.for_each_form(&stem.word, &stem.flags, &mut |form| {
            forbidden.forms.extend(is_forbidden.then(|| form.into()));
            count += 1;
            if count > MOST_FORMS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if outcome.is_break() || expander.is_spent() {
            let advice = Remedy::new(
                "if its language has a stemmer, list the stems alone and give {}",
                [Argument::named("language")],
            );
            return Err(Error::from(Cause::ManyForms).with_advice(advice));
        }
    }
    forbidden.forms.extend(forbidden.stems.iter().map(|&stem| stem.into()));
    Ok(forbidden)
}
