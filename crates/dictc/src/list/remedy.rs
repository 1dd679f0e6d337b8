//! Advice about a list, with its options kept as values so that each front end can spell them.

use std::fmt;

use dictio::Column;

use super::{ListFormat, ListOptions};

/// What to do about a [`Warning`](crate::Warning) or an [`Error`](crate::Error): a sentence, some of
/// whose words are [`Argument`]s. It is displayed with the options' names, as in `give term_column = 2`,
/// and [`Self::worded`] spells them in a program's own way.
///
/// ```
/// use dictc::{Argument, Value};
///
/// let list = "# Drinks\ntea\n".as_bytes();
/// let summary = dictc::Builder::new(Default::default()).add_list("menu", list, &Default::default())?;
/// let spell = |arguments: &[Argument]| match arguments {
///     [Argument { name, value: Value::Text(text) }] => format!("{name}: {text:?}"),
///     _ => unreachable!(),
/// };
/// assert_eq!(summary.warnings()[0].advice().unwrap().worded(spell), r##"give comment: "#""##);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Remedy {
    parts: Vec<Part>,
    /// The list's options with the advice followed, where it names every value and has no condition.
    pub(super) options: Option<Box<ListOptions>>,
}

#[derive(Clone, Debug)]
enum Part {
    Words(String),
    /// Those that are to be given together.
    Arguments(Vec<Argument>),
}

/// An option of a list, or a setting, as a [`Remedy`] names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    /// Such as `term_column` or `wildcards`.
    pub name: &'static str,
    /// What it is to be.
    pub value: Value,
}

/// The value of an [`Argument`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The advice only mentions the option, and leaves its value to the user.
    Unspecified,
    /// It is a switch, to be turned on.
    On,
    /// A count of lines, or a column's position.
    Number(u64),
    /// Any other value.
    Text(String),
}

impl Argument {
    pub(crate) fn named(name: &'static str) -> Self {
        Self { name, value: Value::Unspecified }
    }

    pub(crate) fn on(name: &'static str) -> Self {
        Self { name, value: Value::On }
    }

    pub(crate) fn number(name: &'static str, number: u64) -> Self {
        Self { name, value: Value::Number(number) }
    }

    pub(crate) fn text(name: &'static str, text: impl ToString) -> Self {
        Self { name, value: Value::Text(text.to_string()) }
    }
}

impl Remedy {
    /// The sentence. `spell` writes each run of arguments that go together, in which one that is
    /// repeated has its values side by side.
    pub fn worded(&self, spell: impl Fn(&[Argument]) -> String) -> String {
        let word = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Arguments(arguments) => spell(arguments),
        };
        self.parts.iter().map(word).collect()
    }

    /// Every argument that it names.
    pub fn arguments(&self) -> impl Iterator<Item = &Argument> {
        self.parts.iter().flat_map(|part| match part {
            Part::Words(_) => &[][..],
            Part::Arguments(arguments) => arguments,
        })
    }

    /// Each `{}` takes one argument, and the last takes all that are left.
    pub(crate) fn new(wording: &str, arguments: impl IntoIterator<Item = Argument>) -> Self {
        let mut arguments = arguments.into_iter();
        let mut pieces = wording.split("{}").peekable();
        let mut parts = Vec::from_iter(pieces.next().map(|words| Part::Words(words.into())));
        while let Some(words) = pieces.next() {
            let count = if pieces.peek().is_some() { 1 } else { usize::MAX };
            parts.push(Part::Arguments(arguments.by_ref().take(count).collect()));
            parts.push(Part::Words(words.into()));
        }
        Self { parts, options: None }
    }

    /// Its `{}` takes what must be added to `given`, so as to get `wanted`.
    pub(super) fn changing(wording: &str, given: &ListOptions, wanted: ListOptions) -> Self {
        let remedy = Self::new(wording, added(given, &wanted));
        Self { options: Some(Box::new(wanted)), ..remedy }
    }

    /// Puts a clause before it.
    pub(crate) fn after(mut self, clause: &str) -> Self {
        self.parts.insert(0, Part::Words(format!("{clause}; ")));
        self
    }

    /// Adds advice for if its guess is wrong.
    pub(super) fn or_else(mut self, other: Self) -> Self {
        self.parts.push(Part::Words("; ".into()));
        self.parts.extend(other.parts);
        self
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |Argument { name, value }: &Argument| match value {
            Value::Unspecified | Value::On => name.to_string(),
            Value::Number(number) => format!("{name} = {number}"),
            Value::Text(text) => format!("{name} = {text:?}"),
        };
        f.write_str(&self.worded(|run| Vec::from_iter(run.iter().map(spell)).join(", ")))
    }
}

fn added(given: &ListOptions, wanted: &ListOptions) -> Vec<Argument> {
    let columns = |name, given: &[Column], wanted: &[Column]| {
        Vec::from_iter(wanted.iter().skip(given.len()).map(|column| match column {
            Column::Number(number) => Argument::number(name, *number as u64),
            heading => Argument::text(name, heading),
        }))
    };
    let format =
        wanted.format.filter(|_| wanted.format != given.format).map(|format| match format {
            ListFormat::Plain => "plain",
            ListFormat::Csv => "csv",
            ListFormat::Json => "json",
        });
    let sheet = wanted.sheet.as_ref().filter(|_| given.sheet.is_none());
    let comments = wanted.comments.iter().skip(given.comments.len());
    let skipped_lines = Some(wanted.skipped_lines).filter(|&lines| lines != given.skipped_lines);
    let delimiter = wanted.delimiter.as_ref().filter(|_| given.delimiter.is_none());
    let split = wanted.split.as_ref().filter(|_| given.split.is_none());

    let mut added = Vec::from_iter(format.map(|format| Argument::text("list_format", format)));
    added.extend(sheet.map(|sheet| Argument::text("sheet", sheet)));
    added.extend(comments.map(|marker| Argument::text("comment", marker)));
    added.extend(skipped_lines.map(|lines| Argument::number("skip_lines", lines)));
    added.extend(delimiter.map(|delimiter| Argument::text("delimiter", delimiter)));
    added.extend((wanted.header && !given.header).then(|| Argument::on("header")));
    added.extend(columns("term_column", &given.term_columns, &wanted.term_columns));
    added.extend(split.map(|split| Argument::text("split", split)));
    added.extend(columns("label_column", &given.label_columns, &wanted.label_columns));
    added.extend(columns("attribute_column", &given.attribute_columns, &wanted.attribute_columns));
    added.extend(
        (wanted.skip_bad_lines && !given.skip_bad_lines).then(|| Argument::on("skip_bad_lines")),
    );
    added
}
