//! The names of a file's columns, and which of them were asked for.
//!
//! A name leaves out the groups that Parquet puts around a list's elements and a map's values:
//! `messages.list.element.text` is `messages.text`, as it would be in JSON.

use ::parquet::basic::{ConvertedType, LogicalType, Type as Physical};
use ::parquet::schema::types::{SchemaDescriptor, Type};

use crate::csv::places_named;
use crate::json::EVERY_FIELD;
use crate::{Column, Error, ErrorKind};

const MOST_SHOWN: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    String,
    /// Bytes without a type, in which old writers keep strings.
    Binary,
    /// The two parts of a VARIANT.
    VariantKeys,
    Variant,
    Signed,
    Unsigned,
    Uuid,
    Boolean,
    Other,
}

/// A leaf of the schema.
pub struct Described {
    pub name: String,
    pub kind: Kind,
    pub is_list: bool,
    pub is_json: bool,
    pub is_key: bool,
    /// The place of the top-level column that holds it.
    pub root: usize,
    /// In a list of structs that have several leaves, the first of those.
    pub first_field: Option<usize>,
}

pub struct Columns(pub Vec<Described>);

impl Columns {
    pub fn new(schema: &SchemaDescriptor) -> Self {
        let mut names = Vec::new();
        for field in schema.root_schema().get_fields() {
            name_leaves(field, field.name(), false, &mut names);
        }
        let describe = |(leaf, (name, is_key)): (usize, (String, bool))| {
            let column = schema.column(leaf);
            let kind = kind_of(column.self_type());
            let is_list = column.max_rep_level() > 0;
            let is_json = column.converted_type() == ConvertedType::JSON;
            Described {
                name,
                kind,
                is_list,
                is_json,
                is_key,
                root: schema.get_column_root_idx(leaf),
                first_field: None,
            }
        };
        let mut leaves: Vec<_> = names.into_iter().enumerate().map(describe).collect();
        mark_variants(&mut leaves);
        let parent =
            |leaf: usize| schema.columns()[leaf].path().parts().split_last().map(|parts| parts.1);
        for fields in Vec::from_iter(0..leaves.len()).chunk_by(|&a, &b| parent(a) == parent(b)) {
            if fields.len() > 1
                && fields.iter().all(|&leaf| leaves[leaf].is_list && !leaves[leaf].is_key)
            {
                fields.iter().for_each(|&leaf| leaves[leaf].first_field = Some(fields[0]));
            }
        }
        Self(leaves)
    }

    /// The leaves at or below `column` that may have a hit. Keys are left out, as in JSON.
    pub fn searched(&self, column: &Column) -> Result<Vec<usize>, Error> {
        let mut leaves = self.under(column)?;
        leaves.retain(|&leaf| !matches!(self.0[leaf].kind, Kind::Boolean | Kind::VariantKeys));
        if leaves.is_empty() {
            let cause = format!("\"{column}\" holds no strings or numbers");
            return Err(self.refusal(ErrorKind::NoSuchField, &cause));
        }
        Ok(leaves)
    }

    /// All that may have a hit.
    pub fn all(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&leaf| self.0[leaf].kind != Kind::Boolean).collect()
    }

    pub fn has(&self, column: &Column) -> bool {
        self.under(column).is_ok()
    }

    pub fn id(&self, column: &Column) -> Result<usize, Error> {
        match self.under(column)?[..] {
            [leaf] if !matches!(self.0[leaf].kind, Kind::Boolean | Kind::Other) => Ok(leaf),
            _ => {
                let cause = format!(
                    "\"{column}\" is no column of strings, whole numbers or UUIDs, as an id is"
                );
                Err(self.refusal(ErrorKind::NoSuchField, &cause))
            }
        }
    }

    fn under(&self, column: &Column) -> Result<Vec<usize>, Error> {
        let leaves = |is_under: &dyn Fn(&Described) -> bool| -> Vec<_> {
            (0..self.0.len())
                .filter(|&leaf| !self.0[leaf].is_key && is_under(&self.0[leaf]))
                .collect()
        };
        let leaves = match column {
            Column::Number(number) => leaves(&|leaf| leaf.root + 1 == *number),
            Column::Name(name) if name == EVERY_FIELD => leaves(&|_| true),
            Column::Name(name) => {
                let steps = name.split('.').count();
                let start =
                    |leaf: &Described| Vec::from_iter(leaf.name.split('.').take(steps)).join(".");
                let starts: Vec<_> = self.0.iter().map(start).collect();
                let named = places_named(name, &starts);
                leaves(&|leaf| named.iter().any(|&place| starts[place] == start(leaf)))
            }
        };
        if leaves.is_empty() {
            return Err(
                self.refusal(ErrorKind::NoSuchField, &format!("there is no column \"{column}\""))
            );
        }
        Ok(leaves)
    }

    /// An error that lists the columns.
    fn refusal(&self, kind: ErrorKind, cause: &str) -> Error {
        let listed = |are_strings: bool| {
            let leaves = self
                .0
                .iter()
                .filter(|leaf| !leaf.is_key && (leaf.kind == Kind::String) == are_strings);
            let mut names: Vec<_> = leaves.map(|leaf| leaf.name.as_str()).collect();
            if names.len() > MOST_SHOWN {
                names.splice(MOST_SHOWN.., ["…"]);
            }
            if names.is_empty() { "none".into() } else { names.join(", ") }
        };
        Error::new(
            kind,
            format!(
                "{cause}; its columns of strings are: {}; its others: {}",
                listed(true),
                listed(false)
            ),
        )
    }
}

