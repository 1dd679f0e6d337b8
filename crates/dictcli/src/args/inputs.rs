//! Which documents are read, and how.

use std::path::PathBuf;

use dictrun::{Column, Diagnostics, Encoding, Records, Run};

use super::DictArgs;
use super::values::{column, delimiter};
use crate::output::messages;

#[derive(clap::Args, Clone, Copy)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<usize>,
}

impl Threads {
    pub fn given(self) -> bool {
        self.threads.is_some()
    }

    pub fn get(self) -> usize {
        Run::new(["-"]).threads(self.threads.unwrap_or(0)).thread_count()
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct TextArgs {
    /// The documents' encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL")]
    pub text_encoding: Option<Encoding>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
pub struct InputArgs {
    /// Files and folders, plain or compressed with gzip or zstd; none, or -, is standard input
    #[arg(value_name = "PATH", help_heading = None)]
    pub paths: Vec<PathBuf>,
    /// In folders, read hidden files too
    #[arg(long)]
    pub hidden: bool,
    /// In folders, read files that git ignores too
    #[arg(long)]
    pub no_ignore: bool,
    #[command(flatten)]
    pub text: TextArgs,
}

impl InputArgs {
    pub fn single(path: Option<PathBuf>, text: TextArgs) -> Self {
        Self { paths: path.into_iter().collect(), hidden: false, no_ignore: false, text }
    }

    pub fn run<'a>(
        &self,
        records: &RecordArgs,
        dict: &DictArgs,
        diagnostics: &'a dyn Diagnostics,
    ) -> Run<'a> {
        let standard_input = self.paths.is_empty().then(|| PathBuf::from("-"));
        Run::new(self.paths.iter().chain(&standard_input))
            .hidden(self.hidden)
            .ignored(self.no_ignore)
            .encoding(self.text.text_encoding)
            .threads(self.text.threads.get())
            .records(records.records(dict))
            .diagnostics(diagnostics)
    }

    /// Whether output has to say which input it is about.
    pub fn are_several(&self) -> bool {
        self.paths.len() > 1 || self.paths.iter().any(|path| path.is_dir())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
pub struct RecordArgs {
    /// Read JSON Lines, and look only at this field, such as text or meta.title
    #[arg(long, value_name = "FIELD", group = "records")]
    json_field: Option<String>,
    /// Read CSV or TSV, and look only at this column: a number from 1, or a name in the header
    #[arg(long, value_name = "N|NAME", value_parser = column, group = "records")]
    column: Option<Column>,
    /// The delimiter for --column [default: detected]
    #[arg(long, value_name = "CHAR", requires = "column", value_parser = text_delimiter)]
    text_delimiter: Option<char>,
    /// Take a record without the field or column for unreadable, and not for one without hits
    #[arg(long, requires = "records")]
    require_field: bool,
}

fn text_delimiter(text: &str) -> Result<char, String> {
    let is_syntax = |c: &char| matches!(c, '"' | '\n' | '\r');
    Some(delimiter(text)?)
        .filter(|c| !is_syntax(c))
        .ok_or("a quote or a line end cannot be one".into())
}

impl RecordArgs {
    fn records(&self, dict: &DictArgs) -> Option<Records> {
        if matches!(self.column, Some(Column::Number(_))) && dict.list.header {
            messages::warning(
                "--header skips the first row of the list, not of the documents; for their header, \
                 give --column a name",
            );
        }
        let column = self.column.clone().map(Records::column);
        let column = column
            .map(|column| self.text_delimiter.into_iter().fold(column, Records::with_delimiter));
        self.json_field
            .clone()
            .map(Records::json_field)
            .or(column)
            .map(|records| records.required(self.require_field))
    }
}
