//! What an index says about itself, and a check that it is true.

use std::path::{Path, PathBuf};

use crate::format::names::IndexName;
use crate::index::IndexFile;
use crate::text::UNICODE_VERSION;
use crate::{Dictionary, Error, lookup};

/// Facts about an open index, from [`Dictionary::info`].
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Green Tea", "drink")?;
/// let drinks = builder.build()?;
/// assert_eq!((drinks.info().labels, drinks.info().longest_term), (1, 9));
/// assert_eq!(drinks.compared_form(" GREEN\tTea"), "green tea");
/// drinks.check()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The version of the files' format.
    pub format_version: u32,
    /// The version of Unicode that the list was compiled with.
    pub unicode_version: [u8; 3],
    /// The number of distinct labels.
    pub labels: usize,
    /// The number of nodes in the trie, its root included.
    pub nodes: usize,
    /// The bytes in the longest compared form.
    pub longest_term: usize,
    /// The kernel that searches use, by the name that `DICT_KERNEL` takes.
    pub kernel: &'static str,
    /// The name and the bytes of each section of the `.ptn` file.
    pub ptn_sections: Vec<(String, usize)>,
    /// The same for the `.lens` file.
    pub lens_sections: Vec<(String, usize)>,
}

impl Dictionary {
    /// The `.ptn` file and the `.lens` file of the index `NAME` or `NAME.ptn`, which need not exist.
    pub fn files(name: impl AsRef<Path>) -> [PathBuf; 2] {
        let name = IndexName::new(name.as_ref());
        [name.ptn(), name.lens()]
    }

    /// Its versions, counts and sections.
    pub fn info(&self) -> Info {
        let sections = |file: &IndexFile| {
            let sections = file.container.sections.iter();
            sections.map(|(tag, range)| (tag.escape_ascii().to_string(), range.len())).collect()
        };
        let header = self.index.header;
        Info {
            format_version: self.index.ptn.container.version,
            unicode_version: header.unicode_version,
            labels: header.labels as usize,
            nodes: header.nodes as usize,
            longest_term: header.longest.into(),
            kernel: self.kernel.name(),
            ptn_sections: sections(&self.index.ptn),
            lens_sections: sections(&self.index.lens),
        }
    }

    /// Checks that the array leads to every term. Opening has checked only the bytes.
    pub fn check(&self) -> Result<(), Error> {
        // Another version of Unicode may compare a few terms differently, which is no damage.
        if self.index.header.unicode_version != UNICODE_VERSION {
            return Ok(());
        }
        let found_id = |text| self.get(text).map(|found| found.id());
        let Some(lost) = self.terms().find(|term| found_id(term.text()) != Some(term.id())) else {
            return Ok(());
        };
        self.index.ptn.require(false, &format!("the PTN array does not lead to term {}", lost.id()))
    }

    /// `word` as these settings compare it. Two words are the same term if their forms are equal.
    pub fn compared_form(&self, word: &str) -> String {
        String::from_utf8_lossy(&lookup::compared(&self.index, word.trim_end())).into_owned()
    }
}
