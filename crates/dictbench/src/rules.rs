//! The rules that are asked for, each beside the same search without it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use dictcore::Dictionary;

use crate::languages::{self, Spelling};
use crate::process::{dictcli, discarding};
use crate::report::{Table, figure};
use crate::timing::paired;
use crate::workloads::{Workload, cached, folder, list};

const COMMANDS: [&str; 2] = ["search -c -j1", "count -j1"];
const STEMS: usize = 1000;
const STEM_LETTERS: std::ops::RangeInclusive<usize> = 4..=6;

pub fn run(rounds: usize) -> Result<()> {
    let english = Workload::load("common")?.text_path;
    let [french_list, french] = languages::workload("fr", Spelling::AsWritten)?;
    let searches = [
        ("`common`", list("common")?, &english),
        ("`phrases`", list("phrases")?, &english),
        ("French", french_list, &french),
        ("`mixed`", list("mixed")?, &english),
    ];
    let headings =
        Vec::from_iter(["rule"].into_iter().chain(searches.iter().map(|search| search.0)));
    let title = "Rules: speed ÷ that without, for `search -c` and for `count`";
    let mut table = Table::new(title, &headings);
    let flagged =
        ["--loose", "--smart-case", "--plurals", "--boundary letters", "--boundary domain"];
    let rules = flagged.map(|flags| (format!("`{flags}`"), flags, 0)).into_iter();
    for (name, flags, exceptions) in rules.chain(
        [("1,000", 1000), ("50,000", 50_000)]
            .map(|(name, count)| (format!("{name} exceptions"), "--except", count)),
    ) {
        let mut row = vec![name];
        for (_, list, text) in &searches {
            let except = (exceptions > 0).then(|| commonest(text, exceptions)).transpose()?;
            let with = compile(
                "with",
                flags,
                &Vec::from_iter(except.iter().chain([list]).map(|path| &**path)),
            )?;
            row.push(ratios(rounds, [&compile("without", "-i", &[list])?, &with], text)?);
        }
        table.push(row);
    }
    table.print();
    wildcards(rounds, &english)
}

pub fn inflection(rounds: usize) -> Result<()> {
    let mut table = Table::new(
        "Inflection and names: speed ÷ that without",
        &["flag", "list", "`search -c`; `count`", "size ÷ that without"],
    );
    let searches = [
        ("--language en", "common", &["common", "large", "rare", "ten", "phrases"][..]),
        ("--language ru", "russian", &["russian"]),
        ("--names", "common", &["people", "proper"]),
    ];
    for (flags, workload, lists) in searches {
        let text = Workload::load(workload)?.text_path;
        for name in lists {
            let without = compile("without", "-i", &[&list(name)?])?;
            let with = compile("with", flags, &[&list(name)?])?;
            let size = |index| {
                Dictionary::files(index)
                    .iter()
                    .map(|file| Ok(file.metadata()?.len() as f64))
                    .sum::<Result<f64>>()
            };
            let growth = figure(size(&with)? / size(&without)?);
            table.push([
                format!("`{flags}`"),
                format!("`{name}`"),
                ratios(rounds, [&without, &with], &text)?,
                growth,
            ]);
        }
    }
    table.print();
    Ok(())
}

fn wildcards(rounds: usize, text: &Path) -> Result<()> {
    let mut table = Table::new(
        "Wildcards: speed ÷ that of the 1,000 stems alone",
        &["terms", "`search -c`; `count`"],
    );
    let words = Workload::load("common")?.terms;
    let long_enough =
        words.iter().filter(|word| word.is_ascii() && word.len() >= *STEM_LETTERS.start());
    let all = Vec::from_iter(BTreeSet::from_iter(
        long_enough.map(|word| &word[..word.len().min(*STEM_LETTERS.end())]),
    ));
    let stems = |name: &str, pattern: &str| {
        let lines =
            (0..STEMS).map(|place| pattern.replace("stem", all[place * all.len() / STEMS]) + "\n");
        cached(&format!("{name}.list"), || Ok(String::from_iter(lines).into()))
    };
    let alone = compile("without", "-i", &[&stems("stems", "stem")?])?;
    for (name, pattern) in [("leading-stems", "stem*"), ("inner-stems", "*stem*")] {
        let with = compile("with", "--wildcards", &[&stems(name, pattern)?])?;
        table.push([format!("`{pattern}`"), ratios(rounds, [&alone, &with], text)?]);
    }
    table.print();
    Ok(())
}

/// `paths` follow the last of `flags`.
fn compile(name: &str, flags: &str, paths: &[&Path]) -> Result<PathBuf> {
    let index = folder().join(name).with_extension("ptn");
    let mut command = dictcli(&format!("compile {flags}"), paths)?;
    command.arg("-o").arg(&index);
    discarding(command)()?;
    Ok(index)
}

fn ratios(rounds: usize, indexes: [&Path; 2], text: &Path) -> Result<String> {
    let ratio = |words| {
        let [without, with] = indexes.map(|index| dictcli(words, &[index, text]));
        Ok(figure(paired(rounds, &mut [without?, with?].map(discarding))?[2]))
    };
    Ok(COMMANDS.into_iter().map(ratio).collect::<Result<Vec<_>>>()?.join("; "))
}

/// The commonest words of a text and its commonest pairs of words, half each. No exceptions are met more often.
fn commonest(text: &Path, count: usize) -> Result<PathBuf> {
    let name = text.file_stem().unwrap_or_default().display();
    cached(&format!("{name}-commonest-{count}.list"), || {
        let text = String::from_utf8_lossy(&fs::read(text)?).to_lowercase();
        let tokens = Vec::from_iter(text.split_whitespace());
        let mut list = String::new();
        for len in [1, 2] {
            let mut counts = HashMap::<&[&str], usize>::new();
            let is_words =
                |run: &&[&str]| run.iter().all(|token| token.chars().all(char::is_alphabetic));
            tokens
                .windows(len)
                .filter(is_words)
                .for_each(|run| *counts.entry(run).or_default() += 1);
            let mut ranked = Vec::from_iter(counts);
            ranked.sort_unstable_by_key(|&(run, count)| (Reverse(count), run));
            list.extend(ranked.iter().take(count / 2).map(|(run, _)| run.join(" ") + "\n"));
        }
        Ok(list.into())
    })
}
