//! From paths to text: folders are walked, files opened and decoded, and records cut out.

mod batches;
mod csv;
mod decode;
mod gzip;
mod json;
mod outputs;
mod position;
mod records;
mod survey;
mod titles;
mod walk;
mod wide_text;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use encoding_rs::Encoding;

pub use batches::{Batch, Batches, Content};
pub use decode::Decoded;
pub use outputs::{Outputs, is_same_file};
pub use position::{Cursor, Position, count_chars, line_end};
pub use records::{Field, Record, Records};
pub use walk::{Skipped, Walk};

use crate::output::progress::Counted;

pub const STANDARD_INPUT: &str = "(standard input)";
pub const BOM: &[u8] = b"\xEF\xBB\xBF";

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file to read, or standard input.
pub struct Input {
    pub path: PathBuf,
    /// Whether the user named it, as opposed to a folder that holds it.
    pub named: bool,
    /// `None` for a pipe or a device, whose reads may have to wait.
    pub size: Option<u64>,
}

impl Input {
    pub fn named(path: &Path) -> Self {
        let metadata =
            if is_standard_input(path) { standard_input_metadata() } else { path.metadata().ok() };
        let size = metadata.filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Self { path: path.to_owned(), named: true, size }
    }

    /// For messages.
    pub fn name(&self) -> Cow<'_, str> {
        if is_standard_input(&self.path) {
            STANDARD_INPUT.into()
        } else {
            self.path.to_string_lossy()
        }
    }

    /// For rows.
    pub fn path_bytes(&self) -> &[u8] {
        self.path.as_os_str().as_encoded_bytes()
    }

    /// Files are read and never mapped, so one that is cut short meanwhile just ends early.
    pub fn open(&self, encoding: Option<&'static Encoding>, outputs: &Outputs) -> Result<Decoded> {
        let (reader, is_output): (Box<dyn Read + Send>, _) = if is_standard_input(&self.path) {
            let is_output = outputs.hold_standard_input();
            if io::IsTerminal::is_terminal(&io::stdin()) {
                // Typing is no progress, and a bar would draw over it.
                (Box::new(io::stdin()), is_output)
            } else {
                (Box::new(Counted(io::stdin())), is_output)
            }
        } else {
            let file = File::open(&self.path)?;
            let is_output = outputs.hold(&file);
            (Box::new(Counted(file)), is_output)
        };
        if is_output {
            bail!("this input is also an output; write to another file");
        }
        decode::decode(reader, encoding, self.size.is_some())
    }
}

fn standard_input_metadata() -> Option<std::fs::Metadata> {
    same_file::Handle::stdin().ok()?.as_file().metadata().ok()
}

/// The whole of one document, decoded.
pub fn read_whole(path: &Path, encoding: Option<&'static Encoding>) -> Result<Vec<u8>> {
    let input = Input::named(path);
    let mut text = Vec::new();
    let read = input
        .open(encoding, &Outputs::new(None))
        .and_then(|mut decoded| Ok(decoded.reader.read_to_end(&mut text)?));
    anyhow::Context::with_context(read, || input.name().into_owned())?;
    Ok(text)
}
