//! What a filter keeps, and what it writes.

use std::hash::Hash;
use std::path::PathBuf;

use crate::{Detail, Tags};

/// Which records [`Run::filter`](crate::Run::filter) keeps. By default, those with a hit. With
/// thresholds, a record has a hit only if it meets them all.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let posts = folder.path().join("posts");
/// std::fs::write(&posts, "a casino\na ferry\n")?;
/// let blocked = dictc::Builder::from_terms(Default::default(), ["casino"])?.build()?;
/// let clean = dictrun::Filter::default().inverted(true);
/// let mut kept = Vec::new();
/// let summary = dictrun::Run::new([posts]).filter(blocked.searcher(), &clean, (), &mut kept)?;
/// assert_eq!((summary.found, &kept[..]), (1, &b"a ferry\n"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Filter {
    pub(super) inverted: bool,
    pub(super) whole: bool,
    pub(super) min_hits: usize,
    pub(super) min_terms: usize,
    pub(super) min_share: f64,
    pub(super) numbered: bool,
    pub(super) marks: Option<[String; 2]>,
    pub(super) detail: Detail,
    pub(super) tags: Option<Tags>,
    pub(super) rejected: Option<PathBuf>,
}

impl Filter {
    /// Keeps the records without a hit instead. One that cannot be read is never kept.
    pub fn inverted(self, inverted: bool) -> Self {
        Self { inverted, ..self }
    }

    /// Counts a hit only if it is the whole line or value, but for white space around it.
    pub fn whole(self, whole: bool) -> Self {
        Self { whole, ..self }
    }

    /// Takes a record to have a hit only if it has this many.
    pub fn min_hits(self, min_hits: usize) -> Self {
        Self { min_hits, ..self }
    }

    /// The same for distinct terms.
    pub fn min_terms(self, min_terms: usize) -> Self {
        Self { min_terms, ..self }
    }

    /// The same for the part of its searched characters that hits cover, from 0 to 1.
    pub fn min_share(self, min_share: f64) -> Self {
        Self { min_share, ..self }
    }

    /// Adds a tag to each record that is kept or rejected, as [`Run::tag`](crate::Run::tag) does.
    pub fn tagged(self, tags: impl Into<Option<Tags>>) -> Self {
        Self { tags: tags.into(), ..self }
    }

    /// Puts these two around each hit in the records that go to the writer, as for colour.
    pub fn marking(self, marks: Option<[&str; 2]>) -> Self {
        Self { marks: marks.map(|marks| marks.map(String::from)), ..self }
    }

    /// Calls [`Sink::kept`](crate::Sink::kept) before each record that goes to the writer.
    pub fn numbered(self, numbered: bool) -> Self {
        Self { numbered, ..self }
    }

    /// With less than [`Detail::Each`], the records that are kept are only counted.
    pub fn detail(self, detail: Detail) -> Self {
        Self { detail, ..self }
    }

    /// Writes all other records to this file, compressed if its name ends in `.gz`, `.zst` or the like. It appears
    /// when the run ends, unless it is a pipe or a device.
    pub fn rejected(self, rejected: Option<PathBuf>) -> Self {
        Self { rejected, ..self }
    }

    /// All that decides what it writes to a folder.
    pub(super) fn recipe(&self) -> impl Hash {
        let Self {
            inverted,
            whole,
            min_hits,
            min_terms,
            min_share,
            numbered: _,
            marks: _,
            detail,
            tags,
            rejected: _,
        } = self;
        (inverted, whole, min_hits, min_terms.max(&1), min_share.to_bits(), detail, tags)
    }
}
