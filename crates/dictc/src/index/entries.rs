//! The rows of a list, kept in one buffer and sorted by compared form.

use std::collections::HashMap;
use std::hash::Hash;

use dictcore::{Trait, Traits};

use super::attributes::GivenRows;
use super::sort::{Item, first_eight, sort};

/// A record is this prefix, the compared form, and the spelling if that differs.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, packed)]
struct Prefix {
    key_len: u16,
    spelling_len: u16,
    /// The traits are above its kind, and [`JUDGED`] above those.
    gift: [u8; 5],
}

/// What an entry gives to its term. A row with more to give makes an entry for each.
#[derive(Clone, Copy)]
pub enum Gift {
    Nothing,
    Label(u32),
    Attributes(u32),
    /// In a loose twin, the id of the term that it is made from.
    Origin(u32),
}

impl Gift {
    #[inline]
    fn encode(self, traits: Traits) -> [u8; 5] {
        let (kind, number) = match self {
            Self::Nothing => (0, 0),
            Self::Label(number) => (1, number),
            Self::Attributes(row) => (2, row),
            Self::Origin(id) => (3, id),
        };
        let [a, b, c, d] = number.to_le_bytes();
        [traits.bits() << 2 | kind, a, b, c, d]
    }

    #[inline]
    fn decode([kind, number @ ..]: [u8; 5]) -> Self {
        let number = u32::from_le_bytes(number);
        match kind & 3 {
            0 => Self::Nothing,
            1 => Self::Label(number),
            2 => Self::Attributes(number),
            _ => Self::Origin(number),
        }
    }
}

const JUDGED: u8 = 1 << 7;
const PREFIX: usize = size_of::<Prefix>();

#[derive(Default)]
pub struct Entries {
    records: Vec<u8>,
    /// Each key's number is its record's offset, so equal keys stay in the list's order.
    order: Vec<Item>,
    label_numbers: HashMap<Box<str>, u32>,
    pub attributes: GivenRows,
    pub have_traits: bool,
    /// Whether those that are pushed now have been held to some common words already.
    pub are_judged: bool,
}

pub struct Entry<'a> {
    pub key: &'a [u8],
    /// Empty if it is the key.
    pub spelling: &'a [u8],
    pub gift: Gift,
    pub traits: Traits,
}

impl<'a> Entry<'a> {
    pub fn text(&self) -> &'a str {
        str::from_utf8(if self.spelling.is_empty() { self.key } else { self.spelling })
            .expect("terms are UTF-8")
    }
}

impl Entries {
    pub fn push(&mut self, key: &[u8], term: &str, gift: Gift, traits: Traits) {
        self.have_traits |= traits != Traits::NONE;
        let offset = self.records.len();
        self.records.extend([0; PREFIX]);
        self.records.extend_from_slice(key);
        self.order.push(Item::new(first_eight(key), offset));
        let spelling = if key == term.as_bytes() { "" } else { term };
        let mut gift = gift.encode(traits);
        gift[0] |= if self.are_judged { JUDGED } else { 0 };
        let prefix =
            Prefix { key_len: key.len() as u16, spelling_len: spelling.len() as u16, gift };
        self.records[offset..][..PREFIX].copy_from_slice(bytemuck::bytes_of(&prefix));
        self.records.extend_from_slice(spelling.as_bytes());
    }

    /// An empty label is none.
    #[inline]
    pub fn label(&mut self, label: &str) -> Gift {
        if label.is_empty() {
            return Gift::Nothing;
        }
        Gift::Label(self.label_numbers.get(label).copied().unwrap_or_else(|| {
            let number = self.label_numbers.len() as u32;
            self.label_numbers.insert(label.into(), number);
            number
        }))
    }

    /// The distinct labels, by number.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels = vec![""; self.label_numbers.len()];
        for (label, &number) in &self.label_numbers {
            labels[number as usize] = label;
        }
        labels
    }

    /// Says which need their capitals, of those that were not judged before, or of all if `afresh`. A person's
    /// name that needs them goes on needing them.
    pub fn judge(&mut self, afresh: bool, mut needs_capitals: impl FnMut(&str) -> bool) {
        // Only the first entry of a person's name says that it is one.
        let mut person = String::new();
        for offset in self.order.iter().map(|item| item.number()) {
            let first = offset + std::mem::offset_of!(Prefix, gift);
            if self.records[first] & JUDGED != 0 && !afresh {
                continue;
            }
            let entry = entry(&self.records, offset);
            if entry.traits.has(Trait::Person) {
                entry.text().clone_into(&mut person);
            }
            let needs = (entry.traits.has(Trait::Capitals) && entry.text() == person)
                || needs_capitals(entry.text());
            self.have_traits |= needs;
            self.records[first] = entry.gift.encode(entry.traits.with(Trait::Capitals, needs))[0];
        }
    }

    pub fn sort(&mut self) {
        sort(&mut self.order, |offset, depth| {
            first_eight(&entry(&self.records, offset).key[depth..])
        });
    }

    /// Gathers the sorted entries that have the same key by their `identity`, in the order of the first spelling of
    /// each. Gives the places at which another identity follows.
    pub fn separate<K: Hash + Eq>(
        &mut self,
        mut identity: impl FnMut(&Entry<'_>) -> K,
    ) -> Vec<usize> {
        let entry = |item: &Item| entry(&self.records, item.number());
        let mut places = Vec::new();
        let mut start = 0;
        for same in self.order.chunk_by_mut(|a, b| entry(a).key == entry(b).key) {
            if same.len() > 1 {
                let mut firsts = HashMap::new();
                let mut first_of = |item| {
                    let entry = entry(&item);
                    *firsts.entry(identity(&entry)).or_insert(entry.text())
                };
                let mut named = Vec::from_iter(same.iter().map(|item| (first_of(*item), *item)));
                named.sort_by_key(|named| named.0);
                places.extend(
                    (1..same.len())
                        .filter(|&at| named[at - 1].0 != named[at].0)
                        .map(|at| start + at),
                );
                same.iter_mut().zip(named).for_each(|(item, named)| *item = named.1);
            }
            start += same.len();
        }
        places
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.order.iter().map(|&item| entry(&self.records, item.number()))
    }
}

#[inline]
fn entry(records: &[u8], offset: usize) -> Entry<'_> {
    let (prefix, rest) = records[offset..].split_at(PREFIX);
    let prefix: Prefix = bytemuck::pod_read_unaligned(prefix);
    let (key, rest) = rest.split_at(prefix.key_len.into());
    let spelling = &rest[..prefix.spelling_len.into()];
    let traits = Traits::from_bits(prefix.gift[0] >> 2);
    Entry { key, spelling, gift: Gift::decode(prefix.gift), traits }
}
