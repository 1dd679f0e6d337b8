//! Which parts of each hit a call gives.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::Any;
use crate::errors::{invalid, wrong_type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Start,
    End,
    Id,
    Term,
    Labels,
    /// The first label, or failing that the term.
    Label,
    Text,
    Attributes,
    Edits,
}

impl Field {
    const ALL: [Self; 9] = {
        use Field::*;
        [Start, End, Id, Term, Labels, Label, Text, Attributes, Edits]
    };

    pub fn name(self) -> &'static str {
        ["start", "end", "id", "term", "labels", "label", "text", "attributes", "edits"]
            [self as usize]
    }

    fn among(choices: &[Self], argument: &str, name: &str) -> PyResult<Self> {
        choices.iter().copied().find(|field| field.name() == name).ok_or_else(|| {
            let names = Vec::from_iter(choices.iter().map(|field| field.name())).join(", ");
            invalid(format_args!("{argument} {name:?}; expected one of {names}"))
        })
    }

    /// Those that the command's `jsonl` has.
    pub fn usual(has_attributes: bool, is_fuzzy: bool) -> Vec<Self> {
        let extras = [has_attributes.then_some(Self::Attributes), is_fuzzy.then_some(Self::Edits)];
        Self::ALL[..5].iter().copied().chain(extras.into_iter().flatten()).collect()
    }
}

pub enum Wanted {
    Hits,
    Fields(Vec<Field>),
    Only(Field),
}

impl Wanted {
    pub fn what(name: &str) -> PyResult<Self> {
        Field::among(&[Field::Term, Field::Label, Field::Id, Field::Text], "what is", name)
            .map(Self::Only)
    }

    pub fn fields(names: Option<&Any<'_>>, has_attributes: bool) -> PyResult<Self> {
        let Some(names) = names else { return Ok(Self::Hits) };
        if names.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("fields is one string; put it in a list"));
        }
        let mut fields = Vec::new();
        for name in names.try_iter().map_err(|_| wrong_type("fields to be a list", names))? {
            let name = name?;
            let name = name.cast::<PyString>().map_err(|_| wrong_type("a field's name", &name))?;
            let field = Field::among(&Field::ALL, "fields has", name.to_str()?)?;
            if fields.contains(&field) {
                return Err(invalid(format_args!("fields has {:?} twice", field.name())));
            }
            fields.push(field);
        }
        if fields.is_empty() {
            return Err(invalid("fields is empty; name at least one, or use count_batch()"));
        }
        if fields.contains(&Field::Attributes) && !has_attributes {
            return Err(invalid("fields has \"attributes\", but the dictionary has none"));
        }
        Ok(Self::Fields(fields))
    }

    pub fn needs_ids(&self) -> bool {
        let needs = |field: &Field| !matches!(field, Field::Start | Field::End | Field::Text);
        match self {
            Self::Hits => true,
            Self::Fields(fields) => fields.iter().any(needs),
            Self::Only(field) => needs(field),
        }
    }
}
