//! The ways in for a whole list.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use dictcore::Settings;
use dictio::json::starts_like_json;
use dictio::white_space::is_blank;
use dictio::{Column, ErrorKind as InputKind};

use super::intake::{Intake, Purpose};
use super::names::has_extension;
use super::source::Source;
use super::text::{self, Text};
use super::{ListFormat, ListOptions, ListSummary, Separator, hunspell, layouts};
use crate::error::Cause;
use crate::{Builder, Error};

impl Builder {
    /// Adds the terms of the list at `path`. After an error, the rows before it stay added.
    pub fn add_file(
        &mut self,
        path: impl AsRef<Path>,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| Error::reading(error).in_file(path))?;
        self.add_source(path);
        self.add_list(path, file, options)
    }

    /// Like [`Self::add_file`], for a list from anywhere. `name` appears in messages, and its
    /// extension helps to tell the format unless `options` names one. A Hunspell dictionary's [affixes](crate::affix_file)
    /// are read from beside it.
    ///
    /// ```
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("cities.csv", "Oslo;Norway\nLima;Peru\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.term(0).unwrap().labels().next(), Some("Peru"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        read(self, Purpose::Terms, name.as_ref(), &mut reader, options)
    }

    /// Like [`Self::add_list`], but adds each term as an [exception](Self::add_exception), and ignores labels and attributes.
    ///
    /// ```
    /// let mut builder = dictc::Builder::from_terms(Default::default(), ["The", "Hague"])?;
    /// builder.add_exception_list("stop.txt", "of\nthe\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.find_iter("the Hague").count(), 1);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_exception_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        read(self, Purpose::Exceptions, name.as_ref(), &mut reader, options)
    }

    /// Like [`Self::add_list`], but adds each term as a [common word](Self::add_common_word), and ignores labels and attributes.
    ///
    /// ```
    /// let names = dictcore::Settings::default().with_names(true);
    /// let mut builder = dictc::Builder::from_terms(names, ["Essen", "Nice"])?;
    /// builder.add_common_word_list("german.txt", "essen\ntrinken\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.find_iter("in Essen essen, in nice").count(), 2);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_common_word_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        read(self, Purpose::CommonWords, name.as_ref(), &mut reader, options)
    }
}

/// Whether a plain list, such as a dump, needs [`ListFormat::Plain`] to be read line for line under `settings`.
///
/// ```
/// assert!(!dictc::needs_plain_format(b"#promo\ntea\n", &Default::default()));
/// assert!(dictc::needs_plain_format(b"# promo\ntea\n", &Default::default()));
/// ```
pub fn needs_plain_format(mut list: &[u8], settings: &Settings) -> bool {
    let mut builder = Builder::new(settings.clone());
    let summary =
        read(&mut builder, Purpose::Trial, Path::new(""), &mut list, &ListOptions::default());
    !summary.is_ok_and(|summary| summary.layout().is_none())
}

fn read(
    builder: &mut Builder,
    purpose: Purpose,
    name: &Path,
    reader: &mut dyn Read,
    options: &ListOptions,
) -> Result<ListSummary, Error> {
    let summary = check(options)
        .and_then(|()| take_rows(Intake::new(builder, purpose, name, options), reader, options));
    builder.entries.are_judged = false;
    summary.map_err(|error| error.in_file(name))
}

fn take_rows(
    mut intake: Intake<'_>,
    reader: &mut dyn Read,
    options: &ListOptions,
) -> Result<ListSummary, Error> {
    let name = intake.name;
    let affixes = hunspell::affix_file(name).filter(|_| options.format.is_none());
    match (Source::new(reader)?, affixes) {
        (Source::Text(reader), Some(affixes)) => hunspell::read(reader, &affixes, &mut intake)?,
        (Source::Text(reader), None) => {
            let decoded = text::decode(reader, options.encoding.as_deref())?;
            let has_long_lines = match options.format {
                Some(format) => matches!(format, ListFormat::Json | ListFormat::Yaml),
                None => {
                    has_extension(name, &["json", "jsonl", "ndjson", "yaml", "yml"])
                        || starts_like_json(decoded.head())
                }
            };
            layouts::read(&Text::read(decoded, has_long_lines)?, &mut intake)?;
        }
        #[cfg(feature = "workbooks")]
        (Source::Zip(file, allowance), _) => super::sheet::read(file, allowance, &mut intake)?,
        #[cfg(feature = "parquet")]
        (Source::Parquet(file, allowance), _) => {
            super::parquet::read(file, allowance, &mut intake)?
        }
    }
    intake.finish()
}

fn check(options: &ListOptions) -> Result<(), Error> {
    let is_unusable = |text: &str| text.is_empty() || text.contains(['\n', '\r']);
    let is_unusable_separator =
        |separator: &Separator| matches!(separator, Separator::Text(text) if is_unusable(text));
    let (kind, message) = if options.columns().any(|column| *column == Column::Number(0)) {
        (InputKind::NoSuchColumn, "columns are numbered from 1")
    } else if options.delimiter.as_ref().is_some_and(is_unusable_separator) {
        (InputKind::BadDelimiter, "a delimiter cannot be empty, or hold a line end")
    } else if options
        .split
        .iter()
        .chain(options.column_splits.iter().map(|(_, it)| it))
        .any(|it| *it == "".into())
    {
        return Err(Cause::BadOption("terms cannot be split at an empty text").into());
    } else if options
        .comments
        .markers
        .iter()
        .any(|marker| is_unusable(marker) || marker.starts_with(is_blank))
    {
        return Err(Cause::BadOption(
            "a comment's marker cannot be empty, start with white space or hold a line end",
        )
        .into());
    } else {
        return Ok(());
    };
    Err(Error::of_input(kind, message))
}
