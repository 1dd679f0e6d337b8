//! Real lists on real text, derived from Debian's packages.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use dictcore::{Dictionary, Settings};
use sha2::{Digest, Sha256};

pub const NAMES: [&str; 7] = ["common", "large", "rare", "ten", "phrases", "russian", "chinese"];
const PEOPLE: usize = 10_000;
pub const LEAST_TEXT: usize = 30_000_000;

pub struct Workload {
    pub name: &'static str,
    pub terms: Vec<String>,
    pub text: Vec<u8>,
    pub list_path: PathBuf,
    pub text_path: PathBuf,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is in crates/")
}

/// Git ignores it.
pub fn folder() -> PathBuf {
    repository().join("workloads")
}

impl Workload {
    pub fn load(name: &'static str) -> Result<Self> {
        let list_path = list(name)?;
        let language = if matches!(name, "russian" | "chinese") { name } else { "english" };
        let text_path = cached(&format!("{language}.txt"), || {
            // A few bytes of these are not UTF-8, which would be an error.
            let text = String::from_utf8_lossy(&derive_text(language)?).into_owned().into_bytes();
            Ok(text.repeat(LEAST_TEXT.div_ceil(text.len())))
        })?;
        let terms = fs::read_to_string(&list_path)?.lines().map(String::from).collect();
        Ok(Self { name, terms, text: fs::read(&text_path)?, list_path, text_path })
    }

    pub fn compile(&self) -> Result<Dictionary> {
        Ok(dictc::Builder::from_terms(Default::default(), &self.terms)?.build()?)
    }

    /// Compiles and saves the list, and gives the `.ptn` file.
    pub fn save_index(&self) -> Result<PathBuf> {
        let path = self.list_path.with_extension("ptn");
        dictc::save(&self.compile()?, &path)?;
        Ok(path)
    }

    /// The same under `--fold none`.
    pub fn save_unfolded_index(&self) -> Result<PathBuf> {
        let path = self.list_path.with_extension("unfolded.ptn");
        let settings = Settings::default().with_folds([]);
        dictc::save(&dictc::Builder::from_terms(settings, &self.terms)?.build()?, &path)?;
        Ok(path)
    }
}

/// The list of a workload, or `mixed` or `hashes`.
pub fn list(name: &str) -> Result<PathBuf> {
    cached(&format!("{name}.list"), || match name {
        "mixed" => Ok(fs::read(english_words()?)?),
        _ => Ok(derive_list(name)?.iter().flat_map(|term| [term, "\n"]).collect::<String>().into()),
    })
}

fn english_words() -> Result<PathBuf> {
    Ok(package("wamerican-insane")?.join("usr/share/dict/american-english-insane"))
}

pub fn cached(file_name: &str, derive: impl FnOnce() -> Result<Vec<u8>>) -> Result<PathBuf> {
    let path = folder().join(file_name);
    if !path.exists() {
        fs::create_dir_all(folder())?;
        let draft = path.with_extension("draft");
        fs::write(&draft, derive()?)?;
        fs::rename(draft, &path)?;
    }
    Ok(path)
}

fn derive_list(name: &str) -> Result<BTreeSet<String>> {
    let first_fields = |path: PathBuf, delimiter: char| -> Result<BTreeSet<String>> {
        let text = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        Ok(text
            .lines()
            .filter_map(|line| line.split(delimiter).next())
            .map(str::to_lowercase)
            .collect())
    };
    let long_words = |count: usize| -> Result<BTreeSet<String>> {
        let words: Vec<_> =
            derive_list("large")?.into_iter().filter(|word| word.len() >= 8).collect();
        Ok((0..count).map(|place| words[place * words.len() / count].clone()).collect())
    };
    let mut terms = match name {
        "common" => first_fields(repository().join("dictionaries/wds.txt"), '\t')?,
        "large" => first_fields(english_words()?, '\t')?,
        "hashes" => (0..100_000).map(|n| format!("{:x}", Sha256::digest(n.to_string()))).collect(),
        "people" => people()?,
        "proper" => {
            let words = fs::read_to_string(english_words()?)?;
            let is_name =
                |word: &&str| word.starts_with(char::is_uppercase) && !word.contains('\'');
            words.lines().filter(is_name).map(String::from).collect()
        }
        "full-names" => full_names()?,
        "rare" => long_words(5000)?,
        "ten" => long_words(10)?,
        "phrases" => {
            let mut lemmas = BTreeSet::new();
            for part in ["noun", "verb", "adj", "adv"] {
                let path = package("wordnet-base")?.join(format!("usr/share/wordnet/index.{part}"));
                lemmas.extend(first_fields(path, ' ')?.iter().map(|lemma| lemma.replace('_', " ")));
            }
            lemmas
        }
        "russian" => {
            first_fields(package("hunspell-ru")?.join("usr/share/hunspell/ru_RU.dic"), '/')?
        }
        _ => first_fields(
            package("python3-jieba")?.join("usr/lib/python3/dist-packages/jieba/dict.txt"),
            ' ',
        )?,
    };
    terms.retain(|term| match name {
        "large" => term.bytes().all(|byte| byte.is_ascii_lowercase()),
        "phrases" => term.contains(' '),
        // A Hunspell dictionary's first line is a count.
        _ => term.parse::<u32>().is_err(),
    });
    Ok(terms)
}

