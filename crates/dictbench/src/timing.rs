//! Times contenders in turn, so that a noisy spell falls on all alike.

use std::time::Instant;

use anyhow::Result;

pub type Run<'a> = Box<dyn FnMut() -> Result<()> + 'a>;

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let outcome = work();
    (outcome, start.elapsed().as_secs_f64())
}

/// The least seconds that each contender took.
pub fn best_of(rounds: usize, contenders: &mut [Run<'_>]) -> Result<Vec<f64>> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for (run, best) in contenders.iter_mut().zip(&mut best) {
            let (outcome, seconds) = timed(run);
            outcome?;
            *best = best.min(seconds);
        }
    }
    Ok(best)
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}
