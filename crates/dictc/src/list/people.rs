//! A table of people: which headings make one, and the terms that each row gives.
//!
//! ```text
//! 17,Ann,Marie,Lee,al@example.org     in any case      Ann Lee · Lee Ann · Lee, Ann · al@example.org
//!                                                      Ann Marie Lee · Lee Ann Marie · Lee, Ann Marie
//!                                     with capitals    A. Lee · Ann · Lee
//! ```

use std::collections::HashSet;

use dictcore::{Trait, Traits};
use dictio::Cell;
use dictio::white_space::tidy;

use super::headings::{is_among, words};
use super::row::Row;

const FIRST_NAMES: &str = "firstname givenname forename christianname fname namefirst namegiven vorname prénom prenom voornaam";
const MIDDLE_NAMES: &str = "middlename middleinitial secondname mname namemiddle middle mi";
const LAST_NAMES: &str = "lastname familyname surname lname namelast namefamily nachname familienname nomdefamille apellido cognome sobrenome achternaam";
const NAMES: &str = "name fullname namefull displayname legalname nom nombre nome naam";
/// These stand for a name, or come before `name` or `id`.
const PEOPLE: &str = "person people customer cust client contact employee emp staff member patient student guest \
    participant subject donor author player subscriber owner recipient applicant candidate lead attendee kunde";
const FIRMS: &str = "company organization organisation business firm vendor supplier account";
const EMAILS: &str =
    "email mail emailaddress courriel correo correoelectrónico mailadresse emailadresse";
const PHONES: &str = "phone telephone tel mobile cell cellphone mobilephone phonenumber fax telefon telefonnummer handy \
    téléphone teléfono telefono telefone";
/// These may follow a heading of e-mail addresses or phone numbers, as a digit may.
const AFTER_CONTACTS: &str = "address addr adresse number no num nr value id home work office business private personal \
    primary secondary main other alt";
const IDS: &str = "id no nr num number code key ref uuid";

const TITLES: &str = "mr mrs ms miss mx dr prof sir dame rev herr frau";
const SUFFIXES: &str = "jr sr ii iii iv phd md esq";
/// These are written in lower case inside a name.
const PARTICLES: &str = "van von der den de del della di da dos du la le ter bin al";
const IN_FIRMS: &str = "the and of ltd limited inc incorporated llc llp lp plc corp corporation co company gmbh ag kg sa \
    sarl srl bv nv oy pty group holding partner associate service solution system industry technology enterprise \
    international foundation institute university college school hospital council department team support";
const DATES: &str = "january february march april may june july august september october november december \
    jan feb mar apr jun jul aug sep sept oct nov dec monday tuesday wednesday thursday friday saturday sunday \
    mon tue tues wed thu thur thurs fri sat sun";
const PLACEHOLDERS: &str = "unknown unk none null nil nan na not no name noname first last firstname lastname provided \
    given available applicable specified missing blank empty undefined unnamed anonymous anon redacted deleted removed \
    withheld tbd tba test dummy sample xxx fnu lnu nmn guest customer user admin unbekannt inconnu desconocido";

/// An extension has fewer, and would hit any number.
const FEWEST_DIGITS_OF_A_PHONE: usize = 5;
const ANY_CASE: Traits = Traits::NONE.with(Trait::Person, true);
const WITH_CAPITALS: Traits = ANY_CASE.with(Trait::Capitals, true);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    First,
    Middle,
    Last,
    Name,
    Firm,
    Email,
    Phone,
    Id,
}

