//! The ways to compile a dictionary, with advice in keywords and trouble as warnings and exceptions.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use dictc::{Argument, Builder, ListOptions, Value};
use dictcore::{Dictionary, Settings};
use dictrun::internal::{self, FrontEnd, Lists, Role};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};

use super::{options, terms};
use crate::Any;
use crate::errors::{self, about, compiling, invalid, os_error, wrong_type};
use crate::keywords::Keywords;
use crate::threads::Watch;

pub fn from_terms<'py>(
    terms: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Dictionary> {
    let mut keywords = Keywords::new("from_terms", keywords);
    let mut builder = Builder::new(options::settings(&mut keywords, &Settings::default())?)
        .keeping_boundary(keywords.has("boundary"))
        .judging_boundary();
    let others = OtherLists::named_in(&mut keywords)?;
    keywords.refuse_others()?;
    let others = others.take_phrases(&mut builder)?;
    terms::add_all(&mut builder, terms)?;
    compile(terms.py(), builder, &[], &others, &ListOptions::default())
}

/// Exceptions that are given take the place of the old ones.
pub fn from_dictionary<'py>(
    py: Python<'py>,
    old: &Dictionary,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Dictionary> {
    let mut keywords = Keywords::new("from_terms", keywords);
    let mut builder = Builder::new(options::settings(&mut keywords, old.settings())?);
    let others = OtherLists::named_in(&mut keywords)?;
    keywords.refuse_others()?;
    if others.exceptions.is_none() {
        old.exceptions().try_for_each(|phrase| builder.add_exception(phrase)).map_err(compiling)?;
    }
    let others = others.take_phrases(&mut builder)?;
    py.detach(|| builder.add_terms_of(old)).map_err(compiling)?;
    compile(py, builder, &[], &others, &ListOptions::default())
}

pub fn from_file<'py>(
    paths: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Dictionary> {
    let mut keywords = Keywords::new("from_file", keywords);
    let mut builder = Builder::new(options::settings(&mut keywords, &Settings::default())?)
        .keeping_boundary(keywords.has("boundary"))
        .keeping_wildcards(keywords.has("wildcards"));
    let others = OtherLists::named_in(&mut keywords)?;
    let options = options::list_options(&mut keywords)?;
    keywords.refuse_others()?;
    let others = others.take_phrases(&mut builder)?;
    compile(paths.py(), builder, &paths_of(paths)?, &others, &options)
}

fn compile(
    py: Python<'_>,
    builder: Builder,
    terms: &[PathBuf],
    [exceptions, common_words]: &[Vec<PathBuf>; 2],
    options: &ListOptions,
) -> PyResult<Dictionary> {
    let lists = Lists { terms, exceptions, common_words };
    let compile = |watch: &Watch| internal::compile(&Package(watch), builder, lists, options);
    Ok(py.detach(|| Watch::over(compile))?.0)
}

/// Each is a list's path, or several things, of which a `str` is a phrase and a `Path` a list.
struct OtherLists<'py> {
    exceptions: Option<Any<'py>>,
    common_words: Option<Any<'py>>,
}

impl<'py> OtherLists<'py> {
    fn named_in(keywords: &mut Keywords<'_, 'py>) -> PyResult<Self> {
        let exceptions = keywords.object("exceptions")?;
        Ok(Self { exceptions, common_words: keywords.object("common_words")? })
    }

    /// Adds the phrases, and gives the lists of exceptions and those of common words.
    fn take_phrases(self, builder: &mut Builder) -> PyResult<[Vec<PathBuf>; 2]> {
        let exceptions = take_phrases("exceptions", self.exceptions, |phrase| {
            builder.add_exception(phrase).map_err(compiling)
        })?;
        let mut lacks_words = self.common_words.is_some();
        let common_words = take_phrases("common_words", self.common_words, |word| {
            lacks_words = false;
            builder.add_common_word(word);
            Ok(())
        })?;
        if lacks_words && common_words.is_empty() {
            return Err(invalid("common_words is empty; leave it out for the English ones"));
        }
        Ok([exceptions, common_words])
    }
}

