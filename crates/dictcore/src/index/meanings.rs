//! The senses of an open index's keys, as tables. Without senses, key `n` is term `n`.

use std::ops::Range;

use super::file::IndexFile;
use super::verdict::{Opening, Verdict};
use crate::Error;
use crate::format::ptn;
use crate::format::senses::{Kin, Manner, Role, Sense, Senses};

/// The sorts of key. Each sort has a walk of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// The stem of a wildcard that starts with a star.
    InnerStem,
    /// That of one which only ends with a star.
    LeadingStem,
    Whole,
}

impl Sort {
    pub fn of(manner: &Manner) -> Self {
        match (manner.open_start, manner.open_end) {
            (true, _) => Self::InnerStem,
            (false, true) => Self::LeadingStem,
            (false, false) => Self::Whole,
        }
    }
}

pub struct Meanings {
    senses: Senses,
    /// By key: where its senses start, and then where the last end.
    bounds: Vec<u32>,
    /// By key. Under smart case, first by [`Opening`].
    verdicts: Vec<Verdict>,
    /// By id: the number of the key that is its compared form.
    listed: Vec<u32>,
    /// By [`Sort`]: the number of the last key that can hit.
    last_keys: [Option<u32>; 3],
    pub keys: u32,
    pub has_exceptions: bool,
    pub has_capitals: bool,
    /// Whether every key is a hit of one term, whatever the text.
    pub are_plain: bool,
}

impl Meanings {
    pub fn new(ptn: &IndexFile) -> Result<Self, Error> {
        let (terms, sections) =
            (ptn.container.header.terms, ptn::SENSES.map(|tag| ptn.section(tag)));
        let mut meanings = Self {
            senses: Senses {
                manners: vec![Manner {
                    kin: Kin { has_shorter: true, ..Kin::default() },
                    ..Manner::default()
                }],
                all: Vec::new(),
            },
            bounds: Vec::new(),
            verdicts: Vec::new(),
            listed: Vec::new(),
            last_keys: [None, None, terms.checked_sub(1)],
            keys: terms,
            has_exceptions: false,
            has_capitals: false,
            are_plain: true,
        };
        if sections.iter().any(|section| !section.is_empty()) {
            let senses = Senses::decode(sections, terms);
            meanings.take(
                senses.ok_or_else(|| ptn.malformed("its keys' senses do not fit its terms"))?,
            );
        }
        Ok(meanings)
    }

    fn take(&mut self, senses: Senses) {
        let Senses { manners, all } = &senses;
        (self.last_keys, self.bounds) = ([None; 3], vec![0]);
        let manner = |sense: &Sense| &manners[sense.manner as usize];
        for (key, senses) in (0..).zip(all.split_inclusive(|sense| manner(sense).is_last)) {
            self.bounds.push(self.bounds[key as usize] + senses.len() as u32);
            for manner in senses.iter().map(manner) {
                self.listed.extend(manner.role.takes_next_id().then_some(key));
                if manner.role != Role::Name {
                    self.last_keys[Sort::of(manner) as usize] = Some(key);
                }
            }
        }
        self.keys = self.bounds.len() as u32 - 1;
        self.has_exceptions = manners.iter().any(|manner| manner.role == Role::Exception);
        self.has_capitals = manners.iter().any(|manner| !manner.capitals.is_empty());
        self.senses = senses;
        let openings = if self.has_capitals { &Opening::ALL[..] } else { &[Opening::Unknown] };
        let mut verdicts = Vec::with_capacity(openings.len() * self.keys as usize);
        for &opening in openings {
            let has_capitals = |capitals: &[u16]| opening.has(capitals);
            // Most keys have one sense, and its verdict is its manner's with its id.
            let alone = Vec::from_iter(
                self.senses
                    .manners
                    .iter()
                    .map(|manner| Verdict::of([(0, manner)].into_iter(), has_capitals)),
            );
            verdicts.extend((0..self.keys).map(|key| match *self.stored(key) {
                [Sense { id: id @ ..=Verdict::ID, manner }] => {
                    Verdict(alone[manner as usize].0 | id)
                }
                _ => Verdict::of(self.senses(key), has_capitals),
            }));
        }
        self.are_plain = !self.has_stems() && verdicts.iter().all(|verdict| verdict.is_plain());
        self.verdicts = verdicts;
    }

    #[inline]
    pub fn keys_are_terms(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The number of the last key of a sort, if there is any.
    #[inline]
    pub fn last_key(&self, sort: Sort) -> Option<u32> {
        self.last_keys[sort as usize]
    }

    #[inline]
    pub fn has_stems(&self) -> bool {
        self.last_key(Sort::InnerStem).or(self.last_key(Sort::LeadingStem)).is_some()
    }

    #[inline]
    fn stored(&self, key: u32) -> &[Sense] {
        match self.bounds.get(key as usize..) {
            Some(&[start, end, ..]) => &self.senses.all[start as usize..end as usize],
            _ => &[],
        }
    }

    /// Each with its term's id.
    #[inline]
    pub fn senses(&self, key: u32) -> impl Iterator<Item = (u32, &Manner)> + Clone {
        let own = self.keys_are_terms().then_some(Sense { id: key, manner: 0 });
        let senses = self.stored(key).iter().copied().chain(own);
        senses.map(|sense| (sense.id, &self.senses.manners[sense.manner as usize]))
    }

    /// Empty where [`Self::keys_are_terms`].
    #[inline(always)]
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The one that holds whatever the text is.
    #[inline(always)]
    pub fn verdict(&self, key: u32) -> Verdict {
        let place = self.verdicts.len().wrapping_sub(self.keys as usize).wrapping_add(key as usize);
        self.verdicts.get(place).copied().unwrap_or(Verdict::of_term(key))
    }

    /// The term that a key is a hit of, where all [`Self::are_plain`].
    #[inline(always)]
    pub fn plain_id(&self, key: u32) -> u32 {
        self.verdicts.get(key as usize).map_or(key, |verdict| verdict.0 & Verdict::ID)
    }

    /// The number of the key that is the compared form of term `id`.
    #[inline]
    pub fn key_of(&self, id: u32) -> u32 {
        self.listed.get(id as usize).copied().unwrap_or(id)
    }

    /// The terms whose compared forms are among these keys.
    pub fn listed_in(&self, keys: Range<u32>) -> Range<u32> {
        let first_from = |key: u32| match self.keys_are_terms() {
            true => key.min(self.keys),
            false => self.listed.partition_point(|&listed| listed < key) as u32,
        };
        first_from(keys.start)..first_from(keys.end)
    }
}
