//! Texts that lie end to end, as an Arrow array of views.

use std::sync::Arc;

use arrow_array::builder::make_view;
use arrow_array::{ArrayRef, StringViewArray};
use arrow_buffer::{Buffer, NullBuffer};
use pyo3::prelude::*;

use crate::errors::invalid;

/// A view holds a text of up to this many bytes itself.
const LONGEST_INLINE: usize = 12;

/// `offsets` are where each text starts, and where the last ends.
pub fn strings(offsets: &[i64], bytes: Buffer, nulls: Option<NullBuffer>) -> PyResult<ArrayRef> {
    if u32::try_from(bytes.len()).is_err() {
        return Err(invalid("a result has over 4 GiB, which is more than Polars takes"));
    }
    let not_text = || invalid("a result is not valid Unicode, so a column cannot hold it");
    let all = simdutf8::basic::from_utf8(&bytes).map_err(|_| not_text())?;
    let mut views = Vec::with_capacity(offsets.len());
    let mut are_inline = true;
    for ends in offsets.windows(2) {
        let start = ends[0] as usize;
        let text = all.get(start..ends[1] as usize).ok_or_else(not_text)?.as_bytes();
        are_inline &= text.len() <= LONGEST_INLINE;
        views.push(match bytes[start..].first_chunk().filter(|_| text.len() <= LONGEST_INLINE) {
            Some(&onward) => inline_view(onward, text.len()),
            None => make_view(text, 0, start as u32),
        });
    }
    assert!(nulls.as_ref().is_none_or(|nulls| nulls.len() == views.len()));
    let buffers = Vec::from_iter((!are_inline).then_some(bytes));
    #[allow(unsafe_code)]
    // SAFETY: each view is of a `str`, and if it is not inline, that lies at its offset in buffer 0.
    // `try_new` would check each again, which takes as long as the search.
    let array = unsafe { StringViewArray::new_unchecked(views.into(), buffers.into(), nulls) };
    Ok(Arc::new(array))
}

/// That of the first `len` bytes, without a branch on how many they are.
#[inline(always)]
fn inline_view(onward: [u8; 16], len: usize) -> u128 {
    (u128::from_le_bytes(onward) & ((1 << (8 * len)) - 1)) << 32 | len as u128
}
