//! Which parts of a document are searched, and how they are decoded.

use dictrun::{Column, Escape, Records, Run};

use super::DictArgs;
use super::values::{column, delimiter};
use crate::output::Format;
use crate::output::messages;

#[derive(Clone, Copy, clap::ValueEnum)]
enum EscapeArg {
    /// \n and \u00e9
    Json,
    /// &nbsp; and &#233;, and inline tags
    Html,
    /// %2F
    Percent,
    /// Colour codes
    Ansi,
    /// Only the text as it is written
    None,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
#[command(group = clap::ArgGroup::new("records").multiple(true))]
pub struct RecordArgs {
    /// Look only at this field of each record, such as text or meta.title, or with . at every value;
    /// plain text is then read as JSON; repeatable
    #[arg(long, value_name = "FIELD", group = "records")]
    json_field: Vec<String>,
    /// The same, by a name or a number from 1, but plain text is read as a table; repeatable
    #[arg(long, value_name = "N|NAME", value_parser = column, group = "records")]
    column: Vec<Column>,
    /// The field or column that identifies a record, for the rows that are printed about it
    #[arg(long, value_name = "NAME", requires = "records", value_parser = column)]
    id: Option<Column>,
    /// The delimiter of tables [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = text_delimiter)]
    text_delimiter: Option<char>,
    /// Take a record that lacks a field or column for unreadable, and not for one without hits
    #[arg(long, requires = "records")]
    require_field: bool,
    /// Let files and records have only some of the fields; a typo in one then goes unnoticed
    #[arg(long, requires = "records", conflicts_with = "require_field")]
    optional_fields: bool,
    /// Search only the text with these escapes decoded [default: both as written and with all decoded]
    #[arg(long, value_name = "KINDS", value_enum, value_delimiter = ',')]
    unescape: Vec<EscapeArg>,
}

fn text_delimiter(text: &str) -> Result<char, String> {
    let is_syntax = |c: &char| matches!(c, '"' | '\n' | '\r');
    Some(delimiter(text)?)
        .filter(|c| !is_syntax(c))
        .ok_or("a quote or a line end cannot be one".into())
}

impl RecordArgs {
    pub fn are_given(&self) -> bool {
        !self.json_field.is_empty() || !self.column.is_empty()
    }

    /// The keys that the row of a place gains.
    pub fn keys(&self, run: &Run<'_>, format: Format) -> Vec<&'static str> {
        let has_fields = self.wanted().is_some_and(|records| records.has_several_fields());
        let has_parts = format == Format::Csv && run.may_have_parts();
        [
            self.id.as_ref().map(|_| "record"),
            has_fields.then_some("field"),
            has_parts.then_some("part"),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    pub(super) fn applied_to<'a>(&self, run: Run<'a>, dict: &DictArgs) -> Run<'a> {
        let run = run.records(self.records(dict)).delimiter(self.text_delimiter);
        let escapes = self.unescape.iter().filter_map(|kind| match kind {
            EscapeArg::Json => Some(Escape::Json),
            EscapeArg::Html => Some(Escape::Html),
            EscapeArg::Percent => Some(Escape::Percent),
            EscapeArg::Ansi => Some(Escape::Ansi),
            EscapeArg::None => None,
        });
        if self.unescape.is_empty() { run } else { run.unescape(escapes) }
    }

    fn records(&self, dict: &DictArgs) -> Option<Records> {
        let is_number = |column: &Column| matches!(column, Column::Number(_));
        if dict.list.header && !self.column.is_empty() && self.column.iter().all(is_number) {
            messages::warning(
                "--header skips the first row of the list, not of the documents; for their header, \
                 give --column a name",
            );
        }
        self.wanted()
    }

    fn wanted(&self) -> Option<Records> {
        let records = match &self.json_field[..] {
            [] => Records::columns(self.column.clone()),
            fields => Records::json_fields(
                fields.iter().cloned().chain(self.column.iter().map(Column::to_string)),
            ),
        };
        let records = self.id.clone().into_iter().fold(records, Records::with_id);
        self.are_given()
            .then(|| records.required(self.require_field).optional(self.optional_fields))
    }
}
