//! The facts about an index that both of its files start with.

use super::bytes_at;
use crate::settings::Folds;
use crate::{Boundary, Fault, Fold, Settings};

/// A key is at most this long, as UTF-8.
pub const LONGEST_COMPARED_FORM: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub content_id: u128,
    pub unicode_version: [u8; 3],
    pub setting_bits: SettingBits,
    /// The bytes in the longest key, as UTF-8.
    pub longest: u16,
    /// The most spaces in one key.
    pub most_spaces: u16,
    pub terms: u32,
    /// The distinct labels.
    pub labels: u32,
    /// The nodes that the trie would have if it shared none, the root included.
    pub nodes: u32,
}

/// The settings, but for the word characters and the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SettingBits([u8; 5]);

impl SettingBits {
    pub fn of(settings: &Settings) -> Self {
        let boundary = Boundary::ALL.iter().position(|&known| known == settings.boundary());
        let bits = [
            settings.is_smart_case(),
            settings.has_wildcards(),
            settings.has_plurals(),
            settings.is_for_names(),
        ];
        Self([
            settings.is_case_sensitive().into(),
            boundary.unwrap_or_default() as u8,
            Folds::from_iter(settings.folds()).0,
            bits.iter().rfold(0, |all, &bit| all << 1 | u8::from(bit)),
            u8::from(
                settings.folds.has(Fold::Invisible) && !settings.folds.has_bit(Folds::ONLY_DROPS),
            ) | u8::from(settings.folds.has_bit(Folds::ALL_SEPARATORS)) << 1,
        ])
    }

    pub fn settings(self) -> Settings {
        let [case, boundary, folds, bits, fold_rules] = self.0;
        let mut settings = Settings::default()
            .with_case_sensitive(case == 1)
            .with_boundary(Boundary::ALL.get(usize::from(boundary)).copied().unwrap_or_default())
            .with_folds(Fold::ALL.into_iter().filter(|&fold| Folds(folds).has(fold)))
            .with_smart_case(bits & 1 != 0)
            .with_wildcards(bits & 2 != 0)
            .with_plurals(bits & 4 != 0)
            .with_names(bits & 8 != 0);
        if settings.has_fold(Fold::Invisible) && fold_rules & 1 == 0 {
            settings.folds.0 |= Folds::ONLY_DROPS;
        }
        if settings.has_fold(Fold::Punctuation) && fold_rules & 2 != 0 {
            settings.folds.0 |= Folds::ALL_SEPARATORS;
        }
        settings
    }
}

impl Header {
    pub const LEN: usize = 40;

    pub fn encode(&self) -> Vec<u8> {
        [
            &self.content_id.to_le_bytes()[..],
            &self.unicode_version,
            &self.setting_bits.0,
            &self.longest.to_le_bytes(),
            &self.most_spaces.to_le_bytes(),
            &self.terms.to_le_bytes(),
            &self.labels.to_le_bytes(),
            &self.nodes.to_le_bytes(),
        ]
        .concat()
    }

    pub(crate) fn decode(bytes: &[u8; Self::LEN]) -> Result<Self, Fault> {
        let setting_bits = SettingBits(bytes_at(bytes, 19));
        if SettingBits::of(&setting_bits.settings()) != setting_bits
            || setting_bits.settings().check().is_err()
        {
            return Err(Fault::malformed("its settings are not known ones"));
        }
        let header = Self {
            content_id: u128::from_le_bytes(bytes_at(bytes, 0)),
            unicode_version: bytes_at(bytes, 16),
            setting_bits,
            longest: u16::from_le_bytes(bytes_at(bytes, 24)),
            most_spaces: u16::from_le_bytes(bytes_at(bytes, 26)),
            terms: u32::from_le_bytes(bytes_at(bytes, 28)),
            labels: u32::from_le_bytes(bytes_at(bytes, 32)),
            nodes: u32::from_le_bytes(bytes_at(bytes, 36)),
        };
        if usize::from(header.longest) > LONGEST_COMPARED_FORM
            || header.most_spaces > header.longest
        {
            return Err(Fault::malformed("its longest term is past the limit"));
        }
        Ok(header)
    }
}
