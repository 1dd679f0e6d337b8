//! Characters of two bytes, prepared in advance: the capitals and accented letters of most alphabets.

use crate::format::filters::StartFilter;
use crate::text::Rules;
use crate::text::table::Properties;

/// A character that NFC never touches, and whose compared form has two bytes too.
#[derive(Clone, Copy)]
pub struct BytePair {
    pub form: [u8; 2],
    pub is_word: bool,
    pub starts_term: bool,
}

/// By code point.
pub struct BytePairs([Option<BytePair>; 0x800]);

impl BytePairs {
    pub fn new(rules: &Rules, filter: &StartFilter) -> Self {
        Self(std::array::from_fn(|code| {
            let c = char::from_u32(code as u32).filter(|c| !c.is_ascii())?;
            let (properties, compared) = (Properties::of(c), rules.compared(c));
            let class = rules.class(compared);
            let form: [u8; 2] = compared.encode_utf8(&mut [0; 4]).as_bytes().try_into().ok()?;
            let is_special = properties.joins()
                || properties.is_unstable()
                || class.is_mark()
                || class.is_unspaced();
            let (is_word, starts_term) = (class.is_word(), filter.allows(form[0]));
            (!is_special).then_some(BytePair { form, is_word, starts_term })
        }))
    }

    /// For the character that `text` starts with.
    #[inline(always)]
    pub fn get(&self, text: &[u8]) -> Option<BytePair> {
        let &[lead @ 0xC0..=0xDF, second @ 0x80..=0xBF, ..] = text else { return None };
        self.0[usize::from(lead & 0x1F) << 6 | usize::from(second & 0x3F)]
    }
}