/// What a heading names, and how far that is from its plainest spelling. `billing_first_name` is further
/// than `first_name`.
fn part_of(heading: &str) -> Option<(Part, usize)> {
    let mut words = words(heading);
    let whole = words.concat();
    let ends_with = |words: &[String], known| {
        (0..words.len()).find(|&at| is_among(known, &words[at..].concat()))
    };
    for (known, part) in
        [(FIRST_NAMES, Part::First), (MIDDLE_NAMES, Part::Middle), (LAST_NAMES, Part::Last)]
    {
        if let Some(before) = ends_with(&words, known) {
            return Some((part, before));
        }
    }
    let whose =
        |at: Option<usize>, known| at.is_some_and(|at| is_among(known, &words[..at].concat()));
    let name = ends_with(&words, NAMES);
    let id = ends_with(&words, IDS).or_else(|| whole.strip_suffix("id").map(|_| words.len()));
    let owner = whole.strip_suffix("id").unwrap_or_default();
    let part = match &*whole {
        "first" | "given" => Some((Part::First, 9)),
        "last" | "family" => Some((Part::Last, 9)),
        _ if name == Some(0) => Some((Part::Name, 0)),
        _ if whose(name, PEOPLE) => Some((Part::Name, 1)),
        _ if is_among(PEOPLE, &whole) => Some((Part::Name, 2)),
        _ if whose(name, FIRMS) => Some((Part::Firm, 0)),
        "id" | "uuid" => Some((Part::Id, 0)),
        _ if whose(id, PEOPLE) || is_among(PEOPLE, owner) || owner == "user" => Some((Part::Id, 1)),
        _ if whose(id, "account record row") || whole == "account" => Some((Part::Id, 2)),
        _ if id == Some(0) || heading.trim() == "#" => Some((Part::Id, UNSURE_ID)),
        _ => None,
    };
    let is_some_id = words.last().is_some_and(|last| last == "id");
    while words
        .pop_if(|last| is_among(AFTER_CONTACTS, last) || last.parse::<u8>().is_ok())
        .is_some()
    {}
    let has = |known| {
        ends_with(&words, known)
            .or(ends_with(&[whole.trim_end_matches(char::is_numeric).into()], known))
    };
    part.or(has(EMAILS).map(|_| (Part::Email, 0)))
        .or(has(PHONES).map(|_| (Part::Phone, 0)))
        .or(is_some_id.then_some((Part::Id, UNSURE_ID)))
}

/// Such as `store_id` or `number`. It is the person's only if it comes first, and differs from row to row.
const UNSURE_ID: usize = 9;

/// Each number is a cell's place in its row.
pub struct Person {
    first: Option<usize>,
    middle: Option<usize>,
    last: Option<usize>,
    name: Option<usize>,
    is_firm: bool,
    emails: Vec<usize>,
    phones: Vec<usize>,
    pub id: Option<usize>,
}

/// What a row gives.
#[derive(Default)]
pub struct Forms {
    pub terms: Vec<String>,
    pub traits: Vec<Traits>,
    /// Its id, or else its full name.
    pub label: String,
}

impl Person {
    pub fn is_in(headings: &[impl AsRef<str>]) -> bool {
        Self::of(headings, &[]).is_some()
    }

    /// `rows` are the first, if they are at hand.
    pub fn of(headings: &[impl AsRef<str>], rows: &[Row]) -> Option<Self> {
        let parts = (0..)
            .zip(headings)
            .filter_map(|(place, heading)| Some((place, part_of(heading.as_ref())?)));
        let parts = Vec::from_iter(parts);
        let all = |wanted| {
            parts
                .iter()
                .filter(move |(_, (part, _))| *part == wanted)
                .map(|&(place, (_, far))| (far, place))
        };
        let best = |wanted| all(wanted).min().map(|(_, place)| place);
        let is_unique = |place| {
            HashSet::<&str>::from_iter(rows.iter().map(|row| row.cell(place))).len() == rows.len()
        };
        let is_id = |&(far, place): &(usize, usize)| {
            far < UNSURE_ID || (place == 0 && !rows.is_empty() && is_unique(place))
        };
        // A table of countries has names and dialling codes.
        let has_numbers = |&place: &usize| {
            rows.iter().all(|row| row.cell(place).is_empty())
                || rows.iter().any(|row| phones(row.cell(place)).next().is_some())
        };
        let has_no_name =
            [Part::First, Part::Last, Part::Name].iter().all(|&part| best(part).is_none());
        let person = Self {
            first: best(Part::First),
            middle: best(Part::Middle),
            last: best(Part::Last),
            name: best(if has_no_name { Part::Firm } else { Part::Name }),
            is_firm: has_no_name,
            emails: all(Part::Email).map(|(_, place)| place).collect(),
            phones: all(Part::Phone).map(|(_, place)| place).filter(has_numbers).collect(),
            id: all(Part::Id).filter(is_id).min().map(|(_, place)| place),
        };
        // `first` and `last` by themselves may as well be dates.
        let is_spelled_out = |part| all(part).any(|(far, _)| far < 9);
        let has_both = match (person.first, person.last, person.name) {
            (Some(_), Some(_), None) => true,
            (_, _, Some(_)) => is_spelled_out(Part::First) || is_spelled_out(Part::Last),
            _ => false,
        };
        let has_a_name = person.first.or(person.last).or(person.name).is_some();
        (has_both || (has_a_name && person.emails.len() + person.phones.len() > 0))
            .then_some(person)
    }

