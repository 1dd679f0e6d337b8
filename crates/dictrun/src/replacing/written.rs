//! The replacements that have a hit inside, as a dictionary of their own. Mostly there are none.

use std::collections::BTreeSet;

use dictcore::{Boundary, Dictionary, Hit, Replacer, Settings};
use dictio::document::USUAL_BATCH;

use crate::find::{Finder, Query};

/// `query` has the finders of `replacer`.
pub fn with_hits_inside(replacer: Replacer<'_>, query: Query<'_>) -> Option<Dictionary> {
    let mut survey =
        Survey { query, joined: Vec::new(), ends: Vec::new(), with_hits: BTreeSet::new() };
    replacer.for_each_replacement(|id, new| {
        survey.joined.extend_from_slice(new);
        survey.ends.push((survey.joined.len(), id));
        survey.joined.push(0);
        if survey.joined.len() > USUAL_BATCH {
            survey.search();
        }
    });
    survey.search();
    survey.with_hits.first()?;
    let mut builder = dictc::Builder::new(settings(replacer));
    // One that is too long to be a term is not recognised, and its hits are replaced like any others.
    survey.with_hits.iter().for_each(|new| _ = builder.add(new));
    builder.build().ok()
}

fn settings(replacer: Replacer<'_>) -> Settings {
    let own = replacer.searcher().dictionary().settings();
    let cuts_words = matches!(own.boundary(), Boundary::None | Boundary::AsciiLetters);
    let settings = Settings::default().with_boundary(if cuts_words {
        Boundary::None
    } else {
        Boundary::Letters
    });
    match replacer.is_by_label() {
        true => settings.with_folds(own.folds()),
        false => settings.with_folds([]).with_case_sensitive(!replacer.keeps_case()),
    }
}

struct Survey<'a> {
    query: Query<'a>,
    /// Some replacements, each followed by a NUL, and where each ends, with the id of its term.
    joined: Vec<u8>,
    ends: Vec<(usize, u32)>,
    with_hits: BTreeSet<String>,
}

impl Survey<'_> {
    fn search(&mut self) {
        let Self { query, joined, ends, with_hits } = self;
        let label = |id| query.searcher.dictionary().term(id).and_then(|term| term.labels().next());
        let mut hits = Vec::<Hit>::new();
        query.find(joined, 0..joined.len(), query.wanted(true), &mut hits);
        for hit in hits {
            let place = ends.partition_point(|&(end, _)| end <= hit.start());
            let (end, id) = ends[place];
            let start = ends[..place].last().map_or(0, |&(before, _)| before + 1);
            if hit.range() != (start..end) && (!query.corrects || label(hit.id()) == label(id)) {
                with_hits.insert(String::from_utf8_lossy(&joined[start..end]).into_owned());
            }
        }
        joined.clear();
        ends.clear();
    }
}
