//! `dictcore._native`. Its types are declared in `python/dictcore/_native.pyi`.
//!
//! A call reads `texts`, and shares them among `threads`. One of the `jobs` searches each share, and
//! gives the answer as Python objects or as an Arrow column.

mod answering;
mod building;
mod command;
mod containers;
mod dictionary;
mod errors;
mod hit;
mod jobs;
mod keywords;
mod looking_up;
mod patterns;
mod pickling;
mod prepared;
mod replacing;
mod source;
mod term;
mod texts;
mod threads;

/// Any Python object.
type Any<'py> = pyo3::Bound<'py, pyo3::PyAny>;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{command::_run_command, dictionary::Dictionary, hit::Hit, term::Term};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
