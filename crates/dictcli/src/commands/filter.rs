use std::path::PathBuf;

use anyhow::{Result, ensure};
use dictrun::{Detail, Files, Filter, Search, Tags, is_same_file, is_standard_input};

use crate::args::{
    DictArgs, FileArgs, FuzzyArgs, InputArgs, PatternArgs, RecordArgs, field_name, warn_if_text,
};
use crate::output::stdout::Stdout;
use crate::output::{ColourArgs, PlacePrinter, Totals};
use crate::reporter::{Closing, watch_writing};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Keep the records without a hit instead
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Count a hit only if it is the whole line, value or cell
    #[arg(short = 'x', long, alias = "line-regexp")]
    whole: bool,
    /// How many hits a record needs
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..))]
    min_hits: u32,
    /// How many distinct terms it needs
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..))]
    min_terms: u32,
    /// What part of its searched characters the hits must cover, from 0 to 1
    #[arg(long, value_name = "F", default_value = "0", value_parser = share)]
    min_share: f64,
    /// Add the field that `tag` adds, under NAME, to the kept records and the rejected ones
    #[arg(long, value_name = "NAME", requires = "records", value_parser = field_name)]
    tag: Option<String>,
    /// Print only the number of records kept from each input
    #[arg(short, long, conflicts_with = "output_dir")]
    count: bool,
    /// Print only the paths that have a record to keep
    #[arg(short = 'l', long, conflicts_with_all = ["output_dir", "rejected", "rejected_dir"])]
    files_with_matches: bool,
    /// Print nothing, and stop at the first record to keep
    #[arg(short, long, conflicts_with_all = ["output_dir", "rejected", "rejected_dir"])]
    quiet: bool,
    /// Put its line number before each record kept
    #[arg(short = 'n', long, conflicts_with = "output_dir")]
    line_number: bool,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    #[command(flatten)]
    colour: ColourArgs,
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
    /// Write the other records to a file for each input in DIR, and any that cannot be read
    #[arg(long, value_name = "DIR", conflicts_with = "rejected")]
    rejected_dir: Option<PathBuf>,
    /// Write them all to FILE instead
    #[arg(long, value_name = "FILE", conflicts_with = "skip_existing")]
    rejected: Option<PathBuf>,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("expected a number from 0 to 1, such as 0.05 for 5%")
}

pub fn run(args: &Args) -> Result<Status> {
    let patterns = &args.patterns.load_for(&args.dict, &args.inputs.paths)?;
    let dictionary = args.dict.load_to_clean(&args.inputs.paths)?;
    warn_if_text(&args.dict, &dictionary, patterns);
    let search = Search::from(args.fuzzy.searcher(&dictionary)?).with_patterns(patterns);
    if let Some(path) = &args.rejected {
        ensure!(
            !is_standard_input(path),
            "--rejected needs a file, as standard output takes the records that are kept"
        );
        ensure!(
            !args.dict.files().iter().any(|file| is_same_file(path, file)),
            "{}: --rejected is also the dictionary; write to a file of its own",
            path.display()
        );
    }
    let (detail, totals) = match args {
        Args { quiet: true, .. } => (Detail::Any, Totals::Nothing),
        Args { files_with_matches: true, .. } => (Detail::AnyInEach, Totals::Path),
        Args { count: true, .. } => (Detail::Totals, Totals::Count("records")),
        _ => (Detail::Each, Totals::Nothing),
    };
    let style = args.colour.style_for_records();
    let filter = Filter::default()
        .inverted(args.invert_match)
        .whole(args.whole)
        .min_hits(args.min_hits as usize)
        .min_terms(args.min_terms as usize)
        .min_share(args.min_share)
        .tagged(args.tag.as_ref().map(Tags::named))
        .numbered(args.line_number)
        .marking(style.hit_marks())
        .detail(detail)
        .rejected(args.rejected.clone());
    let files = args.files.files().or(args.rejected_dir.as_ref().map(|_| Files::default()));
    let files =
        files.map(|files| files.rejected_in(args.rejected_dir.clone()).sparing(args.dict.files()));
    let closing = files.as_ref().map(|_| Closing { has_records: true, is_in_place: false });
    let printer =
        PlacePrinter::new(style, args.inputs.unnamed(false), &dictionary).with_totals(totals);
    let run = args.inputs.run(&args.records, &args.dict).files(files);
    let status = watch_writing(&args.inputs.paths, closing, || {
        run.filter(search, &filter, printer, Stdout)
    })?;
    if args.quiet && status == Status::Success {
        // As in grep, a hit outweighs any input that could not be read.
        status.exit();
    }
    Ok(status)
}
