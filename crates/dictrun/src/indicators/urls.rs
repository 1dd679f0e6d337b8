//! The URLs that begin with a listed one. The hit is all of the URL, and the longest beginning is its term.

use std::borrow::Cow;
use std::ops::Range;

use dictc::indicators::Url;
use dictcore::Hit;
use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::patterns::anchors;
use crate::patterns::characters::{char_at, char_before, is_word, run_end, run_start};
use crate::patterns::shape::Shape;
use crate::patterns::url::{self, end_of, host_around, scheme_start};

/// How far before its path the last dot of a host may be, where no scheme marks the URL.
const LONGEST_ENDING: usize = 30;

/// The bytes of a user, a host and a port, and of a term and the character after it.
const LONGEST_PLACE: usize = 320;
const LONGEST_LISTED: usize = 1032;

/// Both tables go by a hash of 128 bits, which is as good as the text.
pub struct Urls {
    /// For each host, the longest rest that is listed with it.
    hosts: HashMap<u128, usize>,
    ids: HashMap<u128, u32>,
    is_case_sensitive: bool,
}

fn host_key(host: &str) -> u128 {
    let is_plain = host.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
    let plain: Cow<'_, str> = match is_plain {
        true => host.into(),
        false => idna::domain_to_ascii(host).unwrap_or_else(|_| host.to_lowercase()).into(),
    };
    xxh3_128(plain.as_bytes())
}

/// Whether a listed URL may end here, as a term may under the `domain` boundary.
fn is_boundary(rest: &[u8], at: usize) -> bool {
    let is_in_word = |c: char| is_word(c) || c == '-' || c == '_';
    let next = char_at(rest, at);
    !is_in_word(char_before(rest, at))
        || !(is_in_word(next) || (next == '.' && is_in_word(char_at(rest, at + 1))))
}

