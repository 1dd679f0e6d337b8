//! An open index.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::format::container::Half;
use crate::format::names::IndexName;
use crate::index::{Index, IndexFile};
use crate::kernel::Kernel;
use crate::mapping::Bytes;
use crate::open::{self, Access};
use crate::{Error, Settings, Term, TermReader};

/// A compiled list of terms, ready to search with. Clones share it, and so can threads.
///
/// Opening checks every byte of both files. The variable `DICT_KERNEL` (`portable`, `neon`, `sse4`,
/// `avx2` or `avx512`) overrides the choice of the fastest kernel that the CPU can run.
///
/// ```
/// let drinks = dictc::Builder::from_terms(Default::default(), ["tea", "Green Tea"])?.build()?;
/// assert_eq!((drinks.len(), drinks.is_empty()), (2, false));
/// assert!(!drinks.settings().is_case_sensitive());
///
/// let hit = drinks.find_iter("a pot of green tea").next().unwrap();
/// assert_eq!(hit.range(), 9..18);
/// assert_eq!(drinks.term(hit.id()).unwrap().text(), "Green Tea");
///
/// let terms: Vec<&str> = drinks.terms().map(|term| term.text()).collect();
/// assert_eq!(terms, ["Green Tea", "tea"]);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone)]
pub struct Dictionary {
    pub(crate) index: Arc<Index>,
    pub(crate) kernel: Kernel,
    /// The files that it was made from. A saved copy is open to nobody who cannot read those.
    pub(crate) sources: Arc<[PathBuf]>,
}

