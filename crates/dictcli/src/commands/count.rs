use anyhow::{Result, ensure};
use dictcore::{Counts, Dictionary};
use dictrun::{Overview, Patterns, Search, Summary};

use crate::args::{DictArgs, FuzzyArgs, InputArgs, PatternArgs, RecordArgs, context, warn_if_text};
use crate::output::counts::{By, CountPrinter, Examples, Page};
use crate::output::{ColourArgs, Format, PlacePrinter, counted, messages};
use crate::reporter::{left_out, watch_for};
use crate::status::Status;

const EXAMPLES_ON_A_PAGE: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum CountFormat {
    Text,
    Jsonl,
    Csv,
    Html,
}

#[derive(clap::Args)]
pub struct Args {
    /// What to count
    #[arg(long, value_enum, default_value = "term")]
    by: By,
    /// Also print what was never hit
    #[arg(long)]
    zero: bool,
    /// Count every hit, not just the leftmost and longest
    #[arg(long)]
    overlapping: bool,
    /// Give each row its first N hits, in context [default: 3 in html, else none]
    #[arg(long, value_name = "N")]
    examples: Option<u32>,
    /// The characters on each side of an example [default: 40]
    #[arg(long, value_name = "N", value_parser = context)]
    context: Option<usize>,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    /// How rows are printed; html is a page with bars for labels and terms, and examples
    #[arg(long, value_enum, default_value = "text", help_heading = "Output")]
    format: CountFormat,
    #[command(flatten, next_help_heading = "Output")]
    colour: ColourArgs,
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
    let style = match args.format {
        CountFormat::Text => Some(args.colour.style(Format::Text)),
        CountFormat::Jsonl => Some(args.colour.style(Format::Jsonl)),
        CountFormat::Csv => Some(args.colour.style(Format::Csv)),
        CountFormat::Html => None,
    };
    let most = args.examples.or(style.is_none().then_some(EXAMPLES_ON_A_PAGE));
    ensure!(
        most.is_some() || args.context.is_none(),
        "--context is for examples; give --examples N"
    );
    let patterns = &args.patterns.load_for(&args.dict, &args.inputs.paths)?;
    let dictionary = &args.dict.load_for(&args.inputs.paths)?;
    warn_if_text(&args.dict, dictionary, patterns);
    if args.by == By::Label {
        check_labels(args, dictionary, patterns)?;
    }
    let searcher = args.fuzzy.searcher(dictionary)?.overlapping(args.overlapping);
    let search = Search::from(searcher).with_patterns(patterns);
    let context = args.context.unwrap_or(40);
    let run = args.inputs.run(&args.records, &args.dict).context(context);
    let print = |counts: Counts<'_>, mut printer: CountPrinter<'_>| {
        counts.for_each_row(args.zero, |row| printer.row(row.name(), row.hits(), row.documents()));
        printer.finish();
    };
    if let (Some(style), None) = (style, most) {
        let by = if args.by == By::Term { Counts::by_term } else { Counts::by_label };
        let (counts, status) = watch_for(&args.inputs.paths, || run.count(search, by))?;
        print(counts, CountPrinter::new(args.by, style, None));
        return Ok(status);
    }

    let most = most.unwrap_or(0);
    let about_the_list = messages::warnings();
    let ((overview, alerts), status) = watch_for(&args.inputs.paths, || {
        run.overview(search, most).map(|(overview, summary)| {
            ((overview, alerts(&summary, messages::warnings() - about_the_list)), summary)
        })
    })?;
    let Overview { terms, labels, documents, documents_with_hits, examples, .. } = overview;
    let examples = Examples::new(&examples, dictionary, args.by, most, context);
    if let Some(style) = style {
        let places = PlacePrinter::new(style, None, dictionary)
            .with_context(true)
            .with_record_keys(args.records.keys(&run, style.format));
        let keys = places.keys();
        let printer = CountPrinter::new(args.by, style, Some((&examples, keys, places)));
        print(if args.by == By::Term { terms } else { labels }, printer);
    } else {
        let page = Page {
            dictionary,
            has_patterns: !patterns.is_empty(),
            name: args.dict.name(),
            paths: &args.inputs.paths,
            documents: [documents, documents_with_hits],
            alerts,
            with_zeros: args.zero,
            examples: (args.by, examples),
        };
        page.print(terms, labels);
    }
    Ok(status)
}

fn check_labels(args: &Args, dictionary: &Dictionary, patterns: &Patterns) -> Result<()> {
    let unlabelled = dictionary.terms().filter(|term| term.labels().len() == 0).count();
    let name = args.dict.name().display();
    ensure!(
        unlabelled < dictionary.len() || dictionary.is_empty() || !patterns.is_empty(),
        "{name} has no labels to count by; put a tab and a label after each term"
    );
    if unlabelled > 0 {
        messages::warning(format_args!(
            "{name}: no row counts the {} without a label",
            counted(unlabelled as u64, "term")
        ));
    }
    Ok(())
}

/// A page is passed on without the run's messages, so it says itself what was not seen.
fn alerts(summary: &Summary, warnings: u64) -> Vec<String> {
    let troubles = [(summary.errors, "error"), (warnings, "warning")];
    let troubles = troubles.into_iter().filter(|trouble| trouble.0 > 0).map(|(count, kind)| {
        format!("Reading the documents gave {}, so some hits may be missing.", counted(count, kind))
    });
    let skipped = left_out(summary).map(|(_, what, _)| format!("The run {what}."));
    troubles.chain(skipped).collect()
}
