//! Scanning on one thread, size and compile time, beside the libraries.

use std::hint::black_box;

use anyhow::{Result, ensure};
use dictcore::internal::{Kernel, exact_hits, with_kernel};
use dictcore::{Dictionary, Hit};

use crate::peers::{self, HASH_SET, Lowered, Peer, Tally};
use crate::report::{Table, count, figure};
use crate::timing::{Run, best_of, megabytes_per_second};
use crate::workloads::Workload;

/// An engine and its MB/s.
pub type Speed = (&'static str, f64);

pub struct Scanned {
    pub workload: &'static str,
    /// Slowest kernel first.
    pub kernels: Vec<Speed>,
    pub automata: Vec<Speed>,
    pub hash_set: Option<f64>,
    hits: Hits,
    bytes: usize,
    smallest_peer: Option<(&'static str, usize)>,
    /// Our seconds and daachorse's.
    compiling: Vec<f64>,
}

struct Hits {
    chosen: usize,
    overlapping: usize,
    /// Those of the overlapping hits whose text is the term, byte for byte.
    literal: Tally,
    /// Those of the literal hits that are one of the splitter's words.
    split: Tally,
}

impl Scanned {
    pub fn ours(&self) -> Speed {
        *self.kernels.last().expect("the portable kernel runs anywhere")
    }

    pub fn fastest_automaton(&self) -> Option<Speed> {
        self.automata.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// Takes each hit's offsets and id, so that none of the work can be optimised away.
#[inline]
pub fn digest(hits: impl Iterator<Item = Hit>) {
    black_box(
        hits.fold(0, |sum: usize, hit| {
            sum.wrapping_add(hit.start() ^ hit.end() ^ hit.id() as usize)
        }),
    );
}

pub fn measure(workload: &Workload, rounds: usize, with_peers: bool) -> Result<Scanned> {
    let dictionary = workload.compile()?;
    let kernels: Vec<_> = Kernel::available()
        .map(|kernel| (kernel.name(), with_kernel(&dictionary, kernel)))
        .collect();
    let exact = exact_hits(dictionary.searcher(), &workload.text);
    for (name, dictionary) in &kernels {
        ensure!(
            dictionary.find_iter(&workload.text).eq(exact.iter().copied()),
            "{name} differs from the exact walker"
        );
    }

    let lowered = Lowered::new(&dictionary, &workload.text);
    let hits = account(&dictionary, &lowered, exact.len());
    let mut peers: Vec<Peer<'_>> = Vec::new();
    if with_peers {
        peers = peers::automata(&workload.terms, &lowered)?;
        peers.extend(
            (!matches!(workload.name, "phrases" | "chinese"))
                .then(|| peers::hash_set(&workload.terms)),
        );
    }

    let mut runs: Vec<Run<'_>> = Vec::new();
    for (_, dictionary) in &kernels {
        runs.push(Box::new(|| {
            digest(dictionary.find_iter(&workload.text));
            Ok(())
        }));
    }
    for peer in &peers {
        let expected = if peer.name == HASH_SET { hits.split } else { hits.literal };
        let lowered = &lowered;
        runs.push(Box::new(move || {
            let found = (peer.scan)(lowered);
            ensure!(
                found == expected,
                "{} finds {found:?}, where we account for {expected:?}",
                peer.name
            );
            Ok(())
        }));
    }
    let names = kernels.iter().map(|kernel| kernel.0).chain(peers.iter().map(|peer| peer.name));
    let speeds = best_of(rounds, &mut runs)?
        .into_iter()
        .map(|seconds| megabytes_per_second(workload.text.len(), seconds));
    let mut speeds: Vec<Speed> = names.zip(speeds).collect();
    let hash_set = speeds.pop_if(|speed| speed.0 == HASH_SET).map(|speed| speed.1);
    let automata = speeds.split_off(kernels.len());

    let mut builds: Vec<Run<'_>> = vec![Box::new(|| workload.compile().map(drop))];
    builds.extend(
        with_peers
            .then(|| Box::new(|| peers::build_daachorse(&workload.terms).map(drop)) as Run<'_>),
    );
    Ok(Scanned {
        workload: workload.name,
        kernels: speeds,
        automata,
        hash_set,
        hits,
        bytes: dictionary.ptn_bytes().len() + dictionary.lens_bytes().len(),
        smallest_peer: peers
            .iter()
            .filter_map(|peer| Some((peer.name, peer.bytes?)))
            .min_by_key(|peer| peer.1),
        compiling: best_of(rounds, &mut builds)?,
    })
}

/// Works out from our hits exactly which ones each peer can see.
fn account(dictionary: &Dictionary, lowered: &Lowered, chosen: usize) -> Hits {
    let text = lowered.text.as_bytes();
    let mut hits =
        Hits { chosen, overlapping: 0, literal: Tally::default(), split: Tally::default() };
    for hit in dictionary.searcher().overlapping(true).find_iter(text) {
        hits.overlapping += 1;
        if dictionary
            .term(hit.id())
            .is_some_and(|term| term.text().as_bytes() == &text[hit.range()])
        {
            hits.literal.add(hit.start(), hit.end());
            let mut outside = text[..hit.start()].last().into_iter().chain(text.get(hit.end()));
            if outside.all(|&byte| peers::splits_at(byte))
                && !text[hit.range()].iter().any(|&byte| peers::splits_at(byte))
            {
                hits.split.add(hit.start(), hit.end());
            }
        }
    }
    hits
}

pub fn print(results: &[Scanned]) {
    print_ratios(results);
    print_narrow_kernel(results);
    print_speeds(results);
    let headings = ["workload", "ours", "ours, overlapping", "each automaton", HASH_SET];
    let mut hits = Table::new("Hits", &headings);
    let headings =
        ["workload", "smallest Aho-Corasick", "ours ÷ it", "our compile, ms", "daachorse, ms"];
    let mut sizes = Table::new("Compile time, and size beside the automata", &headings);
    for result in results {
        let name = format!("`{}`", result.workload);
        let split = result.hash_set.map(|_| count(result.hits.split.hits)).unwrap_or_default();
        let counts =
            [result.hits.chosen, result.hits.overlapping, result.hits.literal.hits].map(count);
        hits.push([name.clone()].into_iter().chain(counts).chain([split]));
        let peer = result.smallest_peer.map(|(peer, bytes)| {
            [format!("{peer} {}", count(bytes)), figure(result.bytes as f64 / bytes as f64)]
        });
        let milliseconds = result.compiling.iter().map(|seconds| figure(seconds * 1e3));
        sizes.push([name].into_iter().chain(peer.unwrap_or_default()).chain(milliseconds));
    }
    hits.print();
    sizes.print();
}

fn print_ratios(results: &[Scanned]) {
    let headings = ["workload", "kernel", "fastest automaton", "× automaton", "× split + HashSet"];
    let mut table = Table::new("Scanning on one thread, as ratios", &headings);
    for result in results {
        let Some((automaton, fastest)) = result.fastest_automaton() else { continue };
        for &(kernel, speed) in result.kernels.iter().rev() {
            let against_set = result.hash_set.map(|set| figure(speed / set)).unwrap_or_default();
            table.push([
                format!("`{}`", result.workload),
                kernel.into(),
                automaton.into(),
                figure(speed / fastest),
                against_set,
            ]);
        }
    }
    table.print();
}

/// Only where the CPU runs both kernels.
fn print_narrow_kernel(results: &[Scanned]) {
    let headings = ["workload", "× the AVX2 kernel", "× the fastest of daachorse and aho-corasick"];
    let mut table = Table::new("The 128-bit kernel, in SSE4.1", &headings);
    for result in results {
        let kernel = |name| Some(result.kernels.iter().find(|kernel| kernel.0 == name)?.1);
        let (Some(narrow), Some(wide)) = (kernel("sse4"), kernel("avx2")) else { return };
        let is_rival =
            |name: &str| name.starts_with("daachorse") || name.starts_with("aho-corasick");
        let rivals = result.automata.iter().filter(|peer| is_rival(peer.0)).map(|peer| peer.1);
        let against_rivals = rivals.reduce(f64::max).map(|fastest| figure(narrow / fastest));
        table.push([
            format!("`{}`", result.workload),
            figure(narrow / wide),
            against_rivals.unwrap_or_default(),
        ]);
    }
    table.print();
}

fn print_speeds(results: &[Scanned]) {
    let speeds = |result: &Scanned| -> Vec<Speed> {
        let others =
            result.automata.iter().copied().chain(result.hash_set.map(|speed| (HASH_SET, speed)));
        result.kernels.iter().rev().copied().chain(others).collect()
    };
    let mut engines = Vec::new();
    for (engine, _) in results.iter().flat_map(speeds) {
        if !engines.contains(&engine) {
            engines.push(engine);
        }
    }
    let headings: Vec<_> =
        ["engine"].into_iter().chain(results.iter().map(|result| result.workload)).collect();
    let mut table = Table::new("Scanning on one thread, in MB/s", &headings);
    for engine in engines {
        let speed = |result| {
            speeds(result).iter().find(|speed| speed.0 == engine).map(|speed| figure(speed.1))
        };
        table.push(
            [engine.into()]
                .into_iter()
                .chain(results.iter().map(|result| speed(result).unwrap_or_default())),
        );
    }
    table.print();
}
