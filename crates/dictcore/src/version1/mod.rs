//! Turns an index of format version 1 into today's as it is opened, so that there is one engine.
//!
//! Three things differ. Its nodes have no counts, so `array` rebuilds them in memory. Its terms' text is
//! stored, and is read where it lies. And it was compiled under two rules that have since been corrected, so
//! today's are bent as far as it takes to lose no hit. The files' bytes and their content id stay as they are.

mod array;
mod sections;

pub use sections::sections;

use crate::catalog::Padded;
use crate::format::alphabet::Alphabet;
use crate::format::filters::StartFilter;
use crate::index::{Array, IndexFile, Spellings, texts};
use crate::text::Rules;
use crate::{Boundary, Error, Settings};

/// The first bytes of the marks that compose with a letter that has a case.
const MARK_LEADS: [u8; 2] = [0xCC, 0xCD];
/// From here on are the first bytes of the letters that it did not know as unspaced.
const FIRST_UNSPACED_LEAD: u8 = 0xE1;

/// `rules` and `filter` are those that the files name, and are changed if they would lose a hit.
pub fn convert(
    ptn: &IndexFile,
    lens: &IndexFile,
    rules: &mut Rules,
    filter: &mut StartFilter,
) -> Result<(Array, Spellings), Error> {
    let header = ptn.container.header;
    ptn.require(could_have(&header.setting_bits.settings()), "its settings are not known ones")?;
    let array = array::read(ptn, lens)?;
    let list = lens.list(sections::TERMS, header.terms, "terms")?;
    let spellings = texts(lens.bytes.get(), &list);
    keep_hits(
        (0..header.terms as usize).map(|id| spellings.get(id)),
        &array.alphabet,
        rules,
        filter,
    );
    Ok((array, Spellings::Stored(list)))
}

/// It had three boundary rules, with or without case, and no other setting in its header.
fn could_have(settings: &Settings) -> bool {
    let plain =
        Settings::default().with_folds([]).with_case_sensitive(settings.is_case_sensitive());
    [Boundary::Unicode, Boundary::AsciiLetters, Boundary::None]
        .into_iter()
        .any(|boundary| *settings == plain.clone().with_boundary(boundary))
}

fn keep_hits<'a>(
    mut terms: impl Iterator<Item = Padded<'a>>,
    alphabet: &Alphabet,
    rules: &mut Rules,
    filter: &mut StartFilter,
) {
    // Ends may now hold inside its terms where its compiler saw none.
    if (FIRST_UNSPACED_LEAD..=u8::MAX).any(|lead| alphabet.contains(lead)) {
        *filter = StartFilter { first_bytes: filter.first_bytes, ..StartFilter::OPEN };
    }
    // No text is compared as a key like that of `H̱olon` any more, unless all of it is compared the old way.
    let old_rules = rules.without_recomposing();
    let mut forms = [Vec::new(), Vec::new()];
    let has_old_key = |term: Padded<'_>| {
        let has_marks = MARK_LEADS.iter().any(|lead| term.bytes().contains(lead));
        has_marks && {
            old_rules.compare_term(term.text(), &mut forms[0]);
            rules.compare_term(term.text(), &mut forms[1]);
            forms[0] != forms[1]
        }
    };
    if MARK_LEADS.into_iter().any(|lead| alphabet.contains(lead)) && terms.any(has_old_key) {
        *rules = old_rules;
    }
}
