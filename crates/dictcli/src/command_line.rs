//! Parses the command line, and helps those who gave a flag to the wrong command.

use std::ffi::OsString;

use anyhow::Result;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches};

use crate::args::DictArgs;
use crate::closed;
use crate::commands::Cli;
use crate::grep;
use crate::output::stdout;
use crate::status::Status;

/// Ends the process after help, or a mistake that clap can explain.
pub fn parse(mut words: Vec<OsString>) -> Result<Cli> {
    if words.get(1).is_some_and(|command| command == "grep") {
        let spelled = grep::spell_out(words.split_off(2), &command_named("grep"))?;
        words.extend(spelled);
    }
    let mut command = Cli::command();
    let name = words.get(1).and_then(|word| word.to_str());
    if let Some(name) = name.filter(|name| command.find_subcommand(name).is_some()) {
        command = command.mut_subcommands(|one| match one.get_name() == name {
            true => DictArgs::fit(one, &words[1..]),
            false => one,
        });
    }
    let parsed = command.try_get_matches_from_mut(&words).and_then(|mut matches| {
        Cli::from_arg_matches_mut(&mut matches).map_err(|error| error.format(&mut command))
    });
    parsed.map_err(|mut error| {
        add_tip(&mut error, &words);
        let is_open = if error.use_stderr() { Ok(()) } else { closed::check_output() };
        if let Err(failure) = is_open.and_then(|()| error.print()) {
            stdout::failed(&failure);
        }
        if error.use_stderr() { Status::Error } else { Status::Success }.exit()
    })
}

fn command_named(name: &str) -> clap::Command {
    Cli::command().find_subcommand(name).cloned().unwrap_or_default()
}

/// It takes the place of clap's advice to put `--` before the flag.
fn add_tip(error: &mut clap::Error, words: &[OsString]) {
    let is_a_pattern = |word: &OsString| {
        ["--find", "--regex"]
            .iter()
            .any(|flag| word.as_encoded_bytes().starts_with(flag.as_bytes()))
    };
    let lacks_dict = matches!(error.get(ContextKind::InvalidArg), Some(ContextValue::Strings(names)) if names == &["<DICT>"]);
    if lacks_dict && words.iter().any(is_a_pattern) {
        let tip = "to find only patterns, give --no-list".into();
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
    }
    let (ErrorKind::UnknownArgument, Some(ContextValue::String(flag))) =
        (error.kind(), error.get(ContextKind::InvalidArg))
    else {
        return;
    };
    let command = words.get(1).and_then(|word| word.to_str()).unwrap_or_default();
    let tip = match (command, flag.as_str()) {
        ("compile", "--fuzzy") => {
            "an index does not keep --fuzzy; give it to the command that searches".into()
        }
        ("compile", "--find" | "--regex" | "--region") => {
            format!("an index does not keep {flag}; give it to the command that searches")
        }
        ("lookup", "--fuzzy") => "--distance K gives the terms near a word".into(),
        ("missing", "--fuzzy") => "--suggest gives the terms near each word".into(),
        ("search" | "count" | "filter" | "replace" | "tag", "--distance") => {
            "--fuzzy K finds misspelled terms".into()
        }
        ("search" | "count", "-A" | "-B" | "-C") => {
            "--context N shows characters around a hit, and `dictcli grep` shows lines".into()
        }
        (_, flag) if grep::is_greps(flag, &command_named("grep")) => {
            format!("grep has {flag}, and `dictcli grep` stands in for `grep -F`")
        }
        _ => return,
    };
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
}
