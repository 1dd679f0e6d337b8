use anyhow::Result;

pub use crate::args::GrepArgs as Args;
use crate::grep::{self, Extent, Matcher, Report};
use crate::status::Status;

pub fn run(args: &Args) -> Result<Status> {
    let mut patterns = args.patterns()?;
    let selection = args.selection()?;
    let rules = args.rules();
    let options = args.options(&selection, rules.locale);
    let selects_nothing = match options.inverts {
        _ if options.limit == Some(0) => true,
        true => rules.extent == Extent::Any && patterns.is_only_the_empty_one(),
        false => patterns.is_empty(),
    };
    // GNU grep then opens no file, so even `-c` prints nothing.
    if selects_nothing && options.report != Report::FilesWithoutLines {
        return Ok(Status::NothingFound);
    }
    let matcher = Matcher::new(&mut patterns, rules, options.shows_matches())?;
    Ok(grep::run(&matcher, &options, &selection, args.threads()))
}
