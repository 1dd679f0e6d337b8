//! One row of output, as text, JSON or CSV.

use std::io::{self, IsTerminal};
use std::path::Path;

use dictcore::{Attributes, Term};
use dictio::wording::shown;
use dictrun::PatternHit;

use super::digits::push_number;
use super::{Padded, escape, stdout};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Jsonl,
    Csv,
}

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// How rows are printed
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    colour: ColourArgs,
}

impl OutputArgs {
    pub fn style(self) -> Style {
        self.colour.style(self.format)
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct ColourArgs {
    /// When to colour text; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    color: clap::ColorChoice,
}

impl ColourArgs {
    pub fn style(self, format: Format) -> Style {
        let coloured = self.is_wanted() && format == Format::Text;
        Style { format, coloured, on_terminal: io::stdout().is_terminal() }
    }

    /// A variable that forces colour must not put it into data that is piped on.
    pub fn style_for_records(self) -> Style {
        let may = self.color == clap::ColorChoice::Always || io::stdout().is_terminal();
        Style { coloured: may && self.is_wanted(), ..Style::plain(Format::Text) }
    }

    fn is_wanted(self) -> bool {
        match self.color {
            clap::ColorChoice::Auto => {
                anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
            }
            choice => choice == clap::ColorChoice::Always,
        }
    }
}

/// As grep has them.
#[derive(Clone, Copy)]
pub enum Colour {
    Path,
    Position,
    Hit,
    Label,
    Heading,
}

impl Colour {
    const RESET: &str = "\x1b[0m";

    #[inline(always)]
    fn code(self) -> &'static str {
        match self {
            Self::Path => "\x1b[35m",
            Self::Position => "\x1b[32m",
            Self::Hit => "\x1b[1;31m",
            Self::Label => "\x1b[36m",
            Self::Heading => "\x1b[1m",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    coloured: bool,
    /// There even the formats for programs must not move the cursor.
    pub on_terminal: bool,
}

impl Style {
    pub const fn plain(format: Format) -> Self {
        Self { format, coloured: false, on_terminal: false }
    }

    /// Whether rows may be laid out to fit the screen.
    pub fn is_for_people(self) -> bool {
        self.on_terminal && self.format == Format::Text
    }

    /// What goes before and after a hit, if there is colour.
    pub fn hit_marks(self) -> Option<[&'static str; 2]> {
        self.coloured.then_some([Colour::Hit.code(), Colour::RESET])
    }

    /// Prints the row of names that CSV starts with.
    pub fn print_header(self, keys: &[&str]) {
        if self.format == Format::Csv {
            stdout::write(format!("{}\n", keys.join(",")).as_bytes());
        }
    }

    #[inline]
    pub fn row(self, out: &mut Vec<u8>) -> Row<'_> {
        Row { out, format: self.format, on_terminal: self.on_terminal, is_empty: true }
    }

    /// Goes on with a row whose first fields are already in `out`.
    #[inline]
    pub fn rest_of_row(self, out: &mut Vec<u8>) -> Row<'_> {
        Row { is_empty: false, ..self.row(out) }
    }

    #[inline(always)]
    pub fn paint(self, colour: Colour, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.coloured {
            out.extend_from_slice(colour.code().as_bytes());
        }
        write(out);
        if self.coloured {
            out.extend_from_slice(Colour::RESET.as_bytes());
        }
    }

    #[inline(always)]
    pub fn paint_text(self, colour: Colour, text: Padded<'_>, out: &mut Vec<u8>) {
        self.paint(
            colour,
            out,
            #[inline(always)]
            |out| escape::text(text, out),
        );
    }

    /// `number:`, as grep prints a line's.
    #[inline(always)]
    pub fn position(self, number: u64, out: &mut Vec<u8>) {
        self.paint(
            Colour::Position,
            out,
            #[inline(always)]
            |out| push_number(number, out),
        );
        out.push(b':');
    }

    /// `path:`.
    pub fn path_prefix(self, path: &Path, out: &mut Vec<u8>) {
        self.paint_text(Colour::Path, (&*shown(path)).into(), out);
        out.push(b':');
    }
}

/// Text has tabs between its fields. Keys must need no escaping.
#[must_use]
pub struct Row<'a> {
    out: &'a mut Vec<u8>,
    format: Format,
    on_terminal: bool,
    is_empty: bool,
}

