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

/// The median seconds of each of two contenders, and the median of the first's time over the second's
/// in each round. For a close race this is steadier than the best times, which one quiet moment decides.
pub fn paired(rounds: usize, contenders: &mut [Run<'_>; 2]) -> Result<[f64; 3]> {
    let mut figures = [const { Vec::new() }; 3];
    for _ in 0..rounds {
        let seconds = best_of(1, contenders)?;
        for (figures, figure) in
            figures.iter_mut().zip([seconds[0], seconds[1], seconds[0] / seconds[1]])
        {
            figures.push(figure);
        }
    }
    Ok(figures.map(|mut figures| *figures.select_nth_unstable_by(rounds / 2, f64::total_cmp).1))
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}
