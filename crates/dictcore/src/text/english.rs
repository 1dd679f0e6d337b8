//! What Snowball's English stemmer can do to a word, which mostly shows without it that no term has the word's stem.
//!
//! It only takes endings off, and may put a letter or two in their place:
//!
//! ```text
//! word           kept for sure    the stem is one of
//! hopefulness    hop              hop, hope, hopef, … hopefulness, each perhaps with an ending of its own
//! ```

/// What a stem may have after the letters that it shares with its word, as in `hope`, `cri`, `sky`, `tie` and `possibl`.
pub const OWN_ENDINGS: [&[u8]; 6] = [b"e", b"i", b"y", b"ie", b"l", b"le"];

/// All that the stemmer takes off is made of these. Of those that end alike, the later is tried first.
#[rustfmt::skip]
const PIECES: [&[u8]; 39] = [
    b"e", b"i", b"l", b"m", b"s", b"y",
    b"bb", b"dd", b"ff", b"gg", b"mm", b"nn", b"pp", b"rr", b"tt",
    b"al", b"at", b"ed", b"em", b"er", b"ic", b"it", b"iv", b"iz", b"or",
    b"abl", b"anc", b"ant", b"enc", b"ent", b"ful", b"ibl", b"ing", b"ion", b"ism", b"ist", b"ous",
    b"abil", b"ness",
];

/// By a word's last three letters: how many to take off. A piece of more letters is taken off wherever its last three are.
static CUTS: [u8; 1 << 15] = {
    let mut cuts = [0; 1 << 15];
    let mut number = 0;
    while number < PIECES.len() {
        let piece = PIECES[number];
        let known = if piece.len() < 3 { piece.len() } else { 3 };
        let mut place = last_letters(piece) & ((1 << (5 * known)) - 1);
        while place < cuts.len() {
            // Of a doubled letter, one stays.
            let is_doubled = piece.len() == 2 && piece[0] == piece[1];
            cuts[place] = if is_doubled { 1 } else { piece.len() as u8 };
            place += 1 << (5 * known);
        }
        number += 1;
    }
    cuts
};

/// Five bits each, with the last lowest.
const fn last_letters(word: &[u8]) -> usize {
    let [a, b, c] = match *word {
        [.., a, b, c] => [a, b, c],
        [b, c] => [0, b, c],
        [c] => [0, 0, c],
        [] => [0; 3],
    };
    (a as usize & 31) << 10 | (b as usize & 31) << 5 | c as usize & 31
}

/// How many of its first letters a word of ASCII letters surely shares with its stem.
#[inline]
pub fn surely_kept(mut word: &[u8]) -> usize {
    while let cut @ 1.. = CUTS[last_letters(word)] {
        word = &word[..word.len().saturating_sub(cut.into())];
    }
    word.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bundled words and seeded ones, with up to four of the endings that the stemmer knows.
    #[test]
    fn a_stem_is_what_is_kept_then_more_of_the_word_and_then_its_own_ending() {
        let endings = "s es sses ies ied ed edly eed eedly ing ingly ying y ly li e at bl iz ational tional enci anci abli entli \
            izer ization ation ator alism aliti ality alli fulness ousli ousness iveness iviti ivity biliti bility bli ogi ogy ogist \
            fulli lessli alize icate iciti ical ful ness ative al ance ence er ic able ible ant ement ment ent ism ate iti ous ive \
            ize ion sion tion l ll bb dd tt ency ancy ably fully lessly";
        let endings = Vec::from_iter(endings.split_whitespace());
        let listed = Vec::from_iter(include_str!("../../../../dictionaries/wds.txt").lines());
        let english: crate::Language = "en".parse().unwrap();
        let mut random = fastrand::Rng::with_seed(7);
        let mut ruled = 0;
        for at in 0..400_000 {
            let mut word = match at % 2 {
                0 => listed[at / 2 % listed.len()].into(),
                _ => String::from_iter((0..random.usize(1..6)).map(|_| random.lowercase())),
            };
            for _ in (0..random.usize(..5)).filter(|_| at > 2 * listed.len()) {
                word.truncate(word.len() - usize::from(word.len() > 1 && random.u8(..4) == 0));
                word += random.choice(&endings).unwrap();
            }
            let kept = surely_kept(word.as_bytes());
            let stem = english.stem(&word);
            let is_stem = |len: usize| {
                let ending = stem.as_bytes().strip_prefix(&word.as_bytes()[..len]);
                ending.is_some_and(|ending| ending.is_empty() || OWN_ENDINGS.contains(&ending))
            };
            assert!((kept..=word.len()).any(is_stem), "{word}");
            ruled += usize::from(kept > 3);
        }
        assert!(ruled > 100_000, "{ruled}");
    }
}
