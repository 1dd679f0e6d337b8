//! Works out how the terms begin, so that a search can pass over what begins otherwise.

use dictcore::internal::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use dictcore::internal::text::Rules;

use super::terms::Lists;

/// With more, the buckets let too much through.
const MOST_TERMS_TO_SKIP_BY: usize = 48;
/// At most, so that the prefix filter takes one or two bytes for each term.
const TERMS_PER_CELL: usize = 4;

pub fn start_filter(rules: &Rules, keys: &Lists<u8>) -> StartFilter {
    let mut filter = StartFilter {
        first_bytes: [0; 32],
        shortest_word: StartFilter::LONGEST_WORD,
        single_words: true,
    };
    let is_ascii_word: [bool; 256] =
        std::array::from_fn(|byte| byte < 128 && rules.class(char::from(byte as u8)).is_word());
    for key in keys.iter() {
        filter.allow(key[0]);
        let is_plain_word = key.iter().all(|&byte| is_ascii_word[usize::from(byte)]);
        let word = if is_plain_word { key.len() } else { first_end(rules, key) };
        filter.shortest_word = word.min(filter.shortest_word.into()) as u8;
        filter.single_words &= word == key.len();
    }
    filter
}

/// The first place inside `key` where an end holds, or else its length.
fn first_end(rules: &Rules, key: &[u8]) -> usize {
    let text = str::from_utf8(key).expect("compared forms are UTF-8");
    let mut before = None;
    let end = text.char_indices().find(|&(_, c)| {
        let class = rules.class(c);
        before.replace(class).is_some_and(|before| before.end_holds(class))
    });
    end.map_or(key.len(), |(at, _)| at)
}

/// `None` if short terms, or very many, would make it let most starts through.
pub fn prefix_filter(keys: &Lists<u8>) -> Option<PrefixFilter> {
    let (fewest, most) = PrefixFilter::CELLS.into_inner();
    let cells = (keys.len() / TERMS_PER_CELL).next_power_of_two().clamp(fewest, most);
    let mut filter = PrefixFilter::new(cells);
    for key in keys.iter() {
        match *key {
            [] | [_] | [_, _] => return None,
            [a, b, c] => (0..=u8::MAX).for_each(|next| filter.allow(&[a, b, c, next])),
            _ => filter.allow(key),
        }
    }
    let set_bits: usize = filter.bytes().iter().map(|byte| byte.count_ones() as usize).sum();
    (2 * set_bits < 8 * filter.bytes().len()).then_some(filter)
}

pub fn skip_filter(keys: &Lists<u8>) -> Option<SkipFilter> {
    if keys.len() > MOST_TERMS_TO_SKIP_BY {
        return None;
    }
    let mut prefixes: Vec<&[u8]> = keys.iter().filter_map(known_prefix).collect();
    // A short prefix opens its bucket's later rows to any byte, so short ones share a bucket.
    prefixes.sort_by_key(|prefix| prefix.len());
    let mut filter = SkipFilter::default();
    for (place, prefix) in prefixes.iter().enumerate() {
        let bucket = 1 << (place * 8 / prefixes.len());
        for (at, row) in filter.0.iter_mut().enumerate() {
            let mut allow = |byte: u8| row[usize::from(byte & 15)] |= bucket;
            match prefix.get(at) {
                Some(b' ') => b" \t\n\x0B\x0C\r".iter().copied().for_each(allow),
                Some(&byte) => allow(byte),
                None => (0..16).for_each(allow),
            }
        }
    }
    Some(filter)
}

/// The bytes of `key` whose places in ASCII text are known: those up to its first space. `None` if
/// they are not all ASCII, since skipping stops before any such text.
fn known_prefix(key: &[u8]) -> Option<&[u8]> {
    let key = &key[..key.len().min(SkipFilter::ROWS)];
    key.split_inclusive(|&byte| byte == b' ').next().filter(|prefix| prefix.is_ascii())
}