impl Urls {
    pub fn new(is_case_sensitive: bool) -> Self {
        Self { hosts: HashMap::default(), ids: HashMap::default(), is_case_sensitive }
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    /// All that is compared, and where the rest starts in it.
    fn compared(&self, host: u128, url: &Url<'_>) -> (Vec<u8>, usize) {
        let mut compared = Vec::with_capacity(url.rest.len() + 32);
        compared.extend(host.to_le_bytes());
        compared.extend(url.port.unwrap_or(0).to_le_bytes());
        compared.extend(
            url.other_scheme().unwrap_or_default().bytes().map(|byte| byte.to_ascii_lowercase()),
        );
        let start = compared.len();
        compared.extend((!url.rest.starts_with('/')).then_some(b'/'));
        compared.extend(url.rest.as_bytes());
        if !self.is_case_sensitive {
            compared[start..].make_ascii_lowercase();
        }
        (compared, start)
    }

    pub fn add(&mut self, url: &Url<'_>, id: u32) {
        let host = host_key(url.host);
        let (compared, start) = self.compared(host, url);
        let longest = self.hosts.entry(host).or_default();
        *longest = (compared.len() - start).max(*longest);
        self.ids.entry(xxh3_128(&compared)).or_insert(id);
    }

    /// The longest listed beginning: its term, and how much of the rest it has.
    fn longest_in(&self, url: &Url<'_>) -> Option<(u32, usize)> {
        let host = host_key(url.host);
        let longest = *self.hosts.get(&host)?;
        let (compared, start) = self.compared(host, url);
        let rest = &compared[start..];
        let mut lens = (1..=longest.min(rest.len())).rev().filter(|&len| is_boundary(rest, len));
        let added = rest.len() - url.rest.len();
        lens.find_map(|len| {
            Some((*self.ids.get(&xxh3_128(&compared[..start + len]))?, len - added))
        })
    }

    fn is_listed(&self, text: &[u8]) -> bool {
        let url = text.contains(&b'/').then(|| Url::parse(str::from_utf8(text).ok()?)).flatten();
        url.is_some_and(|url| self.longest_in(&url).is_some_and(|(_, len)| len == url.rest.len()))
    }

    /// Where the rest starts, if the host at `at` is listed. Most are not, and this spares them being read to their end.
    fn past_listed_host(&self, text: &[u8], at: usize) -> Option<usize> {
        let is_plain = |byte: &&u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-');
        let name =
            &text[at..][..text[at..].iter().take(LONGEST_PLACE).take_while(is_plain).count()];
        if matches!(text.get(at + name.len()), Some(b'/' | b' ' | b'"')) && !name.ends_with(b".") {
            return self.hosts.contains_key(&xxh3_128(name)).then_some(at + name.len());
        }
        let end = run_end(text, at, LONGEST_PLACE, |c| is_word(c) || "-_.:@%[]".contains(c));
        let place = str::from_utf8(&text[at..end]).ok()?.trim_end_matches(['.', ':', '[']);
        let place = if place.contains('[') { place } else { place.trim_end_matches(']') };
        let host = host_key(Url::parse(&format!("http://{place}"))?.host);
        self.hosts.contains_key(&host).then_some(if char_at(text, end) == '/' {
            end
        } else {
            at + place.len()
        })
    }
}

/// Where the URL without a scheme starts whose path does so at `slash`.
fn bare_start(text: &[u8], slash: usize) -> Option<usize> {
    let ending = run_start(text, slash, LONGEST_ENDING, |c| is_word(c) || c == '-' || c == ':');
    let is_near = ending < slash && slash - ending < LONGEST_ENDING;
    let dot = ending.checked_sub(1).filter(|&dot| is_near && text[dot] == b'.')?;
    let start = host_around(text, dot).start;
    (start < dot && !text[..start].ends_with(b"://") && char_before(text, start) != '@')
        .then_some(start)
}

impl Shape for Urls {
    const REACH: usize = url::LONGEST + 128;
    const IS_ASCII: bool = true;
    const IS_ONE_WORD: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        let classes = |byte: anchors::Bytes| {
            let is_in_ending =
                byte.is_alphanumeric() | byte.is(b'-') | byte.is(b':') | byte.is_beyond_ascii();
            [byte.is(b'/'), byte.is(b':'), byte.is(b'.'), is_in_ending]
        };
        anchors::find(text, range, found, classes, |[slash, colon, dot, ending]| {
            let lens = (1..LONGEST_ENDING as i32).rev();
            let follows_host =
                lens.fold(0, |places, len| ending.at(-len) & (places | dot.at(-len - 1)));
            slash.at(0) & (follows_host | (colon.at(-1) & slash.at(1)))
        });
    }

    fn hit_at(&self, text: &[u8], anchor: usize, _: bool) -> Option<Hit> {
        let slash = (text[anchor] == b'/').then_some(anchor)?;
        let colon = slash.checked_sub(1).filter(|&colon| text[colon..].starts_with(b"://"));
        let host = colon.map_or_else(|| bare_start(text, slash), |_| Some(slash + 2))?;
        let rest = self.past_listed_host(text, host)?;
        let start = colon.map_or(Some(host), |colon| scheme_start(text, colon))?;
        let has_rest = matches!(char_at(text, rest), '/' | '?' | '#');
        // A listed URL may have signs that would end another.
        let word_end = run_end(text, rest, if has_rest { LONGEST_LISTED } else { 0 }, |c| c > ' ');
        let (id, len) =
            self.longest_in(&Url::parse(str::from_utf8(&text[start..word_end]).ok()?)?)?;
        Some(Hit::of_term(id, start..if has_rest { end_of(text, start, rest + len) } else { rest }))
    }

    /// The dictionary would find a listed URL under any subdomain or scheme.
    fn rule_out(&self, text: &[u8], hits: &mut Vec<Hit>) {
        hits.retain(|hit| !self.is_listed(&text[hit.range()]));
    }
}