/// Adds each leaf's name, and whether it is part of a map's key.
fn name_leaves(field: &Type, name: &str, is_key: bool, names: &mut Vec<(String, bool)>) {
    if field.is_primitive() {
        return names.push((name.into(), is_key));
    }
    let info = field.get_basic_info();
    match (info.converted_type(), field.get_fields()) {
        (ConvertedType::LIST, [repeated]) => {
            name_leaves(list_element(repeated).unwrap_or(repeated), name, is_key, names);
        }
        (ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE, [entry]) if entry.is_group() => {
            for (place, part) in entry.get_fields().iter().enumerate() {
                name_leaves(part, name, is_key || place == 0, names);
            }
        }
        (_, members) => {
            for member in members {
                name_leaves(member, &format!("{name}.{}", member.name()), is_key, names);
            }
        }
    }
}

/// `None` in the oldest form of list, where the repeated field is the element itself.
pub fn list_element(repeated: &Type) -> Option<&Type> {
    let is_element = repeated.name() == "array" || repeated.name().ends_with("_tuple");
    match repeated.is_group().then(|| repeated.get_fields()) {
        Some([element]) if !is_element => Some(element),
        _ => None,
    }
}

/// Spark does not mark a VARIANT as one, so it is known by the names of its parts.
fn mark_variants(leaves: &mut [Described]) {
    let of_keys =
        |leaf: &Described| leaf.name.strip_suffix(".metadata").map(|name| format!("{name}."));
    let groups: Vec<_> =
        leaves.iter().filter(|leaf| leaf.kind == Kind::Binary).filter_map(of_keys).collect();
    for leaf in leaves.iter_mut().filter(|leaf| leaf.kind == Kind::Binary) {
        if of_keys(leaf).is_some() {
            leaf.kind = Kind::VariantKeys;
        } else if leaf.name.ends_with(".value")
            && groups.iter().any(|group| leaf.name.starts_with(group))
        {
            leaf.kind = Kind::Variant;
        }
    }
}

fn kind_of(leaf: &Type) -> Kind {
    use ConvertedType as C;
    let info = leaf.get_basic_info();
    let is_bare = info.logical_type_ref().is_none();
    match (leaf.get_physical_type(), info.converted_type()) {
        (Physical::BYTE_ARRAY, C::UTF8 | C::ENUM | C::JSON) => Kind::String,
        (Physical::BYTE_ARRAY, C::NONE) if is_bare => Kind::Binary,
        (Physical::INT32 | Physical::INT64, C::NONE) if is_bare => Kind::Signed,
        (_, C::INT_8 | C::INT_16 | C::INT_32 | C::INT_64) => Kind::Signed,
        (_, C::UINT_8 | C::UINT_16 | C::UINT_32 | C::UINT_64) => Kind::Unsigned,
        _ if info.logical_type_ref() == Some(&LogicalType::Uuid) => Kind::Uuid,
        // PyArrow gives this type to a column that is all null, which another shard has as strings.
        _ if info.logical_type_ref() == Some(&LogicalType::Unknown) => Kind::String,
        (Physical::BOOLEAN, _) => Kind::Boolean,
        _ => Kind::Other,
    }
}
