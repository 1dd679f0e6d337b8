//! `lookup`, `in` and subscripts.

use dictcore::Dictionary;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::Any;
use crate::errors::{invalid, wrong_type};
use crate::term::Term;

pub fn lookup(
    py: Python<'_>,
    dictionary: &Dictionary,
    word: &str,
    prefix: bool,
    distance: i64,
) -> PyResult<Vec<Term>> {
    let reader = &mut dictionary.term_reader();
    let exact = |term| Term::of(term, 0, reader);
    match (prefix, u8::try_from(distance)) {
        (false, Ok(0)) => Ok(dictionary.get(word).map(exact).into_iter().collect()),
        (true, Ok(0)) => Ok(py.detach(|| dictionary.starting_with(word).map(exact).collect())),
        (false, Ok(edits)) => Ok(py.detach(|| {
            let near = dictionary.near(word, edits);
            near.iter().map(|near| Term::of(near.term(), near.distance(), reader)).collect()
        })),
        (true, Ok(_)) => Err(invalid("give prefix or distance, not both")),
        (_, Err(_)) => Err(invalid("distance must be from 0 to 255")),
    }
}

pub fn by_word<'a>(
    dictionary: &'a Dictionary,
    word: &Any<'_>,
) -> PyResult<Option<dictcore::Term<'a>>> {
    let word = word.cast::<PyString>().map_err(|_| wrong_type("str", word))?;
    Ok(word.to_str().ok().and_then(|word| dictionary.get(word)))
}

pub fn by_word_or_id(dictionary: &Dictionary, key: &Any<'_>) -> PyResult<Term> {
    let term = match key.hasattr("__index__")? {
        true => key.extract().ok().and_then(|id| dictionary.term(id)),
        false => by_word(dictionary, key).map_err(|_| wrong_type("a term or an id", key))?,
    };
    let term = term.ok_or_else(|| PyKeyError::new_err(key.clone().unbind()))?;
    Ok(Term::of(term, 0, &mut dictionary.term_reader()))
}
