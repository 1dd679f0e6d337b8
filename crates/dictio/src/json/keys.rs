//! Keeps the keys of an object distinct when some of them change, since a reader would drop all but one.
//!
//! ```text
//! {"Ann Lee": 1, "Ora": 2}    becomes    {"X": 1, "X-2": 2}
//! ```
//!
//! An object may go on for many passages, so what is open is carried from each to the next.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::quality::FixedState;

/// Whether the token that ends at `end` is a key.
#[inline]
pub fn is_key(text: &[u8], end: usize) -> bool {
    text[end..].iter().find(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b':')
}

/// The objects and arrays that have begun and not ended, with their keys so far.
#[derive(Default)]
pub struct OpenObjects {
    /// Hashes will do, as a false match costs no more than a needless number.
    keys: Vec<u64>,
    open: Vec<Object>,
}

#[derive(Default)]
struct Object {
    first_key: usize,
    /// Made when the first of its keys changes.
    taken: Option<HashMap<u64, Taken>>,
}

#[derive(Clone, Copy)]
struct Taken {
    is_changed: bool,
    last_number: u32,
}

enum Step {
    Open,
    Close,
    /// With its place among the tokens.
    Key(usize),
}

/// `tokens` are all that is not syntax in `range`.
#[inline(always)]
fn walk(
    text: &[u8],
    range: Range<usize>,
    tokens: impl Iterator<Item = Range<usize>>,
    mut on_step: impl FnMut(Step),
) {
    let mut passed = range.start;
    for (place, token) in tokens.chain(std::iter::once(range.end..range.end)).enumerate() {
        for byte in &text[passed..token.start.max(passed)] {
            match byte {
                b'{' | b'[' => on_step(Step::Open),
                b'}' | b']' => on_step(Step::Close),
                _ => {}
            }
        }
        passed = token.end.min(range.end);
        if text[token.clone()].ends_with(b"\"") && is_key(text, token.end) {
            on_step(Step::Key(place));
        }
    }
}

impl OpenObjects {
    /// Whether a range of `text` has only whole objects, so that it neither needs nor changes what is open.
    pub fn has_only_whole_ones(
        text: &[u8],
        range: Range<usize>,
        tokens: impl Iterator<Item = Range<usize>>,
    ) -> bool {
        let mut depth = 0_isize;
        let mut is_inside = false;
        walk(text, range, tokens, |step| match step {
            Step::Open => depth += 1,
            Step::Close => {
                depth -= 1;
                is_inside |= depth < 0;
            }
            Step::Key(_) => is_inside |= depth == 0,
        });
        depth == 0 && !is_inside
    }

    /// Goes through a range of `text`, whose strings, numbers and prose are `tokens`. `read` appends what a key
    /// is to be, and says whether that is a change. `on_clash` gets each key that needs a suffix, with that. Both
    /// are given a key by its place among the tokens.
    pub fn pass(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        tokens: impl Iterator<Item = Range<usize>>,
        mut read: impl FnMut(usize, &mut Vec<u8>) -> bool,
        mut on_clash: impl FnMut(usize, &[u8]),
    ) {
        let mut key = Vec::new();
        walk(text, range, tokens, |step| match step {
            Step::Open => self.open.push(Object { first_key: self.keys.len(), taken: None }),
            Step::Close => self.keys.truncate(self.open.pop().unwrap_or_default().first_key),
            Step::Key(place) => {
                key.clear();
                let is_changed = read(place, &mut key);
                let len = key.len();
                self.take(&mut key, is_changed);
                if key.len() > len {
                    on_clash(place, &key[len..]);
                }
            }
        });
    }

    /// Gives `key` a suffix if it needs one. Keys that were equal all along stay so.
    fn take(&mut self, key: &mut Vec<u8>, is_changed: bool) {
        let hash = |key: &[u8]| FixedState::default().hash_one(key);
        let own = hash(key);
        if self.open.is_empty() {
            self.open.push(Object::default());
        }
        let Some(object) =
            self.open.last_mut().filter(|object| is_changed || object.taken.is_some())
        else {
            return self.keys.push(own);
        };
        let fresh = |is_changed| Taken { is_changed, last_number: 1 };
        let earlier = self.keys.drain(object.first_key..).map(|key| (key, fresh(false)));
        let taken = object.taken.get_or_insert_with(|| earlier.collect());
        let Some(&(mut first)) = taken.get(&own) else {
            taken.insert(own, fresh(is_changed));
            return;
        };
        let len = key.len();
        while (is_changed || first.is_changed) && taken.contains_key(&hash(key)) {
            first.last_number += 1;
            key.truncate(len);
            key.extend(format!("-{}", first.last_number).bytes());
        }
        taken.insert(hash(key), fresh(true));
        taken.insert(own, first);
    }
}
