//! How a list is laid out.

use std::path::Path;

use dictio::Column;

use super::names::has_extension;
use super::{Separator, TermTemplate};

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
    /// One term a line as it stands, with any further columns after tabs. Nothing is taken for a comment, a
    /// header, a quote or a wildcard unless an option says so, and the list may be empty.
    Plain,
    /// A table with tabs between its cells.
    Tsv,
    /// CSV, with any delimiter.
    Csv,
    /// JSON or JSON Lines: strings, arrays of cells, objects whose keys are the columns, or one object from
    /// each term to its labels.
    Json,
    /// YAML, in the shapes of JSON.
    Yaml,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Comments {
    pub markers: Vec<String>,
    /// The list has lines that start with `# `, so those like `## Fruit` and `#-----` are comments too.
    pub has_remarks: bool,
    /// What may come between that list's cells.
    pub delimiters: &'static [u8],
}

/// How to read a list. By default it is UTF-8, or UTF-16 with a BOM, and its name and its rows tell its layout. One
/// that leaves doubt is an [error](crate::ErrorKind::Doubtful). An option overrides just what it names.
///
/// With the features `compression`, `workbooks` and `parquet`, those kinds of file are known by their first
/// bytes. An option that does not suit a list's kind is ignored, so one set can serve several lists.
///
/// ```
/// use dictc::{Builder, ListOptions};
///
/// let list = b"Stock, March\nkind|code|item\ndrink|17|caf\xE9 cr\xE8me\n";
/// let options = ListOptions::default()
///     .with_encoding("windows-1252")
///     .with_delimiter('|')
///     .with_term_columns(["Item"])
///     .with_label_columns([1]);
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
    pub(super) format: Option<ListFormat>,
    pub(super) encoding: Option<String>,
    pub(super) sheet: Option<String>,
    pub(super) comments: Comments,
    pub(super) skipped_lines: u64,
    pub(super) delimiter: Option<Separator>,
    pub(super) split: Option<Separator>,
    pub(super) column_splits: Vec<(Column, Separator)>,
    pub(super) term_columns: Vec<Column>,
    pub(super) term_templates: Vec<TermTemplate>,
    pub(super) conditions: Vec<(Column, String)>,
    pub(super) full_names_only: bool,
    /// As under [`ListFormat::Plain`], but the name still tells CSV and JSON.
    pub(super) is_literal: bool,
    pub(super) label_columns: Vec<Column>,
    pub(super) attribute_columns: Vec<Column>,
    pub(super) label_from_name: bool,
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

    /// Sets the sheet of a workbook: its name, or else its number from 1. By default all are read that
    /// are neither empty nor hidden, and those must have the same header.
    #[must_use]
    pub fn with_sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Sets what starts a comment, where it starts a line or follows white space, outside any quotes of CSV or JSON.
    /// That takes the place of the comments that the list shows itself to have.
    ///
    /// ```
    /// let options = dictc::ListOptions::default().with_comments(["#"]);
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("languages", "# Typed\nC# # since 2000\n".as_bytes(), &options)?;
    /// assert!(builder.build()?.terms().map(|term| term.text()).eq(["C#"]));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_comments(self, markers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let markers = markers.into_iter().map(Into::into).collect();
        Self { comments: Comments { markers, ..Comments::default() }, ..self }
    }

    /// Skips this many lines at the start, or rows of a sheet, whatever they hold.
    #[must_use]
    pub fn with_skipped_lines(self, skipped_lines: u64) -> Self {
        Self { skipped_lines, ..self }
    }

    /// Sets the delimiter. One of a single character makes the list CSV, with quoting, unless its format is set.
    #[must_use]
    pub fn with_delimiter(self, delimiter: impl Into<Separator>) -> Self {
        Self { delimiter: Some(delimiter.into()), ..self }
    }

    /// Says that a cell of terms may hold several, with this between them. [`Separator`] has an example.
    #[must_use]
    pub fn with_split(self, separator: impl Into<Separator>) -> Self {
        Self { split: Some(separator.into()), ..self }
    }

    /// Like [`Self::with_split`], but each for just one column, which may be one of labels.
    #[must_use]
    pub fn with_column_splits(
        self,
        splits: impl IntoIterator<Item = (impl Into<Column>, impl Into<Separator>)>,
    ) -> Self {
        let splits =
            splits.into_iter().map(|(column, separator)| (column.into(), separator.into()));
        Self { column_splits: splits.collect(), ..self }
    }

    /// Sets terms that are made of a row's cells. [`TermTemplate`] has an example.
    #[must_use]
    pub fn with_term_templates(self, templates: impl IntoIterator<Item = TermTemplate>) -> Self {
        Self { term_templates: templates.into_iter().collect(), ..self }
    }

    /// Reads only the rows that have these values in these columns, in any case. Values of one column are alternatives.
    ///
    /// ```
    /// let list = "name,country\nOslo,NO\nBern,CH\nLima,PE\n";
    /// let options = dictc::ListOptions::default().with_conditions([("country", "NO"), ("country", "PE")]);
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("places.csv", list.as_bytes(), &options)?;
    /// assert!(builder.build()?.terms().map(|term| term.text()).eq(["Lima", "Oslo"]));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_conditions(
        self,
        conditions: impl IntoIterator<Item = (impl Into<Column>, impl Into<String>)>,
    ) -> Self {
        let conditions =
            conditions.into_iter().map(|(column, value)| (column.into(), value.into()));
        Self { conditions: conditions.collect(), ..self }
    }

    /// Leaves the short forms out of a table of people: `A. Lee`, `Ann` and `Lee`.
    #[must_use]
    pub fn with_full_names_only(self, full_names_only: bool) -> Self {
        Self { full_names_only, ..self }
    }

    /// Sets the columns of terms. Each term of a row gets all of its labels and attributes. In an object of JSON or
    /// YAML, a dotted name may also be that of the array or the map that is the list.
    ///
    /// ```
    /// let list = "id,name,aliases,country\n17,Mumbai,Bombay|Bambai,IN\n";
    /// let options = dictc::ListOptions::default()
    ///     .with_term_columns(["name", "aliases"])
    ///     .with_split('|')
    ///     .with_attribute_columns(["id", "country"]);
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("places.csv", list.as_bytes(), &options)?;
    ///
    /// let places = builder.build()?;
    /// assert_eq!(places.get("bombay").unwrap().attributes().next().unwrap().get("id"), Some("17"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_term_columns(self, columns: impl IntoIterator<Item = impl Into<Column>>) -> Self {
        Self { term_columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the columns of labels. By default they are those under a known heading, or else the other column of
    /// two. Where the terms are given by number, they are the second column, unless that has another use.
    #[must_use]
    pub fn with_label_columns(self, columns: impl IntoIterator<Item = impl Into<Column>>) -> Self {
        Self { label_columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Keeps these cells of each row as [attributes](dictcore::Attributes). Each has the name that is given
    /// here. One that is given by number has its heading, or failing that the number.
    #[must_use]
    pub fn with_attribute_columns(
        self,
        columns: impl IntoIterator<Item = impl Into<Column>>,
    ) -> Self {
        Self { attribute_columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives each term one more label: the list's file name, less its extension.
    #[must_use]
    pub fn with_label_from_name(self, label_from_name: bool) -> Self {
        Self { label_from_name, ..self }
    }

    /// Takes the first row for a header, whatever it says.
    #[must_use]
    pub fn with_header(self, header: bool) -> Self {
        Self { header, ..self }
    }

    /// Skips a line that has invalid bytes, a NUL, a stray quote, no term's column or too long a term,
    /// and goes on. A warning counts them.
    #[must_use]
    pub fn with_skip_bad_lines(self, skip_bad_lines: bool) -> Self {
        Self { skip_bad_lines, ..self }
    }

    /// The sheet that was set.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// The options for a list of exceptions beside this list. They share only the comments, and whether lines are
    /// taken as they stand, since the rest describes this list's columns.
    #[must_use]
    pub fn for_exceptions(&self) -> Self {
        Self { comments: self.comments.clone(), is_literal: self.is_literal(), ..Self::default() }
    }

    /// Whether nothing is to be made of what the rows look like.
    pub(super) fn is_literal(&self) -> bool {
        self.is_literal || self.format == Some(ListFormat::Plain)
    }

    pub(super) fn is_csv(&self, name: &Path) -> bool {
        match (self.format, &self.delimiter) {
            (_, Some(delimiter)) if delimiter.as_char().is_none() => false,
            (Some(format), _) => format == ListFormat::Csv,
            (None, delimiter) => delimiter.is_some() || has_extension(name, &["csv"]),
        }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &Column> {
        let in_templates = self.term_templates.iter().flat_map(TermTemplate::columns);
        (self
            .term_columns
            .iter()
            .chain(in_templates)
            .chain(&self.label_columns)
            .chain(&self.attribute_columns))
        .chain(self.conditions.iter().map(|(column, _)| column))
        .chain(self.column_splits.iter().map(|(column, _)| column))
    }

    /// Those that are not of terms.
    pub(super) fn other_columns_mut(&mut self) -> impl Iterator<Item = &mut Column> {
        (self.label_columns.iter_mut().chain(&mut self.attribute_columns))
            .chain(self.conditions.iter_mut().map(|(column, _)| column))
            .chain(self.column_splits.iter_mut().map(|(column, _)| column))
    }

    pub(super) fn names_terms(&self) -> bool {
        !self.term_columns.is_empty() || !self.term_templates.is_empty()
    }

    pub(super) fn numbers_terms(&self) -> bool {
        self.term_columns.iter().any(|column| matches!(column, Column::Number(_)))
    }

    pub(super) fn names_other_columns(&self) -> bool {
        !self.label_columns.is_empty() || !self.attribute_columns.is_empty()
    }

    pub(super) fn has_splits(&self) -> bool {
        self.split.is_some() || !self.column_splits.is_empty()
    }

    pub(super) fn has_columns(&self) -> bool {
        self.columns().next().is_some()
    }

    /// The headings by which columns are named.
    pub(super) fn headings(&self) -> impl Iterator<Item = &str> {
        self.columns().filter_map(|column| match column {
            Column::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    pub(super) fn has_headings(&self) -> bool {
        self.headings().next().is_some()
    }
}
