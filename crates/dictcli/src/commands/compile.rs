use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use dictc::ListSummary;
use dictcore::{Dictionary, Trait};
use dictrun::{is_same_file, is_standard_input};

use crate::args::{ListArgs, SettingsArgs, compile, flags_of};
use crate::output::{counted, escaped, messages, shown};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// One term a line, with an optional tab and label; or CSV, JSON, YAML, a workbook and the like; or a
    /// folder of lists. - is standard input
    #[arg(value_name = "LIST", required_unless_present = "terms")]
    paths: Vec<PathBuf>,
    /// A term, beside any lists. It can be repeated
    #[arg(short = 'e', value_name = "TERM", allow_hyphen_values = true)]
    terms: Vec<String>,
    /// Write NAME.ptn and NAME.lens [default: a single list's path less its extension]
    #[arg(short, long, value_name = "NAME")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    list: ListArgs,
}

fn default_output(paths: &[PathBuf]) -> Result<PathBuf> {
    ensure!(!paths.is_empty(), "terms from -e have no name to give the index; add -o NAME");
    let [path] = paths else {
        bail!("several lists have no one name to give the index; add -o NAME")
    };
    ensure!(
        is_standard_input(path) || !path.is_dir(),
        "{}: a folder of lists needs a name for the index; add -o NAME",
        path.display()
    );
    ensure!(
        !is_standard_input(path) && (path.is_file() || !path.exists()),
        "a list from a pipe has no name to give the index; add -o NAME"
    );
    let mut name = dictc::list_stem(path).into_os_string();
    name.push(".ptn");
    Ok(name.into())
}

/// A line for each way in which lists were read, but for the plain one.
fn print_layouts(summaries: &[ListSummary]) {
    let mut layouts = Vec::<(String, &Path, u64)>::new();
    for (layout, path) in summaries.iter().filter_map(|it| Some((it.layout()?, it.path()))) {
        match layouts.iter_mut().find(|(known, ..)| *known == layout) {
            Some((.., others)) => *others += 1,
            None => layouts.push((layout, path, 0)),
        }
    }
    for (layout, path, others) in layouts {
        let others = if others == 0 { String::new() } else { format!(" and {others} more") };
        messages::plain(&escaped(&format!("read {}{others} as {layout}", shown(path))));
    }
}

pub fn run(args: &Args) -> Result<Status> {
    let given = args.output.clone().map_or_else(|| default_output(&args.paths), Ok)?;
    let [ptn, lens] = &Dictionary::files(&given);
    for file in [ptn, lens] {
        ensure!(
            !(args.paths.iter()).chain(args.settings.lists()).any(|list| is_same_file(list, file)),
            "{}: the index would replace the list; choose another name with -o",
            file.display()
        );
    }

    let (dictionary, summaries) = compile(&args.paths, &args.terms, &args.list, &args.settings)?;
    dictc::save(&dictionary, &given)?;

    print_layouts(&summaries[usize::from(!args.terms.is_empty())..]);
    let labels = dictionary.info().labels;
    let rows = summaries.iter().map(ListSummary::rows).sum();
    let [terms, labels, rows] =
        [(dictionary.len() as u64, "term"), (labels as u64, "label"), (rows, "row")]
            .map(|(count, noun)| counted(count, noun));
    let exceptions = match dictionary.exceptions().count() {
        0 => String::new(),
        count => format!(" and {}", counted(count as u64, "exception")),
    };
    let origin = match &summaries[..] {
        [only] => only
            .sheet()
            .map(|sheet| escaped(&format!(" of the sheet \"{sheet}\"")))
            .unwrap_or_default(),
        lists => format!(" of {}", counted(lists.len() as u64, "list")),
    };
    messages::plain(&format!(
        "compiled {terms} and {labels} from {rows}{origin}, with {}{exceptions}",
        escaped(&flags_of(dictionary.settings()))
    ));
    if dictionary.settings().is_for_names() {
        let count = dictionary.terms().filter(|term| term.traits().has(Trait::Capitals)).count();
        let words = if args.settings.common_words.is_empty() { "English" } else { "given" };
        messages::plain(&format!(
            "by the {words} common words, capitals are needed for {}",
            counted(count as u64, "term")
        ));
    }
    if let Some((term, label)) = summaries.iter().find_map(ListSummary::first_row) {
        let label = label.map_or("no label".into(), |label| format!("label \"{label:.200}\""));
        let names = Vec::from_iter(dictionary.attribute_names()).join(", ");
        let attributes =
            if dictionary.has_attributes() { format!(", attributes {names}") } else { names };
        messages::plain(&escaped(&format!("first term \"{term}\", {label}{attributes}")));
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
