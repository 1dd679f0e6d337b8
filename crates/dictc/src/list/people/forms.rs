//! The terms that a row of people gives, and which of them need their capitals.

use dictcore::{Trait, Traits};
use dictio::Cell;
use dictio::white_space::tidy;

use super::cells::{
    emails, is_a_firms, is_placeholder, is_unspaced, may_stand_alone, phones, recased, split,
    whole_number, without_remarks, without_titles,
};
use super::columns::{People, Person};
use crate::list::row::values;

const ANY_CASE: Traits = Traits::NONE.with(Trait::Person, true);
const WITH_CAPITALS: Traits = ANY_CASE.with(Trait::Capitals, true);

/// Those of one person.
#[derive(Default)]
pub struct Forms {
    pub terms: Vec<String>,
    pub traits: Vec<Traits>,
    /// The id, or else the full name.
    pub label: String,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub has_short_forms: bool,
    /// Whether `LEE` and `lee` are to need the capital of `Lee`. Not so where the text must be as the table is.
    pub mends_case: bool,
}

impl Style {
    fn cased(self, name: &str) -> String {
        if self.mends_case { recased(name) } else { name.into() }
    }
}

impl Forms {
    /// Those of each person in a row.
    pub fn of_row(people: &People, cells: &[Cell<'_>], style: Style) -> Vec<Self> {
        let mut all = Vec::<Self>::new();
        for forms in people.all.iter().map(|person| Self::of(person, cells, style)) {
            // An order's two addresses mostly have one name.
            match all
                .iter_mut()
                .find(|known| known.label.to_lowercase() == forms.label.to_lowercase())
            {
                Some(known) => forms
                    .terms
                    .into_iter()
                    .zip(forms.traits)
                    .for_each(|(term, traits)| known.add(term, traits)),
                None => all.push(forms),
            }
        }
        let id = people.id.and_then(|place| cells.get(place)).map(|id| tidy(id.as_ref()));
        if let Some(id) = id.filter(|id| !is_placeholder(id)) {
            all[0].label = whole_number(&id).into();
        }
        all
    }

    fn of(person: &Person, cells: &[Cell<'_>], style: Style) -> Self {
        let text = |place: Option<usize>| {
            place.and_then(|place| cells.get(place)).map_or("", AsRef::as_ref)
        };
        let [mut first, middle, mut last] =
            [person.first, person.middle, person.last].map(|place| without_remarks(text(place)));
        let mut wholes =
            Vec::from_iter(person.names.iter().map(|&place| without_remarks(text(Some(place)))));
        wholes.retain(|whole| !whole.is_empty());
        // Beside only one part, `Name` is the other, unless it has that part too.
        let lacks = |part: &str| {
            wholes.first().is_some_and(|whole| {
                !(whole.contains(' ') && whole.to_lowercase().contains(&part.to_lowercase()))
            })
        };
        match (person.first, person.last) {
            (None, Some(_)) if lacks(&last) => first = wholes.remove(0),
            (Some(_), None) if lacks(&first) => last = wholes.remove(0),
            _ => {}
        }
        let mut forms = Self::default();
        forms.add_name([&first, &middle, &last], style);
        for whole in &wholes {
            forms.add_unsplit(whole, person.is_firm, style);
        }
        let values = |places: &[usize]| {
            Vec::from_iter(places.iter().filter_map(|&place| cells.get(place)).flat_map(values))
        };
        let addresses = values(&person.emails).into_iter().flat_map(emails);
        for contact in addresses.chain(values(&person.phones).into_iter().flat_map(phones)) {
            forms.add(contact.into(), ANY_CASE);
        }
        let in_parts = tidy(&format!("{first} {middle} {last}")).into_owned();
        let has_both = !first.is_empty() && !last.is_empty();
        let names = has_both.then(|| in_parts.clone()).into_iter().chain(wholes).chain([in_parts]);
        forms.label = names
            .chain(forms.terms.first().cloned())
            .find(|name| !is_placeholder(name))
            .unwrap_or_default();
        forms
    }

    /// The cell of a single column of names.
    fn add_unsplit(&mut self, whole: &str, is_firm: bool, style: Style) {
        if is_firm || is_a_firms(whole) {
            return self.add_whole(whole, Style { mends_case: false, ..style });
        }
        self.add_whole(whole, style);
        let (name, has_title) = without_titles(whole);
        match split(name) {
            Some(parts) => self.add_name(parts, style),
            None if has_title && !name.contains(' ') => self.add_name(["", "", name], style),
            None => self.add_whole(name, style),
        }
    }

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
            self.add(format!("{}. {}", initial.to_uppercase(), style.cased(last)), WITH_CAPITALS);
        }
        for part in [first, last].into_iter().filter(|part| may_stand_alone(part)) {
            self.add(style.cased(part), WITH_CAPITALS);
        }
    }

    /// One that is a single word, or a word and initials, needs its capitals as a short form does.
    fn add_whole(&mut self, name: &str, style: Style) {
        let is_initial =
            |word: &str| word.chars().filter(|c| c.is_uppercase() || c.is_lowercase()).count() == 1;
        let words = name.split(' ').filter(|word| !is_initial(word)).count();
        match () {
            () if is_placeholder(name) => {}
            () if words > 1 || (name.chars().count() > 1 && name.chars().all(is_unspaced)) => {
                self.add(name.into(), ANY_CASE)
            }
            () if name.contains(' ') || may_stand_alone(name) => {
                self.add(style.cased(name), WITH_CAPITALS)
            }
            () => {}
        }
    }
}
