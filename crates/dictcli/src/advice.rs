//! The flags that help with each kind of trouble in a document. The libraries' messages name none.

use dictio::ErrorKind as Reading;

/// A note about a document, with its advice.
pub fn on_note(note: &dictrun::Error) -> String {
    let is_about_fields = note.kind() == dictrun::ErrorKind::Input(Reading::MissingField);
    with(note, is_about_fields.then_some("--require-field makes that an error"))
}

/// An error about a document, with its advice.
pub fn on_document(error: &dictrun::Error) -> String {
    use dictrun::ErrorKind::{
        HitInBinary, HitInName, HitInPdf, IgnoredInPlace, Input, Nameless, NoDiff, Output,
        ParquetToStream, PictureInPlace,
    };
    match error.kind() {
        Input(kind) => with(error, for_document(kind)),
        HitInBinary => with(
            error,
            Some("leave it out with -g, or take it as it stands with --read-as GLOB=bytes"),
        ),
        HitInName => with(error, Some("--output-dir replaces it, and --keep-names lets it be")),
        HitInPdf => with(error, Some("--output-dir writes its redacted text")),
        PictureInPlace => with(
            error,
            Some("--output-dir writes a copy with blank pictures, and --keep-pictures keeps them"),
        ),
        NoDiff => with(error, Some("--check prints the places")),
        IgnoredInPlace => {
            with(error, Some("--no-ignore changes it, and --skip-ignored leaves it out"))
        }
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
        Reading::NotText => {
            "to search it as it stands, give --read-as bytes, or --read-as GLOB=bytes"
        }
        Reading::WrongEncoding => {
            "name its encoding with --text-encoding, such as windows-1252 or utf-16le, or give \
             --text-encoding utf-8 to let such bytes pass"
        }
        Reading::Nul => {
            "give --text-encoding utf-16le or utf-16be, convert UTF-32 to UTF-8, or give \
             --text-encoding utf-8 to let such bytes pass"
        }
        Reading::InvalidBytes => "give --text-encoding utf-8 to let such bytes pass",
        Reading::UnknownGlyphs => "give --text-encoding utf-8 to let them pass",
        Reading::NotJson => {
            "without a field, what does not parse is searched as text, and --read-as csv reads a table"
        }
        Reading::NotAllFields => "if it is rare and no typo, give --optional-fields",
        Reading::LooksLikeUtf8 => {
            "name an encoding for only some files, as in --text-encoding '*.csv=windows-1252'"
        }
        Reading::NoPlaceForText => "name the columns to change with --column",
        Reading::NameTaken => "give the tag another name, with --as or --tag",
        Reading::NoSuchColumn => "if the delimiter is another, give --text-delimiter",
        Reading::DoubtfulHeader | Reading::RepeatedHeading => "--column takes a number too",
        Reading::DoubtfulDelimiter | Reading::BadDelimiter => "--text-delimiter says which to use",
        Reading::WideRow => "to search such rows as they are, give --column its number",
        _ => return None,
    })
}
