//! A URL in the parts by which two are compared.

/// Under these, or with none, a URL is the same one. Analysts spoil the first two on purpose.
const WEB_SCHEMES: [&str; 8] = ["http", "https", "hxxp", "hxxps", "hxtp", "hxtps", "meow", "meows"];

/// It has a scheme, or a host with a dot and then a path.
#[derive(Debug, PartialEq, Eq)]
pub struct Url<'t> {
    /// As it is written.
    pub scheme: Option<&'t str>,
    /// Without a user, a final dot or the brackets of an address.
    pub host: &'t str,
    /// `None` for the web's own two.
    pub port: Option<u16>,
    /// The path, the query and the fragment.
    pub rest: &'t str,
}

impl<'t> Url<'t> {
    /// All of `text` must be the URL.
    pub fn parse(text: &'t str) -> Option<Self> {
        let is_scheme = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let (scheme, text) = match text.split_once("://") {
            Some((scheme, text)) if !scheme.is_empty() && is_scheme(scheme) => (Some(scheme), text),
            _ => (None, text),
        };
        let (authority, rest) = text.split_at(text.find(['/', '?', '#']).unwrap_or(text.len()));
        let place = authority.rsplit('@').next().filter(|_| scheme.is_some()).unwrap_or(authority);
        let (host, port) = match place.rsplit_once(':').filter(|_| !place.ends_with(']')) {
            Some((host, port)) => (host, Some(port.parse().ok()?)),
            None => (place, None),
        };
        let host = host.trim_start_matches('[').trim_end_matches([']', '.']);
        let is_in_host = |c: char| c.is_alphanumeric() || "-_.:".contains(c);
        let is_url = scheme.is_some() || (host.contains('.') && rest.starts_with('/'));
        let port = port.filter(|port| ![80, 443].contains(port));
        (is_url && !host.is_empty() && host.chars().all(is_in_host) && !rest.contains(' '))
            .then_some(Self { scheme, host, port, rest })
    }

    /// Its scheme, unless that is one of the web's.
    pub fn other_scheme(&self) -> Option<&'t str> {
        self.scheme.filter(|own| !WEB_SCHEMES.iter().any(|web| web.eq_ignore_ascii_case(own)))
    }
}
