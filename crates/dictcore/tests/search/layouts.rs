//! One list's index at every node width, and in format version 1.

use std::collections::BTreeMap;

use dictcore::internal::format::node::{ROW, Shape};
use dictcore::internal::format::{packed, ptn, spans};
use dictcore::{Boundary, Dictionary};

use crate::parts::Parts;

/// Each with its name. The last is in version 1, if that can hold it.
pub fn every_layout(dictionary: &Dictionary) -> Vec<(String, Dictionary)> {
    // Links that end inside a node's first four bytes and past them, and fields that touch or do not.
    let shapes =
        [(5, 20, 11), (6, 23, 16), (6, 26, 12), (7, 30, 17), (8, 24, 31), (8, 31, 20), (9, 31, 31)];
    let reshaped = shapes.map(|shape @ (width, link_bits, count_bits)| {
        let mut parts = Parts::of(dictionary);
        let ptns = parts.ptns();
        parts.set_ptns(Shape::new(width, link_bits, count_bits).unwrap(), &ptns);
        (format!("{shape:?}"), parts.open().unwrap())
    });
    let settings = dictionary.settings();
    let fits_version_1 = !matches!(settings.boundary(), Boundary::Letters | Boundary::Domain)
        && settings.folds().next().is_none()
        && !(settings.is_smart_case() || settings.has_wildcards() || settings.has_plurals())
        && dictionary.exceptions().next().is_none();
    let old = fits_version_1.then(|| ("version 1", version_1(dictionary)));
    let others = [("as compiled", dictionary.clone())].into_iter().chain(old);
    reshaped.into_iter().chain(others.map(|(name, dictionary)| (name.into(), dictionary))).collect()
}

/// Written from `docs/format.md`. Each node's children have a row of their own, and links are far
/// wherever they can be.
fn version_1(dictionary: &Dictionary) -> Dictionary {
    const END: u32 = 1 << 8;
    const FAR: u32 = 1 << 9;
    let vacant_row = |row: usize| (0..=u8::MAX).map(move |low| u32::from(low ^ row as u8));
    let mut array: Vec<u32> = vacant_row(0).collect();
    let mut bases = BTreeMap::new();
    let mut nodes = BTreeMap::from([(0, 0)]);
    let mut ids = BTreeMap::new();
    for term in dictionary.terms() {
        let mut slot = 0_u32;
        for byte in dictionary.compared_form(term.text()).bytes() {
            let base = *bases.entry(slot).or_insert_with(|| {
                let row = array.len() / ROW;
                array.extend(vacant_row(row));
                let is_free = |low: &u8| ![row as u8, !row as u8].contains(low);
                (row * ROW) as u32
                    | u32::from([slot as u8, 1, 2, 3].into_iter().find(is_free).unwrap())
            });
            slot = base ^ u32::from(byte);
            nodes.insert(slot, byte);
        }
        ids.insert(slot, term.id());
    }
    for (&slot, &byte) in &nodes {
        let leaf = slot & !0xFF | u32::from(!(slot >> 8) as u8);
        let distance = slot ^ bases.get(&slot).unwrap_or(&leaf);
        let link = if distance & 0xFF == 0 { distance >> 8 << 10 | FAR } else { distance << 10 };
        array[slot as usize] =
            u32::from(byte) | if ids.contains_key(&slot) { END } else { 0 } | link;
    }
    let mut before = 0;
    let ranks = array.chunks(32).flat_map(|ptns| {
        let ends =
            (0..).zip(ptns).fold(0_u32, |ends, (at, ptn)| ends | u32::from(ptn & END != 0) << at);
        before += ends.count_ones();
        [ends, before - ends.count_ones()]
    });
    let ranks = ranks.flat_map(u32::to_le_bytes).collect();

    let mut parts = Parts { version: 1, ..Parts::of(dictionary) };
    let kept =
        [b"NODE", b"WCHR", b"strt", b"skip", b"ROFF", b"RLEN", b"REFS", b"LOFF", b"LLEN", b"LTXT"];
    parts.sections.iter_mut().for_each(|sections| sections.retain(|(tag, _)| kept.contains(&tag)));
    // That filter counts the bytes of keys, and in version 1 those are never codes.
    if !Parts::of(dictionary).section(0, ptn::CODES).is_empty() {
        parts.sections[0].retain(|(tag, _)| *tag != ptn::START_FILTER);
    }
    *parts.section(0, ptn::NODES) = array.iter().flat_map(|ptn| ptn.to_le_bytes()).collect();
    let texts: Vec<_> = dictionary.terms().map(|term| term.text()).collect();
    let [offsets, lengths] = spans::encode(texts.iter().map(|text| text.len()));
    let ids = packed::encode(&Vec::from_iter(ids.into_values()));
    let sections = [ranks, ids, offsets, lengths, texts.concat().into()];
    parts.sections[1]
        .extend([*b"RANK", *b"TIDS", *b"TOFF", *b"TLEN", *b"TTXT"].into_iter().zip(sections));
    parts.open().unwrap()
}
