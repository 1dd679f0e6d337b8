//! Work that runs without the GIL: how many threads it gets, and how Ctrl-C or an error stops them.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use dictrun::internal::threads::{self, lock};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::invalid;

/// Checking for a signal takes the GIL, which another thread may keep for 5 ms.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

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
        match self.0 {
            Some(wanted) => threads::count(wanted.get()),
            None => threads::count(0).saturating_sub(BUSY.load(Relaxed)).max(1),
        }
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

        Watch::over(|watch| {
            let shares = first.into_iter().chain(shares).take_while(|_| !watch.is_stopped());
            let work = |share| {
                let result = watch.check().and_then(|()| work(share, watch));
                result.map_err(|error| watch.stop(error)).ok()
            };
            // Another thread may be in a long text, and only this one can notice a signal.
            let poll = || _ = watch.check();
            let results = threads::map_polling(busy.0, shares, work, SIGNAL_INTERVAL, poll);
            Ok(results.into_iter().flatten().collect())
        })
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

/// Lets Ctrl-C, or one thread's error, stop the work of all.
pub struct Watch {
    /// Only it can be the main thread, where Python handles signals.
    caller: ThreadId,
    last_check: Mutex<Option<Instant>>,
    is_stopped: AtomicBool,
    cause: Mutex<Option<PyErr>>,
}

impl Watch {
    /// The result of `work`, or the first cause for which it was stopped.
    pub fn over<T>(work: impl FnOnce(&Self) -> PyResult<T>) -> PyResult<T> {
        let watch = Self {
            caller: thread::current().id(),
            last_check: Mutex::new(None),
            is_stopped: AtomicBool::new(false),
            cause: Mutex::new(None),
        };
        let result = work(&watch);
        if watch.is_stopped() { lock(&watch.cause).take().map_or(result, Err) } else { result }
    }

    /// An error once the work is to stop. [`Self::over`] puts the true cause in its place.
    pub fn check(&self) -> PyResult<()> {
        if thread::current().id() == self.caller
            && self.is_time_to_check()
            && let Some(Err(raised)) = Python::try_attach(|py| py.check_signals())
        {
            self.stop(raised);
        }
        if self.is_stopped() { Err(PyKeyboardInterrupt::new_err(())) } else { Ok(()) }
    }

    fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    fn stop(&self, cause: PyErr) {
        lock(&self.cause).get_or_insert(cause);
        self.is_stopped.store(true, Relaxed);
    }

    fn is_time_to_check(&self) -> bool {
        let mut last = lock(&self.last_check);
        let now = Instant::now();
        let is_time = now - *last.get_or_insert(now) >= SIGNAL_INTERVAL;
        if is_time {
            *last = Some(now);
        }
        is_time
    }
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
        let taken = lock(&self.0).pop();
        let mut thing = taken.unwrap_or_else(make);
        let result = borrower(&mut thing);
        lock(&self.0).push(thing);
        result
    }

    pub fn into_all(self) -> Vec<T> {
        std::mem::take(&mut lock(&self.0))
    }
}
