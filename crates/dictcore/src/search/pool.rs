//! Buffers that a thread keeps between searches, so that a search need not allocate.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

use crate::kernel::block::Scratch;

const MOST_SPARES: usize = 4;

type Spares<T> = LocalKey<RefCell<Vec<Box<T>>>>;

pub trait Reusable: 'static {
    const SPARES: &'static Spares<Self>;
    fn fresh() -> Box<Self>;
}

thread_local! {
    static SCRATCH: RefCell<Vec<Box<Scratch>>> = const { RefCell::new(Vec::new()) };
    // Boxed like the scratch space, so that one pool serves both.
    #[allow(clippy::vec_box)]
    static INPUT: RefCell<Vec<Box<InputBuffer>>> = const { RefCell::new(Vec::new()) };
}

impl Reusable for Scratch {
    const SPARES: &'static Spares<Self> = &SCRATCH;

    fn fresh() -> Box<Self> {
        bytemuck::zeroed_box()
    }
}

#[derive(Default)]
pub struct InputBuffer(pub Vec<u8>);

impl Reusable for InputBuffer {
    const SPARES: &'static Spares<Self> = &INPUT;

    fn fresh() -> Box<Self> {
        Box::default()
    }
}

/// A buffer with whatever its last user left in it.
pub struct Pooled<T: Reusable>(Option<Box<T>>);

impl<T: Reusable> Pooled<T> {
    #[inline]
    pub fn take() -> Self {
        let spare = T::SPARES.try_with(|spares| spares.borrow_mut().pop());
        Self(Some(spare.ok().flatten().unwrap_or_else(T::fresh)))
    }
}

impl<T: Reusable> Deref for Pooled<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("only dropping takes the buffer")
    }
}

impl<T: Reusable> DerefMut for Pooled<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect("only dropping takes the buffer")
    }
}

impl<T: Reusable> Drop for Pooled<T> {
    #[inline]
    fn drop(&mut self) {
        // A thread that is ending has no pool left, and the buffer is simply freed.
        let _ = T::SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < MOST_SPARES {
                spares.extend(self.0.take());
            }
        });
    }
}
