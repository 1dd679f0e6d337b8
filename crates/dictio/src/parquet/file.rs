//! An open file, and the columns that are searched in it.

use std::fs::File;
use std::sync::Arc;

use ::parquet::basic::Type as Physical;
use ::parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};

use super::columns::Columns;
use super::guard::{damaged, reading};
use super::source::Source;
use crate::json::EVERY_FIELD;
use crate::records::{Field, Handling, Layout, Tagging};
use crate::{Error, ErrorKind, Records};

pub struct Parquet(pub(super) Arc<Opened>);

pub struct Opened {
    pub source: Source,
    pub metadata: ParquetMetaData,
    pub columns: Columns,
    /// Leaves of the schema, in order.
    pub searched: Vec<usize>,
    pub id: Option<usize>,
    /// Columns of bytes among those asked for, which may be text or images.
    pub passed_over: Vec<usize>,
    pub layout: Arc<Layout>,
}

/// What a file's footer says.
pub fn describe(source: &Source) -> Result<(ParquetMetaData, Columns), Error> {
    let (metadata, columns) = reading(|| {
        let metadata = ParquetMetaDataReader::new().parse_and_finish(source)?;
        let columns = Columns::new(metadata.file_metadata().schema_descr());
        Ok((metadata, columns))
    })?;
    let mut rows = metadata.row_groups().iter().map(|group| u64::try_from(group.num_rows()).ok());
    let rows = rows.try_fold(0_u64, |sum, rows| sum.checked_add(rows?));
    if rows.is_none() || rows != metadata.file_metadata().num_rows().try_into().ok() {
        return Err(damaged("its row groups do not add up to its rows"));
    }
    Ok((metadata, columns))
}

impl Parquet {
    /// Without `records`, it is an error that lists the columns.
    pub fn open(file: File, records: Option<&Records>, handling: &Handling) -> Result<Self, Error> {
        let source = Source::new(file)?;
        let (metadata, columns) = describe(&source)?;
        let Some(records) = records else {
            return Err(columns
                .refusal(ErrorKind::NoColumnNamed, "this is Parquet, and no column is named"));
        };
        records.check()?;

        let schema = metadata.file_metadata().schema_descr();
        let is_taken = |name: &&String| {
            schema.root_schema().get_fields().iter().any(|field| field.name() == *name)
        };
        if let Some(name) = handling.tagging.as_ref().map(|tagging| &tagging.name).filter(is_taken)
        {
            return Err(Tagging::taken("column", name));
        }
        if !records.is_json && records.columns.contains(&EVERY_FIELD.into()) {
            return Err(columns.refusal(ErrorKind::NoSuchField, "there is no column \".\""));
        }
        let mut searched: Vec<_> =
            records.columns.iter().map(|column| columns.searched(column)).collect();
        let has_some = records.is_json && searched.iter().any(Result::is_ok);
        if records.are_optional && has_some {
            let mut are_there = records.columns.iter().map(|column| columns.has(column));
            searched.retain(|_| are_there.next() == Some(true));
        }
        let lacks_one =
            !records.are_optional && !records.columns.iter().all(|column| columns.has(column));
        let kind =
            if has_some && lacks_one { ErrorKind::NotAllFields } else { ErrorKind::NoSuchField };
        let searched = searched.into_iter().collect::<Result<Vec<_>, _>>();
        let mut searched = searched.map_err(|error| Error::new(kind, error.message()))?.concat();
        searched.retain(|&leaf| schema.column(leaf).physical_type() == Physical::BYTE_ARRAY);
        searched.sort_unstable();
        searched.dedup();
        let binary = records.columns.iter().flat_map(|column| columns.binary(column));
        let passed_over = binary.filter(|leaf| !searched.contains(leaf)).collect();
        let id = records.id.as_ref().map(|id| columns.id(id)).transpose()?;
        let mut layout = Layout::new(Field::Row, records, handling);
        (layout.names, layout.lists) =
            columns.0.iter().map(|leaf| (leaf.name.clone(), leaf.is_list)).unzip();
        layout.json = columns.0.iter().map(|leaf| leaf.is_json).collect();
        let layout = Arc::new(layout);
        Ok(Self(Arc::new(Opened { source, metadata, columns, searched, id, passed_over, layout })))
    }
}
