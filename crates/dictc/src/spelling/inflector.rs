//! Gives the stemmed forms of a spelling's keys.

use dictcore::internal::text::{Rules, Stemmer, is_capital, keeping_accents};
use dictcore::{Settings, Trait, Traits};

use super::pattern::Pattern;
use super::speller::Speller;

/// A stemmer may cut a name that is its own stem: it makes `иван` of `Иванов`, but `иванов` of `Иванову`. So in a twin, each of
/// this many first words also counts as a stem as it stands.
const MOST_WORDS_AS_STEMS: usize = 4;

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

    /// Whether a spelling stays as it is for its capitals. A person's whole name is no acronym.
    pub fn is_acronym(spelling: &str, traits: Traits) -> bool {
        spelling.contains(is_capital)
            && !spelling.contains(char::is_lowercase)
            && !(traits.has(Trait::Person) && spelling.contains(' '))
    }

    /// Gives each key with its stemmed forms. A wildcard and an acronym have none.
    pub fn for_each_key(&self, spelling: &str, traits: Traits, mut give: impl FnMut(&[u8], &[u8])) {
        let pattern = Pattern::new(&self.settings, spelling);
        if pattern.open_start || pattern.open_end || Self::is_acronym(spelling, traits) {
            return;
        }
        let [mut compared, mut folded] = [const { Vec::new() }; 2];
        let mut stemmed = String::new();
        let mut is_first = true;
        Speller::new(&self.settings, &self.rules).for_each_key(spelling, Traits::NONE, |key, _| {
            let key = str::from_utf8(key).expect("compared forms are UTF-8");
            // Only the spelling says which `i` a capital is, and which joiners are those of emoji.
            let written = if std::mem::take(&mut is_first) { &pattern.literal } else { key };
            let folded = match &self.folded {
                Some(rules) => {
                    rules.compare_term(written, &mut folded);
                    &folded
                }
                None => key.as_bytes(),
            };
            let open_words = match self.rules.takes_all_separators() {
                true => key.split(' ').count().min(MOST_WORDS_AS_STEMS),
                false => 0,
            };
            for as_they_are in 0..1 << open_words {
                self.stemmer.stem(written, as_they_are, &mut compared, &mut stemmed);
                let stemmed = stemmed.strip_suffix(' ').unwrap_or(&stemmed);
                if !stemmed.is_empty() {
                    give(folded, stemmed.as_bytes());
                }
            }
        });
    }
}
