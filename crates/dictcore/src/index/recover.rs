//! From an id down to its term's key.
//!
//! The counts give each node the id of the first term under it. So the way down to an id takes, at each
//! node, the last child whose first id is not past it. The path is kept, and the next id starts from the
//! deepest node that it shares, which makes ids in order cheap.

use crate::format::alphabet::Alphabet;
use crate::format::trie::{Node, Trie};

/// A node, and the id after that of the last term under it.
#[derive(Clone, Copy)]
struct Frame {
    node: Node,
    end: u32,
}

#[derive(Default)]
pub struct KeyPath {
    /// One for each byte of `key`, but for those of a tail.
    frames: Vec<Frame>,
    key: Vec<u8>,
}

impl KeyPath {
    /// The key of term `id`, which has `len` bytes. In a forged index it may be any, or cut short.
    pub fn key(&mut self, trie: &Trie<'_>, alphabet: &Alphabet, id: u32, len: usize) -> &[u8] {
        let leads_to_id = |frame: &Frame| (frame.node.first_id()..frame.end).contains(&id);
        let shared = self.frames.iter().take(len).rposition(leads_to_id).map_or(0, |last| last + 1);
        self.frames.truncate(shared);
        self.key.truncate(shared);
        let mut frame =
            self.frames.last().copied().unwrap_or(Frame { node: trie.root, end: u32::MAX });
        while self.key.len() < len {
            if let Some(tail) = trie.tail(frame.node.link) {
                self.key.extend_from_slice(&tail[..tail.len().min(len - self.key.len())]);
                break;
            }
            let Some((byte, next)) = towards(trie, frame, alphabet.after(&self.key), id) else {
                break;
            };
            frame = next;
            self.frames.push(frame);
            self.key.push(byte);
        }
        &self.key
    }
}

#[inline(always)]
fn towards(trie: &Trie<'_>, from: Frame, bytes: &[u8], id: u32) -> Option<(u8, Frame)> {
    let mut end = from.end;
    for ptn in trie.ptns_backwards(from.node.link, bytes) {
        let node = from.node.followed_by(ptn);
        if node.first_id() <= id {
            return Some((ptn.byte, Frame { node, end }));
        }
        end = node.first_id();
    }
    None
}
