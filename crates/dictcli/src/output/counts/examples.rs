//! The examples of each row.

use std::borrow::Cow;

use dictcore::Dictionary;
use dictrun::Example;
use foldhash::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum By {
    Term,
    Label,
}

impl By {
    pub fn key(self) -> &'static str {
        if self == Self::Term { "term" } else { "label" }
    }
}

pub struct Examples<'a> {
    by_name: HashMap<Cow<'a, str>, Vec<&'a Example>>,
    /// The characters on each side of a hit.
    pub context: usize,
}

impl<'a> Examples<'a> {
    /// `all` has the first `most` hits of each term, and so those of each label.
    pub fn new(
        all: &'a [Example],
        dictionary: &'a Dictionary,
        by: By,
        most: u32,
        context: usize,
    ) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::default();
        for example in all {
            let names: Vec<Cow<'_, str>> =
                match (dictionary.term(example.id()), example.pattern_hit(), by) {
                    (Some(term), _, By::Term) => vec![term.text().into()],
                    (Some(term), _, By::Label) => term.labels().map(Cow::from).collect(),
                    (_, Some(hit), By::Term) => vec![hit.plain_form.into()],
                    (_, Some(hit), By::Label) => vec![hit.label.into()],
                    (None, None, _) => Vec::new(),
                };
            for name in names {
                let kept = by_name.entry(name).or_default();
                kept.extend((kept.len() < most as usize).then_some(example));
            }
        }
        Self { by_name, context }
    }

    pub fn of(&self, name: &str) -> &[&'a Example] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }
}
