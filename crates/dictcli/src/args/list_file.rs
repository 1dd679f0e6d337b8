//! A list that is open for reading: a file, or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use dictrun::is_standard_input;

use crate::closed;
use crate::output::shown;

pub struct ListFile<'a> {
    /// What messages call it.
    pub name: &'a Path,
    pub reader: Box<dyn Read + Send>,
    /// `None` for a pipe.
    pub size: Option<u64>,
}

impl<'a> ListFile<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        if is_standard_input(path) {
            closed::check_input()?;
            return Ok(Self {
                name: Path::new("(standard input)"),
                reader: Box::new(io::stdin()),
                size: None,
            });
        }
        let file = File::open(path).with_context(|| shown(path).into_owned())?;
        let size = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Self { name: path, reader: Box::new(file), size })
    }
}
