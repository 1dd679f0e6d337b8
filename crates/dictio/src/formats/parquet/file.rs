//! An open file, and the columns that are searched in it.

use std::fs::File;
use std::sync::Arc;

use ::parquet::basic::Type as Physical;
use ::parquet::file::metadata::{KeyValue, ParquetMetaData};

use super::columns::{Columns, Kind};
use super::guard::{damaged, reading};
use super::layout::RowLayout;
use super::metadata::wide_integers;
use super::slips::{footer_start, read_footer};
use super::source::Source;
use crate::document::{Request, Shape, Tagging};
use crate::{Error, ErrorKind, Records};

pub struct Opened {
    pub source: Source,
    pub metadata: ParquetMetaData,
    /// Leaves of the schema, in order.
    pub searched: Vec<usize>,
    /// Those of them that can take new text.
    pub rewritable: Vec<usize>,
    pub id: Option<usize>,
    pub layout: Arc<RowLayout>,
    /// Whether the names of columns and the metadata are redacted. With fields, only those change.
    pub redacts_footer: bool,
}

/// What a file's footer says.
pub fn describe(source: &Source) -> Result<(ParquetMetaData, Columns), Error> {
    let (metadata, columns) = reading(|| {
        let metadata = read_footer(source)?;
        let file = metadata.file_metadata();
        let mut columns = Columns::new(file.schema_descr());
        for (leaf, is_signed) in wide_integers(file.key_value_metadata().map_or(&[], Vec::as_slice))
        {
            if file
                .schema_descr()
                .columns()
                .get(leaf)
                .is_some_and(|column| column.type_length() == 16)
            {
                columns.0[leaf].kind = if is_signed { Kind::Signed } else { Kind::Unsigned };
            }
        }
        Ok((metadata, columns))
    })?;
    // Early versions of the Rust crate left the file's own count at 0. In a `_common_metadata`, which is only a
    // footer, fastparquet puts that of all the other files.
    let is_only_a_schema = metadata.num_row_groups() == 0 && footer_start(source) == Some(4);
    let stated = if is_only_a_schema { 0 } else { metadata.file_metadata().num_rows() };
    if rows_of(&metadata).is_none_or(|rows| stated != 0 && Ok(rows) != stated.try_into()) {
        return Err(damaged("its row groups do not add up to its rows"));
    }
    Ok((metadata, columns))
}

pub fn rows_of(metadata: &ParquetMetaData) -> Option<u64> {
    let mut groups = metadata.row_groups().iter();
    groups.try_fold(0_u64, |sum, group| sum.checked_add(group.num_rows().try_into().ok()?))
}

impl Opened {
    pub fn new(file: File, request: Request<'_>) -> Result<Self, Error> {
        let source = Source::new(file)?;
        let (metadata, columns) = describe(&source)?;
        let schema = metadata.file_metadata().schema_descr();
        let fields = request.fields.map(Records::as_columns);
        // Without fields, a tag is about the whole file, and is not put into it.
        let tagging = request.tagging.filter(|_| fields.is_some()).cloned();
        let is_taken = |tagging: &&Tagging| {
            schema.root_schema().get_fields().iter().any(|field| field.name() == tagging.name)
        };
        if let Some(tagging) = tagging.as_ref().filter(is_taken) {
            return Err(Tagging::taken("column", &tagging.name));
        }
        let mut searched =
            fields.as_ref().map_or_else(|| Ok(columns.all()), |fields| named(&columns, fields))?;
        // A column that is all null may have any physical type.
        let is_bytes = |leaf: usize| schema.column(leaf).physical_type() == Physical::BYTE_ARRAY;
        searched.retain(|&leaf| columns.0[leaf].kind != Kind::String || is_bytes(leaf));
        let holds_text =
            |&leaf: &usize| matches!(columns.0[leaf].kind, Kind::String | Kind::Binary);
        let rewritable = searched.iter().copied().filter(holds_text).collect();
        let id = fields
            .as_ref()
            .and_then(|fields| fields.id.as_ref())
            .map(|id| columns.id(id))
            .transpose()?;
        let has_several_fields = fields.as_ref().is_none_or(Records::has_several_fields);
        // A tag's spans always have room for the field.
        let shape = Shape { is_encoded: true, has_several_fields, ..Shape::default() };
        let searches_keys = fields.is_none();
        let layout =
            Arc::new(RowLayout { columns, has_id: id.is_some(), searches_keys, tagging, shape });
        let redacts_footer = request.redacts && fields.is_none();
        Ok(Self { source, metadata, searched, rewritable, id, layout, redacts_footer })
    }

    pub fn pairs(&self) -> &[KeyValue] {
        self.metadata.file_metadata().key_value_metadata().map_or(&[], Vec::as_slice)
    }

    /// Whether the top-level column at this place has a leaf that can take new text.
    pub fn has_rewritable_under(&self, root: usize) -> bool {
        self.rewritable.iter().any(|&leaf| self.layout.columns.0[leaf].root == root)
    }
}

/// The leaves that `fields` stand for, in order.
fn named(columns: &Columns, fields: &Records) -> Result<Vec<usize>, Error> {
    fields.check()?;
    let mut leaves: Vec<_> = fields.columns.iter().map(|column| columns.searched(column)).collect();
    let has_some = leaves.iter().any(Result::is_ok);
    if fields.are_optional && has_some {
        let mut are_there = fields.columns.iter().map(|column| columns.has(column));
        leaves.retain(|_| are_there.next() == Some(true));
    }
    let lacks_one =
        !fields.are_optional && !fields.columns.iter().all(|column| columns.has(column));
    let kind = if has_some && lacks_one { ErrorKind::NotAllFields } else { ErrorKind::NoSuchField };
    let leaves = leaves.into_iter().collect::<Result<Vec<_>, _>>();
    let mut leaves = leaves.map_err(|error| Error::new(kind, error.message()))?.concat();
    leaves.sort_unstable();
    leaves.dedup();
    Ok(leaves)
}
