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
mod finish;
mod forms;
pub(crate) mod hyphenations;
mod scratch;
mod spaces;
mod tables;
mod vectors;

pub use boundaries::word_bounds;
pub use scratch::{PrepareScratch, RawBlock};
pub use tables::{Tables, WildcardTypes};

use crate::Fold;
use crate::kernel::KernelOps;
use crate::kernel::block::{Block, CHUNK, DEEPEST, SENTINEL};
use crate::text::{LineBreaks, Units};

#[inline(always)]
pub fn prepare(
    ops: impl KernelOps,
    tables: &Tables,
    line_breaks: LineBreaks,
    raw: RawBlock<'_>,
    work: &mut PrepareScratch,
    block: &mut Block,
) {
    // One call serves every pass, since it is inlined.
    for (pass, of_run) in tables.other_runs.iter().map(Some).chain([None]).enumerate() {
        // The first pass has shown whether there can be any Hangul.
        if pass > 0
            && of_run.is_some()
            && work.is_ascii
            && tables.rules.added_word_chars().is_empty()
        {
            continue;
        }
        classify(ops, of_run.unwrap_or(tables), line_breaks, raw, work, block);
        if of_run.is_some() {
            boundaries::note_other_run(pass, raw, work);
        }
    }
    block.bytes[block.len] = if raw.ends_text { Units::INVALID } else { SENTINEL };
    if tables.wildcards.inner {
        // A hit of a wildcard that starts with a star may start with any unit.
        boundaries::allow_every_unit(work, raw.len, &mut block.starts);
    }
    boundaries::find(tables.rules.is_by_runs(), raw, work, &mut block.starts, &mut block.ends);
    if tables.rules.folding().has(Fold::Punctuation) {
        hyphenations::mark(&tables.rules, line_breaks, raw, work, block);
    }
    if tables.ascii(line_breaks).space.is_some() {
        spaces::shorten_runs(work, block);
    }
    block.is_compacted = work.has_dropped || work.expansions.len > 0;
    if block.is_compacted {
        compact::compact(ops, work, block);
    }
    block.ends.0[block.len / CHUNK + 1..][..DEEPEST / CHUNK + 1].fill(0);
    let shortest_word = tables.start_filter.shortest_word.into();
    if shortest_word > 1 && block.filters_apply {
        boundaries::drop_short_words(shortest_word, &mut work.todo, block);
    }
}

/// Rewrites each unit in place, and leaves the classes of its bytes in `work`.
#[inline(always)]
pub fn classify(
    ops: impl KernelOps,
    tables: &Tables,
    line_breaks: LineBreaks,
    raw: RawBlock<'_>,
    work: &mut PrepareScratch,
    block: &mut Block,
) {
    (block.len, block.filters_apply, block.has_clusters) = (raw.len, true, false);
    (work.has_dropped, work.expansions.len, work.lead_count) = (false, 0, 0);
    vectors::fold_ascii(ops, tables.ascii(line_breaks), raw.onward, work, block);
    if work.is_ascii {
        return;
    }
    vectors::classify_leads(ops, tables, work, block);
    let count = vectors::list_leads(ops, work, block.len);
    work.lead_count = count;
    if count > 0 {
        finish::finish(tables, &raw.onward[..raw.len], count, work, block);
        vectors::take_byte_flags(ops, work, block);
    }
}
