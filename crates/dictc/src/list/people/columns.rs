//! Finds the names, addresses, numbers and id among a table's headings.
//!
//! Words before a heading say whose it is. A row is about the person whose headings have none, so `Manager name`
//! beside `Name` is another column like any other. `Parent name` beside only `Child name` makes two people in a row.

use std::collections::HashSet;

use super::cells::phones;
use crate::list::headings::{is_among, words};
use crate::list::row::Row;

const FIRST_NAMES: &str = "firstname givenname forename christianname fname namefirst namegiven vorname prénom prenom \
    voornaam";
const MIDDLE_NAMES: &str = "middlename middleinitial secondname mname namemiddle middle mi";
const LAST_NAMES: &str = "lastname familyname surname lname namelast namefamily nachname familienname nomdefamille \
    apellido cognome sobrenome achternaam";
const NAMES: &str = "name fullname namefull nom nombre nome naam";
/// These say nothing of whose a name is.
const KINDS_OF_NAME: &str = "full legal display official preferred your the of";
/// These may head a name by themselves, or come before `id`.
const PEOPLE: &str = "person people customer cust client contact employee emp staff member patient student guest \
    participant subject donor author player subscriber owner recipient applicant candidate lead attendee kunde";
/// What is named so is never split.
const FIRMS: &str =
    "company organization organisation business firm vendor supplier account user login screen";
const THINGS: &str = "product item file host domain city town country state county region street currency project team \
    group department dept school store branch office plan course event campaign list category job role bank table field";
/// Their addresses and numbers are not those of the row's person.
const OTHERS: &str = "manager supervisor parent guardian spouse partner emergency assistant referrer referee rep agent \
    doctor teacher kin";
const EMAILS: &str =
    "email mail emailaddress courriel correo correoelectrónico mailadresse emailadresse";
const PHONES: &str = "phone telephone tel mobile cell cellphone mobilephone phonenumber fax telefon telefonnummer handy \
    téléphone teléfono telefono telefone";
/// These may follow a heading of e-mail addresses or phone numbers, as a digit may.
const AFTER_CONTACTS: &str = "address addr adresse number no num nr value id home work office business private personal \
    primary secondary main other alt";
const IDS: &str = "id no nr num number code key ref uuid";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    First,
    Middle,
    Last,
    Name,
    /// `First` and `Last` by themselves may as well be dates.
    BareFirst,
    BareLast,
    /// `Customer`, which is the name only where no heading says `name`.
    BareName,
    Firm,
    Email,
    Phone,
    Id,
    IdOfPerson,
    /// `store_id` or `number`. It is the person's only if it comes first, and differs from row to row.
    SomeId,
}

/// What a heading names, and the words that say whose that is.
fn part_of(heading: &str) -> Option<(Part, Vec<String>)> {
    let with_brackets = words(&heading.replace(['(', '['], " "));
    part_in(with_brackets)
        .or_else(|| part_in(words(heading)))
        .or((heading.trim() == "#").then(|| (Part::SomeId, Vec::new())))
}

fn part_in(mut words: Vec<String>) -> Option<(Part, Vec<String>)> {
    let whole = words.concat();
    let before = |words: &[String], known| {
        let at = (0..words.len()).find(|&at| is_among(known, &words[at..].concat()))?;
        Some(Vec::from_iter(
            words[..at].iter().filter(|word| !is_among(KINDS_OF_NAME, word)).cloned(),
        ))
    };
    let has = |known| words.iter().any(|word| is_among(known, word));
    if has("first given") && has("last family surname") && has("name surname") {
        return Some((Part::Name, Vec::new()));
    }
    for (known, part) in
        [(FIRST_NAMES, Part::First), (MIDDLE_NAMES, Part::Middle), (LAST_NAMES, Part::Last)]
    {
        if let Some(owner) = before(&words, known) {
            return Some((part, owner));
        }
    }
    let name_of = (words.len() > 2 && words[..2] == ["name", "of"]).then(|| words[2..].to_vec());
    if let Some(owner) =
        before(&words, NAMES).or(name_of).or((whole == "username").then(|| vec!["user".into()]))
    {
        return match owner.last() {
            Some(last) if is_among(THINGS, last) => None,
            Some(last) if is_among(FIRMS, last) => Some((Part::Firm, owner)),
            _ => Some((Part::Name, owner)),
        };
    }
    let of_id = before(&words, IDS)
        .map(|owner| owner.concat())
        .or(whole.strip_suffix("id").map(Into::into));
    let part = match &*whole {
        "first" | "given" => Some(Part::BareFirst),
        "last" | "family" => Some(Part::BareLast),
        "contactnumber" | "contactno" | "contactnum" => Some(Part::Phone),
        "id" | "uuid" => Some(Part::Id),
        "account" => Some(Part::IdOfPerson),
        _ if is_among(PEOPLE, &whole) => Some(Part::BareName),
        _ if of_id
            .as_ref()
            .is_some_and(|of| is_among(PEOPLE, of) || is_among("user account record row", of)) =>
        {
            Some(Part::IdOfPerson)
        }
        _ => None,
    };
    let is_some_id = is_among(IDS, &whole) || words.last().is_some_and(|last| last == "id");
    while words
        .pop_if(|last| is_among(AFTER_CONTACTS, last) || last.parse::<u8>().is_ok())
        .is_some()
    {}
    let unnumbered = [whole.trim_end_matches(char::is_numeric).into()];
    let contact = |known, part| Some((part, before(&words, known).or(before(&unnumbered, known))?));
    (part.map(|part| (part, Vec::new())))
        .or(contact(EMAILS, Part::Email))
        .or(contact(PHONES, Part::Phone))
        .or(is_some_id.then(|| (Part::SomeId, Vec::new())))
}

