//! `dictcore._native`. Its types are declared in `python/dictcore/_native.pyi`.

mod advice;
mod arrow;
mod batch;
mod building;
mod dictionary;
mod errors;
mod hit;
mod jobs;
mod term;
mod text;
mod workers;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{dictionary::Dictionary, hit::Hit, term::Term};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
