//! Writes a file like its input, with the rows and the changes that a job's items name.

use std::io::{self, Write};
use std::sync::Arc;

use ::parquet::column::writer::{ColumnCloseResult, ColumnWriter};
use ::parquet::file::metadata::{KeyValue, RowGroupMetaData};
use ::parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use ::parquet::schema::types::Type;

use super::added::{AddedLeaf, parquet_field};
use super::categories::{Dictionary, dictionaries};
use super::copy::{Change, Copier, Selection, copier};
use super::file::Opened;
use super::footer;
use super::guard::writing;
use super::items::{self, ADDED, ROW};
use super::metadata::{self, Mending};
use super::names::NewNames;
use super::properties::properties;
use crate::Error;
use crate::document::{Output, Treatment, Value, Writer};

/// Columns are written one after another, so changes wait for the end of their row group. Past this
/// size, the group is cut in two.
const MOST_HELD: usize = 32 << 20;
/// What a change costs beside its bytes.
const OVERHEAD: usize = 32;

pub struct ParquetWriter {
    input: Arc<Opened>,
    file: SerializedFileWriter<Lent>,
    changes_values: bool,
    drops_rows: bool,
    /// One for each column.
    dictionaries: Vec<Dictionary>,
    /// They take effect only in the footer.
    names: NewNames,
    /// The start of an item whose rest has not come.
    waiting: Vec<u8>,
    /// The input's row group that the held rows are in, and its first row.
    group: usize,
    group_start: u64,
    /// One for each column, once a part of that group has been written.
    copiers: Vec<Box<dyn Copier>>,
    kept: Vec<u64>,
    changes: Vec<Vec<Change>>,
    added: Vec<AddedLeaf>,
    held: usize,
}

/// The crate's own way of giving a writer back turns a full disk into a mere message.
struct Lent {
    output: Option<Box<dyn Output>>,
    /// What comes once the rows are written, which ends with a footer that is not wanted.
    held: Option<Vec<u8>>,
}

impl Write for Lent {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match (&mut self.held, &mut self.output) {
            (Some(held), _) => held.write(bytes),
            (None, output) => output.as_mut().map_or(Ok(0), |output| output.write(bytes)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.as_mut().map_or(Ok(()), Write::flush)
    }
}

impl ParquetWriter {
    /// Where values are rewritten, the searched columns are always encoded anew, so that no old value stays
    /// behind in a dictionary or in statistics.
    pub fn new(
        input: Arc<Opened>,
        writer: Box<dyn Output>,
        treatment: Treatment<'_>,
    ) -> Result<Self, Error> {
        let changes_values = matches!(treatment, Treatment::Rewritten(_));
        let dictionaries = dictionaries(&input, treatment)?;
        let (names, pairs) = mended_footer(&input, treatment);
        let file = writing(|| {
            let root = input.metadata.file_metadata().schema();
            let tag = input.layout.tagging.as_ref().map(parquet_field).transpose()?;
            let fields = root.get_fields().iter().cloned().chain(tag).collect();
            let schema = Type::group_type_builder(root.name()).with_fields(fields).build()?;
            SerializedFileWriter::new(
                Lent { output: Some(writer), held: None },
                schema.into(),
                properties(&input, changes_values, pairs).into(),
            )
        })?;
        let columns = input.layout.columns.0.len();
        let all = file.schema_descr().num_columns();
        Ok(Self {
            input,
            file,
            changes_values,
            drops_rows: matches!(treatment, Treatment::Filtered(_)),
            dictionaries,
            names,
            waiting: Vec::new(),
            group: 0,
            group_start: 0,
            copiers: Vec::new(),
            kept: Vec::new(),
            changes: std::iter::repeat_with(Vec::new).take(columns).collect(),
            added: std::iter::repeat_with(AddedLeaf::default).take(all - columns).collect(),
            held: 0,
        })
    }
}

fn mended_footer(input: &Opened, treatment: Treatment<'_>) -> (NewNames, Vec<KeyValue>) {
    let redact = |text: &str| {
        let Treatment::Rewritten(rewrite) = treatment else { return None };
        let mut new = Vec::new();
        let is_new = rewrite(&Value::plain(text.as_bytes()), &mut new) && new != text.as_bytes();
        is_new.then(|| String::from_utf8_lossy(&new).into_owned())
    };
    let loses_enum = |root: usize, values: &[&str]| {
        input.has_rewritable_under(root)
            && match treatment {
                Treatment::Copied => false,
                // Even without a hit of its own, a value may change along with its neighbour.
                Treatment::Rewritten(_) => true,
                Treatment::Filtered(is_gone) => {
                    values.iter().any(|value| is_gone(&Value::plain(value.as_bytes())))
                }
            }
    };
    let redact = input.redacts_footer.then_some(&redact as _);
    let root = input.metadata.file_metadata().schema_descr().root_schema_ptr();
    let names = redact.map(|redact| NewNames::new(&root, redact)).unwrap_or_default();
    let tagging = input.layout.tagging.as_ref();
    let pairs = metadata::mended(
        input.pairs(),
        &Mending { tagging, names: &names, redact, loses_enum: &loses_enum },
    );
    (names, pairs)
}

impl Writer for ParquetWriter {
    fn write_all(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut waiting = std::mem::take(&mut self.waiting);
        let mut taken = 0;
        waiting.extend_from_slice(bytes);
        for item in items::items(&waiting) {
            taken = item.bytes.end;
            let value = &waiting[item.bytes];
            match item.kind {
                ROW => self.keep(u64::from_le_bytes(value.try_into().expect("a row's number")))?,
                ADDED.. => self.added[(item.kind - ADDED) as usize].push(item.detail, value),
                column => {
                    let row = *self.kept.last().expect("changes follow their row");
                    self.changes[column as usize].push(Change {
                        row,
                        slot: item.detail,
                        value: value.into(),
                    });
                }
            }
            self.held += value.len() + if item.kind == ROW { 0 } else { OVERHEAD };
        }
        waiting.drain(..taken);
        self.waiting = waiting;
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<Box<dyn Output>, Error> {
        assert!(self.waiting.is_empty(), "a job writes whole items");
        while self.group < self.input.metadata.num_row_groups() {
            self.end_group()?;
        }
        self.file.inner_mut().held = Some(Vec::new());
        let footer = writing(|| footer::encode(&self.file.finish()?, &self.names))?;
        let lent = self.file.inner_mut();
        let held = lent.held.take().unwrap_or_default();
        let mut output = lent.output.take().expect("it is taken only here");
        output.write_all(
            &held[..held.len() - footer::len_at_end(&held).expect("a footer was written")],
        )?;
        output.write_all(&footer)?;
        Ok(output)
    }
}

impl ParquetWriter {
    fn group_end(&self) -> u64 {
        self.group_start + self.input.metadata.row_group(self.group).num_rows() as u64
    }

