//! Bytes that must wait: in memory while they are few, and then in a temporary file that has no name.

use std::fs::File;
use std::io::{self, Read, Seek, Write};

use tempfile::SpooledTempFile;

const MOST_IN_MEMORY: usize = 4 << 20;

/// It is written once, and can then be read any number of times.
pub struct Spool {
    file: SpooledTempFile,
    size: u64,
}

impl Default for Spool {
    fn default() -> Self {
        Self { file: SpooledTempFile::new(MOST_IN_MEMORY), size: 0 }
    }
}

impl Spool {
    /// Takes all that `reader` gives.
    pub fn of(mut reader: impl Read) -> io::Result<Self> {
        let mut spool = Self::default();
        io::copy(&mut reader, &mut spool).map(|_| spool)
    }

    /// How much has been written.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Whether it has needed no file.
    pub fn is_in_memory(&self) -> bool {
        !self.file.is_rolled()
    }

    /// Reads it from its start.
    pub fn reader(&mut self) -> io::Result<impl Read + Send> {
        self.file.rewind().map(|()| &mut self.file)
    }

    /// The same, by itself.
    pub fn into_reader(mut self) -> io::Result<impl Read + Send> {
        self.file.rewind().map(|()| self.file)
    }

    /// All of it.
    pub fn into_vec(self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size as usize);
        self.into_reader()?.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// For a reader that takes nothing but a file.
    pub fn into_file(self) -> io::Result<File> {
        let mut file = self.file.into_file().map_err(in_temporary_file)?;
        file.rewind().map(|()| file)
    }
}

fn in_temporary_file(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("a temporary file cannot be written: {error}"))
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes).map_err(in_temporary_file)?;
        self.size += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
