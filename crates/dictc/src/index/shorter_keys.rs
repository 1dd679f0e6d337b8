//! Works out what the keys that a key starts with mean to a search that has found it.

use dictcore::internal::format::senses::{Role, SenseKind, ShorterKeys};
use dictcore::internal::text::Rules;

/// A key that can hit.
struct Ancestor<'a> {
    form: &'a [u8],
    is_open: bool,
    is_exception: bool,
    longest_literal: u16,
}

/// The keys that the last one starts with, and that one.
pub struct Ancestors<'a> {
    rules: &'a Rules,
    ancestors: Vec<Ancestor<'a>>,
}

impl<'a> Ancestors<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        Self { rules, ancestors: Vec::new() }
    }

    /// Keys come in order.
    pub fn add<'m>(
        &mut self,
        form: &'a [u8],
        kinds: impl Iterator<Item = &'m SenseKind> + Clone,
    ) -> ShorterKeys {
        while self.ancestors.pop_if(|last| !form.starts_with(last.form)).is_some() {}
        let kinds = kinds.filter(|kind| kind.role != Role::Wildcard);
        let literal_lens = || kinds.clone().map(|kind| kind.literal_len);
        let mut shorter_keys = ShorterKeys::default();
        for shorter in &self.ancestors {
            let text = |form| str::from_utf8(form).expect("compared forms are UTF-8");
            if shorter.is_open {
                // Both may be extended to the same end, and a variant may be longer than its term.
                shorter_keys.may_hit = true;
                shorter_keys.may_matter |= shorter.is_exception
                    || literal_lens().any(|len| len <= shorter.longest_literal);
            } else if self.rules.end_holds_inside(form, shorter.form.len()) {
                // It spares nothing of this key's hit, but may spare a hit that starts later.
                shorter_keys.may_hit = true;
                shorter_keys.may_matter |=
                    shorter.is_exception && self.rules.has_start_inside(text(shorter.form));
            }
        }
        self.ancestors.extend(literal_lens().max().map(|longest_literal| Ancestor {
            form,
            is_open: kinds.clone().any(SenseKind::is_open),
            is_exception: kinds.clone().any(|kind| kind.role == Role::Exception),
            longest_literal,
        }));
        shorter_keys
    }
}
