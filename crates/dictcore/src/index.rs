//! A checked pair of files, and typed views of their sections.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::catalog::{Catalog, Texts};
use crate::format::container::{Container, Half};
use crate::format::filters::{SkipFilter, StartFilter};
use crate::format::header::Header;
use crate::format::ids::{Ids, SLOTS_PER_RANK};
use crate::format::node::{MOST_SLOTS, ROW, Trie};
use crate::format::packed::Packed;
use crate::format::spans::Spans;
use crate::format::{Tag, lens, ptn};
use crate::kernel::plan::Plan;
use crate::mapping::Bytes;
use crate::text::words::Splitter;
use crate::text::{Rules, UNICODE_VERSION};
use crate::{Error, Fault, Settings};

pub struct IndexFile {
    pub bytes: Bytes,
    pub container: Container,
    path: PathBuf,
}

impl IndexFile {
    pub fn new(half: Half, bytes: Bytes, path: &Path) -> Result<Self, Error> {
        let path = path.to_owned();
        match Container::decode(half, bytes.get()) {
            Ok(container) => Ok(Self { bytes, container, path }),
            Err(fault) => Err(Error::Invalid { path, fault }),
        }
    }

    pub fn check_belongs_to(&self, ptn: &IndexFile) -> Result<(), Error> {
        let (expected, found) = (ptn.container.header, self.container.header);
        if expected.content_id != found.content_id {
            let fault =
                Fault::Mismatched { expected: expected.content_id, found: found.content_id };
            return Err(Error::Invalid { path: self.path.clone(), fault });
        }
        self.require(expected == found, "its header differs from that of the .ptn file")
    }

    pub fn require(&self, holds: bool, otherwise: &str) -> Result<(), Error> {
        if holds {
            return Ok(());
        }
        Err(Error::Invalid { path: self.path.clone(), fault: Fault::malformed(otherwise) })
    }

    fn section(&self, tag: Tag) -> &[u8] {
        slice(self.bytes.get(), &self.container.section(tag))
    }
}

/// Where the offsets, the lengths and the items of a list lie in the `.lens` file.
type ListSections = [Range<usize>; 3];

pub struct Index {
    pub ptn: IndexFile,
    pub lens: IndexFile,
    pub header: Header,
    pub settings: Settings,
    pub rules: Rules,
    pub plan: Plan,
    /// These two are worked out when first needed.
    splitter: OnceLock<Splitter>,
    pub first_unlabelled: OnceLock<Option<u32>>,
    nodes: Range<usize>,
    ranks: Range<usize>,
    ids: Range<usize>,
    terms: ListSections,
    term_labels: ListSections,
    labels: ListSections,
}

impl Index {
    /// `lens` must belong to `ptn`.
    pub fn new(ptn: IndexFile, lens: IndexFile) -> Result<Self, Error> {
        let header = ptn.container.header;
        check_sizes(&header, &ptn, &lens)?;
        let word_chars = str::from_utf8(ptn.section(ptn::WORD_CHARS));
        ptn.require(word_chars.is_ok(), "its word characters are not UTF-8")?;
        let settings = Settings::default()
            .with_case_sensitive(header.case_sensitive)
            .with_boundary(header.boundary)
            .with_word_chars(word_chars.unwrap_or_default());
        let rules = Rules::new(&settings);

        // Where ends hold inside a term depends on the version of Unicode.
        let start_filter = StartFilter::decode(ptn.section(ptn::START_FILTER))
            .filter(|_| header.unicode_version == UNICODE_VERSION)
            .unwrap_or(StartFilter::OPEN);
        let skip_filter = SkipFilter::decode(ptn.section(ptn::SKIP_FILTER));
        let in_lens = |tag| lens.container.section(tag);
        Ok(Self {
            plan: Plan::new(&header, &rules, start_filter, skip_filter),
            splitter: OnceLock::new(),
            first_unlabelled: OnceLock::new(),
            nodes: ptn.container.section(ptn::NODES),
            ranks: in_lens(lens::RANKS),
            ids: in_lens(lens::IDS),
            terms: lens::TERMS.map(in_lens),
            term_labels: lens::TERM_LABELS.map(in_lens),
            labels: lens::LABELS.map(in_lens),
            ptn,
            lens,
            header,
            settings,
            rules,
        })
    }

    pub fn splitter(&self) -> &Splitter {
        self.splitter.get_or_init(|| Splitter::new(&self.settings))
    }

    #[inline]
    pub fn trie(&self) -> Trie<'_> {
        Trie(words(self.ptn.bytes.get(), &self.nodes))
    }

    #[inline]
    pub fn ids(&self) -> Ids<'_> {
        let file = self.lens.bytes.get();
        Ids::new(words(file, &self.ranks), slice(file, &self.ids), self.header.terms)
    }

    #[inline(always)]
    pub fn catalog(&self) -> Catalog<'_> {
        let file = self.lens.bytes.get();
        let spans = |[offsets, lengths, _]: &ListSections| {
            Spans::new(slice(file, offsets), slice(file, lengths))
        };
        // With what follows in the file, so that the last texts have padding too.
        let texts = |list: &ListSections| Texts {
            spans: spans(list),
            bytes: file.get(list[2].start..).unwrap_or_default(),
        };
        Catalog {
            terms: texts(&self.terms),
            labels: texts(&self.labels),
            label_count: self.header.labels as usize,
            term_labels: spans(&self.term_labels),
            references: Packed::new(slice(file, &self.term_labels[2])),
        }
    }
}

/// Ties every count to the size of a section, so that no count can ask for more time or memory
/// than the files justify.
fn check_sizes(header: &Header, ptn: &IndexFile, lens: &IndexFile) -> Result<(), Error> {
    let node_bytes = ptn.section(ptn::NODES).len();
    let slots = node_bytes / size_of::<u32>();
    let whole_rows = node_bytes.is_multiple_of(ROW * size_of::<u32>());
    ptn.require(whole_rows && (1..=MOST_SLOTS).contains(&slots), "its PTNs are not whole rows")?;
    let counts_fit = header.terms < header.nodes && header.nodes as usize <= slots;
    ptn.require(counts_fit, "its counts do not fit its PTNs")?;

    let ranks_fit = lens.section(lens::RANKS).len() == slots / SLOTS_PER_RANK * size_of::<u64>();
    let ids_fit = Packed::checked_len(lens.section(lens::IDS)) == Some(header.terms.into());
    lens.require(ranks_fit && ids_fit, "its ids do not fit the PTNs")?;
    let fits = |[offsets, lengths, _]: [Tag; 3], items| {
        Spans::fit(lens.section(offsets), lens.section(lengths), items)
    };
    lens.require(fits(lens::TERMS, header.terms), "its lengths do not fit its terms")?;
    let labelled_terms = if header.labels == 0 { 0 } else { header.terms };
    let labels_fit = fits(lens::LABELS, header.labels)
        && fits(lens::TERM_LABELS, labelled_terms)
        && Packed::checked_len(lens.section(lens::TERM_LABELS[2])).is_some();
    lens.require(labels_fit, "its lengths do not fit its labels")
}

#[inline]
fn slice<'a>(bytes: &'a [u8], range: &Range<usize>) -> &'a [u8] {
    bytes.get(range.clone()).unwrap_or_default()
}

#[inline]
fn words<'a>(bytes: &'a [u8], range: &Range<usize>) -> &'a [u32] {
    bytemuck::try_cast_slice(slice(bytes, range)).unwrap_or_default()
}
