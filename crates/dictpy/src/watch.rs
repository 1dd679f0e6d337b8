//! Lets Ctrl-C, or one thread's error, stop work that runs without the GIL.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// Looking for a signal takes the GIL, which another thread may keep for 5 ms.
pub const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

pub struct Watch {
    /// Only it can be the main thread, where Python handles signals.
    caller: ThreadId,
    last_look: Mutex<Option<Instant>>,
    is_stopped: AtomicBool,
    cause: Mutex<Option<PyErr>>,
}

impl Watch {
    /// The result of `work`, or the first cause for which it was stopped.
    pub fn over<T>(work: impl FnOnce(&Self) -> PyResult<T>) -> PyResult<T> {
        let watch = Self {
            caller: thread::current().id(),
            last_look: Mutex::new(None),
            is_stopped: AtomicBool::new(false),
            cause: Mutex::new(None),
        };
        let result = work(&watch);
        watch.cause.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(result, Err)
    }

    /// An error once the work is to stop. [`Self::over`] puts the true cause in its place.
    pub fn check(&self) -> PyResult<()> {
        if thread::current().id() == self.caller
            && self.is_time_to_look()
            && let Some(Err(raised)) = Python::try_attach(|py| py.check_signals())
        {
            self.stop(raised);
        }
        if self.is_stopped.load(Relaxed) { Err(PyKeyboardInterrupt::new_err(())) } else { Ok(()) }
    }

    pub fn stop(&self, cause: PyErr) {
        self.cause.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(cause);
        self.is_stopped.store(true, Relaxed);
    }

    fn is_time_to_look(&self) -> bool {
        let mut last = self.last_look.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        let is_time = now - *last.get_or_insert(now) >= BETWEEN_LOOKS;
        if is_time {
            *last = Some(now);
        }
        is_time
    }
}
