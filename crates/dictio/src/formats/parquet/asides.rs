//! The text that a file holds outside its rows: names of columns, metadata, and categories that no row has.
//!
//! The writer redacts those by itself. A redaction is shown them all the same, as records on line 0 that are
//! never written. Otherwise it would pass a file whose only hit is there.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::file::Opened;
use super::items;
use super::metadata::{self, Mending};
use super::names::NewNames;
use crate::Error;
use crate::document::{
    Content, Edits, FieldNamer, Lack, Layout, Record, RecordBatch, Rest, Shape, Spelling, Spot, Tag,
};

/// The texts of one field, as one record.
struct Asides {
    field: String,
    shape: Shape,
}

/// `None` if there are no texts.
pub fn batch(file: &Opened, field: &str, texts: BTreeSet<Vec<u8>>) -> Option<RecordBatch> {
    let mut bytes = Vec::new();
    texts.iter().for_each(|text| items::push(0, 0, text, &mut bytes));
    let layout = Asides { field: field.into(), shape: file.layout.shape.clone() };
    (!bytes.is_empty()).then(|| RecordBatch::new(Content::Records, Arc::new(layout), bytes, 0))
}

/// It goes through the footer as the writer will, and changes nothing.
pub fn of_footer(file: &Opened) -> Vec<RecordBatch> {
    let schema = file.metadata.file_metadata().schema_descr();
    let fields = RefCell::new(BTreeMap::<_, BTreeSet<_>>::new());
    let note =
        |field, text: &str| _ = fields.borrow_mut().entry(field).or_default().insert(text.into());
    let [note_name, note_text] = ["(name)", "(metadata)"].map(|field| {
        move |text: &str| {
            note(field, text);
            None
        }
    });
    let loses_enum = |root: usize, values: &[&str]| {
        if file.has_rewritable_under(root) {
            values
                .iter()
                .for_each(|value| note(schema.root_schema().get_fields()[root].name(), value));
        }
        false
    };
    let names = match file.redacts_footer {
        true => NewNames::new(&schema.root_schema_ptr(), &note_name),
        false => NewNames::default(),
    };
    let redact = file.redacts_footer.then_some(&note_text as _);
    metadata::mended(
        file.pairs(),
        &Mending { tagging: None, names: &names, redact, loses_enum: &loses_enum },
    );
    fields.take().into_iter().filter_map(|(field, texts)| batch(file, field, texts)).collect()
}

impl Layout for Asides {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    /// As an empty line, it counts as no record.
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        Record { is_blank: true, ..rest.take(None) }
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        for item in items::items(record.body) {
            let mut spot = Spot::new(item.bytes, 0, Spelling::Plain);
            spot.starts_record = true;
            on_value(spot);
        }
        Ok(Lack::None)
    }

    fn field_namer<'a>(&'a self, _: &Record<'a>) -> FieldNamer<'a> {
        Box::new(|_, _, name| *name += &self.field)
    }

    fn write(
        &self,
        _: &Record<'_>,
        _: &Edits,
        _: Option<&Tag<'_>>,
        _: &mut Vec<u8>,
        _: &mut dyn FnMut(&[u8]),
    ) -> Result<(), Error> {
        Ok(())
    }
}
