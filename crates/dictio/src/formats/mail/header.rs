//! The header of a message or of a part: which of it is text, and its changes.

use std::ops::Range;

use super::fields::{self, Field, Parameters, Role};
use crate::document::{Change, Context, Extractor, Style, Visitor, changed};

/// The fields whose values are dates, numbers, or from a fixed set. A customer may well be called `May`.
const FIXED: [&str; 14] = [
    "auto-submitted",
    "content-disposition",
    "content-language",
    "content-length",
    "content-md5",
    "content-transfer-encoding",
    "content-type",
    "date",
    "importance",
    "mime-version",
    "precedence",
    "priority",
    "status",
    "x-priority",
];
/// The same for parameters.
const FIXED_PARAMETERS: [&str; 15] = [
    "boundary",
    "charset",
    "component",
    "creation-date",
    "delsp",
    "format",
    "method",
    "micalg",
    "modification-date",
    "protocol",
    "read-date",
    "report-type",
    "size",
    "smime-type",
    "type",
];
const ADDRESSES: [&str; 15] = [
    "bcc",
    "cc",
    "content-id",
    "delivered-to",
    "disposition-notification-to",
    "errors-to",
    "from",
    "in-reply-to",
    "list-id",
    "message-id",
    "references",
    "reply-to",
    "return-path",
    "sender",
    "to",
];
/// What a change to the content makes wrong, beside a signature.
const CHECKS: [&str; 2] = ["content-length", "content-md5"];

pub const MOST_FIELDS: usize = 10_000;

pub struct Header<'m> {
    raw: &'m [u8],
    fields: Vec<Field<'m>>,
    start: usize,
    /// Where the body starts.
    pub end: usize,
    pub content_type: Parameters,
    disposition: Parameters,
    /// That of any bytes in it that are not UTF-8.
    charset: String,
    /// Whether all that was shown could be decoded.
    pub is_valid: bool,
}

impl<'m> Header<'m> {
    /// `charset` is for the bytes in it that are not UTF-8, unless it names one for its body.
    pub fn read(raw: &'m [u8], range: Range<usize>, charset: &str) -> Self {
        let start = range.start;
        let (fields, end) = fields::split(raw, range);
        let mut header = Self {
            raw,
            fields,
            start,
            end,
            content_type: Parameters::default(),
            disposition: Parameters::default(),
            charset: charset.into(),
            is_valid: true,
        };
        let own = Parameters::parse(&String::from_utf8_lossy(header.value("content-type")));
        header.charset =
            own.get("charset").filter(|_| charset == "utf-8").unwrap_or(charset).into();
        let in_charset = |value| Parameters::parse(&fields::decode(value, &header.charset).0);
        let [content_type, disposition] =
            ["content-type", "content-disposition"].map(|name| header.value(name));
        header.content_type =
            if str::from_utf8(content_type).is_ok() { own } else { in_charset(content_type) };
        header.disposition =
            str::from_utf8(disposition).map_or_else(|_| in_charset(disposition), Parameters::parse);
        header
    }

    pub fn is_too_long(&self) -> bool {
        self.fields.len() > MOST_FIELDS
    }

