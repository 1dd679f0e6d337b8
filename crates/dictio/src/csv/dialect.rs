//! Chooses the delimiter by trying each on some rows.
//!
//! With the heading `name` asked for, `;` wins here. Only it finds that heading, and it splits every
//! row from there on into as many cells:
//!
//! ```text
//! Staff, March
//! id;name
//! 7;Li, Na
//! ```

use std::ops::Range;

use super::Delimiter;
use super::header::{Header, HeaderSearch, MOST_LEADING_ROWS, numbered, to_show};
use super::split::{Cells, Quoting};
use super::table::{Table, Width};
use super::tabs::likeliest_cells;
use crate::position::Position;
use crate::unescape::ends_with_entity;
use crate::{Error, ErrorKind};

/// A row is looked through for headings this far, which bounds the memory that takes.
const MOST_HEADINGS: usize = 1 << 20;

/// The first rows of a file, after any BOM and `sep=` line.
#[derive(Clone, Copy)]
pub struct Sample<'t> {
    /// The rows.
    pub text: &'t [u8],
    /// The line that they start on.
    pub first_line: u64,
    /// It ends where the file does, so its last row needs no line end.
    is_whole: bool,
    most_rows: usize,
}

/// A sample, as one delimiter splits it.
pub struct Dialect<'a> {
    /// The one that was tried.
    pub delimiter: Delimiter,
    /// Another delimiter that splits the rows as plausibly.
    pub rival: Option<Delimiter>,
    /// Whether several delimiters split some rows, so that more rows could change the choice.
    pub is_contested: bool,
    /// Whether the delimiter may really be punctuation, as in a single column of `Lee, Ann`.
    pub may_be_text: bool,
    /// The rows before any header.
    pub search: HeaderSearch<'a>,
    /// The header, if names were given, and its bytes in the sample.
    pub header: Option<(Header, Range<usize>)>,
    /// The rows that are not blank.
    pub rows: usize,
    /// The rest is about the rows from the header on: the cells in the widest, and its first ones.
    pub width: usize,
    widest: Vec<String>,
    split_rows: usize,
    is_even: bool,
    /// Every quote is around a whole cell.
    is_regular: bool,
    /// Each delimiter has a space after it, as punctuation does.
    is_spaced: bool,
}

