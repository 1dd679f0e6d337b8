//! A key's senses boiled down to one word, so that most hits need no look at them.

use std::cmp::Reverse;

use crate::format::senses::{Role, SenseKind};

/// What the first two characters of a hit say of its capitals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LeadingCase {
    /// The first character is no capital.
    Lower,
    /// It is one, and the second is not.
    Capitalised,
    Unknown,
}

impl LeadingCase {
    pub const ALL: [Self; 3] = [Self::Lower, Self::Capitalised, Self::Unknown];

    /// Whether the text has these capitals, if that is known.
    pub fn has(self, capitals: &[u16]) -> Option<bool> {
        match (self, capitals) {
            (_, []) | (Self::Capitalised, [0]) => Some(true),
            (Self::Lower, [0, ..]) | (Self::Capitalised, [1, ..] | [0, 1, ..]) => Some(false),
            _ => None,
        }
    }
}

/// What to do on finding a key: a term's id, and flags above it.
#[derive(Clone, Copy)]
pub struct KeyAction(pub u32);

impl KeyAction {
    /// The rest says nothing.
    pub const UNSURE: u32 = 1 << 31;
    pub const IS_EXCEPTION: u32 = 1 << 30;
    pub const NO_HIT: u32 = 1 << 29;
    pub const HAS_SHORTER: u32 = 1 << 28;
    pub const ID: u32 = Self::HAS_SHORTER - 1;

    /// `has_capitals` says whether the text has those that a sense needs, if that is known.
    pub fn of<'a>(
        senses: impl Iterator<Item = (u32, &'a SenseKind)>,
        has_capitals: impl Fn(&[u16]) -> Option<bool>,
    ) -> Self {
        let mut flags = 0;
        let mut best = None;
        for (id, kind) in senses {
            let when = |holds: bool, flags: u32| if holds { flags } else { 0 };
            flags |= when(kind.shorter_keys.may_hit, Self::HAS_SHORTER)
                | when(kind.shorter_keys.may_matter, Self::UNSURE);
            match (kind.role, has_capitals(&kind.capitals)) {
                (Role::Wildcard, _) | (_, Some(false)) => {}
                (_, None) => flags |= Self::UNSURE,
                (Role::Exception, _) => flags |= Self::IS_EXCEPTION | Self::NO_HIT,
                _ if best.is_some_and(|(old, its)| precedence(old, its) < precedence(id, kind)) => {
                }
                _ => best = Some((id, kind)),
            }
        }
        Self(match best {
            Some((id @ ..=Self::ID, _)) => flags | id,
            None if flags & Self::IS_EXCEPTION != 0 || flags & Self::HAS_SHORTER == 0 => {
                flags | Self::NO_HIT
            }
            _ => flags | Self::UNSURE,
        })
    }

    /// For a key that is simply the term with its number.
    #[inline(always)]
    pub fn of_term(key: u32) -> Self {
        Self(if key > Self::ID { Self::UNSURE } else { key | Self::HAS_SHORTER })
    }

    #[inline(always)]
    pub fn has(self, any: u32) -> bool {
        self.0 & any != 0
    }

    /// Whether the key is a hit of one term.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        !self.has(Self::UNSURE | Self::IS_EXCEPTION | Self::NO_HIT)
    }
}

/// Of several terms on one span, the hit is of the one for which this is least.
#[inline]
pub fn precedence(id: u32, kind: &SenseKind) -> impl Ord + use<> {
    let is_variant = kind.role != Role::Listed;
    (kind.is_open(), is_variant, Reverse(kind.literal_len), Reverse(kind.capital_count), id)
}
