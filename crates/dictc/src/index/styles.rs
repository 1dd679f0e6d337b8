//! Finds the least that must be kept of each spelling, given its compared form.

use dictcore::internal::format::styles::{
    ALL_CAPITALS, AS_COMPARED, BITMAP, Capitals, EACH_WORD, FINAL_SIGMA, FIRST_WORD, NOTED,
};

use super::lists::Lists;
use super::terms::Terms;

pub struct Styles {
    /// By id. None at all if every term is spelled as it is compared.
    pub styles: Vec<u8>,
    pub capitals: Capitals,
    /// The ids that have notes, and those notes.
    pub noted: Vec<u32>,
    pub notes: Lists<u8>,
}

impl Styles {
    pub fn of(terms: &Terms) -> Self {
        let text = |bytes| str::from_utf8(bytes).expect("terms are UTF-8");
        let respelled = (0..).zip(terms.forms.iter().zip(terms.spellings.iter()));
        let respelled = respelled
            .filter(|(_, (_, spelling))| !spelling.is_empty())
            .map(|(id, (form, spelling))| (id, text(form), text(spelling)));

        let mut found = Self {
            styles: vec![
                AS_COMPARED;
                if terms.spellings.items.is_empty() { 0 } else { terms.forms.len() }
            ],
            capitals: Capitals::default(),
            noted: Vec::new(),
            notes: Lists::with_capacity(0),
        };
        for (_, form, spelling) in respelled.clone().filter(|(_, form, _)| !form.is_ascii()) {
            found.learn_capitals(form, spelling);
        }
        let mut buffer = String::new();
        for (id, form, spelling) in respelled {
            found.styles[id as usize] = found.choose(id, form, spelling, &mut buffer);
        }
        found
    }

    fn learn_capitals(&mut self, form: &str, spelling: &str) {
        // Normalising can join characters or reorder marks, and then the two do not line up.
        if form.chars().count() != spelling.chars().count() {
            return;
        }
        for (compared, spelled) in form.chars().zip(spelling.chars()) {
            if compared != spelled && !compared.is_ascii() && !spelled.is_lowercase() {
                self.capitals.0.entry(compared).or_insert(spelled);
            }
        }
    }

    /// Each style is tried as a reader would apply it, so none can give another spelling.
    fn choose(&mut self, id: u32, form: &str, spelling: &str, buffer: &mut String) -> u8 {
        let sigma = if spelling.contains('ς') { FINAL_SIGMA } else { 0 };
        let mut gives_spelling = |style: u8, note: &[u8]| {
            self.capitals.respell(form, style | sigma, note, buffer);
            buffer == spelling
        };
        let styles = [EACH_WORD, ALL_CAPITALS, FIRST_WORD];
        let mut styles = (sigma != 0).then_some(AS_COMPARED).into_iter().chain(styles);
        if let Some(style) = styles.find(|&style| gives_spelling(style, &[])) {
            return style | sigma;
        }
        let bitmap = bitmap(form, spelling);
        self.notes.push(if gives_spelling(NOTED, &bitmap) { &bitmap } else { spelling.as_bytes() });
        self.noted.push(id);
        NOTED | sigma
    }
}

/// The note that makes a capital of each character that differs.
fn bitmap(form: &str, spelling: &str) -> Vec<u8> {
    let mut note = vec![BITMAP];
    for (place, (compared, spelled)) in form.chars().zip(spelling.chars()).enumerate() {
        if compared != spelled && spelled != 'ς' {
            note.resize(2 + place / 8, 0);
            note[1 + place / 8] |= 1 << (place % 8);
        }
    }
    note
}
