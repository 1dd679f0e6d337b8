//! `missing`.

use std::ops::Range;

use dictcore::{Checked, Dictionary, SpellCheck};
use foldhash::HashMap;
use pyo3::prelude::*;

use crate::Any;
use crate::texts::Held;
use crate::threads::Watch;

/// A longer text is checked in pieces, between which it can be stopped.
const LONG: usize = 1 << 20;

pub fn missing<'py>(
    dictionary: &Dictionary,
    text: &Any<'py>,
    suggests: bool,
) -> PyResult<Vec<Any<'py>>> {
    let py = text.py();
    let held = Held::new(text)?;
    let text = held.text();
    let words = text.with(py, || Watch::over(|watch| words(dictionary, text.bytes, watch)))?;
    let class = py.import("dictcore._word")?.getattr("Word")?;
    let mut slicing = text.slicing();
    let mut suggested = HashMap::<_, Vec<_>>::default();
    let object = |range: Range<usize>| {
        py.check_signals()?;
        let word = &text.bytes[range.clone()];
        let Range { start, end } = slicing(range);
        let suggest = || {
            let terms = dictionary.suggest(&String::from_utf8_lossy(word));
            terms.iter().map(|term| term.text()).collect()
        };
        let suggestions =
            if suggests { &suggested.entry(word).or_insert_with(suggest)[..] } else { &[] };
        class.call1((start, end, text.kind.restore(py, word)?, suggestions))
    };
    words.into_iter().map(object).collect()
}

fn words(dictionary: &Dictionary, text: &[u8], watch: &Watch) -> PyResult<Vec<Range<usize>>> {
    if text.len() <= LONG {
        return Ok(dictionary.missing(text));
    }
    let mut check = SpellCheck::new(dictionary);
    let mut words = Vec::new();
    let mut note = |checked: Checked<'_>| {
        let origin = checked.offset as usize;
        words.extend(checked.missing.iter().map(|word| origin + word.start..origin + word.end));
    };
    for piece in check.pieces(text) {
        watch.check()?;
        note(check.push(&piece?));
    }
    note(check.finish());
    Ok(words)
}
