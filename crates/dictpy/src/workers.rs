//! Threads that share out one supply of work.

use std::thread;

/// Runs `work` for each worker, the first on this thread. Threads that cannot start are not missed,
/// since the others take their share.
pub fn on_threads<W: Send>(workers: &mut [W], work: impl Fn(&mut W) + Sync) {
    let Some((first, others)) = workers.split_first_mut() else { return };
    thread::scope(|scope| {
        for worker in others {
            let _ = thread::Builder::new().spawn_scoped(scope, || work(worker));
        }
        work(first);
    });
}
