//! The keys of a list whose terms have variants, wildcards or capitals, or which has exceptions.

use std::collections::HashMap;

use dictcore::internal::format::senses::{Kin, Manner, Role, Sense, Senses};
use dictcore::internal::text::Rules;

use super::kin::Lineage;
use super::lists::Lists;
use super::sort::{Item, first_eight, sort};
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
        let mut drafts = Drafts {
            forms: Lists::with_capacity(terms.forms.len()),
            senses: Vec::new(),
            manners: Manners::default(),
        };
        let (mut others, mut useful_spellings) =
            (terms.other_spellings.iter().enumerate().peekable(), Vec::new());
        for id in 0..terms.forms.len() as u32 {
            let first = drafts.senses.len();
            speller.for_each_key(terms.spelling(id as usize), |key, manner| {
                drafts.add_once(first, key, id, manner)
            });
            if drafts.manner(first).is_stem() {
                drafts.add(
                    terms.forms.get(id as usize),
                    id,
                    &Manner { role: Role::Name, ..Manner::default() },
                );
            }
            while let Some((place, (_, spelling))) = others.next_if(|(_, other)| other.0 == id) {
                let known = drafts.senses.len();
                speller.for_each_key(spelling, |key, manner| {
                    drafts.add_once(
                        first,
                        key,
                        id,
                        &Manner { role: Role::Variant, ..manner.clone() },
                    );
                });
                useful_spellings.extend((drafts.senses.len() > known).then_some(place));
            }
        }
        // With no terms there is nothing to spare.
        for exception in exceptions.iter().filter(|_| terms.forms.len() > 0) {
            let first = drafts.senses.len();
            speller.for_each_key(exception, |key, manner| {
                drafts.add_once(first, key, 0, &Manner { role: Role::Exception, ..manner.clone() });
            });
        }
        let is_plain = drafts.manners.all.iter().all(|manner| *manner == Manner::default());
        (!is_plain).then(|| drafts.sorted(rules, useful_spellings))
    }

    /// Each key with the manners of its senses.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], impl Iterator<Item = &Manner>)> {
        let manner = |sense: &Sense| &self.senses.manners[sense.manner as usize];
        let by_key = self.senses.all.split_inclusive(move |sense| manner(sense).is_last);
        self.forms.iter().zip(by_key.map(move |senses| senses.iter().map(manner)))
    }
}

/// Numbers the distinct manners in the order of their first use.
#[derive(Default)]
struct Manners {
    all: Vec<Manner>,
    numbers: HashMap<Manner, u32>,
}

impl Manners {
    fn number(&mut self, manner: &Manner) -> u32 {
        // Most lists have only a few, and comparing those is quicker than hashing.
        let among_first = self.all.iter().take(4).position(|known| known == manner);
        among_first
            .map(|place| place as u32)
            .or_else(|| self.numbers.get(manner).copied())
            .unwrap_or_else(|| {
                self.numbers.insert(manner.clone(), self.all.len() as u32);
                self.all.push(manner.clone());
                self.all.len() as u32 - 1
            })
    }
}

/// A form for each sense, in the order of the terms.
struct Drafts {
    forms: Lists<u8>,
    senses: Vec<Sense>,
    manners: Manners,
}

impl Drafts {
    fn manner(&self, place: usize) -> &Manner {
        &self.manners.all[self.senses[place].manner as usize]
    }

    fn add(&mut self, form: &[u8], id: u32, manner: &Manner) {
        self.forms.push(form);
        self.senses.push(Sense { id, manner: self.manners.number(manner) });
    }

    /// Unless one of the senses from `first` on hits the same text.
    fn add_once(&mut self, first: usize, form: &[u8], id: u32, manner: &Manner) {
        let is_same = |place: usize| {
            self.forms.get(place) == form && self.manner(place).capitals == manner.capitals
        };
        if !(first..self.senses.len()).any(is_same) {
            self.add(form, id, manner);
        }
    }

    fn sorted(self, rules: &Rules, useful_spellings: Vec<usize>) -> Keys {
        let mut order: Vec<_> = self
            .forms
            .iter()
            .enumerate()
            .map(|(place, form)| Item::new(first_eight(form), place))
            .collect();
        sort(&mut order, |place, depth| first_eight(&self.forms.get(place)[depth..]));
        let form = |item: &Item| self.forms.get(item.number());
        let (mut forms, mut senses) =
            (Lists::with_capacity(order.len()), Vec::with_capacity(order.len()));
        let (mut manners, mut lineage) = (Manners::default(), Lineage::new(rules));
        // By a draft's manner, then by what the order adds to it.
        let mut finished = vec![[None; 8]; self.manners.all.len()];
        for same in order.chunk_by(|a, b| form(a) == form(b)) {
            forms.push(form(&same[0]));
            let kin: Kin =
                lineage.add(form(&same[0]), same.iter().map(|item| self.manner(item.number())));
            for (place, item) in same.iter().enumerate() {
                let (sense, is_last) = (self.senses[item.number()], place + 1 == same.len());
                let added = [kin.has_shorter, kin.heeds_shorter, is_last]
                    .iter()
                    .fold(0, |all, &bit| all << 1 | usize::from(bit));
                let manner = *finished[sense.manner as usize][added].get_or_insert_with(|| {
                    manners.number(&Manner { kin, is_last, ..self.manner(item.number()).clone() })
                });
                senses.push(Sense { manner, ..sense });
            }
        }
        Keys { forms, senses: Senses { manners: manners.all, all: senses }, useful_spellings }
    }
}
