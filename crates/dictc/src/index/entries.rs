//! The rows of a list, kept in one buffer and sorted by compared form.

use std::collections::HashMap;

use dictcore::internal::text::Rules;

/// A record is this prefix, the compared form, and the spelling if that differs.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Prefix {
    key_len: u16,
    spelling_len: u16,
    /// One more than the label's number, or 0.
    label: u32,
}

const PREFIX: usize = size_of::<Prefix>();

#[derive(Default)]
pub struct Entries {
    records: Vec<u8>,
    /// Eight bytes of a key in the high half, and its record's offset in the low. Sorting these
    /// touches no record, and leaves equal keys in the list's order.
    order: Vec<u128>,
    label_numbers: HashMap<Box<str>, u32>,
}

pub struct Entry<'a> {
    pub key: &'a [u8],
    pub spelling: &'a [u8],
    pub label: Option<u32>,
}

impl Entries {
    pub fn push(&mut self, rules: &Rules, term: &str, label: &str) {
        let offset = self.records.len();
        self.records.extend([0; PREFIX]);
        rules.append_compared(term, &mut self.records);
        let key = &self.records[offset + PREFIX..];
        self.order.push(sort_key(key, 0, offset));
        let spelling = if key == term.as_bytes() { "" } else { term };
        let prefix = Prefix {
            key_len: key.len() as u16,
            spelling_len: spelling.len() as u16,
            label: if label.is_empty() { 0 } else { self.label_number(label) + 1 },
        };
        self.records[offset..][..PREFIX].copy_from_slice(bytemuck::bytes_of(&prefix));
        self.records.extend_from_slice(spelling.as_bytes());
    }

    fn label_number(&mut self, label: &str) -> u32 {
        self.label_numbers.get(label).copied().unwrap_or_else(|| {
            let number = self.label_numbers.len() as u32;
            self.label_numbers.insert(label.into(), number);
            number
        })
    }

    /// The distinct labels, by number.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels = vec![""; self.label_numbers.len()];
        for (label, &number) in &self.label_numbers {
            labels[number as usize] = label;
        }
        labels
    }

    /// Sorts eight bytes at a time: each run that ties is sorted again by its next eight.
    pub fn sort(&mut self) {
        let mut runs = vec![(0..self.order.len(), 0)];
        while let Some((run, depth)) = runs.pop() {
            let mut start = run.start;
            let order = &mut self.order[run];
            order.sort_unstable();
            for tie in order.chunk_by_mut(|a, b| a >> 64 == b >> 64) {
                // Keys hold no NUL, so a last byte of 0 means that these have ended.
                if tie.len() > 1 && (tie[0] >> 64) as u8 != 0 {
                    for item in tie.iter_mut() {
                        let offset = *item as u64 as usize;
                        *item = sort_key(entry(&self.records, offset).key, depth + 8, offset);
                    }
                    runs.push((start..start + tie.len(), depth + 8));
                }
                start += tie.len();
            }
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.order.iter().map(|&item| entry(&self.records, item as u64 as usize))
    }
}

#[inline]
fn entry(records: &[u8], offset: usize) -> Entry<'_> {
    let (prefix, rest) = records[offset..].split_at(PREFIX);
    let prefix: Prefix = bytemuck::pod_read_unaligned(prefix);
    let (key, rest) = rest.split_at(prefix.key_len.into());
    let spelling = if prefix.spelling_len == 0 { key } else { &rest[..prefix.spelling_len.into()] };
    Entry { key, spelling, label: prefix.label.checked_sub(1) }
}

#[inline]
fn sort_key(key: &[u8], depth: usize, offset: usize) -> u128 {
    let rest = &key[depth..];
    let eight = rest.first_chunk().map_or_else(
        || (0..).zip(rest).fold(0, |eight, (at, &byte)| eight | u64::from(byte) << (56 - 8 * at)),
        |&eight| u64::from_be_bytes(eight),
    );
    u128::from(eight) << 64 | offset as u128
}
