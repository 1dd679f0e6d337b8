//! The names of an index's files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// An index's `NAME`.
#[derive(Clone, Debug)]
pub struct IndexName(OsString);

impl IndexName {
    /// From `NAME` or `NAME.ptn`. Any other extension is part of the name.
    pub fn new(path: &Path) -> Self {
        let is_ptn = path.extension() == Some(OsStr::new("ptn"));
        Self(if is_ptn { path.with_extension("") } else { path.to_owned() }.into())
    }

    /// The pair that this one's two files are links to, if they are.
    pub fn linked_pair(&self) -> Option<Self> {
        let target = |link: PathBuf| link.is_symlink().then(|| link.canonicalize().ok())?;
        let ptn = target(self.ptn())?;
        let lens = target(self.lens())?;
        Some(Self::new(&ptn)).filter(|pair| pair.ptn() == ptn && pair.lens() == lens)
    }

    pub fn with_suffix(&self, suffix: &str) -> PathBuf {
        let mut name = self.0.clone();
        name.push(suffix);
        name.into()
    }

    pub fn ptn(&self) -> PathBuf {
        self.with_suffix(".ptn")
    }

    pub fn lens(&self) -> PathBuf {
        self.with_suffix(".lens")
    }

    /// Where the `.lens` file waits while its `.ptn` file is published.
    pub fn staged_lens(&self, content_id: u128) -> PathBuf {
        self.with_suffix(&format!(".{content_id:032x}.lens"))
    }

    /// Whether a file in the index's folder is [`Self::staged_lens`] for some id.
    pub fn is_staged_lens(&self, file_name: &OsStr) -> bool {
        let id = Path::new(file_name).file_stem().and_then(|stem| Path::new(stem).extension());
        let id = id.and_then(|id| u128::from_str_radix(id.to_str()?, 16).ok());
        id.is_some_and(|id| self.staged_lens(id).file_name() == Some(file_name))
    }
}
