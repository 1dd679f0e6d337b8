//! The forms that a stem's flags give.
//!
//! A form has up to two suffixes and then one prefix, or under `COMPLEXPREFIXES` the reverse. Here the side that may
//! have two is the *inner* one. An affix is allowed by the flags of the stem or of the affix before it, and an
//! inner and an outer affix may also allow each other.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::affixes::{Affix, Affixes, Flags, Side};
use crate::limits::MOST_FORMS;

/// Affixes that fit no stem give no form, but take time too.
const MOST_TRIES: usize = 25 * MOST_FORMS;

type Give<'g, B> = &'g mut dyn FnMut(&str) -> ControlFlow<B>;

pub struct Expander<'a> {
    affixes: &'a Affixes,
    inner: Side,
    outer: Side,
    tries: Cell<usize>,
}

impl<'a> Expander<'a> {
    pub fn new(affixes: &'a Affixes) -> Self {
        let (inner, outer) = match affixes.has_complex_prefixes {
            true => (Side::Prefix, Side::Suffix),
            false => (Side::Suffix, Side::Prefix),
        };
        Self { affixes, inner, outer, tries: Cell::new(0) }
    }

    /// Whether it has tried so many affixes that it has stopped giving forms.
    pub fn is_spent(&self) -> bool {
        self.tries.get() > MOST_TRIES
    }

    /// A form may come twice.
    pub fn for_each_form<B>(&self, stem: &str, flags: &Flags, give: Give<'_, B>) -> ControlFlow<B> {
        if flags.has(self.affixes.only_in_compounds) {
            return ControlFlow::Continue(());
        }
        if !flags.has(self.affixes.needs_affix) {
            give(stem)?;
        }
        self.add_outer(stem, flags, &[], give)?;
        for (first, word) in self.apply_all(self.inner, flags, stem) {
            self.finish(&word, flags, &[first], give)?;
            for (second, word) in self.apply_all(self.inner, &first.flags, &word) {
                self.finish(&word, flags, &[first, second], give)?;
            }
        }
        // The inner affixes that only an outer one allows.
        for outer in self.allowed(self.outer, flags) {
            let inner = self.apply_all(self.inner, &outer.flags, stem);
            for (first, word) in inner.filter(|(first, _)| !flags.has(first.flag)) {
                self.give_with(outer, &word, &[first], give)?;
                for (second, word) in self.apply_all(self.inner, &first.flags, &word) {
                    self.give_with(outer, &word, &[first, second], give)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Gives a word that has these inner affixes, alone and with each outer one.
    fn finish<B>(
        &self,
        word: &str,
        flags: &Flags,
        inner: &[&Affix],
        give: Give<'_, B>,
    ) -> ControlFlow<B> {
        if self.make_a_form(inner, None) {
            give(word)?;
        }
        self.add_outer(word, flags, inner, give)
    }

    fn add_outer<B>(
        &self,
        word: &str,
        flags: &Flags,
        inner: &[&Affix],
        give: Give<'_, B>,
    ) -> ControlFlow<B> {
        for (place, own) in [flags].into_iter().chain(inner.iter().map(|it| &it.flags)).enumerate()
        {
            for outer in
                self.allowed(self.outer, own).filter(|it| place == 0 || !flags.has(it.flag))
            {
                self.give_with(outer, word, inner, give)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn give_with<B>(
        &self,
        outer: &Affix,
        word: &str,
        inner: &[&Affix],
        give: Give<'_, B>,
    ) -> ControlFlow<B> {
        let form = self.make_a_form(inner, Some(outer)).then(|| self.apply(outer, word)).flatten();
        form.map_or(ControlFlow::Continue(()), |form| give(&form))
    }

    /// Whether one or more affixes go together, and need nothing more.
    fn make_a_form(&self, inner: &[&Affix], outer: Option<&Affix>) -> bool {
        let Affixes { needs_affix, circumfix, only_in_compounds, .. } = *self.affixes;
        let all = || inner.iter().copied().chain(outer);
        let is_circumfix = |affix: &Affix| affix.flags.has(circumfix);
        (inner.is_empty() || outer.is_none() || all().all(|affix| affix.crosses))
            && !all().any(|affix| affix.flags.has(only_in_compounds))
            && !all().all(|affix| affix.flags.has(needs_affix))
            && inner.iter().copied().any(is_circumfix) == outer.is_some_and(is_circumfix)
    }

    fn allowed<'s>(&'s self, side: Side, flags: &'s Flags) -> impl Iterator<Item = &'s Affix> {
        self.affixes.allowed(side, flags).take_while(|_| {
            self.tries.set(self.tries.get() + 1);
            !self.is_spent()
        })
    }

    fn apply_all<'s>(
        &'s self,
        side: Side,
        flags: &'s Flags,
        word: &'s str,
    ) -> impl Iterator<Item = (&'s Affix, String)> {
        self.allowed(side, flags).filter_map(|affix| Some((affix, self.apply(affix, word)?)))
    }

    #[inline]
    fn apply(&self, affix: &Affix, word: &str) -> Option<String> {
        let mut chars = word.chars();
        let meets = affix.condition.iter().all(|(set, is_among)| {
            let c = if affix.side == Side::Prefix { chars.next() } else { chars.next_back() };
            c.is_some_and(|c| set.contains(&c) == *is_among)
        });
        let word = meets.then_some(word)?;
        let (kept, parts) = match affix.side {
            Side::Prefix => {
                word.strip_prefix(&*affix.stripped).map(|it| (it, [&affix.added, it]))?
            }
            Side::Suffix => {
                word.strip_suffix(&*affix.stripped).map(|it| (it, [it, &affix.added]))?
            }
        };
        let is_left = !kept.is_empty() || (self.affixes.may_strip_all && !affix.added.is_empty());
        is_left.then(|| parts.concat())
    }
}
