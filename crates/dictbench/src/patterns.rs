//! Patterns against a plain search, and a million indicators against those of them that are plain words.
//!
//! The log and the indicators are generated. The log mixes the lines of a proxy, a web server, sshd, a resolver and a Java service.

use std::fmt::Write;
use std::fs;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::path::{Path, PathBuf};

use anyhow::Result;
use fastrand::Rng;

use crate::process::{dictcli, discarding};
use crate::report::{Table, figure};
use crate::timing::{megabytes_per_second, paired};
use crate::workloads::{Workload, cached};

const LOG_BYTES: usize = 256 << 20;
const ENDINGS: [&str; 8] = ["com", "com", "net", "org", "ru", "xyz", "co.uk", "io"];
const AGENT: &str = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36";

struct Maker<'w> {
    random: Rng,
    words: &'w [String],
}

impl<'w> Maker<'w> {
    fn word(&mut self) -> &'w str {
        &self.words[self.random.usize(..self.words.len())]
    }

    fn host(&mut self) -> String {
        let joint = ["", "", "-", "."][self.random.usize(..4)];
        format!(
            "{}{joint}{}.{}",
            self.word(),
            self.word(),
            ENDINGS[self.random.usize(..ENDINGS.len())]
        )
    }

    fn address(&mut self) -> Ipv4Addr {
        self.random.u32(1 << 24..224 << 24).into()
    }

    fn v6(&mut self) -> Ipv6Addr {
        (0x2001 << 112 | self.random.u128(..1 << 32) << 80 | self.random.u128(..1 << 16)).into()
    }

    fn hash(&mut self) -> String {
        let hash = format!("{:032x}{:032x}", self.random.u128(..), self.random.u128(..));
        hash[..[32, 40, 64][self.random.usize(..3)]].into()
    }

    fn url(&mut self) -> String {
        format!("https://{}/{}/{}.php", self.host(), self.word(), self.word())
    }

    /// Gives those that are plain words, and the ranges and URLs.
    fn indicators(&mut self) -> [Vec<String>; 2] {
        let plain = (0..850_000).map(|number| match number % 170 {
            0 => self.v6().to_string(),
            1 => format!("{}ü.com", self.word()),
            2..40 => self.address().to_string(),
            40..60 => self.hash(),
            _ => self.host(),
        });
        let plain = plain.collect();
        let others = (0..150_000).map(|number| match number % 30 {
            0 => format!("{}/{}", self.v6(), self.random.u8(40..64)),
            1..10 => format!("{}/{}", self.address(), self.random.u8(22..32)),
            _ => self.url(),
        });
        [plain, others.collect()]
    }

    /// One value in a hundred is among the indicators.
    fn log(&mut self, listed: &[String]) -> String {
        let mut log = String::new();
        while log.len() < LOG_BYTES {
            let second = log.len() / 4000;
            let time =
                format!("{:02}:{:02}:{:02}", second / 3600 % 24, second / 60 % 60, second % 60);
            let [client, server] = [(); 2].map(|()| self.address());
            let [pid, port, size] = [(); 3].map(|()| self.random.u16(1024..));
            let is_listed = self.random.usize(..100) == 0;
            let known = self.random.choice(listed).filter(|_| is_listed).cloned();
            let _ = match self.random.usize(..5) {
                0 => {
                    let url = known.unwrap_or_else(|| self.url());
                    writeln!(
                        log,
                        "{}.{:03} {port} {client} TCP_MISS/200 {size} GET {url} - DIRECT/{server} text/html",
                        1_772_000_000 + second,
                        pid % 1000
                    )
                }
                1 => {
                    let path = format!("/{}/{}?id={pid}", self.word(), self.word());
                    writeln!(
                        log,
                        "{client} - - [01/Mar/2026:{time} +0000] \"GET {path} HTTP/1.1\" 200 {size} \"https://{}/\" \"{AGENT}\"",
                        self.host()
                    )
                }
                2 => writeln!(
                    log,
                    "Mar  1 {time} gate sshd[{pid}]: Failed password for invalid user {} from {client} port {port} ssh2",
                    self.word()
                ),
                3 => {
                    let host = known.unwrap_or_else(|| self.host());
                    writeln!(
                        log,
                        "01-Mar-2026 {time}.{:03} client {}#{port}: query: {host} IN A + ({server})",
                        pid % 1000,
                        self.v6()
                    )
                }
                _ => {
                    let file = format!("{} from {}@{}", self.hash(), self.word(), self.host());
                    writeln!(
                        log,
                        "2026-03-01 {time},{:03} INFO [pool-{}] org.example.store.Uploads: stored {file} in {size} ms",
                        pid % 1000,
                        port % 16
                    )
                }
            };
        }
        log
    }
}

fn index_of(list: &Path) -> Result<PathBuf> {
    let mut builder = dictc::Builder::new(Default::default());
    builder.add_file(list, &Default::default())?;
    let index = list.with_extension("ptn");
    dictc::save(&builder.build()?, &index)?;
    Ok(index)
}

pub fn run(rounds: usize) -> Result<()> {
    let common = Workload::load("common")?;
    let mut maker = Maker { random: Rng::with_seed(34), words: &common.terms };
    let [plain, others] = maker.indicators();
    let all = [&plain[..], &others].concat();
    let log = cached("server.log", || Ok(maker.log(&all).into()))?;
    let lists = [("plain-indicators.list", plain), ("indicators.list", all)];
    let [plain, all] =
        lists.map(|(name, terms)| index_of(&cached(name, || Ok(terms.join("\n").into()))?));
    let search = |flags: &str, paths: &[&Path]| {
        dictcli(&format!("search -c -j1{flags}"), paths).map(discarding)
    };
    let size = |path: &Path| fs::metadata(path).map(|metadata| metadata.len() as usize);

    let mut table = Table::new(
        "Patterns, against `search -c` on `common`",
        &["flags", "text", "MB/s", "share of its speed"],
    );
    let index = common.save_index()?;
    for flags in ["--find all", r"--regex \b[A-Z]{3}-\d+"] {
        for (name, text) in [("English", &common.text_path), ("the log", &log)] {
            let ours = search(&format!(" --no-list {flags}"), &[text])?;
            let [_, seconds, ratio] =
                paired(rounds, &mut [search("", &[&index, &common.text_path])?, ours])?;
            let share = ratio * size(text)? as f64 / common.text.len() as f64;
            table.push([
                format!("`{flags}`"),
                name.into(),
                figure(megabytes_per_second(size(text)?, seconds)),
                figure(share),
            ]);
        }
    }
    table.print();

    let mut table = Table::new(
        "A million indicators, against those of them that are no ranges or URLs",
        &["text", "seconds", "without", "share of its speed"],
    );
    let [plain, all] = [plain?, all?];
    let line = cached("line.log", || Ok(b"from 192.0.2.1\n".into()))?;
    for (name, text) in [("the log", &log), ("one line", &line)] {
        let [without, seconds, share] =
            paired(rounds, &mut [search("", &[&plain, text])?, search("", &[&all, text])?])?;
        table.push([name.into(), figure(seconds), figure(without), figure(share)]);
    }
    table.print();
    Ok(())
}
