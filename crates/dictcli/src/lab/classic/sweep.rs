//! How each algorithm's work grows with the pattern.

use std::hint::black_box;

use anyhow::{Result, ensure};

use super::search::{Algorithm, Search};
use crate::lab::timing::timed;

pub const SAMPLE: usize = 10_000;
/// 2% of this is one byte.
const SHORTEST_SAMPLE: usize = 50;
const PATTERNS_PER_LENGTH: usize = 5;

/// Averages over the patterns of one length.
pub struct Point {
    pub algorithm: Algorithm,
    pub percent: usize,
    pub length: usize,
    pub hits: f64,
    pub comparisons: Option<f64>,
    pub seconds: f64,
}

pub fn sweep(text: &[u8], seed: u64) -> Result<Vec<Point>> {
    let text = &text[..text.len().min(SAMPLE)];
    ensure!(
        text.len() >= SHORTEST_SAMPLE,
        "--sweep needs a text of at least {SHORTEST_SAMPLE} bytes"
    );
    let mut random = fastrand::Rng::with_seed(seed);
    let mut points = Vec::new();
    for percent in (2..=20).step_by(2) {
        let length = text.len() * percent / 100;
        let starts = [(); PATTERNS_PER_LENGTH]
            .map(|()| random.u32(..=(text.len() - length) as u32) as usize);
        for algorithm in Algorithm::ALL {
            let searches = starts.map(|start| Search {
                algorithm,
                pattern: &text[start..start + length],
                text,
                errors: None,
                threads: 1,
            });
            let (hits, seconds) = timed(|| {
                searches.iter().map(|search| black_box(search).summary().hits).sum::<u64>()
            });
            let comparisons: Option<u64> = searches.iter().map(|search| search.comparisons()).sum();
            let mean = |total: f64| total / PATTERNS_PER_LENGTH as f64;
            let comparisons = comparisons.map(|total| mean(total as f64));
            points.push(Point {
                algorithm,
                percent,
                length,
                hits: mean(hits as f64),
                comparisons,
                seconds: mean(seconds),
            });
        }
    }
    Ok(points)
}
