//! The distinct terms, in the order of their ids.

use dictcore::{Settings, Trait, Traits};

use super::attributes::StoredRows;
use super::entries::{Entries, Entry, Gift};
use super::lists::Lists;
use crate::spelling::Speller;

pub struct Terms {
    /// The compared forms, sorted. Terms that capitals or wildcards set apart have the same.
    pub forms: Lists<u8>,
    /// Each is empty if it is its form.
    pub spellings: Lists<u8>,
    /// Later spellings, with their terms' ids, where those may have other variants.
    pub other_spellings: Vec<(u32, Box<str>)>,
    /// Each term's places in `labels`. No lists at all where there are no labels.
    pub term_labels: Lists<u32>,
    /// In order of first use by id, so that the list's order does not show.
    pub labels: Lists<u8>,
    pub attributes: StoredRows,
    /// Empty where no term has any.
    pub traits: Vec<Traits>,
    /// The first [`Gift::Origin`] of each, where the entries have those.
    pub origins: Vec<u32>,
}

impl Terms {
    pub fn spelling(&self, id: usize) -> &str {
        let spelling = Some(self.spellings.get(id)).filter(|spelling| !spelling.is_empty());
        str::from_utf8(spelling.unwrap_or(self.forms.get(id))).expect("terms are UTF-8")
    }

    pub fn traits(&self, id: usize) -> Traits {
        self.traits.get(id).copied().unwrap_or_default()
    }

    pub fn from_entries(
        mut entries: Entries,
        settings: &Settings,
        speller: &mut Speller<'_>,
    ) -> Self {
        entries.sort();
        let set_apart = match Speller::sets_terms_apart(settings) {
            true => entries.separate(|entry| speller.kind(entry.text(), entry.traits)),
            false => Vec::new(),
        };
        let mut set_apart = set_apart.into_iter().peekable();
        let keeps_others =
            Speller::is_needed(settings) || entries.have_traits || settings.language().is_some();
        let labels = entries.labels();
        let count = entries.iter().len();
        let mut terms = Self {
            forms: Lists::with_capacity(count),
            spellings: Lists::with_capacity(count),
            other_spellings: Vec::new(),
            term_labels: Lists::with_capacity(if labels.is_empty() { 0 } else { count }),
            labels: Lists::with_capacity(labels.len()),
            attributes: StoredRows::default(),
            traits: Vec::new(),
            origins: Vec::new(),
        };
        // For each label as the entries number it: its place, and the last term that took it.
        let mut uses: Vec<Option<(u32, usize)>> = vec![None; labels.len()];
        let mut previous_key = &[][..];
        let mut rows_given = Vec::new();
        let mut person = None;
        for (place, entry) in entries.iter().enumerate() {
            if entry.key != previous_key || set_apart.next_if_eq(&place).is_some() {
                previous_key = entry.key;
                terms.forms.push(entry.key);
                terms.spellings.push(entry.spelling);
                if !labels.is_empty() {
                    terms.term_labels.push(&[]);
                }
            } else if keeps_others && entry.spelling != terms.spellings.get(terms.forms.len() - 1) {
                terms.other_spellings.push((terms.forms.len() as u32 - 1, entry.text().into()));
            }
            if entries.have_traits {
                terms.add_traits(&entry, &mut person);
            }
            let label = match entry.gift {
                Gift::Nothing => continue,
                Gift::Attributes(row) => {
                    rows_given.push((terms.forms.len() as u32 - 1, row));
                    continue;
                }
                Gift::Origin(id) => {
                    terms.origins.resize(terms.forms.len(), id);
                    continue;
                }
                Gift::Label(label) => label as usize,
            };
            let (place, last_term) = uses[label].get_or_insert_with(|| {
                terms.labels.push(labels[label].as_bytes());
                (terms.labels.len() as u32 - 1, 0)
            });
            if std::mem::replace(last_term, terms.forms.len()) != terms.forms.len() {
                terms.term_labels.append_to_last(*place);
            }
        }
        terms.attributes = StoredRows::new(&entries.attributes, rows_given, terms.forms.len());
        if terms.traits.iter().all(|&traits| traits == Traits::NONE) {
            terms.traits.clear();
        }
        terms
    }

    /// Those of an entry of the last term. `person` is the label of the first person who has that.
    fn add_traits(&mut self, entry: &Entry<'_>, person: &mut Option<u32>) {
        if self.traits.len() < self.forms.len() {
            self.traits.push(entry.traits);
            *person = None;
        }
        let is_another = match entry.gift {
            Gift::Label(label) if entry.traits.has(Trait::Person) => {
                *person.get_or_insert(label) != label
            }
            _ => false,
        };
        let traits = &mut self.traits[self.forms.len() - 1];
        let both = [*traits, entry.traits];
        *traits = Traits::NONE
            .with(Trait::Capitals, both.iter().all(|one| one.has(Trait::Capitals)))
            .with(Trait::Person, both.iter().any(|one| one.has(Trait::Person)))
            .with(Trait::Token, both.iter().any(|one| one.has(Trait::Token)))
            .with(Trait::Shared, is_another || both.iter().any(|one| one.has(Trait::Shared)));
    }
}
