//! Values that several flags take.

use std::str::FromStr;

use dictc::{Column, Separator};

/// Reads a delimiter: one character, or `tab` or `\t`, which are easier to type.
pub fn delimiter(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().map_err(|_| "expected one character, or `tab`".into()),
    }
}

/// The same for a list, where it may also be longer, or `whitespace`.
pub fn separator(text: &str) -> Result<Separator, String> {
    match text {
        "" => Err("expected some characters, `tab` or `whitespace`".into()),
        "whitespace" => Ok(Separator::WhiteSpace),
        _ => Ok(delimiter(text).map_or_else(|_| text.into(), Separator::from)),
    }
}

/// `[COLUMN=]CHAR`. What has no name before its `=`, such as `=>`, is all separator.
pub fn split(text: &str) -> Result<(Option<Column>, Separator), String> {
    match text.split_once('=').filter(|(name, _)| name.contains(char::is_alphanumeric)) {
        Some((name, by)) => Ok((Some(column(name)?), separator(by)?)),
        None => Ok((None, separator(text)?)),
    }
}

pub fn condition(text: &str) -> Result<(Column, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected COLUMN=VALUE")?;
    Ok((column(name)?, value.into()))
}

/// The name of a field that is added.
pub fn field_name(text: &str) -> Result<String, String> {
    if text.trim().is_empty() { Err("expected a name".into()) } else { Ok(text.into()) }
}

pub fn column(text: &str) -> Result<Column, String> {
    match text.parse() {
        Ok(0) => Err("columns are numbered from 1".into()),
        Ok(number) => Ok(Column::Number(number)),
        Err(_) if text.trim().is_empty() => Err("expected a number or a name".into()),
        Err(_) => Ok(Column::Name(text.into())),
    }
}

/// The characters on each side of a hit.
pub fn context(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count <= 10_000).ok_or("expected 0 to 10,000 characters")
}

/// A value for all files, or as `GLOB=VALUE` for some.
#[derive(Clone)]
pub struct ForFiles<T> {
    pub glob: Option<String>,
    pub value: T,
}

impl<T: FromStr<Err = dictio::Error>> FromStr for ForFiles<T> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (glob, value) = match text.rsplit_once('=') {
            Some(("", _)) => return Err("expected a glob before the =".into()),
            Some((glob, value)) => (Some(glob.into()), value),
            None => (None, text),
        };
        Ok(Self { glob, value: value.parse().map_err(|error: dictio::Error| error.to_string())? })
    }
}
