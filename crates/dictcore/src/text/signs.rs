//! What the `domain` rule needs to know of the few characters beyond one end of a hit.

use super::rules::Rules;
use super::units::Units;
use super::{sequence, utf8};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DomainChar {
    #[default]
    Other,
    Dot,
    Colon,
    HexDigit,
    /// Any other word character.
    Word,
}

impl DomainChar {
    /// One for each character of a unit's form, and at least one.
    pub fn of_form(rules: &Rules, form: &[u8]) -> impl Iterator<Item = Self> {
        let domain_context = utf8::chars(form).map(|c| match c {
            _ if c.is_ascii_hexdigit() => Self::HexDigit,
            _ if rules.class(c).is_word() => Self::Word,
            '.' => Self::Dot,
            ':' => Self::Colon,
            _ => Self::Other,
        });
        domain_context.chain(utf8::chars(form).next().is_none().then_some(Self::Other))
    }
}

/// The nearest is first. There is room for a colon, the four digits of a group, and what ends those.
#[derive(Clone, Copy, Debug, Default)]
pub struct DomainContext(pub [DomainChar; DomainContext::LEN]);

impl DomainContext {
    pub const LEN: usize = 6;

    /// Those before `position`, where a unit starts. `self` are those before `text`.
    pub fn before(mut self, rules: &Rules, text: &[u8], position: usize) -> Self {
        let back = |at: usize, _| sequence::start_of(rules, text, 0, at.saturating_sub(1));
        let mut units = Units::new(rules, text, (0..Self::LEN).fold(position, back));
        while units.position() < position && units.advance().is_some() {
            for domain_char in DomainChar::of_form(rules, units.form()) {
                self.0.rotate_right(1);
                self.0[0] = domain_char;
            }
        }
        self
    }

    /// Whether they are another label of a name.
    pub fn add_label(self) -> bool {
        matches!(self.0, [DomainChar::Dot, DomainChar::HexDigit | DomainChar::Word, ..])
    }

    /// Whether they are another group of an IPv6 address, or its `::`.
    pub fn add_group(self) -> bool {
        let [DomainChar::Colon, rest @ ..] = self.0 else { return false };
        match rest.iter().position(|&domain_char| domain_char != DomainChar::HexDigit) {
            Some(0) => rest[0] == DomainChar::Colon,
            Some(digits) => rest[digits] != DomainChar::Word,
            None => false,
        }
    }
}
