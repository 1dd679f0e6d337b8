//! The keywords for matching rules and for reading lists. Each has the name of the command's flag.

use std::fmt::Display;
use std::str::FromStr;

use dictc::{Column, ListFormat, ListOptions, Separator};
use dictcore::{Conflict, Fold, Settings};
use pyo3::prelude::*;

use super::keywords::{Keywords, string};
use crate::Any;
use crate::errors::{invalid, wrong_type};

/// Those of `base`, but for the keywords that are given.
pub fn settings(keywords: &mut Keywords<'_, '_>, base: &Settings) -> PyResult<Settings> {
    let case_sensitive = keywords.switch("case_sensitive")?;
    let smart_case = keywords.switch("smart_case")?;
    if case_sensitive == Some(true) && smart_case == Some(true) {
        return Err(invalid("give case_sensitive or smart_case, not both"));
    }
    let named = keywords.several("fold", folds)?.concat();
    let is_loose = keywords.flag("loose")?;
    let folds = Fold::ALL.into_iter().filter(|&fold| {
        is_loose || named.contains(&Some(fold)) || (base.has_fold(fold) && !named.contains(&None))
    });
    let mut settings = base.clone();
    settings = case_sensitive.into_iter().fold(settings, Settings::with_case_sensitive);
    settings = smart_case.into_iter().fold(settings, Settings::with_smart_case);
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
        let other =
            if conflict == Conflict::PunctuationInDomains { "boundary" } else { "word_chars" };
        invalid(format_args!("{conflict}; change {other}, or give only fold='accents'"))
    })?;
    Ok(settings)
}

fn parsed<T: FromStr<Err: Display>>(name: &str) -> PyResult<T> {
    name.parse().map_err(invalid)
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
    if let Some(split) = keywords.one("split", separator)? {
        options = options.with_split(split);
    }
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

fn count(count: &Any<'_>) -> PyResult<u64> {
    let count: i64 = count.extract().map_err(|_| wrong_type("an int", count))?;
    count.try_into().map_err(|_| invalid(format_args!("expected 0 or more, found {count}")))
}

fn format(name: &Any<'_>) -> PyResult<ListFormat> {
    match &*string(name)? {
        "plain" | "tsv" => Ok(ListFormat::Plain),
        "csv" => Ok(ListFormat::Csv),
        "json" | "jsonl" => Ok(ListFormat::Json),
        other => Err(invalid(format_args!("expected plain, tsv, csv or json, found {other:?}"))),
    }
}

fn separator(text: &Any<'_>) -> PyResult<Separator> {
    match &*string(text)? {
        "" => Err(invalid("expected some characters, or 'whitespace'")),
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
