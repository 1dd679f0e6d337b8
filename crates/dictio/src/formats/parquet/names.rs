//! Redacts the names of columns, as those of a table's header are. A table that was pivoted has people there.

use std::collections::HashMap;
use std::sync::Arc;

use ::parquet::basic::ConvertedType;
use ::parquet::errors::Result;
use ::parquet::schema::types::{Type, TypePtr};

use super::columns::list_element;

/// Gives a text with its changes, if it has any.
pub type Redact<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Readers know a VARIANT by these, the first of which is bytes.
const OF_VARIANT: [&str; 3] = ["metadata", "value", "typed_value"];

/// Every name that a user chose, with what it becomes. One name becomes the same at every depth.
#[derive(Default)]
pub struct NewNames(HashMap<String, String>);

impl NewNames {
    pub fn new(root: &TypePtr, redact: Redact<'_>) -> Self {
        let mut old = Vec::new();
        let listed = with_names(root, 1, false, &mut |name| {
            old.push(name.to_owned());
            name.into()
        });
        debug_assert!(listed.is_ok(), "nothing is built where no name changes");
        let mut taken = Taken::new(&old);
        let mut names = HashMap::new();
        for name in old {
            names.entry(name).or_insert_with_key(|name| {
                redact(name).map_or(name.clone(), |new| taken.distinct(&new))
            });
        }
        Self(names)
    }

    pub fn has(&self, old: &str) -> bool {
        self.0.contains_key(old)
    }

    /// Whether `text` holds a name that changes.
    pub fn has_old_one_in(&self, text: &str) -> bool {
        self.0.iter().any(|(old, new)| old != new && text.contains(old))
    }

    pub fn of<'n>(&'n self, old: &'n str) -> &'n str {
        self.0.get(old).map_or(old, String::as_str)
    }

    pub fn applied_to(&self, root: &TypePtr) -> Result<TypePtr> {
        with_names(root, 1, false, &mut |name| self.of(name).into())
    }
}

/// Some names, each with the last number that was tried after it. Spark and DuckDB ignore case, so this does.
pub struct Taken(HashMap<String, usize>);

impl Taken {
    pub fn new<'n>(names: impl IntoIterator<Item = &'n String>) -> Self {
        Self(names.into_iter().map(|name| (name.to_lowercase(), 1)).collect())
    }

    /// Takes `name`, with a number if need be.
    pub fn distinct(&mut self, name: &str) -> String {
        let lower = name.to_lowercase();
        let mut numbered = name.to_owned();
        while self.0.contains_key(&numbered.to_lowercase()) {
            let number = self.0.entry(lower.clone()).or_insert(1);
            *number += 1;
            numbered = format!("{name}-{number}");
        }
        self.0.insert(numbered.to_lowercase(), 1);
        numbered
    }
}

/// `unnamed` is how many levels, from this one down, have names that Parquet itself gave.
fn with_names(
    field: &TypePtr,
    unnamed: usize,
    in_variant: bool,
    rename: &mut dyn FnMut(&str) -> String,
) -> Result<TypePtr> {
    let info = field.get_basic_info();
    let is_given = unnamed > 0 || (in_variant && OF_VARIANT.contains(&field.name()));
    let name = if is_given { field.name().into() } else { rename(field.name()) };
    let id = info.has_id().then(|| info.id());
    let members = match &**field {
        Type::GroupType { fields, .. } => fields,
        Type::PrimitiveType { .. } if name == field.name() => return Ok(Arc::clone(field)),
        Type::PrimitiveType { physical_type, type_length, scale, precision, .. } => {
            let leaf = Type::primitive_type_builder(&name, *physical_type)
                .with_repetition(info.repetition())
                .with_converted_type(info.converted_type())
                .with_logical_type(info.logical_type_ref().cloned())
                .with_length(*type_length)
                .with_precision(*precision)
                .with_scale(*scale);
            return leaf.with_id(id).build().map(Arc::new);
        }
    };
    let below = match (info.converted_type(), &members[..]) {
        (ConvertedType::LIST, [repeated]) => 1 + usize::from(list_element(repeated).is_some()),
        (ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE, [entry]) if entry.is_group() => 2,
        _ => unnamed.saturating_sub(1),
    };
    let is_keys = |member: &TypePtr| {
        member.name() == OF_VARIANT[0]
            && member.is_primitive()
            && member.get_basic_info().logical_type_ref().is_none()
    };
    let in_variant = in_variant || members.iter().any(is_keys);
    let new = members
        .iter()
        .map(|member| with_names(member, below, in_variant, rename))
        .collect::<Result<Vec<_>>>()?;
    if name == field.name() && new.iter().zip(members).all(|(new, old)| Arc::ptr_eq(new, old)) {
        return Ok(Arc::clone(field));
    }
    let group = Type::group_type_builder(&name)
        .with_converted_type(info.converted_type())
        .with_logical_type(info.logical_type_ref().cloned())
        .with_fields(new)
        .with_id(id);
    if info.has_repetition() { group.with_repetition(info.repetition()) } else { group }
        .build()
        .map(Arc::new)
}
