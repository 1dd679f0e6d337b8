//! Works out how the terms begin, so that a search can pass over what begins otherwise.

use dictcore::internal::format::codes::Codes;
use dictcore::internal::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use dictcore::internal::format::senses::Role;
use dictcore::internal::text::Rules;

use super::keys::Keys;
use super::lists::Lists;

/// With more, the buckets let too much through.
const MOST_TERMS_TO_SKIP_BY: usize = 48;
/// The prefix filter takes a byte for each prefix, and then lets about one other start in fifteen through.
const PREFIXES_PER_CELL: usize = 4;
/// A list of single words with this many of up to three letters is a vocabulary, and most words are in it.
const TINY_WORDS_OF_VOCABULARY: usize = 256;
/// With so few single words, a filter of two words rules out enough to pay for trying each start twice.
const PHRASES_PER_SINGLE_WORD: usize = 10;

/// The start filter, the skip filter and the prefix filter. One that is not worth having is empty.
pub fn encode(all: Listed<'_>, with_senses: Option<&Keys>) -> [Vec<u8>; 3] {
    let Some(with_senses) =
        with_senses.filter(|keys| keys.senses.kinds.iter().any(|kind| kind.is_open()))
    else {
        return [all.start_filter().encode(), all.skip_filter(), all.encoded_prefix_filter()];
    };
    // The forms and the keys of all that can hit, less the byte before a literal, and of those that are no literals.
    let [mut live, mut whole] = [(); 2].map(|()| [(); 2].map(|()| Lists::with_capacity(0)));
    let mut has_inner_literals = false;
    for ((form, mut kinds), key) in with_senses.iter().zip(all.keys.iter()) {
        let Some(kind) = kinds.find(|kind| kind.role != Role::Wildcard) else { continue };
        has_inner_literals |= kind.open_start;
        for [forms, keys] in
            [&mut live, &mut whole].into_iter().take(if kind.is_open() { 1 } else { 2 })
        {
            forms.push(&form[usize::from(kind.is_open())..]);
            keys.push(&key[usize::from(kind.is_open())..]);
        }
    }
    let [live, whole] = [&live, &whole].map(|[forms, keys]| Listed { forms, keys, ..all });
    let mut start_filter = live.start_filter();
    let mut skip_filter = live.skip_filter();
    if has_inner_literals {
        (start_filter.shortest_word, skip_filter) = (1, Vec::new());
    }
    [start_filter.encode(), skip_filter, whole.encoded_prefix_filter()]
}

/// Keys in order, and their compared forms.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub rules: &'a Rules,
    pub codes: &'a Codes,
    pub forms: &'a Lists<u8>,
    pub keys: &'a Lists<u8>,
}

impl Listed<'_> {
    /// Each key, with the bytes of it that lie before the `nth` place where an end holds, if it has so many.
    fn with_ends(&self, nth: u8) -> impl Iterator<Item = (&[u8], Option<usize>)> {
        let is_ascii_word: [bool; 256] = std::array::from_fn(|byte| {
            byte < 128 && self.rules.class(char::from(byte as u8)).is_word()
        });
        self.keys.iter().zip(self.forms.iter()).map(move |(key, form)| {
            if form.iter().all(|&byte| is_ascii_word[usize::from(byte)]) {
                return (key, (nth == 1).then_some(key.len()));
            }
            let form = str::from_utf8(form).expect("compared forms are UTF-8");
            let end = self.rules.ends_in(form).nth(usize::from(nth) - 1);
            (
                key,
                end.map(|end| {
                    if end == form.len() { key.len() } else { self.codes.key_len(&form[..end]) }
                }),
            )
        })
    }

    fn start_filter(&self) -> StartFilter {
        let mut filter = StartFilter {
            first_bytes: [0; 32],
            shortest_word: StartFilter::LONGEST_WORD,
            single_words: true,
        };
        for (key, word) in self.with_ends(1) {
            let word = word.unwrap_or(key.len());
            filter.allow(key[0]);
            filter.shortest_word = word.min(filter.shortest_word.into()) as u8;
            filter.single_words &= word == key.len();
        }
        filter
    }

    fn encoded_prefix_filter(&self) -> Vec<u8> {
        self.prefix_filter().map(|filter| filter.encode()).unwrap_or_default()
    }

    /// `None` if it would let most starts through.
    fn prefix_filter(&self) -> Option<PrefixFilter> {
        let is_tiny = |form: &&[u8]| {
            form.len() <= 9 && form.iter().filter(|&&byte| byte as i8 >= -0x40).count() <= 3
        };
        let is_vocabulary =
            self.forms.iter().filter(is_tiny).nth(TINY_WORDS_OF_VOCABULARY).is_some()
                && !self.forms.items.contains(&b' ');
        if is_vocabulary {
            return None;
        }
        let all_have = |&ends: &u8| self.with_ends(ends).all(|(_, end)| end.is_some());
        let ends = PrefixFilter::ENDS.skip(1).take_while(all_have).last().unwrap_or(1);
        let single_words = || self.with_ends(2).filter(|(_, end)| end.is_none()).count();
        let has_single_words =
            ends == 1 && PHRASES_PER_SINGLE_WORD * single_words() < self.keys.len();
        let ends = if has_single_words { 2 } else { ends };
        let (fewest, most) = PrefixFilter::CELLS.into_inner();
        let mut prefixes = Vec::new();
        for (key, end) in self.with_ends(ends) {
            let prefix = &key[..end.unwrap_or(key.len()).min(PrefixFilter::LONGEST)];
            prefixes.extend((prefixes.last() != Some(&prefix)).then_some(prefix));
            // With over three times its due, it would let more than a quarter through.
            if prefixes.len() > 3 * PREFIXES_PER_CELL * most {
                return None;
            }
        }
        let cells = prefixes.len().div_ceil(PREFIXES_PER_CELL).clamp(fewest, most);
        let mut filter = PrefixFilter::new(cells, ends, has_single_words);
        prefixes.into_iter().for_each(|prefix| filter.allow(prefix));
        Some(filter)
    }

    fn skip_filter(&self) -> Vec<u8> {
        let keys = self.keys;
        if keys.len() > MOST_TERMS_TO_SKIP_BY {
            return Vec::new();
        }
        let blanks = || (0..128).filter(|&byte| self.rules.compared(char::from(byte)) == ' ');
        let mut prefixes: Vec<&[u8]> = keys.iter().filter_map(known_prefix).collect();
        // A short prefix opens its bucket's later rows to any byte, so short ones share a bucket.
        prefixes.sort_by_key(|prefix| prefix.len());
        let mut filter = SkipFilter::default();
        for (place, prefix) in prefixes.iter().enumerate() {
            let bucket = 1 << (place * 8 / prefixes.len());
            for (at, row) in filter.0.iter_mut().enumerate() {
                let mut allow = |byte: u8| row[usize::from(byte & 15)] |= bucket;
                match prefix.get(at) {
                    Some(b' ') => blanks().for_each(allow),
                    Some(&byte) => allow(byte),
                    None => (0..16).for_each(allow),
                }
            }
        }
        filter.encode()
    }
}

/// The bytes of `key` whose places in ASCII text are known: those up to its first space. `None` if
/// they are not all ASCII, since skipping stops before any such text.
fn known_prefix(key: &[u8]) -> Option<&[u8]> {
    let key = &key[..key.len().min(SkipFilter::ROWS)];
    key.split_inclusive(|&byte| byte == b' ').next().filter(|prefix| prefix.is_ascii())
}
