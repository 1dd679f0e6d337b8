//! A zip archive, whose members are documents.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};

use super::names::Names;
use super::zip_file::{Entry, ZipFile};
use super::zip_writer::{Revised, ZipWriter};
use crate::Error;
use crate::document::{Member, Verdict, Visitor};

/// Gives `visitor` an entry as a member.
pub fn show(zip: &ZipFile, entry: &Entry, visitor: &mut dyn Visitor) -> Verdict {
    match zip.read(entry) {
        Ok(mut content) => visitor.member(Member::new(&entry.name, entry.size, &mut content)),
        Err(error) => {
            visitor.fault(Some(&entry.name), error);
            Verdict::Same
        }
    }
}

/// Nothing is written until something changes, so that an archive without a hit can be copied as it is.
pub fn walk(
    zip: &ZipFile,
    visitor: &mut dyn Visitor,
    out: Option<&mut dyn Write>,
) -> Result<(), Error> {
    let mut names = Names::new(out.is_some());
    if out.is_some() {
        zip.for_each(|entry| {
            names.reserve(&entry.name);
            Ok(Continue(()))
        })?;
    }
    let comment = zip.comment()?;
    let mut is_taken = visitor.takes_next();
    let new_comment = is_taken.then(|| visitor.value(None, "comment", &comment)).flatten();
    let mut follows_file = false;
    let mut unused = out;
    let mut writer =
        new_comment.as_ref().and_then(|_| unused.take()).map(|out| ZipWriter::new(zip, out));
    zip.for_each(|entry| {
        // The name of a folder goes with the file after it.
        if std::mem::replace(&mut follows_file, !entry.name.ends_with('/')) {
            is_taken = visitor.takes_next();
        }
        if !is_taken {
            names.pass(entry.name);
            return Ok(Continue(()));
        }
        let name = names.of_member(visitor, &entry.name);
        let comment = visitor.value(Some(&entry.name), "comment", &entry.comment);
        let is_empty_folder = entry.size == 0 && entry.name.ends_with('/');
        let verdict = if is_empty_folder { Verdict::Same } else { show(zip, &entry, visitor) };
        let is_changed = name.is_some() || comment.is_some() || !matches!(verdict, Verdict::Same);
        if let Some(out) = unused.take_if(|_| is_changed) {
            let writer = writer.insert(ZipWriter::new(zip, out));
            zip.for_each(|earlier| match earlier.listed_at == entry.listed_at {
                true => Ok(Break(())),
                false => writer.add(&earlier, Revised::default()).map(Continue),
            })?;
        }
        let revised = match verdict {
            Verdict::Same => Some(Revised { name, comment, content: None }),
            Verdict::Changed(content) => Some(Revised { name, comment, content: Some(content) }),
            Verdict::AsText(text) => {
                let name = names.of_text(&entry.name, name.as_ref().unwrap_or(&entry.name));
                Some(Revised { name: Some(name), comment, content: Some(text) })
            }
            Verdict::Blank(_) => None,
        };
        if let Some((writer, revised)) = writer.as_mut().zip(revised) {
            writer.add(&entry, revised)?;
        }
        Ok(if visitor.is_done() { Break(()) } else { Continue(()) })
    })?;
    match (writer, unused) {
        (Some(writer), _) => writer.finish(&new_comment.unwrap_or(comment)),
        (_, Some(out)) => Ok(io::copy(&mut zip.whole(), out).map(drop)?),
        _ => Ok(()),
    }
}
