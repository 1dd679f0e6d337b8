//! The text of a unified diff, as `git apply` takes it.

use std::io::Write;
use std::path::{Component, Path};

use crate::paths::resolved;

const CONTEXT: usize = 3;

/// Takes the lines of a file in order, each with its line end.
#[derive(Default)]
pub struct Hunks {
    done: Vec<u8>,
    /// The lines of the old and of the new side that have been taken.
    passed: [usize; 2],
    /// The last of them that are the same on both, and are in no hunk yet.
    same: Vec<Vec<u8>>,
    open: Option<Hunk>,
}

struct Hunk {
    /// The lines of each side before it, and in it.
    before: [usize; 2],
    lines: [usize; 2],
    text: Vec<u8>,
}

impl Hunk {
    fn push(&mut self, sign: u8, line: &[u8]) {
        self.lines[0] += usize::from(sign != b'+');
        self.lines[1] += usize::from(sign != b'-');
        self.text.push(sign);
        self.text.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            self.text.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

impl Hunks {
    pub fn keep(&mut self, lines: &[&[u8]]) {
        self.passed = self.passed.map(|passed| passed + lines.len());
        let (first, rest) = lines.split_at(lines.len().min(2 * CONTEXT + 1));
        let last = &rest[rest.len().saturating_sub(CONTEXT)..];
        self.same.extend(first.iter().chain(last).map(|line| line.to_vec()));
        if self.same.len() > 2 * CONTEXT {
            self.close();
        }
        if self.open.is_none() {
            self.same.drain(..self.same.len().saturating_sub(CONTEXT));
        }
    }

    /// Some old lines, and those that take their place.
    pub fn change(&mut self, [old, new]: [&[&[u8]]; 2]) {
        let before = self.passed.map(|passed| passed - self.same.len());
        let hunk = self.open.get_or_insert(Hunk { before, lines: [0; 2], text: Vec::new() });
        self.same.drain(..).for_each(|line| hunk.push(b' ', &line));
        old.iter().for_each(|line| hunk.push(b'-', line));
        new.iter().for_each(|line| hunk.push(b'+', line));
        self.passed = [self.passed[0] + old.len(), self.passed[1] + new.len()];
    }

    fn close(&mut self) {
        let Some(mut hunk) = self.open.take() else { return };
        self.same.iter().take(CONTEXT).for_each(|line| hunk.push(b' ', line));
        // A side without lines is placed after the line before it.
        let [old, new] = [0, 1].map(|side| {
            format!("{},{}", hunk.before[side] + hunk.lines[side].min(1), hunk.lines[side])
        });
        _ = writeln!(self.done, "@@ -{old} +{new} @@");
        self.done.append(&mut hunk.text);
    }

    /// It is empty if no line has changed.
    pub fn finish(mut self, path: &Path) -> Vec<u8> {
        self.close();
        if !self.done.is_empty() {
            let path = from_current_folder(path);
            let [old, new] = [b"a/", b"b/"].map(|side| quoted(&[&side[..], &path].concat()));
            self.done.splice(..0, [b"--- ", &old[..], b"\n+++ ", &new, b"\n"].concat());
        }
        self.done
    }
}

/// Git takes no path that starts at the root, has a `.` or a `..` in it, or leads through a link.
fn from_current_folder(path: &Path) -> Vec<u8> {
    let real = resolved(path);
    let below = real.strip_prefix(resolved(".".as_ref())).ok();
    let names = below
        .unwrap_or(path)
        .components()
        .filter(|name| matches!(name, Component::Normal(_) | Component::ParentDir));
    Vec::from_iter(names.map(|name| name.as_os_str().as_encoded_bytes())).join(&b'/')
}

/// As git spells a path. A tab shows `patch` where one with a space ends.
fn quoted(path: &[u8]) -> Vec<u8> {
    let is_special = |byte: &u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if !path.iter().any(is_special) {
        return [path, if path.contains(&b' ') { b"\t" } else { b"" }].concat();
    }
    let spell = |byte: &u8| {
        if is_special(byte) { format!("\\{byte:03o}").into_bytes() } else { vec![*byte] }
    };
    [&b"\""[..], &Vec::from_iter(path.iter().flat_map(spell)), b"\""].concat()
}
