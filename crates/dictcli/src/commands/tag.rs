use anyhow::{Result, ensure};
use dictrun::{Search, Tags};

use crate::args::{
    DictArgs, FileArgs, FuzzyArgs, InputArgs, PatternArgs, RecordArgs, field_name, warn_if_text,
};
use crate::output::stdout::Stdout;
use crate::reporter::{Closing, watch_writing};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// The name of the added field; in a table, the start of the added columns' names
    #[arg(long = "as", value_name = "NAME", default_value = "dict", value_parser = field_name)]
    name: String,
    /// Add each hit's start and end, in characters, and its term
    #[arg(long)]
    spans: bool,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    #[command(flatten)]
    patterns: PatternArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let files = args.files.files().map(|files| files.sparing(args.dict.files()));
    ensure!(
        files.is_none() || args.records.are_given(),
        "without fields, each document gives one line on standard output; for --output-dir, give --json-field or --column"
    );
    let patterns = &args.patterns.load_for(&args.dict, &args.inputs.paths)?;
    let dictionary = args.dict.load_for(&args.inputs.paths)?;
    warn_if_text(&args.dict, &dictionary, patterns);
    let search = Search::from(args.fuzzy.searcher(&dictionary)?).with_patterns(patterns);
    let tags = Tags::named(&args.name).with_spans(args.spans);
    let closing = files.as_ref().map(|_| Closing { has_records: true, is_in_place: false });
    let run = args.inputs.run(&args.records, &args.dict).files(files);
    watch_writing(&args.inputs.paths, closing, || run.tag(search, &tags, Stdout))
        .map(|_| Status::Success)
}
