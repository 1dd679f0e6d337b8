//! The keys of a list whose terms have variants, wildcards or capitals, or which has exceptions.

use std::collections::HashMap;

use dictcore::Traits;
use dictcore::internal::format::senses::{Role, Sense, SenseKind, Senses, ShorterKeys};
use dictcore::internal::text::Rules;

use super::lists::Lists;
use super::shorter_keys::Ancestors;
use super::sort::{Item, order_of};
use super::terms::Terms;
use crate::spelling::Speller;

pub struct Keys {
    /// Sorted, as UTF-8.
    pub forms: Lists<u8>,
    pub senses: Senses,
    /// The places in [`Terms::other_spellings`] of those that gave a key.
    pub useful_spellings: Vec<usize>,
}

impl Keys {
    /// `None` if they are simply the terms' compared forms.
    pub fn of(
        rules: &Rules,
        speller: &mut Speller<'_>,
        terms: &Terms,
        exceptions: &[String],
    ) -> Option<Self> {
        let mut unsorted = UnsortedKeys {
            forms: Lists::with_capacity(terms.forms.len()),
            senses: Vec::new(),
            kinds: SenseKinds::default(),
        };
        let mut others = terms.other_spellings.iter().enumerate().peekable();
        let mut useful_spellings = Vec::new();
        for id in 0..terms.forms.len() as u32 {
            let first = unsorted.senses.len();
            let traits = terms.traits(id as usize);
            speller.for_each_key(terms.spelling(id as usize), traits, |key, kind| {
                unsorted.add_once(first, key, id, kind)
            });
            if unsorted.kind(first).is_open() {
                unsorted.add(
                    terms.forms.get(id as usize),
                    id,
                    &SenseKind { role: Role::Wildcard, ..SenseKind::default() },
                );
            }
            while let Some((place, (_, spelling))) = others.next_if(|(_, other)| other.0 == id) {
                let known = unsorted.senses.len();
                speller.for_each_key(spelling, traits, |key, kind| {
                    unsorted.add_once(
                        first,
                        key,
                        id,
                        &SenseKind { role: Role::Variant, ..kind.clone() },
                    );
                });
                useful_spellings.extend((unsorted.senses.len() > known).then_some(place));
            }
        }
        // With no terms there is nothing to spare.
        for exception in exceptions.iter().filter(|_| terms.forms.len() > 0) {
            let first = unsorted.senses.len();
            speller.for_each_key(exception, Traits::NONE, |key, kind| {
                unsorted.add_once(
                    first,
                    key,
                    0,
                    &SenseKind { role: Role::Exception, ..kind.clone() },
                );
            });
        }
        let is_plain = unsorted.kinds.all.iter().all(|kind| *kind == SenseKind::default());
        (!is_plain).then(|| unsorted.sorted(rules, useful_spellings))
    }

    /// Each key with the kinds of its senses.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], impl Iterator<Item = &SenseKind>)> {
        let kind = |sense: &Sense| &self.senses.kinds[sense.kind as usize];
        let by_key = self.senses.all.split_inclusive(move |sense| kind(sense).is_last);
        self.forms.iter().zip(by_key.map(move |senses| senses.iter().map(kind)))
    }
}

/// Numbers the distinct kinds in the order of their first use.
#[derive(Default)]
struct SenseKinds {
    all: Vec<SenseKind>,
    numbers: HashMap<SenseKind, u32>,
}

impl SenseKinds {
    fn number(&mut self, kind: &SenseKind) -> u32 {
        // Most lists have only a few, and comparing those is quicker than hashing.
        let among_first = self.all.iter().take(4).position(|known| known == kind);
        among_first
            .map(|place| place as u32)
            .or_else(|| self.numbers.get(kind).copied())
            .unwrap_or_else(|| {
                self.numbers.insert(kind.clone(), self.all.len() as u32);
                self.all.push(kind.clone());
                self.all.len() as u32 - 1
            })
    }
}

/// A form for each sense, in the order of the terms.
struct UnsortedKeys {
    forms: Lists<u8>,
    senses: Vec<Sense>,
    kinds: SenseKinds,
}

impl UnsortedKeys {
    fn kind(&self, place: usize) -> &SenseKind {
        &self.kinds.all[self.senses[place].kind as usize]
    }

    fn add(&mut self, form: &[u8], id: u32, kind: &SenseKind) {
        self.forms.push(form);
        self.senses.push(Sense { id, kind: self.kinds.number(kind) });
    }

    /// Unless one of the senses from `first` on hits the same text.
    fn add_once(&mut self, first: usize, form: &[u8], id: u32, kind: &SenseKind) {
        let is_same = |place: usize| {
            self.forms.get(place) == form && self.kind(place).capitals == kind.capitals
        };
        if !(first..self.senses.len()).any(is_same) {
            self.add(form, id, kind);
        }
    }

    fn sorted(self, rules: &Rules, useful_spellings: Vec<usize>) -> Keys {
        let order = order_of(&self.forms);
        let form = |item: &Item| self.forms.get(item.number());
        let mut forms = Lists::with_capacity(order.len());
        let mut senses = Vec::with_capacity(order.len());
        let mut kinds = SenseKinds::default();
        let mut ancestors = Ancestors::new(rules);
        // By an unsorted sense's kind, then by what the order adds to it.
        let mut finished = vec![[None; 8]; self.kinds.all.len()];
        for same in order.chunk_by(|a, b| form(a) == form(b)) {
            forms.push(form(&same[0]));
            let shorter_keys: ShorterKeys =
                ancestors.add(form(&same[0]), same.iter().map(|item| self.kind(item.number())));
            for (place, item) in same.iter().enumerate() {
                let sense = self.senses[item.number()];
                let is_last = place + 1 == same.len();
                let added = [shorter_keys.may_hit, shorter_keys.may_matter, is_last]
                    .iter()
                    .fold(0, |all, &bit| all << 1 | usize::from(bit));
                let kind = *finished[sense.kind as usize][added].get_or_insert_with(|| {
                    kinds.number(&SenseKind {
                        shorter_keys,
                        is_last,
                        ..self.kind(item.number()).clone()
                    })
                });
                senses.push(Sense { kind, ..sense });
            }
        }
        Keys { forms, senses: Senses { kinds: kinds.all, all: senses }, useful_spellings }
    }
}