    /// Those that give terms.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        let names = [self.name, self.first, self.middle, self.last].into_iter().flatten();
        names.chain(self.emails.iter().chain(&self.phones).copied())
    }

    pub fn forms(&self, cells: &[Cell<'_>], style: Style) -> Forms {
        let text = |place: Option<usize>| {
            tidy(place.and_then(|place| cells.get(place)).map_or("", AsRef::as_ref))
        };
        let name = |place| {
            Some(text(place)).filter(|name| name.contains(char::is_alphabetic)).unwrap_or_default()
        };
        let (mut first, middle, mut last, mut whole) =
            (name(self.first), name(self.middle), name(self.last), name(self.name));
        // Beside only one part, `Name` is the other, unless it has that part too.
        let holds = |part: &str| {
            whole.len() > part.len()
                && whole.to_lowercase().contains(&part.to_lowercase())
                && whole.contains(' ')
        };
        match (self.first, self.last) {
            (None, Some(_)) if !holds(&last) => first = std::mem::take(&mut whole),
            (Some(_), None) if !holds(&first) => last = std::mem::take(&mut whole),
            _ => {}
        }
        let mut forms = Forms::default();
        forms.add_name([&first, &middle, &last], style);
        match split(&whole).filter(|_| !self.is_firm) {
            Some(parts) => {
                forms.add_whole(&whole, style);
                forms.add_name(parts, style);
            }
            None => forms.add_whole(&whole, style),
        }
        let values = |places: &[usize]| {
            let cells = places.iter().filter_map(|&place| cells.get(place));
            Vec::from_iter(cells.flat_map(|cell| match cell {
                Cell::Several(values) => values.iter().map(|value| &**value).collect(),
                cell => vec![cell.as_ref()],
            }))
        };
        let addresses = values(&self.emails).into_iter().flat_map(emails);
        for contact in addresses.chain(values(&self.phones).into_iter().flat_map(phones)) {
            forms.add(contact.into(), ANY_CASE);
        }
        let in_parts =
            Vec::from_iter([&*first, &middle, &last].into_iter().filter(|part| !part.is_empty()))
                .join(" ");
        let labels = [
            whole_number(&text(self.id)).to_owned().into(),
            whole,
            in_parts.into(),
            forms.terms.first().map_or("", String::as_str).into(),
        ];
        forms.label =
            labels.into_iter().find(|label| !label.is_empty()).unwrap_or_default().into_owned();
        forms
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub has_short_forms: bool,
    /// Whether `LEE` and `lee` are to need the capital of `Lee`. Not so where the text must be as the table is.
    pub mends_case: bool,
}

impl Forms {
    fn add(&mut self, term: String, traits: Traits) {
        if !self.terms.contains(&term) {
            self.terms.push(term);
            self.traits.push(traits);
        }
    }

    fn add_name(&mut self, [first, middle, last]: [&str; 3], style: Style) {
        if is_placeholder(first) && is_placeholder(last) {
            return;
        }
        if !first.is_empty() && !last.is_empty() {
            let with_middle = (!is_placeholder(middle)).then(|| format!("{first} {middle}"));
            for given in [first].into_iter().chain(with_middle.as_deref()) {
                for form in [
                    format!("{given} {last}"),
                    format!("{last} {given}"),
                    format!("{last}, {given}"),
                ] {
                    self.add_whole(&form, style);
                }
            }
            if first.chars().chain(last.chars()).all(is_unspaced) {
                self.add(format!("{last}{first}"), ANY_CASE);
            }
        }
        if !style.has_short_forms {
            return;
        }
        let initial = first.chars().next().filter(|c| c.is_uppercase() || c.is_lowercase());
        if let Some(initial) = initial.filter(|_| !is_placeholder(first) && !is_placeholder(last)) {
            self.add(
                format!("{}. {}", initial.to_uppercase(), recased(last, style)),
                WITH_CAPITALS,
            );
        }
        for part in [first, last].into_iter().filter(|part| may_stand_alone(part)) {
            self.add(recased(part, style), WITH_CAPITALS);
        }
    }

    /// One that is a single word, or a word and initials, needs its capitals as a short form does.
    fn add_whole(&mut self, name: &str, style: Style) {
        let is_initial =
            |word: &str| word.chars().filter(|c| c.is_uppercase() || c.is_lowercase()).count() == 1;
        let words = name.split(' ').filter(|word| !is_initial(word)).count();
        match () {
            () if is_placeholder(name) => {}
            () if words > 1 || name.chars().all(is_unspaced) => self.add(name.into(), ANY_CASE),
            () if name.contains(' ') || may_stand_alone(name) => {
                self.add(recased(name, style), WITH_CAPITALS)
            }
            () => {}
        }
    }
}

/// In lower case, without its dots and commas.
fn bare(word: &str) -> String {
    word.replace(['.', ',', '/', '(', ')', '[', ']', '<', '>', '#'], "").to_lowercase()
}

fn is_one_of(known: &str, word: &str) -> bool {
    let word = bare(word);
    known.split_ascii_whitespace().any(|known| known == word)
}

/// An empty name is one too.
fn is_placeholder(name: &str) -> bool {
    name.split([' ', '_', '-']).all(|word| word.is_empty() || is_one_of(PLACEHOLDERS, word))
}

fn may_stand_alone(part: &str) -> bool {
    part.chars().filter(|c| c.is_alphabetic()).count() > 2
        && !is_placeholder(part)
        && !is_one_of(DATES, part)
}

/// Chinese, Japanese and Korean names are written without a space.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}')
}

