use std::path::{Path, PathBuf};

use anyhow::Result;
use dictc::Upgraded;
use dictcore::Dictionary;

use crate::output::{counted, escaped, messages};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// The indexes, each as NAME or NAME.ptn
    #[arg(value_name = "NAME", required = true)]
    names: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Status> {
    for name in &args.names {
        if name.is_file() && !Dictionary::files(name)[0].exists() {
            messages::error(format_args!(
                "{}: not an index's name; give NAME or NAME.ptn. A list needs no upgrade",
                name.display()
            ));
            continue;
        }
        match dictc::upgrade(name) {
            Ok(upgraded) => messages::plain(&escaped(&describe(name, &upgraded))),
            Err(error) => messages::error(error),
        }
    }
    Ok(Status::Success)
}

fn describe(name: &Path, Upgraded { old_version, old_bytes, dictionary, .. }: &Upgraded) -> String {
    let [ptn, _] = Dictionary::files(name);
    let version = dictionary.info().format_version;
    if *old_version == version {
        return format!("{} already has format version {version}", ptn.display());
    }
    let bytes = dictionary.ptn_bytes().len() + dictionary.lens_bytes().len();
    let [old, new] = [*old_bytes, bytes].map(|bytes| counted(bytes as u64, "byte"));
    format!(
        "upgraded {} from format version {old_version} ({old}) to {version} ({new})",
        ptn.display()
    )
}
