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
    // Tests for letters and for digits would be branches that an id defeats.
    const ALPHANUMERIC: [u64; 2] = [0x03FF << 48, 0x07FF_FFFE << 32 | 0x07FF_FFFE];
    match c.is_ascii() {
        true => ALPHANUMERIC[c as usize / 64] >> (c as u32 % 64) & 1 != 0,
        false => (!is_unspaced(c) && c.is_alphanumeric()) || ('\u{300}'..='\u{36F}').contains(&c),
    }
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
    let end = run_start(text, at, 5, |c| {
        matches!(c, ' ' | ':' | '=' | '#' | '"' | '\'' | '.' | '[' | '(' | '>')
    });
    &text[run_start(text, end, 16, |c| c.is_ascii_alphabetic())..end]
}

/// Some words of up to 16 letters, each as one number, since a log may ask for them on every line.
pub struct Words<const N: usize>([u128; N]);

impl<const N: usize> Words<N> {
    /// `words` are in lower case, with a space between two.
    pub const fn new(words: &str) -> Self {
        let mut packed = [0; N];
        let mut word = 0;
        let mut at = 0;
        while at < words.len() {
            match words.as_bytes()[at] {
                b' ' => word += 1,
                letter => packed[word] = packed[word] << 8 | letter as u128,
            }
            at += 1;
        }
        assert!(word + 1 == N);
        Self(packed)
    }

    /// In any case.
    #[inline]
    pub fn have(&self, word: &[u8]) -> bool {
        let pack = |all: u128, letter: &u8| all << 8 | u128::from(letter.to_ascii_lowercase());
        (1..=16).contains(&word.len()) && self.0.contains(&word.iter().fold(0, pack))
    }
}
