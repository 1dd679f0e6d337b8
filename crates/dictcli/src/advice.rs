//! The flags that help with each kind of trouble in a document. The libraries' messages name none.

use dictio::ErrorKind as Reading;

/// A warning about a document, with its advice.
pub fn on_warning(warning: &dictrun::Error) -> String {
    use dictrun::ErrorKind::Input;
    match warning.kind() {
        Input(Reading::MissingField) => with(warning, Some("--require-field makes that an error")),
        // It is being searched already, so there is nothing to insist on.
        Input(Reading::NotText) => warning.to_string(),
        _ => on_document(warning),
    }
}

/// An error about a document, with its advice.
pub fn on_document(error: &dictrun::Error) -> String {
    use dictrun::ErrorKind::{Input, Nameless, Output, ParquetToStream};
    match error.kind() {
        Input(kind) => with(error, for_document(kind)),
        Output => format!("cannot write to {error}"),
        Nameless => with(error, Some("name a file or a folder, or write to standard output")),
        ParquetToStream => {
            with(error, Some("give --output-dir, and for rejected records --rejected-dir"))
        }
        _ => error.to_string(),
    }
}

pub fn with(message: impl ToString, advice: Option<&str>) -> String {
    let message = message.to_string();
    advice.map(|advice| format!("{message}; {advice}")).unwrap_or(message)
}

pub fn for_document(kind: Reading) -> Option<&'static str> {
    Some(match kind {
        Reading::NotText => "if it is text after all, give --text-encoding utf-8",
        Reading::WrongEncoding => {
            "name its encoding with --text-encoding, such as windows-1252 or utf-16le, or give \
             --text-encoding utf-8 to let such bytes pass"
        }
        Reading::Nul => {
            "give --text-encoding utf-16le or utf-16be, convert UTF-32 to UTF-8, or give \
             --text-encoding utf-8 to let such bytes pass"
        }
        Reading::InvalidBytes => "give --text-encoding utf-8 to let such bytes pass",
        Reading::NotJson => "--json-field needs one JSON value a line, and --column reads a table",
        Reading::NotAllFields => "if it is rare and no typo, give --optional-fields",
        Reading::LooksLikeUtf8 => "--text-encoding is for every input, so pick its files with -g",
        Reading::JsonEscapes => {
            "give --json-field to search a field's decoded text, or --unescape json"
        }
        Reading::NoColumnNamed => "name one with --column",
        Reading::NameTaken => "give the tag another name, with --as or --tag",
        Reading::NoSuchColumn => "if the delimiter is another, give --text-delimiter",
        Reading::DoubtfulHeader | Reading::RepeatedHeading => "--column takes a number too",
        Reading::DoubtfulDelimiter | Reading::BadDelimiter => "--text-delimiter says which to use",
        Reading::WideRow => "to search such rows as they are, give --column its number",
        _ => return None,
    })
}
