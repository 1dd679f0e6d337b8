use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use dictcore::Dictionary;
use dictrun::{is_same_file, is_standard_input};

use crate::args::{ListArgs, SettingsArgs, flags_of};
use crate::output::{counted, escaped, messages};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// One term a line, with an optional tab and label; or CSV. - is standard input
    #[arg(value_name = "LIST")]
    path: PathBuf,
    /// Write NAME.ptn and NAME.lens [default: the list's path less its extension]
    #[arg(short, long, value_name = "NAME")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    list: ListArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let is_pipe = is_standard_input(&args.path)
        || (args.path.exists() && !args.path.is_file() && !args.path.is_dir());
    ensure!(
        args.output.is_some() || !is_pipe,
        "a list from a pipe has no name to give the index; add -o NAME"
    );
    let given = args.output.clone().unwrap_or_else(|| args.path.with_extension("ptn"));
    let [ptn, lens] = &Dictionary::files(&given);
    for file in [ptn, lens] {
        ensure!(
            ![&args.path]
                .into_iter()
                .chain(&args.settings.exceptions.lists)
                .any(|list| is_same_file(list, file)),
            "{}: the index would replace the list; choose another name with -o",
            file.display()
        );
    }

    let (dictionary, summary) = args.list.compile(&args.path, &args.settings)?;
    dictc::save(&dictionary, &given)?;

    let labels = dictionary.info().labels;
    let [terms, labels, rows] =
        [(dictionary.len() as u64, "term"), (labels as u64, "label"), (summary.rows(), "row")]
            .map(|(count, noun)| counted(count, noun));
    let exceptions = match dictionary.exceptions().count() {
        0 => String::new(),
        count => format!(" and {}", counted(count as u64, "exception")),
    };
    messages::plain(&format!(
        "compiled {terms} and {labels} from {rows}, with {}{exceptions}",
        escaped(&flags_of(dictionary.settings()))
    ));
    if let Some((term, label)) = summary.first_row() {
        let label = label.map_or("no label".into(), |label| format!("label \"{label:.200}\""));
        messages::plain(&escaped(&format!("first term \"{term}\", {label}")));
    }
    let file = |path: &Path, bytes: &[u8]| {
        format!("{} ({})", path.display(), counted(bytes.len() as u64, "byte"))
    };
    let written = format!(
        "wrote {} and {}",
        file(ptn, dictionary.ptn_bytes()),
        file(lens, dictionary.lens_bytes())
    );
    messages::plain(&escaped(&written));
    Ok(Status::Success)
}
