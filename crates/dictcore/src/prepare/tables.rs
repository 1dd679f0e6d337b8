//! The rules of an index, as the tables that prepare its text.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::characters::Characters;
use super::forms::UnitWriter;
use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::filters::StartFilter;
use crate::kernel::plan::{AsciiPlan, CodeWindow, PlainLeads};
use crate::text::{LineBreaks, Rules};

/// Whether an index has wildcards, and whether any of them starts with a star.
#[derive(Clone, Copy, Default)]
pub struct WildcardTypes {
    pub any: bool,
    pub inner: bool,
}

pub struct Tables {
    pub(super) rules: Rules,
    pub(super) wildcards: WildcardTypes,
    /// Under `letters`, tables that find the other kinds of run.
    pub(super) other_runs: Vec<Tables>,
    codes: Codes,
    alphabet: Alphabet,
    pub start_filter: StartFilter,
    /// No other tables of this process have it, so a thread's memo can serve them all.
    pub serial_number: u64,
    /// By [`LineBreaks`].
    ascii: [AsciiPlan; 2],
    pub plain: PlainLeads,
    pub window: Option<CodeWindow>,
    /// Made when first needed.
    characters: OnceLock<Characters>,
}

impl Tables {
    pub fn new(
        rules: &Rules,
        codes: &Codes,
        alphabet: &Alphabet,
        start_filter: &StartFilter,
        wildcards: WildcardTypes,
    ) -> Self {
        static LAST_SERIAL_NUMBER: AtomicU64 = AtomicU64::new(0);
        let has_spaces = alphabet.contains(b' ');
        let of_run = |rules: Rules| {
            let codes = Codes::default();
            Self::new(
                &rules,
                &codes,
                &Alphabet::of(&codes, |_| false),
                start_filter,
                WildcardTypes::default(),
            )
        };
        Self {
            wildcards,
            other_runs: rules.other_runs().map(of_run).collect(),
            serial_number: LAST_SERIAL_NUMBER.fetch_add(1, Ordering::Relaxed) + 1,
            ascii: [LineBreaks::None, LineBreaks::One]
                .map(|line_breaks| AsciiPlan::new(rules, start_filter, has_spaces, line_breaks)),
            plain: PlainLeads::new(rules, codes, start_filter),
            window: CodeWindow::new(rules, codes),
            characters: OnceLock::new(),
            rules: rules.clone(),
            codes: codes.clone(),
            alphabet: alphabet.clone(),
            start_filter: start_filter.clone(),
        }
    }

    #[inline]
    pub fn ascii(&self, line_breaks: LineBreaks) -> &AsciiPlan {
        &self.ascii[line_breaks as usize]
    }

    pub(super) fn writer(&self) -> UnitWriter<'_> {
        let Self { rules, codes, alphabet, start_filter, .. } = self;
        UnitWriter { rules, codes, alphabet, start_filter, has_wildcards: self.wildcards.any }
    }

    pub(super) fn characters(&self) -> &Characters {
        self.characters.get_or_init(Characters::new)
    }
}
