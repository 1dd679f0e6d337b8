//! The senses of an open index's keys, as tables. Without senses, key `n` is term `n`.

use std::cmp::Reverse;
use std::ops::Range;

use super::file::IndexFile;
use crate::Error;
use crate::format::ptn;
use crate::format::senses::{Kin, Manner, Role, Sense, Senses};

/// What to do on finding a key, if that is simple: a term's id, and flags above it.
#[derive(Clone, Copy)]
pub struct Verdict(pub u32);

impl Verdict {
    /// The rest says nothing.
    pub const UNSURE: u32 = 1 << 31;
    /// The rest holds only if the text starts with a small letter.
    pub const IF_SMALL: u32 = 1 << 30;
    pub const HAS_SHORTER: u32 = 1 << 29;
    pub const NO_HIT: u32 = 1 << 28;
    pub const SPARES: u32 = 1 << 27;
    pub const ID: u32 = Self::SPARES - 1;

    #[inline(always)]
    pub fn has(self, any: u32) -> bool {
        self.0 & any != 0
    }

    /// Whether the key is a hit of one term, whatever the text.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        !self.has(!(Self::ID | Self::HAS_SHORTER))
    }
}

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
    verdicts: Vec<Verdict>,
    /// By id: the number of the key that is its compared form.
    listed: Vec<u32>,
    /// By [`Sort`]: the number of the last key that can hit.
    last_keys: [Option<u32>; 3],
    pub keys: u32,
    pub has_exceptions: bool,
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
            self.verdicts.push(verdict(senses.iter().map(|sense| (sense.id, manner(sense)))));
        }
        self.keys = self.verdicts.len() as u32;
        self.has_exceptions = manners.iter().any(|manner| manner.role == Role::Exception);
        self.are_plain =
            !self.has_stems() && self.verdicts.iter().all(|verdict| verdict.is_plain());
        self.senses = senses;
    }

    #[inline]
    pub fn keys_are_terms(&self) -> bool {
        self.verdicts.is_empty()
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

    /// Each with its term's id.
    #[inline]
    pub fn senses(&self, key: u32) -> impl Iterator<Item = (u32, &Manner)> + Clone {
        let stored = match self.bounds.get(key as usize..) {
            Some(&[start, end, ..]) => &self.senses.all[start as usize..end as usize],
            _ => &[],
        };
        let own = self.keys_are_terms().then_some(Sense { id: key, manner: 0 });
        let senses = stored.iter().copied().chain(own);
        senses.map(|sense| (sense.id, &self.senses.manners[sense.manner as usize]))
    }

    #[inline(always)]
    pub fn verdict(&self, key: u32) -> Verdict {
        let own = if key > Verdict::ID { Verdict::UNSURE } else { key | Verdict::HAS_SHORTER };
        self.verdicts.get(key as usize).copied().unwrap_or(Verdict(own))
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

/// Of several terms on one span, the hit is of the one for which this is least.
#[inline]
pub fn precedence(id: u32, manner: &Manner) -> impl Ord + use<> {
    let is_variant = manner.role != Role::Listed;
    (manner.is_stem(), is_variant, Reverse(manner.stem_len), Reverse(manner.capital_count), id)
}

fn verdict<'a>(senses: impl Iterator<Item = (u32, &'a Manner)>) -> Verdict {
    let (mut flags, mut best) = (0, None);
    for (id, manner) in senses {
        let when = |holds: bool, flags: u32| if holds { flags } else { 0 };
        flags |= when(manner.kin.has_shorter, Verdict::HAS_SHORTER)
            | when(manner.kin.heeds_shorter, Verdict::UNSURE);
        match (manner.role, manner.capitals.first()) {
            (Role::Name, _) => {}
            (_, Some(0)) => flags |= Verdict::IF_SMALL,
            (_, Some(_)) => flags |= Verdict::UNSURE,
            (Role::Exception, None) => flags |= Verdict::SPARES | Verdict::NO_HIT,
            (_, None)
                if best.is_some_and(|(old, its)| precedence(old, its) < precedence(id, manner)) => {
            }
            (_, None) => best = Some((id, manner)),
        }
    }
    Verdict(match best {
        Some((id @ ..=Verdict::ID, _)) => flags | id,
        None if flags & Verdict::SPARES != 0 || flags & Verdict::HAS_SHORTER == 0 => {
            flags | Verdict::NO_HIT
        }
        _ => flags | Verdict::UNSURE,
    })
}
