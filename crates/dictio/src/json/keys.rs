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

/// Objects that lie deeper share their keys, which bounds the memory for brackets that are never closed.
const DEEPEST: usize = 1 << 16;

/// Whether the token that ends at `end` is a key.
#[inline]
pub fn is_key(text: &[u8], end: usize) -> bool {
    text[end..].iter().find(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b':')
}

/// The objects and arrays that have begun and not ended, with their keys so far.
#[derive(Default)]
pub struct OpenObjects {
    /// By depth. Those that have ended are kept for their room.
    objects: Vec<Object>,
    depth: usize,
}

#[derive(Default)]
struct Object {
    /// Hashes will do, as a false match costs no more than a needless number.
    unchanged: Vec<u64>,
    /// These wait for the end of the object or of the passage, so that a key without a hit keeps its name.
    changed: Vec<(usize, Vec<u8>)>,
    /// The keys that are settled, once any has changed.
    taken: HashMap<u64, Taken>,
}

#[derive(Clone, Copy)]
struct Taken {
    is_changed: bool,
    last_number: u32,
}

fn hash(key: &[u8]) -> u64 {
    FixedState::default().hash_one(key)
}

impl Object {
    fn add(&mut self, place: usize, key: &[u8], is_changed: bool) {
        let own = hash(key);
        // An earlier passage may have given its name away. Keys that were equal all along stay so.
        match is_changed || self.taken.get(&own).is_some_and(|first| first.is_changed) {
            true => self.changed.push((place, key.into())),
            false => self.unchanged.push(own),
        }
    }

    fn settle(&mut self, on_clash: &mut impl FnMut(usize, &[u8])) {
        if self.changed.is_empty() {
            return;
        }
        let fresh = |is_changed| Taken { is_changed, last_number: 1 };
        self.taken.extend(self.unchanged.drain(..).map(|key| (key, fresh(false))));
        for (place, mut key) in self.changed.drain(..) {
            let own = hash(&key);
            let len = key.len();
            if let Some(&(mut first)) = self.taken.get(&own) {
                while self.taken.contains_key(&hash(&key)) {
                    first.last_number += 1;
                    key.truncate(len);
                    key.extend(format!("-{}", first.last_number).bytes());
                }
                self.taken.insert(own, first);
                on_clash(place, &key[len..]);
            }
            self.taken.insert(hash(&key), fresh(true));
        }
    }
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
    /// is to be, and says whether that is a change. `on_clash` gets each key that needs a suffix, with that, in no order. Both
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
            Step::Open => self.depth += 1,
            Step::Close => {
                let object = self.innermost();
                object.settle(&mut on_clash);
                object.unchanged.clear();
                object.taken = HashMap::default();
                self.depth = self.depth.saturating_sub(1);
            }
            Step::Key(place) => {
                key.clear();
                let is_changed = read(place, &mut key);
                self.innermost().add(place, &key, is_changed);
            }
        });
        self.objects.iter_mut().for_each(|object| object.settle(&mut on_clash));
    }

    /// Keys outside all brackets have the first to themselves.
    fn innermost(&mut self) -> &mut Object {
        let depth = self.depth.min(DEEPEST);
        self.objects.resize_with(self.objects.len().max(depth + 1), Object::default);
        &mut self.objects[depth]
    }
}
