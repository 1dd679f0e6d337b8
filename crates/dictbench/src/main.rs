//! Measures dictcli beside its peers, and prints the tables of `docs/performance.md`.

mod baseline;
mod chart;
mod cliffs;
mod commands;
mod corpus;
mod greps;
mod languages;
mod library;
mod near;
mod patterns;
mod peers;
mod process;
mod reading;
mod records;
mod redacting;
mod report;
mod rules;
mod scale;
mod scanning;
mod sizes;
mod timing;
mod workloads;

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};

use baseline::Baseline;
use workloads::{NAMES, Workload};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Section {
    /// Only fetch the workloads
    Fetch,
    /// Scanning and compile time, beside the libraries
    Scan,
    /// The size of an index beside its list and fst's set
    Size,
    /// Short texts and near look-up through the library
    Library,
    /// Other scripts, short records and missing, against plain English
    Cliffs,
    /// Folding, smart case, plurals, exceptions, boundaries and wildcards, against a search without
    Rules,
    /// --language and --names, against a search without
    Inflection,
    /// Near hits and suggestions, beside the exact search and ugrep
    Near,
    /// Whole processes and start-up, beside grep, rg and ugrep
    Greps,
    /// Two threads against one
    Threads,
    /// count, filter, replace and serve against search
    Commands,
    /// replace and tag on records, and a folder of zstd shards
    Corpus,
    /// Escapes and records with no flag, against the flags that turn them off
    Reading,
    /// The loose twin and the default folds, against the flags that turn them off
    Redacting,
    /// Patterns against a plain search, and a million indicators
    Patterns,
    /// Ten million terms, a 10 GB pipe, and the worst case
    Scale,
}

/// Measures dictcli beside its peers. Run it while nothing else runs.
#[derive(Parser)]
struct Args {
    /// What to measure [default: everything, or with --baseline nothing else]
    sections: Vec<Section>,
    /// Another build of dictcli, to time beside ours in scanning and in each command
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// Which workloads to scan and grep
    #[arg(long, value_delimiter = ',', default_values = NAMES, value_parser = PossibleValuesParser::new(NAMES))]
    workloads: Vec<String>,
    /// How many times each contender runs; its best time counts
    #[arg(long, default_value = "5", value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Scan with our kernels only, as for profiling
    #[arg(long)]
    alone: bool,
    /// Draw the scanning speeds in this SVG file
    #[arg(long, value_name = "FILE", conflicts_with = "alone")]
    chart: Option<PathBuf>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let rounds = usize::from(args.rounds);
    let workloads = || {
        let chosen = NAMES.into_iter().filter(|name| args.workloads.iter().any(|w| w == name));
        chosen.map(Workload::load)
    };
    let baseline = args.baseline.as_deref().map(Baseline::new).transpose()?;
    let mut sections = args.sections.clone();
    if sections.is_empty() && baseline.is_none() {
        sections.extend(Section::value_variants());
    }
    println!("{}", report::machine());
    for section in sections {
        match section {
            Section::Fetch => workloads().try_for_each(|workload| workload.map(drop))?,
            Section::Scan => {
                let results = workloads().map(|w| scanning::measure(&w?, rounds, !args.alone));
                let results = results.collect::<Result<Vec<_>>>()?;
                scanning::print(&results);
                if let Some(path) = &args.chart {
                    std::fs::write(path, chart::draw(&results))?;
                }
            }
            Section::Size => sizes::run()?,
            Section::Library => library::run(rounds)?,
            Section::Cliffs => cliffs::run(rounds)?,
            Section::Inflection => rules::inflection(rounds)?,
            Section::Rules => rules::run(rounds)?,
            Section::Near => near::run(rounds)?,
            Section::Greps => greps::run(workloads(), rounds)?,
            Section::Threads => commands::threads(rounds)?,
            Section::Commands => commands::against_search(rounds)?,
            Section::Corpus => corpus::run(rounds)?,
            Section::Reading => reading::run(rounds)?,
            Section::Redacting => redacting::run(rounds)?,
            Section::Patterns => patterns::run(rounds)?,
            Section::Scale => scale::run(rounds)?,
        }
    }
    if let Some(baseline) = &baseline {
        baseline::scanning(baseline, workloads(), rounds)?;
        baseline::commands(baseline, rounds)?;
    }
    Ok(())
}
