//! Puts the parts of an index into its two files.

use dictcore::Settings;
use dictcore::internal::format::alphabet::Alphabet;
use dictcore::internal::format::container::{self, Half};
use dictcore::internal::format::header::Header;
use dictcore::internal::format::{Tag, lens, packed, ptn, spans};
use dictcore::internal::text::{Rules, UNICODE_VERSION};
use xxhash_rust::xxh3::Xxh3;

use super::codes;
use super::filters::{self, Listed};
use super::layout::{Array, lay_out};
use super::styles::Styles;
use super::terms::{Lists, Terms};
use crate::Error;

/// The `.ptn` file and the `.lens` file.
pub fn encode(
    settings: &Settings,
    rules: &Rules,
    terms: &Terms,
) -> Result<(Vec<u8>, Vec<u8>), Error> {
    let codes = codes::choose(&terms.forms);
    let coded = codes::keys(&codes, &terms.forms);
    let keys = coded.as_ref().unwrap_or(&terms.forms);
    let array = &lay_out(keys)?;

    let mut is_used = [false; 256];
    keys.items.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
    let alphabet = Alphabet::of(&codes, |byte| is_used[usize::from(byte)]).encode();
    let listed = Listed { rules, codes: &codes, forms: &terms.forms, keys };
    let start_filter = listed.start_filter().encode();
    let skip_filter = filters::skip_filter(keys).map(|filter| filter.encode()).unwrap_or_default();
    let prefix_filter = listed.prefix_filter().map(|filter| filter.encode()).unwrap_or_default();
    let (shape, codes) = (array.shape.encode(), codes.encode());
    let ptn_sections: [(Tag, &[u8]); _] = [
        (ptn::SHAPE, &shape),
        (ptn::NODES, &array.ptns),
        (ptn::TAILS, &array.tails),
        (ptn::CODES, &codes),
        (ptn::ALPHABET, &alphabet),
        (ptn::WORD_CHARS, settings.word_chars().as_bytes()),
        (ptn::START_FILTER, &start_filter),
        (ptn::SKIP_FILTER, &skip_filter),
        (ptn::PREFIX_FILTER, &prefix_filter),
    ];

    let key_lengths = packed::encode(&Vec::from_iter(keys.iter().map(|key| key.len() as u16)));
    let Styles { styles, capitals, noted, notes } = Styles::of(terms);
    let (styles, capitals, noted) =
        (packed::encode(&styles), capitals.encode(), packed::encode(&noted));
    let [note_offsets, note_lengths] = lengths(&notes);
    let [reference_offsets, reference_lengths] = lengths(&terms.term_labels);
    let references = packed::encode(&terms.term_labels.items);
    let [label_offsets, label_lengths] = lengths(&terms.labels);
    let lens_sections: [(Tag, &[u8]); _] = [
        (lens::LENGTHS, &key_lengths),
        (lens::STYLES, &styles),
        (lens::CAPITALS, capitals.as_bytes()),
        (lens::NOTED, &noted),
        (lens::NOTES[0], &note_offsets),
        (lens::NOTES[1], &note_lengths),
        (lens::NOTES[2], &notes.items),
        (lens::TERM_LABELS[0], &reference_offsets),
        (lens::TERM_LABELS[1], &reference_lengths),
        (lens::TERM_LABELS[2], &references),
        (lens::LABELS[0], &label_offsets),
        (lens::LABELS[1], &label_lengths),
        (lens::LABELS[2], &terms.labels.items),
    ];

    let mut header = header(settings, terms, array);
    header.content_id = content_id(&header, ptn_sections.iter().chain(&lens_sections));
    Ok((
        container::encode(Half::Ptn, &header, &ptn_sections),
        container::encode(Half::Lens, &header, &lens_sections),
    ))
}

fn lengths<T: Copy>(lists: &Lists<T>) -> [Vec<u8>; 2] {
    spans::encode(lists.iter().map(<[T]>::len))
}

fn header(settings: &Settings, terms: &Terms, array: &Array) -> Header {
    let most =
        |measure: fn(&[u8]) -> usize| terms.forms.iter().map(measure).max().unwrap_or(0) as u16;
    let has_spaces = memchr::memchr(b' ', &terms.forms.items).is_some();
    let spaces = |form: &[u8]| form.iter().filter(|&&byte| byte == b' ').count();
    Header {
        content_id: 0,
        unicode_version: UNICODE_VERSION,
        case_sensitive: settings.is_case_sensitive(),
        boundary: settings.boundary(),
        longest: most(<[u8]>::len),
        most_spaces: if has_spaces { most(spaces) } else { 0 },
        terms: terms.forms.len() as u32,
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
