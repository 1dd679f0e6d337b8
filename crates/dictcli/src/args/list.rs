//! How a list is read and compiled.

use std::path::Path;

use anyhow::{Result, ensure};
use dictc::{Builder, Column, ListFormat, ListOptions, ListSummary};
use dictcore::{Dictionary, Settings};
use dictrun::is_standard_input;

use super::list_file::ListFile;
use super::settings::SettingsArgs;
use super::values::{column, delimiter};
use crate::advice;
use crate::output::{messages, progress};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One term a line, then perhaps a tab and a label
    #[value(alias = "text", alias = "txt")]
    Plain,
    /// The same as plain: quotes are ordinary characters
    Tsv,
    /// Cells may be quoted, and the delimiter is detected
    Csv,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a list")]
pub struct ListArgs {
    /// The list's layout [default: csv if its name ends in .csv, else plain]
    #[arg(long, value_name = "FORMAT")]
    list_format: Option<Format>,
    /// The list's encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The delimiter of a CSV list
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The column of the terms: a number from 1, or a name in the header
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    term_column: Option<Column>,
    /// The column of the labels: a number from 1, or a name in the header
    #[arg(long, value_name = "N|NAME", value_parser = column)]
    label_column: Option<Column>,
    /// Skip the list's first row
    #[arg(long)]
    pub(super) header: bool,
    /// Skip lines with invalid bytes, a stray quote or too long a term, and say how many
    #[arg(long)]
    skip_bad_lines: bool,
}

impl ListArgs {
    pub fn options(&self) -> ListOptions {
        let mut options = ListOptions::default()
            .with_header(self.header)
            .with_skip_bad_lines(self.skip_bad_lines);
        if let Some(format) = self.list_format {
            options = options.with_format(if matches!(format, Format::Csv) {
                ListFormat::Csv
            } else {
                ListFormat::Plain
            });
        }
        if let Some(label) = &self.encoding {
            options = options.with_encoding(label);
        }
        if let Some(delimiter) = self.delimiter {
            options = options.with_delimiter(delimiter);
        }
        if let Some(column) = &self.term_column {
            options = options.with_term_column(column.clone());
        }
        if let Some(column) = &self.label_column {
            options = options.with_label_column(column.clone());
        }
        options
    }

    /// Compiles the list at `path` in memory, and reports its warnings.
    pub fn compile(
        &self,
        path: &Path,
        settings: &SettingsArgs,
    ) -> Result<(Dictionary, ListSummary)> {
        ensure!(
            settings.exceptions.read_standard_input() + usize::from(is_standard_input(path)) <= 1,
            "only one list can come from standard input; name a file for the other"
        );
        let mut builder = Builder::new(settings.over(&Settings::default())?);
        settings.exceptions.add_to(&mut builder)?;
        let ListFile { name, reader, size } = ListFile::open(path)?;
        progress::begin("reading the list", size);
        let summary = builder
            .add_list(name, progress::Counted(reader), &self.options())
            .map_err(advice::on_list)?;
        summary.warnings().iter().for_each(messages::warning);
        progress::set_activity("building the index");
        let dictionary = builder.build()?;
        progress::finish();
        Ok((dictionary, summary))
    }
}