    fn field(&self, name: &str) -> Option<&Field<'m>> {
        self.fields.iter().find(|field| field.name.eq_ignore_ascii_case(name))
    }

    pub fn value(&self, name: &str) -> &'m [u8] {
        self.field(name).map_or(&[], |field| &self.raw[field.value.clone()])
    }

    pub fn file_name(&self) -> Option<&str> {
        self.disposition
            .get("filename")
            .or(self.content_type.get("name"))
            .filter(|name| !name.is_empty())
    }

    pub fn set_file_name(&mut self, new: &str) {
        if self.content_type.get("name").is_some() || self.disposition.value.is_empty() {
            self.content_type.set("name", Some(new));
        }
        if !self.disposition.value.is_empty() {
            self.disposition.set("filename", Some(new));
        }
    }

    /// The stretches of a field that are text.
    fn stretches(&self, field: &Field<'_>) -> Vec<(Range<usize>, Role)> {
        let name = field.name.to_ascii_lowercase();
        let Range { start, end } = field.value;
        // Only the first of its name has been parsed.
        let is_parsed = |parsed: &Parameters| {
            !parsed.value.is_empty() && self.field(&name).is_some_and(|it| it.whole == field.whole)
        };
        match &*name {
            "content-type" if !is_parsed(&self.content_type) => vec![(start..end, Role::Text)],
            "content-disposition" if !is_parsed(&self.disposition) => {
                vec![(start..end, Role::Text)]
            }
            "received" | "x-received" => {
                let date = closing_date(self.raw, start..end).unwrap_or(end..end);
                [vec![(start..date.start, Role::Text)], fields::addresses(self.raw, date.end..end)]
                    .concat()
            }
            name if FIXED.contains(&name) || name.ends_with("-date") || name.ends_with("time") => {
                Vec::new()
            }
            name if ADDRESSES.contains(&name.trim_start_matches("resent-")) => {
                fields::addresses(self.raw, start..end)
            }
            _ => vec![(start..end, Role::Text)],
        }
    }

    /// Shows its text, with `prefix` before the name of each part, and gives the splices.
    pub fn show(&mut self, visitor: &mut dyn Visitor, prefix: &str, line_end: &str) -> Vec<Change> {
        let mut extractor = Extractor::default();
        let mut shown = Vec::new();
        for field in &self.fields {
            extractor.start_part(format_args!("{prefix}{}", field.name));
            extractor.end_record();
            for (range, role) in self.stretches(field) {
                let (text, is_valid) = role.decode(&self.raw[range.clone()], &self.charset);
                self.is_valid &= is_valid;
                let is_prose = match role {
                    Role::Text => ["subject", "content-description"]
                        .iter()
                        .any(|own| field.name.eq_ignore_ascii_case(own)),
                    role => role != Role::Address,
                };
                let style = Style { context: Context::Kept, is_prose };
                extractor.escape(text.as_bytes(), 0..0, style);
                shown.push((range, role, extractor.end_value()));
            }
        }
        let mut extract = extractor.finish();
        let changes = visitor.text(None, &mut extract);
        let splices = shown.into_iter().filter_map(|(range, role, text)| {
            let mut new = changed(&extract.text, text, &changes)?;
            // An address has no encoded form, and most readers take only ASCII there.
            if role == Role::Address && self.raw[range.clone()].is_ascii() {
                new = new.replace(|char: char| !char.is_ascii(), "_");
            }
            Some((range, role.spell(&new, line_end).into_bytes()))
        });
        let splices = splices.collect();

        let file_name = self.file_name().map(String::from);
        for (field, parameters) in [
            ("Content-Type", &mut self.content_type),
            ("Content-Disposition", &mut self.disposition),
        ] {
            for (name, value) in &mut parameters.pairs {
                self.is_valid &= !value.contains(char::REPLACEMENT_CHARACTER);
                let is_file_name = name.ends_with("name") && file_name.as_ref() == Some(value);
                if !is_file_name
                    && !FIXED_PARAMETERS.contains(&&**name)
                    && let Some(new) = visitor.value(None, &format!("{prefix}{field}"), value)
                {
                    *value = new;
                    parameters.is_changed = true;
                }
            }
        }
        splices
    }

    /// The splice that gives a field a value, or adds it.
    pub fn set(&self, name: &str, value: &str, line_end: &str) -> Change {
        match self.field(name) {
            Some(field) => (field.value.clone(), value.into()),
            None => (self.start..self.start, format!("{name}: {value}{line_end}").into()),
        }
    }

    /// Adds the splices for its changed parameters, and if anything in its entity has changed, takes out the fields that
    /// this makes wrong. Says whether a signature was among those.
    pub fn finish(&self, splices: &mut Vec<Change>, line_end: &str) -> bool {
        for (name, parameters) in
            [("Content-Type", &self.content_type), ("Content-Disposition", &self.disposition)]
        {
            splices.extend(
                parameters
                    .is_changed
                    .then(|| self.set(name, &parameters.spell(line_end), line_end)),
            );
        }
        let mut had_signature = false;
        for field in self.fields.iter().take(if splices.is_empty() { 0 } else { usize::MAX }) {
            let name = field.name.to_ascii_lowercase();
            let is_signature = name.ends_with("dkim-signature")
                || name.starts_with("arc-")
                || name == "domainkey-signature";
            if is_signature || CHECKS.contains(&&*name) {
                had_signature |= is_signature;
                splices.retain(|(range, _)| {
                    range.start <= field.whole.start || range.start >= field.whole.end
                });
                splices.push((field.whole.clone(), Vec::new()));
            }
        }
        had_signature
    }
}

/// The date that closes a `Received` field. Servers put the sender's address in a comment after it.
fn closing_date(raw: &[u8], value: Range<usize>) -> Option<Range<usize>> {
    let start = value.start + memchr::memrchr(b';', &raw[value.clone()])?;
    let is_of_date = |byte: &&u8| {
        byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b";,:+-".contains(byte)
    };
    let end = start + raw[start..value.end].iter().take_while(is_of_date).count();
    let is_whole = end == value.end || raw[end] == b'(';
    (is_whole && raw[start..end].iter().any(u8::is_ascii_digit)).then_some(start..end)
}
