//! From the bytes of a file, or of a member of one, to its open document.

use std::io::Read;

use dictio::decode::Decoding;
use dictio::document::{Opened, Request, Source};
use dictio::encode::Form;
use dictio::formats::Identity;
use dictio::packing::unpacked_extension;
use dictio::pictures::blank_like;
use dictio::unescape::Escapes;
use dictio::{Decoded, Encoding, Kind};

use super::Job;
use super::driver::Driver;
use super::flaws::{Flaws, Tolerance};
use crate::find::Finder;
use crate::input::Input;
use crate::output::{Note, Out};
use crate::paths::is_standard_input;
use crate::{Error, Reason};

/// What a container says of a member.
#[derive(Clone, Copy, Default)]
pub struct Declared {
    pub kind: Option<Kind>,
    pub encoding: Option<Encoding>,
    pub is_record: bool,
}

pub enum Recognised<'d> {
    Readable(Opened<'d>, Box<Manner>),
    /// With a blank one in its format, unless it is that already.
    Picture(Option<Vec<u8>>),
    Skipped(Reason),
}

/// How a document is read, and what it is like on the disk.
pub struct Manner {
    pub kind: Kind,
    pub escapes: Escapes,
    /// A format that is not text looks for its own.
    pub flaws: Option<Flaws>,
    /// It is binary, so the job must not have it, and a hit in it is an error.
    pub is_only_checked: bool,
    pub is_compressed: bool,
    /// Whether it says itself which encoding it is in, and would be wrong in UTF-8.
    pub names_its_encoding: bool,
    pub form: Form,
    pub packed_names: String,
}

impl Manner {
    pub fn has_lines_on_disk(&self) -> bool {
        !self.is_compressed && self.form.encoding().is_ascii_compatible()
    }
}

