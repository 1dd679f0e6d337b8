//! What the usual headings say of their columns, in any case, number and way of joining words.

/// The first four could each head the terms, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    /// `term`, `name`
    Term,
    /// `drug name`, `search_term`
    TermOfKind,
    /// `url`, `email`
    Address,
    /// `text`, `wrong`, and `brand name` with a first word that is not known.
    MaybeTerm,
    /// More terms for the row.
    Aliases,
    Replacement,
    Label,
    Id,
    /// `city`, `drug`: terms in one table, and labels in the next.
    Thing,
    /// One that is neither terms nor labels.
    Other,
}

const TERMS: &str = "term word phrase keyword keyphrase pattern name symbol domain indicator ioc typo misspelling \
    misspelled misspelt headword stopword expression begriff wort stichwort terme mot término palabra termo palavra \
    termine parola термин слово";
const ADDRESSES: &str = "url uri host hostname fqdn ip ipaddress hash md5 sha1 sha256 email emailaddress phone phonenumber";
const MAYBE_TERMS: &str = "text entity entry token lemma stem abbreviation acronym wrong incorrect mistake error bad \
    avoid find search from old original";
const ALIASES: &str = "alias synonym variant aka alternatename alternativename altname othername";
const REPLACEMENTS: &str = "replacement correction correct corrected replace replacewith suggestion preferred \
    preferredterm recommended standard substitute substitution fix ersatz korrektur";
const LABELS: &str = "label category type class tag kind group classification topic sentiment polarity kategorie typ \
    klasse catégorie categoría categoria tipo категория";
const IDS: &str = "id no nr num number code key index rank uuid geonameid";
const THINGS: &str = "city town place country state region title item product brand company organization organisation \
    firm gene protein drug disease chemical species person customer client contact employee patient user full first last \
    middle given family common scientific display surname";
const OTHERS: &str = "description definition meaning note comment reason source language lang count frequency freq \
    score weight value date created updated added status severity level version population latitude longitude lat lon \
    ticker account pos right good use to new translation";

/// Its words in lower case, less anything in brackets: `E-Mail (work)` has `e` and `mail`, and `nameFirst` has
/// `name` and `first`.
pub fn words(heading: &str) -> Vec<String> {
    let mut words = Vec::<String>::new();
    let mut before = ' ';
    let start = heading.split(['(', '[']).next().filter(|start| start.len() <= 80);
    for c in start.unwrap_or_default().chars() {
        let starts_word = !before.is_alphanumeric() || (before.is_lowercase() && c.is_uppercase());
        words.extend((starts_word && c.is_alphanumeric()).then(String::new));
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        before = c;
    }
    words
}

/// Whether `word` is one of those that spaces part in `known`, or its English plural.
pub fn is_among(known: &str, word: &str) -> bool {
    known.split_ascii_whitespace().any(|known| {
        matches!(word.strip_prefix(known), Some("" | "s"))
            || (known.ends_with(['s', 'h', 'x']) && word.strip_prefix(known) == Some("es"))
            || known.strip_suffix('y').is_some_and(|stem| word.strip_prefix(stem) == Some("ies"))
    })
}

impl Heading {
    pub fn of(heading: &str) -> Option<Self> {
        let heading = heading.trim();
        // `name*` is a wildcard, and `domain.name` a host.
        if heading.contains(['*', '@']) {
            return None;
        }
        let words = words(heading);
        let Some((last, others)) = words.split_last() else {
            return (heading == "#").then_some(Self::Id);
        };
        let before = others.last().and_then(|word| Self::of_word(word));
        if let Some(joined) = Self::of_word(&words.concat()) {
            return Some(joined);
        }
        match (before, Self::of_word(last)?) {
            (Some(kind @ (Self::Label | Self::Replacement)), Self::Term) => Some(kind),
            (Some(_), Self::Term) => Some(Self::TermOfKind),
            (None, Self::Term) if heading.contains('_') => Some(Self::TermOfKind),
            (None, Self::Term) => Some(Self::MaybeTerm),
            (Some(_), kind @ (Self::Label | Self::Replacement | Self::Address)) => Some(kind),
            (_, kind @ (Self::Aliases | Self::Id)) => Some(kind),
            (Some(_), _) => Some(Self::Other),
            (None, _) => None,
        }
    }

    fn of_word(word: &str) -> Option<Self> {
        let all = [
            (TERMS, Self::Term),
            (ADDRESSES, Self::Address),
            (MAYBE_TERMS, Self::MaybeTerm),
            (ALIASES, Self::Aliases),
            (REPLACEMENTS, Self::Replacement),
            (LABELS, Self::Label),
            (IDS, Self::Id),
            (THINGS, Self::Thing),
            (OTHERS, Self::Other),
        ];
        all.into_iter().find(|(known, _)| is_among(known, word)).map(|(_, kind)| kind)
    }

    pub fn is_of_terms(self) -> bool {
        self <= Self::TermOfKind
    }

    pub fn is_of_labels(self) -> bool {
        matches!(self, Self::Label | Self::Replacement)
    }
}
