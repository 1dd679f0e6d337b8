//! Tells titles above a named header from data above a cell that happens to equal the name.
//!
//! Titles are skipped, so data taken for them would be lost from a list, or pass as clean.

use crate::white_space::is_blank;

/// Notes on an export take a few rows. More than this are a table.
const MOST_TABULAR_TITLES: usize = 10;

/// What the rows above a header seem to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Above {
    /// Titles, or nothing.
    Titles,
    /// This many rows are shaped like the header.
    Doubtful(usize),
    /// Rows of the table, so that it is no header.
    Data,
}

#[derive(Default)]
pub struct Titles {
    /// The most cells filled in a row since the last gap.
    fullest: usize,
    /// For each row that fills several cells, its width and whether it is spaced.
    shapes: Vec<(usize, bool)>,
    after_cr: bool,
}

/// How many cells are not blank.
pub fn filled(cells: &[impl AsRef<str>]) -> usize {
    cells.iter().filter(|cell| !cell.as_ref().chars().all(is_blank)).count()
}

/// `Posts, 2026` is a title whatever the delimiter, unless the header is spaced like that too.
fn is_spaced(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().any(|cell| cell.as_ref().starts_with(' '))
}

impl Titles {
    /// `raw` is the row with its line end. A blank one is a gap.
    pub fn add(&mut self, raw: &[u8], cells: &[impl AsRef<str>]) {
        let after_cr = std::mem::replace(&mut self.after_cr, raw.ends_with(b"\r"));
        match filled(cells) {
            // Python on Windows ends each row with CR CR LF.
            0 if after_cr && raw == b"\r\n" => {}
            0 => self.fullest = 0,
            _ if is_spaced(cells) => {}
            filled => self.fullest = self.fullest.max(filled),
        }
        self.shapes.extend((filled(cells) > 1).then(|| (cells.len(), is_spaced(cells))));
    }

    pub fn judge(&self, header: &[impl AsRef<str>]) -> Above {
        let is_tabular = |&&(width, spaced): &&(usize, bool)| {
            width >= header.len() && (is_spaced(header) || !spaced)
        };
        let tabular = self.shapes.iter().filter(is_tabular).count();
        match tabular {
            _ if self.fullest >= filled(header).max(2) => Above::Data,
            0 => Above::Titles,
            1..=MOST_TABULAR_TITLES => Above::Doubtful(tabular),
            _ => Above::Data,
        }
    }
}
