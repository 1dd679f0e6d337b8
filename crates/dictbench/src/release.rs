//! The commands beside those of the last release, which is built from the repository's history.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::commands::{Server, labelled_index, small_files};
use crate::process::{command, dictcli, discarding};
use crate::records::{json_lines, records};
use crate::report::{Table, figure};
use crate::timing::{paired, timed};
use crate::workloads::{Workload, folder, repository};

const RELEASE: &str = "cb999a4";
/// The bytes of text in a record, or a little more.
const RECORD: usize = 400;

pub fn run(rounds: usize) -> Result<()> {
    let release = build()?;
    let (common, large) = (Workload::load("common")?, Workload::load("large")?);
    let (index, labelled, big) =
        (common.save_index()?, labelled_index(&common)?, large.save_index()?);
    let (text, files) = (&common.text_path, small_files(&common.text)?);
    let json = json_lines(&common, RECORD)?;
    let csv = records("records.csv", "id,text\n", &common, RECORD, |id, text| {
        format!("{id},\"{}\"", text.replace('"', "\"\""))
    })?;
    let scratch = folder().join("compiled");
    let cases: [(&str, &str, &[&Path]); 17] = [
        ("search -c -j1", "`common`", &[&index, text]),
        ("search -j1", "`common`", &[&index, text]),
        ("search -j2", "`common`", &[&index, text]),
        ("search --format jsonl -j1", "`common`", &[&index, text]),
        ("search --format jsonl -j1", "`large`", &[&big, text]),
        ("search -j1", "`common` with labels", &[&labelled, text]),
        ("search -c --no-ignore -j2", "many small files", &[&index, &files]),
        ("search --no-ignore -j2", "many small files", &[&index, &files]),
        ("count -j1", "`common`", &[&index, text]),
        ("filter -j1", "`common`", &[&index, text]),
        ("replace -j1", "`common` with labels", &[&labelled, text]),
        ("replace --with X -j1", "`common`", &[&index, text]),
        ("replace --mask -j1", "`common`", &[&index, text]),
        ("missing -j1", "`large`", &[&big, text]),
        ("filter --json-field text -j1", "JSON Lines", &[&index, &json]),
        ("filter --column text -j1", "CSV", &[&index, &csv]),
        ("compile -o", "`large`", &[&scratch, &large.list_path]),
    ];

    let headings =
        ["command", "on", "the release, seconds", "now, seconds", "× the release's speed"];
    let mut table = Table::new("Beside the last release", &headings);
    let mut push = |words: &str, on: &str, figures: [f64; 3]| {
        let figures = figures.map(figure);
        table.push([format!("`{words}`"), on.into()].into_iter().chain(figures));
    };
    let both = |words, paths: &[&Path]| {
        anyhow::Ok([command(&release, words, paths), dictcli(words, paths)?])
    };
    for (words, on, paths) in cases {
        push(words, on, paired(rounds, &mut both(words, paths)?.map(discarding))?);
    }
    let [old, new] = both(Server::COMMAND, &[&index])?.map(Server::start);
    let (old, new) = (old?, new?);
    let figures = paired(
        rounds,
        &mut [Box::new(|| old.pipeline(&common.text)), Box::new(|| new.pipeline(&common.text))],
    )?;
    push("serve", "`common`", figures);
    table.print();
    Ok(())
}

/// The time of `cargo build --release` from nothing, with the crates already downloaded.
pub fn build_times() -> Result<()> {
    let target = folder().join("clean-target");
    let from_nothing = |home: &Path| {
        cargo(home, &["fetch".as_ref()])?;
        let _ = fs::remove_dir_all(&target);
        let (built, seconds) = timed(|| build_in(home, &target));
        fs::remove_dir_all(&target)?;
        built.map(|()| seconds)
    };
    let (old, new) = (from_nothing(&source()?)?, from_nothing(repository())?);
    let headings = ["the release, seconds", "now, seconds", "× the release's time"];
    let mut table = Table::new("A clean build", &headings);
    table.push([old, new, new / old].map(figure));
    table.print();
    Ok(())
}

fn build() -> Result<PathBuf> {
    let home = source()?;
    let program = home.join("target/release/dictcli");
    if !program.exists() {
        eprintln!("building the release, {RELEASE}");
        build_in(&home, &home.join("target"))?;
    }
    Ok(program)
}

fn source() -> Result<PathBuf> {
    let home = folder().join(RELEASE);
    if !home.join("Cargo.toml").exists() {
        fs::create_dir_all(&home)?;
        let mut shell = Command::new("sh");
        shell.args(["-c", "git archive \"$0\" | tar -x -C \"$1\"", RELEASE]).arg(&home);
        let is_there = shell.current_dir(repository()).status()?.success();
        ensure!(is_there, "cannot find commit {RELEASE}; this needs a clone with its history");
    }
    Ok(home)
}

fn build_in(home: &Path, target: &Path) -> Result<()> {
    cargo(home, &["build".as_ref(), "--release".as_ref(), "--target-dir".as_ref(), target])
}

fn cargo(home: &Path, words: &[&Path]) -> Result<()> {
    let mut cargo = Command::new(env!("CARGO"));
    let status = cargo.args(words).args(["--quiet", "--locked"]).current_dir(home).status()?;
    ensure!(status.success(), "cannot build {}", home.display());
    Ok(())
}
