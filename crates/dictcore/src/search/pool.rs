//! Buffers that a thread keeps between searches, so that a search need not allocate.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

use super::exact::Matches;
use super::inflected::{InflectedScratch, StemMemos};
use super::near::Memo;
use crate::kernel::scratch::{Scratch, WildcardScratch};
use crate::near::EditSearch;
use crate::pages::Pages;
use crate::prepare::PrepareScratch;

const MOST_SPARES: usize = 4;

type Spares<T> = LocalKey<RefCell<Vec<<T as Reusable>::Owner>>>;

pub trait Reusable: Sized + 'static {
    type Owner: DerefMut<Target = Self> + Default;
    const SPARES: &'static Spares<Self>;
}

macro_rules! reusable {
    ($($spares:ident: $owner:ident<$type:ty>;)*) => {$(
        thread_local! {
            // Small buffers are boxed, so that one pool serves them and the big ones.
            #[allow(clippy::vec_box)]
            static $spares: RefCell<Vec<$owner<$type>>> = const { RefCell::new(Vec::new()) };
        }

        impl Reusable for $type {
            type Owner = $owner<Self>;
            const SPARES: &'static Spares<Self> = &$spares;
        }
    )*};
}

reusable! {
    SCRATCH: Pages<Scratch>;
    PREPARE: Pages<PrepareScratch>;
    WILDCARDS: Pages<WildcardScratch>;
    INFLECTED: Pages<InflectedScratch>;
    STEM_MEMOS: Box<StemMemos>;
    MATCHES: Box<Matches>;
    EDIT_SEARCH: Box<EditSearch>;
    MEMO: Box<Memo>;
    INPUT: Box<InputBuffer>;
    JOINED: Box<JoinedTexts>;
}

#[derive(Default)]
pub struct InputBuffer(pub Vec<u8>);

/// Short texts end to end, and where each ends.
#[derive(Default)]
pub struct JoinedTexts {
    pub bytes: Vec<u8>,
    pub ends: Vec<u32>,
}

/// A buffer with whatever its last user left in it.
pub struct Pooled<T: Reusable>(Option<T::Owner>);

impl<T: Reusable> Pooled<T> {
    #[inline]
    pub fn take() -> Self {
        let spare = T::SPARES.try_with(|spares| spares.borrow_mut().pop());
        Self(Some(spare.ok().flatten().unwrap_or_default()))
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
