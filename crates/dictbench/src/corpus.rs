//! Whole jobs on records and shards: their time beside simpler ones, and their memory.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{dictcli, discarding, watch};
use crate::records::json_lines;
use crate::report::{Table, count, figure};
use crate::timing::paired;
use crate::workloads::{Workload, folder};

const LONG_TEXT: usize = 4000;
const SHARDS: usize = 50;
const SHARD: usize = 10_000_000;

pub fn run(rounds: usize) -> Result<()> {
    let records = json_lines(&Workload::load("common")?, LONG_TEXT)?;
    beside_filter(&records, rounds)?;
    let index = Workload::load("rare")?.save_index()?;
    let text = fs::read(records)?;
    beside_zstd(&index, &shards(&text, SHARDS, SHARD)?, rounds)?;
    memory(&index, &text)
}

fn beside_filter(records: &Path, rounds: usize) -> Result<()> {
    let jobs = ["replace --with X --exact", "replace --mask --exact", "tag"];
    let mut table = Table::new(
        "On a JSON field of 4 kB texts, × the time of `filter`",
        &[
            "list",
            "`filter`, seconds",
            "`replace --with X --exact`",
            "`replace --mask --exact`",
            "`tag`",
        ],
    );
    for name in ["rare", "phrases", "common"] {
        let index = Workload::load(name)?.save_index()?;
        let job = |words| {
            dictcli(&format!("{words} --json-field text -j1"), &[&index, records]).map(discarding)
        };
        let race = |words| paired(rounds, &mut [job(words)?, job("filter")?]);
        let races = jobs.into_iter().map(race).collect::<Result<Vec<_>>>()?;
        let figures = [races[0][1]].into_iter().chain(races.iter().map(|race| race[2]));
        table.push([format!("`{name}`")].into_iter().chain(figures.map(figure)));
    }
    table.print();
    Ok(())
}

/// A folder of zstd files, each of whole records and about `len` bytes unpacked.
fn shards(text: &[u8], count: usize, len: usize) -> Result<PathBuf> {
    let path = folder().join(format!("shards-{count}-{len}"));
    if !path.exists() {
        let draft = path.with_extension("draft");
        let mut lines = text.split_inclusive(|&byte| byte == b'\n').cycle();
        fs::create_dir_all(&draft)?;
        for number in 0..count {
            let mut shard = Vec::new();
            while shard.len() < len {
                shard.extend(lines.next().unwrap_or(b"\n"));
            }
            fs::write(draft.join(format!("{number}.jsonl.zst")), zstd::encode_all(&shard[..], 0)?)?;
        }
        fs::rename(draft, &path)?;
    }
    Ok(path)
}

fn scratch() -> Result<PathBuf> {
    let path = folder().join("written");
    if path.exists() {
        fs::remove_dir_all(&path)?;
    }
    fs::create_dir(&path)?;
    Ok(path)
}

fn filter(index: &Path, shards: &Path, threads: usize, out: &Path) -> Result<Command> {
    let words =
        format!("filter -v --min-terms 4 --json-field text --no-ignore -j{threads} --output-dir");
    dictcli(&words, &[out, index, shards])
}

/// A pipe of two processes keeps two cores busy, so with one thread both are held to one core.
fn beside_zstd(index: &Path, shards: &Path, rounds: usize) -> Result<()> {
    let headings =
        ["threads", "`filter --output-dir`, seconds", "`zstd -d \\| zstd`, seconds", "× its time"];
    let mut table = Table::new("50 zstd shards of 10 MB of JSON Lines, with `rare`", &headings);
    for (threads, cores) in [(1, "0"), (2, "0,1")] {
        let out = scratch()?;
        let script = r#"cd "$0" && ls | xargs -P "$2" -I % sh -c 'zstd -dcq % | zstd -q --single-thread >"$0"/%' "$1""#;
        let mut theirs = Command::new("sh");
        theirs.args(["-c", script]).args([shards, &out]).arg(threads.to_string());
        let on_cores = |command: Command| {
            let mut pinned = crate::process::command("taskset", &format!("-c {cores}"), &[]);
            pinned.arg(command.get_program()).args(command.get_args());
            discarding(pinned)
        };
        let ours = filter(index, shards, threads, &out.join("ours"))?;
        let figures = paired(rounds, &mut [ours, theirs].map(on_cores))?;
        ensure!(
            [out.join("ours"), out].iter().all(|out| out.join("49.jsonl.zst").exists()),
            "no output"
        );
        table.push([threads.to_string()].into_iter().chain(figures.map(figure)));
    }
    table.print();
    Ok(())
}

fn memory(index: &Path, text: &[u8]) -> Result<()> {
    let headings = ["shards", "MB in each, unpacked", "peak MB", "× the first"];
    let mut table = Table::new("The memory of that filter, on two threads", &headings);
    let mut first = None;
    for (number, len) in [(SHARDS, SHARD), (4, SHARD), (4, 30 * SHARD), (5000, SHARD / 100)] {
        let usage = watch(filter(index, &shards(text, number, len)?, 2, &scratch()?)?, &[], 0)?;
        let peak = usage.peak_bytes as f64 / 1e6;
        let figures = [len as f64 / 1e6, peak, peak / *first.get_or_insert(peak)];
        table.push([count(number)].into_iter().chain(figures.map(figure)));
    }
    table.print();
    Ok(fs::remove_dir_all(scratch()?)?)
}
