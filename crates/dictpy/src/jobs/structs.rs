//! The hits of a share as Arrow columns, with a row for each hit.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::{ArrayRef, Int64Array, LargeStringArray, StructArray};
use dictcore::{Dictionary, Term, TermReader};
use dictrun::{Finding, Patterns};
use foldhash::HashMap;
use pyo3::prelude::*;

use super::columns::{self, Layout, Texts};
use super::fields::Field;
use super::found::Found;
use super::search::bytes_of;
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
    pub patterns: Option<&'a Patterns>,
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
            Field::Id if self.patterns.is_some() => Ok(Arc::new(Int64Array::from_iter(
                spans.iter().map(|span| span.term_id().map(i64::from)),
            ))),
            Field::Id => Ok(numbers(spans.iter().map(|span| span.id.into()).collect())),
            Field::Edits => Ok(numbers(spans.iter().map(|span| span.edits.into()).collect())),
            Field::Term => {
                let mut terms = room();
                self.findings().for_each(|finding| match finding {
                    Finding::Term(term) => self.spellings.add_to(&mut terms, term),
                    Finding::Pattern(hit) => terms.push(hit.plain_form.as_bytes()),
                });
                terms.into_array(strings, None)
            }
            Field::Label => {
                let mut labels = room();
                self.findings().for_each(|finding| match finding {
                    Finding::Term(term) => match term.label() {
                        Some(label) => labels.push(label.as_bytes()),
                        None => self.spellings.add_to(&mut labels, term),
                    },
                    Finding::Pattern(hit) => labels.push(hit.label.as_bytes()),
                });
                labels.into_array(strings, None)
            }
            Field::Labels => {
                let mut labels = Texts::with_capacity(0, 0);
                self.findings().for_each(|finding| match finding {
                    Finding::Term(term) => {
                        term.labels().for_each(|label| labels.push(label.as_bytes()))
                    }
                    Finding::Pattern(hit) => labels.push(hit.label.as_bytes()),
                });
                let lengths = self.terms().map(|term| term.map_or(1, |term| term.labels().len()));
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

    /// `None` for a pattern's hit.
    fn terms(&self) -> impl Iterator<Item = Option<Term<'a>>> + use<'a, 'b> {
        let dictionary = self.dictionary;
        self.found.spans.iter().map(|span| dictionary.term(span.id))
    }

    fn findings(&self) -> impl Iterator<Item = Finding<'a>> + use<'a, 'b> {
        let Self { dictionary, patterns, found, texts, .. } = *self;
        bytes_of(texts).zip(found.by_text()).flat_map(move |(text, spans)| {
            spans.iter().filter_map(move |span| match dictionary.term(span.id) {
                Some(term) => Some(Finding::Term(term)),
                None => span.pattern_hit(patterns, text).map(Finding::Pattern),
            })
        })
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
            let values = self.terms().flatten().flat_map(Term::attributes).map(|row| row.get(name));
            Ok((name, Arc::new(LargeStringArray::from(Vec::from_iter(values))) as ArrayRef))
        });
        let lengths = self.terms().map(|term| term.map_or(0, |term| term.attributes().len()));
        columns::lists(structs(values)?, lengths, None)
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
