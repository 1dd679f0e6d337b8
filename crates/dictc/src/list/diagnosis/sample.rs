//! A list's first rows, and rows from all through it, in bounded memory.

use dictio::Cell;
use dictio::csv::filled;

const FIRST_ROWS: usize = 300;
/// When this many are spread over the list, every other one goes.
const SPREAD_ROWS: usize = 512;
const MARKED_ROWS: usize = 64;
const MOST_CELLS: usize = 64;
const MOST_CHARS: usize = 400;

#[derive(Clone)]
pub struct Row {
    pub line: u64,
    /// One or more.
    pub cells: Vec<String>,
}

impl Row {
    fn new(line: u64, cells: &[Cell<'_>]) -> Self {
        let start = |cell: &Cell<'_>| cell.as_ref().chars().take(MOST_CHARS).collect();
        Self { line, cells: cells.iter().take(MOST_CELLS).map(start).collect() }
    }

    pub fn first(&self) -> &str {
        self.cells.first().map_or("", |cell| cell.trim())
    }

    pub fn filled(&self) -> usize {
        filled(&self.cells)
    }

    /// Up to its last filled cell.
    pub fn width(&self) -> usize {
        width(&self.cells)
    }
}

fn width(cells: &[impl AsRef<str>]) -> usize {
    cells.iter().rposition(|cell| !cell.as_ref().trim().is_empty()).map_or(0, |last| last + 1)
}

#[derive(Default)]
pub struct Sample {
    pub(super) first: Vec<Row>,
    /// Evenly spaced, since a sorted list starts with its oddest terms.
    pub(super) spread: Vec<Row>,
    /// Rare rows that matter even if there is only one: those that may have a comment, and each that is the widest so far.
    pub(super) marked: Vec<Row>,
    rows: u64,
    /// One less than a power of two.
    gap: u64,
    comments: usize,
    widest: usize,
}

impl Sample {
    /// `cells` are not all blank.
    #[inline]
    pub fn add(&mut self, line: u64, cells: &[Cell<'_>]) {
        let is_due = self.rows & self.gap == 0 || self.first.len() < FIRST_ROWS;
        if is_due
            || cells.len() > self.widest
            || (self.comments < MARKED_ROWS && may_have_comment(cells))
        {
            self.keep(line, cells);
        }
        self.rows += 1;
    }

    #[cold]
    fn keep(&mut self, line: u64, cells: &[Cell<'_>]) {
        let row = || Row::new(line, cells);
        self.first.extend((self.first.len() < FIRST_ROWS).then(row));
        if self.rows & self.gap == 0 {
            self.spread.push(row());
        }
        if self.spread.len() == SPREAD_ROWS {
            self.spread = std::mem::take(&mut self.spread).into_iter().step_by(2).collect();
            self.gap = 2 * self.gap + 1;
        }
        let width = width(cells);
        let has_comment = self.comments < MARKED_ROWS && may_have_comment(cells);
        if has_comment || (width > self.widest && self.widest < MOST_CELLS) {
            let mut row = row();
            // Its width must show, even if its only other cell is past those that are kept.
            if width > MOST_CELLS {
                row.cells[MOST_CELLS - 1].push('…');
            }
            self.marked.push(row);
        }
        self.comments += usize::from(has_comment);
        self.widest = self.widest.max(width);
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Row> + Clone {
        self.first.iter().chain(&self.spread).chain(&self.marked)
    }

    /// Changes each row, and drops those that become blank.
    pub(super) fn change(&mut self, mut change: impl FnMut(&mut Row)) {
        for rows in [&mut self.first, &mut self.spread, &mut self.marked] {
            rows.iter_mut().for_each(&mut change);
            rows.retain(|row| row.filled() > 0);
        }
    }

    pub(super) fn drop_above(&mut self, line: u64) {
        self.change(|row| {
            if row.line < line {
                row.cells.clear();
            }
        });
    }

    /// The rows to judge the whole list by.
    pub(super) fn typical(&self) -> &[Row] {
        if self.spread.is_empty() { &self.first } else { &self.spread }
    }

    /// How many of the typical rows are so, from 0 to 1.
    pub(super) fn share(&self, is_so: impl Fn(&Row) -> bool) -> f64 {
        self.typical().iter().filter(|row| is_so(row)).count() as f64
            / self.typical().len().max(1) as f64
    }
}

/// Leaves out `#tags` and `C#`, or a list of those would crowd out a real one.
#[inline]
fn may_have_comment(cells: &[Cell<'_>]) -> bool {
    let first = cells[0].as_ref().as_bytes();
    let last = cells[cells.len() - 1].as_ref().as_bytes();
    match first.trim_ascii_start() {
        [b'#' | b';' | b'|']
        | [b'#' | b';' | b'|', b' ' | b'#' | b'-' | b'=' | b'*', ..]
        | [b'#', b'0', b'.', ..]
        | [b'#', b'1', b'2', b'7', b'.', ..]
        | [b'/', b'/', ..]
        | [b'`', b'`', b'`', ..] => true,
        _ => {
            last.len() > 3
                && memchr::memchr_iter(b'#', last).any(|at| at > 0 && last[at - 1] == b' ')
        }
    }
}
