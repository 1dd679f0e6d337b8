//! The keywords for matching rules and for reading lists. Each has the name of the command's flag.

use std::fmt::Display;
use std::str::FromStr;

use dictc::{Column, ListFormat, ListOptions, Separator};
use dictcore::{Conflict, Fold, Language, Settings};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::Any;
use crate::errors::{invalid, wrong_type};
use crate::keywords::{Keywords, one_or_several, string};

/// Those of `base`, but for the keywords that are given.
pub fn settings(keywords: &mut Keywords<'_, '_>, base: &Settings) -> PyResult<Settings> {
    let case_sensitive = keywords.switch("case_sensitive")?;
    let smart_case = keywords.switch("smart_case")?;
    let names = keywords.switch("names")?.or(keywords.has("common_words").then_some(true));
    if [case_sensitive, smart_case, names].iter().filter(|&&rule| rule == Some(true)).count() > 1 {
        return Err(invalid("give only one of case_sensitive, smart_case and names"));
    }
    if names == Some(false) && keywords.has("common_words") {
        return Err(invalid("common_words are for names=True"));
    }
    let named = keywords.several("fold", folds)?.concat();
    let is_loose = keywords.flag("loose")?;
    let folds = Fold::ALL.into_iter().filter(|&fold| {
        is_loose || named.contains(&Some(fold)) || (base.has_fold(fold) && !named.contains(&None))
    });
    let mut settings = base.clone();
    settings = case_sensitive.into_iter().fold(settings, Settings::with_case_sensitive);
    settings = smart_case.into_iter().fold(settings, Settings::with_smart_case);
    settings = names.into_iter().fold(settings, Settings::with_names);
    if let Some(language) = keywords.one("language", language)? {
        settings = settings.with_language(language);
    }
    settings = (is_loose || !named.is_empty())
        .then_some(folds)
        .into_iter()
        .fold(settings, Settings::with_folds);
    settings = keywords.switch("plurals")?.into_iter().fold(settings, Settings::with_plurals);
    settings = keywords.switch("wildcards")?.into_iter().fold(settings, Settings::with_wildcards);
    settings = keywords
        .one("boundary", |name| parsed(&string(name)?))?
        .into_iter()
        .fold(settings, Settings::with_boundary);
    settings =
        keywords.one("word_chars", string)?.into_iter().fold(settings, Settings::with_word_chars);
    settings.check().map_err(|conflict| {
        let other = match conflict {
            Conflict::StemsWithoutWords(_) => {
                return invalid(format_args!("{conflict}; leave out language or boundary"));
            }
            Conflict::PunctuationInDomains => "boundary",
            _ => "word_chars",
        };
        invalid(format_args!("{conflict}; change {other}, or give only fold='accents'"))
    })?;
    Ok(settings)
}

fn parsed<T: FromStr<Err: Display>>(name: &str) -> PyResult<T> {
    name.parse().map_err(invalid)
}

/// `none` takes away that of another dictionary.
fn language(name: &Any<'_>) -> PyResult<Option<Language>> {
    let name = string(name)?;
    (name != "none").then(|| parsed(&name)).transpose()
}

/// `None` stands for `none`.
fn folds(names: &Any<'_>) -> PyResult<Vec<Option<Fold>>> {
    let fold = |name: &str| (name != "none").then(|| parsed(name)).transpose();
    string(names)?.split_terminator(',').map(str::trim).map(fold).collect()
}

