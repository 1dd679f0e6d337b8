//! The simplest records: each line is one, and is its own value.

use std::sync::Arc;

use super::{Cut, Lack, Layout, Listing, Record, Rest, Shape, Spelling, Splitter, Spot, Unread};
use crate::Error;
use crate::position::line_end;

/// The lines of `rest`.
#[inline]
pub fn lines(mut rest: Rest<'_>) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(
        #[inline(always)]
        move || (!rest.text.is_empty()).then(|| rest.take(line_end(rest.onward()))),
    )
}

/// Splits a stream into lines.
pub struct Lines(Arc<LineLayout>);

struct LineLayout(Shape);

impl Default for Lines {
    fn default() -> Self {
        Self(Arc::new(LineLayout(Shape { is_line: true, ..Shape::default() })))
    }
}

impl Splitter for Lines {
    fn cut(&mut self, unread: Unread<'_>) -> Result<Option<Cut>, Error> {
        Ok(Cut::after_lines(unread))
    }

    fn layout(&self) -> Arc<dyn Layout> {
        self.0.clone()
    }
}

impl Layout for LineLayout {
    fn shape(&self) -> &Shape {
        &self.0
    }

    #[inline(always)]
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        rest.take(line_end(rest.onward()))
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        on_value(Spot::new(0..record.body.len(), 0, Spelling::Plain));
        Ok(Lack::None)
    }

    #[inline(always)]
    fn list<'a>(&self, record: &Record<'a>, listing: &mut Listing<'a>) -> Result<Lack, Error> {
        listing.push_plain(record.body, Spot::new(0..record.body.len(), 0, Spelling::Plain));
        Ok(Lack::None)
    }
}
