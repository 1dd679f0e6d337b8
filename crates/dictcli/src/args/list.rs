//! How a list is read.

use dictc::{Column, ListFormat, ListOptions, Separator, TermTemplate};

use super::values::{column, condition, separator, split};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Each line as it stands: a term, then perhaps a tab and a label
    #[value(alias = "text", alias = "txt")]
    Plain,
    /// A table with tabs between its cells
    Tsv,
    /// Cells may be quoted, and the delimiter is detected
    Csv,
    /// JSON or JSON Lines: strings, objects, or one object from terms to labels
    #[value(alias = "jsonl", alias = "ndjson")]
    Json,
    /// YAML, in the shapes of JSON
    #[value(alias = "yml")]
    Yaml,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a list")]
pub struct ListArgs {
    /// The layout of a list that is text [default: by its name and its rows]
    #[arg(long, value_name = "FORMAT", overrides_with = "list_format")]
    list_format: Option<Format>,
    /// The list's encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The sheet of a workbook: a name, or a number from 1 [default: all, if they have one header]
    #[arg(long, value_name = "NAME|N")]
    sheet: Option<String>,
    /// What starts a comment, at the start of a line or after white space. It can be repeated [default: '# ', if a line starts so]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment: Vec<String>,
    /// What comes between cells: a character of CSV; or without quoting, longer text or `whitespace`
    #[arg(long, value_name = "TEXT", value_parser = separator, allow_hyphen_values = true)]
    delimiter: Option<Separator>,
    /// A column of terms: a number from 1, a name in the header, or the a.b of an array in JSON. It can be repeated [default: by its heading]
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    term_column: Vec<Column>,
    /// A term made of a row's cells, as in '{first} {last}'. It can be repeated
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    term: Vec<TermTemplate>,
    /// The cells of this column, or of every column of terms, may hold several with CHAR between them. It can be repeated
    #[arg(long, value_name = "[COLUMN=]CHAR", value_parser = split, allow_hyphen_values = true)]
    split: Vec<(Option<Column>, Separator)>,
    /// Read only such rows. It can be repeated, and values of one column are alternatives
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = condition)]
    conditions: Vec<(Column, String)>,
    /// From a table of people, take no first or last name alone, and none with an initial
    #[arg(long)]
    full_names_only: bool,
    /// A column of labels. It can be repeated [default: by its heading, or the other of two]
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    label_column: Vec<Column>,
    /// Keep this cell of each row, and give it with each hit in jsonl. It can be repeated
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    attribute_column: Vec<Column>,
    /// Add the list's file name, less its extension, as a label
    #[arg(long)]
    pub(super) label_from_name: bool,
    /// The list's first row is a header, whatever it says
    #[arg(long)]
    pub(super) header: bool,
    /// Skip this many lines at the list's start, such as titles
    #[arg(long, value_name = "N", overrides_with = "skip_lines")]
    skip_lines: Option<u64>,
    /// Skip lines that cannot be read, and say how many
    #[arg(long)]
    skip_bad_lines: bool,
}

impl ListArgs {
    pub fn options(&self) -> ListOptions {
        let mut options = ListOptions::default()
            .with_comments(&self.comment)
            .with_term_columns(self.term_column.clone())
            .with_term_templates(self.term.clone())
            .with_column_splits(
                self.split.iter().cloned().filter_map(|(column, by)| Some((column?, by))),
            )
            .with_conditions(self.conditions.clone())
            .with_full_names_only(self.full_names_only)
            .with_label_columns(self.label_column.clone())
            .with_attribute_columns(self.attribute_column.clone())
            .with_label_from_name(self.label_from_name)
            .with_header(self.header)
            .with_skipped_lines(self.skip_lines.unwrap_or(0))
            .with_skip_bad_lines(self.skip_bad_lines);
        if let Some(format) = self.list_format {
            options = options.with_format(match format {
                Format::Plain => ListFormat::Plain,
                Format::Tsv => ListFormat::Tsv,
                Format::Yaml => ListFormat::Yaml,
                Format::Csv => ListFormat::Csv,
                Format::Json => ListFormat::Json,
            });
        }
        if let Some(label) = &self.encoding {
            options = options.with_encoding(label);
        }
        if let Some(sheet) = &self.sheet {
            options = options.with_sheet(sheet);
        }
        if let Some(delimiter) = &self.delimiter {
            options = options.with_delimiter(delimiter.clone());
        }
        if let Some((_, separator)) = self.split.iter().rfind(|(column, _)| column.is_none()) {
            options = options.with_split(separator.clone());
        }
        options
    }
}
