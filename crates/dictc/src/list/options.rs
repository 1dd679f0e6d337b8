//! How a list is laid out.

use std::path::Path;

use dictio::Column;

use crate::Error;
use crate::error::Cause;

/// The layout of a list.
///
/// ```
/// use dictc::{Builder, ListFormat, ListOptions};
///
/// let mut builder = Builder::new(Default::default());
/// let options = ListOptions::default().with_format(ListFormat::Plain);
/// builder.add_list("names.csv", "Smith, Jo\n".as_bytes(), &options)?;
/// assert_eq!(builder.build()?.term(0).unwrap().text(), "Smith, Jo");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListFormat {
    /// One term a line, with any further columns after tabs. Quotes are ordinary characters.
    Plain,
    /// CSV, with any delimiter.
    Csv,
}

/// How to read a list. By default it is UTF-8, or UTF-16 with a BOM, and CSV if its name ends in
/// `.csv`; terms are in the first column and labels in the second.
///
/// ```
/// use dictc::{Builder, Column, ListOptions};
///
/// let list = b"Stock, March\nkind|code|item\ndrink|17|caf\xE9 cr\xE8me\n";
/// let options = ListOptions::default()
///     .with_encoding("windows-1252")
///     .with_delimiter('|')
///     .with_term_column(Column::Name("Item".into()))
///     .with_label_column(Column::Number(1));
/// let mut builder = Builder::new(Default::default());
/// let summary = builder.add_list("stock", &list[..], &options)?;
/// assert_eq!(summary.first_row(), Some(("café crème", Some("drink"))));
///
/// let skipping = ListOptions::default().with_header(true);
/// assert_eq!(builder.add_list("more", "term\ntea\n".as_bytes(), &skipping)?.rows(), 1);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ListOptions {
    format: Option<ListFormat>,
    pub(super) encoding: Option<String>,
    pub(super) delimiter: Option<char>,
    pub(super) term_column: Option<Column>,
    pub(super) label_column: Option<Column>,
    pub(super) header: bool,
    pub(super) skip_bad_lines: bool,
}

impl ListOptions {
    /// Sets the format, whatever the list's name.
    #[must_use]
    pub fn with_format(self, format: ListFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the encoding, by any WHATWG label. A BOM still overrides it.
    #[must_use]
    pub fn with_encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Sets the delimiter, and so makes the list CSV.
    #[must_use]
    pub fn with_delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Sets the column of the terms. If that is the second, labels need a column named too.
    #[must_use]
    pub fn with_term_column(self, column: Column) -> Self {
        Self { term_column: Some(column), ..self }
    }

    /// Sets the column of the labels.
    #[must_use]
    pub fn with_label_column(self, column: Column) -> Self {
        Self { label_column: Some(column), ..self }
    }

    /// Skips the first row.
    #[must_use]
    pub fn with_header(self, header: bool) -> Self {
        Self { header, ..self }
    }

    /// Skips a line that has invalid bytes, a NUL, a stray quote, no term's column or too long a term,
    /// and goes on. A warning counts them, and so does [`ListSummary::bad_lines`](crate::ListSummary).
    #[must_use]
    pub fn with_skip_bad_lines(self, skip_bad_lines: bool) -> Self {
        Self { skip_bad_lines, ..self }
    }

    pub(super) fn format_for(&self, name: &Path) -> Result<ListFormat, Error> {
        let named_csv =
            name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        match (self.format, self.delimiter) {
            (Some(ListFormat::Plain), Some(delimiter)) if delimiter != '\t' => {
                Err(Cause::DelimiterWithoutCsv.into())
            }
            (Some(format), _) => Ok(format),
            (None, delimiter) if named_csv || delimiter.is_some() => Ok(ListFormat::Csv),
            (None, _) => Ok(ListFormat::Plain),
        }
    }

    /// The headings by which columns are named.
    pub(super) fn headings(&self) -> impl Iterator<Item = &str> {
        [&self.term_column, &self.label_column].into_iter().filter_map(|column| match column {
            Some(Column::Name(name)) => Some(name.as_str()),
            _ => None,
        })
    }
}
