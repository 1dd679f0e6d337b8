//! The part of the trie that holds one sort of wildcard's stems, ready for a walk.

use super::meanings::{KeyType, SenseTable};
use crate::format::alphabet::Alphabet;
use crate::format::senses::{INNER_STEM, LEADING_STEM};
use crate::format::trie::Trie;
use crate::kernel::jumps::Jumps;

/// The trie as it is from the root of a type of key, if there are any of that type.
#[inline]
pub fn trie_of<'a>(
    trie: Trie<'a>,
    sense_table: &SenseTable,
    key_type: KeyType,
) -> Option<Trie<'a>> {
    let last_id = sense_table.last_key(key_type)?;
    let root = match key_type {
        KeyType::Whole => return Some(trie),
        KeyType::InnerStem => trie.child(trie.root, INNER_STEM)?,
        KeyType::LeadingStem => trie.child(trie.root, LEADING_STEM)?,
    };
    Some(Trie { root, last_id, ..trie })
}

/// By [`KeyType`].
pub fn jumps(trie: Trie<'_>, sense_table: &SenseTable, alphabet: &Alphabet) -> [Option<Jumps>; 2] {
    [KeyType::InnerStem, KeyType::LeadingStem].map(|key_type| {
        trie_of(trie, sense_table, key_type).map(|trie| Jumps::new(&trie, alphabet))
    })
}
