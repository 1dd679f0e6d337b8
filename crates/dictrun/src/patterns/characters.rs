//! The characters and the words beside a place in a text.

/// A byte that is not UTF-8 counts as this.
const INVALID: char = char::REPLACEMENT_CHARACTER;

/// NUL at the end of the text, as between values.
#[inline(always)]
pub fn char_at(text: &[u8], at: usize) -> char {
    match text.get(at) {
        None => '\0',
        Some(&byte) if byte.is_ascii() => byte.into(),
        Some(_) => {
            let chunk = text[at..text.len().min(at + 4)].utf8_chunks().next();
            chunk.and_then(|chunk| chunk.valid().chars().next()).unwrap_or(INVALID)
        }
    }
}

/// NUL at its start.
#[inline(always)]
pub fn char_before(text: &[u8], at: usize) -> char {
    match text[..at].last() {
        None => '\0',
        Some(&byte) if byte.is_ascii() => byte.into(),
        Some(_) => {
            let chunk = text[at.saturating_sub(4)..at].utf8_chunks().last();
            let chunk = chunk.filter(|chunk| chunk.invalid().is_empty());
            chunk.and_then(|chunk| chunk.valid().chars().next_back()).unwrap_or(INVALID)
        }
    }
}

/// Whether it is of a script whose words touch a number or an address without a space: Thai, Lao, Han, kana or Hangul.
#[inline]
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{E00}'..='\u{EFF}' | '\u{2E80}'..='\u{D7FF}' | '\u{FF66}'..='\u{FF9F}' | '\u{20000}'..)
}

/// Whether it makes a hit that it touches a part of a longer word.
#[inline(always)]
pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || (!c.is_ascii() && !is_unspaced(c) && c.is_alphanumeric())
        || ('\u{300}'..='\u{36F}').contains(&c)
}

/// Where the characters of a kind end that start at `at`. It looks no further than `most` bytes.
#[inline(always)]
pub fn run_end(text: &[u8], at: usize, most: usize, is_so: impl Fn(char) -> bool) -> usize {
    let mut end = at;
    while end - at < most
        && let c @ '\u{1}'.. = char_at(text, end)
        && c != INVALID
        && is_so(c)
    {
        end += c.len_utf8();
    }
    end
}

/// The same backwards.
#[inline(always)]
pub fn run_start(text: &[u8], at: usize, most: usize, is_so: impl Fn(char) -> bool) -> usize {
    let mut start = at;
    while at - start < most
        && let c @ '\u{1}'.. = char_before(text, start)
        && c != INVALID
        && is_so(c)
    {
        start -= c.len_utf8();
    }
    start
}

/// The letters before a place, past a little punctuation, as `order` is in `order #17` and `"order": 17`.
pub fn word_before(text: &[u8], at: usize) -> &[u8] {
    let end = run_start(text, at, 5, |c| " :=#\"'.[(".contains(c));
    &text[run_start(text, end, 16, |c| c.is_ascii_alphabetic())..end]
}

/// `words` have spaces between them, and are in lower case.
pub fn is_among(words: &str, word: &[u8]) -> bool {
    words.split(' ').any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}
