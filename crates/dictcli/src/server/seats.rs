//! A fixed number of something that connections take turns to hold.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use dictrun::internal::threads::lock;

pub struct Seats {
    all: usize,
    taken: Mutex<usize>,
    freed: Condvar,
}

/// Given back when dropped.
pub struct Seat(Arc<Seats>);

impl Seats {
    pub fn new(all: usize) -> Arc<Self> {
        Arc::new(Self { all, taken: Mutex::new(0), freed: Condvar::new() })
    }

    pub fn take_within(self: &Arc<Self>, patience: Duration) -> Option<Seat> {
        let waited =
            self.freed.wait_timeout_while(lock(&self.taken), patience, |taken| *taken == self.all);
        let (mut taken, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (*taken < self.all).then(|| {
            *taken += 1;
            Seat(Arc::clone(self))
        })
    }

    pub fn wait_until_empty(&self) {
        drop(self.freed.wait_while(lock(&self.taken), |taken| *taken > 0));
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        *lock(&self.0.taken) -= 1;
        self.0.freed.notify_all();
    }
}
