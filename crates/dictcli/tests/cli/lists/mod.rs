//! Lists as people keep them.

mod attributes;
mod flags;
mod hunspell;
mod kinds;
mod layouts;
mod packed;
mod people;
mod refused;
mod several;
mod sheets;

use crate::folder::{Folder, Ran, repository};

const GAZETTEER: &str = "--term-column name --term-column aliases --split , --label-column kind \
                         --attribute-column id --attribute-column country";

impl Folder {
    /// Holds the lists of `fixtures/lists` too, under `lists`.
    fn with_lists() -> Self {
        let folder = Self::new();
        std::os::unix::fs::symlink(repository().join("fixtures/lists"), folder.path("lists"))
            .unwrap();
        folder
    }

    /// `words` are read by a shell.
    fn dump(&self, words: &str) -> Ran {
        self.shell(&format!("\"$0\" dump {words}"))
    }

    fn index(&self, name: &str) -> [Vec<u8>; 2] {
        ["ptn", "lens"].map(|extension| self.read(&format!("{name}.{extension}")))
    }
}

impl Ran {
    /// Warnings, notes and errors, without what a command says of its work.
    fn messages(&self) -> Vec<&str> {
        self.stderr().lines().filter(|line| line.starts_with("dictcli: ")).collect()
    }

    /// A dump of these lines, without a message.
    #[track_caller]
    fn lists(self, expected: &str) {
        assert_eq!(self.messages(), [""; 0]);
        self.status(0).prints(expected);
    }

    #[track_caller]
    fn warns_once(self, part: &str) -> Self {
        assert!(matches!(self.messages()[..], [only] if only.contains(part)), "{}", self.stderr());
        self.status(0)
    }
}
