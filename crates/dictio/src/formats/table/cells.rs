//! Every cell of a table, whatever is wrong with it. No row is a header, and none is refused.
//!
//! A quote that is never closed joins no rows. In a row with more cells than most have, or with stray
//! quotes, a delimiter may really be text, as in `7,Acme, Inc.`. So there a hit may cross cells, as it may
//! in every row if the delimiter itself is in doubt.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::Error;
use crate::csv::{
    self, Delimiter, Dialect, Quoting, Sample, Table, Width, likeliest_cells, sound_rows,
};
use crate::document::{
    Cut, Lack, Layout, Record, Rest, Shape, Spelling, Splitter, Spot, Syntax, Unread, Values,
};
use crate::position::{line_end, past_boms};

/// The delimiter and the usual width are those of this many rows.
const SAMPLE: usize = 100;

pub struct Cells {
    table: Table,
    width: usize,
    shape: Shape,
}

impl Cells {
    fn new(delimiter: Delimiter, width: usize) -> Self {
        Self {
            table: Table::new(delimiter, Width::OfFirstRow(width)),
            width,
            shape: Shape::default(),
        }
    }

    /// `None` if more has to be read.
    pub fn settle(
        unread: Unread<'_>,
        given: Option<Delimiter>,
        usual: &[Delimiter],
    ) -> Option<Self> {
        let (declared, sample) = Sample::new(unread.text, unread.is_last, SAMPLE);
        let known = given.or(declared.and_then(|declared| Delimiter::new(declared).ok()));
        let others = (usual.len() > 1).then_some(Delimiter::BAR);
        let candidates =
            known.map_or_else(|| [usual, others.as_slice()].concat(), |known| vec![known]);
        let dialect = Dialect::choose(sample, &candidates, &[]);
        let delimiter = dialect.rival.unwrap_or(dialect.delimiter);
        let trial =
            Self { table: Table::new(delimiter, Width::Unknown), ..Self::new(delimiter, 0) };
        let mut widths = Vec::new();
        let mut rest = sample.text;
        while widths.len() < SAMPLE && !rest.is_empty() {
            let last = unread.is_last.then_some((rest.len(), rest.len()));
            let (end, next) = trial.row_end(rest, unread.is_last).or(last)?;
            widths.extend((end > 0).then(|| likeliest_cells(&rest[..end], delimiter).count()));
            rest = &rest[next..];
        }
        let count = |width: &&usize| widths.iter().filter(|other| other == width).count();
        let width = widths.iter().max_by_key(|width| (count(width), Reverse(**width)));
        let width = width.filter(|_| !dialect.may_be_text).map_or(1, |&width| width);
        (unread.is_last || widths.len() == SAMPLE).then(|| Self::new(delimiter, width))
    }

    /// Where the first row ends, before and after its line end.
    fn row_end(&self, text: &[u8], is_last: bool) -> Option<(usize, usize)> {
        let line = line_end(text)?;
        let ends = self.table.doubtful_record_end(text, is_last);
        let end = ends.map(|(end, _)| end).or(is_last.then_some(text.len()))?;
        if end == line.0 {
            return Some(line);
        }
        let mut cells = csv::cells(&text[..end], self.table.delimiter);
        let Some(open) = cells.find(|cell| cell.quoting == Quoting::Open) else {
            return ends;
        };
        line_end(&text[open.start..]).map(|(end, next)| (open.start + end, open.start + next))
    }

    fn whole_rows(&self, Unread { text, is_last, .. }: Unread<'_>) -> usize {
        self.table.whole_rows(text, |rest| self.row_end(rest, is_last))
    }

    /// Adds the cells of the row at `at`, and gives where the next starts.
    #[inline]
    fn list_row(&self, text: &[u8], at: usize, spots: &mut Vec<Spot>) -> usize {
        let delimiter = self.table.delimiter;
        let first = spots.len();
        let rest = &text[at..];
        let sound = sound_rows::split(rest, delimiter, |cell, is_quoted| {
            let spelling = if is_quoted { Spelling::QuotedCell } else { Spelling::Cell(delimiter) };
            spots.push(Spot::new(at + cell.start..at + cell.end, 0, spelling));
        });
        let (next, is_sound) = match sound.filter(|_| past_boms(rest) == 0) {
            Some(len) => (past_line_end(rest, len), spots.len() - first <= self.width),
            None => {
                spots.truncate(first);
                let (end, next) = self.row_end(rest, true).unwrap_or((rest.len(), rest.len()));
                (next, self.for_each_cell(&rest[..end], at, |spot| spots.push(spot)))
            }
        };
        spots[first].starts_record = true;
        if !is_sound {
            spots[first + 1..].iter_mut().for_each(|spot| spot.joins_last = true);
        }
        at + next
    }

