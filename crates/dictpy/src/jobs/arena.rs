//! Memory for the bytes of a big column.
//!
//! The kernel clears and maps each page of new memory on first use. Where hits are few, that costs more
//! than the search. So a share is written to a buffer that stays in the cache, and then copied to huge pages.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use arrow_buffer::Buffer;
use bytes::BytesMut;

use crate::threads::Pool;

const HUGE_PAGE: usize = 2 << 20;
const BLOCK: usize = 8 * HUGE_PAGE;
/// A smaller column would leave too much of a huge page empty.
const BIG_COLUMN: usize = HUGE_PAGE;

#[derive(Default)]
pub struct Arena {
    blocks: Pool<BytesMut>,
    kept: AtomicUsize,
}

impl Arena {
    pub fn keep(&self, mut bytes: Vec<u8>) -> Buffer {
        let is_big_column = self.kept.fetch_add(bytes.len(), Relaxed) >= BIG_COLUMN;
        if !(cfg!(target_os = "linux") && is_big_column && bytes.len() <= HUGE_PAGE) {
            bytes.shrink_to_fit();
            return Buffer::from_vec(bytes);
        }
        self.blocks.lend(BytesMut::new, |block| {
            if block.capacity() < bytes.len() {
                *block = BytesMut::with_capacity(BLOCK);
                #[cfg(target_os = "linux")]
                ask_for_huge_pages(block);
            }
            block.extend_from_slice(&bytes);
            block.split().freeze().into()
        })
    }
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ask_for_huge_pages(block: &mut BytesMut) {
    let room = block.spare_capacity_mut();
    let aligned = room.as_ptr().align_offset(HUGE_PAGE).min(room.len());
    let room = &mut room[aligned..];
    let len = room.len() / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the block owns this range, and the advice changes none of its bytes. A refusal is harmless.
    unsafe { libc::madvise(room.as_mut_ptr().cast(), len, libc::MADV_HUGEPAGE) };
}
