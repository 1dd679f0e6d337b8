//! The senses of an open index's keys, as tables. Without senses, key `n` is term `n`.

use std::ops::Range;

use super::file::IndexFile;
use super::key_action::{KeyAction, LeadingCase};
use crate::Error;
use crate::format::ptn;
use crate::format::senses::{Role, Sense, SenseKind, Senses, ShorterKeys};

/// The types of key. Each type has a walk of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyType {
    /// The literal of a wildcard that starts with a star.
    InnerLiteral,
    /// That of one which only ends with a star.
    LeadingLiteral,
    Whole,
}

impl KeyType {
    pub fn of(kind: &SenseKind) -> Self {
        match (kind.open_start, kind.open_end) {
            (true, _) => Self::InnerLiteral,
            (false, true) => Self::LeadingLiteral,
            (false, false) => Self::Whole,
        }
    }
}

pub struct SenseTable {
    senses: Senses,
    /// By key: where its senses start, and then where the last end.
    bounds: Vec<u32>,
    /// By key. Under smart case, first by [`LeadingCase`].
    actions: Vec<KeyAction>,
    /// By id: the number of the key that is its compared form.
    listed: Vec<u32>,
    /// By [`KeyType`]: the number of the last key that can hit.
    last_keys: [Option<u32>; 3],
    pub keys: u32,
    pub has_exceptions: bool,
    pub has_capitals: bool,
    /// Whether every key is a hit of one term, whatever the text.
    pub are_plain: bool,
}

impl SenseTable {
    pub fn new(ptn: &IndexFile) -> Result<Self, Error> {
        let terms = ptn.container.header.terms;
        let sections = ptn::SENSES.map(|tag| ptn.section(tag));
        let mut sense_table = Self {
            senses: Senses {
                kinds: vec![SenseKind {
                    shorter_keys: ShorterKeys { may_hit: true, ..ShorterKeys::default() },
                    ..SenseKind::default()
                }],
                all: Vec::new(),
            },
            bounds: Vec::new(),
            actions: Vec::new(),
            listed: Vec::new(),
            last_keys: [None, None, terms.checked_sub(1)],
            keys: terms,
            has_exceptions: false,
            has_capitals: false,
            are_plain: true,
        };
        if sections.iter().any(|section| !section.is_empty()) {
            let senses = Senses::decode(sections, terms);
            sense_table.take(
                senses.ok_or_else(|| ptn.malformed("its keys' senses do not fit its terms"))?,
            );
        }
        Ok(sense_table)
    }

    fn take(&mut self, senses: Senses) {
        let Senses { kinds, all } = &senses;
        (self.last_keys, self.bounds) = ([None; 3], vec![0]);
        self.bounds.reserve_exact(all.len());
        self.listed.reserve_exact(all.len());
        let kind = |sense: &Sense| &kinds[sense.kind as usize];
        for (key, senses) in (0..).zip(all.split_inclusive(|sense| kind(sense).is_last)) {
            self.bounds.push(self.bounds[key as usize] + senses.len() as u32);
            for kind in senses.iter().map(kind) {
                self.listed.extend(kind.role.takes_next_id().then_some(key));
                if kind.role != Role::Wildcard {
                    self.last_keys[KeyType::of(kind) as usize] = Some(key);
                }
            }
        }
        self.keys = self.bounds.len() as u32 - 1;
        self.has_exceptions = kinds.iter().any(|kind| kind.role == Role::Exception);
        self.has_capitals = kinds.iter().any(|kind| !kind.capitals.is_empty());
        self.senses = senses;
        let leading_cases =
            if self.has_capitals { &LeadingCase::ALL[..] } else { &[LeadingCase::Unknown] };
        let mut actions = Vec::with_capacity(leading_cases.len() * self.keys as usize);
        for &leading_case in leading_cases {
            let has_capitals = |capitals: &[u16]| leading_case.has(capitals);
            // Most keys have one sense, and its action is its kind's with its id.
            let alone = Vec::from_iter(
                self.senses
                    .kinds
                    .iter()
                    .map(|kind| KeyAction::of([(0, kind)].into_iter(), has_capitals)),
            );
            actions.extend((0..self.keys).map(|key| match *self.stored(key) {
                [Sense { id: id @ ..=KeyAction::ID, kind }] => {
                    KeyAction(alone[kind as usize].0 | id)
                }
                _ => KeyAction::of(self.senses(key), has_capitals),
            }));
        }
        self.are_plain = !self.has_wildcards() && actions.iter().all(|action| action.is_plain());
        self.actions = actions;
    }

    #[inline]
    pub fn keys_are_terms(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The number of the last key of a type, if there is any.
    #[inline]
    pub fn last_key(&self, key_type: KeyType) -> Option<u32> {
        self.last_keys[key_type as usize]
    }

    #[inline]
    pub fn has_wildcards(&self) -> bool {
        self.last_key(KeyType::InnerLiteral).or(self.last_key(KeyType::LeadingLiteral)).is_some()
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
    pub fn senses(&self, key: u32) -> impl Iterator<Item = (u32, &SenseKind)> + Clone {
        let own = self.keys_are_terms().then_some(Sense { id: key, kind: 0 });
        let senses = self.stored(key).iter().copied().chain(own);
        senses.map(|sense| (sense.id, &self.senses.kinds[sense.kind as usize]))
    }

    /// Empty where [`Self::keys_are_terms`].
    #[inline(always)]
    pub fn actions(&self) -> &[KeyAction] {
        &self.actions
    }

    /// The one that holds whatever the text is.
    #[inline(always)]
    pub fn action(&self, key: u32) -> KeyAction {
        let place = self.actions.len().wrapping_sub(self.keys as usize).wrapping_add(key as usize);
        self.actions.get(place).copied().unwrap_or(KeyAction::of_term(key))
    }

    /// The term that a key is a hit of, where all [`Self::are_plain`].
    #[inline(always)]
    pub fn plain_id(&self, key: u32) -> u32 {
        self.actions.get(key as usize).map_or(key, |action| action.0 & KeyAction::ID)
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
