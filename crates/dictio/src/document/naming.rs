//! Which record and which field a value is of. Most have no hit, so this waits until it is asked.

use super::{FieldNamer, Layout, Record, RecordId, Value};

/// For one record, whose values it takes in order.
pub struct Naming<'a> {
    layout: &'a dyn Layout,
    record: &'a Record<'a>,
    id: Option<Option<RecordId>>,
    namer: Option<FieldNamer<'a>>,
    /// Where the value starts that `field` is for, and whether that has places.
    named: Option<(usize, bool)>,
    field: String,
}

impl<'a> Naming<'a> {
    /// It does no work yet.
    #[inline]
    pub fn new(layout: &'a dyn Layout, record: &'a Record<'a>) -> Self {
        Self { layout, record, id: None, namer: None, named: None, field: String::new() }
    }

    /// The record's id if one is wanted, and the value's field if several are searched.
    pub fn of(&mut self, value: &Value<'_>) -> (Option<&RecordId>, Option<&str>) {
        let has_several_fields = self.layout.shape().has_several_fields;
        if has_several_fields {
            self.find_field(value, false);
        }
        let id = self.id.get_or_insert_with(|| self.layout.id(self.record));
        (id.as_ref(), has_several_fields.then_some(&self.field))
    }

    /// The value's field with its places in any lists, unless it is all that was asked for.
    pub fn exactly(&mut self, value: &Value<'_>) -> Option<&str> {
        self.find_field(value, true);
        (self.layout.shape().only_field.as_ref() != Some(&self.field)).then_some(&self.field)
    }

    fn find_field(&mut self, value: &Value<'_>, with_places: bool) {
        let wanted = (value.spot.range().start, with_places);
        if self.named.replace(wanted) != Some(wanted) {
            let namer = self.namer.get_or_insert_with(|| self.layout.field_namer(self.record));
            self.field.clear();
            namer(value.spot, with_places, &mut self.field);
        }
    }
}
