//! What the compiler, the tests and the measuring tools share with this crate. Not part of the API: it changes
//! without notice, and those crates depend on this one's exact version.

use std::path::PathBuf;

use crate::format::packed::Packed;
use crate::index::Index;
use crate::settings::Folds;
use crate::{Boundary, Dictionary, Fold, Hit, Settings, Term};

pub use crate::kernel::Kernel;
pub use crate::kernel::block::BLOCK;

pub mod format {
    pub use crate::format::*;
}

pub mod text {
    pub use crate::text::stemming::{Stemmer, keeping_accents};
    pub use crate::text::{
        Class, LineBreaks, Rules, UNICODE_VERSION, Unit, Units, is_capital, is_dash, is_digit,
        is_letter, is_mark, space_run,
    };
}

/// Those of the loose twin of a dictionary with these settings.
pub fn twin_settings(settings: &Settings) -> Settings {
    let mut twin = settings.clone().with_folds(Fold::ALL).with_boundary(Boundary::Letters);
    twin.folds.0 |= Folds::ALL_SEPARATORS;
    twin
}

pub fn rules(dictionary: &Dictionary) -> &text::Rules {
    &dictionary.index.rules
}

/// The frames of the `.ptn` file and the `.lens` file.
pub fn containers(dictionary: &Dictionary) -> [&format::container::Container; 2] {
    let Index { ptn, lens, .. } = &*dictionary.index;
    [&ptn.container, &lens.container]
}

/// The terms that the index lists as unusual indicators, if it has such a list.
pub fn unusual_terms(dictionary: &Dictionary) -> Option<Vec<Term<'_>>> {
    let section = dictionary.index.lens.section(format::lens::UNUSUAL);
    let len = Packed::checked_len(section).filter(|&len| len > 0)?;
    let ids = (1..len as usize).take(dictionary.len()).map(|place| Packed::new(section).get(place));
    Some(ids.filter_map(|id| dictionary.term(id.try_into().ok()?)).collect())
}

/// The lists that it was compiled from, or the files that it was opened from.
pub fn sources(dictionary: &Dictionary) -> &[PathBuf] {
    &dictionary.sources
}

pub fn with_sources(dictionary: Dictionary, sources: Vec<PathBuf>) -> Dictionary {
    Dictionary { sources: sources.into(), ..dictionary }
}

pub fn with_kernel(dictionary: &Dictionary, kernel: Kernel) -> Dictionary {
    Dictionary { kernel, ..dictionary.clone() }
}

/// Near walks then take the shortcuts that they would otherwise make only after much use.
pub fn take_shortcuts(dictionary: &Dictionary) {
    dictionary.index.shortcuts.pay_for_all();
}

/// The hits by definition: those of the exact walker alone.
pub fn exact_hits(searcher: crate::Searcher<'_>, text: &[u8]) -> Vec<Hit> {
    crate::search::exact::find_all(searcher, text)
}

/// The missing words by definition: every word is split, and held to the exact walker's hits.
pub fn exact_missing(dictionary: &Dictionary, text: &[u8]) -> Vec<std::ops::Range<usize>> {
    crate::spelling::exact_missing(dictionary, text)
}
