//! The globs of `dictcli grep`. Their order across flags matters, which a derived parser forgets.

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::grep::Globs;

const FLAGS: [(&str, &str); 3] = [
    ("include", "Search only the files whose names fit; repeatable"),
    ("exclude", "Leave out the files whose names fit; repeatable"),
    ("exclude-dir", "Leave out the folders whose names fit; repeatable"),
];

/// Each flag with its glob, in order.
pub struct GlobArgs(Vec<(&'static str, String)>);

impl GlobArgs {
    pub fn for_files(&self) -> Result<Globs> {
        let mut globs = Globs::default();
        let mut given = self.0.iter().filter(|(flag, _)| *flag != "exclude-dir");
        given.try_for_each(|(flag, glob)| globs.push(glob, *flag == "include")).map(|()| globs)
    }

    pub fn for_folders(&self) -> Result<Globs> {
        let mut globs = Globs::default();
        let mut given = self.0.iter().filter(|(flag, _)| *flag == "exclude-dir");
        given
            .try_for_each(|(_, glob)| globs.push(glob.trim_end_matches('/'), false))
            .map(|()| globs)
    }
}

impl clap::FromArgMatches for GlobArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::from_iter(FLAGS.into_iter().flat_map(|(flag, _)| {
            let globs = matches.get_many::<String>(flag).into_iter().flatten().cloned();
            matches.indices_of(flag).into_iter().flatten().zip(globs.map(move |glob| (flag, glob)))
        }));
        given.sort();
        Ok(Self(given.into_iter().map(|(_, given)| given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl clap::Args for GlobArgs {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(flag, help)| {
            let arg = Arg::new(flag).long(flag).value_name("GLOB").action(ArgAction::Append);
            arg.help(help).help_heading("Files")
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
