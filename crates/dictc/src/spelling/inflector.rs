//! Gives the stemmed forms of a spelling's keys.

use dictcore::internal::text::{Rules, Stemmer, is_capital, keeping_accents};
use dictcore::{Settings, Traits};

use super::pattern::Pattern;
use super::speller::Speller;

/// The rules that spell a term's keys as a stemmer needs them: with their accents, and without plurals.
pub struct Inflector {
    settings: Settings,
    rules: Rules,
    pub stemmer: Stemmer,
    /// The index's own, where they differ.
    folded: Option<Rules>,
}

impl Inflector {
    /// `None` without a language.
    pub fn new(settings: &Settings) -> Option<Self> {
        let stemmer = Stemmer::new(settings.language()?, settings);
        let unfolded = keeping_accents(settings);
        let folded = (unfolded != *settings).then(|| Rules::new(settings));
        Some(Self {
            rules: Rules::new(&unfolded),
            settings: unfolded.with_plurals(false),
            stemmer,
            folded,
        })
    }

    /// Gives each key with its stemmed form. A wildcard and a spelling all in capitals have none.
    pub fn for_each_key(&self, spelling: &str, mut give: impl FnMut(&[u8], &[u8])) {
        let pattern = Pattern::new(&self.settings, spelling);
        let is_all_capitals =
            spelling.contains(is_capital) && !spelling.contains(char::is_lowercase);
        if pattern.open_start || pattern.open_end || is_all_capitals {
            return;
        }
        let mut compared = Vec::new();
        let mut stemmed = String::new();
        let mut is_first = true;
        Speller::new(&self.settings, &self.rules).for_each_key(spelling, Traits::NONE, |key, _| {
            let key = str::from_utf8(key).expect("compared forms are UTF-8");
            // Only the spelling says which `i` a capital is.
            let written = if std::mem::take(&mut is_first) { &pattern.literal } else { key };
            self.stemmer.stem(written, &mut compared, &mut stemmed);
            let stemmed = stemmed.strip_suffix(' ').unwrap_or(&stemmed);
            compared.clear();
            match &self.folded {
                Some(rules) => rules.append_compared(key, &mut compared),
                None => compared.extend_from_slice(key.as_bytes()),
            }
            if !stemmed.is_empty() {
                give(&compared, stemmed.as_bytes());
            }
        });
    }
}
