//! Puts right what the replacements in a file of Markdown would do to its markup.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use crate::document::{Change, changes_in, spliced};

/// The marks on both sides of some emphasis or code.
pub type Pair = [Range<usize>; 2];

/// Labels that become equal get a number, or their links would all lead to the first one's target. `splices` are in order.
pub fn mend_labels(raw: &[u8], labels: &[Range<usize>], splices: &mut Vec<Change>) {
    let folded = |label: &[u8]| {
        Vec::from_iter(String::from_utf8_lossy(label).to_lowercase().split_whitespace()).join(" ")
    };
    let mut counts = HashMap::new();
    let mut numbers = HashMap::new();
    let mut suffixes = Vec::new();
    for label in labels.iter().filter(|label| label.start < label.end) {
        let own = changes_in(splices, label.clone());
        if !own.is_empty() {
            let count = counts.entry(folded(&spliced(&raw[label.clone()], own))).or_insert(0);
            let number = *numbers.entry(folded(&raw[label.clone()])).or_insert_with(|| {
                *count += 1;
                *count
            });
            suffixes
                .extend((number > 1).then(|| (label.end..label.end, format!("-{number}").into())));
        }
    }
    splices.append(&mut suffixes);
}

/// A replacement stands in the first part of its hit. Marks around a later part would then be around nothing, or open
/// before a space, and be shown as they are. So they go, or the space moves: `Ann **Lee said**` becomes `X **said**`.
pub fn mend_pairs(raw: &[u8], pairs: &[Pair], splices: &mut Vec<Change>) {
    let removed = splices.iter().filter(|(range, new)| new.is_empty() && !range.is_empty());
    let mut removed = BTreeMap::from_iter(removed.map(|(range, _)| (range.start, range.end)));
    let mut spaces = Vec::new();
    for [opener, closer] in pairs {
        let mut end = opener.end;
        while let Some(&further) = removed.get(&end).filter(|_| end < closer.start) {
            end = further;
        }
        if end >= closer.start && end > opener.end {
            splices.extend([opener, closer].map(|mark| (mark.clone(), Vec::new())));
            removed.insert(opener.start, closer.end);
        } else if end > opener.end && raw[end] == b' ' {
            spaces.push((opener.start, end));
        }
    }
    // Of nested marks, the outermost takes the space.
    spaces.sort_unstable();
    spaces.dedup_by(|inner, outer| raw[outer.0..inner.0].iter().all(|byte| b"*_~".contains(byte)));
    for (mut opener, space) in spaces {
        opener -= raw[..opener].iter().rev().take_while(|byte| b"*_~".contains(byte)).count();
        splices.extend([(opener..opener, b" ".into()), (space..space + 1, Vec::new())]);
    }
}

/// A line that a hit leaves empty would end its paragraph, so it goes.
pub fn mend_lines(raw: &[u8], splices: &mut [Change]) {
    for (range, _) in splices.iter_mut().filter(|(range, new)| new.is_empty() && !range.is_empty())
    {
        let before = &raw[..range.start];
        let before = &before
            [..before.iter().rposition(|byte| !b" \t>".contains(byte)).map_or(0, |at| at + 1)];
        if let Some(line) =
            before.strip_suffix(b"\n").filter(|_| matches!(raw[range.end..], [b'\n' | b'\r', ..]))
        {
            range.start = line.strip_suffix(b"\r").unwrap_or(line).len();
        }
    }
}