impl Row<'_> {
    #[inline(always)]
    fn key(&mut self, key: &str) {
        match (self.format, std::mem::take(&mut self.is_empty)) {
            (Format::Jsonl, is_first) => {
                self.out.extend_from_slice(if is_first { b"{\"" } else { b",\"" });
                self.out.extend_from_slice(key.as_bytes());
                self.out.extend_from_slice(b"\":");
            }
            (_, true) => {}
            (Format::Text, _) => self.out.push(b'\t'),
            (Format::Csv, _) => self.out.push(b','),
        }
    }

    #[inline(always)]
    pub fn number(mut self, key: &str, number: u64) -> Self {
        self.key(key);
        push_number(number, self.out);
        self
    }

    /// A number or a truth value. One that is missing is `null`, or an empty cell.
    pub fn value(mut self, key: &str, value: Option<impl ToString>) -> Self {
        self.key(key);
        let missing = || if self.format == Format::Jsonl { "null".into() } else { String::new() };
        self.out
            .extend_from_slice(value.map_or_else(missing, |value| value.to_string()).as_bytes());
        self
    }

    #[inline(always)]
    pub fn text<'t>(mut self, key: &str, text: impl Into<Padded<'t>>) -> Self {
        self.key(key);
        match self.format {
            Format::Text => escape::text(text.into(), self.out),
            Format::Jsonl => escape::json(text.into(), self.on_terminal, self.out),
            Format::Csv => escape::csv(text.into(), self.on_terminal, self.out),
        }
        self
    }

    pub fn path(mut self, key: &str, path: &Path) -> Self {
        if self.format == Format::Csv && dictrun::is_standard_input(path) {
            // A lone minus is no formula.
            self.key(key);
            self.out.push(b'-');
            return self;
        }
        self.text(key, &*shown(path))
    }

    /// A field each in text, an array in JSON, and one cell with `|` between in CSV.
    #[inline(always)]
    pub fn list<'t>(
        mut self,
        key: &str,
        items: impl Iterator<Item = impl Into<Padded<'t>>>,
    ) -> Self {
        match self.format {
            Format::Text => items.fold(self, |row, item| row.text(key, item)),
            Format::Csv => self
                .text(key, &items.map(|item| item.into().bytes()).collect::<Vec<_>>().join(&b'|')),
            Format::Jsonl => {
                self.key(key);
                self.out.push(b'[');
                for (place, item) in items.enumerate() {
                    if place > 0 {
                        self.out.push(b',');
                    }
                    escape::json(item.into(), self.on_terminal, self.out);
                }
                self.out.push(b']');
                self
            }
        }
    }

    /// A term's labels, and in JSON its attributes if its index has any.
    #[inline(always)]
    pub fn labels_of(self, term: Term<'_>, with_attributes: bool) -> Self {
        let row = self.list("labels", term.labels());
        if with_attributes { row.attributes(term.attributes()) } else { row }
    }

    /// What a pattern's hit has for an id, a term and labels.
    pub fn pattern(self, hit: &PatternHit<'_>, with_attributes: bool) -> Self {
        let row = self.value("id", None::<u32>).text("term", &*hit.plain_form);
        let row = row.list("labels", [hit.label].into_iter());
        if with_attributes { row.attributes([].into_iter()) } else { row }
    }

    /// An array of objects. Only JSON has a place for it.
    pub fn attributes<'t>(mut self, rows: impl Iterator<Item = Attributes<'t>>) -> Self {
        if self.format != Format::Jsonl {
            return self;
        }
        self.key("attributes");
        self.out.push(b'[');
        for (place, row) in rows.enumerate() {
            self.out.extend_from_slice(if place == 0 { b"{" } else { b",{" });
            for (place, (name, value)) in row.iter().enumerate() {
                self.out.extend((place > 0).then_some(b','));
                escape::json(name.into(), self.on_terminal, self.out);
                self.out.push(b':');
                escape::json(value.into(), self.on_terminal, self.out);
            }
            self.out.push(b'}');
        }
        self.out.push(b']');
        self
    }

    /// Ends the row, but not its line.
    #[inline(always)]
    pub fn close(self) {
        if self.format == Format::Jsonl {
            self.out.push(b'}');
        }
    }

    #[inline(always)]
    pub fn end(self) {
        if self.format == Format::Jsonl {
            self.out.push(b'}');
        }
        self.out.push(b'\n');
    }
}
