use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use dictrun::{is_same_file, is_standard_input};

use super::search::{Algorithm, Search, Summary};
use super::sweep::{self, Point};
use crate::args::Threads;
use crate::lab::plot::{self, Chart};
use crate::lab::table::{self, duration};
use crate::lab::timing::best_seconds;
use crate::output::{Format, OutputArgs, Printer, Style, grouped};
use crate::status::Status;

#[derive(clap::Args)]
#[command(
    override_usage = "dictcli classic [OPTIONS] <PATTERN> <TEXT>\n       dictcli classic [OPTIONS] --sweep <TEXT>"
)]
pub struct Args {
    /// The bytes to look for
    pattern: OsString,
    /// The file to search, as raw bytes; - is standard input
    #[arg(required_unless_present = "sweep", conflicts_with = "sweep")]
    text: Option<PathBuf>,
    /// List the ends within K edits, and the alignments within K mismatches
    #[arg(long, value_name = "K", conflicts_with = "sweep")]
    errors: Option<usize>,
    /// In place of PATTERN, draw patterns of ten lengths from the text's first 10,000 bytes
    #[arg(long)]
    sweep: bool,
    /// The seed from which --sweep draws
    #[arg(
        long,
        value_name = "N",
        default_value = "1",
        requires = "sweep",
        conflicts_with = "text"
    )]
    seed: u64,
    /// Draw the sweep as SVG
    #[arg(long, value_name = "FILE.svg", requires = "sweep", conflicts_with = "text")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    output: OutputArgs,
}

struct Run<'a> {
    search: Search<'a>,
    summary: Summary,
    comparisons: Option<u64>,
    seconds: f64,
}

pub fn run(args: &Args) -> Result<Status> {
    let Some(path) = &args.text else { return run_sweep(args, args.pattern.as_ref()) };
    let pattern = args.pattern.as_encoded_bytes();
    ensure!(!pattern.is_empty(), "the pattern is empty; give at least one byte to look for");
    let text = &read(path, u64::MAX)?;
    let algorithms =
        if args.errors.is_some() { &Algorithm::APPROXIMATE[..] } else { &Algorithm::ALL };
    let mut thread_counts = vec![1, args.threads.get()];
    thread_counts.dedup();

    let mut runs: Vec<Run<'_>> = Vec::new();
    for (&algorithm, &threads) in
        algorithms.iter().flat_map(|a| thread_counts.iter().map(move |t| (a, t)))
    {
        let search = Search { algorithm, pattern, text, errors: args.errors, threads };
        let mut summary = Summary::default();
        let seconds = best_seconds(|| summary = std::hint::black_box(search).summary());
        let should_agree =
            |other: &&Run<'_>| args.errors.is_none() || other.search.algorithm == algorithm;
        if let Some(other) = runs.iter().find(should_agree).filter(|other| other.summary != summary)
        {
            bail!(
                "{} on {threads} threads disagrees with {}",
                algorithm.name(),
                other.search.algorithm.name()
            );
        }
        runs.push(Run { search, summary, comparisons: search.comparisons(), seconds });
    }
    match args.output.style() {
        style if style.format == Format::Text => print_table(&runs),
        style => print_rows(&runs, style),
    }
    Ok(Status::found(runs.iter().any(|run| run.summary.hits > 0)))
}

fn read(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let read = if is_standard_input(path) {
        std::io::stdin().take(most).read_to_end(&mut text)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut text))
    };
    read.with_context(|| path.display().to_string()).map(|_| text)
}

fn listed(search: Search<'_>, separator: &str) -> String {
    search.positions().iter().map(usize::to_string).collect::<Vec<_>>().join(separator)
}

