//! Tells titles above a named header from data above a cell that happens to equal the name.
//!
//! Titles are not searched, so data taken for them would pass as clean.

use super::csv::Cell;

/// Notes on an export take a few rows. More than this are a table.
const MOST_TABULAR_TITLES: usize = 10;

pub enum Above {
    Titles,
    /// This many rows are shaped like the header.
    Doubtful(usize),
    Data,
}

#[derive(Default)]
pub struct Titles {
    /// The most cells filled in a row since the last gap.
    fullest: usize,
    /// For each row that fills several cells, its width and whether it is spaced.
    shapes: Vec<(usize, bool)>,
}

fn filled(cells: &[Cell<'_>]) -> usize {
    cells.iter().filter(|cell| !cell.is_blank()).count()
}

/// `Posts, 2026` is a title whatever the delimiter, unless the header is spaced like that too.
fn is_spaced(cells: &[Cell<'_>]) -> bool {
    cells.iter().any(Cell::starts_with_space)
}

impl Titles {
    /// `gap` is the blank lines before the next row. Python on Windows ends each row with CR CR LF.
    pub fn skip(&mut self, previous_row: &[u8], gap: &[u8]) {
        let is_line_end = gap.is_empty() || (previous_row.ends_with(b"\r") && gap == b"\r\n");
        if !is_line_end {
            self.fullest = 0;
        }
    }

    pub fn add(&mut self, cells: &[Cell<'_>]) {
        match filled(cells) {
            0 => self.fullest = 0,
            _ if is_spaced(cells) => {}
            filled => self.fullest = self.fullest.max(filled),
        }
        self.shapes.extend((filled(cells) > 1).then(|| (cells.len(), is_spaced(cells))));
    }

    pub fn judge(&self, header: &[Cell<'_>]) -> Above {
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
