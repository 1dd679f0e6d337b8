//! Which documents are read, and how.

use std::num::NonZero;
use std::path::PathBuf;

use dictc::Column;
use encoding_rs::Encoding;

use super::DictArgs;
use crate::input::Records;
use crate::output::messages;

/// More threads than this only cost memory.
const MOST_THREADS: usize = 256;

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
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.filter(|&threads| threads > 0).unwrap_or_else(cores).min(MOST_THREADS)
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct TextArgs {
    /// The documents' encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub text_encoding: Option<&'static Encoding>,
    #[command(flatten)]
    pub threads: Threads,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a WHATWG label, such as windows-1252, utf-16le or shift_jis")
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

    /// Whether output has to say which input it is about.
    pub fn are_several(&self) -> bool {
        self.paths.len() > 1 || self.paths.iter().any(|path| path.is_dir())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
pub struct RecordArgs {
    /// Read JSON Lines, and look only at this field, such as text or meta.title
    #[arg(long, value_name = "FIELD", conflicts_with = "column")]
    json_field: Option<String>,
    /// Read CSV or TSV, and look only at this column: a number from 1, or a name in the header
    #[arg(long, value_name = "N|NAME", value_parser = super::list::column)]
    column: Option<Column>,
    /// The delimiter for --column [default: detected]
    #[arg(long, value_name = "CHAR", requires = "column", value_parser = ascii_delimiter)]
    text_delimiter: Option<u8>,
}

fn ascii_delimiter(text: &str) -> Result<u8, String> {
    let delimiter = super::delimiter(text)?;
    let fits = delimiter.is_ascii() && !matches!(delimiter, '"' | '\n' | '\r');
    fits.then_some(delimiter as u8)
        .ok_or("expected an ASCII character, but not a quote or a line end".into())
}

impl RecordArgs {
    pub fn records(&self, dict: &DictArgs) -> Option<Records> {
        if matches!(self.column, Some(Column::Number(_))) && dict.list.header {
            messages::warning(
                "--header skips the first row of the list, not of the documents; for their header, \
                 give --column a name",
            );
        }
        let column = self
            .column
            .clone()
            .map(|column| Records::Column { column, delimiter: self.text_delimiter });
        self.json_field.clone().map(Records::JsonField).or(column)
    }
}
