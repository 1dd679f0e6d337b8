//! The rows of a list, kept in one buffer and sorted by compared form.

use std::collections::HashMap;

use dictcore::internal::text::Rules;

use super::sort::{Item, first_eight, sort};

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
    /// Each key's number is its record's offset, so equal keys stay in the list's order.
    order: Vec<Item>,
    label_numbers: HashMap<Box<str>, u32>,
}

pub struct Entry<'a> {
    pub key: &'a [u8],
    /// Empty if it is the key.
    pub spelling: &'a [u8],
    pub label: Option<u32>,
}

impl Entries {
    pub fn push(&mut self, rules: &Rules, term: &str, label: &str) {
        let offset = self.records.len();
        self.records.extend([0; PREFIX]);
        rules.append_compared(term, &mut self.records);
        let key = &self.records[offset + PREFIX..];
        self.order.push(Item::new(first_eight(key), offset));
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

    pub fn sort(&mut self) {
        sort(&mut self.order, |offset, depth| {
            first_eight(&entry(&self.records, offset).key[depth..])
        });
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
    Entry { key, spelling, label: prefix.label.checked_sub(1) }
}
