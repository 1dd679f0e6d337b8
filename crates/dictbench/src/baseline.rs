//! Scanning and the commands, beside another build of `dictcli`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use dictcore::internal::Kernel;

use crate::commands::{Server, labelled_index, small_files};
use crate::process::{command, dictcli, discarding};
use crate::records::{json_lines, records};
use crate::report::{Table, figure};
use crate::sizes::index_bytes;
use crate::timing::{Run, paired};
use crate::workloads::{Workload, folder};

/// The bytes of text in a record, or a little more.
const RECORD: usize = 400;

/// The other build's program.
pub struct Baseline(PathBuf);

impl Baseline {
    pub fn new(program: &Path) -> Result<Self> {
        let version = Command::new(program).arg("--version").output();
        let version = version.with_context(|| format!("cannot run {}", program.display()))?;
        ensure!(version.stdout.starts_with(b"dictcli "), "{} is not dictcli", program.display());
        Ok(Self(program.into()))
    }

    /// Its index of a list. It may not read the format of ours.
    fn compile(&self, list: &Path) -> Result<PathBuf> {
        let home = folder().join("baseline");
        fs::create_dir_all(&home)?;
        let index = home.join(list.with_extension("ptn").file_name().unwrap_or_default());
        discarding(command(&self.0, "compile -o", &[&index, list]))()?;
        Ok(index)
    }

    /// Its command and then ours, each with its own index.
    fn both(&self, words: &str, indexes: &[PathBuf; 2], paths: &[&Path]) -> Result<[Command; 2]> {
        let [its, ours] = indexes.each_ref().map(|index| [&[index.as_path()], paths].concat());
        Ok([command(&self.0, words, &its), dictcli(words, &ours)?])
    }
}

/// Both sides run the same kernel. `search -c` needs no ids, so `count` is timed too.
pub fn scanning(
    baseline: &Baseline,
    workloads: impl Iterator<Item = Result<Workload>>,
    rounds: usize,
) -> Result<()> {
    let mut kernels = Vec::from_iter(Kernel::available().map(Kernel::name));
    kernels.reverse();
    let with_ids = format!("`count -j1`, {}", kernels[0]);
    let headings = [&["workload"], &kernels[..], &[&with_ids, "our index ÷ its"]].concat();
    let mut table = Table::new("`search -c -j1`, × the baseline's speed", &headings);
    for workload in workloads {
        let workload = workload?;
        let indexes = [baseline.compile(&workload.list_path)?, workload.save_index()?];
        let mut row = vec![format!("`{}`", workload.name)];
        let searches = kernels.iter().map(|kernel| ("search -c -j1", kernel));
        for (words, kernel) in searches.chain([("count -j1", &kernels[0])]) {
            let both = |words: &str| {
                let mut both = baseline.both(words, &indexes, &[&workload.text_path])?;
                both.iter_mut().for_each(|command| _ = command.env("DICT_KERNEL", kernel));
                anyhow::Ok(both)
            };
            // Builds may differ in the escapes that they decode by default.
            let [mut its, mut ours] = both(&format!("{words} --unescape percent"))?;
            let [its, ours] = [its.output()?.stdout, ours.output()?.stdout];
            // A build that lacks the kernel refuses to run.
            if its.is_empty() {
                row.push(String::new());
                continue;
            }
            ensure!(its == ours, "the baseline counts other hits on {}", workload.name);
            row.push(figure(paired(rounds, &mut both(words)?.map(discarding))?[2]));
        }
        row.push(figure(index_bytes(&indexes[1])? as f64 / index_bytes(&indexes[0])? as f64));
        table.push(row);
    }
    table.print();
    Ok(())
}

pub fn commands(baseline: &Baseline, rounds: usize) -> Result<()> {
    let common = Workload::load("common")?;
    let large = Workload::load("large")?;
    let rare = Workload::load("rare")?;
    let indexes =
        |ours: PathBuf| anyhow::Ok([baseline.compile(&ours.with_extension("list"))?, ours]);
    let index = indexes(common.save_index()?)?;
    let labelled = indexes(labelled_index(&common)?)?;
    let big = indexes(large.save_index()?)?;
    let patterns = [rare.list_path.clone(), rare.list_path];
    let text = &common.text_path;
    let files = small_files(&common.text)?;
    let json = json_lines(&common, RECORD)?;
    let csv = records("records.csv", "id,text\n", &common, RECORD, |id, text| {
        format!("{id},\"{}\"", text.replace('"', "\"\""))
    })?;
    let scratch = ["compiled"; 2].map(|name| folder().join(name));
    let cases: [(&str, &str, &[PathBuf; 2], &[&Path]); _] = [
        ("search -j1", "`common`", &index, &[text]),
        ("search -j2", "`common`", &index, &[text]),
        ("search --format jsonl -j1", "`common`", &index, &[text]),
        ("search --format jsonl -j1", "`large`", &big, &[text]),
        ("search -j1", "`common` with labels", &labelled, &[text]),
        ("search -c --no-ignore -j2", "many small files", &index, &[&files]),
        ("search --no-ignore -j2", "many small files", &index, &[&files]),
        ("count -j1", "`common`", &index, &[text]),
        ("count -j1", "`large`", &big, &[text]),
        ("filter -j1", "`common`", &index, &[text]),
        ("replace -j1", "`common` with labels", &labelled, &[text]),
        ("replace --with X -j1", "`common`", &index, &[text]),
        ("replace --mask -j1", "`common`", &index, &[text]),
        ("missing -j1", "`large`", &big, &[text]),
        ("filter --json-field text -j1", "JSON Lines", &index, &[&json]),
        ("filter --column text -j1", "CSV", &index, &[&csv]),
        ("grep -Fwn -f", "`rare`", &patterns, &[text]),
        ("grep -Fwrn -f", "many small files", &patterns, &[&files]),
        ("dump", "`large`", &big, &[]),
        ("info", "`large`", &big, &[]),
        ("compile -o", "`large`", &scratch, &[&large.list_path]),
    ];

    let headings = ["command", "on", "the baseline, seconds", "ours, seconds", "× its speed"];
    let mut table = Table::new("Beside the baseline", &headings);
    let mut push = |words: &str, on: &str, figures: [f64; 3]| {
        let figures = figures.map(figure);
        table.push([format!("`{words}`"), on.into()].into_iter().chain(figures));
    };
    for (words, on, indexes, paths) in cases {
        push(
            words,
            on,
            paired(rounds, &mut baseline.both(words, indexes, paths)?.map(discarding))?,
        );
    }
    let [its, ours] = baseline.both(Server::COMMAND, &index, &[])?.map(Server::start);
    let servers = [its?, ours?];
    let mut clients =
        servers.each_ref().map(|server| -> Run<'_> { Box::new(|| server.pipeline(&common.text)) });
    push("serve", "`common`", paired(rounds, &mut clients)?);
    table.print();
    Ok(())
}
