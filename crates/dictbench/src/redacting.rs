//! What the defaults for redacting cost: the loose twin, and the folds.

use std::path::Path;

use anyhow::Result;

use crate::process::{dictcli, discarding};
use crate::report::{Table, figure};
use crate::timing::paired;
use crate::workloads::{NAMES, Workload};

pub fn run(rounds: usize) -> Result<()> {
    twin(rounds)?;
    folds(rounds)
}

fn twin(rounds: usize) -> Result<()> {
    let mut table = Table::new(
        "`replace --with X` on English, as a share of its speed with `--exact`",
        &["list", "terms", "share"],
    );
    for name in ["people", "full-names"] {
        let workload = Workload::load(name)?;
        let index = workload.save_index()?;
        let with = |flags: &str| {
            dictcli(&format!("replace --with X -j1{flags}"), &[&index, &workload.text_path])
        };
        let contenders = &mut [discarding(with(" --exact")?), discarding(with("")?)];
        let share = figure(paired(rounds, contenders)?[2]);
        table.push(vec![format!("`{name}`"), workload.terms.len().to_string(), share]);
    }
    table.print();
    Ok(())
}

fn folds(rounds: usize) -> Result<()> {
    let mut table = Table::new(
        "`search -c` with the default folds, as a share of its speed with `--fold none`",
        &NAMES,
    );
    let mut row = Vec::new();
    for name in NAMES {
        let workload = Workload::load(name)?;
        let folded = workload.save_index()?;
        let unfolded = workload.save_unfolded_index()?;
        let with = |index: &Path| dictcli("search -c -j1", &[index, &workload.text_path]);
        let contenders = &mut [discarding(with(&unfolded)?), discarding(with(&folded)?)];
        row.push(figure(paired(rounds, contenders)?[2]));
    }
    table.push(row);
    table.print();
    Ok(())
}
