//! The loose twin of a dictionary, for when a miss costs more than a false hit.
//!
//! It is a second index, made in memory. All four kinds are folded, all punctuation and symbols count as
//! white space, and each term has variants without its separators:
//!
//! ```text
//! Ann Lée    has the keys    ann lee    annlee
//! ```
//!
//! The search of that index finds too much, as in `Ann ---- Lee`. So each hit is then held to the rules
//! for [`gaps`] and for [`ids`], which are rare enough to be checked one hit at a time.

mod gaps;
mod ids;

use dictcore::internal::text::Rules;
use dictcore::internal::{rules, twin_settings};
use dictcore::{Boundary, Dictionary, Hit, Searcher, Trait};

use crate::error::Cause;
use crate::spelling::Pattern;
use crate::{Builder, Error};

/// `C++` and `.NET` would hit the words `c` and `net`.
const FEWEST_KEPT: usize = 4;

/// Finds the terms of a dictionary as people and programs respell them. `dictrun::Replacement` redacts with it.
///
/// ```
/// let names = dictc::Builder::from_terms(Default::default(), ["Ann Lée"])?.build()?;
/// let twin = dictc::Twin::of(&names)?.unwrap();
/// let text = b"ann.lee@example.org, not Ann ---- Lee";
/// let found = twin.searcher().find_iter(text).filter_map(|hit| twin.admit(text, hit).ok());
/// assert!(found.map(|hit| (hit.range(), hit.id())).eq([(0..7, 0)]));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Twin {
    index: Dictionary,
    /// For each of its terms, the id of the first that it stands for.
    origins: Vec<u32>,
}

/// Why a [`Twin`] does not take what its searcher found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Its words are too far apart. A shorter hit at the same start may still count.
    Gap,
    /// It is a few letters of a UUID, a hash or some base64.
    InsideId,
}

impl Twin {
    /// The bytes on each side of a hit that [`Self::admit`] may look at.
    pub const CONTEXT: usize = ids::LONGEST_LOOK;

    /// `None` where the dictionary is empty or holds tokens, or has its own idea of a word: added word characters, or the boundary
    /// `none` or `ascii-letters`.
    pub fn of(dictionary: &Dictionary) -> Result<Option<Self>, Error> {
        let settings = dictionary.settings();
        if matches!(settings.boundary(), Boundary::None | Boundary::AsciiLetters)
            || dictionary.is_empty()
            || dictionary.traits().has(Trait::Token)
            || !settings.word_chars().is_empty()
        {
            return Ok(None);
        }
        dictionary.check_unchanged().map_err(Cause::Index)?;
        let mut builder = Builder::new(twin_settings(settings));
        let mut add = |spelling: &str, origin| {
            builder.add_to_twin(spelling, origin, |builder| keeps_enough(builder, spelling));
        };
        let mut reader = dictionary.term_reader();
        for term in dictionary.terms() {
            add(reader.text(term), Some(term));
            term.other_spellings().for_each(|spelling| add(spelling, Some(term)));
        }
        dictionary.exceptions().for_each(|exception| add(exception, None));
        dictionary.check_unchanged().map_err(Cause::Index)?;
        let (index, origins) = builder.build_with_origins()?;
        Ok(Some(Self { index, origins }))
    }

    /// The search whose hits are to be given to [`Self::admit`].
    pub fn searcher(&self) -> Searcher<'_> {
        self.index.searcher()
    }

    /// A hit of [`Self::searcher`] in `text`, with the id that its term has in the dictionary.
    #[inline]
    pub fn admit(&self, text: &[u8], hit: Hit) -> Result<Hit, Refusal> {
        if ids::holds(text, hit.range()) {
            return Err(Refusal::InsideId);
        }
        match gaps::are_allowed(rules(&self.index), &text[hit.range()]) {
            true => Ok(hit.with_id(self.origins[hit.id() as usize])),
            false => Err(Refusal::Gap),
        }
    }

    /// Where the end of `text` starts that may yet turn out to be inside an id.
    pub fn settled_len(text: &[u8]) -> usize {
        ids::settled_len(text)
    }
}

/// Whether the spelling that `builder` has just compared loses nothing at its ends, or is long enough without it.
fn keeps_enough(builder: &Builder, spelling: &str) -> bool {
    let rules: &Rules = &builder.rules;
    let Pattern { literal, open_start, open_end, .. } = Pattern::new(&builder.settings, spelling);
    let mut visible = literal.chars().filter(|&c| !rules.clings(c));
    let first = visible.next();
    let ends = [(first, open_start), (visible.next_back().or(first), open_end)];
    let loses =
        |&(end, is_open): &(Option<char>, bool)| !is_open && end.is_some_and(|c| rules.is_blank(c));
    let form = String::from_utf8_lossy(&builder.last_form);
    !ends.iter().any(loses) || form.chars().filter(|&c| c != ' ').count() >= FEWEST_KEPT
}
