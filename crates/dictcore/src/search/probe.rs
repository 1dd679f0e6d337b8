//! Which of many texts have a hit, with a short cut for lists that hit nearly everywhere.
//!
//! With substrings, the kernels walk from every byte of a text before they give its first hit. If the list has
//! short words, one of them mostly lies in the first few bytes. So a *probe* walks from those alone, over
//! characters that stand for themselves. It can prove a hit, but never that there is none.

use crate::format::trie::{Node, Trie};
use crate::text::table::Properties;
use crate::text::{Rules, utf8};
use crate::{Boundary, Searcher};

/// A probe starts at no later byte, and so costs less than the search of a short text.
const STARTS: usize = 48;
/// A probe that finds a hit earns 1, and one that does not costs this.
const MISS: i32 = 2;
const MOST_CREDIT: i32 = 32;
/// Once the credit is spent, this many texts get no probe.
const PAUSE: i32 = 256;

impl Searcher<'_> {
    /// [`Self::has_hit`] for each text. Short ones are searched together, as in [`Self::batch`].
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let texts = ["more tea", "teapot"].map(str::as_bytes);
    /// assert_eq!(dictionary.searcher().which_have_hits(texts), [true, false]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn which_have_hits<'t>(self, texts: impl IntoIterator<Item = &'t [u8]>) -> Vec<bool> {
        let probe = Probe::new(self);
        let mut credit = MOST_CREDIT / 4;
        let mut answers = Vec::new();
        let mut unsettled = Vec::new();
        for text in texts {
            let has_hit = credit > 0 && probe.as_ref().is_some_and(|probe| probe.finds_hit(text));
            credit = match credit {
                ..=0 => credit + 1,
                _ if has_hit => MOST_CREDIT.min(credit + 1),
                1..=MISS => -PAUSE,
                _ => credit - MISS,
            };
            answers.push(has_hit);
            if !has_hit {
                unsettled.push(text);
            }
        }
        let mut batch = self.without_ids().batch(unsettled.iter().copied());
        for answer in answers.iter_mut().filter(|has_hit| !**has_hit) {
            *answer = batch.next_text().is_some_and(|mut hits| hits.next().is_some());
        }
        answers
    }
}

struct Probe<'a> {
    trie: Trie<'a>,
    rules: &'a Rules,
}

impl<'a> Probe<'a> {
    /// `None` unless every key that a text holds is a hit, wherever it lies.
    fn new(searcher: Searcher<'a>) -> Option<Self> {
        let index = searcher.index();
        let trie = searcher.trie();
        let is_for_substrings =
            index.settings.boundary() == Boundary::None && index.settings.word_chars().is_empty();
        let is_plain = index.sense_table.are_plain && index.rules.folding().is_within_default();
        (is_for_substrings && is_plain && trie.slots > 0)
            .then_some(Self { trie, rules: &index.rules })
    }

    #[inline]
    fn finds_hit(&self, text: &[u8]) -> bool {
        (0..text.len().min(STARTS)).any(|start| text[start] != b' ' && self.hits_at(text, start))
    }

    #[inline(always)]
    fn hits_at(&self, text: &[u8], mut at: usize) -> bool {
        let mut node = self.trie.root;
        while let Some((child, len)) = self.step(node, text, at) {
            (node, at) = (child, at + len);
            if node.ends_term {
                return utf8::char_at(text, at).is_none_or(|next| self.stands_alone(next));
            }
        }
        false
    }

    /// Over the character at `at`, with its length. Of white space, it takes only a space.
    #[inline(always)]
    fn step(&self, node: Node, text: &[u8], at: usize) -> Option<(Node, usize)> {
        let c = utf8::char_at(text, at).filter(|&c| self.stands_alone(c))?;
        let child = match self.rules.compared(c) {
            ' ' if c != ' ' => None,
            compared if compared.is_ascii() => self.trie.child(node, compared as u8),
            compared => self.trie.descend_key(node, &self.trie.codes.of(compared)?),
        };
        Some((child?, c.len_utf8()))
    }

    /// Whether a sequence starts with it, and normalising keeps it unless a later character joins it.
    #[inline(always)]
    fn stands_alone(&self, c: char) -> bool {
        let folding = self.rules.folding();
        c.is_ascii()
            || !(folding.joins(c)
                || folding.changes(c)
                || folding.is_linked_by_joiner(c)
                || Properties::of(c).is_unstable())
    }
}
