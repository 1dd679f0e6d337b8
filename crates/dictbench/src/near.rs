//! Near hits beside the exact search and ugrep, suggestions, and their worst cases.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::process::{Usage, command, dictcli, discarding, is_installed, print_to_file, watch};
use crate::report::{Table, count, figure, megabytes};
use crate::timing::{paired, timed};
use crate::workloads::{Workload, cached};

const LONGEST_WAIT: f64 = 60.0;

pub fn run(rounds: usize) -> Result<()> {
    hits(rounds)?;
    suggestions()?;
    worst_cases()
}

fn hits(rounds: usize) -> Result<()> {
    let headings =
        ["workload", "edits", "seconds", "hits", "× the exact search", "`ugrep -Z`", "÷ ours"];
    let mut table = Table::new("`search --fuzzy -j1`", &headings);
    for name in ["rare", "phrases"] {
        let workload = Workload::load(name)?;
        let paths = [&*workload.save_index()?, &workload.text_path];
        for edits in [1, 2] {
            let near = || dictcli(&format!("search -j1 --fuzzy {edits}"), &paths);
            let both = [near()?, dictcli("search -j1", &paths)?];
            let [seconds, _, ratio] = paired(rounds, &mut both.map(discarding))?;
            let ours =
                print_to_file(&mut near()?, f64::INFINITY)?.context("dictcli was stopped")?;
            let own = [edits.to_string(), figure(seconds), count(ours.lines), figure(ratio)];
            let peer = ugrep(&workload, edits, ours.seconds)?;
            table.push([format!("`{name}`")].into_iter().chain(own).chain(peer));
        }
    }
    table.print();
    Ok(())
}

/// Its seconds and hits, and its time ÷ ours. It is far behind, so it runs once.
fn ugrep(workload: &Workload, edits: u8, our_seconds: f64) -> Result<[String; 2]> {
    let flags = format!("-a -J1 -Z{edits} -oiwFf");
    let mut ugrep = command("ugrep", &flags, &[&workload.list_path, &workload.text_path]);
    if !is_installed(&ugrep) {
        return Ok(["not installed".into(), String::new()]);
    }
    Ok(match print_to_file(ugrep.env("LC_ALL", "C"), LONGEST_WAIT)? {
        Some(run) => [
            format!("{} ({})", figure(run.seconds), count(run.lines)),
            figure(run.seconds / our_seconds),
        ],
        None => [1.0, our_seconds].map(|unit| format!("over {}", figure(LONGEST_WAIT / unit))),
    })
}

/// Each takes seconds, so it runs once.
fn suggestions() -> Result<()> {
    const WORDS: &str = "missing --suggest -j1";
    let mut table = Table::new(&format!("`{WORDS}`"), &["workload", "distinct words", "seconds"]);
    for name in ["large", "russian", "chinese"] {
        let workload = Workload::load(name)?;
        let mut missing = dictcli(WORDS, &[&workload.save_index()?, &workload.text_path])?;
        let (output, seconds) = timed(|| missing.output());
        let rows = String::from_utf8(output?.stdout)?;
        let words: HashSet<_> = rows.lines().filter_map(|row| row.splitn(3, ':').nth(2)).collect();
        ensure!(!words.is_empty(), "no word is missing from {name}");
        table.push([format!("`{name}`"), count(words.len()), figure(seconds)]);
    }
    table.print();
    Ok(())
}

fn worst_cases() -> Result<()> {
    let compiled = |name: &str, term: String| {
        let list = cached(name, || Ok(term.into()))?;
        discarding(dictcli("compile", &[&list])?)()?;
        anyhow::Ok(list.with_extension("ptn"))
    };
    let phrases = Workload::load("phrases")?;
    let large = Workload::load("large")?;
    let phrases = phrases.save_index()?;
    let large = large.save_index()?;
    let word = compiled("long-word.list", "a".repeat(1024))?;
    let phrase = compiled("long-phrase.list", "ab ".repeat(340) + "wxyz")?;
    let cases: [(&str, &PathBuf, &str, Text, usize); _] = [
        ("`phrases`", &phrases, "random words", random_words, 6000),
        ("`large`", &large, "random words", random_words, 2000),
        ("`a`×1024", &word, "one word of `a`s", |len| vec![b'a'; len], 50_000),
        ("`ab `×340 `wxyz`", &phrase, "`ab ab …`", |len| b"ab ".repeat(len / 3), 50),
    ];
    let headings = ["terms", "text", "kB", "seconds", "peak MB"];
    let mut table = Table::new("The worst cases of `search -c -j1 --fuzzy 2`", &headings);
    for (terms, index, about_text, text, kilobytes) in cases {
        for kilobytes in [kilobytes, 8 * kilobytes] {
            let search = dictcli("search -c -j1 --fuzzy 2", &[index])?;
            let Usage { seconds, peak_bytes } = watch(search, &text(1000 * kilobytes), 1)?;
            let figures = [count(kilobytes), figure(seconds), megabytes(peak_bytes)];
            table.push([terms.into(), about_text.into()].into_iter().chain(figures));
        }
    }
    table.print();
    Ok(())
}

/// Makes about that many bytes.
type Text = fn(usize) -> Vec<u8>;

/// Of 5 to 12 letters, so that hardly any comes twice.
fn random_words(len: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = Vec::new();
    while text.len() < len {
        let letters = random.usize(5..=12);
        text.extend((0..letters).map(|_| random.u8(b'a'..=b'z')).chain([b' ']));
    }
    text
}
