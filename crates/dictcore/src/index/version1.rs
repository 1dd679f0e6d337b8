//! Format version 1 was compiled under rules that have since been corrected. Its indexes lose no hit to that.

use crate::catalog::Padded;
use crate::format::alphabet::Alphabet;
use crate::format::filters::StartFilter;
use crate::text::Rules;

/// The first bytes of the marks that compose with a letter that has a case.
const MARK_LEADS: [u8; 2] = [0xCC, 0xCD];
/// From here on are the first bytes of the letters that it did not know as unspaced.
const FIRST_UNSPACED_LEAD: u8 = 0xE1;

pub fn keep_hits<'a>(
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
    let (old_rules, mut forms) = (rules.without_recomposing(), [Vec::new(), Vec::new()]);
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
