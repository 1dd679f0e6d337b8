//! Library calls other than scanning a long text.

use std::hint::black_box;

use anyhow::{Result, ensure};

use crate::peers::{self, Lowered, Tally};
use crate::report::{Table, figure};
use crate::scanning::digest;
use crate::timing::{Run, best_of};
use crate::workloads::Workload;

const SHORT_TEXT: usize = 100;
const MISSPELT: [&str; 8] =
    ["teh", "wierd", "recieve", "seperate", "neccesary", "definately", "acommodation", "xylofone"];
const EDITS: u8 = 2;

pub fn run(rounds: usize) -> Result<()> {
    let headings = [
        "workload",
        "singly",
        "in a batch",
        "daachorse",
        "daachorse ÷ singly",
        "daachorse ÷ batch",
    ];
    let mut table = Table::new("Texts of 100 bytes, in ns for each", &headings);
    for name in ["common", "large", "rare", "phrases"] {
        table.push(short_texts(&Workload::load(name)?, rounds)?);
    }
    table.print();
    near(rounds)
}

fn short_texts(workload: &Workload, rounds: usize) -> Result<[String; 6]> {
    let dictionary = workload.compile()?;
    let lowered = Lowered::new(&dictionary, &workload.text);
    let automaton = peers::build_daachorse(&workload.terms)?;
    let ours = || {
        workload.text.chunks(SHORT_TEXT).for_each(|text| digest(dictionary.find_iter(text)));
        Ok(())
    };
    let in_batch = || {
        let mut batch = dictionary.searcher().batch(workload.text.chunks(SHORT_TEXT));
        while let Some(hits) = batch.next_text() {
            digest(hits);
        }
        Ok(())
    };
    let theirs = || {
        let mut tally = Tally::default();
        for (number, text) in lowered.text.as_bytes().chunks(SHORT_TEXT).enumerate() {
            let at = number * SHORT_TEXT;
            let matches = automaton.find_overlapping_iter(text);
            matches
                .for_each(|found| lowered.check(&mut tally, at + found.start(), at + found.end()));
        }
        black_box(tally);
        Ok(())
    };
    let seconds =
        best_of(rounds, &mut [Box::new(ours) as Run<'_>, Box::new(in_batch), Box::new(theirs)])?;
    let each = |seconds: f64| figure(seconds * 1e9 / (workload.text.len() / SHORT_TEXT) as f64);
    let name = format!("`{}`", workload.name);
    let [singly, batch] = [0, 1].map(|way| figure(seconds[2] / seconds[way]));
    Ok([name, each(seconds[0]), each(seconds[1]), each(seconds[2]), singly, batch])
}

fn near(rounds: usize) -> Result<()> {
    let large = Workload::load("large")?;
    let dictionary = large.compile()?;
    let by_index = |word: &str| {
        let near = dictionary.near(word, EDITS);
        let mut terms: Vec<_> = near.iter().map(|near| near.term().text()).collect();
        terms.sort_unstable();
        terms
    };
    // Lengths rule most terms out at once, as any careful scan would.
    let by_scan = |word: &str| -> Vec<_> {
        let terms = large.terms.iter().map(String::as_str);
        terms
            .filter(|term| term.len().abs_diff(word.len()) <= EDITS.into())
            .filter(|term| strsim::osa_distance(word, term) <= EDITS.into())
            .collect()
    };
    for word in MISSPELT {
        ensure!(by_index(word) == by_scan(word), "the terms near {word} differ");
    }
    let ours = || {
        black_box(MISSPELT.map(by_index));
        Ok(())
    };
    let theirs = || {
        black_box(MISSPELT.map(by_scan));
        Ok(())
    };
    let seconds = best_of(rounds, &mut [Box::new(ours) as Run<'_>, Box::new(theirs)])?;
    let each = |seconds: f64| figure(seconds * 1e3 / MISSPELT.len() as f64);
    let headings = ["ours, ms a word", "comparing with every term, ms", "ratio"];
    let mut table = Table::new("Terms within two edits, in `large`", &headings);
    table.push([each(seconds[0]), each(seconds[1]), figure(seconds[1] / seconds[0])]);
    table.print();
    Ok(())
}
