//! A folder of output.

use std::path::PathBuf;

use dictrun::Files;

#[derive(clap::Args)]
#[command(next_help_heading = "Writing files")]
pub struct FileArgs {
    /// Write a file for each input in DIR, with its path, format, compression and encoding
    #[arg(long, value_name = "DIR")]
    pub output_dir: Option<PathBuf>,
    /// Pass over each input whose output is there and still right, as after a run that was cut short
    #[arg(long, requires = "output_dir")]
    skip_existing: bool,
}

impl FileArgs {
    pub fn files(&self) -> Option<Files> {
        Some(Files::in_folder(self.output_dir.as_ref()?).skipping_existing(self.skip_existing))
    }
}
