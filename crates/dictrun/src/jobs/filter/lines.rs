//! Filters plain lines by their number of hits. They are short, so a batch is searched whole and its
//! hits are dealt out to them.

use std::ops::Range;

use dictcore::Hit;
use dictio::document::RecordBatch;
use dictio::position::line_end;

use super::Filter;
use super::judge::whole_of;
use super::marks::Marks;
use crate::find::Scanner;

/// Lines in a row with one fate: one line, or if they are not numbered, any number.
pub struct Stretch<'a> {
    pub raw: &'a [u8],
    pub line: u64,
    pub kept: bool,
}

/// Gives how many lines were kept, and how many there were. A filter for whole lines must have a
/// batch without escapes, and no other finder. `parted` is just room.
#[inline(always)]
pub fn filter_lines(
    scanner: &mut Scanner<'_>,
    filter: &Filter,
    batch: &RecordBatch,
    parted: &mut Vec<u8>,
    emit: impl FnMut(Stretch<'_>),
) -> (u64, u64) {
    let text = &batch.bytes[batch.bom..];
    let searcher = scanner.query.searcher.within_lines(true);
    if !filter.whole {
        let starts = if scanner.escapes.may_be_in(text) || !scanner.query.is_searcher_alone() {
            // A phrase may cross an escaped line break, so the real ones become NULs, which none crosses.
            parted.clear();
            parted.extend(
                text.iter().map(|&byte| if matches!(byte, b'\n' | b'\r') { 0 } else { byte }),
            );
            Marks::new(text.len(), scanner.find(parted).hits.map(Hit::start))
        } else {
            Marks::new(text.len(), searcher.find_iter(text).map(Hit::start))
        };
        return deal(filter, batch, |line| starts.count(line), emit);
    }
    let mut starts = Marks::empty(text.len());
    let mut ends = Marks::empty(text.len());
    searcher.find_iter(text).for_each(|hit| {
        starts.set(hit.start());
        ends.set(hit.end() - 1);
    });
    let whole_hits = |line: Range<usize>| {
        if starts.count(line.clone()) != 1 {
            return 0;
        }
        let inside = whole_of(searcher.dictionary(), &text[line.clone()]);
        let start = line.start + inside.start;
        let end = line.start + inside.end;
        usize::from(start < end && starts.count(start..start + 1) + ends.count(end - 1..end) == 2)
    };
    deal(filter, batch, whole_hits, emit)
}

#[inline(always)]
fn deal(
    filter: &Filter,
    batch: &RecordBatch,
    hits_in: impl Fn(Range<usize>) -> usize,
    mut emit: impl FnMut(Stretch<'_>),
) -> (u64, u64) {
    let text = &batch.bytes[batch.bom..];
    let &Filter { min_hits, inverted, numbered, .. } = filter;
    let mut start = 0;
    let mut line = batch.line;
    let mut kept_lines = 0;
    let mut run_start = 0;
    let mut run_line = batch.line;
    let mut run_kept = true;
    while start < text.len() || line == batch.line {
        let rest = &text[start..];
        let (len, with_end) = line_end(rest).unwrap_or((rest.len(), rest.len()));
        let kept = (hits_in(start..start + len) >= min_hits) != inverted;
        kept_lines += u64::from(kept);
        if kept != run_kept || numbered {
            // A BOM goes with the first line.
            let run_end = if start == 0 { 0 } else { batch.bom + start };
            emit(Stretch { raw: &batch.bytes[run_start..run_end], line: run_line, kept: run_kept });
            (run_start, run_line, run_kept) = (run_end, line, kept);
        }
        (start, line) = (start + with_end, line + 1);
    }
    emit(Stretch { raw: &batch.bytes[run_start..], line: run_line, kept: run_kept });
    (kept_lines, line - batch.line)
}
