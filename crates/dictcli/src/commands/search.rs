use anyhow::Result;
use dictrun::{Detail, Search};

use crate::args::{DictArgs, FuzzyArgs, InputArgs, PatternArgs, RecordArgs, context, warn_if_text};
use crate::output::stdout::Stdout;
use crate::output::{Columns, Concordance, OutputArgs, PlacePrinter, Totals};
use crate::reporter::watch;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Print only the number of hits in each input
    #[arg(short, long)]
    count: bool,
    /// Print only the paths that have a hit
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Print nothing, and stop at the first hit
    #[arg(short, long)]
    quiet: bool,
    /// Report every hit, not just the leftmost and longest
    #[arg(long)]
    overlapping: bool,
    /// Show N characters on each side of a hit
    #[arg(long, value_name = "N", value_parser = context)]
    context: Option<usize>,
    /// Print the path, even for one input
    #[arg(short = 'H', long)]
    with_filename: bool,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    patterns: PatternArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let patterns = &args.patterns.load_for(&args.dict, &args.inputs.paths)?;
    let dictionary = args.dict.load_for(&args.inputs.paths)?;
    warn_if_text(&args.dict, &dictionary, patterns);
    let style = args.output.style();
    let searcher = args.fuzzy.searcher(&dictionary)?.overlapping(args.overlapping);
    let search = Search::from(searcher).with_patterns(patterns);
    let run = args.inputs.run(&args.records, &args.dict).context(args.context.unwrap_or(0));
    let unnamed = args.inputs.unnamed(args.with_filename);
    let with_edits = args.fuzzy.is_given();
    let printer = PlacePrinter::new(style, unnamed.clone(), &dictionary)
        .with_edits(with_edits)
        .with_record_keys(args.records.keys(&run, style.format))
        .with_context(args.context.is_some());
    let of_edits = Vec::from_iter(with_edits.then_some("edits"));
    let (detail, totals, keys) = match args {
        Args { quiet: true, .. } => (Detail::Any, Totals::Nothing, vec![]),
        Args { files_with_matches: true, .. } => (Detail::AnyInEach, Totals::Path, vec!["path"]),
        Args { count: true, .. } => (Detail::Totals, Totals::Count("hits"), vec!["path", "hits"]),
        _ => (
            Detail::Each,
            Totals::Nothing,
            [printer.keys(), vec!["id", "term", "labels"], of_edits].concat(),
        ),
    };
    if !args.quiet {
        style.print_header(&keys);
    }
    let status = watch(&args.inputs.paths, || match args.context {
        Some(characters) if detail == Detail::Each && style.is_for_people() => {
            let with_labels = dictionary.info().labels > 0 || !patterns.is_empty();
            let columns = Columns { unnamed, with_edits, with_labels };
            let mut concordance = Concordance::new(style, characters, columns);
            run.search_all(search, |place, finding| {
                concordance.print(place, &finding);
                Ok(())
            })
        }
        _ => run.search_into(search, detail, printer.with_totals(totals), Stdout),
    })?;
    if args.quiet && status == Status::Success {
        // As in grep, a hit outweighs any input that could not be read.
        status.exit();
    }
    Ok(status)
}
