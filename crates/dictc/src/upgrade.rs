//! Rewrites an index of an earlier format version.

use std::path::Path;

use dictcore::Dictionary;
use dictcore::internal::format::VERSION;
use dictcore::internal::format::names::IndexName;

use crate::error::Cause;
use crate::index::Publisher;
use crate::{Builder, Error};

/// What [`upgrade`] found, and what it left.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Upgraded {
    /// The format version that the files had.
    pub old_version: u32,
    /// The bytes that the two files had.
    pub old_bytes: usize,
    /// The index as it now is.
    pub dictionary: Dictionary,
}

/// Rewrites the index `NAME` or `NAME.ptn` in the latest format, unless it already has that.
///
/// Its terms, ids, labels and settings stay, and its content id changes. It is checked first, and
/// replaced as [`save`](crate::save) replaces one. A compile to the same name waits meanwhile. If its two
/// files are links to another pair, that pair is rewritten.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let name = folder.path().join("drinks");
/// dictc::save(&dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?, &name)?;
/// let upgraded = dictc::upgrade(&name)?;
/// assert_eq!(upgraded.old_version, upgraded.dictionary.info().format_version);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn upgrade(name: impl AsRef<Path>) -> Result<Upgraded, Error> {
    let linked = IndexName::new(name.as_ref()).linked_pair().map(|pair| pair.ptn());
    let name = linked.as_deref().unwrap_or(name.as_ref());
    // Taken before reading, or this could put old terms over those of a compile that came between.
    // An index that is missing or up to date needs no lock, so that failure can wait.
    let publisher = Publisher::take(name);
    let old = Dictionary::open_copy(name).map_err(Cause::Index)?;
    old.check().map_err(Cause::Index)?;
    let old_version = old.info().format_version;
    let old_bytes = old.ptn_bytes().len() + old.lens_bytes().len();
    if old_version == VERSION {
        publisher.map_or(Ok(()), |publisher| publisher.finish(&old))?;
        return Ok(Upgraded { old_version, old_bytes, dictionary: old });
    }
    let publisher = publisher?;
    let dictionary = rebuild(&old).map_err(|error| error.in_file(&Dictionary::files(name)[0]))?;
    publisher.save(&dictionary)?;
    Ok(Upgraded { old_version, old_bytes, dictionary })
}

fn rebuild(old: &Dictionary) -> Result<Dictionary, Error> {
    let mut builder = Builder::new(old.settings().clone());
    let mut old_reader = old.term_reader();
    for term in old.terms() {
        let text = old_reader.text(term);
        let none = (term.labels().len() == 0).then_some("");
        term.labels().chain(none).try_for_each(|label| builder.add_labelled(text, label))?;
    }
    let new = builder.build()?;
    // Another version of Unicode could merge two terms, or sort them otherwise.
    let mut new_reader = new.term_reader();
    let moved = old.terms().find(|&was| {
        new.term(was.id()).is_none_or(|is| {
            old_reader.text(was) != new_reader.text(is) || !was.labels().eq(is.labels())
        })
    });
    match moved {
        Some(term) => Err(Cause::IdsWouldChange(term.id()).into()),
        None => Ok(new),
    }
}
