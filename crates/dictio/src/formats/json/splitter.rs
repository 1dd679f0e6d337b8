//! Cuts a JSON file into batches, once its first records have shown how, and that they have the fields.

use std::sync::Arc;

use super::framing::Framing;
use super::layout::JsonLayout;
use super::survey::has_fields;
use crate::document::{Cut, Layout, Request, Splitter, Unread};
use crate::{Error, ErrorKind};

pub struct JsonSplitter<'a> {
    request: Request<'a>,
    /// Whether the file's name says that it is JSON Lines.
    is_named_lines: bool,
    /// That of the unread text. Nothing is given out until the fields have been seen, so that a typo
    /// never passes a document as clean.
    framing: Option<Framing>,
    layout: Arc<JsonLayout>,
}

impl<'a> JsonSplitter<'a> {
    pub fn new(request: Request<'a>, is_named_lines: bool) -> Self {
        Self {
            request,
            is_named_lines,
            framing: None,
            layout: JsonLayout::new(request, Framing::Lines).into(),
        }
    }
}

impl Splitter for JsonSplitter<'_> {
    fn cut(&mut self, unread: Unread<'_>) -> Result<Option<Cut>, Error> {
        let Some(framing) = self.framing.or_else(|| Framing::of(unread, self.is_named_lines))
        else {
            return Ok(None);
        };
        if let Some(fields) = self.request.fields {
            if self.framing.is_none() && !has_fields(unread, framing, fields, &self.layout)? {
                return Ok(None);
            }
            if framing == Framing::Elements && unread.is_whole && unread.text.is_empty() {
                let message = "the file is cut short: its array is never closed";
                return Err(Error::new(ErrorKind::NotJson, message));
            }
        }
        let cut = framing.cut(unread);
        let next = cut.as_ref().map_or(framing, |cut| cut.1);
        self.framing = Some(next);
        if self.layout.framing != next {
            self.layout = JsonLayout::new(self.request, next).into();
        }
        Ok(cut.map(|cut| cut.0))
    }

    fn layout(&self) -> Arc<dyn Layout> {
        self.layout.clone()
    }
}
