//! The values of a JSON record: those under some fields, or without fields, all that it has.

use super::framing::Framing;
use super::syntax::JsonSyntax;
use crate::document::{
    Edits, FieldNamer, Lack, Layout, Listing, Record, RecordId, Request, Rest, Shape, Spelling,
    Spot, Tag, Tagging,
};
use crate::json::{self, EVERY_FIELD, Fault, FieldSearch, Scanner, Trail};
use crate::position::{Position, past_boms};
use crate::{Column, Error, ErrorKind, Records};

pub struct JsonLayout {
    pub framing: Framing,
    /// Without any, nothing has to parse.
    pub paths: Vec<String>,
    pub id: Option<String>,
    is_required: bool,
    are_optional: bool,
    allows_invalid_bytes: bool,
    tagging: Option<Tagging>,
    shape: Shape,
}

impl JsonLayout {
    pub fn new(request: Request<'_>, framing: Framing) -> Self {
        let fields = request.fields;
        let paths = fields.map(outermost).unwrap_or_default();
        let has_several_fields = fields.is_some_and(Records::has_several_fields);
        let shape = Shape {
            is_element: framing == Framing::Elements,
            has_several_fields,
            only_field: paths.first().filter(|_| !has_several_fields).cloned(),
            ..Shape::default()
        };
        Self {
            framing,
            paths,
            id: fields.and_then(|fields| fields.id.as_ref()).map(Column::to_string),
            is_required: fields.is_some_and(|fields| fields.is_required),
            are_optional: fields.is_some_and(|fields| fields.are_optional),
            allows_invalid_bytes: request.allows_invalid_bytes,
            tagging: request.tagging.cloned(),
            shape,
        }
    }

    /// Checks a record. `on_value` must step over the value that a field has.
    #[inline(always)]
    fn read<'a>(
        &self,
        body: &'a [u8],
        mut on_value: impl FnMut(&mut Scanner<'a>) -> Result<(), Fault>,
    ) -> Result<Lack, Error> {
        let is_utf8 = || body.is_ascii() || simdutf8::basic::from_utf8(body).is_ok();
        if !self.allows_invalid_bytes && !is_utf8() {
            return Err(Error::new(ErrorKind::WrongEncoding, "not JSON, as it is not UTF-8"));
        }
        let start = past_boms(body);
        let text = body.trim_ascii_end();
        if text.len() <= start {
            return Ok(Lack::None);
        }
        let added = self.tagging.as_ref().map(|tagging| tagging.name.as_str());
        // A bit for each path that is there. Those past the last bit share it.
        let bit = |path: usize| 1_u128 << path.min(127);
        let mut found = 0;
        let search = FieldSearch::new(&self.paths, added, |path, scanner| {
            found |= bit(path);
            on_value(scanner)
        });
        let has_added =
            search.run(text, start).map_err(|fault| not_json(fault, &text[start..], start))?;
        let lack = match added {
            Some(name) if has_added => return Err(Tagging::taken("field", name)),
            Some(_) if !text.ends_with(b"}") => {
                let message = "the record is no object, so it cannot take a field";
                return Err(Error::new(ErrorKind::NotAnObject, message));
            }
            _ if found == 0 => Lack::All,
            _ if self.are_optional
                || found.trailing_ones() as usize >= self.paths.len().min(128) =>
            {
                Lack::None
            }
            _ => Lack::Some,
        };
        if self.is_required && lack != Lack::None {
            return Err(Records::lacking());
        }
        Ok(lack)
    }
}

/// `text` is the record from `start` on.
#[cold]
fn not_json(fault: Fault, text: &[u8], start: usize) -> Error {
    let message = match fault {
        Fault::EndsEarly => "not JSON: the record ends inside a value".into(),
        Fault::At(what, at) => match Position::line_start(1).after(&text[..at - start]) {
            Position { line: 1, column, .. } => format!("not JSON: {what} at column {column}"),
            Position { line, column, .. } => {
                format!("not JSON: {what} at column {column} of the record's line {line}")
            }
        },
    };
    Error::new(ErrorKind::NotJson, message)
}

impl Layout for JsonLayout {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline(always)]
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        self.framing.take(rest)
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        if self.paths.is_empty() {
            JsonSyntax::for_each_value(record.body, on_value);
            return Ok(Lack::None);
        }
        self.read(record.body, |scanner| {
            scanner.for_each_scalar(|scanner| {
                let start = scanner.at;
                scanner.skip_value()?;
                on_value(Spot::new(start..scanner.at, 0, Spelling::Json));
                Ok(())
            })
        })
    }

    #[inline(always)]
    fn list<'a>(&self, record: &Record<'a>, listing: &mut Listing<'a>) -> Result<Lack, Error> {
        if self.paths.is_empty() {
            JsonSyntax::for_each_value(record.body, |spot| listing.push(record.body, spot));
            return Ok(Lack::None);
        }
        self.read(record.body, |scanner| listing.push_json(scanner))
    }

    fn id(&self, &Record { body, .. }: &Record<'_>) -> Option<RecordId> {
        let mut first = None;
        let search =
            FieldSearch::new(std::slice::from_ref(self.id.as_ref()?), None, |_, scanner| {
                let span = scanner.span()?;
                first = first.take().or_else(|| json::scalars(body, span, false).next());
                Ok(())
            });
        let _checked_before = search.run(body, past_boms(body));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Some(match first.map(|first| &body[first]) {
            Some([b'"', inside @ .., _]) => {
                RecordId::Text(text(json::decode(inside, &mut Vec::new())))
            }
            Some(number) => RecordId::Number(text(number)),
            None => RecordId::Missing,
        })
    }

    fn field_namer<'a>(&'a self, &Record { body, .. }: &Record<'a>) -> FieldNamer<'a> {
        let mut trail = Trail::default();
        Box::new(move |spot, with_places, path| {
            if !self.paths.is_empty() {
                trail.path(body, spot.range().start, with_places, path);
            }
        })
    }

    fn write(
        &self,
        record: &Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        added: &mut Vec<u8>,
        out: &mut dyn FnMut(&[u8]),
    ) -> Result<(), Error> {
        added.clear();
        let body = record.body.trim_ascii_end();
        if let (Some(tag), Some(tagging), [members @ .., b'}']) = (tag, &self.tagging, body) {
            let is_first = members[past_boms(members)..].trim_ascii() == b"{";
            added.extend((!is_first).then_some(b','));
            json::quote(&tagging.name, added);
            added.extend_from_slice(b":{");
            tag.push_json(tagging, added);
            added.push(b'}');
        }
        edits.splice(record, (body.len().saturating_sub(1), added), out);
        Ok(())
    }
}

/// The paths that lie below no other, so that no value is searched twice.
fn outermost(wanted: &Records) -> Vec<String> {
    let mut paths: Vec<_> = wanted.columns.iter().map(Column::to_string).collect();
    paths.sort_by_key(|path| (path != EVERY_FIELD, path.len()));
    let mut kept: Vec<String> = Vec::new();
    for path in paths {
        let holds_it = |outer: &String| {
            let rest = path.strip_prefix(outer.as_str());
            outer == EVERY_FIELD || *outer == path || rest.is_some_and(|rest| rest.starts_with('.'))
        };
        if !kept.iter().any(holds_it) {
            kept.push(path);
        }
    }
    kept
}
