//! What may be wrong with a list's terms under the settings in hand.

use dictcore::Fold;

use super::{ListSummary, WarningKind};
use crate::Builder;
use crate::spelling::Pattern;

#[derive(Default)]
pub struct Doubts {
    /// The terms that would be wildcards.
    starred: u64,
}

impl Doubts {
    /// `term` is what `builder` was last given.
    #[inline]
    pub fn note(&mut self, builder: &Builder, term: &str, line: u64, summary: &mut ListSummary) {
        let (settings, term) = (&builder.settings, term.trim());
        if builder.last_form.is_empty() {
            return summary.doubt(WarningKind::NothingLeft, line);
        }
        let at_an_end =
            |is_it: &dyn Fn(char) -> bool| term.starts_with(is_it) || term.ends_with(is_it);
        if !settings.has_fold(Fold::Invisible) && !term.is_ascii() && at_an_end(&is_invisible) {
            summary.doubt(WarningKind::Invisible, line);
        }
        if settings.has_fold(Fold::Punctuation) && at_an_end(&|c| builder.rules.is_blank(c)) {
            summary.doubt(WarningKind::LostPunctuation, line);
        }
        if !settings.has_wildcards() {
            self.starred += u64::from(term.starts_with('*') || term.ends_with('*'));
        } else if Pattern::new(settings, term).has_bare_star {
            summary.doubt(WarningKind::InnerStar, line);
        }
    }

    pub fn finish(self, summary: &mut ListSummary) {
        // A long list may well have a few names like `A*`.
        let one_in = summary.rows / self.starred.max(1);
        if matches!((self.starred, one_in), (2, ..=2) | (3.., ..=50)) {
            summary.doubt(WarningKind::Stars, 0);
        }
    }
}

/// The zero-width space and the direction marks, which come along when text is pasted.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}
