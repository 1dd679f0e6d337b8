//! Runs whole processes, for their time and their memory.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::timing::Run;
use crate::workloads::{folder, repository};

/// The release build, brought up to date once, with a command and its paths.
pub fn dictcli(words: &str, paths: &[&Path]) -> Result<Command> {
    static BUILT: OnceLock<bool> = OnceLock::new();
    let target = std::env::var_os("CARGO_TARGET_DIR").map(PathBuf::from);
    let target = repository().join(target.unwrap_or("target".into()));
    let build = || {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--release"]).current_dir(repository());
        cargo.status().is_ok_and(|status| status.success())
    };
    ensure!(*BUILT.get_or_init(build), "cannot build dictcli");
    Ok(command(target.join("release/dictcli"), words, paths))
}

pub fn command(program: impl AsRef<OsStr>, words: &str, paths: &[&Path]) -> Command {
    let mut command = Command::new(program);
    command.args(words.split(' ')).args(paths).stderr(Stdio::null());
    command
}

pub fn is_installed(command: &Command) -> bool {
    Command::new(command.get_program()).arg("-V").output().is_ok()
}

fn check(command: &Command, status: ExitStatus) -> Result<()> {
    ensure!(matches!(status.code(), Some(0 | 1)), "{command:?} failed: {status}");
    Ok(())
}

/// A contender whose output is thrown away. Only for `dictcli`: the greps notice, and stop early.
pub fn discarding<'a>(mut command: Command) -> Run<'a> {
    Box::new(move || {
        let status = command.stdout(Stdio::null()).status()?;
        check(&command, status)
    })
}

pub fn discarding_together<'a>([mut first, second]: [Command; 2]) -> Run<'a> {
    let mut second = discarding(second);
    Box::new(move || {
        let mut child = first.stdout(Stdio::null()).spawn()?;
        let outcome = second();
        check(&first, child.wait()?).and(outcome)
    })
}

pub struct Printed {
    pub seconds: f64,
    pub lines: usize,
}

/// Runs with its output in a file. `None` if it had to be stopped after `limit` seconds.
pub fn print_to_file(command: &mut Command, limit: f64) -> Result<Option<Printed>> {
    let path = folder().join("output");
    command.stdout(File::create(&path)?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("{command:?}"))?;
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed().as_secs_f64() > limit {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        // Adds at most a hundredth to the time.
        thread::sleep(start.elapsed() / 100);
    };
    let seconds = start.elapsed().as_secs_f64();
    check(command, status)?;
    let lines = fs::read(&path)?.iter().filter(|&&byte| byte == b'\n').count();
    fs::remove_file(path)?;
    Ok(Some(Printed { seconds, lines }))
}

pub struct Usage {
    pub seconds: f64,
    pub peak_bytes: usize,
}

/// Runs with `block` written `repeats` times to its standard input, watching its resident memory.
pub fn watch(mut command: Command, block: &[u8], repeats: usize) -> Result<Usage> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
    let mut input = child.stdin.take().context("no pipe")?;
    let mut peak_bytes = 0;
    let status = thread::scope(|scope| {
        scope.spawn(move || (0..repeats).try_for_each(|_| input.write_all(block)));
        loop {
            peak_bytes = peak_so_far(child.id()).unwrap_or(0).max(peak_bytes);
            if let Some(status) = child.try_wait().transpose() {
                break status;
            }
            thread::sleep(Duration::from_millis(2));
        }
    })?;
    check(&command, status)?;
    ensure!(peak_bytes > 0, "measuring memory needs /proc");
    Ok(Usage { seconds: start.elapsed().as_secs_f64(), peak_bytes })
}

fn peak_so_far(process: u32) -> Option<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024)
}
