//! Big buffers that take memory, and time to clear, only where they are used.
//!
//! A `Box` would do, but the allocator clears the whole of one that must be aligned for vectors.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::{Pod, Zeroable};
use memmap2::MmapMut;

/// It starts as zeros.
pub struct Pages<T> {
    value: NonNull<T>,
    /// Without a map, `value` is a `Box`.
    map: Option<MmapMut>,
}

// SAFETY: it owns its value, as a `Box` does.
unsafe impl<T: Send> Send for Pages<T> {}
// SAFETY: likewise.
unsafe impl<T: Sync> Sync for Pages<T> {}

impl<T: Zeroable + Copy> Default for Pages<T> {
    fn default() -> Self {
        let mut map = MmapMut::map_anon(size_of::<T>()).ok();
        map.take_if(|map| !map.as_ptr().cast::<T>().is_aligned());
        let value = match &mut map {
            Some(map) => NonNull::from(&mut map[..]).cast(),
            None => NonNull::from(Box::leak(bytemuck::zeroed_box())),
        };
        Self { value, map }
    }
}

impl<T> Deref for Pages<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: it is aligned and began as zeros, which are a `T`, and nothing else reaches it.
        unsafe { self.value.as_ref() }
    }
}

impl<T> DerefMut for Pages<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as above.
        unsafe { self.value.as_mut() }
    }
}

impl<T> Drop for Pages<T> {
    fn drop(&mut self) {
        if self.map.is_none() {
            // SAFETY: it was leaked from a `Box`, and is not used again.
            drop(unsafe { Box::from_raw(self.value.as_ptr()) });
        }
    }
}

/// A slice that starts as zeros, for loads from all over it. Where the system has huge pages, a long one lies in those,
/// which spares most of the faults and most of the misses of the address cache.
pub enum HugeSlice<T> {
    Mapped(MmapMut),
    Boxed(Box<[T]>),
}

impl<T: Pod> HugeSlice<T> {
    pub fn zeroed(len: usize) -> Self {
        const HUGE_PAGE: usize = 2 << 20;
        let bytes = len * size_of::<T>();
        let Some(Ok(map)) = (bytes >= HUGE_PAGE).then(|| MmapMut::map_anon(bytes)) else {
            return Self::Boxed(bytemuck::zeroed_slice_box(len));
        };
        #[cfg(target_os = "linux")]
        let _only_saves_time = map.advise(memmap2::Advice::HugePage);
        Self::Mapped(map)
    }
}

impl<T: Pod> Deref for HugeSlice<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Mapped(map) => bytemuck::cast_slice(map),
            Self::Boxed(items) => items,
        }
    }
}

impl<T: Pod> DerefMut for HugeSlice<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
            Self::Boxed(items) => items,
        }
    }
}
