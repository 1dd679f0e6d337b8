//! Knows the files that people give as a list by mistake.

use dictcore::internal::format::container::Half;

use crate::error::Cause;

const SAVE_SHEET: &str = "save the sheet as \"CSV UTF-8\", or the document as plain text";
const SAVE_TEXT: &str = "save it as plain text, with one term a line";
const UNPACK: &str =
    "unpack it first, or pipe it in and give - as the list, with --list-format csv for CSV";
const EXPORT: &str = "export its terms as CSV";

/// `start` is the first few KiB of the file.
pub fn recognise(start: &[u8]) -> Option<Cause> {
    let holds = |needle: &str| memchr::memmem::find(start, needle.as_bytes()).is_some();
    let (kind, advice) = match start {
        [b'P', b'K', 3, 4, ..] => ("a workbook, a document or a zip archive", SAVE_SHEET),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel workbook or a Word document", SAVE_SHEET),
        [0x1F, 0x8B, ..] => ("a gzip file", UNPACK),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => ("a zstd file", UNPACK),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => ("an xz file", UNPACK),
        [b'P', b'A', b'R', b'1', 0x15, ..] => ("a Parquet file", EXPORT),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => ("UTF-32 text", "save it as UTF-8"),
        _ if start.starts_with(b"SQLite format 3\0") => ("a SQLite database", EXPORT),
        _ if start.starts_with(Half::Ptn.magic()) || start.starts_with(Half::Lens.magic()) => {
            ("part of a compiled index", "search with its .ptn file, or dump that to get the list")
        }
        // These can be plain ASCII, so a second sign tells them from a list of file signatures.
        _ if start.starts_with(b"%PDF-") && holds(" obj") => ("a PDF file", SAVE_TEXT),
        _ if start.starts_with(b"{\\rtf1\\") && (holds("\\fonttbl") || holds("\\ansi")) => {
            ("a rich text file", SAVE_TEXT)
        }
        _ if start.starts_with(b"<?xml") && (holds("<Workbook") || holds("<office:document")) => {
            ("a workbook in XML", SAVE_SHEET)
        }
        _ => return None,
    };
    Some(Cause::Binary { kind, advice })
}
