//! Threads that share out one supply of work. They start afresh for each call, since a pool would not
//! survive `fork`.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;

use pyo3::prelude::*;

use crate::errors::invalid;
use crate::watch::{BETWEEN_LOOKS, Watch};

const MOST_THREADS: usize = 256;

/// The threads of all calls. Polars and DuckDB call from each core, and then one thread is enough.
static BUSY: AtomicUsize = AtomicUsize::new(0);

/// How many threads a call may use. `None` is one for each idle core.
#[derive(Clone, Copy)]
pub struct Threads(Option<NonZeroUsize>);

impl Threads {
    pub const ONE: Self = Self(Some(NonZeroUsize::MIN));

    pub fn new(wanted: Option<isize>) -> PyResult<Self> {
        match wanted {
            Some(..=0) => Err(invalid("threads must be at least 1, or None for every core")),
            _ => Ok(Self(wanted.and_then(|wanted| NonZeroUsize::new(wanted as usize)))),
        }
    }

    fn most(self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let idle = || cores().saturating_sub(BUSY.load(Relaxed));
        self.0.map_or_else(idle, usize::from).clamp(1, MOST_THREADS)
    }

    /// The result of `work` for each share, in order. Call it without the GIL.
    pub fn map<S: Send, T: Send>(
        self,
        mut shares: impl Iterator<Item = S> + Send,
        work: impl Fn(S, &Watch) -> PyResult<T> + Sync,
    ) -> PyResult<Vec<T>> {
        // A thread starts only if it has a share to start with.
        let mut first = Vec::from_iter(shares.by_ref().take(2));
        let most = if first.len() < 2 { 1 } else { self.most() };
        first.extend(shares.by_ref().take(most.saturating_sub(2)));
        let busy = Busy::new(most.min(first.len()));

        let shares = Mutex::new(first.into_iter().chain(shares).enumerate());
        let results = Mutex::new(Vec::new());
        Watch::over(|watch| {
            let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
            on_threads(busy.0, watch, || {
                while let Some((place, share)) = next() {
                    watch.check()?;
                    let result = work(share, watch)?;
                    results.lock().unwrap_or_else(PoisonError::into_inner).push((place, result));
                }
                Ok(())
            });
            Ok(())
        })?;
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_unstable_by_key(|&(place, _)| place);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
}

struct Busy(usize);

impl Busy {
    fn new(threads: usize) -> Self {
        BUSY.fetch_add(threads, Relaxed);
        Self(threads)
    }
}

impl Drop for Busy {
    fn drop(&mut self) {
        BUSY.fetch_sub(self.0, Relaxed);
    }
}

/// This thread is one of them. Threads that cannot start are not missed, since the others take their share.
fn on_threads(threads: usize, watch: &Watch, work: impl Fn() -> PyResult<()> + Sync) {
    let work = &|| work().unwrap_or_else(|error| watch.stop(error));
    if threads <= 1 {
        return work();
    }
    thread::scope(|scope| {
        let (at_work, all_done) = mpsc::channel::<()>();
        for _ in 1..threads {
            let at_work = at_work.clone();
            let _ = thread::Builder::new().spawn_scoped(scope, move || (work(), drop(at_work)));
        }
        drop(at_work);
        work();
        // Another thread may be in a long text, and only this one can notice a signal.
        while all_done.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
            let _ = watch.check();
        }
    });
}

/// Things that are costly to make, and that a thread borrows for a share.
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    pub fn lend<R>(&self, make: impl FnOnce() -> T, borrower: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let mut thing = taken.unwrap_or_else(make);
        let result = borrower(&mut thing);
        idle().push(thing);
        result
    }

    pub fn into_all(self) -> Vec<T> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
