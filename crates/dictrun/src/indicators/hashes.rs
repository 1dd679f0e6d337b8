//! Listed hashes where they are part of a name, as in `HASH.exe` and `sample_HASH`.

use std::ops::Range;

use dictc::indicators::{HASH_LENGTHS, is_hash};
use dictcore::{Dictionary, Hit};

use crate::patterns::anchors;
use crate::patterns::characters::{char_at, char_before};
use crate::patterns::shape::Shape;

const LONGEST: usize = 128;

pub struct Hashes(pub Dictionary);

impl Shape for Hashes {
    const REACH: usize = LONGEST + 8;
    const IS_ASCII: bool = true;
    const IS_ONE_WORD: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        anchors::find(
            text,
            range,
            found,
            |byte| [byte.is_hex()],
            |[hex]| !hex.at(-1) & hex.all(0..32),
        );
    }

    fn hit_at(&self, text: &[u8], start: usize, _: bool) -> Option<Hit> {
        let mut ends = HASH_LENGTHS.into_iter().map(|len| start + len);
        let end = ends
            .find(|&end| !char_at(text, end).is_ascii_hexdigit())
            .filter(|&end| end <= text.len())?;
        let beside = [char_before(text, start), char_at(text, end)];
        // The dictionary has seen to one that stands alone.
        let is_joined = beside.iter().any(|&c| c.is_alphanumeric() || matches!(c, '.' | '_' | '-'));
        let hash = Some(&text[start..end])
            .filter(|run| is_joined && !beside[0].is_ascii_hexdigit() && is_hash(run))?;
        Some(Hit::of_term(self.0.get(str::from_utf8(hash).ok()?)?.id(), start..end))
    }
}
