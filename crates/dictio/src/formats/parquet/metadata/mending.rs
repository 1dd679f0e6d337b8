//! What is to change in a file's metadata, and how the user's own text there is redacted.

use ::parquet::file::metadata::KeyValue;
use serde_json::{Map, Value};

use super::super::names::{NewNames, Redact, Taken};
use crate::document::Tagging;

/// Keys that start so hold only a program's own words.
const TECHNICAL: [&str; 8] = [
    "ARROW:",
    "PARQUET:",
    "_PL_",
    "__CHAR_VARCHAR",
    "com.databricks.",
    "org.apache.spark.",
    "parquet.",
    "writer.",
];

#[derive(Clone, Copy)]
pub struct Mending<'a> {
    pub tagging: Option<&'a Tagging>,
    pub names: &'a NewNames,
    pub redact: Option<Redact<'a>>,
    /// Whether the top-level column at this place may no longer list these values as those of a Polars enum.
    pub loses_enum: &'a dyn Fn(usize, &[&str]) -> bool,
}

impl Mending<'_> {
    pub fn redacted(&self, text: &str) -> String {
        self.redact.and_then(|redact| redact(text)).unwrap_or_else(|| text.into())
    }

    /// JSON stays JSON.
    pub fn text(&self, text: &str) -> String {
        let is_json = text.trim_start().starts_with(['{', '[', '"']);
        let redact = |json: &mut Value| {
            self.redact_json(json);
            Some(())
        };
        is_json.then(|| with_json(text, redact)).flatten().unwrap_or_else(|| self.redacted(text))
    }

    /// The settings of a type, whose keys and numbers are no text.
    pub fn settings(&self, text: &str) -> String {
        fn redact_strings(json: &mut Value, mending: &Mending<'_>) {
            match json {
                Value::String(text) => *text = mending.redacted(text),
                Value::Array(items) => {
                    items.iter_mut().for_each(|item| redact_strings(item, mending))
                }
                Value::Object(members) => {
                    members.values_mut().for_each(|value| redact_strings(value, mending))
                }
                _ => {}
            }
        }
        let redact = |json: &mut Value| {
            redact_strings(json, self);
            Some(())
        };
        with_json(text, redact).unwrap_or_else(|| self.redacted(text))
    }

    /// Every key, string and number. The parser has bounded the depth.
    pub fn redact_json(&self, json: &mut Value) {
        let Some(redact) = self.redact else { return };
        match json {
            Value::String(text) => *text = self.redacted(text),
            Value::Number(number) => {
                redact(&number.to_string()).into_iter().for_each(|new| *json = new.into())
            }
            Value::Array(items) => items.iter_mut().for_each(|item| self.redact_json(item)),
            Value::Object(members) => {
                let mut taken = Taken::new(members.keys());
                let member = |(key, mut value): (String, Value)| {
                    self.redact_json(&mut value);
                    (redact(&key).map_or(key, |new| taken.distinct(&new)), value)
                };
                *members = Map::from_iter(std::mem::take(members).into_iter().map(member));
            }
            Value::Null | Value::Bool(_) => {}
        }
    }
}

pub fn is_technical(key: &str) -> bool {
    TECHNICAL.iter().any(|start| key.starts_with(start))
}

/// It keeps its spelling if nothing in it changes.
pub fn with_json(text: &str, mend: impl FnOnce(&mut Value) -> Option<()>) -> Option<String> {
    let old: Value = serde_json::from_str(text).ok()?;
    let mut new = old.clone();
    mend(&mut new)?;
    Some(if new == old { text.into() } else { new.to_string() })
}

pub fn value_of<'p>(pairs: &'p [KeyValue], key: &str) -> Option<&'p str> {
    pairs.iter().find(|pair| pair.key == key)?.value.as_deref()
}