impl Dictionary {
    /// Maps `NAME.ptn` and `NAME.lens`, given `NAME` or `NAME.ptn`. Processes that open one index
    /// share its memory, but for the array of format version 1, which each converts for itself.
    ///
    /// The index may be compiled again meanwhile. If something else may write over the files in
    /// place, as `cp` does, use [`Self::open_copy`], or see [`Self::check_unchanged`].
    ///
    /// ```
    /// # use dictcore::Dictionary;
    /// # let folder = tempfile::tempdir()?;
    /// # let name = folder.path().join("drinks");
    /// dictc::save(&dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?, &name)?;
    /// assert_eq!(Dictionary::open(&name)?.len(), 1);
    /// assert_eq!(Dictionary::open(name.with_extension("ptn"))?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(name: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_files(name.as_ref(), Access::Map)
    }

    /// Like [`Self::open`], but reads the files into memory, so nothing that happens to them
    /// afterwards matters. Truncating a mapped file kills the process that reads it.
    ///
    /// ```
    /// # use dictcore::Dictionary;
    /// # let folder = tempfile::tempdir()?;
    /// # let name = folder.path().join("drinks");
    /// dictc::save(&dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?, &name)?;
    /// let drinks = Dictionary::open_copy(&name)?;
    /// std::fs::write(name.with_extension("ptn"), "")?;
    /// assert_eq!(drinks.find_iter("tea for two").count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open_copy(name: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_files(name.as_ref(), Access::Copy)
    }

    /// Takes the contents of the two files: vectors, say, or `include_bytes!`. They are not copied.
    ///
    /// ```
    /// # use dictcore::Dictionary;
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let twin = Dictionary::from_bytes(drinks.ptn_bytes().to_vec(), drinks.lens_bytes().to_vec())?;
    /// assert_eq!(twin.content_id(), drinks.content_id());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_bytes(
        ptn: impl AsRef<[u8]> + Send + Sync + 'static,
        lens: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let ptn = IndexFile::new(Half::Ptn, Bytes::own(ptn), Path::new("(.ptn bytes)"))?;
        let lens = IndexFile::new(Half::Lens, Bytes::own(lens), Path::new("(.lens bytes)"))?;
        lens.check_belongs_to(&ptn)?;
        Self::new(Index::new(ptn, lens)?)
    }

    fn from_files(name: &Path, access: Access) -> Result<Self, Error> {
        let name = IndexName::new(name);
        let sources = [name.ptn(), name.lens()].into_iter().flat_map(std::path::absolute).collect();
        let dictionary = Self { sources, ..Self::new(open::open(&name, access)?)? };
        dictionary.check_unchanged().map(|()| dictionary)
    }

    fn new(index: Index) -> Result<Self, Error> {
        let kernel = Kernel::from_environment()?;
        Ok(Self { index: Arc::new(index), kernel, sources: Arc::default() })
    }

    /// Fails for good once a mapped file has been written over in place, as by `cp`. If it passes, all that the
    /// dictionary has given so far is right. It compares a few bytes.
    ///
    /// The calls that read a stream or a file, and those that save or check an index, ask by themselves. After any other,
    /// ask before you use the result. Reading a file that has been cut short raises SIGBUS, unless
    /// [`survive_truncation`](crate::survive_truncation) has been called.
    ///
    /// ```
    /// # use dictcore::Dictionary;
    /// # use std::io::Write;
    /// # let folder = tempfile::tempdir()?;
    /// # let name = folder.path().join("drinks.ptn");
    /// let [tea, rum] = ["tea", "rum"].map(|term| dictc::Builder::from_terms(Default::default(), [term])?.build());
    /// dictc::save(&tea?, &name)?;
    /// let drinks = Dictionary::open(&name)?;
    /// assert!(drinks.check_unchanged().is_ok());
    ///
    /// std::fs::File::options().write(true).open(&name)?.write_all(rum?.ptn_bytes())?;
    /// assert!(drinks.check_unchanged().is_err());
    /// assert!(drinks.searcher().search_on_this_thread("rum".as_bytes(), |_| Ok(())).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline(always)]
    pub fn check_unchanged(&self) -> Result<(), Error> {
        let Index { ptn, lens, .. } = &*self.index;
        match (ptn.bytes.is_unchanged(), lens.bytes.is_unchanged()) {
            (true, true) => Ok(()),
            (false, _) => Err(ptn.overwritten()),
            (_, false) => Err(lens.overwritten()),
        }
    }

    /// The contents of the `.ptn` file.
    pub fn ptn_bytes(&self) -> &[u8] {
        self.index.ptn.bytes.get()
    }

    /// The contents of the `.lens` file.
    pub fn lens_bytes(&self) -> &[u8] {
        self.index.lens.bytes.get()
    }

    /// A hash of the index's contents, which ties its two files together. It is not cryptographic.
    pub fn content_id(&self) -> u128 {
        self.index.header.content_id
    }

    /// The settings that the list was compiled with.
    pub fn settings(&self) -> &Settings {
        &self.index.settings
    }

    /// The number of terms. Ids run from 0 to one less than this.
    pub fn len(&self) -> usize {
        self.index.header.terms as usize
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The term with this id. Every hit's id has one.
    #[inline]
    pub fn term(&self, id: u32) -> Option<Term<'_>> {
        (id < self.index.header.terms).then(|| Term::new(&self.index, id))
    }

    /// Every term, by id.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> {
        (0..self.index.header.terms).map(|id| Term::new(&self.index, id))
    }

    /// The exceptions that it was compiled with, sorted by their bytes, each spelling once.
    ///
    /// ```
    /// let mut builder = dictc::Builder::from_terms(Default::default(), ["bank"])?;
    /// builder.add_exception("river bank")?;
    /// assert_eq!(Vec::from_iter(builder.build()?.exceptions()), ["river bank"]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn exceptions(&self) -> impl Iterator<Item = &str> {
        self.index.list_extras.exceptions(&self.index.lens)
    }

    /// The names of its terms' [`Attributes`](crate::Attributes), each once.
    pub fn attribute_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.index.attributes.names.iter().map(|name| &**name)
    }

    /// Whether any term has attributes.
    pub fn has_attributes(&self) -> bool {
        !self.index.attributes.names.is_empty()
    }

    /// Those that any of its terms has.
    pub fn traits(&self) -> crate::Traits {
        self.index.traits.any
    }

    /// A way to the terms' text that keeps none of it.
    pub fn term_reader(&self) -> TermReader<'_> {
        TermReader::new(&self.index)
    }
}

/// By its [content id](Self::content_id).
impl Hash for Dictionary {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.content_id().hash(state);
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary")
            .field("terms", &self.len())
            .field("settings", self.settings())
            .finish_non_exhaustive()
    }
}
