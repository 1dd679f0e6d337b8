//! Timing and threads for the comparisons.

use std::time::Instant;

use dictrun::internal::threads;

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let outcome = work();
    (outcome, start.elapsed().as_secs_f64())
}

/// The best of five runs, or of as many as begin within two seconds.
pub fn best_seconds(mut work: impl FnMut()) -> f64 {
    let start = Instant::now();
    let runs = (0..5).take_while(|&run| run == 0 || start.elapsed().as_secs() < 2);
    runs.map(|_| timed(&mut work).1).fold(f64::INFINITY, f64::min)
}

/// Does `work` on all the items at once, with a thread for each.
pub fn on_each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    threads::map(items.len(), items.iter(), work)
}
