//! Other scripts, short records and spell checks, beside plain English.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::languages::{self, Spelling};
use crate::process::{dictcli, discarding};
use crate::records;
use crate::report::{Table, figure};
use crate::timing::paired;
use crate::workloads::Workload;

const COUNT: &str = "search -c -j1";
const LANGUAGES: [(&str, &str, Spelling); 11] = [
    ("Vietnamese, decomposed", "vi", Spelling::Decomposed),
    ("Korean, decomposed", "ko", Spelling::Decomposed),
    ("Japanese, decomposed", "ja", Spelling::Decomposed),
    ("Greek, decomposed", "el", Spelling::Decomposed),
    ("French, decomposed", "fr", Spelling::Decomposed),
    ("Hindi", "hi", Spelling::AsWritten),
    ("Bengali", "bn_IN", Spelling::AsWritten),
    ("Tamil", "ta", Spelling::AsWritten),
    ("Thai", "th", Spelling::AsWritten),
    ("Japanese", "ja", Spelling::AsWritten),
    ("Arabic with vowel marks", "ar", Spelling::WithVowels),
];

struct Case {
    input: &'static str,
    words: String,
    list: PathBuf,
    text: PathBuf,
}

fn cases(common: &Workload) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    let mut add = |input, words: &str, list: &Path, text| {
        cases.push(Case { input, words: words.into(), list: list.into(), text });
    };
    for (input, locale, spelling) in LANGUAGES {
        let [list, text] = languages::workload(locale, spelling)?;
        add(input, COUNT, &list, text);
    }
    let in_field = &format!("{COUNT} --json-field text");
    let list = &common.list_path;
    add("JSON Lines of 60 characters", in_field, list, records::short_json_lines(common, 60)?);
    let in_column = &format!("{COUNT} --column text");
    add("CSV cells of 12 bytes", in_column, list, records::short_cells(common, 12)?);
    add("JSON arrays of tokens", in_field, list, records::token_arrays(common)?);
    for (input, name) in [
        ("long JSON texts, Russian in `\\uXXXX`", "russian"),
        ("long JSON texts, Chinese in `\\uXXXX`", "chinese"),
    ] {
        let workload = Workload::load(name)?;
        add(input, in_field, &workload.list_path, records::escaped_json_lines(&workload)?);
    }
    for (input, name) in [
        ("`missing`, `common`", "common"),
        ("`missing`, `large`", "large"),
        ("`missing`, `russian`", "russian"),
    ] {
        let workload = Workload::load(name)?;
        add(input, "missing -j1", &workload.list_path, workload.text_path.clone());
    }
    Ok(cases)
}

/// `common` runs in turn with every case.
pub fn run(rounds: usize) -> Result<()> {
    let common = Workload::load("common")?;
    let ours = |words: &str, list: &Path, text: &Path| {
        let index = list.with_extension("ptn");
        discarding(dictcli("compile -o", &[&index, list])?)()?;
        dictcli(words, &[&index, text])
    };
    let title = "No cliffs: time for each byte ÷ that of `search -c` on `common`";
    let mut table = Table::new(title, &["input", "× the time on `common`"]);
    for case in cases(&common)? {
        let bytes = fs::metadata(&case.text)?.len() as f64 / common.text.len() as f64;
        let mut hard = ours(&case.words, &case.list, &case.text)?;
        ensure!(hard.output()?.stdout.len() > "0\n".len(), "nothing is found in {}", case.input);
        let plain = ours(COUNT, &common.list_path, &common.text_path)?;
        let ratio = paired(rounds, &mut [hard, plain].map(discarding))?[2];
        table.push([case.input.into(), figure(ratio / bytes)]);
    }
    table.print();
    Ok(())
}
