//! What pandas notes about a data frame, in JSON.
//!
//! A column of Parquet has a string for its name. pandas may have a number there, or a tuple with a part for each
//! level. It writes those as strings, notes each level's type in `column_indexes`, and on reading casts every
//! name to it. A tag's name, or a redacted one, must survive that.

use std::collections::HashSet;

use ::parquet::file::metadata::KeyValue;
use serde_json::{Value, json};

use super::mending::{Mending, value_of};

pub const KEY: &str = "pandas";

/// The names of the categorical columns, each with whether it is ordered.
pub fn categoricals(pairs: &[KeyValue]) -> Vec<(String, bool)> {
    let notes: Value =
        value_of(pairs, KEY).and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
    let columns = notes["columns"].as_array().into_iter().flatten();
    let described = |column: &Value| {
        let name = column["field_name"].as_str().or(column["name"].as_str())?;
        Some((name.to_owned(), column["metadata"]["ordered"] == true))
    };
    columns.filter(|column| column["pandas_type"] == "categorical").filter_map(described).collect()
}

pub fn mend(notes: &mut Value, mending: &Mending<'_>) -> Option<()> {
    notes.as_object()?;
    let old_headings = headings(notes);
    for list in ["columns", "index_columns", "column_indexes", "partition_columns"] {
        for entry in entries(notes, list) {
            match entry {
                Value::Object(entry) => {
                    let names = entry
                        .iter_mut()
                        .filter(|(key, _)| ["name", "field_name"].contains(&key.as_str()));
                    names.for_each(|(_, name)| rename(name, mending));
                }
                name => rename(name, mending),
            }
        }
    }
    // Such a type spells out the names of its members. Arrow's schema has it too.
    for of in entries(notes, "columns").filter_map(|column| column.get_mut("numpy_type")) {
        if of.as_str().is_some_and(|of| of.contains("struct<") && mending.names.has_old_one_in(of))
        {
            *of = "object".into();
        }
    }
    notes.get_mut("attributes").into_iter().for_each(|attributes| mending.redact_json(attributes));

    let levels = entries(notes, "column_indexes").count();
    let new_headings = headings(notes);
    if old_headings != new_headings {
        let quotes = |heading: &str| heading.matches(['\'', '"', '\\']).count();
        let is_still_a_tuple = |(old, new): (&String, &String)| {
            old == new || (new.ends_with(')') && quotes(old) == quotes(new))
        };
        if levels > 1 && !old_headings.iter().zip(&new_headings).all(is_still_a_tuple) {
            notes["column_indexes"] = json!([]);
        }
        entries(notes, "column_indexes").for_each(|level| set_type(level, "unicode"));
    }
    if let Some(tagging) = mending.tagging {
        add_heading(notes, &tagging.name);
    }
    Some(())
}

fn entries<'n>(notes: &'n mut Value, list: &str) -> impl Iterator<Item = &'n mut Value> + use<'n> {
    notes.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten()
}

/// Those of the columns that are no index.
fn headings(notes: &Value) -> Vec<String> {
    let columns = notes["columns"].as_array().into_iter().flatten();
    let is_index = |column: &&Value| {
        notes["index_columns"].as_array().is_some_and(|index| index.contains(&column["field_name"]))
    };
    columns
        .filter(|column| !is_index(column))
        .filter_map(|column| Some(column["name"].as_str()?.into()))
        .collect()
}

/// An index may have a name that no column has.
fn rename(name: &mut Value, mending: &Mending<'_>) {
    if let Value::String(name) = name {
        *name = if mending.names.has(name) {
            mending.names.of(name).into()
        } else {
            mending.redacted(name)
        };
    }
}

fn is_of_strings(level: &Value) -> bool {
    ["unicode", "string", "object", "mixed", "mixed-integer"]
        .iter()
        .any(|name| level["pandas_type"] == *name)
}

fn set_type(level: &mut Value, of: &str) {
    if level.is_object() && !is_of_strings(level) {
        level["pandas_type"] = of.into();
        level["numpy_type"] = "object".into();
        level["metadata"] = Value::Null;
    }
}

fn add_heading(notes: &mut Value, name: &str) {
    let levels = Vec::from_iter(entries(notes, "column_indexes").map(|level| level.clone()));
    match &levels[..] {
        [] => {}
        [only] if is_of_strings(only) => {}
        // A heading that is written as a number needs no cast.
        [only] => {
            let has_numbers = only["pandas_type"]
                .as_str()
                .is_some_and(|of| of.contains("int") || of.starts_with("float"));
            let headings = HashSet::<_>::from_iter(headings(notes));
            for heading in entries(notes, "columns").filter_map(|column| column.get_mut("name")) {
                let text = heading.as_str().filter(|text| has_numbers && headings.contains(*text));
                if let Some(number) = text.and_then(|text| text.parse().ok()) {
                    *heading = Value::Number(number);
                }
            }
        }
        [_, lower @ ..] => {
            let blank = |level: &Value| match level["pandas_type"].as_str() {
                _ if is_of_strings(level) => ", ''",
                // A missing value would turn the others into floats.
                Some(of) if of.contains("int") => ", '0'",
                _ => ", None",
            };
            let blanks = lower.iter().map(blank);
            let heading = format!("({}{})", Value::from(name), String::from_iter(blanks));
            let column = json!({"name": heading, "field_name": name, "pandas_type": "object", "numpy_type": "object", "metadata": null});
            notes["columns"]
                .as_array_mut()
                .into_iter()
                .for_each(|columns| columns.push(column.clone()));
        }
    }
    let of = if levels.len() == 1 { "mixed" } else { "unicode" };
    entries(notes, "column_indexes").take(1).for_each(|level| set_type(level, of));
}