/// Each number is a cell's place in its row.
#[derive(Default)]
pub struct Person {
    owner: Vec<String>,
    pub first: Option<usize>,
    pub middle: Option<usize>,
    pub last: Option<usize>,
    /// Whole names.
    pub names: Vec<usize>,
    pub is_firm: bool,
    pub emails: Vec<usize>,
    pub phones: Vec<usize>,
}

impl Person {
    fn of_names(&self) -> impl Iterator<Item = usize> {
        self.names.iter().copied().chain([self.first, self.middle, self.last].into_iter().flatten())
    }

    fn is_enough(&self) -> bool {
        let parts = [self.first.is_some(), self.last.is_some(), !self.names.is_empty()];
        let parts = parts.into_iter().filter(|&has_it| has_it).count();
        parts > 1 || (parts == 1 && self.emails.len() + self.phones.len() > 0)
    }
}

pub struct People {
    /// Those of each row. There is one or more.
    pub all: Vec<Person>,
    /// That of the first.
    pub id: Option<usize>,
}

impl People {
    pub fn are_in(headings: &[impl AsRef<str>]) -> bool {
        Self::of(headings, &[]).is_some()
    }

    /// `rows` are the first, if they are at hand.
    pub fn of(headings: &[impl AsRef<str>], rows: &[Row]) -> Option<Self> {
        let parts = Vec::from_iter(
            (0..)
                .zip(headings)
                .filter_map(|(place, heading)| Some((place, part_of(heading.as_ref())?))),
        );
        let has = |wanted: &[Part]| parts.iter().any(|(_, (part, _))| wanted.contains(part));
        let has_names = has(&[Part::First, Part::Last, Part::Name]);
        let has_bare_parts =
            has(&[Part::BareFirst]) && has(&[Part::BareLast]) && !has(&[Part::First, Part::Last]);
        let mut all = Vec::<Person>::new();
        for (place, (part, owner)) in &parts {
            let (part, is_firm) = match part {
                Part::First | Part::Middle | Part::Last | Part::Name => (*part, false),
                Part::BareFirst if has_bare_parts => (Part::First, false),
                Part::BareLast if has_bare_parts => (Part::Last, false),
                Part::BareName if !has_names && !has_bare_parts && all.is_empty() => {
                    (Part::Name, false)
                }
                Part::Firm if !has_names && !has_bare_parts && !has(&[Part::BareName]) => {
                    (Part::Name, true)
                }
                _ => continue,
            };
            // A heading that comes again starts a table beside the first.
            let is_same = |person: &Person| {
                person.owner == *owner
                    && person
                        .of_names()
                        .all(|other| headings[other].as_ref() != headings[*place].as_ref())
            };
            let known = all.iter().rposition(is_same).unwrap_or_else(|| {
                all.push(Person { owner: owner.clone(), is_firm, ..Person::default() });
                all.len() - 1
            });
            let person = &mut all[known];
            match part {
                Part::First => _ = person.first.get_or_insert(*place),
                Part::Middle => _ = person.middle.get_or_insert(*place),
                Part::Last => _ = person.last.get_or_insert(*place),
                _ => person.names.push(*place),
            }
        }
        all.retain(|person| person.of_names().any(|place| Some(place) != person.middle));
        let is_main = |person: &Person| person.owner.is_empty();
        let is_subject = |person: &Person| person.owner.iter().all(|word| is_among(PEOPLE, word));
        if let Some(is_kept) =
            [is_main, is_subject].into_iter().find(|is_kept| all.iter().any(is_kept))
        {
            all.retain(is_kept);
        }
        // A table of countries has names and dialling codes.
        let has_numbers = |place: usize| {
            rows.iter().all(|row| row.cell(place).is_empty())
                || rows.iter().any(|row| phones(row.cell(place)).next().is_some())
        };
        for (place, (part, owner)) in &parts {
            let owns = |person: &Person| !owner.is_empty() && person.owner == *owner;
            let is_beside = |person: &Person| {
                person.owner == all[0].owner && person.of_names().any(|name| name < *place)
            };
            let is_anothers = owner.iter().any(|word| is_among(OTHERS, word));
            let whose = all
                .iter()
                .position(owns)
                .or((!is_anothers).then(|| all.iter().rposition(is_beside).unwrap_or(0)));
            match (part, whose.and_then(|whose| all.get_mut(whose))) {
                (Part::Email, Some(person)) => person.emails.push(*place),
                (Part::Phone, Some(person)) if has_numbers(*place) => person.phones.push(*place),
                _ => {}
            }
        }
        let is_unique = |place| {
            HashSet::<&str>::from_iter(rows.iter().map(|row| row.cell(place))).len() == rows.len()
        };
        let ids = parts.iter().map(|&(place, (part, _))| (part, place)).filter(|&(part, place)| {
            part >= Part::Id
                && (part != Part::SomeId || (place == 0 && !rows.is_empty() && is_unique(place)))
        });
        let id = ids.min().map(|(_, place)| place);
        all.iter().any(Person::is_enough).then_some(Self { all, id })
    }

    /// Those that give terms.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.all.iter().flat_map(|person| {
            person.of_names().chain(person.emails.iter().chain(&person.phones).copied())
        })
    }
}
