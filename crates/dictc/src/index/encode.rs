//! Puts the parts of an index into its two files.

use dictcore::Settings;
use dictcore::internal::format::container::{self, Half};
use dictcore::internal::format::header::Header;
use dictcore::internal::format::{Tag, ids, lens, packed, ptn, spans};
use dictcore::internal::text::{Rules, UNICODE_VERSION};
use xxhash_rust::xxh3::Xxh3;

use super::filters;
use super::layout::Array;
use super::terms::{Lists, Terms};

/// The `.ptn` file and the `.lens` file.
pub fn encode(
    settings: &Settings,
    rules: &Rules,
    terms: &Terms,
    array: &Array,
) -> (Vec<u8>, Vec<u8>) {
    const { assert!(cfg!(target_endian = "little"), "compiling needs a little-endian machine") };
    let start_filter = filters::start_filter(rules, &terms.keys).encode();
    let skip_filter =
        filters::skip_filter(&terms.keys).map(|filter| filter.encode()).unwrap_or_default();
    let ptn_sections = [
        (ptn::NODES, bytemuck::cast_slice(&array.ptns)),
        (ptn::WORD_CHARS, settings.word_chars().as_bytes()),
        (ptn::START_FILTER, &start_filter),
        (ptn::SKIP_FILTER, &skip_filter),
    ];

    let [ranks, ids] = ids::encode(array.ptns.len(), &array.term_slots);
    let [term_offsets, term_lengths] = lengths(&terms.spellings);
    let [reference_offsets, reference_lengths] = lengths(&terms.term_labels);
    let references = packed::encode(&terms.term_labels.items);
    let [label_offsets, label_lengths] = lengths(&terms.labels);
    let lens_sections: [(Tag, &[u8]); _] = [
        (lens::RANKS, &ranks),
        (lens::IDS, &ids),
        (lens::TERMS[0], &term_offsets),
        (lens::TERMS[1], &term_lengths),
        (lens::TERMS[2], &terms.spellings.items),
        (lens::TERM_LABELS[0], &reference_offsets),
        (lens::TERM_LABELS[1], &reference_lengths),
        (lens::TERM_LABELS[2], &references),
        (lens::LABELS[0], &label_offsets),
        (lens::LABELS[1], &label_lengths),
        (lens::LABELS[2], &terms.labels.items),
    ];

    let mut header = header(settings, terms, array);
    header.content_id = content_id(&header, ptn_sections.iter().chain(&lens_sections));
    (
        container::encode(Half::Ptn, &header, &ptn_sections),
        container::encode(Half::Lens, &header, &lens_sections),
    )
}

fn lengths<T: Copy>(lists: &Lists<T>) -> [Vec<u8>; 2] {
    spans::encode(lists.iter().map(<[T]>::len))
}

fn header(settings: &Settings, terms: &Terms, array: &Array) -> Header {
    let most =
        |measure: fn(&[u8]) -> usize| terms.keys.iter().map(measure).max().unwrap_or(0) as u16;
    let has_spaces = memchr::memchr(b' ', &terms.keys.items).is_some();
    let spaces = |key: &[u8]| key.iter().filter(|&&byte| byte == b' ').count();
    Header {
        content_id: 0,
        unicode_version: UNICODE_VERSION,
        case_sensitive: settings.is_case_sensitive(),
        boundary: settings.boundary(),
        longest: most(<[u8]>::len),
        most_spaces: if has_spaces { most(spaces) } else { 0 },
        terms: terms.keys.len() as u32,
        labels: terms.labels.len() as u32,
        nodes: array.nodes,
    }
}

fn content_id<'a>(header: &Header, sections: impl Iterator<Item = &'a (Tag, &'a [u8])>) -> u128 {
    let mut hasher = Xxh3::new();
    hasher.update(&header.encode());
    for (tag, bytes) in sections.filter(|(_, bytes)| !bytes.is_empty()) {
        hasher.update(tag);
        hasher.update(&(bytes.len() as u64).to_le_bytes());
        hasher.update(bytes);
    }
    hasher.digest128()
}