/// A name that is all in one case, as prose would have it.
fn recased(name: &str, style: Style) -> String {
    if !style.mends_case || (name.contains(char::is_uppercase) && name.contains(char::is_lowercase))
    {
        return name.into();
    }
    let words = Vec::from_iter(name.split(' '));
    let recased = words.iter().enumerate().map(|(place, word)| {
        if place + 1 < words.len() && is_one_of(PARTICLES, word) {
            return word.to_lowercase();
        }
        let capitalised = |piece: &str| {
            let (initial, rest) = piece.split_at(piece.chars().next().map_or(0, char::len_utf8));
            initial.to_uppercase() + &rest.to_lowercase()
        };
        word.split_inclusive(|c: char| !c.is_alphabetic()).map(capitalised).collect()
    });
    Vec::from_iter(recased).join(" ")
}

/// The first, middle and last name in `Dr Ann M. Lee` or `Lee, Ann`, unless it is a firm's or has more words.
fn split(name: &str) -> Option<[&str; 3]> {
    let mut words = Vec::from_iter(name.split([' ', ',']).filter(|word| !word.is_empty()));
    let is_in_a_firm = |word: &&str| {
        is_among(IN_FIRMS, &bare(word))
            || !word.contains(char::is_alphabetic)
            || word.contains(['@', '&'])
            || word.contains(char::is_numeric)
    };
    if words.iter().any(is_in_a_firm) {
        return None;
    }
    while words.len() > 2 && words.pop_if(|last| is_one_of(SUFFIXES, last)).is_some() {}
    let titles = words.iter().take_while(|word| is_one_of(TITLES, word)).count();
    let before_comma = name.split_once(',').map(|(before, _)| before.trim_end());
    let is_inverted = |before: &&str| titles == 0 && before.split(' ').count() < words.len();
    match (before_comma.filter(is_inverted), &words[titles..]) {
        (Some(last), &[_, _, first]) if last.contains(' ') => Some([first, "", last]),
        (Some(last), &[_, first, middle]) => Some([first, middle, last]),
        (Some(last), &[_, first]) => Some([first, "", last]),
        (None, &[first, middle, last]) => Some([first, middle, last]),
        (None, &[first, last]) => Some([first, "", last]),
        (None, &[last]) if titles > 0 => Some(["", "", last]),
        _ => None,
    }
}

/// pandas saves `17.0` for 17 in a column with a gap.
fn whole_number(cell: &str) -> &str {
    cell.strip_suffix(".0")
        .filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or(cell)
}

fn emails(cell: &str) -> impl Iterator<Item = &str> {
    let words = cell.split(|c: char| c.is_whitespace() || ",;|<>\"".contains(c));
    let is_address = |word: &&str| {
        word.split_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty())
    };
    words.map(|word| word.strip_prefix("mailto:").unwrap_or(word)).filter(is_address)
}

fn phones(cell: &str) -> impl Iterator<Item = &str> {
    let is_number = |number: &&str| {
        let digits = Vec::from_iter(number.chars().filter(|c| c.is_numeric()));
        digits.len() >= FEWEST_DIGITS_OF_A_PHONE && digits.iter().any(|&digit| digit != digits[0])
    };
    // A spreadsheet's export puts `'` before a `+`.
    let numbers = cell.split([',', ';', '|', '\n']).flat_map(|numbers| numbers.split(" ::: "));
    numbers.map(|number| whole_number(number.trim().trim_start_matches('\''))).filter(is_number)
}
