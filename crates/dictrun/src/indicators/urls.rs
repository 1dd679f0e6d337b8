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
        match self.is_case_sensitive {
            true => compared.extend(url.rest.as_bytes()),
            false => compared.extend(url.rest.to_lowercase().as_bytes()),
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

    fn id_of(&self, url: &Url<'_>) -> Option<u32> {
        let host = host_key(url.host);
        let longest = *self.hosts.get(&host)?;
        let (compared, start) = self.compared(host, url);
        let rest = &compared[start..];
        let mut lens = (1..=longest.min(rest.len())).rev().filter(|&len| is_boundary(rest, len));
        lens.find_map(|len| self.ids.get(&xxh3_128(&compared[..start + len])).copied())
    }

    /// Most URLs are of no listed host, and this spares them being read to their end.
    fn may_have(&self, text: &[u8], host: usize) -> bool {
        let is_plain = |byte: &&u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-');
        let name = &text[host..][..text[host..].iter().take(256).take_while(is_plain).count()];
        let is_all = matches!(text.get(host + name.len()), Some(b'/' | b' ' | b'"'))
            && !name.ends_with(b".");
        !is_all || self.hosts.contains_key(&xxh3_128(name))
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
        let (start, host) =
            match slash.checked_sub(1).filter(|&colon| text[colon..].starts_with(b"://")) {
                Some(colon) if self.may_have(text, slash + 2) => {
                    (scheme_start(text, colon)?, slash + 2)
                }
                Some(_) => return None,
                None => bare_start(text, slash)
                    .filter(|&start| self.may_have(text, start))
                    .map(|start| (start, start))?,
            };
        let end = end_of(text, start, run_end(text, host, 256, is_word));
        let id = self.id_of(&Url::parse(str::from_utf8(&text[start..end]).ok()?)?)?;
        Some(Hit::of_term(id, start..end))
    }
}
