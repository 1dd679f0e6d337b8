//! A check that an index means what it says. Opening checks only its bytes.

use crate::format::filters::PrefixFilter;
use crate::format::lens;
use crate::format::packed::Packed;
use crate::format::senses::Role;
use crate::format::trie::{TAIL_END, Trie};
use crate::index::{Index, Spelled};
use crate::text::UNICODE_VERSION;
use crate::{Dictionary, Error};

impl Dictionary {
    /// Checks that every id leads to its term and back, and in format version 2 that the array holds
    /// no other term. Opening has checked only the bytes.
    ///
    /// ```
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["tea", "Green Tea"])?.build()?;
    /// assert!(drinks.check().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self) -> Result<(), Error> {
        self.check_unchanged()?;
        let outcome = self.check_terms();
        self.check_unchanged().and(outcome)
    }

    fn check_terms(&self) -> Result<(), Error> {
        let index = &*self.index;
        let trie = self.index.trie();
        // Another version of Unicode may compare a few terms differently, which is no damage.
        let compares_alike = index.header.unicode_version == UNICODE_VERSION;
        let mut previous = String::new();
        let mut key = Vec::new();
        let mut reader = index.spelling_reader();
        let mut compared = Vec::new();
        for id in 0..index.header.terms {
            let Spelled { text, form } = reader.read(id);
            index.rules.compare_term(text, &mut compared);
            let is_sound = match form {
                None => !compares_alike || leads_to(&trie, &compared, id),
                Some(form) => {
                    let number = index.sense_table.key_of(id);
                    let can_hit = index
                        .sense_table
                        .senses(number)
                        .any(|(_, kind)| kind.role != Role::Wildcard);
                    let is_in_order =
                        id > 0 && index.sense_table.key_of(id - 1) == number || *previous < *form;
                    form.clone_into(&mut previous);
                    is_in_order
                        && (!compares_alike || compared == form.as_bytes())
                        && leads_to(&trie, form.as_bytes(), number)
                        && (!can_hit || is_let_through(index, form, &mut key))
                }
            };
            if !is_sound {
                return Err(index
                    .ptn
                    .malformed(&format!("the PTN array does not lead to term {id}")));
            }
        }
        // The keys' lengths bound this count, and an index that stores its spellings has none.
        let keys = index.sense_table.keys;
        let lengths = Packed::new(index.lens.section(lens::LENGTHS));
        let bytes = || {
            (0..keys as usize).map(|key| lengths.get(key).min(index.header.longest.into())).sum()
        };
        let holds_no_other = index.stores_spellings()
            || count_terms(&trie, index.header.longest.into(), bytes()) == Some(keys.into());
        index.ptn.require(holds_no_other, "the PTN array holds more terms than the index says")
    }
}

fn leads_to(trie: &Trie<'_>, form: &[u8], number: u32) -> bool {
    trie.descend(trie.root, form).is_some_and(|node| node.ends_term && node.first_id() == number)
}

/// Whether the alphabet and the prefix filter let a search find this form.
fn is_let_through(index: &Index, form: &str, key: &mut Vec<u8>) -> bool {
    let codes = index.trie().codes;
    key.clear();
    if codes.append_key(form, key).is_none()
        || !key.iter().all(|&byte| index.alphabet().contains(byte))
    {
        return false;
    }
    index.plan.prefix_filter.as_ref().is_none_or(|filter| {
        let end = index.rules.ends_in(form).nth(usize::from(filter.ends()) - 1);
        let end =
            end.or_else(|| index.rules.ends_in(form).next().filter(|_| filter.has_single_words()));
        let len = end.map(|end| codes.key_len(&form[..end]));
        len.is_some_and(|len| filter.allows(PrefixFilter::hash_of(&key[..len])))
    })
}

/// Counts the paths that end a term, a level at a time, so that a node is visited once for all the paths
/// that share it. `None` if a path is longer than `longest`, as one through a cycle is, or if there
/// are more paths than the terms' `bytes` could make.
fn count_terms(trie: &Trie<'_>, longest: usize, mut bytes: u64) -> Option<u64> {
    let mut level = vec![(trie.root.link, 1_u64)];
    let mut terms = 0_u64;
    // Not the alphabet, which may lie.
    let every_byte = Vec::from_iter(0..=u8::MAX);
    for depth in 0..=longest {
        let mut next = Vec::new();
        for same_link in level.chunk_by(|a, b| a.0 == b.0) {
            let link = same_link[0].0;
            let paths = same_link.iter().try_fold(0_u64, |sum, node| sum.checked_add(node.1))?;
            if let Some(tail) = trie.tail(link).filter(|_| depth > 0) {
                memchr::memchr(TAIL_END, &tail[..tail.len().min(longest - depth + 1)])?;
                terms = terms.checked_add(paths)?;
                continue;
            }
            for child in trie.ptns_backwards(link, &every_byte) {
                bytes = bytes.checked_sub(paths)?;
                terms = terms.checked_add(if child.ends_term { paths } else { 0 })?;
                next.push((child.link, paths));
            }
        }
        next.sort_unstable();
        level = next;
    }
    level.is_empty().then_some(terms)
}