impl<J: Job> Driver<'_, '_, J> {
    pub fn recognise<'d>(
        &'d self,
        input: &'d Input,
        source: Box<dyn Read + Send + 'd>,
        declared: Declared,
        out: &mut Out<'_, '_>,
    ) -> Result<Recognised<'d>, Error> {
        let in_input = |cause: dictio::Error| input.error(cause);
        // `--read-as zip` is about the input, and not about all that is in it.
        let named = match input.is_member {
            true => self
                .kinds
                .by_glob(&input.path)
                .filter(|_| input.part.is_none() && !declared.is_record),
            false => self.kinds.of(&input.path),
        };
        let suffix = unpacked_extension(&input.path);
        let is_nameless = input.part.is_some() || is_standard_input(&input.path);
        let expected =
            |head: &[u8]| Kind::expected(&suffix, head).filter(|_| !is_nameless).or(declared.kind);
        let named_encoding = self.encodings.of(&input.path);
        let mut is_declared = false;
        let choose = |head: &[u8]| {
            let format =
                named.or_else(|| Kind::by_head(head)).or_else(|| expected(head)).map(Kind::format);
            if format.is_some_and(|format| format.is_binary()) {
                return None;
            }
            let own = format.and_then(|format| format.declared_encoding(head));
            is_declared = own.is_some();
            // Only a glob outweighs a declaration, since the other files of a run may need another encoding.
            declared.encoding.or(self.encodings.by_glob(&input.path)).or(own).or(named_encoding)
        };
        let decoding = Decoding { encoding: named_encoding, pace: input.pace() };
        let is_raw = named.is_some_and(|kind| kind.format().is_raw());
        let text = match is_raw {
            true => decoding.as_it_stands(source),
            false => decoding.decode_as(source, choose).map_err(|error| in_input(error.into()))?,
        };

        // Such a file is some program's own, and has none of the records that were asked for.
        let is_passed_over = input.is_hidden && self.run.records.is_some();
        let kind = match named
            .map_or_else(|| Kind::identify(&suffix, expected(text.head()), &text), Identity::Of)
        {
            Identity::Unread(error) => return Err(in_input(error)),
            Identity::Picture => {
                let blank = Some(blank_like(text.head())).filter(|blank| blank != text.head());
                return Ok(Recognised::Picture(blank));
            }
            Identity::Media => return Ok(Recognised::Skipped(Reason::Media)),
            Identity::Of(kind) if kind != Kind::TEXT || named.is_some() => kind,
            _ if is_passed_over => return Ok(Recognised::Skipped(Reason::Hidden)),
            Identity::Binary if input.depth > 0 => Kind::BYTES,
            Identity::Binary | Identity::Of(_) => Kind::TEXT,
        };
        let is_binary = named.is_none() && kind == Kind::BYTES;
        if is_binary {
            let reason = if input.is_member { Reason::BinaryInside } else { Reason::Binary };
            out.note(Note::Skipped(reason, input.path.clone()));
        }
        let (opened, mut manner) =
            self.open_as(input, kind, text, named_encoding, declared.is_record, out)?;
        let is_passed_on = !input.is_member && (self.needs.whole_records || self.needs.writes[0]);
        manner.is_only_checked = is_binary && (is_passed_on || self.needs.changes_values);
        manner.escapes = self.escapes(is_raw);
        manner.names_its_encoding = is_declared && manner.form.encoding() != Encoding::UTF_8;
        Ok(Recognised::Readable(opened, manner))
    }

    fn open_as<'d>(
        &'d self,
        input: &'d Input,
        kind: Kind,
        text: Decoded<Box<dyn Read + Send + 'd>>,
        named_encoding: Option<Encoding>,
        is_one_record: bool,
        out: &mut Out<'_, '_>,
    ) -> Result<(Opened<'d>, Box<Manner>), Error> {
        let in_input = |cause: dictio::Error| input.error(cause);
        let tolerance = self.tolerance(named_encoding, text.encoding());
        let is_on_disk = input.size.is_some() && !input.is_member;
        // A message may need a line, and the others cannot be read again to find it.
        let can_be_read_again =
            is_on_disk && !text.was_compressed() && !is_standard_input(&input.path);
        let counts_lines = self.needs.positions || !can_be_read_again;
        let flaws = Flaws::new(text.encoding(), tolerance, counts_lines);
        let misread = text.doubt().filter(|_| !tolerance.invalid_bytes);
        let early_nul = text.early_nul().filter(|_| !tolerance.nuls && self.needs.passes_input_on);
        // A container is read whole, and is kept or dropped whole.
        let request = Request {
            fields: self.run.records.as_ref().filter(|_| !input.is_member),
            by_records: self.needs.whole_records && !input.is_member,
            redacts: self.needs.redacts_values,
            joins_values: self.needs.redacts_values && self.needs.query.has_phrases(),
            tagging: self.needs.tagging.filter(|_| !input.is_member),
            delimiter: self.run.delimiter,
            allows_invalid_bytes: self.tolerance(named_encoding, Encoding::UTF_8).invalid_bytes,
            allows_nuls: tolerance.nuls,
            counts_lines,
            is_one_record,
            only_prose: self.needs.only_prose,
            drops_thumbnails: self.needs.redacts_values && self.needs.writes[0],
            encoding: named_encoding,
        };
        let mut manner = Box::new(Manner {
            kind,
            escapes: Escapes::default(),
            flaws: None,
            is_only_checked: false,
            is_compressed: text.was_compressed(),
            names_its_encoding: false,
            form: Form::of(&text),
            packed_names: text.packed_names().into(),
        });
        let open_again = is_on_disk.then(|| Box::new(|| input.open_again()) as _);
        let source = Source { path: &input.path, text, pace: input.pace(), open_again };
        let opened = kind.format().open(source, request).map_err(in_input)?;

        let is_text = matches!(&opened, Opened::Document(document) if document.is_text());
        manner.flaws = (is_text && !kind.format().is_raw()).then_some(flaws);
        match misread.or(early_nul).filter(|_| manner.flaws.is_some()) {
            // None of it may come out looking clean.
            Some(error) if self.needs.passes_input_on => return Err(in_input(error)),
            Some(error) => out.misread(in_input(error)),
            None => {}
        }
        Ok((opened, manner))
    }

    pub fn escapes(&self, is_raw: bool) -> Escapes {
        let by_default = if is_raw { Escapes::only([]) } else { Escapes::default() };
        let escapes = self.run.escapes.unwrap_or(by_default);
        if self.needs.every_word { escapes.decoded_only() } else { escapes }
    }

    fn tolerance(&self, named: Option<Encoding>, encoding: Encoding) -> Tolerance {
        let is_insisted = named == Some(Encoding::UTF_8);
        // Only in UTF-8 do invalid bytes pass through to an output.
        let loses_nothing = encoding == Encoding::UTF_8
            || (encoding.is_ascii_compatible() && !self.needs.passes_input_on);
        let hides_no_hit = !self.needs.every_word && self.needs.query.finds_only_ascii_words();
        Tolerance {
            invalid_bytes: is_insisted || (loses_nothing && hides_no_hit),
            nuls: is_insisted,
        }
    }
}
