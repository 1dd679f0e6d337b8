//! How a list is read.

use dictc::{Column, ListFormat, ListOptions, Separator};

use super::values::{column, separator};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One term a line, then perhaps a tab and a label
    #[value(alias = "text", alias = "txt")]
    Plain,
    /// The same as plain: quotes are ordinary characters
    Tsv,
    /// Cells may be quoted, and the delimiter is detected
    Csv,
    /// JSON or JSON Lines: strings, objects, or one object from terms to labels
    #[value(alias = "jsonl", alias = "ndjson")]
    Json,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a list")]
pub struct ListArgs {
    /// The layout of a list that is text [default: by a name that ends in .csv, .json or .jsonl, else plain]
    #[arg(long, value_name = "FORMAT", overrides_with = "list_format")]
    list_format: Option<Format>,
    /// The list's encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The sheet of a workbook: a name, or a number from 1 [default: the first with any cells]
    #[arg(long, value_name = "NAME|N")]
    sheet: Option<String>,
    /// What starts a comment, at the start of a line or after white space. It can be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment: Vec<String>,
    /// What comes between cells: a character of CSV; or without quoting, longer text or `whitespace`
    #[arg(long, value_name = "TEXT", value_parser = separator, allow_hyphen_values = true)]
    delimiter: Option<Separator>,
    /// A column of terms: a number from 1, or a name in the header. It can be repeated
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    term_column: Vec<Column>,
    /// A cell of terms may hold several, with this between them
    #[arg(long, value_name = "CHAR", value_parser = separator, allow_hyphen_values = true)]
    split: Option<Separator>,
    /// A column of labels. It can be repeated [default: 2, unless it has another use]
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    label_column: Vec<Column>,
    /// Keep this cell of each row, and give it with each hit in jsonl. It can be repeated
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    attribute_column: Vec<Column>,
    /// Add the list's file name, less its extension, as a label
    #[arg(long)]
    pub(super) label_from_name: bool,
    /// Skip the list's first row
    #[arg(long)]
    pub(super) header: bool,
    /// Skip this many lines at the list's start, such as titles
    #[arg(long, value_name = "N", overrides_with = "skip_lines")]
    skip_lines: Option<u64>,
    /// Skip lines with invalid bytes, a stray quote or too long a term, and say how many
    #[arg(long)]
    skip_bad_lines: bool,
}

impl ListArgs {
    pub fn options(&self) -> ListOptions {
        let mut options = ListOptions::default()
            .with_comments(&self.comment)
            .with_term_columns(self.term_column.clone())
            .with_label_columns(self.label_column.clone())
            .with_attribute_columns(self.attribute_column.clone())
            .with_label_from_name(self.label_from_name)
            .with_header(self.header)
            .with_skipped_lines(self.skip_lines.unwrap_or(0))
            .with_skip_bad_lines(self.skip_bad_lines);
        if let Some(format) = self.list_format {
            options = options.with_format(match format {
                Format::Plain | Format::Tsv => ListFormat::Plain,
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
        if let Some(separator) = &self.split {
            options = options.with_split(separator.clone());
        }
        options
    }
}
