//! Step 1 of a search: turn a block of text into key bytes, and work out where hits may start and end.
//!
//! Each unit is first rewritten where it stands, with its spare bytes marked as dropped. Only if there are
//! any is the block then compacted. With the terms `new york` and `café`, and a decomposed `é`:
//!
//! ```text
//! text       New  York, Cafe´´
//! in place   new _york, caféé_      `_` is dropped
//! bytes      new york, caféé
//! starts     ^         ^            after no word character, and with a term's first byte
//! ends          ^    ^^     ^       before no word character
//! origins    0    5    11   17      where each byte's unit starts in the text
//! ```
//!
//! Vectors do ASCII, plain ranges and the codes of one window. Any other character is copied from a table,
//! and one with marks from a memo. [`crate::text::Units`] fills both, so no rule is written twice.

mod boundaries;
mod characters;
mod clusters;
mod compact;
mod draft;
mod finish;
mod forms;
pub(crate) mod hyphenations;
mod spaces;
mod tables;
mod vectors;

pub use draft::{Draft, Stretch};
pub use tables::{StemSorts, Tables};

use crate::Fold;
use crate::kernel::Steps;
use crate::kernel::block::{Block, CHUNK, DEEPEST, MARKER};
use crate::text::{LineBreaks, Units};

#[inline(always)]
pub fn prepare(
    steps: impl Steps,
    tables: &Tables,
    line_breaks: LineBreaks,
    stretch: Stretch<'_>,
    draft: &mut Draft,
    block: &mut Block,
) {
    // One call serves every pass, since it is inlined.
    for (pass, of_run) in tables.other_runs.iter().map(Some).chain([None]).enumerate() {
        classify(steps, of_run.unwrap_or(tables), line_breaks, stretch, draft, block);
        if of_run.is_some() {
            boundaries::note_other_run(pass, stretch, draft);
        }
    }
    block.bytes[block.len] = if stretch.ends_text { Units::INVALID } else { MARKER };
    if tables.stems.inner {
        boundaries::allow_any_first_byte(draft, block);
    }
    boundaries::find(tables.rules.is_by_runs(), stretch, draft, block);
    if tables.rules.folding().has(Fold::Punctuation) {
        hyphenations::mark(&tables.rules, line_breaks, stretch, draft, block);
    }
    if tables.ascii(line_breaks).space.is_some() {
        spaces::shorten_runs(draft, block);
    }
    block.is_compacted = draft.has_dropped || draft.growths.len > 0;
    if block.is_compacted {
        compact::compact(steps, draft, block);
    }
    block.ends.0[block.len / CHUNK + 1..][..DEEPEST / CHUNK + 1].fill(0);
    let shortest_word = tables.start_filter.shortest_word.into();
    if shortest_word > 1 && block.shows_all {
        boundaries::drop_short_words(shortest_word, &mut draft.todo, block);
    }
}

/// Rewrites each unit in place, and leaves the classes of its bytes in `draft`.
#[inline(always)]
pub fn classify(
    steps: impl Steps,
    tables: &Tables,
    line_breaks: LineBreaks,
    stretch: Stretch<'_>,
    draft: &mut Draft,
    block: &mut Block,
) {
    (block.len, block.shows_all, block.has_clusters) = (stretch.len, true, false);
    (draft.has_dropped, draft.growths.len, draft.lead_count) = (false, 0, 0);
    vectors::fold_ascii(steps, tables.ascii(line_breaks), stretch.onward, draft, block);
    if draft.is_ascii {
        return;
    }
    vectors::classify_leads(steps, tables, draft, block);
    let count = vectors::list_leads(steps, draft, block.len);
    draft.lead_count = count;
    if count > 0 {
        finish::finish(tables, &stretch.onward[..stretch.len], count, draft, block);
        vectors::take_kinds(steps, draft, block);
    }
}
