//! The patterns that are built in, by name, and why one may be refused.

use std::fmt;
use std::str::FromStr;

/// A pattern that is built in. Its name is the label of its hits.
///
/// ```
/// assert_eq!("iban".parse(), Ok(dictrun::PatternKind::Iban));
/// assert_eq!(dictrun::PatternKind::Email.name(), "email");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PatternKind {
    /// An e-mail address. Its plain form is in lower case.
    Email,
    /// A phone number that is valid by libphonenumber's data. Its plain form is E.164.
    Phone,
    /// A payment card's number, by Luhn's check and the issuers' prefixes. Its plain form is its digits.
    Card,
    /// An IBAN, by its country's format and its check digits. Its plain form is in capitals, without spaces.
    Iban,
    /// An IP address of either version. Its plain form is that of RFC 5952, or IPv4 if it maps one.
    Ip,
    /// A URL, or a host name that is surely one. Its plain form has the scheme and the host in lower case.
    Url,
}

impl PatternKind {
    /// Every kind.
    pub const ALL: [Self; 6] =
        [Self::Email, Self::Phone, Self::Card, Self::Iban, Self::Ip, Self::Url];

    /// Those with these names, of which `all` is every one.
    pub fn named(names: &[impl AsRef<str>]) -> Result<Vec<Self>, PatternError> {
        names.iter().map(AsRef::as_ref).try_fold(Vec::new(), |mut kinds, name| {
            match name.trim().eq_ignore_ascii_case("all") {
                true => kinds.extend(Self::ALL),
                false => kinds.push(name.parse()?),
            }
            Ok(kinds)
        })
    }

    /// The label of its hits.
    pub fn name(self) -> &'static str {
        ["email", "phone", "card", "iban", "ip", "url"][self as usize]
    }
}

impl FromStr for PatternKind {
    type Err = PatternError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim())).ok_or_else(
            || {
                let known = Self::ALL.map(Self::name).join(", ");
                PatternError::new(format!(
                    "{name:?} is no kind of pattern; expected {known} or all"
                ))
            },
        )
    }
}

/// Why a kind, a region or a regular expression was refused.
///
/// ```
/// let error = dictrun::Patterns::default().with_regex("ORD-(\\d+").unwrap_err();
/// assert_eq!(error.to_string(), "at character 5: unclosed group");
/// assert_eq!(error.rows(), ["ORD-(\\d+", "    ^"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    message: String,
    rows: Vec<String>,
}

impl PatternError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), rows: Vec::new() }
    }

    /// About the part of `pattern` between two offsets.
    pub(super) fn at(pattern: &str, [start, end]: [usize; 2], cause: impl fmt::Display) -> Self {
        let [before, own] = [0..start, start..end].map(|part| pattern[part].chars().count());
        let shown = pattern.replace(char::is_control, " ");
        Self {
            message: format!("at character {}: {cause}", before + 1),
            rows: vec![shown, " ".repeat(before) + &"^".repeat(own.max(1))],
        }
    }

    /// The expression, and a row that points at the place. They are to be shown below the message.
    pub fn rows(&self) -> &[String] {
        &self.rows
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for PatternError {}
