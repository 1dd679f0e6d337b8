//! Which documents are read, and how.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use dictrun::{Encoding, Kind, Run};

use super::values::ForFiles;
use super::{DictArgs, RecordArgs};
use crate::reporter::Reporter;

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

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
pub struct InputArgs {
    /// Files and folders, each read as what it is, compressed or not; none, or -, is standard input
    #[arg(value_name = "PATH", help_heading = None)]
    pub paths: Vec<PathBuf>,
    /// In folders, read only the files that GLOB picks, or with a leading !, all but those; repeatable
    #[arg(short = 'g', long = "glob", value_name = "GLOB")]
    globs: Vec<String>,
    /// In folders, leave out hidden files and those that git ignores, as missing and replacing by label do
    #[arg(long)]
    skip_ignored: bool,
    /// Read hidden files even so
    #[arg(long)]
    hidden: bool,
    /// Read the files that git ignores even so, and let --in-place change them
    #[arg(long)]
    no_ignore: bool,
    #[arg(long, value_name = "[GLOB=]KIND", help = read_as_help())]
    read_as: Vec<ForFiles<Kind>>,
    /// The encoding of all documents, or of those that GLOB picks, as a WHATWG label; repeatable
    /// [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "[GLOB=]LABEL")]
    text_encoding: Vec<ForFiles<Encoding>>,
    /// In HTML, XML and Markdown, look only at prose and not at code or links, as missing and replacing by label do
    #[arg(long)]
    prose: bool,
    #[command(flatten)]
    threads: Threads,
}

fn read_as_help() -> String {
    let kinds = Vec::from_iter(Kind::all().map(|kind| kind.to_string())).join(", ");
    format!(
        "Read all documents, or those that GLOB picks, as one of {kinds}; repeatable [default: by name and first bytes]"
    )
}

impl InputArgs {
    pub fn run(&self, records: &RecordArgs, dict: &DictArgs) -> Run<'static> {
        let standard_input = self.paths.is_empty().then(|| PathBuf::from("-"));
        let reads =
            |is_asked_for: bool| (is_asked_for || self.skip_ignored).then_some(is_asked_for);
        let mut run = Run::new(self.paths.iter().chain(&standard_input))
            .hidden(reads(self.hidden))
            .ignored(reads(self.no_ignore))
            .globs(&self.globs)
            .only_prose(self.prose)
            .for_terminal(io::stdout().is_terminal())
            .threads(self.threads.get())
            .diagnostics(&Reporter);
        for ForFiles { glob, value } in &self.read_as {
            run = match glob {
                Some(glob) => run.read_as_for(glob, *value),
                None => run.read_as(*value),
            };
        }
        for ForFiles { glob, value } in &self.text_encoding {
            run = match glob {
                Some(glob) => run.encoding_for(glob, *value),
                None => run.encoding(*value),
            };
        }
        records.applied_to(run, dict)
    }

    /// The one input, unless rows are to name it anyway. Those about its members still have their paths.
    pub fn unnamed(&self, with_filename: bool) -> Option<PathBuf> {
        let first = self.paths.first().cloned().unwrap_or_else(|| "-".into());
        Some(first).filter(|_| !with_filename && !self.are_several())
    }

    /// Whether output has to say which input it is about.
    pub fn are_several(&self) -> bool {
        self.paths.len() > 1 || self.paths.iter().any(|path| path.is_dir())
    }
}
