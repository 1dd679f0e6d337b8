//! Where a hit may start and end.
//!
//! Mostly the classes of the two characters at a place decide that alone, and [`Class`] has the rule.
//! Two things need more of the text. A wildcard's hit runs on from its literal to the first place where an
//! end holds, so `tea*` takes all of `teapots`. And the `domain` boundary looks past a dot or a colon:
//!
//! ```text
//! www.[evil.com]       a hit: a host name may have more labels before it
//! [evil.com].au        none: but not after it
//! 7.[192.0.2.1]        none: and an address may have neither
//! [2001:db8::1]:5      none: the address goes on
//! ```

use super::place::{Pending, Place};
use crate::text::signs::{DomainChar, DomainContext};
use crate::text::{Class, Rules, Unit, Units, is_letter, utf8};

/// A wildcard extends a hit by at most this many bytes of text at each end.
pub const LONGEST_EXTENSION: usize = 256;

pub struct Ends<'a> {
    start: Place<'a>,
    /// From this place on, no end holds before these units, which follow this class. Many literals of one word may ask.
    passed: Option<(usize, Units<'a>, Class)>,
}

impl<'a> Ends<'a> {
    #[inline]
    pub fn new(start: Place<'a>) -> Self {
        Self { start, passed: None }
    }

    /// The place before `after`, which follow the class `last`, if an end holds there. If it `is_open`, the first
    /// such place that a wildcard reaches.
    #[inline]
    pub fn find(
        &mut self,
        after: &Units<'a>,
        last: Class,
        is_open: bool,
    ) -> Result<Option<usize>, Pending> {
        let at = after.position();
        if !is_open {
            let next = self.start.next(&mut after.clone())?;
            return Ok(holds(self.start, at, last, next)?.then_some(at));
        }
        let known =
            self.passed.take().filter(|(from, units, _)| (*from..=units.position()).contains(&at));
        let (_, units, last) =
            self.passed.insert(known.unwrap_or_else(|| (at, after.clone(), last)));
        while units.position() <= at + LONGEST_EXTENSION {
            let mut onward = units.clone();
            let next = self.start.next(&mut onward)?;
            if holds(self.start, units.position(), *last, next)? {
                return Ok(Some(units.position()));
            }
            let Some(unit) = next.filter(|&unit| !ends_line(self.start.input.text, unit)) else {
                break;
            };
            (*units, *last) = (onward, unit.last);
        }
        Ok(None)
    }
}

#[inline]
fn holds(start: Place<'_>, end: usize, last: Class, next: Option<Unit>) -> Result<bool, Pending> {
    Ok(last.end_holds(next.map_or(Class::default(), |unit| unit.first))
        && domain_end_holds(start, end)?)
}

/// No wildcard extends over the end of a line, even where white space is a word character.
pub fn ends_line(text: &[u8], unit: Unit) -> bool {
    matches!(text[unit.start], b'\n' | b'\r')
}

/// Whether the `domain` rule surely has nothing against a hit that starts at `at`.
#[inline(always)]
pub fn is_plain_domain_start(rules: &Rules, text: &[u8], at: usize) -> bool {
    text.get(at.wrapping_sub(1)).is_some_and(|&byte| is_plain(rules, byte))
}

/// The same for one that ends there, as at the end of a sentence.
#[inline(always)]
pub fn is_plain_domain_end(rules: &Rules, text: &[u8], at: usize) -> bool {
    let is_last = |byte: u8| rules.class(' ').is_gap() & ((byte == b' ') | (byte == b'\n'));
    text.get(at..)
        .and_then(<[u8]>::first_chunk)
        .is_some_and(|&[byte, next]| is_plain(rules, byte) | is_last(next))
}

#[inline(always)]
fn is_plain(rules: &Rules, byte: u8) -> bool {
    (byte.is_ascii() | !rules.folding().reshapes()) & (byte != b'.') & (byte != b':')
}

/// Whether the `domain` rule lets a hit from `start` to `end` start there.
pub fn domain_start_holds(start: Place<'_>, end: usize) -> bool {
    let text = start.input.text;
    if !start.rules().is_for_domains() || is_plain_domain_start(start.rules(), text, start.at) {
        return true;
    }
    let before = start.input.domain_context.before(start.rules(), text, start.at);
    let goes_on = (before.add_label() && !HitForm::of(start, end).is_host())
        || (before.add_group() && HitForm::of(start, end).is_open_address());
    !goes_on
}

/// Whether it may end there.
pub fn domain_end_holds(start: Place<'_>, end: usize) -> Result<bool, Pending> {
    if !start.rules().is_for_domains() || is_plain_domain_end(start.rules(), start.input.text, end)
    {
        return Ok(true);
    }
    let mut units = start.on_to(end).units();
    let mut after = DomainContext::default();
    let mut read = 0;
    while read < DomainContext::LEN
        && !after.0[..read].contains(&DomainChar::Other)
        && start.next(&mut units)?.is_some()
    {
        for (room, domain_char) in
            after.0[read..].iter_mut().zip(DomainChar::of_form(start.rules(), units.form()))
        {
            (*room, read) = (domain_char, read + 1);
        }
    }
    Ok(!(after.add_label() || (after.add_group() && HitForm::of(start, end).is_open_address())))
}

/// The compared form of a hit.
struct HitForm(Vec<u8>);

impl HitForm {
    fn of(start: Place<'_>, end: usize) -> Self {
        let mut units = start.units();
        let mut form = Vec::new();
        while units.position() < end && units.advance().is_some() {
            form.extend_from_slice(units.form());
        }
        Self(form)
    }

    fn is_host(&self) -> bool {
        !self.0.contains(&b'@') && utf8::chars(&self.0).any(is_letter)
    }

    /// Whether it is part of an IPv6 address, and not all eight groups of one.
    fn is_open_address(&self) -> bool {
        let groups = || self.0.split(|&byte| byte == b':');
        let is_whole = groups().count() == 8 && groups().all(|group| !group.is_empty());
        groups().count() > 1 && groups().flatten().all(u8::is_ascii_hexdigit) && !is_whole
    }
}
