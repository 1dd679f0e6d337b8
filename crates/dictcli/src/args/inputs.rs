//! Which documents are read, and how.

use std::path::PathBuf;

use dictrun::{Diagnostics, Encoding, Run};

use super::{DictArgs, RecordArgs};

#[derive(clap::Args, Clone, Copy)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    pub(super) threads: Option<usize>,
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
    /// Files and folders, plain, gzip, zstd or Parquet; none, or -, is standard input
    #[arg(value_name = "PATH", help_heading = None)]
    pub paths: Vec<PathBuf>,
    /// In folders, read only the files that GLOB picks, or with a leading !, all but those; repeatable
    #[arg(short = 'g', long = "glob", value_name = "GLOB")]
    globs: Vec<String>,
    /// In folders, read hidden files too
    #[arg(long)]
    hidden: bool,
    /// In folders, read files that git ignores too
    #[arg(long)]
    no_ignore: bool,
    #[command(flatten)]
    text: TextArgs,
}

impl InputArgs {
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
            .globs(&self.globs)
            .unescape(records.escapes())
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
