//! What an index with a language says of its stemmed forms, beside their trie.

use super::bytes_at;
use crate::Language;

#[derive(Clone, Debug)]
pub struct StemFacts {
    pub language: Language,
    /// The [`Language::STEMMER_VERSION`] that made them.
    pub version: String,
    /// How many there are.
    pub forms: u32,
    /// The most words in one.
    pub most_words: u16,
    /// In order: the first byte, as their trie spells it, of each character in them that is in no word.
    pub gaps: Vec<u8>,
}

const TEXT: usize = 4 + 2 + 32;

impl StemFacts {
    pub fn encode(&self) -> Vec<u8> {
        let mut gaps = [0; 32];
        self.gaps.iter().for_each(|&byte| gaps[usize::from(byte / 8)] |= 1 << (byte % 8));
        let text = format!("{} {}", self.language, self.version);
        [&self.forms.to_le_bytes()[..], &self.most_words.to_le_bytes(), &gaps, text.as_bytes()]
            .concat()
    }

    pub fn decode(section: &[u8]) -> Option<Self> {
        let (code, version) = str::from_utf8(section.get(TEXT..)?).ok()?.split_once(' ')?;
        let gaps: [u8; 32] = bytes_at(section, 6);
        let is_gap = |byte: &u8| gaps[usize::from(byte / 8)] >> (byte % 8) & 1 != 0;
        Some(Self {
            language: Language::all().find(|language| language.code() == code)?,
            version: version.into(),
            forms: u32::from_le_bytes(bytes_at(section, 0)),
            most_words: u16::from_le_bytes(bytes_at(section, 4)),
            gaps: (0..=u8::MAX).filter(is_gap).collect(),
        })
    }
}
