//! Gives the keys of a spelling, with the kind of each.

use dictcore::internal::format::senses::{INNER_LITERAL, LEADING_LITERAL, Role, SenseKind};
use dictcore::internal::text::Rules;
use dictcore::{Fold, Settings, Trait, Traits};

use super::glyphs::{self, Glyph};
use super::pattern::Pattern;
use super::variants::{self, MOST_OPTIONAL_SEPARATORS};

pub struct Speller<'a> {
    settings: &'a Settings,
    rules: &'a Rules,
    /// These are kept for their room.
    glyphs: Vec<Glyph>,
    variant: Vec<Glyph>,
    key: String,
}

impl<'a> Speller<'a> {
    pub fn new(settings: &'a Settings, rules: &'a Rules) -> Self {
        Self { settings, rules, glyphs: Vec::new(), variant: Vec::new(), key: String::new() }
    }

    /// Whether a term can have a key other than its compared form, or ask something of the text.
    pub fn is_needed(settings: &Settings) -> bool {
        Self::sets_terms_apart(settings)
            || settings.has_plurals()
            || [Fold::Accents, Fold::Punctuation].into_iter().any(|fold| settings.has_fold(fold))
    }

    /// Whether two terms can have the same compared form.
    pub fn sets_terms_apart(settings: &Settings) -> bool {
        settings.is_smart_case() || settings.is_for_names() || settings.has_wildcards()
    }

    /// The kind of a spelling's first key. Spellings with the same compared form are one term if these are equal.
    pub fn kind(&mut self, spelling: &str, traits: Traits) -> SenseKind {
        let traits = if self.settings.is_for_names() { traits } else { Traits::NONE };
        self.read(&Pattern::new(self.settings, spelling), traits)
    }

    /// Only the capitals that the text must have stay capitals.
    fn read_glyphs(&mut self, literal: &str, pattern: &Pattern<'_>, traits: Traits) {
        glyphs::read(self.rules, literal, [pattern.open_start, pattern.open_end], &mut self.glyphs);
        if self.settings.is_smart_case() {
            return;
        }
        let needs_capitals = traits.has(Trait::Capitals) && !self.settings.is_case_sensitive();
        let mut starts_word = true;
        for glyph in &mut self.glyphs {
            // `McDonald` is often written `Mcdonald`.
            glyph.is_capital &= needs_capitals && (starts_word || !traits.has(Trait::Person));
            starts_word = glyph.is_space();
        }
    }

    fn read(&mut self, pattern: &Pattern<'_>, traits: Traits) -> SenseKind {
        let Pattern { open_start, open_end, .. } = *pattern;
        self.read_glyphs(&pattern.literal, pattern, traits);
        let is_open = open_start || open_end;
        let capitals = capitals(&self.glyphs);
        SenseKind {
            role: if is_open { Role::Variant } else { Role::Listed },
            literal_len: if is_open { self.glyphs.len() as u16 } else { 0 },
            capital_count: capitals.len() as u16,
            capitals,
            open_start,
            open_end,
            ..SenseKind::default()
        }
    }

    /// The first is the spelling's own, or its literal's. A key may come twice.
    pub fn for_each_key(
        &mut self,
        spelling: &str,
        traits: Traits,
        mut give: impl FnMut(&[u8], &SenseKind),
    ) {
        let pattern = Pattern::new(self.settings, spelling);
        let mut kind = self.read(&pattern, traits);
        let has_plurals =
            self.settings.has_plurals() && !pattern.open_end && variants::has_plurals(&self.glyphs);
        self.give_variants(has_plurals, &mut kind, &mut give);
        if self.settings.has_fold(Fold::Accents)
            && let Some(respelled) =
                variants::with_umlauts_spelled_out(self.settings, &pattern.literal)
        {
            self.read_glyphs(&respelled, &pattern, traits);
            self.give_variants(has_plurals, &mut kind, &mut give);
        }
    }

    /// Those of the glyphs in hand.
    fn give_variants(
        &mut self,
        has_plurals: bool,
        kind: &mut SenseKind,
        give: &mut impl FnMut(&[u8], &SenseKind),
    ) {
        let Self { settings, rules, glyphs, variant, key } = self;
        let is_twin = rules.takes_all_separators();
        let mut optional = match settings.has_fold(Fold::Punctuation) {
            true => variants::optional_separators(glyphs, is_twin).collect(),
            false => Vec::new(),
        };
        // A twin leaves out all of the later separators, or none.
        let mut later = optional.split_off(optional.len().min(MOST_OPTIONAL_SEPARATORS));
        later.retain(|&at| is_twin && glyphs[at].is_space());
        for choice in 0..1 << (optional.len() + usize::from(!later.is_empty())) {
            let toggled = optional.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 != 0);
            let later = later.iter().filter(|_| choice >> optional.len() != 0);
            variants::toggle_separators(
                glyphs,
                toggled.map(|(_, at)| at).chain(later).copied(),
                variant,
            );
            let plurals = has_plurals.then(|| variants::plurals(variant));
            for (kept, ending) in
                [(variant.len(), "")].into_iter().chain(plurals.into_iter().flatten())
            {
                key.clear();
                key.extend(kind.is_open().then_some(char::from(if kind.open_start {
                    INNER_LITERAL
                } else {
                    LEADING_LITERAL
                })));
                key.extend(variant[..kept].iter().map(|glyph| glyph.c));
                key.push_str(ending);
                kind.capitals = capitals(&variant[..kept]);
                give(key.as_bytes(), kind);
                kind.role = Role::Variant;
            }
        }
    }
}

fn capitals(glyphs: &[Glyph]) -> Vec<u16> {
    (0..).zip(glyphs).filter(|(_, glyph)| glyph.is_capital).map(|(place, _)| place).collect()
}
