//! The new paths of an archive's members. Each name on a path is a value by itself, and those that become equal get a number.

use std::collections::{HashMap, HashSet};
use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use crate::document::Visitor;

pub struct Names {
    /// A search only shows the names, and need remember none.
    is_written: bool,
    /// By the old path that ends with each.
    changed: HashMap<String, String>,
    /// The fingerprints of the old names that have been met, and of the new ones, each with its old folder.
    old: HashSet<u64>,
    new: HashSet<u64>,
    last_numbers: HashMap<u64, u64>,
    /// The path before, whose folders need not be shown again.
    last: String,
}

/// An archive may be unpacked where case counts for nothing.
fn fingerprint(folder: &str, name: &str) -> u64 {
    FixedState::default().hash_one((folder, name.to_lowercase()))
}

/// Each name of a path, with the folder that it is in.
fn steps(path: &str) -> impl Iterator<Item = (&str, &str)> {
    path.split('/').scan(0, |at, name| {
        let folder = &path[..*at];
        *at += name.len() + 1;
        Some((folder, name))
    })
}

impl Names {
    pub fn new(is_written: bool) -> Self {
        let last = String::new();
        Self {
            is_written,
            changed: HashMap::new(),
            old: HashSet::new(),
            new: HashSet::new(),
            last_numbers: HashMap::new(),
            last,
        }
    }

    /// Keeps the names of a path that is still to come from being given to another.
    pub fn reserve(&mut self, path: &str) {
        self.old.extend(steps(path).map(|(folder, name)| fingerprint(folder, name)));
    }

    /// Another thread shows this path.
    pub fn pass(&mut self, path: String) {
        self.last = path;
    }

    /// Shows the names of a member's path, and gives its new one if any changes. That of a folder ends with `/`.
    pub fn of_member(&mut self, visitor: &mut dyn Visitor, path: &str) -> Option<String> {
        let last = std::mem::replace(&mut self.last, path.into());
        let mut new = String::new();
        for (folder, name) in steps(path) {
            let is_file = folder.len() + name.len() == path.len();
            let was_shown = !is_file && last.starts_with(&path[..=folder.len() + name.len()]);
            new.extend((!folder.is_empty()).then_some('/'));
            new += self
                .step(visitor, (!was_shown).then_some(path), folder, name, is_file)
                .as_deref()
                .unwrap_or(name);
        }
        (new != path).then_some(new)
    }

    /// The same for where a link leads, from `folder`.
    pub fn of_link(
        &mut self,
        visitor: &mut dyn Visitor,
        member: &str,
        folder: &str,
        link: &str,
    ) -> Option<String> {
        let mut folder = String::from(if link.starts_with('/') { "" } else { folder });
        let mut names = Vec::new();
        for (before, name) in steps(link) {
            let is_file = before.len() + name.len() == link.len();
            names.push(
                self.step(visitor, Some(member), &folder, name, is_file).unwrap_or(name.into()),
            );
            match name {
                "." if !folder.is_empty() => {}
                ".." => folder
                    .truncate(folder.trim_end_matches('/').rfind('/').map_or(0, |end| end + 1)),
                _ => folder.extend([name, "/"]),
            }
        }
        Some(names.join("/")).filter(|new| new != link)
    }

    /// The path for the text of a member, whose own would have been `new`.
    pub fn of_text(&mut self, path: &str, new: &str) -> String {
        let (folder, _) = steps(path).last().unwrap_or_default();
        let (new_folder, name) = steps(new).last().unwrap_or_default();
        format!("{new_folder}{}", self.give(path.into(), folder, [name, ".txt"]))
    }

    fn step(
        &mut self,
        visitor: &mut dyn Visitor,
        member: Option<&str>,
        folder: &str,
        name: &str,
        is_file: bool,
    ) -> Option<String> {
        if !self.is_written {
            return member.and_then(|member| visitor.name(member, name, is_file)).and(None);
        }
        let path = format!("{folder}{name}");
        if let Some(known) = self.changed.get(&path) {
            return Some(known.clone());
        }
        let own = fingerprint(folder, name);
        let [before, after] = match visitor.name(member?, name, is_file) {
            Some(parts) => parts,
            // In a stream, it may have been given away before it came.
            None if self.new.contains(&own) => {
                let (stem, suffix) =
                    name.split_at(name.rfind('.').filter(|_| is_file).unwrap_or(name.len()));
                [stem.into(), suffix.into()]
            }
            None => {
                self.old.insert(own);
                return None;
            }
        };
        Some(self.give(path, folder, [&before, &after]))
    }

    fn give(&mut self, path: String, folder: &str, [before, after]: [&str; 2]) -> String {
        let numbered = |number| {
            if number > 1 {
                format!("{before}-{number}{after}")
            } else {
                format!("{before}{after}")
            }
        };
        let beside = |number| fingerprint(folder, &numbered(number));
        let number = self.last_numbers.entry(beside(1)).or_insert(1);
        while self.old.contains(&beside(*number)) || !self.new.insert(beside(*number)) {
            *number += 1;
        }
        self.changed.insert(path, numbered(*number));
        numbered(*number)
    }
}
