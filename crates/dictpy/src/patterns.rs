//! The keywords `find`, `region`, `regex` and `token_map`.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use dictrun::internal::threads::lock;
use dictrun::{PatternError, PatternKind, Patterns, TokenMap};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyString};

use crate::Any;
use crate::errors::{about, invalid, running, wrong_type};
use crate::keywords::{Keywords, string};

const MOST_KEPT: usize = 16;
/// The flags of Python's `re`, and the letters that set them in an expression. `re.MULTILINE` and `re.UNICODE` always hold.
const FLAGS: [(u32, &str); 4] = [(2, "i"), (16, "s"), (64, "x"), (256, "-u")];

/// The kinds, the regions and the expressions.
type Given = [Vec<String>; 3];

/// The last few that were compiled, so that a call for one short text stays quick.
#[derive(Default)]
pub struct KeptPatterns(Mutex<Vec<(Given, Arc<Patterns>)>>);

impl KeptPatterns {
    /// For a call that takes no other keyword in `given`.
    #[inline]
    pub fn get(
        &self,
        function: &'static str,
        given: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Option<Arc<Patterns>>> {
        if given.is_none() {
            return Ok(None);
        }
        let mut keywords = Keywords::new(function, given);
        let patterns = self.take(&mut keywords)?;
        keywords.refuse_unknown().map(|()| patterns)
    }

    /// For one that takes `token_map` too.
    pub fn with_token_map<'py>(
        &self,
        function: &'static str,
        given: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<(Option<Arc<Patterns>>, Option<Any<'py>>)> {
        let mut keywords = Keywords::new(function, given);
        let taken = (self.take(&mut keywords)?, keywords.object("token_map")?);
        keywords.refuse_unknown().map(|()| taken)
    }

    fn take(&self, keywords: &mut Keywords<'_, '_>) -> PyResult<Option<Arc<Patterns>>> {
        let listed = |names: Vec<String>| {
            Vec::from_iter(names.iter().flat_map(|it| it.split(',')).map(String::from))
        };
        let given = [
            listed(keywords.several("find", string)?),
            listed(keywords.several("region", string)?),
            keywords.several("regex", expression)?,
        ];
        if given.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        if let Some((_, known)) = lock(&self.0).iter().find(|(known, _)| *known == given) {
            return Ok(Some(known.clone()));
        }
        let patterns = Arc::new(compile(&given)?);
        let mut kept = lock(&self.0);
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, (given, patterns.clone()));
        Ok(Some(patterns))
    }
}

/// A `str`, or what `re.compile` made of one.
fn expression(given: &Any<'_>) -> PyResult<String> {
    if given.is_instance_of::<PyString>() || !given.hasattr("pattern")? {
        return string(given);
    }
    let flags: u32 = given.getattr("flags")?.extract()?;
    let letters =
        FLAGS.iter().filter(|(bit, _)| flags & bit != 0).map(|(_, letter)| format!("(?{letter})"));
    Ok(String::from_iter(letters) + &string(&given.getattr("pattern")?)?)
}

fn compile([kinds, regions, sources]: &Given) -> PyResult<Patterns> {
    let refused = |keyword: &'static str| {
        move |error: PatternError| {
            invalid(
                error
                    .rows()
                    .iter()
                    .fold(format!("{keyword}: {error}"), |all, row| all + "\n  " + row),
            )
        }
    };
    let kinds = PatternKind::named(kinds).map_err(refused("find"))?;
    if !regions.is_empty() && !kinds.contains(&PatternKind::Phone) {
        return Err(invalid("region is for find='phone'"));
    }
    let patterns = regions
        .iter()
        .try_fold(Patterns::default(), |all, it| all.with_region(it))
        .map_err(refused("region"))?;
    let patterns = sources
        .iter()
        .try_fold(patterns, |all, it| all.with_regex(it))
        .map_err(refused("regex"))?;
    Ok(patterns.with_kinds(kinds))
}

/// Where the tokens of a call go: to a file, or into a mapping.
pub struct Tokens<'py> {
    pub map: TokenMap,
    mapping: Option<Any<'py>>,
}

impl<'py> Tokens<'py> {
    pub fn new(given: Any<'py>) -> PyResult<Self> {
        if given.cast::<PyMapping>().is_ok() {
            return Ok(Self { map: TokenMap::default(), mapping: Some(given) });
        }
        let path: PathBuf = given
            .extract()
            .map_err(|_| about(given.py(), "token_map", wrong_type("a path or a dict", &given)))?;
        Ok(Self { map: TokenMap::open(path).map_err(running)?, mapping: None })
    }

    pub fn finish(self) -> PyResult<()> {
        let rows = self.map.finish().map_err(running)?;
        self.mapping.map_or(Ok(()), |mapping| mapping.call_method1("update", (rows,)).map(drop))
    }
}
