//! Near hits: every reading of the text from every start, against every term.

use super::Search;
use super::ends::is_unspaced;
use super::entries::Spelling;
use super::units::{NOTHING, is_letter, is_mark};

const MOST_JOINS: usize = 2;

fn is_editable(c: char) -> bool {
    (is_letter(c) || is_mark(c)) && !is_unspaced(c)
}

/// Its runs of letters, and each other character alone.
fn parts(spelling: &Spelling) -> impl Iterator<Item = &[(char, bool)]> {
    spelling.chunk_by(|a, b| is_editable(a.0) && is_editable(b.0))
}

/// `None` if they differ in more than the letters of their runs, or a run lacks its capital.
fn edits(term: &Spelling, text: &Spelling) -> Option<usize> {
    let letters = |part: &[(char, bool)]| String::from_iter(part.iter().map(|c| c.0));
    let mut of_text = parts(text);
    let mut edits = 0;
    for listed in parts(term) {
        let given = of_text.next()?;
        let are_runs = is_editable(listed[0].0) && is_editable(given[0].0);
        if (!are_runs && listed[0].0 != given[0].0) || (are_runs && listed[0].1 && !given[0].1) {
            return None;
        }
        edits += strsim::osa_distance(&letters(listed), &letters(given));
    }
    // A text that needs none is an exact hit, unless it lacks a capital inside a run.
    of_text.next().is_none().then_some(edits.max(1))
}

impl Search<'_> {
    /// The first unit of each near match and the one after its last, its edits, and its term's id.
    pub(super) fn near_spans(&self) -> Vec<(usize, usize, u8, u32)> {
        let ends = &self.naive.ends;
        let most = usize::from(self.options.edits);
        let mut spans = vec![];
        let whole = (0..).zip(&self.naive.terms).filter(|(_, t)| !t.open_start && !t.open_end);
        let terms = Vec::from_iter(whole.map(|(id, term)| {
            let letters = term.spellings[0].iter().filter(|c| is_editable(c.0)).count();
            (
                id,
                &term.spellings[0],
                most.min(usize::from(letters >= 5) + usize::from(letters >= 9)),
            )
        }));
        let longest = terms.iter().map(|term| term.1.len() + term.2).max().unwrap_or(0);
        for start in (0..self.units.len()).filter(|&at| most > 0 && ends.hold(&self.units, at).0) {
            self.read_on(start, Spelling::new(), (longest, MOST_JOINS), &mut |text, end| {
                if !ends.may_end(&self.units, start, end)
                    || !ends.may_start(&self.units, start, end)
                {
                    return;
                }
                for &(id, term, allowed) in &terms {
                    let is_in_reach = term.len().abs_diff(text.len()) <= allowed;
                    let edits = is_in_reach.then(|| edits(term, text)).flatten();
                    spans
                        .extend(edits.filter(|&n| n <= allowed).map(|n| (start, end, n as u8, id)));
                }
            });
        }
        spans
    }

    /// Gives each way to go on from `read` at unit `at`, with the unit after it.
    fn read_on(
        &self,
        mut at: usize,
        mut read: Spelling,
        (longest, joins): (usize, usize),
        give: &mut impl FnMut(&Spelling, usize),
    ) {
        while let Some(unit) = self.units.get(at).filter(|unit| unit.compared != [NOTHING]) {
            let next = if unit.is_blank() { self.past_blanks(at) } else { Some(at + 1) };
            let Some(next) = next.filter(|_| read.len() < longest) else { return };
            read.extend(unit.compared.iter().map(|&c| (c, unit.is_capital())));
            give(&read, next);
            if let Some(past) = self.past_hyphenation(next).filter(|_| joins > 0) {
                self.read_on(past, read.clone(), (longest, joins - 1), give);
            }
            at = next;
        }
    }
}
