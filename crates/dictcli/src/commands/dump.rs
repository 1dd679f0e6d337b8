use std::borrow::Cow;
use std::io::{self, IsTerminal};

use anyhow::Result;

use crate::args::{DictArgs, flags_of};
use crate::output::{Format, OutputArgs, Printer, escaped, messages};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let (dictionary, style) = (args.dict.load()?, args.output.style());
    messages::plain(&shown(&flags_of(dictionary.settings()), io::stderr().is_terminal()));
    style.print_header(&["term", "label"]);
    let mut printer = Printer::default();
    let mut reader = dictionary.term_reader();
    for term in dictionary.terms() {
        let text = reader.text(term);
        if style.format == Format::Jsonl {
            let row = style.row(printer.buffer()).number("id", term.id().into());
            row.text("term", text).list("labels", term.labels()).end();
            continue;
        }
        for label in term.labels().chain((term.labels().len() == 0).then_some("")) {
            match (style.format, label) {
                (Format::Text, "") => printer.line(shown(text, style.on_terminal)),
                (Format::Text, _) => printer
                    .line([text, label].map(|cell| shown(cell, style.on_terminal)).join("\t")),
                _ => style.row(printer.buffer()).text("term", text).text("label", label).end(),
            }
        }
    }
    Ok(Status::Success)
}

/// Unescaped unless a person is looking, so that it compiles to the same index.
fn shown(text: &str, on_terminal: bool) -> Cow<'_, str> {
    if on_terminal { escaped(text).into() } else { text.into() }
}
