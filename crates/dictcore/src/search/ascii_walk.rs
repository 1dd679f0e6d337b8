//! A short cut past the exact walker for the commonest unfinished lane: a phrase in ASCII text
//! that has met a marker in its white space.

use super::Scan;
use crate::text::LONGEST_SPACE_RUN;

/// The walk came near a byte beyond ASCII, or the end of the text.
pub struct NotAscii;

/// The end and the id of the last term that [`super::exact::walk`] would give.
#[inline]
pub fn longest(scan: Scan<'_>, start: usize) -> Result<Option<(usize, u32)>, NotAscii> {
    let index = scan.searcher.index();
    let (trie, plan) = (index.trie(), index.plan.ascii(scan.searcher.line_breaks));
    // A mark after a byte would change it.
    let settled = |at: usize| match scan.text.get(at..at + 2) {
        Some(&[byte, next]) if (byte | next).is_ascii() => Ok(byte),
        _ => Err(NotAscii),
    };
    let (mut node, mut at, mut longest) = (trie.root, start, None);
    let mut byte = settled(at)?;
    for _ in 0..index.header.longest {
        let Some(child) = trie.child(node, plan.folded[usize::from(byte)]) else { break };
        node = child;
        let (first, mut line_breaks, mut previous) = (at, 0, b' ');
        while plan.folded[usize::from(byte)] == b' ' {
            line_breaks += usize::from((byte == b'\r') | (byte == b'\n') & (previous != b'\r'));
            (previous, at) = (byte, at + 1);
            if line_breaks > 1 || at - first > LONGEST_SPACE_RUN {
                return Ok(longest);
            }
            byte = settled(at)?;
        }
        if at == first {
            at += 1;
            byte = settled(at)?;
        }
        if let Some(id) = trie.id(node).filter(|_| !plan.word.contains(byte)) {
            longest = Some((at, id));
        }
    }
    Ok(longest)
}
