//! The texts of a Python iterable.

use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyTuple};

use super::share::Share;
use super::text::Held;
use crate::errors::{about, wrong_type};
use crate::{Any, containers};

/// An item that is a list of texts.
pub struct Row {
    /// Its place among the items.
    pub place: usize,
    pub len: usize,
}

#[derive(Default)]
pub struct Listed {
    /// Those of the lists too, each in its turn.
    texts: Vec<Option<Held>>,
    pub lists: Vec<Row>,
    /// How many items have been read, counting any that were cleared.
    items: usize,
    bytes: usize,
}

impl Listed {
    /// Reads until it holds `most_bytes`, and says whether more items may follow.
    pub fn read(&mut self, items: &mut Bound<'_, PyIterator>, most_bytes: usize) -> PyResult<bool> {
        let py = items.py();
        while self.bytes < most_bytes {
            let Some(item) = items.next().transpose()? else { return Ok(false) };
            if self.items.is_multiple_of(1 << 10) {
                py.check_signals()?;
            }
            self.add(&item)?;
            self.items += 1;
        }
        Ok(true)
    }

    pub fn clear(&mut self) {
        *self = Self { items: self.items, ..Self::default() };
    }

    fn add(&mut self, item: &Any<'_>) -> PyResult<()> {
        let py = item.py();
        let place = self.items;
        if self.add_text(item)? {
            return Ok(());
        }
        if !is_list(item)? {
            let error = wrong_type("str or bytes, or a list of them", item);
            return Err(about(py, format_args!("texts[{place}]"), error));
        }
        let mut len = 0;
        for text in item.try_iter()? {
            let text = text?;
            if !self.add_text(&text)? {
                let error = wrong_type("str or bytes", &text);
                return Err(about(py, format_args!("texts[{place}][{len}]"), error));
            }
            len += 1;
        }
        self.lists.push(Row { place, len });
        self.bytes += size_of::<Row>();
        Ok(())
    }

    /// Says whether it was a text or a null.
    #[inline]
    fn add_text(&mut self, item: &Any<'_>) -> PyResult<bool> {
        let held = if item.is_none() { None } else { Held::if_text(item)? };
        if held.is_none() && (item.is_instance_of::<PyList>() || !containers::is_null(item)?) {
            return Ok(false);
        }
        self.bytes += size_of::<Held>() + held.as_ref().map_or(0, |held| held.text().bytes.len());
        self.texts.push(held);
        Ok(true)
    }

    pub fn shares(&self) -> impl Iterator<Item = Share<'_>> + Send {
        let mut rest = &self.texts[..];
        std::iter::from_fn(move || {
            let mut share = Share::default();
            rest = &rest[share.fill(rest.iter().map(|held| held.as_ref().map(Held::text)))..];
            (!share.texts.is_empty()).then_some(share)
        })
    }
}

fn is_list(item: &Any<'_>) -> PyResult<bool> {
    Ok(item.is_instance_of::<PyList>()
        || item.is_instance_of::<PyTuple>()
        || containers::call(item.py(), "is_vector", (item,))?.extract()?)
}