fn print_rows(runs: &[Run<'_>], style: Style) {
    let keys = ["algorithm", "threads", "hits", "first", "comparisons", "seconds", "positions"];
    let with_positions = runs.iter().any(|run| run.search.errors.is_some());
    style.print_header(&keys[..keys.len() - usize::from(!with_positions)]);
    let mut printer = Printer::default();
    for Run { search, summary, comparisons, seconds } in runs {
        let row = (style.row(printer.buffer()))
            .text(keys[0], search.algorithm.name())
            .number(keys[1], search.threads as u64)
            .number(keys[2], summary.hits)
            .value(keys[3], summary.first)
            .value(keys[4], *comparisons)
            .value(keys[5], Some(seconds));
        match (with_positions, style.format) {
            (false, _) => row.end(),
            (true, Format::Jsonl) => {
                row.value(keys[6], Some(format!("[{}]", listed(*search, ",")))).end()
            }
            (true, _) => row.text(keys[6], &listed(*search, "|")).end(),
        }
    }
}

fn print_table(runs: &[Run<'_>]) {
    let mut rows = vec![
        ["algorithm", "threads", "hits", "first", "comparisons", "time", "speed-up"]
            .map(String::from)
            .to_vec(),
    ];
    let by_algorithm = || runs.chunk_by(|a, b| a.search.algorithm == b.search.algorithm);
    for (alone, run) in by_algorithm().flat_map(|runs| runs.iter().map(|run| (&runs[0], run))) {
        rows.push(vec![
            run.search.algorithm.name().into(),
            run.search.threads.to_string(),
            grouped(run.summary.hits),
            run.summary.first.map_or("-".into(), |first| first.to_string()),
            run.comparisons.map_or("-".into(), grouped),
            duration(run.seconds),
            format!("{:.2}×", alone.seconds.max(1e-9) / run.seconds.max(1e-9)),
        ]);
    }
    let mut printer = Printer::default();
    table::print(&rows, &mut printer);
    for search in by_algorithm().map(|runs| runs[runs.len() - 1].search) {
        match (search.errors, search.algorithm) {
            (Some(k), Algorithm::EditDistance) => {
                printer.line(format!("\nends with edits ≤ {k}: {}", listed(search, " ")))
            }
            (Some(k), _) => {
                printer.line(format!("alignments with mismatches ≤ {k}: {}", listed(search, " ")))
            }
            (None, _) => {}
        }
    }
}

fn run_sweep(args: &Args, path: &Path) -> Result<Status> {
    ensure!(
        !args.plot.as_ref().is_some_and(|plot| is_same_file(plot, path)),
        "{}: --plot is also the text; write to another file",
        path.display()
    );
    let points = sweep::sweep(&read(path, sweep::SAMPLE as u64)?, args.seed)
        .with_context(|| path.display().to_string())?;
    if let Some(plot) = &args.plot {
        std::fs::write(plot, draw(&points)).with_context(|| plot.display().to_string())?;
    }
    let style = args.output.style();
    let mut printer = Printer::default();
    let keys = ["algorithm", "percent", "length", "hits", "comparisons", "seconds"];
    style.print_header(&keys);
    let mut rows = vec![
        ["algorithm", "% of text", "length", "mean comparisons", "mean time"]
            .map(String::from)
            .to_vec(),
    ];
    for &Point { algorithm, percent, length, hits, comparisons, seconds } in &points {
        if style.format == Format::Text {
            let comparisons = comparisons.map_or("-".into(), |mean| grouped(mean.round() as u64));
            rows.push(vec![
                algorithm.name().into(),
                percent.to_string(),
                length.to_string(),
                comparisons,
                duration(seconds),
            ]);
        } else {
            let row = style.row(printer.buffer()).text(keys[0], algorithm.name());
            let row = row.number(keys[1], percent as u64).number(keys[2], length as u64);
            row.value(keys[3], Some(hits))
                .value(keys[4], comparisons)
                .value(keys[5], Some(seconds))
                .end();
        }
    }
    if style.format == Format::Text {
        table::print(&rows, &mut printer);
    }
    Ok(Status::Success)
}

fn draw(points: &[Point]) -> String {
    let lines = |value: fn(&Point) -> Option<f64>| {
        let line = |algorithm| {
            let own = points.iter().filter(|point| point.algorithm == algorithm);
            own.filter_map(|point| Some((point.percent as f64, value(point)?))).collect()
        };
        Algorithm::ALL.map(line).to_vec()
    };
    let charts = [
        Chart {
            title: "Mean byte comparisons",
            lines: lines(|point| point.comparisons),
            y_label: |y| grouped(y.round() as u64),
        },
        Chart { title: "Mean time", lines: lines(|point| Some(point.seconds)), y_label: duration },
    ];
    plot::svg(&Algorithm::ALL.map(Algorithm::name), "pattern length, % of the text", &charts)
}