    fn keep(&mut self, row: u64) -> Result<(), Error> {
        while row >= self.group_end() {
            self.end_group()?;
        }
        if self.held > MOST_HELD {
            self.write_held(row)?;
        }
        self.kept.push(row);
        Ok(())
    }

    fn end_group(&mut self) -> Result<(), Error> {
        let end = self.group_end();
        if !self.kept.is_empty() {
            self.write_held(end)?;
        }
        (self.group, self.group_start) = (self.group + 1, end);
        self.copiers.clear();
        Ok(())
    }

    /// Writes what is kept of the rows before `end` as a row group.
    fn write_held(&mut self, end: u64) -> Result<(), Error> {
        let ends_group = end == self.group_end();
        let Opened { source, metadata, searched, rewritable, .. } = &*self.input;
        let group = metadata.row_group(self.group);
        let is_whole = self.kept.len() as u64 == group.num_rows() as u64;
        let mut out = writing(|| self.file.next_row_group())?;
        let mut begun = std::mem::take(&mut self.copiers).into_iter();
        for (column, changes) in self.changes.iter_mut().enumerate() {
            let mut copier =
                begun.next().map_or_else(|| copier(source, group, column, self.group_start), Ok)?;
            let rows = Selection { end, kept: &self.kept, changes: std::mem::take(changes) };
            let is_searched = searched.contains(&column);
            let dictionary = &mut self.dictionaries[column];
            // Its dictionary may name what the rows of another group had.
            let may_lose_categories =
                self.drops_rows && !matches!(dictionary, Dictionary::Incidental);
            if is_whole
                && !may_lose_categories
                && !(self.changes_values && rewritable.contains(&column))
            {
                if !is_searched {
                    copier.copy(rows, None)?;
                }
                writing(|| out.append_column(source, as_it_is(group, column)))?;
            } else if let Dictionary::Shared(categories) = dictionary {
                categories.write_column(group.column(column), &mut out, |writer| {
                    copier.copy(rows, Some(writer))
                })?;
            } else {
                write_column(&mut out, |writer| copier.copy(rows, Some(writer)))?;
            }
            self.copiers.extend((!ends_group).then_some(copier));
        }
        for leaf in self.added.iter_mut().map(std::mem::take) {
            write_column(&mut out, |writer| writing(|| leaf.write(writer)).map(drop))?;
        }
        writing(|| out.close())?;
        self.kept.clear();
        self.held = 0;
        Ok(())
    }
}

fn write_column<W: Write + Send>(
    group: &mut SerializedRowGroupWriter<'_, W>,
    write: impl FnOnce(&mut ColumnWriter<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut writer = writing(|| group.next_column())?.expect("the schema has this column");
    write(writer.untyped())?;
    writing(|| writer.close())
}

fn as_it_is(group: &RowGroupMetaData, column: usize) -> ColumnCloseResult {
    ColumnCloseResult {
        bytes_written: group.column(column).compressed_size() as u64,
        rows_written: group.num_rows() as u64,
        metadata: group.column(column).clone(),
        bloom_filter: None,
        column_index: None,
        offset_index: None,
    }
}
