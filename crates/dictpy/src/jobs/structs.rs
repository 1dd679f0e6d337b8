//! The hits of a share as Arrow columns, with a row for each hit.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::{ArrayRef, Int64Array, LargeStringArray, StructArray};
use dictcore::{Dictionary, Term, TermReader};
use foldhash::HashMap;
use pyo3::prelude::*;

use super::columns::{self, Layout, Texts};
use super::fields::Field;
use super::found::Found;
use crate::errors::invalid;
use crate::texts::{Kind, Text};

/// The terms that one thread has met. `Term::text` would share them, but takes a lock, which a `fork` in
/// another thread could copy while it is held.
pub struct Spellings<'a> {
    reader: TermReader<'a>,
    places: HashMap<u32, Range<usize>>,
    bytes: Vec<u8>,
}

impl<'a> Spellings<'a> {
    pub fn new(dictionary: &'a Dictionary) -> Self {
        Self { reader: dictionary.term_reader(), places: HashMap::default(), bytes: Vec::new() }
    }

    #[inline(always)]
    fn add_to(&mut self, texts: &mut Texts, term: Term<'a>) {
        let place = self.places.entry(term.id()).or_insert_with(|| {
            let start = self.bytes.len();
            self.bytes.extend_from_slice(self.reader.text(term).as_bytes());
            start..self.bytes.len()
        });
        texts.push_start_of(&self.bytes[place.start..], place.len());
    }
}

pub struct HitColumns<'a, 'b> {
    pub dictionary: &'a Dictionary,
    pub found: &'b Found,
    pub texts: &'b [Option<Text<'b>>],
    pub layout: Layout<'b>,
    pub spellings: &'b mut Spellings<'a>,
}

impl<'a, 'b> HitColumns<'a, 'b> {
    pub fn structs(&mut self, fields: &[Field]) -> PyResult<ArrayRef> {
        structs(fields.iter().map(|&field| Ok((field.name(), self.column(field)?))))
    }

    pub fn column(&mut self, field: Field) -> PyResult<ArrayRef> {
        let spans = &self.found.spans;
        let strings = self.layout.of_items(Kind::Str);
        let room = || Texts::with_capacity(spans.len(), 8 * spans.len());
        match field {
            Field::Start => Ok(self.offsets(|slice| slice.start)),
            Field::End => Ok(self.offsets(|slice| slice.end)),
            Field::Id => Ok(numbers(spans.iter().map(|span| span.id.into()).collect())),
            Field::Edits => Ok(numbers(spans.iter().map(|span| span.edits.into()).collect())),
            Field::Term => {
                let mut terms = room();
                self.terms().for_each(|term| self.spellings.add_to(&mut terms, term));
                terms.into_array(strings, None)
            }
            Field::Label => {
                let mut labels = room();
                self.terms().for_each(|term| match term.label() {
                    Some(label) => labels.push(label.as_bytes()),
                    None => self.spellings.add_to(&mut labels, term),
                });
                labels.into_array(strings, None)
            }
            Field::Labels => {
                let mut labels = Texts::with_capacity(0, 0);
                self.terms().flat_map(Term::labels).for_each(|label| labels.push(label.as_bytes()));
                let lengths = self.terms().map(|term| term.labels().len());
                columns::lists(labels.into_array(strings, None)?, lengths, None)
            }
            Field::Text => {
                let mut matched = room();
                for (text, spans) in self.texts.iter().zip(self.found.by_text()) {
                    let text = text.map_or(&[][..], |text| text.bytes);
                    for span in spans {
                        matched.push_start_of(&text[span.start..], span.range().len());
                    }
                }
                matched.into_array(self.layout.of_items(self.layout.kind), None)
            }
            Field::Attributes => self.attributes(),
        }
    }

    fn terms(&self) -> impl Iterator<Item = Term<'a>> + use<'a, 'b> {
        let dictionary = self.dictionary;
        self.found.spans.iter().filter_map(|span| dictionary.term(span.id))
    }

    fn offsets(&self, end_of: impl Fn(Range<usize>) -> usize) -> ArrayRef {
        let mut offsets = Vec::with_capacity(self.found.spans.len());
        for (text, spans) in self.texts.iter().zip(self.found.by_text()) {
            let Some(mut slicing) = text.map(Text::slicing) else { continue };
            offsets.extend(spans.iter().map(|span| end_of(slicing(span.range())) as i64));
        }
        numbers(offsets)
    }

    /// For each hit, a list of structs. A name that a row lacks is null.
    fn attributes(&self) -> PyResult<ArrayRef> {
        let values = self.dictionary.attribute_names().map(|name| {
            let values = self.terms().flat_map(Term::attributes).map(|row| row.get(name));
            Ok((name, Arc::new(LargeStringArray::from(Vec::from_iter(values))) as ArrayRef))
        });
        columns::lists(structs(values)?, self.terms().map(|term| term.attributes().len()), None)
    }
}

fn numbers(numbers: Vec<i64>) -> ArrayRef {
    Arc::new(Int64Array::from(numbers))
}

fn structs<'n>(columns: impl Iterator<Item = PyResult<(&'n str, ArrayRef)>>) -> PyResult<ArrayRef> {
    let mut fields = Vec::new();
    let mut arrays = Vec::new();
    for column in columns {
        let (name, array) = column?;
        fields.push(arrow_schema::Field::new(name, array.data_type().clone(), true));
        arrays.push(array);
    }
    Ok(Arc::new(StructArray::try_new(fields.into(), arrays, None).map_err(invalid)?))
}
