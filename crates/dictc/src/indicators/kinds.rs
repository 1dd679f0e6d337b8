//! What kind of indicator a term is.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::defanged::refanged;
use super::url::Url;

/// Those of MD5, SHA-1 and the SHA-2 family, in hex.
pub const HASH_LENGTHS: [usize; 6] = [32, 40, 56, 64, 96, 128];
/// These end names that the public DNS does not have.
const PRIVATE_ENDINGS: [&str; 12] = [
    "example",
    "test",
    "invalid",
    "localhost",
    "local",
    "localdomain",
    "internal",
    "intranet",
    "lan",
    "corp",
    "onion",
    "bit",
];

/// What a term is, once it is [`refanged`].
#[derive(Debug, PartialEq, Eq)]
pub enum Indicator<'t> {
    /// Without a dot at either end. Its last label need not be a known one.
    Host(&'t str),
    /// The first and the last of a range, or one address twice.
    Addresses(IpAddr, IpAddr),
    /// It has a scheme or a path.
    Url(Url<'t>),
    /// It is all hex digits.
    Hash,
}

impl<'t> Indicator<'t> {
    /// `None` for any other term.
    pub fn of(term: &'t str) -> Option<Self> {
        if is_hash(term.as_bytes()) {
            return Some(Self::Hash);
        }
        if let Some((first, last)) = addresses(term) {
            return Some(Self::Addresses(first, last));
        }
        let host = term.trim_matches('.');
        if is_host(host) { Some(Self::Host(host)) } else { Url::parse(term).map(Self::Url) }
    }
}

/// Whether it has the digits and the length of one.
pub fn is_hash(text: &[u8]) -> bool {
    HASH_LENGTHS.contains(&text.len()) && text.iter().all(u8::is_ascii_hexdigit)
}

/// Whether names end in this label, in any case.
pub fn is_top_level(label: &str) -> bool {
    let is_known = |label: &str| tld::exist(label) || PRIVATE_ENDINGS.contains(&label);
    match label.is_ascii() {
        true if label.contains(char::is_uppercase) => is_known(&label.to_lowercase()),
        true => is_known(label),
        false => idna::domain_to_ascii(label).is_ok_and(|label| is_known(&label)),
    }
}

fn is_host(name: &str) -> bool {
    let is_label = |label: &str| {
        !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
    };
    name.contains('.') && name.split('.').all(is_label)
}

/// Whether a term counts towards a list of indicators. `Node.js` and `and/or` do not.
pub(crate) fn is_sure(term: &str) -> bool {
    let is_sure_host = |host: &str| {
        host.parse::<IpAddr>().is_ok() || host.rsplit('.').next().is_some_and(is_top_level)
    };
    let term = refanged(term);
    let term = term.strip_prefix("*.").unwrap_or(&term);
    let without_port = term.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    match Indicator::of(term).or_else(|| Indicator::of(without_port?.0.trim_matches(['[', ']']))) {
        Some(Indicator::Host(host)) => is_sure_host(host),
        Some(Indicator::Url(url)) => url.scheme.is_some() || is_sure_host(url.host),
        other => other.is_some(),
    }
}

/// Whether it has one `@` between a name and a host. Feeds have these among their indicators, and so do lists of people.
pub(crate) fn is_email(term: &str) -> bool {
    let term = refanged(term);
    term.split_once('@')
        .is_some_and(|(name, host)| !name.is_empty() && !name.contains([' ', '/']) && is_host(host))
}

/// An address, `address/bits`, `address/mask`, `first-last` or `192.0.2.1-9`. Bits past the prefix are ignored.
pub(crate) fn addresses(term: &str) -> Option<(IpAddr, IpAddr)> {
    if !term.starts_with(|c: char| c.is_ascii_hexdigit() || c == ':') {
        return None;
    }
    if let Some((first, last)) = term.split_once('-') {
        let first: IpAddr = first.trim_end().parse().ok()?;
        let in_last_number = || match first {
            IpAddr::V4(first) => Some(
                Ipv4Addr::from_bits(first.to_bits() & !0xFF | u32::from(last.parse::<u8>().ok()?))
                    .into(),
            ),
            IpAddr::V6(_) => None,
        };
        let last: IpAddr = last.trim_start().parse().ok().or_else(in_last_number)?;
        return (first.is_ipv4() == last.is_ipv4() && first <= last).then_some((first, last));
    }
    let Some((address, prefix)) = term.split_once('/') else {
        return term.parse().ok().map(|address| (address, address));
    };
    let address = address.parse().ok()?;
    let of_mask = || {
        let mask = prefix.parse::<Ipv4Addr>().ok()?.to_bits();
        (mask.leading_ones() == mask.count_ones()).then(|| mask.count_ones())
    };
    let bits = prefix.parse::<u32>().ok().or_else(of_mask)?;
    match address {
        IpAddr::V4(address) if bits <= 32 => {
            let rest = u32::MAX.checked_shr(bits).unwrap_or(0);
            let ends = [address.to_bits() & !rest, address.to_bits() | rest];
            Some(ends.map(|end| Ipv4Addr::from_bits(end).into()).into())
        }
        IpAddr::V6(address) if bits <= 128 => {
            let rest = u128::MAX.checked_shr(bits).unwrap_or(0);
            let ends = [address.to_bits() & !rest, address.to_bits() | rest];
            Some(ends.map(|end| Ipv6Addr::from_bits(end).into()).into())
        }
        _ => None,
    }
}
