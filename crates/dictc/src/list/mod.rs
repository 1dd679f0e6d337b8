//! Reads a list as people save it: bytes become lines, lines rows, and rows terms and labels.

mod binary;
mod columns;
mod csv;
mod delimiter;
mod lines;
mod options;
mod summary;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use dictio::Column;
pub use options::{ListFormat, ListOptions};
pub use summary::{ListSummary, Warning};

use crate::error::Cause;
use crate::tidy::is_blank;
use crate::{Builder, Error};
use columns::Columns;
use lines::Lines;
use summary::Doubt;

const ROWS_FOR_A_PATTERN: u64 = 3;

impl Builder {
    /// Adds the terms of the list at `path`. After an error, the rows before it stay added.
    pub fn add_file(
        &mut self,
        path: impl AsRef<Path>,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let path = path.as_ref();
        let file =
            File::open(path).map_err(|error| Error::from(Cause::Read(error)).in_file(path))?;
        self.add_list(path, file, options)
    }

    /// Like [`Self::add_file`], for a list from anywhere. `name` appears in messages, and its
    /// extension chooses the format unless `options` does.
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
        let name = name.as_ref();
        read(self, name, &mut reader, options).map_err(|error| error.in_file(name))
    }
}

fn read(
    builder: &mut Builder,
    name: &Path,
    reader: &mut dyn Read,
    options: &ListOptions,
) -> Result<ListSummary, Error> {
    let format = options.format_for(name)?;
    let mut columns = Columns::new(builder, name, options)?;
    let lines = Lines::new(reader, options.encoding.as_deref())?;
    match format {
        ListFormat::Plain => read_plain(lines, options, &mut columns)?,
        ListFormat::Csv => read_csv(lines, options, &mut columns)?,
    }
    columns.finish()
}

fn read_plain(
    lines: Lines<'_>,
    options: &ListOptions,
    columns: &mut Columns<'_>,
) -> Result<(), Error> {
    let mut all_look_delimited = true;
    lines.for_each(|number, mut line| {
        all_look_delimited =
            all_look_delimited && (looks_delimited(line) || line.trim().is_empty());
        if number == 1 && looks_like_json(line) {
            columns.summary.doubt(Doubt::Json, number);
        }
        if line.starts_with('"') && line.split('\t').next().is_some_and(looks_quoted) {
            columns.summary.doubt(Doubt::Quoted, number);
        }
        if memchr::memchr(b'\t', line.as_bytes()).is_none() {
            return columns.take_row(number, &[line]);
        }
        // Until a column is named, a leading tab is outer white space and not an empty cell.
        if options.term_column.is_none() && options.label_column.is_none() {
            let trimmed = line.trim_start_matches(is_blank);
            if !trimmed.is_empty() && line[..line.len() - trimmed.len()].contains('\t') {
                columns.summary.doubt(Doubt::LeadingTab, number);
            }
            line = trimmed;
        }
        columns.take_row(number, &line.split('\t').collect::<Vec<_>>())
    })?;
    if all_look_delimited && columns.summary.rows >= ROWS_FOR_A_PATTERN {
        columns.summary.doubt(Doubt::Delimited, 0);
    }
    Ok(())
}

/// Whether a line may be a CSV row. Punctuation, as in `Smith, John`, has a space after it.
fn looks_delimited(line: &str) -> bool {
    let mut after_delimiters = line.split([',', ';']).skip(1);
    !line.contains('\t') && after_delimiters.any(|cell| cell.starts_with(|c| c != ' '))
}

/// Whether a first line opens an array or an object of strings.
fn looks_like_json(line: &str) -> bool {
    let inside = line.trim_start_matches(['[', '{', ' ']);
    line.starts_with(['[', '{']) && (inside.is_empty() || inside.starts_with('"'))
}

/// Whether a spreadsheet may have put the quotes there.
fn looks_quoted(cell: &str) -> bool {
    cell.len() > 2 && cell.trim_end().ends_with('"')
}

/// Choosing the delimiter takes all the rows, so a CSV list is read whole.
fn read_csv(
    lines: Lines<'_>,
    options: &ListOptions,
    columns: &mut Columns<'_>,
) -> Result<(), Error> {
    let mut text = String::new();
    let mut declared = None;
    lines.for_each(|number, line| {
        match delimiter::declared(line).filter(|_| number == 1) {
            Some(delimiter) => declared = Some(delimiter),
            None => text.push_str(line),
        }
        text.push('\n');
        Ok(())
    })?;
    let delimiter = match options.delimiter.or(declared) {
        Some(bad @ ('"' | '\n' | '\r')) => return Err(Cause::BadDelimiter(bad).into()),
        Some(delimiter) => delimiter,
        None => delimiter::detect(&text, options)?,
    };
    csv::for_each_row(&text, delimiter, |line, cells| columns.take_row(line, cells))
}
