//! The size of an index beside its list and `fst`'s set.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::process::{dictcli, discarding};
use crate::report::{Table, count, figure};
use crate::workloads::{folder, list};

const LISTS: [&str; 8] =
    ["common", "large", "mixed", "rare", "phrases", "russian", "chinese", "hashes"];

pub fn run() -> Result<()> {
    let mut lists = Vec::new();
    // rng_search's own list is not ours to bundle.
    if let Some(reference) = std::env::var_os("DICT_REFERENCE") {
        lists.push(("rng_search's `wds.txt`".into(), PathBuf::from(reference).join("wds.txt")));
    }
    for name in LISTS {
        lists.push((format!("`{name}`"), list(name)?));
    }
    let headings =
        ["list", "its bytes", "our bytes", "bytes a node", "ours ÷ list", "`fst` set ÷ list"];
    let mut table = Table::new("Size", &headings);
    for (name, list) in lists {
        let text = fs::read_to_string(&list)?;
        let ours = folder().join("compiled.ptn");
        discarding(dictcli("compile -o", &[&ours, &list])?)()?;
        let mut terms: Vec<_> = text.lines().collect();
        terms.sort_unstable();
        terms.dedup();
        let set = fst::Set::from_iter(terms)?.as_fst().size();
        let sizes = [index_bytes(&ours)?, set];
        let width = dictcore::Dictionary::open(&ours)?.info().node_width;
        let counts = [text.len(), sizes[0], width].map(count);
        let ratios = sizes.map(|bytes| figure(bytes as f64 / text.len() as f64));
        table.push([name].into_iter().chain(counts).chain(ratios));
    }
    table.print();
    Ok(())
}

pub fn index_bytes(name: &Path) -> Result<usize> {
    let [ptn, lens] = dictcore::Dictionary::files(name);
    Ok((ptn.metadata()?.len() + lens.metadata()?.len()) as usize)
}
