//! The patterns of `-e`, `-f` and the first operand, read as grep reads them.

use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};
use dictcore::Dictionary;

use crate::args::ListFile;
use crate::output::{messages, shown};

#[derive(Default)]
pub struct Patterns {
    /// Each ends with a newline.
    pub lines: Vec<u8>,
    /// With their names.
    pub indexes: Vec<(String, Dictionary)>,
}

impl Patterns {
    /// `are_fixed` is `-F`.
    pub fn add_words(&mut self, words: &OsStr, are_fixed: bool) -> Result<()> {
        let start = self.lines.len();
        self.lines.extend_from_slice(words.as_encoded_bytes());
        self.lines.push(b'\n');
        self.check_from(start, are_fixed, |_| String::new())
    }

    pub fn add_file(&mut self, path: &Path, are_fixed: bool) -> Result<()> {
        if Dictionary::files(path)[0] == path {
            self.indexes.push((shown(path).into(), crate::indexes::open(path)?));
            return Ok(());
        }
        let ListFile { name, mut reader } = ListFile::open(path)?;
        let start = self.lines.len();
        reader.read_to_end(&mut self.lines).with_context(|| shown(name).into_owned())?;
        if self.lines.last().is_some_and(|&last| last != b'\n') {
            self.lines.push(b'\n');
        }
        if self.lines[start..].contains(&0) {
            messages::warning(format_args!(
                "{}: this has NUL bytes, and is taken for patterns as it is; unpack or convert a list first, \
                 and give an index as NAME.ptn",
                shown(name)
            ));
        }
        self.check_from(start, are_fixed, |line| format!("{}:{line}: ", shown(name)))
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.indexes.is_empty()
    }

    /// Whether there is a pattern, and none but the empty one.
    pub fn is_only_the_empty_one(&self) -> bool {
        self.indexes.is_empty() && !self.is_empty() && self.lines.iter().all(|&byte| byte == b'\n')
    }

    /// Without `-F`, grep would take these for basic regular expressions.
    fn check_from(
        &self,
        start: usize,
        are_fixed: bool,
        place: impl Fn(usize) -> String,
    ) -> Result<()> {
        if are_fixed {
            return Ok(());
        }
        for (pattern, line) in each(&self.lines[start..]).zip(1..) {
            if let Some(special) = special_in(pattern) {
                bail!(
                    "{}`{special}` makes \"{:.60}\" a regular expression, and `dictcli grep` finds only fixed \
                     strings; give -F to find it as it is",
                    place(line),
                    String::from_utf8_lossy(pattern)
                );
            }
        }
        Ok(())
    }
}

/// The patterns in [`Patterns::lines`].
pub fn each(lines: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    lines.split_inclusive(|&byte| byte == b'\n').map(|line| &line[..line.len() - 1])
}

fn special_in(pattern: &[u8]) -> Option<char> {
    let is_special = |&(at, byte): &(usize, &u8)| match byte {
        b'\\' | b'.' | b'[' => true,
        b'*' => at > 0,
        b'^' => at == 0,
        b'$' => at + 1 == pattern.len(),
        _ => false,
    };
    pattern.iter().enumerate().find(is_special).map(|(_, &byte)| byte.into())
}
