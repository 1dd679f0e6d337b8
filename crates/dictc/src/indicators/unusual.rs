//! The few terms of a list of indicators that must be read before a search. An index lists them, since reading a million takes a while.

use dictcore::internal::unusual_terms;
use dictcore::{Dictionary, Term};

use super::kinds::is_hash;

/// Says of each term in turn whether it is one: any that has spellings which the index cannot find, and the first hash.
pub(crate) fn picker() -> impl FnMut(&str) -> bool {
    let mut has_hash = false;
    move |term| {
        let term = term.as_bytes();
        !is_plain(term) || (is_hash(term) && !std::mem::replace(&mut has_hash, true))
    }
}

/// As nearly all hosts, addresses of IPv4 and hashes are. `xn--` and `192.0.2.1-192.0.2.9` are not.
fn is_plain(term: &[u8]) -> bool {
    let is_usual = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'.' || *byte == b'_';
    let mut parts = term.split(|&byte| byte == b'-');
    parts.all(|part| !part.is_empty() && part.iter().all(is_usual))
        && (term.iter().any(u8::is_ascii_alphabetic) || !term.contains(&b'-'))
        && !term.starts_with(b".")
        && !term.ends_with(b".")
}

/// By id. Where the index does not list them, all its terms are looked at.
pub fn unusual(dictionary: &Dictionary) -> Vec<Term<'_>> {
    unusual_terms(dictionary).unwrap_or_else(|| {
        let mut reader = dictionary.term_reader();
        let mut picks = picker();
        dictionary.terms().filter(|&term| picks(reader.text(term))).collect()
    })
}
