use std::sync::Arc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use dictcore::Dictionary;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::args::{DictArgs, PatternArgs};
use crate::output::counts::{By, CountPrinter};
use crate::output::{OutputArgs, counted, messages};
use crate::server::{Listener, Server, accept_forever};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// HOST:PORT, where port 0 takes a free one; or a Unix socket, as unix:PATH
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:7878")]
    listen: String,
    /// Allow an address that other machines can reach. There is no authentication
    #[arg(long)]
    allow_remote: bool,
    /// How long a client may be idle, or take to send a line or read a reply
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    patterns: PatternArgs,
    #[command(flatten)]
    dict: DictArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let patterns = args.patterns.load(&args.dict)?;
    let (dictionary, warnings) = messages::held_back(|| load(args));
    let server = Server::new(dictionary?, patterns, Duration::from_secs(args.timeout.into()));
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGTERM])?;
    let listener = Listener::bind(&args.listen, args.allow_remote);
    let listener = Arc::new(listener.with_context(|| format!("cannot listen on {}", args.listen))?);
    messages::plain(&listener.address()?);
    warnings.iter().for_each(|warning| messages::plain(warning));

    let accepting = (Arc::clone(&server), Arc::clone(&listener));
    thread::Builder::new().spawn(move || accept_forever(&accepting.0, &accepting.1))?;
    for _ in signals.forever().take_while(|&signal| signal == SIGHUP) {
        match reload(args) {
            Ok(dictionary) => {
                let terms = counted(dictionary.len() as u64, "term");
                server.replace_dictionary(dictionary);
                messages::note(format_args!("reloaded {}: {terms}", args.dict.name().display()));
            }
            Err(error) => messages::warning(format_args!("keeping the old index: {error:#}")),
        }
    }
    listener.remove_file();
    server.stop(|rows| {
        let mut printer = CountPrinter::new(By::Term, args.output.style(), None);
        rows.for_each(|(term, hits, lines)| printer.row(term, hits, lines));
        printer.finish();
    });
    Ok(Status::Success)
}

/// A server lives long enough for someone to `cp` over its files, so it keeps a copy.
fn load(args: &Args) -> Result<Dictionary> {
    args.dict.load_with(|path| Dictionary::open_copy(path))
}

fn reload(args: &Args) -> Result<Dictionary> {
    if let Some(path) = args.dict.first_pipe() {
        bail!("{}: not a file that can be read again", path.display());
    }
    load(args)
}
