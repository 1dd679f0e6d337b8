//! `--include`, `--exclude` and `--exclude-dir`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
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
        ensure!(!glob.contains("[:"), "{glob}: a glob cannot have a class such as [:digit:]");
        let built = GlobBuilder::new(&as_the_shell_means(glob))
            .backslash_escape(true)
            .allow_unclosed_class(true)
            .build();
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

/// To `fnmatch`, braces are ordinary and `**` is `*`.
fn as_the_shell_means(glob: &str) -> String {
    let (mut meant, mut chars, mut after_star) = (String::new(), glob.chars(), false);
    while let Some(c) = chars.next() {
        match c {
            '\\' => meant.extend([c, chars.next().unwrap_or(c)]),
            '{' | '}' => meant.extend(['\\', c]),
            '*' if after_star => {}
            _ => meant.push(c),
        }
        after_star = c == '*';
    }
    meant
}
