//! The keywords that help with each kind of trouble in a list.

use dictc::{ErrorKind, InputKind, Warning, WarningKind};

pub fn on_error(error: &dictc::Error) -> String {
    let advice = match error.kind() {
        ErrorKind::Input(InputKind::Utf16LeWithoutBom) => "give encoding='utf-16le'",
        ErrorKind::Input(InputKind::Utf16BeWithoutBom) => "give encoding='utf-16be'",
        ErrorKind::Input(InputKind::Nul) => {
            "for UTF-16 without a BOM, give encoding='utf-16le' or 'utf-16be'"
        }
        ErrorKind::Input(InputKind::WrongEncoding) => {
            "name the list's encoding, such as encoding='windows-1252'"
        }
        ErrorKind::Input(InputKind::InvalidBytes) => "mend the line, or give skip_bad_lines=True",
        ErrorKind::Input(InputKind::BadQuotes) => "or name the right delimiter",
        ErrorKind::Input(InputKind::RepeatedHeading) => {
            "give the column's number, with header=True"
        }
        ErrorKind::UnevenRows => {
            "name the delimiter, or give list_format='plain' for one term a line. To skip a title, \
             name the header's column with term_column"
        }
        ErrorKind::NoTermColumn => "check term_column, or give skip_bad_lines=True",
        ErrorKind::NoLabelColumn => "check label_column",
        _ => return error.to_string(),
    };
    format!("{error}; {advice}")
}

pub fn on_warning(warning: &Warning) -> String {
    let flags = warning.remedy().and(warning.advice()).and_then(|advice| advice.split("; ").next());
    let advice = match (warning.kind(), flags) {
        (_, Some("give --header")) => "header=True skips it",
        (_, Some("give --list-format csv --header")) => "give list_format='csv', header=True",
        (_, Some("give --list-format csv")) => "give list_format='csv'",
        (WarningKind::Header, _) => "header=True skips it, or name term_column and label_column",
        (WarningKind::ThirdColumn | WarningKind::EmptyColumn | WarningKind::Swapped, _) => {
            "term_column and label_column choose the columns"
        }
        // `from_file` has no keywords for these.
        (_, Some(flags)) => &format!("compile it with the dictcli command, and {flags}"),
        (WarningKind::Delimiter, _) => "name the delimiter",
        (WarningKind::LeadingTab, _) => "if it marks an empty cell, give term_column",
        (WarningKind::Quoted, _) => "if a spreadsheet added them, give list_format='csv'",
        _ => return warning.without_advice(),
    };
    format!("{}; {advice}", warning.without_advice())
}
