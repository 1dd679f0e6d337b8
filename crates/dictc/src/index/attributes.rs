//! The rows of attributes: as they were given, and then as an index stores them.

use std::collections::HashMap;

use dictcore::internal::format::attributes::{MOST_NAMES, NAME_END, decode, encode};

use super::lists::Lists;
use crate::error::Cause;

#[derive(Default)]
pub struct GivenRows {
    names: Vec<Box<str>>,
    rows: Lists<u8>,
    buffer: Vec<u8>,
}

impl GivenRows {
    /// Gives the row's number. Of two values with one name, the first counts.
    pub fn push<'a>(
        &mut self,
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<u32, Cause> {
        let mut numbered = Vec::new();
        let mut is_given = [false; MOST_NAMES];
        for (name, value) in attributes {
            let known = self.names.iter().position(|known| **known == *name);
            let number = known.unwrap_or(self.names.len());
            if std::mem::replace(is_given.get_mut(number).ok_or(Cause::ManyNames)?, true) {
                continue;
            }
            self.names.extend(known.is_none().then(|| name.into()));
            numbered.push((number as u8, value.as_bytes()));
        }
        self.buffer.clear();
        encode(numbered.into_iter(), &mut self.buffer);
        self.rows.push(&self.buffer);
        Ok(self.rows.len() as u32 - 1)
    }
}

/// Rows and names are in order of first use by id, and equal rows are one. So neither the order of the
/// list shows, nor which terms shared a row in it.
#[derive(Default)]
pub struct StoredRows {
    /// As their section has them.
    pub names: String,
    pub rows: Lists<u8>,
    /// Each term's places in `rows`. No lists at all where there are no rows.
    pub by_term: Lists<u32>,
}

impl StoredRows {
    /// `uses` are a term's id and a given row's number, in order of both.
    pub fn new(given: &GivenRows, mut uses: Vec<(u32, u32)>, terms: usize) -> Self {
        let mut stored = Self::default();
        // A row may give a term twice, as its name and as an alias.
        uses.dedup();
        let mut places = HashMap::new();
        let mut names = vec![None; given.names.len()];
        let mut next_name = 0;
        let mut buffer = Vec::new();
        let terms = if uses.is_empty() { 0 } else { terms as u32 };
        let mut uses = uses.into_iter().peekable();
        for id in 0..terms {
            stored.by_term.push(&[]);
            while let Some((_, row)) = uses.next_if(|&(term, _)| term == id) {
                let row = given.rows.get(row as usize);
                let place = *places.entry(row).or_insert_with(|| {
                    let mut renumbered = |name: usize| {
                        *names[name].get_or_insert_with(|| {
                            stored.names.extend(given.names[name].chars().chain([NAME_END]));
                            next_name += 1;
                            next_name - 1
                        })
                    };
                    buffer.clear();
                    let attributes =
                        decode(row).map(|(name, value)| (renumbered(name.into()), value));
                    encode(attributes, &mut buffer);
                    stored.rows.push(&buffer);
                    stored.rows.len() as u32 - 1
                });
                stored.by_term.append_to_last(place);
            }
        }
        stored
    }
}
