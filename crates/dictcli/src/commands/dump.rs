use std::borrow::Cow;
use std::io::{self, IsTerminal};

use anyhow::Result;
use dictcore::{Dictionary, Term, Trait, Traits};

use crate::args::{DictArgs, flags_of};
use crate::output::{Format, OutputArgs, Printer, Style, counted, escaped, messages};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Print the exceptions instead of the terms
    #[arg(long)]
    exceptions: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let dictionary = args.dict.load()?;
    let style = args.output.style();
    let flags = flags_of(dictionary.settings()) + flags_for_reading(&dictionary, style.format);
    messages::plain(&shown(&flags, io::stderr().is_terminal()));
    if args.exceptions {
        print_exceptions(&dictionary, style);
        return Ok(Status::Success);
    }
    if style.format == Format::Jsonl {
        print_objects(&dictionary, style);
        print_exceptions(&dictionary, style);
        return Ok(Status::Success);
    }
    if let count @ 1.. = dictionary.exceptions().count() {
        let exceptions = counted(count as u64, "exception");
        messages::note(format_args!(
            "there is also a list of {exceptions} for --except, which `dump --exceptions` prints"
        ));
    }
    if dictionary.has_attributes() {
        messages::note("there are also attributes, which only `dump --format jsonl` prints");
    }
    if dictionary.traits() != Traits::NONE {
        messages::note(
            "some terms need their capitals or are people's, which only `dump --format jsonl` says",
        );
    }
    style.print_header(&["term", "label"]);
    let mut printer = Printer::default();
    let mut reader = dictionary.term_reader();
    for term in dictionary.terms() {
        print_term(term, reader.text(term), style, &mut printer);
        // Without these, compiling it again would lose their variants.
        term.other_spellings().for_each(|text| print_term(term, text, style, &mut printer));
    }
    Ok(Status::Success)
}

/// Those without which the dump would be taken to have a layout, such as comments or wildcards.
fn flags_for_reading(dictionary: &Dictionary, format: Format) -> &'static str {
    const PLAIN: &str = " --list-format plain";
    let settings = dictionary.settings();
    let exceptions = String::from_iter(dictionary.exceptions().flat_map(|phrase| [phrase, "\n"]));
    let mut reader = dictionary.term_reader();
    match format {
        Format::Jsonl if dictionary.is_empty() && exceptions.is_empty() => PLAIN,
        Format::Jsonl => "",
        Format::Csv => {
            let has_star = |term| reader.text(term).contains('*');
            if !settings.has_wildcards() && dictionary.terms().any(has_star) {
                " --no-wildcards"
            } else {
                ""
            }
        }
        Format::Text => {
            let mut list = String::new();
            for term in dictionary.terms() {
                for text in [reader.text(term)].into_iter().chain(term.other_spellings()) {
                    list.extend(
                        (term.labels().len() == 0).then_some([text, "\n"]).into_iter().flatten(),
                    );
                    term.labels().for_each(|label| list.extend([text, "\t", label, "\n"]));
                }
            }
            let needs_it = |list: &str| dictc::needs_plain_format(list.as_bytes(), settings);
            if needs_it(&list) || (!exceptions.is_empty() && needs_it(&exceptions)) {
                PLAIN
            } else {
                ""
            }
        }
    }
}

fn print_objects(dictionary: &Dictionary, style: Style) {
    let mut printer = Printer::default();
    let mut reader = dictionary.term_reader();
    for term in dictionary.terms() {
        let mut print = |text: &str, with_attributes: bool| {
            let row = style.row(printer.buffer()).number("id", term.id().into());
            let row = row.text("term", text).labels_of(term, with_attributes);
            match term.traits() {
                Traits::NONE => row.end(),
                traits => row.list("traits", traits.iter().map(Trait::name)).end(),
            }
        };
        print(reader.text(term), dictionary.has_attributes());
        // Compiled again, the term would get its attributes once for each spelling.
        term.other_spellings().for_each(|text| print(text, false));
    }
}

fn print_term(term: Term<'_>, text: &str, style: Style, printer: &mut Printer) {
    for label in term.labels().chain((term.labels().len() == 0).then_some("")) {
        match (style.format, label) {
            (Format::Text, "") => printer.line(shown(text, style.on_terminal)),
            (Format::Text, _) => {
                printer.line([text, label].map(|cell| shown(cell, style.on_terminal)).join("\t"))
            }
            _ => {
                let out = printer.buffer();
                let start = out.len();
                style.row(out).text("term", text).text("label", label).end();
                // Without quotes it could be read as a comment.
                if text.starts_with(['#', '/']) && out[start..].starts_with(text.as_bytes()) {
                    out.insert(start + text.len(), b'"');
                    out.insert(start, b'"');
                }
            }
        }
    }
}

fn print_exceptions(dictionary: &Dictionary, style: Style) {
    style.print_header(&["exception"]);
    let mut printer = Printer::default();
    for exception in dictionary.exceptions() {
        match style.format {
            Format::Text => printer.line(shown(exception, style.on_terminal)),
            _ => style.row(printer.buffer()).text("exception", exception).end(),
        }
    }
}

/// Unescaped unless a person is looking, so that it compiles to the same index.
fn shown(text: &str, on_terminal: bool) -> Cow<'_, str> {
    if on_terminal { escaped(text).into() } else { text.into() }
}
