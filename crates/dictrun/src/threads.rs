//! Threads that share out one supply of work, for runs, `grep`, the lab and Python.
//!
//! They start afresh for each call, since a standing pool would not survive a `fork`. The caller's thread is
//! one of them, so the work gets done even if the system refuses to start any other.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// More threads than this only cost memory.
const MOST_THREADS: usize = 256;

/// How many threads to use when `wanted` are asked for. 0 asks for one for each core.
pub fn count(wanted: usize) -> usize {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    if wanted == 0 { cores() } else { wanted }.min(MOST_THREADS)
}

/// The result of `work` for each item, in order. Each thread takes the next item when it is free.
///
/// ```
/// assert_eq!(dictrun::internal::threads::map(2, 1..=4, |n| n * n), [1, 4, 9, 16]);
/// ```
pub fn map<T, R: Send>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    map_polling(threads, items, work, Duration::MAX, || {})
}

/// Like [`map`]. While the caller's thread only waits for the others, it calls `poll` at each `interval`.
pub fn map_polling<T, R: Send>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    interval: Duration,
    poll: impl Fn(),
) -> Vec<R> {
    if threads <= 1 {
        return items.map(work).collect();
    }
    let items = Mutex::new(items.enumerate().fuse());
    let take_items = || {
        let taken = std::iter::from_fn(|| lock(&items).next());
        Vec::from_iter(taken.map(|(place, item)| (place, work(item))))
    };
    let mut results = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, threads - 1) {
            let _ =
                thread::Builder::new().spawn_scoped(scope, move || _ = sender.send(take_items()));
        }
        let mut results = take_items();
        loop {
            match receiver.recv_timeout(interval) {
                Ok(more) => results.extend(more),
                Err(RecvTimeoutError::Timeout) => poll(),
                Err(RecvTimeoutError::Disconnected) => return results,
            }
        }
    });
    results.sort_unstable_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Locks a mutex, poisoned or not: a panic is reported where it happens.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn results_keep_the_order_of_their_items() {
        for threads in [0, 1, 2, 7] {
            assert_eq!(map(threads, 0..1000, |n| n), Vec::from_iter(0..1000));
        }
    }

    #[test]
    fn the_caller_polls_while_another_thread_works() {
        let caller = thread::current().id();
        let both_have_an_item = Barrier::new(2);
        let has_polled = AtomicBool::new(false);
        let work = |_| {
            both_have_an_item.wait();
            while thread::current().id() != caller && !has_polled.load(Relaxed) {
                thread::yield_now();
            }
        };
        map_polling(2, 0..2, work, Duration::from_millis(1), || has_polled.store(true, Relaxed));
        assert!(has_polled.into_inner());
    }
}
