//! A scratch folder to run the command in.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fs, thread};

use serde_json::Value;

pub const DICTCLI: &str = env!("CARGO_BIN_EXE_dictcli");
pub const MANIFEST: &str = ".dictcli-manifest";
pub const PLACES: &str = "New York\tcity\nNew York\tstate\nYork\tcity\nZürich\tcity\ncafé\tshop\n";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// Holds `places.txt`.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("places.txt", PLACES);
        folder
    }

    /// It also holds these terms as `list`.
    pub fn with_list(terms: &str) -> Self {
        let folder = Self::new();
        folder.write("list", terms);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every file below `name`, hidden ones too but for manifests, by its path from there.
    pub fn tree(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(name)).into_iter().flatten().map(Result::unwrap) {
            let own = entry.file_name().into_string().unwrap();
            if entry.file_type().unwrap().is_dir() {
                let below = self.tree(&format!("{name}/{own}"));
                files.extend(
                    below.into_iter().map(|(path, bytes)| (format!("{own}/{path}"), bytes)),
                );
            } else if own != MANIFEST {
                files.insert(own, fs::read(entry.path()).unwrap_or_default());
            }
        }
        files
    }

    /// `words` are split at spaces, so two in a row give an empty argument.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(DICTCLI);
        command.args(words.split(' ')).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.pipe(words, "")
    }

    pub fn pipe(&self, words: &str, input: impl AsRef<[u8]>) -> Ran {
        feed(&mut self.command(words), input.as_ref())
    }

    /// Runs a shell script, in which `$0` is the command.
    pub fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        Ran(shell.args(["-c", script, DICTCLI]).current_dir(self.0.path()).output().unwrap())
    }
}

pub fn feed(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        Ran(child.wait_with_output().unwrap())
    })
}

pub struct Ran(pub Output);

impl Ran {
    pub fn stdout(&self) -> &str {
        str::from_utf8(&self.0.stdout).unwrap()
    }

    pub fn stderr(&self) -> &str {
        str::from_utf8(&self.0.stderr).unwrap()
    }

    #[track_caller]
    pub fn status(self, expected: i32) -> Self {
        assert_eq!(self.0.status.code(), Some(expected), "{:.2000}", self.stderr());
        self
    }

    #[track_caller]
    pub fn prints(self, expected: &str) -> Self {
        assert_eq!(self.stdout(), expected, "{}", self.stderr());
        self
    }

    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.stderr().contains(part)), "{}", self.stderr());
        self
    }

    /// Success, this output and no message.
    #[track_caller]
    pub fn gives(self, expected: &str) {
        assert_eq!(self.prints(expected).status(0).stderr(), "");
    }

    /// An error with these words, and no output.
    #[track_caller]
    pub fn fails(self, parts: &[&str]) {
        self.status(2).says(parts).prints("");
    }

    /// Exactly one message, with these words.
    #[track_caller]
    pub fn says_once(self, parts: &[&str]) -> Self {
        assert_eq!(self.stderr().lines().count(), 1, "{:.2000}", self.stderr());
        self.says(parts)
    }

    pub fn rows(&self) -> Vec<Value> {
        self.stdout().lines().map(|line| line.parse().unwrap()).collect()
    }
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Seeded text in which the terms of `PLACES` wrap over every kind of line end.
pub fn prose(words: usize) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let vocabulary = ["New", "York", "york", "ZÜRICH", "cafe\u{301}", "東京", "the", "Yorker"];
    let gaps = [" ", " ", " ", " ", ", ", "\n", "\r\n", "\r", "\n\n", " \n  "];
    let mut next = || [random.choice(vocabulary).unwrap(), random.choice(gaps).unwrap()];
    (0..words).flat_map(|_| next()).collect()
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
