//! Some whole records of a document.

use std::sync::Arc;

use super::{Layout, Record};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Records,
    /// A named column's header and any titles above it, or a `sep=` line.
    Header,
    /// A record that is too long or was cut by an error, or more of it.
    Unreadable,
}

pub struct Batch {
    pub content: Content,
    pub layout: Arc<Layout>,
    pub bytes: Vec<u8>,
    pub line: u64,
    /// The length of the BOM that `bytes` starts with.
    pub bom: usize,
    /// Whether it ends the document without a line end.
    pub unterminated: bool,
    /// What may have been misread in the document. It is said once.
    pub doubt: Option<Error>,
    /// Why it is unreadable, where a record starts to be.
    pub fault: Option<Error>,
}

impl Batch {
    pub(crate) fn new(content: Content, layout: &Arc<Layout>, bytes: Vec<u8>, line: u64) -> Self {
        let layout = Arc::clone(layout);
        Self { content, layout, bytes, line, bom: 0, unterminated: false, doubt: None, fault: None }
    }

    #[inline]
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.layout.field.records(&self.bytes, self.line, self.bom)
    }
}
