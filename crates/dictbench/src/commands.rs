//! `dictcli` against itself: on two threads, and doing more than searching.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{Shutdown, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread;

use anyhow::{Context, Result, ensure};

use crate::process::{dictcli, discarding, discarding_together};
use crate::report::{Table, figure};
use crate::timing::best_of;
use crate::workloads::{Workload, cached, folder};

const BIG_FILE_COPIES: usize = 8;
const SMALL_FILE: usize = 4000;

pub fn threads(rounds: usize) -> Result<()> {
    let common = Workload::load("common")?;
    let index = common.save_index()?;
    let big = cached("big.txt", || Ok(common.text.repeat(BIG_FILE_COPIES)))?;
    let headings =
        ["input", "command", "-j1, seconds", "-j2, seconds", "speed-up", "two processes"];
    let mut table = Table::new("Two threads against one, on `common`", &headings);
    for (name, input) in [("one big file", big), ("many small files", small_files(&common.text)?)] {
        for words in ["search -c", "search"] {
            let on =
                |threads| dictcli(&format!("{words} --no-ignore -j{threads}"), &[&index, &input]);
            // What the machine itself gains from its second core.
            let pair = discarding_together([on(1)?, on(1)?]);
            let seconds = best_of(rounds, &mut [discarding(on(1)?), discarding(on(2)?), pair])?;
            let speed_up = seconds[0] / seconds[1];
            let of_pair = 2.0 * seconds[0] / seconds[2];
            let figures = [seconds[0], seconds[1], speed_up, of_pair].map(figure);
            table.push([name.into(), format!("`{words}`")].into_iter().chain(figures));
        }
    }
    table.print();
    Ok(())
}

pub fn small_files(text: &[u8]) -> Result<PathBuf> {
    let path = folder().join("small");
    let draft = folder().join("small.draft");
    if !path.exists() {
        for (number, part) in text.chunks(SMALL_FILE).enumerate() {
            let hundred = draft.join((number / 100).to_string());
            fs::create_dir_all(&hundred)?;
            fs::write(hundred.join(format!("{number}.txt")), part)?;
        }
        fs::rename(draft, &path)?;
    }
    Ok(path)
}

pub fn against_search(rounds: usize) -> Result<()> {
    const SEARCH: &str = "search -c";
    const JSON: &str = "search --format jsonl";
    let common = Workload::load("common")?;
    let index = common.save_index()?;
    let labelled = labelled_index(&common)?;
    let commands = [
        SEARCH,
        "count",
        "filter",
        "replace",
        "replace --with X --exact",
        "replace --mask --exact",
        JSON,
    ];
    let server = Server::start(dictcli(Server::COMMAND, &[&index])?)?;
    let mut runs = Vec::new();
    for words in commands {
        let index = if words == "replace" { &labelled } else { &index };
        runs.push(discarding(dictcli(&format!("{words} -j1"), &[index, &common.text_path])?));
    }
    runs.push(Box::new(|| server.pipeline(&common.text)));
    let seconds = best_of(rounds, &mut runs)?;

    let headings = ["command", "seconds", "× the time of `search -c`"];
    let mut table = Table::new("Commands on one thread, on `common`", &headings);
    for (words, &taken) in commands.iter().zip(&seconds) {
        table.push([format!("`{words}`"), figure(taken), figure(taken / seconds[0])]);
    }
    table.print();
    let json = seconds[commands.len() - 1];
    let served = seconds[commands.len()];
    let headings = ["seconds", "× the throughput of `search --format jsonl`"];
    let mut table = Table::new("`serve`, to one pipelining client", &headings);
    table.push([figure(served), figure(json / served)]);
    table.print();
    Ok(())
}

/// The same terms, each with a label.
pub fn labelled_index(workload: &Workload) -> Result<PathBuf> {
    let labelled = cached("labelled.list", || {
        Ok(workload.terms.iter().map(|term| format!("{term}\tword\n")).collect::<String>().into())
    })?;
    discarding(dictcli("compile", &[&labelled])?)()?;
    Ok(labelled.with_extension("ptn"))
}

pub struct Server {
    process: Child,
    address: String,
}

impl Server {
    pub const COMMAND: &str = "serve --listen 127.0.0.1:0";

    pub fn start(mut command: Command) -> Result<Self> {
        let process = command.stderr(Stdio::piped()).spawn()?;
        let mut server = Self { process, address: String::new() };
        let messages = server.process.stderr.as_mut().context("no pipe")?;
        BufReader::new(messages).read_line(&mut server.address)?;
        Ok(server)
    }

    pub fn pipeline(&self, text: &[u8]) -> Result<()> {
        let socket = TcpStream::connect(self.address.trim())?;
        let replies = thread::scope(|scope| {
            scope.spawn(|| {
                (&socket).write_all(text).and_then(|()| socket.shutdown(Shutdown::Write))
            });
            let mut reader = BufReader::with_capacity(1 << 18, &socket);
            let mut replies = 0;
            while let received @ [_, ..] = reader.fill_buf()? {
                replies += memchr::memchr_iter(b'\n', received).count();
                let len = received.len();
                reader.consume(len);
            }
            io::Result::Ok(replies)
        })?;
        let lines = memchr::memchr_iter(b'\n', text).count() + usize::from(!text.ends_with(b"\n"));
        ensure!(replies == lines, "{lines} lines got {replies} replies");
        Ok(())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
