//! An index under damage, forgery, recompiling and scale.

mod damage;
mod elsewhere;
mod exercise;
mod forged;
#[cfg(target_os = "linux")]
mod guarded;
mod memory;
mod parts;
mod saved;
mod scale;

use dictcore::{Dictionary, Settings};

const TEXT: &str = "New  York, ZU\u{308}RICH and 東京; new\nyorker newt a-b a b \u{FFFD}";

/// Small, but with every section.
fn sample() -> Dictionary {
    let mut builder = dictc::Builder::new(Settings::default().with_word_chars("-"));
    let rows = [("New York", "city"), ("New York", "state"), ("Zürich", "city"), ("東京", "")];
    for (term, label) in rows.into_iter().chain([
        ("new", ""),
        ("newt", "animal"),
        ("a", ""),
        ("iPhone’s case", ""),
        ("Éclair", ""),
    ]) {
        builder.add_labelled(term, label).unwrap();
    }
    builder.build().unwrap()
}

fn sample_of_version_1() -> Dictionary {
    Dictionary::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/v1/word-chars")).unwrap()
}

fn files(dictionary: &Dictionary) -> [Vec<u8>; 2] {
    [dictionary.ptn_bytes().to_vec(), dictionary.lens_bytes().to_vec()]
}

/// Opens the sample with one of its files edited.
fn open_edited(
    half: usize,
    edit: impl FnOnce(&mut Vec<u8>),
) -> Result<Dictionary, dictcore::Error> {
    static FILES: std::sync::LazyLock<[Vec<u8>; 2]> = std::sync::LazyLock::new(|| files(&sample()));
    let mut files = FILES.clone();
    edit(&mut files[half]);
    let [ptn, lens] = files;
    Dictionary::from_bytes(ptn, lens)
}
