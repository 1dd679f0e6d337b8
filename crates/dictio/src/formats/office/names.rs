//! The names that a package refers to elsewhere, such as a sheet's in formulas. A program asks to repair a file in which
//! one has a character that it does not allow, two are equal, or a reference leads nowhere.
//!
//! So each is searched once, where it is first met, and is then changed in the same way wherever it stands.

use std::collections::{HashMap, HashSet};

/// Names of one class must differ from each other, in more than case.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Sheet,
    /// One word in a formula or a field: a range, a table or a bookmark.
    Identifier,
    Column,
    /// An item of a pivot table.
    Item,
    /// The id of a style.
    Style,
    /// Any other.
    Title,
}

type Key = (Class, String);

#[derive(Default)]
pub struct Names {
    old: HashSet<Key>,
    new: HashSet<Key>,
    renamed: HashMap<Key, String>,
    last_numbers: HashMap<Key, u64>,
}

const LONGEST_SHEET: usize = 31;
const LONGEST: usize = 255;

/// Whether a formula would take it for a cell, as it does `AB12`.
pub fn is_cell(word: &[u8]) -> bool {
    let letters = word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    (1..=3).contains(&letters)
        && word.len() > letters
        && word[letters..].iter().all(u8::is_ascii_digit)
}

impl Class {
    /// The nearest name to `wanted` that is allowed, with a number if that is over 1.
    fn allowed(self, wanted: &str, number: u64) -> String {
        let is_word = matches!(self, Self::Identifier | Self::Style);
        let suffix = match number {
            ..2 => String::new(),
            _ => format!("{}{number}", if is_word { '_' } else { '-' }),
        };
        let chars = wanted.chars().map(|c| match (self, c) {
            _ if is_word && !c.is_alphanumeric() => '_',
            (Self::Sheet, '[') => '(',
            (Self::Sheet, ']') => ')',
            (Self::Sheet, ':' | '*' | '?' | '/' | '\\' | '\'' | '\n') => '_',
            _ => c,
        });
        let mut room = match self {
            Self::Sheet => LONGEST_SHEET - suffix.len(),
            Self::Item => usize::MAX,
            _ => LONGEST - 1 - suffix.len(),
        };
        let name = String::from_iter(
            chars.take_while(|c| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some()),
        );
        let is_reserved = is_cell(name.as_bytes())
            || ["r", "c", "true", "false"].contains(&&*name.to_lowercase());
        let needs_prefix = name.trim().is_empty()
            || (is_word && (is_reserved || name.starts_with(char::is_numeric)));
        format!("{}{name}{suffix}", if needs_prefix { "_" } else { "" })
    }
}

impl Names {
    /// Says whether it is met for the first time.
    pub fn meet(&mut self, class: Class, name: &str) -> bool {
        self.old.insert((class, name.to_lowercase()))
    }

    pub fn has(&self, class: Class, name: &str) -> bool {
        self.old.contains(&(class, name.to_lowercase()))
    }

    pub fn has_changes(&self) -> bool {
        !self.renamed.is_empty()
    }

    /// Takes what a search made of a name. One without a hit changes only if it had been given away before it was met.
    pub fn settle(&mut self, class: Class, old: &str, wanted: Option<&str>) {
        let key = (class, old.to_lowercase());
        let Some(wanted) = wanted.or(self.new.contains(&key).then_some(old)) else { return };
        let number = self.last_numbers.entry((class, wanted.to_lowercase())).or_insert(1);
        let new = loop {
            let new = class.allowed(wanted, *number);
            let own = (class, new.to_lowercase());
            if (own == key || !self.old.contains(&own)) && self.new.insert(own) {
                break new;
            }
            *number += 1;
        };
        self.renamed.insert(key, new);
    }

    /// What a name has become, if it has changed.
    pub fn renamed(&self, class: Class, old: &str) -> Option<&str> {
        self.has_changes()
            .then(|| self.renamed.get(&(class, old.to_lowercase())))?
            .map(String::as_str)
    }
}
