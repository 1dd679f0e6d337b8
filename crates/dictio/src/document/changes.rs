//! Changes to a text that is held whole.

use std::ops::Range;

/// A range of some bytes, and what is to stand there. One that is spelled for the markup around it is a *splice*.
pub type Change = (Range<usize>, Vec<u8>);

/// `raw` with some changes, in any order. Where two overlap, both ranges go and the first text stands for them.
pub fn spliced(raw: &[u8], mut changes: Vec<Change>) -> Vec<u8> {
    changes.sort_by_key(|(range, _)| (range.start, range.end));
    changes.dedup();
    let mut out = Vec::with_capacity(raw.len());
    let mut copied = 0;
    let mut has_text = false;
    for (range, new) in changes {
        let overlaps = range.start < copied;
        out.extend_from_slice(&raw[copied..range.start.max(copied)]);
        has_text &= overlaps;
        if !has_text {
            out.extend_from_slice(&new);
            has_text = !new.is_empty();
        }
        copied = copied.max(range.end);
    }
    out.extend_from_slice(&raw[copied..]);
    out
}

/// Those of some changes, which are in order, that lie in `range`. Their own ranges count from its start.
pub fn changes_in(changes: &[Change], range: Range<usize>) -> Vec<Change> {
    let first = changes.partition_point(|(own, _)| own.start < range.start);
    let inside = changes[first..].iter().take_while(|(own, _)| own.end <= range.end);
    inside.map(|(own, new)| (own.start - range.start..own.end - range.start, new.clone())).collect()
}

/// What a range of `text` becomes, if any of `changes` lies in it.
pub fn changed(text: &[u8], range: Range<usize>, changes: &[Change]) -> Option<String> {
    let inside = changes_in(changes, range.clone());
    (!inside.is_empty() && !range.is_empty())
        .then(|| String::from_utf8_lossy(&spliced(&text[range], inside)).into_owned())
}
