//! The first rows of a table, which are held until it is known how to read them.

use dictio::Cell;
use dictio::white_space::is_blank;

/// What split a list's rows into cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Tabs, as in a plain list.
    Lines,
    /// Another delimiter that knows no quoting.
    Separated,
    Csv,
    /// A workbook, or a table in Markdown.
    Sheet,
    /// The arrays of JSON.
    Arrays,
    /// The objects of JSON, where it means nothing that a key comes first.
    Objects,
    /// A format that gives its columns their names and their order.
    #[cfg(feature = "parquet")]
    Schema,
}

/// One that is not blank.
pub struct Row {
    pub line: u64,
    pub cells: Vec<Cell<'static>>,
    /// Whether a blank row is above it.
    pub follows_gap: bool,
}

impl Row {
    pub fn new(line: u64, cells: &[Cell<'_>], follows_gap: bool) -> Self {
        let own = |text: &str| text.to_owned().into();
        let cells = cells.iter().map(|cell| match cell {
            Cell::One(text) => Cell::One(own(text)),
            Cell::Several(texts) => Cell::Several(texts.iter().map(|text| own(text)).collect()),
            Cell::Other(text) => Cell::Other(own(text)),
        });
        Self { line, cells: cells.collect(), follows_gap }
    }

    /// Without its outer white space. One past the row's end is empty.
    pub fn cell(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", |cell| cell.as_ref().trim_matches(is_blank))
    }

    /// The places of the cells that are not blank.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.cells.len()).filter(|&place| !self.cell(place).is_empty())
    }

    /// Up to its last filled cell.
    pub fn width(&self) -> usize {
        self.filled().next_back().map_or(0, |last| last + 1)
    }

    pub fn shown(&self) -> String {
        shown(self.line, &self.cells[..self.width()])
    }
}

/// A row with its columns numbered, for an error. Line 0 is a header that has no line.
pub fn shown(line: u64, cells: &[impl AsRef<str>]) -> String {
    const MOST_CELLS: usize = 24;
    let most_characters = if cells.len() == 1 { 80 } else { 30 };
    let cell = |(number, cell): (usize, &str)| {
        let mut characters = cell.trim_matches(is_blank).chars();
        let mut start = String::from_iter(characters.by_ref().take(most_characters));
        start.extend(characters.next().map(|_| '…'));
        format!("{number} {start:?}")
    };
    let numbered = (1..).zip(cells.iter().map(AsRef::as_ref)).take(MOST_CELLS);
    let more = (cells.len() > MOST_CELLS).then(|| format!("and {} more", cells.len() - MOST_CELLS));
    let place = if line == 0 { "columns".into() } else { format!("line {line}") };
    format!("{place}: {}", Vec::from_iter(numbered.map(cell).chain(more)).join("  "))
}

pub fn values<'c>(cell: &'c Cell<'_>) -> Vec<&'c str> {
    match cell {
        Cell::Several(values) => values.iter().map(|value| &**value).collect(),
        Cell::One(value) | Cell::Other(value) => vec![value],
    }
}

#[inline]
pub fn is_blank_row(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().all(|cell| cell.as_ref().chars().all(is_blank))
}

/// As an id or a score is. An address or a phone number with its punctuation is not.
pub fn is_number(cell: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    cell.strip_prefix('-').unwrap_or(cell).splitn(2, ['.', ',']).all(digits)
}

/// How many of `items` are so, from 0 to 1.
pub fn share<T>(items: &[T], is_so: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| is_so(item)).count() as f64 / items.len().max(1) as f64
}