/// WordNet's nouns for people that have a capital. Most are full names and surnames.
fn people() -> Result<BTreeSet<String>> {
    const NOUN_PERSON: &str = "18";
    let synsets = fs::read_to_string(package("wordnet-base")?.join("usr/share/wordnet/data.noun"))?;
    let mut names = BTreeSet::new();
    // Each is an offset, a file, a part of speech and a count, and then that many pairs of a word and a number.
    for fields in synsets.lines().map(|line| Vec::from_iter(line.split(' '))) {
        if let [_, NOUN_PERSON, _, count, words @ ..] = &fields[..] {
            let words = words.iter().step_by(2).take(usize::from_str_radix(count, 16)?);
            names.extend(
                words
                    .filter(|word| word.starts_with(char::is_uppercase))
                    .map(|word| word.replace('_', " ")),
            );
        }
    }
    let names = Vec::from_iter(names);
    Ok((0..PEOPLE).map(|place| names[place * names.len() / PEOPLE].clone()).collect())
}

/// As a list of customers has them: the first word of one of those names with the last word of another.
fn full_names() -> Result<BTreeSet<String>> {
    let people = people()?;
    let is_name = |word: &str| word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
    let pairs = Vec::from_iter(
        people
            .iter()
            .filter_map(|name| name.split_once(' '))
            .filter(|(first, last)| is_name(first) && is_name(last)),
    );
    let mut random = fastrand::Rng::with_seed(1);
    let mut names = BTreeSet::new();
    while names.len() < PEOPLE {
        let [first, last] = [(); 2].map(|()| pairs[random.usize(..pairs.len())]);
        names.insert(format!("{} {}", first.0, last.1));
    }
    Ok(names)
}

fn derive_text(language: &str) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    if language == "english" {
        let file = fs::File::open(package("dict-gcide")?.join("usr/share/dictd/gcide.dict.dz"))?;
        flate2::read::MultiGzDecoder::new(file).read_to_end(&mut text)?;
        return Ok(text);
    }
    let fortunes = match language {
        "russian" => package("fortunes-ru")?.join("usr/share/games/fortunes/ru"),
        _ => package("fortunes-zh")?.join("usr/share/games/fortunes"),
    };
    let paths =
        fs::read_dir(fortunes)?.map(|entry| Ok(entry?.path())).collect::<Result<BTreeSet<_>>>()?;
    for path in paths {
        if path.is_file()
            && !path.extension().is_some_and(|extension| extension == "dat" || extension == "u8")
        {
            text.extend(fs::read(path)?);
        }
    }
    Ok(text)
}

/// The folder in which a Debian package is unpacked. That needs no root.
pub fn package(name: &str) -> Result<PathBuf> {
    let home = folder().join("packages").join(name);
    let unpacked = home.join("files");
    if !unpacked.exists() {
        eprintln!("fetching {name}");
        fs::create_dir_all(&home)?;
        let script = "apt-get download -qq \"$0\" && dpkg -x \"$0\"_*.deb draft && mv draft files";
        let output = Command::new("sh").args(["-c", script, name]).current_dir(&home).output()?;
        ensure!(
            output.status.success(),
            "cannot fetch the Debian package {name}; run `apt-get update`, or unpack it into {}\n{}",
            unpacked.display(),
            String::from_utf8_lossy(&output.stderr)
        );
    }
    Ok(unpacked)
}
