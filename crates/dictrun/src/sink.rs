//! How what a job finds becomes output.

use std::path::Path;

use dictcore::{Hit, Term};
use dictio::RecordId;
use dictio::position::BOM;

use crate::PatternHit;
use crate::context::{first_characters, last_characters};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Names<'a> {
    pub record: Option<&'a RecordId>,
    pub field: Option<&'a str>,
}

impl Names<'_> {
    pub const NONE: Self = Self { record: None, field: None };
}

/// Where a hit or a word is.
///
/// Where fields are named, the line is the record's first, and the offset and the column count from the start
/// of the decoded value. Otherwise they count in the decoded document. Neither is changed by
/// escapes that are decoded for the search. In Parquet, the line is always the row's
/// number, and the rest counts in the value.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub(crate) path: &'a Path,
    pub(crate) names: &'a Names<'a>,
    pub(crate) part: Option<&'a str>,
    pub(crate) start: u64,
    pub(crate) line: u64,
    pub(crate) column: u64,
    pub(crate) earlier: &'a [u8],
    pub(crate) onward: &'a [u8],
    pub(crate) len: usize,
    pub(crate) context: usize,
    pub(crate) edits: u8,
}

impl<'a> Place<'a> {
    #[inline(always)]
    pub(crate) fn at_start(path: &'a Path, names: &'a Names<'a>, onward: &'a [u8]) -> Self {
        let start = 0;
        let line = 1;
        let column = 1;
        Self {
            path,
            names,
            part: None,
            start,
            line,
            column,
            earlier: &[],
            onward,
            len: 0,
            context: 0,
            edits: 0,
        }
    }

    /// The input. Standard input is `-`, and a member of a container is like `export.zip!mail/1.eml!invoice.pdf`.
    #[inline]
    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// Its record's id, if the run's [`Records`](crate::Records) name one.
    #[inline]
    pub fn record(&self) -> Option<&'a RecordId> {
        self.names.record
    }

    /// Its field or column, if [several are searched](crate::Records::has_several_fields), as
    /// they are in all of a Parquet file.
    #[inline]
    pub fn field(&self) -> Option<&'a str> {
        self.names.field
    }

    /// The part of a message, an archive, an Office file or a PDF that it is in, such as `Subject`, `Sheet1!B7` or
    /// `page 3`. Its offsets, line and column then count in the text of that part.
    #[inline]
    pub fn part(&self) -> Option<&'a str> {
        self.part
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(&self) -> u64 {
        self.start + self.len as u64
    }

    /// Its line, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Its column in characters, from 1.
    #[inline]
    pub fn column(&self) -> u64 {
        self.column
    }

    /// Its bytes.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        &self.onward[..self.len]
    }

    /// The [`Run::context`](crate::Run::context) before a hit.
    pub fn before(&self) -> &'a [u8] {
        let before = last_characters(self.earlier, self.context);
        before.strip_prefix(BOM).unwrap_or(before)
    }

    /// The same after it.
    pub fn after(&self) -> &'a [u8] {
        let later = &self.onward[self.len..];
        first_characters(later, self.context).unwrap_or(later)
    }

    /// For a hit, [`Hit::edits`]. Otherwise 0.
    #[inline]
    pub fn edits(&self) -> u8 {
        self.edits
    }

    /// Its bytes, and whatever text after them is at hand.
    #[inline]
    pub fn onward(&self) -> &'a [u8] {
        self.onward
    }
}

/// Turns what a job finds into bytes. Each thread has a clone, and what they add to `out` is written
/// in the order of the input. By default, and as `()`, it adds nothing.
///
/// ```
/// use std::io::Write;
///
/// #[derive(Clone)]
/// struct Lines;
///
/// impl dictrun::Sink for Lines {
///     fn hit(&mut self, place: &dictrun::Place<'_>, term: dictcore::Term<'_>, out: &mut Vec<u8>) {
///         writeln!(out, "{} {}", place.line(), term.text()).unwrap();
///     }
/// }
///
/// # let folder = tempfile::tempdir()?;
/// # let menu = folder.path().join("menu");
/// std::fs::write(&menu, "Drinks\nTEA\n")?;
/// let drinks = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// let run = dictrun::Run::new([menu]);
/// let mut out = Vec::new();
/// let summary = run.search_into(drinks.searcher(), dictrun::Detail::Each, Lines, &mut out)?;
/// assert_eq!((summary.found, &out[..]), (1, &b"2 tea\n"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[allow(unused_variables)]
pub trait Sink: Clone + Send {
    /// The calls that follow are about this input.
    fn begin(&mut self, path: &Path) {}

    /// Some of the hits that will come next. Fetching what each needs here lets the cache misses overlap.
    fn expect(&mut self, hits: &[Hit]) {}

    /// A search found a hit.
    fn hit(&mut self, place: &Place<'_>, term: Term<'_>, out: &mut Vec<u8>) {}

    /// It found the hit of a [pattern](crate::Patterns), which has no term.
    fn pattern(&mut self, place: &Place<'_>, hit: &PatternHit<'_>, out: &mut Vec<u8>) {}

    /// A spell check found a word.
    fn missing(&mut self, place: &Place<'_>, suggestions: &[Term<'_>], out: &mut Vec<u8>) {}

    /// A filter with [`Filter::numbered`](crate::Filter::numbered) keeps the record that starts on
    /// this line, and will write it next.
    fn kept(&mut self, line: u64, out: &mut Vec<u8>) {}

    /// An input has ended, with this many hits or records kept.
    fn total(&mut self, path: &Path, total: u64, out: &mut Vec<u8>) {}
}

impl Sink for () {}
