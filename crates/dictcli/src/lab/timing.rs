//! Timing and threads for the comparisons.

use std::thread;
use std::time::Instant;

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

/// Does `work` on each item at once, on a thread each if the system will start them.
pub fn on_each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let Some((first, others)) = items.split_first() else { return Vec::new() };
    let work = &work;
    thread::scope(|scope| {
        let start = |item| (item, thread::Builder::new().spawn_scoped(scope, move || work(item)));
        let started: Vec<_> = others.iter().map(start).collect();
        let finish =
            |(item, thread): (_, std::io::Result<thread::ScopedJoinHandle<'_, R>>)| match thread {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(_) => work(item),
            };
        [work(first)].into_iter().chain(started.into_iter().map(finish)).collect()
    })
}
