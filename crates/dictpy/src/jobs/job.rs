//! What the jobs have in common.

use arrow_array::ArrayRef;
use dictcore::Dictionary;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::columns::Layout;
use crate::Any;
use crate::texts::Text;
use crate::threads::Watch;

/// A null is searched as an empty text, and its answer is then made null.
pub trait Job: Sync {
    /// The answers for one share.
    type Part: Send;
    /// Of a Series that PyArrow cannot hold.
    const PANDAS_DTYPE: &str = "object";
    /// Whether its answers are the texts again, with changes.
    const REWRITES: bool = false;

    fn dictionary(&self) -> &Dictionary;

    /// Whether pandas is better served by Python objects than by Arrow.
    fn prefers_objects(&self) -> bool {
        false
    }

    fn run(&self, texts: &[Option<Text<'_>>], watch: &Watch) -> PyResult<Self::Part>;

    /// It runs without the GIL too.
    fn column(
        &self,
        part: Self::Part,
        texts: &[Option<Text<'_>>],
        layout: Layout<'_>,
    ) -> PyResult<ArrayRef>;

    fn objects(
        &self,
        part: Self::Part,
        texts: &[Option<Text<'_>>],
        objects: &mut Objects<'_>,
    ) -> PyResult<()>;
}

/// The answer for each text.
pub struct Objects<'py> {
    pub py: Python<'py>,
    pub all: Vec<Any<'py>>,
    /// Whether they are for a data frame, where a hit is a `dict`.
    pub are_cells: bool,
}

impl<'py> Objects<'py> {
    pub fn new(py: Python<'py>, are_cells: bool) -> Self {
        Self { py, all: Vec::new(), are_cells }
    }

    /// Adds what `convert` makes of each text's answer, or `None` for a null.
    pub fn add<'t, A, T: IntoPyObject<'py>>(
        &mut self,
        texts: &[Option<Text<'t>>],
        answers: impl IntoIterator<Item = A>,
        mut convert: impl FnMut(Text<'t>, A) -> PyResult<T>,
    ) -> PyResult<()> {
        for (text, answer) in texts.iter().zip(answers) {
            let object = text.map(|text| convert(text, answer)).transpose()?;
            self.all.push(object.into_bound_py_any(self.py)?);
        }
        Ok(())
    }
}
