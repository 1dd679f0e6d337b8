//! The commands beside those of the last release, which is built from the repository's history.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use dictcore::internal::Kernel;

use crate::commands::{Server, labelled_index, small_files};
use crate::process::{command, dictcli, discarding};
use crate::records::{json_lines, records};
use crate::report::{Table, figure};
use crate::timing::{paired, timed};
use crate::workloads::{Workload, folder, repository};

const RELEASE: &str = "cb999a4";
const RELEASED_KERNELS: [&str; 3] = ["portable", "avx2", "avx512"];
/// The bytes of text in a record, or a little more.
const RECORD: usize = 400;

/// Compiles a list with the release, which cannot read a later format, and gives the `.ptn` file.
pub fn compile(list: &Path) -> Result<PathBuf> {
    let index =
        folder().join(RELEASE).join(list.with_extension("ptn").file_name().unwrap_or_default());
    discarding(command(build()?, "compile -o", &[&index, list]))()?;
    Ok(index)
}

/// Each side has its own index, and the same kernel. The release finds ids even for `search -c`, and we do
/// not, so the last column is of a command that needs them.
pub fn scanning(workloads: impl Iterator<Item = Result<Workload>>, rounds: usize) -> Result<()> {
    let kernels = Kernel::available().map(Kernel::name);
    let mut kernels: Vec<_> = kernels.filter(|name| RELEASED_KERNELS.contains(name)).collect();
    kernels.reverse();
    let title = "`search -c -j1`, × the release's speed";
    let with_ids = format!("`count -j1`, {}", kernels[0]);
    let mut table = Table::new(title, &[&["workload"], &kernels[..], &[&with_ids]].concat());
    for workload in workloads {
        let workload = workload?;
        let (old, new, text) =
            (compile(&workload.list_path)?, workload.save_index()?, &workload.text_path);
        let mut row = vec![format!("`{}`", workload.name)];
        let searches = kernels.iter().map(|kernel| ("search -c -j1", kernel));
        for (words, kernel) in searches.chain([("count -j1", &kernels[0])]) {
            let mut both =
                [command(build()?, words, &[&old, text]), dictcli(words, &[&new, text])?];
            both.iter_mut().for_each(|command| _ = command.env("DICT_KERNEL", kernel));
            let [old, new] = [both[0].output()?.stdout, both[1].output()?.stdout];
            ensure!(
                old == new && !new.is_empty(),
                "the release counts other hits on {}",
                workload.name
            );
            row.push(figure(paired(rounds, &mut both.map(discarding))?[2]));
        }
        table.push(row);
    }
    table.print();
    Ok(())
}

pub fn commands(rounds: usize) -> Result<()> {
    let release = build()?;
    let (common, large) = (Workload::load("common")?, Workload::load("large")?);
    let both_indexes = |new: PathBuf| anyhow::Ok([compile(&new.with_extension("list"))?, new]);
    let index = both_indexes(common.save_index()?)?;
    let (labelled, big) =
        (both_indexes(labelled_index(&common)?)?, both_indexes(large.save_index()?)?);
    let version_1 = [big[0].clone(), big[0].clone()];
    let (text, files) = (&common.text_path, small_files(&common.text)?);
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
        ("search -c -j1", "`large` in format 1", &version_1, &[text]),
        ("dump", "`large`", &big, &[]),
        ("info", "`large`", &big, &[]),
        ("compile -o", "`large`", &scratch, &[&large.list_path]),
    ];

    let headings =
        ["command", "on", "the release, seconds", "now, seconds", "× the release's speed"];
    let mut table = Table::new("Beside the last release", &headings);
    let mut push = |words: &str, on: &str, figures: [f64; 3]| {
        let figures = figures.map(figure);
        table.push([format!("`{words}`"), on.into()].into_iter().chain(figures));
    };
    let both = |words, [old, new]: &[PathBuf; 2], paths: &[&Path]| {
        let [old, new] = [old, new].map(|index| [&[index.as_path()], paths].concat());
        anyhow::Ok([command(&release, words, &old), dictcli(words, &new)?])
    };
    for (words, on, indexes, paths) in cases {
        push(words, on, paired(rounds, &mut both(words, indexes, paths)?.map(discarding))?);
    }
    let [old, new] = both(Server::COMMAND, &index, &[])?.map(Server::start);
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

pub fn build() -> Result<PathBuf> {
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
