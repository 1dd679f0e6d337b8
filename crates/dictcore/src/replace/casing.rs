//! Gives a replacement the case of the text that it replaces.

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pattern {
    Other,
    Lower,
    Upper,
    /// `Ice cream`, `Ice` or `I`.
    FirstWord,
    /// `Ice Cream`.
    EachWord,
}

/// A pattern, and how far a replacement that comes in parts has got.
#[derive(Clone, Copy)]
pub struct Casing {
    pattern: Pattern,
    capital_is_due: bool,
}

fn is_capital(c: char) -> bool {
    // Not `is_uppercase`, which leaves out title-case letters such as `ǅ`.
    c.to_lowercase().ne([c])
}

pub fn differs_only_in_case(a: &str, b: &str) -> bool {
    a != b && a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

impl Casing {
    pub const AS_IT_IS: Self = Self { pattern: Pattern::Other, capital_is_due: false };

    pub fn of(text: &[u8]) -> Self {
        let mut letters = 0;
        let mut capitals = 0;
        let mut words = 0;
        let mut capitalised_words = 0;
        let mut starts_with_capital = false;
        let mut has_inner_capital = false;
        for word in String::from_utf8_lossy(text).split_whitespace() {
            let mut is_first = true;
            let mut after_letter = false;
            for c in word.chars() {
                let is_capital = is_capital(c);
                let is_small = c.is_lowercase();
                if is_capital || is_small {
                    starts_with_capital |= letters == 0 && is_capital;
                    has_inner_capital |= after_letter && is_capital;
                    letters += 1;
                    capitals += usize::from(is_capital);
                    words += usize::from(is_first);
                    capitalised_words += usize::from(std::mem::take(&mut is_first) && is_capital);
                }
                after_letter = is_capital || is_small;
            }
        }
        let pattern = match (letters, capitals) {
            (0, _) => Pattern::Other,
            (_, 0) => Pattern::Lower,
            (2.., _) if capitals == letters => Pattern::Upper,
            _ if !starts_with_capital || has_inner_capital => Pattern::Other,
            _ if words > 1 && capitalised_words == words => Pattern::EachWord,
            _ => Pattern::FirstWord,
        };
        Self { pattern, capital_is_due: true }
    }

    /// Something that keeps its own case came between two parts.
    pub fn pass_a_word(&mut self) {
        self.capital_is_due = false;
    }

    pub fn append(&mut self, text: &str, out: &mut Vec<u8>) {
        match self.pattern {
            Pattern::Other => out.extend_from_slice(text.as_bytes()),
            Pattern::Lower => out.extend_from_slice(text.to_lowercase().as_bytes()),
            Pattern::Upper => out.extend_from_slice(text.to_uppercase().as_bytes()),
            // A name's own capitals stay, as in `New York`, unless it has nothing else.
            _ if text.contains(char::is_lowercase) => self.capitalise(text, out),
            _ => self.capitalise(&text.to_lowercase(), out),
        }
    }

    fn capitalise(&mut self, text: &str, out: &mut Vec<u8>) {
        let mut push = |c: char| out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        for c in text.chars() {
            if c.is_alphanumeric() && std::mem::take(&mut self.capital_is_due) {
                // The capital of `ﬁ` is two letters, of which only the first is wanted large.
                let mut capitals = c.to_uppercase();
                capitals.next().into_iter().for_each(&mut push);
                capitals.flat_map(char::to_lowercase).for_each(&mut push);
            } else {
                self.capital_is_due |= self.pattern == Pattern::EachWord && c.is_whitespace();
                push(c);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_pattern() {
        for (hit, replacement, expected) in [
            ("color", "Colour", "colour"),
            ("Color", "colour", "Colour"),
            ("Color", "COLOUR", "Colour"),
            ("COLOR", "colour", "COLOUR"),
            ("cOLor", "coLour", "coLour"),
            ("McCoy", "doctor", "doctor"),
            ("I", "we", "We"),
            ("Gotham", "New York", "New York"),
            ("Ice cream", "frozen dessert", "Frozen dessert"),
            ("Ice\nCream", "[frozen dessert]", "[Frozen Dessert]"),
            ("Jean-Luc", "the captain", "The captain"),
            ("Don't", "do not", "Do not"),
            ("R2D2", "straße", "STRASSE"),
            ("Ёлка", "ﬁr", "Fir"),
            ("E\u{301}te", "été", "Été"),
            ("οδός", "ΔΡΟΜΟΣ", "δρομος"),
            ("東京", "Tokyo", "Tokyo"),
        ] {
            let mut out = Vec::new();
            super::Casing::of(hit.as_bytes()).append(replacement, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected, "{hit}");
        }
    }
}
