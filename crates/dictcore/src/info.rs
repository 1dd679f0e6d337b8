//! What an index says about itself.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::format::names::IndexName;
use crate::index::IndexFile;
use crate::{Dictionary, lookup};

/// Facts about an open index, from [`Dictionary::info`].
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Green Tea", "drink")?;
/// let drinks = builder.build()?;
/// assert_eq!((drinks.info().labels, drinks.info().longest_term), (1, 9));
/// assert_eq!(drinks.compared_form(" GREEN\tTea"), "green tea");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The version of the files' format.
    pub format_version: u32,
    /// The version of Unicode that the list was compiled with.
    pub unicode_version: [u8; 3],
    /// The [version of the stemmers](crate::Language::STEMMER_VERSION) that it was compiled with, if it has a language.
    pub stemmer_version: Option<String>,
    /// The number of distinct labels.
    pub labels: usize,
    /// The number of keys in the trie: the terms' compared forms, and those of variants, literals and exceptions.
    pub keys: usize,
    /// The number of nodes in the trie, its root included. The array holds fewer, since it shares endings.
    pub nodes: usize,
    /// The bytes that a node takes in the `.ptn` file.
    pub node_width: usize,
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
            stemmer_version: self.index.stem_table.as_ref().map(|it| it.facts.version.clone()),
            labels: header.labels as usize,
            keys: self.index.sense_table.keys as usize,
            nodes: header.nodes as usize,
            node_width: self.index.array.width_in_file(),
            longest_term: header.longest.into(),
            kernel: self.kernel.name(),
            ptn_sections: sections(&self.index.ptn),
            lens_sections: sections(&self.index.lens),
        }
    }

    /// The part of `text` that a hit of the whole of it would cover: all but the characters at its ends that
    /// are folded away or to white space. Without folds, that is all of it.
    ///
    /// ```
    /// let loose = dictcore::Settings::default().with_folds(dictcore::Fold::ALL);
    /// assert_eq!(dictc::Builder::new(loose).build()?.trim_folded("\u{200E}Acme Inc.".as_bytes()), 3..11);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn trim_folded(&self, text: &[u8]) -> Range<usize> {
        self.index.rules.trim_folded(text)
    }

    /// `word` as these settings compare it. Two words are the same term if their forms are equal, unless
    /// smart case or wildcards set them apart.
    pub fn compared_form(&self, word: &str) -> String {
        String::from_utf8_lossy(&lookup::compared(&self.index, word)).into_owned()
    }
}
