//! Follows a phrase down the trie of stems, a word or a sign at a time.

use super::answers::{Judge, LONGEST_SIGN, WordStems};
use crate::format::trie::Node;
use crate::index::{KeyAction, StemScratch};
use crate::kernel::block::Bitmap;
use crate::search::MatchKind;
use crate::search::word_memo::Words;
use crate::text::{Units, space_run, utf8};

/// Only the exact walker can tell.
pub struct Unsure;

pub struct PhraseWalker<'a> {
    pub judge: Judge<'a>,
    /// From the block's start on.
    pub text: &'a [u8],
    pub len: usize,
    /// Where an end holds in it.
    pub ends: &'a Bitmap,
    pub words: &'a Words,
    pub count: usize,
    pub stems: &'a WordStems,
    pub scratch: &'a mut StemScratch,
}

impl PhraseWalker<'_> {
    /// The end and the action of the longest inflection that starts with the word at this place.
    #[inline(always)]
    pub fn longest_from(&mut self, first: usize) -> Result<(u32, u32), Unsure> {
        let Words { starts, ends, answers, .. } = self.words;
        let trie = self.judge.stems.trie;
        let mut longest = (ends[first], answers[first][0]);
        let mut node = self.stems.get(answers[first]).0;
        let mut at = ends[first] as usize;
        let mut next = first + 1;
        while at < self.len {
            let is_word_at = |next: usize, at: usize| {
                next < self.count && starts[next] as usize == at && ends[next] as usize > at
            };
            if self.text[at] == b' ' && is_word_at(next, at + 1) {
                let Some(child) = trie.child(node, b' ') else { return Ok(longest) };
                node = child;
                at += 1;
            }
            while next < self.count && (starts[next] as usize) < at {
                next += 1;
            }
            let step = if is_word_at(next, at) {
                let answer = answers[next];
                if answer[0] & KeyAction::UNSURE != 0 {
                    return Err(Unsure);
                }
                next += 1;
                trie.descend_key(node, self.stems.get(answer).1).zip(Some(ends[next - 1] as usize))
            } else {
                self.over_sign(node, at)?
            };
            let Some(step) = step else { return Ok(longest) };
            (node, at) = step;
            if let Some(form) = trie.id(node).filter(|_| at <= self.len && self.ends.get(at)) {
                let text = &self.text[starts[first] as usize..at];
                let action = self.judge.action(form, text, false, self.scratch);
                if action != KeyAction::NO_HIT {
                    longest = self.longer(longest, (at as u32, action))?;
                }
            }
        }
        // An end holds after the block only if the text ends there.
        if at == self.len && self.ends.get(at) { Ok(longest) } else { Err(Unsure) }
    }

    /// A shorter hit may be wanted too, and a shorter exception may spare a hit that starts later.
    fn longer(&self, shorter: (u32, u32), longer: (u32, u32)) -> Result<(u32, u32), Unsure> {
        let wants_all = self.judge.searcher.match_kind == MatchKind::Overlapping;
        let matters = shorter.1 & (KeyAction::IS_EXCEPTION | KeyAction::UNSURE) != 0
            || (wants_all && shorter.1 != KeyAction::NO_HIT);
        if matters { Err(Unsure) } else { Ok(longer) }
    }

    /// Over the white space or the other unit at `at`, where no word starts.
    #[inline(never)]
    fn over_sign(&mut self, node: Node, at: usize) -> Result<Option<(Node, usize)>, Unsure> {
        let Judge { searcher, stems } = &self.judge;
        let rules = &searcher.index().rules;
        let mut units = Units::new(rules, self.text, at);
        let unit = units.advance().ok_or(Unsure)?;
        let sign = &self.text[at..unit.end];
        match *units.form() {
            [b' '] => Ok(stems.trie.child(node, b' ').and_then(|child| {
                Some((child, space_run(rules, self.text, at, searcher.line_breaks)?.end))
            })),
            [] => Ok(None),
            [byte] if sign.len() == 1 && rules.class(byte.into()).is_gap() => {
                Ok(stems.trie.child(node, byte).zip(Some(unit.end)).filter(|_| byte.is_ascii()))
            }
            _ if sign.len() > LONGEST_SIGN
                || utf8::chars(units.form()).any(|c| stems.table.stemmer.is_in_words(c)) =>
            {
                Err(Unsure)
            }
            _ => match stems.descend(node, sign, self.scratch) {
                // It may be part of a longer segment, as a digit or a mark is.
                Some(_) if !unit.last.is_gap() && !unit.last.is_unspaced() => Err(Unsure),
                child => Ok(child.zip(Some(unit.end))),
            },
        }
    }
}
