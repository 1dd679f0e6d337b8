//! The part of the trie that holds one sort of wildcard's stems, ready for a walk.

use super::meanings::{Meanings, Sort};
use crate::format::alphabet::Alphabet;
use crate::format::senses::{INNER_STEM, LEADING_STEM};
use crate::format::trie::Trie;
use crate::kernel::jumps::Jumps;

/// The trie as it is from the root of a sort of key, if there are any of that sort.
#[inline]
pub fn trie_of<'a>(trie: Trie<'a>, meanings: &Meanings, sort: Sort) -> Option<Trie<'a>> {
    let last_id = meanings.last_key(sort)?;
    let root = match sort {
        Sort::Whole => return Some(trie),
        Sort::InnerStem => trie.child(trie.root, INNER_STEM)?,
        Sort::LeadingStem => trie.child(trie.root, LEADING_STEM)?,
    };
    Some(Trie { root, last_id, ..trie })
}

/// By [`Sort`].
pub fn jumps(trie: Trie<'_>, meanings: &Meanings, alphabet: &Alphabet) -> [Option<Jumps>; 2] {
    [Sort::InnerStem, Sort::LeadingStem]
        .map(|sort| trie_of(trie, meanings, sort).map(|trie| Jumps::new(&trie, alphabet)))
}
