//! Options as `dictcli`'s flags, for advice that can be pasted into a shell.

use std::fmt::Display;

use dictio::internal::shell_word;

use super::{ListFormat, ListOptions};

/// The flags to add to those that gave `given`, so as to get `wanted`.
pub fn added(given: &ListOptions, wanted: &ListOptions) -> String {
    let mut flags = Flags(Vec::new());
    let format =
        wanted.format.filter(|_| wanted.format != given.format).map(|format| match format {
            ListFormat::Plain => "plain",
            ListFormat::Csv => "csv",
            ListFormat::Json => "json",
        });
    flags.add("list-format", format);
    flags.add("sheet", wanted.sheet.iter().filter(|_| given.sheet.is_none()));
    flags.add("comment", wanted.comments.iter().skip(given.comments.len()));
    flags.add(
        "skip-lines",
        Some(wanted.skipped_lines).filter(|&lines| lines != given.skipped_lines),
    );
    flags.add("delimiter", wanted.delimiter.iter().filter(|_| given.delimiter.is_none()));
    flags.0.extend((wanted.header && !given.header).then(|| "--header".into()));
    flags.add("term-column", wanted.term_columns.iter().skip(given.term_columns.len()));
    flags.add("split", wanted.split.iter().filter(|_| given.split.is_none()));
    flags.add("label-column", wanted.label_columns.iter().skip(given.label_columns.len()));
    flags.add(
        "attribute-column",
        wanted.attribute_columns.iter().skip(given.attribute_columns.len()),
    );
    flags.0.extend(
        (wanted.skip_bad_lines && !given.skip_bad_lines).then(|| "--skip-bad-lines".into()),
    );
    flags.0.join(" ")
}

struct Flags(Vec<String>);

impl Flags {
    fn add(&mut self, name: &str, values: impl IntoIterator<Item = impl Display>) {
        for value in values.into_iter().map(|value| value.to_string()) {
            self.0.push(format!(
                "--{name} {}",
                if value == "\t" { "tab".into() } else { shell_word(&value) }
            ));
        }
    }
}
