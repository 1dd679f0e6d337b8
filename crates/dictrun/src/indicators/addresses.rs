//! Listed addresses in any spelling, and the addresses in listed ranges.

use std::net::IpAddr;

use dictcore::{Dictionary, Hit};

use super::ranges::{Range, Ranges};
use crate::patterns::anchors::{Around, Places};
use crate::patterns::characters::{char_at, char_before, is_word};
use crate::patterns::ip::{self, address_at, has_tcpdumps_port};
use crate::patterns::shape::Shape;

/// Those of a list, by version. An address of IPv6 that maps one of IPv4 is that one.
#[derive(Default)]
pub struct Listed([Vec<Range>; 2]);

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
        self.0[version].push(Range { first, last, id });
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

/// Whether a word or a name goes on beside an address. A dash between two numbers joins none.
#[inline(always)]
fn joins(beside: char, beyond: impl Fn() -> char) -> bool {
    match beside {
        '_' => true,
        '-' => !beyond().is_ascii_digit(),
        '.' => is_word(beyond()),
        _ => false,
    }
}

impl Shape for Addresses {
    const REACH: usize = ip::REACH;
    const IS_ASCII: bool = true;

    #[inline(always)]
    fn anchors(around: Around<'_>) -> Places {
        ip::anchors(around)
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