fn take_phrases(
    keyword: &str,
    given: Option<Any<'_>>,
    mut add: impl FnMut(&str) -> PyResult<()>,
) -> PyResult<Vec<PathBuf>> {
    let Some(given) = given else { return Ok(Vec::new()) };
    if is_path(&given)? {
        return paths_of(&given);
    }
    let py = given.py();
    let mut lists = Vec::new();
    let items = terms::items_of(&given).map_err(|error| about(py, keyword, error))?;
    for (place, item) in items.enumerate() {
        let item = item?;
        let taken = match item.cast::<PyString>() {
            Ok(phrase) => phrase.to_str().and_then(&mut add),
            _ if is_path(&item)? => item.extract().map(|path| lists.push(path)),
            _ => Err(wrong_type("a str or a Path", &item)),
        };
        taken.map_err(|error| about(py, format_args!("{keyword}[{place}]"), error))?;
    }
    Ok(lists)
}

fn is_path(value: &Any<'_>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.hasattr("__fspath__")?)
}

/// At least one.
fn paths_of(given: &Any<'_>) -> PyResult<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = match given.try_iter() {
        _ if is_path(given)? => vec![given.extract()?],
        // An open file would give its lines.
        Ok(several) if !given.hasattr("read")? => {
            several.map(|path| path?.extract()).collect::<PyResult<_>>()?
        }
        _ => return Err(wrong_type("a path, or several", given)),
    };
    if paths.is_empty() { Err(invalid("path is empty; name at least one list")) } else { Ok(paths) }
}

struct Package<'a>(&'a Watch);

impl FrontEnd for Package<'_> {
    type Error = PyErr;
    const FOR_EVERY_LIST: &'static str =
        "keywords apply to every list, so if the others differ, save this one in their layout";
    const FOR_EXCEPTIONS: &'static str = "of the keywords for reading a list, only comment and list_format='plain' apply to exceptions and common_words, \
                                          so read them with from_file() and give that dictionary instead";

    /// As in `comment='#', term_column=[1, 2], header=True`.
    fn spell(arguments: &[Argument]) -> String {
        let keywords = arguments.chunk_by(|a, b| a.name == b.name).map(|repeated| {
            let name = repeated[0].name;
            match &Vec::from_iter(repeated.iter().map(|one| literal(&one.value)))[..] {
                [one] => format!("{name}={one}"),
                several => format!("{name}=[{}]", several.join(", ")),
            }
        });
        Vec::from_iter(keywords).join(", ")
    }

    fn error(message: String, rows: &[String], cause: Option<&io::Error>) -> PyErr {
        errors::exception(
            rows.iter().fold(message, |message, row| format!("{message}\n  {row}")),
            cause,
        )
    }

    fn open<'p>(&self, path: &'p Path, role: Role) -> PyResult<(&'p Path, impl Read)> {
        let file = File::open(path).map_err(|error| {
            let hint = match role {
                Role::Terms => "",
                Role::Exceptions | Role::CommonWords => {
                    "; if it is a phrase and no path, put it in a list"
                }
            };
            os_error(&error, format!("{}: {error}{hint}", path.display()))
        })?;
        Ok((path, Interruptible(file, self.0)))
    }

    fn warn(&self, message: &str) -> PyResult<()> {
        Python::attach(|py| errors::warn(py, message))
    }
}

fn literal(value: &Value) -> String {
    match value {
        Value::Unspecified => String::new(),
        Value::On => "True".into(),
        Value::Off => "False".into(),
        Value::Number(number) => number.to_string(),
        Value::Text(text) => {
            format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'").replace('\t', r"\t"))
        }
    }
}

/// A file whose reading Ctrl-C can stop.
struct Interruptible<'a>(File, &'a Watch);

impl Read for Interruptible<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.check().map_err(|_| io::Error::other("stopped"))?;
        self.0.read(buffer)
    }
}
