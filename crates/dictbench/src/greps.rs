//! Whole processes beside grep, rg and ugrep: `dictcli search` printing every hit, and `dictcli grep` lines.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{Printed, command, dictcli, is_installed, print_to_file};
use crate::report::{Table, count, figure};
use crate::workloads::{Workload, cached};

/// The C locale and `--no-unicode` are their fast modes, which the English workloads allow.
const GREPS: [(&str, &str); 3] = [
    ("ugrep", "-a -J1"),
    ("grep", "-a"),
    ("rg", "-a -j1 --no-unicode --regex-size-limit=4G --dfa-size-limit=4G"),
];
const LONGEST_WAIT: f64 = 120.0;
/// A peer that has taken this many times as long as the fastest is stopped.
const HOPELESS: f64 = 2.0;

pub fn run(workloads: impl Iterator<Item = Result<Workload>>, rounds: usize) -> Result<()> {
    let headings = ["workload", "dictcli", GREPS[0].0, GREPS[1].0, GREPS[2].0, "fastest ÷ ours"];
    let mut hits = Table::new("Whole processes, in seconds (and hits printed)", &headings);
    let mut lines =
        Table::new("grep -Fwf with compiling, in seconds (and lines printed)", &headings);
    for workload in workloads {
        let workload = workload?;
        let name = format!("`{}`", workload.name);
        let list = &*workload.list_path;
        let text = &*workload.text_path;
        let every_hit = |name: String, text: &Path| {
            let ours = dictcli("search -j1", &[&workload.save_index()?, text])?;
            race(name, ours, "-oiwFf", &[list, text], rounds)
        };
        if matches!(workload.name, "common" | "large" | "rare" | "phrases") {
            hits.push(every_hit(name.clone(), text)?);
        }
        if workload.name == "large" {
            let line = cached("line.txt", || Ok(b"One short line to search.\n".into()))?;
            hits.push(every_hit("`large`, one line of text".into(), &line)?);
        }
        if matches!(workload.name, "large" | "rare" | "ten") {
            let ours = dictcli("grep -a --threads 1 -Fwf", &[list, text])?;
            lines.push(race(name, ours, "-Fwf", &[list, text], rounds)?);
        }
    }
    hits.print();
    lines.print();
    Ok(())
}

enum Finish {
    Absent,
    Stopped(f64),
    Done(Printed),
}

fn race(
    name: String,
    ours: Command,
    flags: &str,
    paths: &[&Path],
    rounds: usize,
) -> Result<Vec<String>> {
    let peers = GREPS.map(|(program, own)| command(program, &format!("{own} {flags}"), paths));
    let mut contenders = Vec::from_iter([ours].into_iter().chain(peers));
    contenders.iter_mut().for_each(|contender| _ = contender.env("LC_ALL", "C"));
    let mut finishes: Vec<_> = contenders.iter().map(|_| Finish::Absent).collect();
    let seconds =
        |finish: &Finish| if let Finish::Done(run) = finish { Some(run.seconds) } else { None };
    let fastest_peer =
        |finishes: &[Finish]| finishes[1..].iter().filter_map(seconds).reduce(f64::min);
    for _ in 0..rounds {
        for (place, contender) in contenders.iter_mut().enumerate() {
            if matches!(finishes[place], Finish::Stopped(_)) || !is_installed(contender) {
                continue;
            }
            let limit = fastest_peer(&finishes).map_or(LONGEST_WAIT, |fastest| HOPELESS * fastest);
            match (print_to_file(contender, limit)?, seconds(&finishes[place])) {
                (None, None) => finishes[place] = Finish::Stopped(limit),
                (Some(run), best) if best.is_none_or(|best| run.seconds < best) => {
                    finishes[place] = Finish::Done(run);
                }
                _ => {}
            }
        }
    }
    let ours = seconds(&finishes[0]).context("dictcli did not finish")?;
    let cells = finishes.iter().map(|finish| match finish {
        Finish::Absent => "not installed".into(),
        Finish::Stopped(limit) => format!("over {}", figure(*limit)),
        Finish::Done(run) => format!("{} ({})", figure(run.seconds), count(run.lines)),
    });
    let ratio = fastest_peer(&finishes).map(|peer| figure(peer / ours)).unwrap_or_default();
    Ok([name].into_iter().chain(cells).chain([ratio]).collect())
}
