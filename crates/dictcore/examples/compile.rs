//! Compiles each list that is named into an index beside it.

use std::path::PathBuf;

fn main() -> Result<(), dictc::Error> {
    for list in std::env::args_os().skip(1).map(PathBuf::from) {
        let mut builder = dictc::Builder::new(Default::default());
        builder.add_file(&list, &Default::default())?;
        dictc::save(&builder.build()?, list.with_extension("ptn"))?;
    }
    Ok(())
}