    /// Gives the cells of a row that starts at `start` of its text, and says whether it is sound.
    fn for_each_cell(&self, row: &[u8], start: usize, mut on_cell: impl FnMut(Spot)) -> bool {
        let boms = past_boms(row);
        let delimiter = self.table.delimiter;
        let mut cells = likeliest_cells(&row[boms..], delimiter);
        let has_quote = memchr::memchr(b'"', row).is_some();
        // Quotes are ordinary in TSV.
        let is_malformed = has_quote
            && delimiter != Delimiter::TAB
            && cells.clone().any(|cell| cell.is_malformed());
        if is_malformed
            && line_end(row).is_none()
            && cells.clone().any(|cell| cell.quoting == Quoting::Open)
        {
            cells = cells.at_every_delimiter();
        }
        let mut count = 0;
        for cell in cells {
            on_cell(Spot::of_cell(&cell, start + boms, 0, delimiter));
            count += 1;
        }
        !is_malformed && count <= self.width
    }
}

impl Syntax for Cells {
    fn last_cut(&self, unread: Unread<'_>) -> usize {
        self.whole_rows(unread)
    }

    fn list(&self, text: &[u8], spots: &mut Vec<Spot>) {
        let mut at = 0;
        while at < text.len() {
            at = self.list_row(text, at, spots);
        }
    }

    fn read(&self, text: &[u8], values: &mut Values) {
        let mut spots = Vec::new();
        let mut at = 0;
        while at < text.len() {
            values.skip_to(at);
            let len = values.text.len();
            let marks = values.marks.all().len();
            let row = sound_rows::blank_out(
                &text[at..],
                self.table.delimiter,
                &mut values.text,
                |quote, end| {
                    values.marks.push(quote..quote + 1, at + end - 2..at + end);
                },
            );
            if let Some((len, _)) =
                row.filter(|&(_, cells)| cells <= self.width && past_boms(&text[at..]) == 0)
            {
                values.added_to(at + len);
                at = past_line_end(text, at + len);
                continue;
            }
            values.text.truncate(len);
            values.marks.truncate(marks);
            at = self.list_row(text, at, &mut spots);
            spots.drain(..).for_each(|spot| values.push(text, spot));
        }
    }

    fn takes_as_it_is(&self, _: &[u8], new: &[u8]) -> bool {
        let first = self.table.delimiter.bytes()[0];
        // After white space, a quote that was text could come to open its cell.
        new.first().is_some_and(u8::is_ascii_graphic)
            && !new.iter().any(|&byte| byte == first || matches!(byte, b'"' | b',' | b'\n' | b'\r'))
    }
}

#[inline]
fn past_line_end(text: &[u8], end: usize) -> usize {
    end + 1 + usize::from(text[end..].starts_with(b"\r\n"))
}

impl Layout for Cells {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline]
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        rest.take_row_or(self.table, |text| self.row_end(text, true))
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        let is_plain = record.plain.is_some_and(|row| usize::from(row.cells) <= self.width);
        if is_plain || self.for_each_cell(record.body, 0, |_| {}) {
            self.for_each_cell(record.body, 0, on_value);
        } else {
            on_value(Spot::new(0..record.body.len(), 0, Spelling::Row(self.table.delimiter)));
        }
        Ok(Lack::None)
    }
}

pub struct CellSplitter {
    given: Option<Delimiter>,
    usual: &'static [Delimiter],
    cells: Option<Arc<Cells>>,
}

impl CellSplitter {
    pub fn new(given: Option<Delimiter>, usual: &'static [Delimiter]) -> Self {
        Self { given, usual, cells: None }
    }
}

impl Splitter for CellSplitter {
    fn cut(&mut self, unread: Unread<'_>) -> Result<Option<Cut>, Error> {
        if self.cells.is_none() {
            self.cells = Cells::settle(unread, self.given, self.usual).map(Arc::new);
        }
        Ok(self.cells.as_ref().and_then(|cells| {
            let first = cells.row_end(unread.text, unread.is_last);
            Cut::after_records(unread, first, || cells.whole_rows(unread))
        }))
    }

    fn layout(&self) -> Arc<dyn Layout> {
        self.cells.clone().unwrap_or_else(|| Cells::new(Delimiter::COMMA, 1).into())
    }
}
