//! Puts the parts of an index into its two files.

use std::collections::BTreeSet;

use dictcore::internal::format::alphabet::Alphabet;
use dictcore::internal::format::container::{self, Half};
use dictcore::internal::format::header::{Header, SettingBits};
use dictcore::internal::format::{Tag, lens, packed, ptn, spans};
use dictcore::internal::text::{Rules, UNICODE_VERSION};
use dictcore::{Boundary, Settings};
use xxhash_rust::xxh3::Xxh3;

use super::codes;
use super::filters::{self, Listed};
use super::keys::Keys;
use super::layout::{Array, lay_out};
use super::lists::Lists;
use super::stems::Stems;
use super::styles::Styles;
use super::terms::Terms;
use crate::{Error, indicators};

/// All that an index is made from.
pub struct Contents<'a> {
    pub settings: &'a Settings,
    pub rules: &'a Rules,
    pub terms: &'a Terms,
    /// `None` if they are the terms' compared forms.
    pub keys: Option<&'a Keys>,
    /// `None` without a language.
    pub stems: Option<&'a Stems>,
    pub exceptions: &'a [String],
}

/// The `.ptn` file and the `.lens` file.
pub fn encode(contents: &Contents<'_>) -> Result<(Vec<u8>, Vec<u8>), Error> {
    let Contents { settings, rules, terms, keys: with_senses, stems, exceptions } = *contents;
    let forms = with_senses.map_or(&terms.forms, |keys| &keys.forms);
    let codes = codes::choose(forms);
    let coded = codes::keys(&codes, forms);
    let keys = coded.as_ref().unwrap_or(forms);
    let array = &lay_out(keys)?;

    let mut is_used = [false; 256];
    keys.items.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
    let alphabet = Alphabet::of(&codes, |byte| is_used[usize::from(byte)]).encode();
    let listed = Listed { rules, codes: &codes, forms, keys };
    let [start_filter, skip_filter, prefix_filter] = filters::encode(listed, with_senses);
    let senses = with_senses.map(|keys| keys.senses.encode()).unwrap_or_default();
    let shape = array.shape.encode();
    let codes = codes.encode();
    let of_stems = stems.map(Stems::sections).transpose()?.unwrap_or_default();
    let mut ptn_sections: Vec<(Tag, &[u8])> = vec![
        (ptn::SHAPE, &shape),
        (ptn::NODES, &array.ptns),
        (ptn::TAILS, &array.tails),
        (ptn::CODES, &codes),
        (ptn::ALPHABET, &alphabet),
        (ptn::WORD_CHARS, settings.word_chars().as_bytes()),
        (ptn::START_FILTER, &start_filter),
        (ptn::SKIP_FILTER, &skip_filter),
        (ptn::PREFIX_FILTER, &prefix_filter),
        (ptn::SENSES[0], &senses[0]),
        (ptn::SENSES[1], &senses[1]),
        (ptn::SENSES[2], &senses[2]),
    ];
    ptn_sections.extend(of_stems.iter().map(|(tag, bytes)| (*tag, &bytes[..])));

    let key_lengths = packed::encode(&Vec::from_iter(keys.iter().map(|key| key.len() as u16)));
    let Styles { styles, capitals, noted, notes } = Styles::of(terms);
    let styles = packed::encode(&styles);
    let capitals = capitals.encode();
    let noted = packed::encode(&noted);
    let [note_offsets, note_lengths] = lengths(&notes);
    let [reference_offsets, reference_lengths] = lengths(&terms.term_labels);
    let references = packed::encode(&terms.term_labels.items);
    let [label_offsets, label_lengths] = lengths(&terms.labels);
    let exceptions = String::from_iter(exceptions.iter().flat_map(|exception| [exception, "\n"]));
    let (respelled, other_spellings) = other_spellings(terms, with_senses, stems);
    let [other_offsets, other_lengths] = lengths(&other_spellings);
    let [given_offsets, given_lengths] = lengths(&terms.attributes.by_term);
    let given = packed::encode(&terms.attributes.by_term.items);
    let [row_offsets, row_lengths] = lengths(&terms.attributes.rows);
    let traits = traits(terms);
    let unusual = if settings.boundary() == Boundary::Domain { unusual(terms) } else { Vec::new() };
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
        (lens::EXCEPTIONS, exceptions.as_bytes()),
        (lens::RESPELLED, &respelled),
        (lens::OTHER_SPELLINGS[0], &other_offsets),
        (lens::OTHER_SPELLINGS[1], &other_lengths),
        (lens::OTHER_SPELLINGS[2], &other_spellings.items),
        (lens::ATTRIBUTE_NAMES, terms.attributes.names.as_bytes()),
        (lens::TERM_ATTRIBUTES[0], &given_offsets),
        (lens::TERM_ATTRIBUTES[1], &given_lengths),
        (lens::TERM_ATTRIBUTES[2], &given),
        (lens::ATTRIBUTES[0], &row_offsets),
        (lens::ATTRIBUTES[1], &row_lengths),
        (lens::ATTRIBUTES[2], &terms.attributes.rows.items),
        (lens::TRAITS, &traits),
        (lens::UNUSUAL, &unusual),
    ];

    let mut header = header(settings, terms, forms, array);
    header.content_id = content_id(&header, ptn_sections.iter().chain(&lens_sections));
    Ok((
        container::encode(Half::Ptn, &header, &ptn_sections),
        container::encode(Half::Lens, &header, &lens_sections),
    ))
}

fn lengths<T: Copy>(lists: &Lists<T>) -> [Vec<u8>; 2] {
    spans::encode(lists.iter().map(<[T]>::len))
}

/// Those that any term has, and then each term's.
fn traits(terms: &Terms) -> Vec<u8> {
    let bits = Vec::from_iter(terms.traits.iter().map(|traits| traits.bits()));
    let any = bits.iter().copied().reduce(|any, bits| any | bits);
    any.into_iter().chain(packed::encode(&bits)).collect()
}

/// A 0 comes first, so that an index with none is told from one that does not say.
fn unusual(terms: &Terms) -> Vec<u8> {
    let mut picks = indicators::picker();
    let ids = (0..terms.forms.len()).filter(|&id| picks(terms.spelling(id)));
    packed::encode(&Vec::from_iter([0].into_iter().chain(ids).map(|id| id as u32)))
}

/// The packed ids, and the spellings.
fn other_spellings(
    terms: &Terms,
    keys: Option<&Keys>,
    stems: Option<&Stems>,
) -> (Vec<u8>, Lists<u8>) {
    let mut ids = Vec::new();
    let mut spellings = Lists::with_capacity(0);
    let useful = [keys.map(|it| &it.useful_spellings), stems.map(|it| &it.useful_spellings)];
    for &place in BTreeSet::from_iter(useful.into_iter().flatten().flatten()) {
        let (id, spelling) = &terms.other_spellings[place];
        ids.push(*id);
        spellings.push(spelling.as_bytes());
    }
    (packed::encode(&ids), spellings)
}

fn header(settings: &Settings, terms: &Terms, forms: &Lists<u8>, array: &Array) -> Header {
    let most = |measure: fn(&[u8]) -> usize| forms.iter().map(measure).max().unwrap_or(0) as u16;
    let has_spaces = memchr::memchr(b' ', &forms.items).is_some();
    let spaces = |form: &[u8]| form.iter().filter(|&&byte| byte == b' ').count();
    Header {
        content_id: 0,
        unicode_version: UNICODE_VERSION,
        setting_bits: SettingBits::of(settings),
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
