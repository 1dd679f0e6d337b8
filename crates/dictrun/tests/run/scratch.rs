//! A file to run on, and diagnostics that are kept.

use std::path::PathBuf;
use std::sync::{LazyLock, Mutex};

use dictcore::Dictionary;
use dictrun::{Diagnostics, Error, Filter, Records, Run};
use proptest::prelude::*;

pub const WORD: &str = "casino";
pub static BLOCKLIST: LazyLock<Dictionary> = LazyLock::new(|| {
    dictc::Builder::from_terms(Default::default(), [WORD]).unwrap().build().unwrap()
});

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override these.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(11);
    let config =
        ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() };
    proptest::test_runner::contextualize_config(config)
}

pub fn line_end() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["\n", "\n", "\r\n", "\r", "\n\n", "\r\r\n"][..])
}

pub struct Scratch(tempfile::NamedTempFile);

impl Scratch {
    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        Self(file)
    }

    pub fn path(&self) -> PathBuf {
        self.0.path().into()
    }

    pub fn run(&self) -> Run<'static> {
        Run::new([self.path()]).threads(1)
    }
}

#[derive(Default)]
pub struct Told(pub Mutex<Vec<String>>);

impl Diagnostics for Told {
    fn error(&self, error: &Error) {
        self.0.lock().unwrap().push(error.to_string());
    }

    fn warning(&self, warning: &Error) {
        self.error(warning);
    }
}

/// What `filter -v` keeps, and what it says.
pub fn cleaned(text: &str, records: Records) -> (String, Vec<String>) {
    let file = Scratch::new(text);
    let told = Told::default();
    let mut kept = Vec::new();
    let run = file.run().records(records).diagnostics(&told);
    let _ =
        run.filter(BLOCKLIST.searcher(), &Filter::default().inverted(true), (), &mut kept).unwrap();
    (String::from_utf8(kept).unwrap(), told.0.into_inner().unwrap())
}

/// It must have nothing to say.
pub fn redacted(text: &str, records: Records, with: &str) -> String {
    let replacer = dictcore::Replacer::with_text(&BLOCKLIST, with);
    let mut out = Vec::new();
    let summary = Scratch::new(text).run().records(records).replace(replacer, &mut out).unwrap();
    assert!(summary.warnings.is_empty(), "{summary:?}");
    String::from_utf8(out).unwrap()
}