impl<'a> Dialect<'a> {
    /// The first of `candidates` that splits the rows evenly; failing that, the one that splits the
    /// most. One that finds `names` in a header goes before all that do not.
    pub fn choose(sample: Sample<'_>, candidates: &[Delimiter], names: &[&'a str]) -> Self {
        let is_text = |delimiter: Delimiter| {
            delimiter == Delimiter::SEMICOLON
                && candidates.len() > 1
                && sample.has_semicolons_only_in_entities()
        };
        let candidates = candidates.iter().filter(|&&delimiter| !is_text(delimiter));
        let mut trials: Vec<_> =
            candidates.map(|&delimiter| Self::new(sample, delimiter, names)).collect();
        let rank = |trial: &Self| {
            let is_even = trial.is_split_evenly();
            // Under a lone heading, a comma is just text.
            let suits_header = trial
                .header
                .as_ref()
                .map(|(header, _)| (header.headings().len() > 1, trial.is_even));
            let evenness = (is_even, is_even && trial.is_regular);
            (trial.header.is_some(), evenness, suits_header, trial.split_rows, trial.search.width())
        };
        let best = (0..trials.len()).rev().max_by_key(|&place| rank(&trials[place]));
        let best = trials.swap_remove(best.expect("there is a candidate"));
        let rival = trials.iter().find(|other| {
            let is_likely = (other.width, !other.is_spaced) > (best.width, !best.is_spaced);
            names.is_empty()
                && other.is_split_evenly()
                && is_likely
                && other.is_regular >= best.is_regular
        });
        let is_contested = best.split_rows > 0 && trials.iter().any(|other| other.split_rows > 0);
        let may_be_text =
            trials.iter().any(|it| it.is_split_evenly() && it.is_regular >= best.is_regular)
                || best.is_spaced;
        Self { rival: rival.map(|rival| rival.delimiter), is_contested, may_be_text, ..best }
    }

    fn new(sample: Sample<'_>, delimiter: Delimiter, names: &[&'a str]) -> Self {
        let mut trial = Self {
            delimiter,
            rival: None,
            is_contested: false,
            may_be_text: false,
            search: HeaderSearch::new(names.iter().copied()),
            header: None,
            rows: 0,
            width: 0,
            widest: Vec::new(),
            split_rows: 0,
            is_even: true,
            is_regular: true,
            is_spaced: true,
        };
        // If it splits no row, the first ones say all that there is to say.
        let splits = delimiter.find_in(sample.text).is_some();
        let most_rows =
            if splits { sample.most_rows } else { sample.most_rows.min(MOST_LEADING_ROWS + 1) };
        let mut start = 0;
        let table = Table::new(delimiter, Width::Unknown);
        while start < sample.text.len()
            && trial.rows < most_rows
            && trial.search.rows <= MOST_LEADING_ROWS
        {
            let rest = &sample.text[start..];
            let last = sample.is_whole.then_some((rest.len(), rest.len()));
            let Some((end, next)) = table.record_end(rest, sample.is_whole).or(last) else { break };
            let cells = likeliest_cells(&rest[..end], delimiter);
            if trial.header.is_none() && !names.is_empty() {
                let texts: Vec<_> =
                    cells.clone().take(MOST_HEADINGS).map(|cell| cell.text()).collect();
                let header = trial.search.take(&rest[..next], &texts);
                trial.header = header.map(|header| (header, start..start + next));
                trial.rows = trial.search.rows;
            }
            if trial.header.is_some() || names.is_empty() {
                trial.add_row(cells);
            }
            start += next;
        }
        trial
    }

    fn add_row(&mut self, cells: Cells<'_>) {
        let mut width = 0;
        let mut is_blank = true;
        let mut is_sound = true;
        for cell in cells.clone() {
            self.is_spaced &= width == 0 || cell.bytes.starts_with(b" ");
            width += 1;
            is_blank = is_blank && cell.is_blank();
            if cell.quoting != Quoting::Whole && cell.bytes.contains(&b'"') {
                self.is_regular = false;
                // Quotes are ordinary in TSV.
                is_sound &= self.delimiter == Delimiter::TAB || !cell.is_malformed();
            }
        }
        if is_blank {
            return;
        }
        self.rows += 1;
        self.is_even &= is_sound && (self.width == 0 || self.width == width);
        self.split_rows += usize::from(width > 1);
        if width > self.width {
            (self.width, self.widest) = (width, to_show(cells.map(|cell| cell.text())));
        }
    }

    fn is_split_evenly(&self) -> bool {
        self.is_even && self.width > 1
    }

    /// The cells of the widest row, for a message.
    pub fn columns(&self) -> String {
        if self.width > 0 { numbered(&self.widest) } else { self.search.columns() }
    }

    /// An error if another delimiter is as plausible.
    pub fn doubt(&self) -> Option<Error> {
        let message = format!(
            "split at {:?}, but {:?} splits the rows evenly too",
            self.delimiter, self.rival?
        );
        Some(Error::new(ErrorKind::DoubtfulDelimiter, message))
    }
}

impl<'t> Sample<'t> {
    /// `text` is past any BOM. Also gives the delimiter that its `sep=` line names, if it has one.
    pub fn new(text: &'t [u8], is_whole: bool, most_rows: usize) -> (Option<char>, Self) {
        let (declared, skipped) = Delimiter::declared(text).unzip();
        let first_line = 1 + u64::from(declared.is_some());
        (declared, Self { text: &text[skipped.unwrap_or(0)..], first_line, is_whole, most_rows })
    }

    fn has_semicolons_only_in_entities(self) -> bool {
        self.text.contains(&b';')
            && memchr::memchr_iter(b';', self.text).all(|at| ends_with_entity(&self.text[..=at]))
    }

    /// The line of an offset in its text.
    pub fn line_at(self, offset: usize) -> u64 {
        Position::line_start(self.first_line).after(&self.text[..offset]).line
    }
}
