//! The examples of each row.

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
    by_name: HashMap<&'a str, Vec<&'a Example>>,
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
        for (example, term) in all.iter().filter_map(|it| Some((it, dictionary.term(it.id())?))) {
            let own = (by == By::Term).then(|| term.text());
            for name in own.into_iter().chain(term.labels().filter(|_| by == By::Label)) {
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