pub fn list_options(keywords: &mut Keywords<'_, '_>) -> PyResult<ListOptions> {
    let mut options = ListOptions::default()
        .with_comments(keywords.several("comment", string)?)
        .with_term_columns(keywords.several("term_column", column)?)
        .with_term_templates(keywords.several("term", |template| parsed(&string(template)?))?)
        .with_conditions(keywords.one("where", conditions)?.unwrap_or_default())
        .with_full_names_only(keywords.flag("full_names_only")?)
        .with_label_columns(keywords.several("label_column", column)?)
        .with_attribute_columns(keywords.several("attribute_column", column)?)
        .with_label_from_name(keywords.flag("label_from_name")?)
        .with_header(keywords.flag("header")?)
        .with_skipped_lines(keywords.one("skip_lines", count)?.unwrap_or(0))
        .with_skip_bad_lines(keywords.flag("skip_bad_lines")?);
    if let Some(format) = keywords.one("list_format", format)? {
        options = options.with_format(format);
    }
    if let Some(name) = keywords.one("encoding", string)? {
        options = options.with_encoding(whatwg_label(&name));
    }
    if let Some(delimiter) = keywords.one("delimiter", separator)? {
        options = options.with_delimiter(delimiter);
    }
    let splits = keywords.one("split", by_column)?.unwrap_or_default();
    let mut of_columns = Vec::new();
    for (column, text) in splits {
        let split = separator_of(&text).map_err(|error| invalid(format_args!("split: {error}")))?;
        match column {
            Some(column) => of_columns.push((column, split)),
            None => options = options.with_split(split),
        }
    }
    options = options.with_column_splits(of_columns);
    if let Some(sheet) = keywords.one("sheet", column)? {
        options = options.with_sheet(sheet.to_string());
    }
    Ok(options)
}

fn column(column: &Any<'_>) -> PyResult<Column> {
    match column.extract::<isize>() {
        Ok(number) => Ok(Column::Number(number.max(0) as usize)),
        Err(_) => {
            string(column).map(Column::Name).map_err(|_| wrong_type("a number or a name", column))
        }
    }
}

/// A dict from columns to a value or several; or as the command takes them, `'[COLUMN=]VALUE'` or several of those.
fn by_column(given: &Any<'_>) -> PyResult<Vec<(Option<Column>, String)>> {
    let mut pairs = Vec::new();
    if let Ok(dict) = given.cast::<PyDict>() {
        for (name, values) in dict {
            for value in one_or_several(&values)? {
                pairs.push((Some(column(&name)?), value.str()?.to_string()));
            }
        }
        return Ok(pairs);
    }
    for text in one_or_several(given)? {
        let text = string(&text)?;
        pairs.push(
            match text.split_once('=').filter(|(name, _)| name.contains(char::is_alphanumeric)) {
                Some((name, value)) => (Some(Column::number_or_name(name)), value.into()),
                None => (None, text),
            },
        );
    }
    Ok(pairs)
}

fn conditions(given: &Any<'_>) -> PyResult<Vec<(Column, String)>> {
    let condition = |(column, value): (Option<Column>, String)| match column {
        Some(column) => Ok((column, value)),
        None => Err(invalid(format_args!("expected 'COLUMN=VALUE' or a dict, found {value:?}"))),
    };
    by_column(given)?.into_iter().map(condition).collect()
}

fn count(count: &Any<'_>) -> PyResult<u64> {
    let count: i64 = count.extract().map_err(|_| wrong_type("an int", count))?;
    count.try_into().map_err(|_| invalid(format_args!("expected 0 or more, found {count}")))
}

fn format(name: &Any<'_>) -> PyResult<ListFormat> {
    match &*string(name)? {
        "plain" => Ok(ListFormat::Plain),
        "tsv" => Ok(ListFormat::Tsv),
        "yaml" | "yml" => Ok(ListFormat::Yaml),
        "csv" => Ok(ListFormat::Csv),
        "json" | "jsonl" => Ok(ListFormat::Json),
        other => {
            Err(invalid(format_args!("expected plain, tsv, csv, json or yaml, found {other:?}")))
        }
    }
}

fn separator(text: &Any<'_>) -> PyResult<Separator> {
    separator_of(&string(text)?).map_err(invalid)
}

fn separator_of(text: &str) -> Result<Separator, &'static str> {
    match text {
        "" => Err("expected some characters, or 'whitespace'"),
        "whitespace" => Ok(Separator::WhiteSpace),
        "tab" => Ok('\t'.into()),
        text => Ok(text.into()),
    }
}

/// The names that Python programmers use and the WHATWG does not.
fn whatwg_label(name: &str) -> &str {
    match &*name.to_ascii_lowercase().replace('_', "-") {
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        "cp932" => "shift_jis",
        _ => name,
    }
}
