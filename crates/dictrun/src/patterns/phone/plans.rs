//! Which numbers each country has, and how they are dialled there. The table is libphonenumber's, by way of `build.rs`.

use std::borrow::Cow;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use crate::patterns::digits::value_of;

/// All that share a calling code.
pub struct Country {
    pub code: u16,
    /// Those that are valid, without any prefix.
    numbers: &'static str,
    /// How a number starts, its groups, and whether it is written with the trunk prefix. The first that fits counts.
    formats: &'static [(&'static str, &'static str, bool)],
    /// The main one is first.
    regions: &'static [Dialling],
}

struct Dialling {
    id: &'static str,
    /// The prefix for calling abroad, and the one for calling within the country.
    exit: Option<&'static str>,
    trunk: Option<&'static str>,
    /// What takes the trunk prefix's place, if its last group matched.
    rewrite: Option<&'static str>,
}

static COUNTRIES: &[Country] = &include!(concat!(env!("OUT_DIR"), "/countries.rs"));
/// By calling code. Each is compiled when it is first met.
static NUMBERS: [OnceLock<Regex>; 1000] = [const { OnceLock::new() }; 1000];
static MAIN_REGIONS: [OnceLock<Region>; 1000] = [const { OnceLock::new() }; 1000];

fn compiled(pattern: &str) -> Regex {
    let regex = Regex::builder().syntax(syntax::Config::new().unicode(false)).build(pattern);
    regex.expect("a test compiles every plan")
}

impl Country {
    pub fn with_code(code: u16) -> Option<&'static Self> {
        COUNTRIES.binary_search_by_key(&code, |it| it.code).ok().map(|place| &COUNTRIES[place])
    }

    /// The one whose code `digits` start with, and the rest of them.
    pub fn of(digits: &[u8]) -> Option<(&'static Self, &[u8])> {
        (1..=3).filter(|_| digits.first() != Some(&b'0')).find_map(|len| {
            let (code, rest) = digits.split_at_checked(len)?;
            Some((Self::with_code(value_of(code) as u16)?, rest))
        })
    }

    pub fn has(&self, national: &[u8]) -> bool {
        let numbers = || compiled(&format!("^(?:{})$", self.numbers));
        NUMBERS[usize::from(self.code)].get_or_init(numbers).is_match(national)
    }

    /// The valid number that follows its code. People also leave the trunk prefix in, as in `+44 (0)20`.
    pub fn number_in<'d>(&'static self, digits: &'d [u8]) -> Option<Cow<'d, [u8]>> {
        if self.has(digits) {
            return Some(digits.into());
        }
        let main = MAIN_REGIONS[usize::from(self.code)]
            .get_or_init(|| Region::new(self, &self.regions[0]));
        main.past_trunk(digits).filter(|national| self.has(national))
    }
}

/// Where a number without a `+` is dialled.
pub struct Region {
    pub id: &'static str,
    pub country: &'static Country,
    exit: Option<Regex>,
    trunk: Option<Regex>,
    rewrite: Option<&'static str>,
    formats: OnceLock<Vec<[Regex; 2]>>,
}

impl Region {
    /// By its two letters, in any case. People know `GB` as `UK`.
    pub fn named(name: &str) -> Option<Self> {
        let name = if name.eq_ignore_ascii_case("UK") { "GB" } else { name };
        COUNTRIES.iter().filter(|_| name.len() == 2).find_map(|country| {
            let dialling = country.regions.iter().find(|it| it.id.eq_ignore_ascii_case(name))?;
            Some(Self::new(country, dialling))
        })
    }

    fn new(country: &'static Country, &Dialling { id, exit, trunk, rewrite }: &Dialling) -> Self {
        let [exit, trunk] =
            [exit, trunk].map(|prefix| Some(compiled(&format!("^(?:{})", prefix?))));
        Self { id, country, exit, trunk, rewrite, formats: OnceLock::new() }
    }

    pub fn past_exit<'d>(&self, digits: &'d [u8]) -> Option<&'d [u8]> {
        Some(&digits[self.exit.as_ref()?.find(digits)?.end()..])
    }

    fn past_trunk<'d>(&self, digits: &'d [u8]) -> Option<Cow<'d, [u8]>> {
        let trunk = self.trunk.as_ref()?;
        let rest = &digits[trunk.find(digits)?.end()..];
        let Some(rewrite) = self.rewrite else { return Some(rest.into()) };
        let mut groups = trunk.create_captures();
        trunk.captures(digits, &mut groups);
        Some(match groups.get_group(groups.group_len() - 1) {
            Some(_) => {
                [&groups.interpolate_bytes(digits, rewrite.as_bytes()), rest].concat().into()
            }
            None => rest.into(),
        })
    }

    /// The valid number that these digits are here. They must have the trunk prefix if such numbers are written with it.
    pub fn national<'d>(&self, digits: &'d [u8]) -> Option<Cow<'d, [u8]>> {
        let with_trunk = self.past_trunk(digits).filter(|national| self.country.has(national));
        with_trunk.or_else(|| {
            (self.country.has(digits) && !self.needs_trunk(digits)).then(|| digits.into())
        })
    }

    fn needs_trunk(&self, national: &[u8]) -> bool {
        let listed = self.country.formats;
        listed.iter().any(|&(.., needs_it)| needs_it) && {
            let compile = |&(start, groups, _): &(&str, &str, bool)| {
                [format!("^(?:{start})"), format!("^(?:{groups})$")].map(|it| compiled(&it))
            };
            let formats = self.formats.get_or_init(|| listed.iter().map(compile).collect());
            let fits = |format: &[Regex; 2]| format.iter().all(|part| part.is_match(national));
            formats.iter().position(fits).is_some_and(|place| listed[place].2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plan_compiles_and_has_no_number_of_zeros_alone() {
        assert!(COUNTRIES.len() > 200);
        for country in COUNTRIES {
            assert!(!country.has(b"000"), "{}", country.code);
            for region in country.regions.iter().map(|dialling| Region::new(country, dialling)) {
                assert!(!region.needs_trunk(b""), "{}", region.id);
            }
        }
    }
}
