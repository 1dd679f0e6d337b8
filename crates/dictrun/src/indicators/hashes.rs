//! Listed hashes where they are part of a name, as in `HASH.exe` and `sample_HASH`.

use dictc::indicators::is_hash;
use dictcore::{Dictionary, Hit};

use crate::patterns::anchors::{Around, Places};
use crate::patterns::characters::{char_at, char_before, run_end};
use crate::patterns::shape::Shape;

const LONGEST: usize = 128;

pub struct Hashes(pub Dictionary);

impl Shape for Hashes {
    const REACH: usize = LONGEST + 8;
    const IS_ASCII: bool = true;
    const IS_ONE_WORD: bool = true;

    #[inline(always)]
    fn anchors(around: Around<'_>) -> Places {
        let samples = [0, 10, 21, 31].map(|offset| around.byte(offset).is_hex());
        let places = samples.into_iter().fold(!around.byte(-1).is_hex(), |all, one| all & one);
        around.all(places, 1..10, |byte| byte.is_hex())
    }

    fn hit_at(&self, text: &[u8], start: usize, _: bool) -> Option<Hit> {
        let end = run_end(text, start, LONGEST + 1, |c| c.is_ascii_hexdigit());
        let beside = [char_before(text, start), char_at(text, end)];
        // The dictionary has seen to one that stands alone.
        let is_joined = beside.iter().any(|&c| c.is_alphanumeric() || "._-".contains(c));
        let hash = Some(&text[start..end])
            .filter(|run| is_joined && !beside[0].is_ascii_hexdigit() && is_hash(run))?;
        Some(Hit::of_term(self.0.get(str::from_utf8(hash).ok()?)?.id(), start..end))
    }
}
