//! Advice about a list, with its options kept as values so that each front end can spell them.

use std::fmt;

use dictio::Column;

/// What to do about a [`Warning`](crate::Warning) or an [`Error`](crate::Error): a sentence, some of
/// whose words are [`Argument`]s. It is displayed with the options' names, as in `give term_column = 2`,
/// and [`Self::worded`] spells them in a program's own way.
///
/// ```
/// use dictc::{Argument, Value};
///
/// let list = "name,symbol\ngold,Au\n".as_bytes();
/// let error = dictc::Builder::new(Default::default()).add_list("a.csv", list, &Default::default()).unwrap_err();
/// let spell = |arguments: &[Argument]| {
///     let texts = arguments.iter().map(|argument| match &argument.value {
///         Value::Text(text) => format!("{}: {text}", argument.name),
///         _ => unreachable!(),
///     });
///     Vec::from_iter(texts).join(" & ")
/// };
/// assert_eq!(error.advice().unwrap().worded(spell), "give one or more of term_column: name & term_column: symbol");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Remedy {
    parts: Vec<Part>,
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
    /// It is a switch, to be kept off.
    Off,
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

    pub(crate) fn off(name: &'static str) -> Self {
        Self { name, value: Value::Off }
    }

    pub(crate) fn column(name: &'static str, column: &Column) -> Self {
        match column {
            Column::Number(number) => Self::number(name, *number as u64),
            heading => Self::text(name, heading),
        }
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
        Self { parts }
    }

    /// `if …, give …` for each.
    pub(crate) fn choices<'c>(choices: impl IntoIterator<Item = (&'c str, Vec<Argument>)>) -> Self {
        let mut parts = Vec::new();
        for (condition, arguments) in choices {
            let lead = if parts.is_empty() { "" } else { "; " };
            parts.extend([
                Part::Words(format!("{lead}if {condition}, give ")),
                Part::Arguments(arguments),
            ]);
        }
        Self { parts }
    }

    pub(crate) fn followed_by(mut self, other: Option<Self>) -> Self {
        if let Some(other) = other {
            self.parts.push(Part::Words("; ".into()));
            self.parts.extend(other.parts);
        }
        self
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |Argument { name, value }: &Argument| match value {
            Value::Unspecified | Value::On => name.to_string(),
            Value::Off => format!("{name} = false"),
            Value::Number(number) => format!("{name} = {number}"),
            Value::Text(text) => format!("{name} = {text:?}"),
        };
        f.write_str(&self.worded(|run| Vec::from_iter(run.iter().map(spell)).join(", ")))
    }
}
