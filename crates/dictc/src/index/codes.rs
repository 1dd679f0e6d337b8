//! Chooses short codes for a list that is mostly in one alphabet beyond ASCII.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dictcore::internal::format::codes::{Codes, MOST_CODES, WINDOW, WINDOWS};

use super::lists::Lists;

/// A search must rewrite its text in the codes. That pays if they save one byte in this many.
const WORTH_SAVING: usize = 4;

pub fn choose(forms: &Lists<u8>) -> Codes {
    if forms.items.is_ascii() {
        return Codes::default();
    }
    let text = str::from_utf8(&forms.items).expect("compared forms are UTF-8");
    let Some(window) = best_window(text) else { return Codes::default() };
    let mut in_window = [0_usize; WINDOW];
    let mut counts = BTreeMap::new();
    for c in text.chars().filter(|c| !c.is_ascii()) {
        match in_window.get_mut((c as usize).wrapping_sub(window * WINDOW)) {
            Some(count) => *count += 1,
            None => *counts.entry(c).or_insert(0) += 1,
        }
    }
    let in_window = (window as u32 * WINDOW as u32..).zip(in_window).filter(|used| used.1 > 0);
    counts.extend(in_window.filter_map(|(code, count)| Some((char::from_u32(code)?, count))));

    // As many of the commonest characters as there is room for get a group each.
    let mut commonest = Vec::from_iter(counts.keys().copied());
    commonest.sort_by_key(|c| Reverse(counts[c]));
    let with_alone = |alone: usize| {
        let alone = BTreeSet::from_iter(commonest[..alone].iter().copied());
        Codes::new(window, &groups(counts.keys().copied(), &alone))
    };
    (0..=commonest.len().min(MOST_CODES)).rev().find_map(with_alone).unwrap_or_default()
}

/// The window whose characters would save most, if that is enough.
fn best_window(text: &str) -> Option<usize> {
    let mut saved = [0; WINDOWS.end];
    for c in text.chars() {
        if let Some(saved) = saved.get_mut(c as usize / WINDOW) {
            *saved += c.len_utf8() - 1;
        }
    }
    let best = WINDOWS.max_by_key(|&window| saved[window])?;
    (WORTH_SAVING * saved[best] >= text.len()).then_some(best)
}

fn groups(characters: impl Iterator<Item = char>, alone: &BTreeSet<char>) -> Vec<Vec<char>> {
    let characters = Vec::from_iter(characters);
    let runs = characters.chunk_by(|a, b| !alone.contains(a) && !alone.contains(b));
    runs.flat_map(|run| run.chunks(MOST_CODES)).map(Vec::from).collect()
}

/// `None` without codes, where the forms are the keys.
pub fn keys(codes: &Codes, forms: &Lists<u8>) -> Option<Lists<u8>> {
    codes.window()?;
    let mut keys = Lists::with_capacity(forms.len());
    let mut key = Vec::new();
    for form in forms.iter().map(|form| str::from_utf8(form).expect("compared forms are UTF-8")) {
        key.clear();
        codes.append_key(form, &mut key).expect("every character of the list has a code");
        keys.push(&key);
    }
    Some(keys)
}
