//! `--include`, `--exclude` and `--exclude-dir`.

use std::path::Path;

use anyhow::{Context, Result};
use globset::{GlobBuilder, GlobMatcher};

/// The last rule that fits a name decides. If none does, the name gets the opposite of the first.
#[derive(Default)]
pub struct Globs(Vec<Rule>);

struct Rule {
    matcher: GlobMatcher,
    includes: bool,
}

impl Globs {
    pub fn push(&mut self, glob: &str, includes: bool) -> Result<()> {
        let meant = as_the_shell_means(glob).with_context(|| {
            format!(
                "{glob}: brackets in a glob cannot hold a backslash, or a class such as [:digit:]"
            )
        })?;
        let built = GlobBuilder::new(&meant).backslash_escape(true).build();
        let matcher = built.with_context(|| glob.to_owned())?.compile_matcher();
        self.0.push(Rule { matcher, includes });
        Ok(())
    }

    /// For what is found in a folder.
    pub fn leave_out_name(&self, name: &Path) -> bool {
        self.leave_out(|glob| glob.is_match(name))
    }

    /// For a path on the command line, of which any ending may fit.
    pub fn leave_out_path(&self, path: &Path) -> bool {
        let spelled = path.to_string_lossy();
        let endings = || spelled.match_indices('/').map(|(slash, _)| &spelled[slash + 1..]);
        self.leave_out(|glob| glob.is_match(path) || endings().any(|ending| glob.is_match(ending)))
    }

    fn leave_out(&self, fits: impl Fn(&GlobMatcher) -> bool) -> bool {
        match self.0.iter().rfind(|rule| fits(&rule.matcher)) {
            Some(rule) => !rule.includes,
            None => self.0.first().is_some_and(|first| first.includes),
        }
    }
}

/// To `fnmatch`, braces are ordinary and `**` is `*`. `None` for brackets that `globset` would read otherwise.
fn as_the_shell_means(glob: &str) -> Option<String> {
    let mut meant = String::new();
    let mut chars = glob.chars();
    let mut after_star = false;
    while let Some(c) = chars.next() {
        match (c, brackets_in(chars.as_str())) {
            ('[', Some(inside)) if inside.contains('\\') || inside.contains("[:") => return None,
            ('[', Some(inside)) => {
                meant.extend(["[", inside]);
                chars = chars.as_str()[inside.len()..].chars();
            }
            ('\\', _) => meant.extend([c, chars.next().unwrap_or(c)]),
            ('[' | '{' | '}', _) => meant.extend(['\\', c]),
            ('*', _) if after_star => {}
            _ => meant.push(c),
        }
        after_star = c == '*';
    }
    Some(meant)
}

/// What follows a `[`, up to and with its `]`, which cannot be the first member.
fn brackets_in(rest: &str) -> Option<&str> {
    let first = usize::from(rest.starts_with(['!', '^']));
    let (end, _) = rest.match_indices(']').find(|&(at, _)| at > first)?;
    Some(&rest[..=end])
}
