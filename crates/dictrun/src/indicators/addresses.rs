//! Listed addresses in any spelling, and the addresses in listed ranges.

use std::net::IpAddr;
use std::ops::Range;

use dictcore::{Dictionary, Hit};

use super::ranges::{Interval, Ranges};
use crate::patterns::anchors;
use crate::patterns::characters::{char_at, char_before, is_word};
use crate::patterns::ip::{self, address_at, has_tcpdumps_port};
use crate::patterns::shape::Shape;

/// Those of a list, by version. An address of IPv6 that maps one of IPv4 is that one.
#[derive(Default)]
pub struct Listed([Vec<Interval>; 2]);

pub struct Addresses {
    /// It has the addresses of IPv4 that are listed plainly.
    dictionary: Dictionary,
    v4: Ranges,
    v6: Ranges,
}

impl Listed {
    pub fn add(&mut self, first: IpAddr, last: IpAddr, id: u32) {
        let (version, [first, last]) = match [first, last].map(|end| (end, end.to_canonical())) {
            [(_, IpAddr::V4(first)), (_, IpAddr::V4(last))] => {
                (0, [first, last].map(|end| end.to_bits().into()))
            }
            [(IpAddr::V6(first), _), (IpAddr::V6(last), _)] => {
                (1, [first, last].map(|end| end.to_bits()))
            }
            _ => return,
        };
        self.0[version].push(Interval { first, last, id });
    }

    pub fn finish(self, dictionary: &Dictionary) -> Addresses {
        let [v4, v6] = self.0;
        Addresses {
            dictionary: dictionary.clone(),
            v4: Ranges::new(v4, 32),
            v6: Ranges::new(v6, 128),
        }
    }
}

impl Addresses {
    /// A list of only names needs no search for addresses.
    pub fn is_empty(&self) -> bool {
        let mut reader = self.dictionary.term_reader();
        let mut numbered =
            (0..=u8::MAX).flat_map(|first| self.dictionary.starting_with(&format!("{first}.")));
        self.v4.is_empty()
            && self.v6.is_empty()
            && numbered.all(|term| reader.text(term).contains(char::is_alphabetic))
    }
}

/// Whether a word or a name goes on beside an address. A dash joins no number and no arrow.
#[inline(always)]
fn joins(beside: char, beyond: impl Fn() -> char) -> bool {
    match beside {
        '_' => true,
        '-' => beyond().is_alphabetic(),
        '.' => is_word(beyond()),
        _ => false,
    }
}

impl Shape for Addresses {
    const REACH: usize = ip::REACH;
    const IS_ASCII: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        let classes = |byte: anchors::Bytes| {
            let [digit, hex, word, dot, colon] = ip::classes(byte);
            [digit, hex, word, dot, colon, byte.is(b'-'), byte.is(b'>')]
        };
        let has_ranges = if self.v4.is_empty() { 0 } else { !0 };
        anchors::find(
            text,
            range,
            found,
            classes,
            |[digit, hex, word, dot, colon, dash, arrow]| {
                let [v4, v6] = ip::starts([digit, hex, word, dot, colon]);
                let may_be_news = dash.at(-1) | dash.any(7..16) | arrow.at(-2) | arrow.any(9..34);
                (v4 & (has_ranges | may_be_news)) | v6
            },
        );
    }

    #[inline]
    fn hit_at(&self, text: &[u8], start: usize, _: bool) -> Option<Hit> {
        let (address, end) = address_at(text, start)?;
        let before = char_before(text, start);
        let next = char_at(text, end);
        let has_port = has_tcpdumps_port(text, start, end);
        // The dictionary has seen to one that stands alone.
        let is_news = has_port || address.is_ipv6() || before == '-' || next == '-';
        if (!is_news && self.v4.is_empty())
            || joins(before, || char_before(text, start - 1))
            || (!has_port && joins(next, || char_at(text, end + 1)))
        {
            return None;
        }
        let of_v4 = match address.to_canonical() {
            IpAddr::V4(v4) => {
                let listed = is_news.then(|| self.dictionary.get(&v4.to_string())).flatten();
                listed.map(|term| term.id()).or_else(|| self.v4.id_of(v4.to_bits().into()))
            }
            IpAddr::V6(_) => None,
        };
        let id = match address {
            IpAddr::V4(_) => of_v4,
            IpAddr::V6(v6) => of_v4.or_else(|| self.v6.id_of(v6.to_bits())),
        };
        Some(Hit::of_term(id?, start..end))
    }
}
