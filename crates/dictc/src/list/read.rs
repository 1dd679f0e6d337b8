//! The ways in for a whole list.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::columns::{Columns, Purpose};
use super::text::Text;
use super::{ListFormat, ListOptions, ListSummary, csv, plain};
use crate::{Builder, Error};

impl Builder {
    /// Adds the terms of the list at `path`. After an error, the rows before it stay added.
    pub fn add_file(
        &mut self,
        path: impl AsRef<Path>,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| Error::reading(error).in_file(path))?;
        self.add_list(path, file, options)
    }

    /// Like [`Self::add_file`], for a list from anywhere. `name` appears in messages, and its
    /// extension chooses the format unless `options` does.
    ///
    /// ```
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("cities.csv", "Oslo;Norway\nLima;Peru\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.term(0).unwrap().labels().next(), Some("Peru"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let name = name.as_ref();
        read(self, Purpose::Terms, name, &mut reader, options).map_err(|error| error.in_file(name))
    }

    /// Like [`Self::add_list`], but adds each term as an [exception](Self::add_exception), and ignores labels.
    ///
    /// ```
    /// let mut builder = dictc::Builder::from_terms(Default::default(), ["The", "Hague"])?;
    /// builder.add_exception_list("stop.txt", "of\nthe\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.find_iter("the Hague").count(), 1);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_exception_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let name = name.as_ref();
        read(self, Purpose::Exceptions, name, &mut reader, options)
            .map_err(|error| error.in_file(name))
    }
}

fn read(
    builder: &mut Builder,
    purpose: Purpose,
    name: &Path,
    reader: &mut dyn Read,
    options: &ListOptions,
) -> Result<ListSummary, Error> {
    let format = options.format_for(name)?;
    let mut columns = Columns::new(builder, purpose, name, options)?;
    let mut text = Text::new(reader, options.encoding.as_deref())?;
    let read = match format {
        ListFormat::Plain => plain::read(&mut text, options, &mut columns),
        ListFormat::Csv => csv::read(&mut text, options, &mut columns),
    };
    read.map_err(|error| text.explain(error))?;
    columns.finish()
}
