//! A hit in its context, for people to read.

use dictrun::Place;

use super::{escape, shown};

/// Each part is one line, with no control characters.
pub struct Excerpt {
    pub before: String,
    pub hit: String,
    pub after: String,
}

impl Excerpt {
    pub fn of(place: &Place<'_>) -> Self {
        let [before, hit, after] = [place.before(), place.text(), place.after()].map(one_line);
        Self { before, hit, after }
    }
}

/// A run of white space becomes one space.
fn one_line(text: &[u8]) -> String {
    let mut tidy = Vec::with_capacity(text.len());
    let mut shown = Vec::new();
    for &byte in text {
        let is_space = byte.is_ascii_whitespace();
        if !is_space || tidy.last() != Some(&b' ') {
            tidy.push(if is_space { b' ' } else { byte });
        }
    }
    escape::text((&tidy).into(), &mut shown);
    String::from_utf8_lossy(&shown).into_owned()
}

/// The id of its record and its field, where there are any.
pub fn names_of<'p>(place: &Place<'p>) -> impl Iterator<Item = &'p str> {
    place.record().and_then(|id| id.text()).into_iter().chain(place.field()).chain(place.part())
}

/// `path:line`, and its names. They are not escaped.
pub fn source_of(place: &Place<'_>) -> Vec<String> {
    let own = [shown(place.path()).into(), place.line().to_string()];
    own.into_iter().chain(names_of(place).map(String::from)).collect()
}
