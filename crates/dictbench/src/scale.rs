//! Time and memory at the extremes.

use std::fs;
use std::path::Path;

use anyhow::Result;
use dictcore::Dictionary;

use crate::process::{Usage, dictcli, discarding, watch};
use crate::report::{Table, count, figure, megabytes};
use crate::sizes::index_bytes;
use crate::workloads::{Workload, cached};

const PIPE_BYTES: usize = 10_000_000_000;

pub fn run(rounds: usize) -> Result<()> {
    big_lists(rounds)?;
    endless_line()?;
    worst_cases()
}

/// Random letters share the fewest prefixes, so they need the most nodes.
fn big_lists(rounds: usize) -> Result<()> {
    const SIZES: [usize; 2] = [1_000_000, 10_000_000];
    let mut lists = Vec::new();
    for terms in SIZES {
        lists.push(cached(&format!("random{terms}.list"), || {
            let mut random = fastrand::Rng::with_seed(1);
            let mut list = Vec::new();
            for _ in 0..terms {
                let len = random.usize(12..=18);
                list.extend((0..len).map(|_| random.u8(b'a'..=b'z')).chain([b'\n']));
            }
            Ok(list)
        })?);
    }
    let mut best = [(f64::INFINITY, 0); 2];
    for _ in 0..rounds.min(3) {
        for (list, best) in lists.iter().zip(&mut best) {
            let Usage { seconds, peak_bytes } = watch(dictcli("compile", &[list])?, &[], 0)?;
            *best = (seconds.min(best.0), peak_bytes.max(best.1));
        }
    }
    let headings = ["terms", "seconds", "× the first", "peak MB", "index MB", "index ÷ list"];
    let mut table = Table::new("Compiling random terms of 12 to 18 letters", &headings);
    for ((terms, list), (seconds, peak)) in SIZES.into_iter().zip(&lists).zip(best) {
        let bytes = index_bytes(&list.with_extension("ptn"))?;
        let ratios =
            [seconds / best[0].0, bytes as f64 / list.metadata()?.len() as f64].map(figure);
        let [longer, smaller] = ratios;
        table.push([
            count(terms),
            figure(seconds),
            longer,
            megabytes(peak),
            megabytes(bytes),
            smaller,
        ]);
    }
    table.print();
    printing_terms(&lists[1])?;
    let mut files = lists.iter().flat_map(|list| Dictionary::files(list.with_extension("ptn")));
    Ok(files.try_for_each(fs::remove_file)?)
}

/// The text is the first lines of the compiled `list`, whose ids are scattered, over and over.
fn printing_terms(list: &Path) -> Result<()> {
    const TEXT_BYTES: usize = 100_000_000;
    let index = list.with_extension("ptn");
    let terms = fs::read(list)?;
    let headings = [
        "distinct terms met",
        "`search -c`, peak MB",
        "`search --format jsonl`, peak MB",
        "× the index",
    ];
    let mut table = Table::new("Searching with the larger of those, on one thread", &headings);
    for met in [1_000, 100_000, 1_000_000] {
        let len =
            memchr::memchr_iter(b'\n', &terms).nth(met - 1).map_or(terms.len(), |end| end + 1);
        let peak = |words| {
            anyhow::Ok(
                watch(dictcli(words, &[&index])?, &terms[..len], TEXT_BYTES / len)?.peak_bytes,
            )
        };
        let counting = peak("search -c -j1")?;
        let printing = peak("search --format jsonl -j1")?;
        let ratio = figure(printing as f64 / index_bytes(&index)? as f64);
        table.push([count(met), megabytes(counting), megabytes(printing), ratio]);
    }
    table.print();
    Ok(())
}

fn endless_line() -> Result<()> {
    let common = Workload::load("common")?;
    let index = common.save_index()?;
    let line: Vec<u8> = common.text.iter().map(|&b| if b == b'\n' { b' ' } else { b }).collect();
    let title = "A 10 GB pipe with no newline, with `common` at -j2";
    let mut table = Table::new(title, &["command", "peak MB, index included"]);
    for words in ["search", "count", "replace --mask --exact"] {
        let command = dictcli(&format!("{words} -j2"), &[&index])?;
        let usage = watch(command, &line, PIPE_BYTES.div_ceil(line.len()))?;
        table.push([format!("`{words}`"), megabytes(usage.peak_bytes)]);
    }
    table.print();
    Ok(())
}

fn worst_cases() -> Result<()> {
    let nested: String = (1..=1024).map(|len| "a".repeat(len) + "\n").collect();
    let near_miss = "a".repeat(1023) + "b\n";
    let headings = ["terms", "flags", "text, kB", "seconds", "peak MB"];
    let title = "The worst case: `search -c -j1 --boundary none` on a text of `a`s";
    let mut table = Table::new(title, &headings);
    for (name, file_name, list, flags, kilobytes) in [
        ("`a` to `a`×1024", "nested.list", &nested, "", 4000),
        ("`a` to `a`×1024", "nested.list", &nested, " --overlapping", 50),
        ("`a`×1023 `b`", "near-miss.list", &near_miss, "", 100),
    ] {
        let list = cached(file_name, || Ok(list.clone().into()))?;
        discarding(dictcli("compile --boundary none", &[&list])?)()?;
        for kilobytes in [kilobytes, 8 * kilobytes] {
            let command =
                dictcli(&format!("search -c -j1{flags}"), &[&list.with_extension("ptn")])?;
            let Usage { seconds, peak_bytes } = watch(command, &[b'a'; 10_000], kilobytes / 10)?;
            let flags = flags.trim().into();
            table.push([
                name.into(),
                flags,
                count(kilobytes),
                figure(seconds),
                megabytes(peak_bytes),
            ]);
        }
    }
    table.print();
    Ok(())
}
