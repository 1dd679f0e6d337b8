//! What each key stands for, in an index whose keys are not simply its terms.
//!
//! A key has one or more *senses*. With smart case and plurals, the terms `US`, `bus` and `us`, and the
//! exception `bus stop`, the keys and their senses are:
//!
//! ```text
//! bus           listed, id 0
//! bus stop      an exception
//! bus stops     an exception
//! buses         a variant of id 0
//! us            listed, id 1, if both letters are capitals;  listed, id 2
//! ```
//!
//! All that a sense says beside its id is its *kind*. A list has few, so a sense is stored as the number of one.

use super::packed::{self, Packed};

/// These come before a wildcard's literal in its key: the first if the wildcard starts with a star, and else the
/// second. Compared text has neither, so no other walk strays among the literals.
pub const INNER_LITERAL: u8 = b'\t';
pub const LEADING_LITERAL: u8 = b'\n';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// The key is the compared form of the next term.
    #[default]
    Listed,
    /// The same for a wildcard, stars and all. It hits nothing: the literal does.
    Wildcard,
    /// Another spelling of a term, or a wildcard's literal.
    Variant,
    Exception,
}

impl Role {
    const ALL: [Self; 4] = [Self::Listed, Self::Wildcard, Self::Variant, Self::Exception];

    pub fn takes_next_id(self) -> bool {
        matches!(self, Self::Listed | Self::Wildcard)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SenseKind {
    pub role: Role,
    /// Whether the hit is extended at its start, and at its end.
    pub open_start: bool,
    pub open_end: bool,
    /// For a wildcard, the characters in the compared form of its term, less the stars.
    pub literal_len: u16,
    /// How many capitals the term has, and which characters of this key must be capitals, in order.
    pub capital_count: u16,
    pub capitals: Vec<u16>,
    pub shorter_keys: ShorterKeys,
    /// Whether no more senses of this key follow.
    pub is_last: bool,
}

/// What a search that has found a key should know of the shorter keys that it starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ShorterKeys {
    /// One of them may hit at the same start.
    pub may_hit: bool,
    /// One may matter even if this key hits, and only the longest hit is wanted.
    pub may_matter: bool,
}

impl SenseKind {
    pub fn is_open(&self) -> bool {
        self.open_start || self.open_end
    }

    fn encode(&self, out: &mut Vec<u8>) {
        let Self { open_start, open_end, shorter_keys, is_last, .. } = *self;
        let bits = [open_start, open_end, shorter_keys.may_hit, shorter_keys.may_matter, is_last];
        let flags =
            bits.iter().rfold(0, |all, &bit| all << 1 | u16::from(bit)) << 2 | self.role as u16;
        let numbers = [flags, self.literal_len, self.capital_count, self.capitals.len() as u16];
        out.extend(numbers.iter().chain(&self.capitals).flat_map(|number| number.to_le_bytes()));
    }

    fn decode(section: &mut &[u8]) -> Option<Self> {
        let mut next = || {
            let (&number, rest) = section.split_first_chunk()?;
            *section = rest;
            Some(u16::from_le_bytes(number))
        };
        let [flags, literal_len, capital_count, len] = [next()?, next()?, next()?, next()?];
        let capitals: Vec<u16> = (0..len).map(|_| next()).collect::<Option<_>>()?;
        let [open_start, open_end, may_hit, may_matter, is_last] =
            [2, 3, 4, 5, 6].map(|bit| flags >> bit & 1 != 0);
        (flags >> 7 == 0 && capitals.is_sorted_by(|a, b| a < b)).then_some(Self {
            role: Role::ALL[usize::from(flags & 3)],
            shorter_keys: ShorterKeys { may_hit, may_matter },
            open_start,
            open_end,
            literal_len,
            capital_count,
            capitals,
            is_last,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sense {
    /// 0 for an exception.
    pub id: u32,
    /// A place in [`Senses::kinds`].
    pub kind: u32,
}

/// The senses of all keys, in the keys' order.
#[derive(Default)]
pub struct Senses {
    pub kinds: Vec<SenseKind>,
    pub all: Vec<Sense>,
}

impl Senses {
    /// The sections of the kinds, of each sense's kind, and of the variants' ids.
    pub fn encode(&self) -> [Vec<u8>; 3] {
        let mut kinds = Vec::new();
        let mut ids = Vec::new();
        let mut next_id = 0;
        self.kinds.iter().for_each(|kind| kind.encode(&mut kinds));
        for sense in &self.all {
            let role = self.kinds[sense.kind as usize].role;
            next_id += u32::from(role.takes_next_id());
            if role == Role::Variant {
                // A variant mostly sorts near its term.
                push_difference(sense.id.wrapping_sub(next_id) as i32, &mut ids);
            }
        }
        [kinds, packed::encode(&Vec::from_iter(self.all.iter().map(|sense| sense.kind))), ids]
    }

    /// `None` unless they are sound, and list each of `terms` terms.
    pub fn decode([mut kinds, numbers, mut ids]: [&[u8]; 3], terms: u32) -> Option<Self> {
        let mut senses = Self::default();
        let mut next_id = 0_u32;
        while !kinds.is_empty() {
            senses.kinds.push(SenseKind::decode(&mut kinds)?);
        }
        let count = u32::try_from(Packed::checked_len(numbers)?).ok()? as usize;
        let numbers = Packed::new(numbers);
        senses.all.reserve_exact(count);
        for number in (0..count).map(|place| numbers.get(place)) {
            let role = senses.kinds.get(usize::try_from(number).ok()?)?.role;
            let id = match role {
                Role::Listed | Role::Wildcard => next_id,
                Role::Variant => next_id.wrapping_add(take_difference(&mut ids)? as u32),
                Role::Exception => 0,
            };
            next_id += u32::from(role.takes_next_id());
            senses.all.push((id < terms).then_some(Sense { id, kind: number as u32 })?);
        }
        let is_whole =
            senses.all.last().is_some_and(|last| senses.kinds[last.kind as usize].is_last);
        (next_id == terms && ids.is_empty() && is_whole).then_some(senses)
    }
}

fn push_difference(difference: i32, out: &mut Vec<u8>) {
    let mut zigzag = (difference << 1 ^ difference >> 31) as u32;
    while zigzag >= 0x80 {
        out.push(zigzag as u8 | 0x80);
        zigzag >>= 7;
    }
    out.push(zigzag as u8);
}

fn take_difference(bytes: &mut &[u8]) -> Option<i32> {
    let len = bytes.iter().take(5).position(|&byte| byte < 0x80)? + 1;
    let zigzag =
        bytes.split_off(..len)?.iter().rfold(0_u32, |all, &byte| all << 7 | u32::from(byte & 0x7F));
    Some((zigzag >> 1) as i32 ^ -((zigzag & 1) as i32))
}
