//! The flags that help with each kind of trouble. The libraries' messages name none.

use dictio::ErrorKind as Reading;

/// An error or a warning about a document, with its advice.
pub fn on_document(error: &dictrun::Error) -> String {
    match error.kind() {
        dictrun::ErrorKind::Input(kind) => with(error, for_document(kind)),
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
        Reading::Utf16LeWithoutBom => "give --text-encoding utf-16le, or utf-8 if it is not",
        Reading::Utf16BeWithoutBom => "give --text-encoding utf-16be, or utf-8 if it is not",
        Reading::WrongEncoding => "name the encoding with --text-encoding",
        Reading::NotJson => "--json-field needs one JSON value a line",
        Reading::NoSuchColumn => "if the delimiter is another, give --text-delimiter",
        Reading::DoubtfulHeader | Reading::RepeatedHeading => "--column takes a number too",
        Reading::DoubtfulDelimiter | Reading::BadDelimiter => "--text-delimiter says which to use",
        Reading::WideRow => "to search such rows as they are, give --column its number",
        _ => return None,
    })
}
