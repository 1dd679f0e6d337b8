//! `compare` and `classic`, which measure other algorithms on the user's data.

mod automata;
pub mod classic;
pub mod compare;
mod plot;
mod table;
mod timing;

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
