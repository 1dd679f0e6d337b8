use std::borrow::Cow;
use std::io::{self, IsTerminal};

use anyhow::Result;
use dictcore::{Dictionary, Trait, Traits};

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
    let list = if style.format == Format::Text { plain_list(&dictionary) } else { String::new() };
    let flags =
        flags_of(dictionary.settings()) + flags_for_reading(&dictionary, style.format, &list);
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
    match style.format {
        Format::Text => print_list(&list, style),
        _ => print_table(&dictionary, style),
    }
    Ok(Status::Success)
}

/// Gives each spelling with each of its labels, or with an empty one.
fn for_each_row(dictionary: &Dictionary, mut take: impl FnMut(&str, &str)) {
    let mut reader = dictionary.term_reader();
    for term in dictionary.terms() {
        // Without the other spellings, compiling it again would lose their variants.
        for text in [reader.text(term)].into_iter().chain(term.other_spellings()) {
            let labels = term.labels().chain((term.labels().len() == 0).then_some(""));
            labels.for_each(|label| take(text, label));
        }
    }
}

fn plain_list(dictionary: &Dictionary) -> String {
    let mut list = String::new();
    for_each_row(dictionary, |text, label| match label {
        "" => list.extend([text, "\n"]),
        _ => list.extend([text, "\t", label, "\n"]),
    });
    list
}

/// Those without which the dump would be taken to have a layout, such as comments or wildcards.
/// `list` is the dump, where that is text.
fn flags_for_reading(dictionary: &Dictionary, format: Format, list: &str) -> &'static str {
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
            let needs_it = |list: &str| dictc::needs_plain_format(list.as_bytes(), settings);
            if needs_it(list) || (!exceptions.is_empty() && needs_it(&exceptions)) {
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
                // Under --names, no traits say that the common words have been heeded.
                Traits::NONE if !dictionary.settings().is_for_names() => row.end(),
                traits => row.list("traits", traits.iter().map(Trait::name)).end(),
            }
        };
        print(reader.text(term), dictionary.has_attributes());
        // Compiled again, the term would get its attributes once for each spelling.
        term.other_spellings().for_each(|text| print(text, false));
    }
}

fn print_list(list: &str, style: Style) {
    let mut printer = Printer::default();
    for line in list.split_terminator('\n') {
        match style.on_terminal {
            true => printer.line(Vec::from_iter(line.split('\t').map(escaped)).join("\t")),
            false => printer.line(line),
        }
    }
}

fn print_table(dictionary: &Dictionary, style: Style) {
    style.print_header(&["term", "label"]);
    let mut printer = Printer::default();
    for_each_row(dictionary, |text, label| {
        let out = printer.buffer();
        let start = out.len();
        style.row(out).text("term", text).text("label", label).end();
        // Without quotes it could be read as a comment.
        if text.starts_with(['#', '/']) && out[start..].starts_with(text.as_bytes()) {
            out.insert(start + text.len(), b'"');
            out.insert(start, b'"');
        }
    });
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
