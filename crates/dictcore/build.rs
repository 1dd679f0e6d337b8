//! Flattens ICU's character data into tables, so that a search needs a single look-up per
//! character and nothing is computed at start-up.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::path::PathBuf;
use std::{env, fs};

use icu_casemap::CaseMapper;
use icu_normalizer::properties::{
    CanonicalCombiningClassMap, CanonicalComposition, CanonicalDecomposition, Decomposed,
};
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use icu_properties::props::{
    Alphabetic, Dash, DefaultIgnorableCodePoint, EmojiModifier, ExtendedPictographic,
    GeneralCategory, GeneralCategoryGroup, JoinControl, LineBreak, Script, Uppercase,
    VariationSelector, WhiteSpace,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData};

#[path = "src/text/flags.rs"]
mod flags;
use flags::*;

const EAST_ASIAN: [Script; 3] = [Script::Han, Script::Hiragana, Script::Katakana];
const SOUTHEAST_ASIAN: [Script; 4] = [Script::Thai, Script::Lao, Script::Khmer, Script::Myanmar];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=src/text/flags.rs");
    declare_optimisation();
    declare_neon();
    let composing = composing_characters();
    let mut folds = vec![0];
    let entries: Vec<u32> = (0..=u32::from(char::MAX))
        .map(|code| char::from_u32(code).map_or(0, |c| entry(c, &composing, &mut folds)))
        .collect();
    let (page_of, pages) = share_pages(&entries);
    let traits = (0..=u32::from(char::MAX)).map(|code| char::from_u32(code).map_or(0, traits_of));
    let traits = Vec::from_iter(traits);
    let plain: Vec<_> =
        (0..LEADS as u8).map(|lead| plain_range(FIRST_LEAD + lead, &entries, &traits)).collect();
    let (traits_page_of, traits) = share_pages(&traits);
    let source = format!(
        "static PAGE_OF: [u16; {}] = {page_of:?};\n\
         static PAGES: [u32; {}] = {pages:?};\n\
         static TRAITS_PAGE_OF: [u16; {}] = {traits_page_of:?};\n\
         static TRAITS: [u16; {}] = {traits:?};\n\
         static FOLDS: [u32; {}] = {folds:?};\n\
         const PLAIN_RANGES: [(u8, u8, u8); {LEADS}] = {plain:?};\n",
        page_of.len(),
        pages.len(),
        traits_page_of.len(),
        traits.len(),
        folds.len(),
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("unicode.rs"), source).expect("OUT_DIR is writable");
}

/// The characters that NFC can compose with the one before.
fn composing_characters() -> HashSet<char> {
    let second_of = |c| match CanonicalDecomposition::new().decompose(c) {
        Decomposed::Expansion(first, second) => {
            (CanonicalComposition::new().compose(first, second) == Some(c)).then_some(second)
        }
        _ => None,
    };
    ('\0'..=char::MAX).filter_map(second_of).collect()
}

/// Flags in bits 0–7, the leading combining class in 8–15, and from 16 on the place of
/// `c ^ fold(c)` in `folds`.
fn entry(c: char, composing: &HashSet<char>, folds: &mut Vec<u32>) -> u32 {
    let category = CodePointMapData::<GeneralCategory>::new().get(c);
    // The half-width voicing signs are letters to Unicode, though they modify the kana before them.
    let mark = GeneralCategoryGroup::Mark.contains(category) || matches!(c, 'ﾞ' | 'ﾟ');
    let letter = CodePointSetData::new::<Alphabetic>().contains(c);
    let word = letter
        || (mark && !CodePointSetData::new::<VariationSelector>().contains(c))
        || category == GeneralCategory::DecimalNumber
        || category == GeneralCategory::ConnectorPunctuation
        || CodePointSetData::new::<JoinControl>().contains(c);
    let script = CodePointMapData::<Script>::new().get(c);
    let is_shared_with = |script| ScriptWithExtensions::new().has_script(c, script);
    let needs_dictionary = CodePointMapData::<LineBreak>::new().get(c) == LineBreak::ComplexContext;
    let unspaced = EAST_ASIAN.contains(&script)
        || SOUTHEAST_ASIAN.contains(&script)
        || (letter && EAST_ASIAN.into_iter().any(is_shared_with))
        || ((letter || mark) && needs_dictionary);

    let mut decomposed = DecomposingNormalizer::new_nfd().normalize_iter([c].into_iter());
    let leading = decomposed.next().unwrap_or(c);
    let combining_class = CanonicalCombiningClassMap::new().get_u8(leading);
    let composes = composing.contains(&leading);
    let normalized = ComposingNormalizer::new_nfc().normalize_iter([c].into_iter());

    let flags = [
        (WORD, word),
        (UNSPACED, unspaced),
        (MARK, mark),
        (SPACE, CodePointSetData::new::<WhiteSpace>().contains(c)),
        (JOINS, composes || combining_class != 0),
        (UNSTABLE, composes || !normalized.eq([c])),
        (LETTER, letter),
        (NUMBER, GeneralCategoryGroup::Number.contains(category)),
    ];
    let flags: u8 = flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum();
    let fold = u32::from(c) ^ u32::from(CaseMapper::new().simple_fold(c));
    let place = folds.iter().position(|&known| known == fold).unwrap_or_else(|| {
        folds.push(fold);
        folds.len() - 1
    });
    u32::from(flags) | u32::from(combining_class) << 8 | (place as u32) << 16
}

fn traits_of(c: char) -> u16 {
    use traits::*;
    let category = CodePointMapData::<GeneralCategory>::new().get(c);
    if matches!(category, GeneralCategory::Unassigned | GeneralCategory::PrivateUse) {
        return INVISIBLE
            * u16::from(CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c));
    }
    let script = CodePointMapData::<Script>::new().get(c);
    let letter = CodePointSetData::new::<Alphabetic>().contains(c);
    let digit = category == GeneralCategory::DecimalNumber;
    let base = letter && !GeneralCategoryGroup::Mark.contains(category);
    let sheds_accents =
        base && [Script::Latin, Script::Greek, Script::Arabic, Script::Hebrew].contains(&script);
    let sheds_stress = base && script == Script::Cyrillic;

    let [canonical, compatible] =
        [DecomposingNormalizer::new_nfd(), DecomposingNormalizer::new_nfkd()]
            .map(|normalizer| String::from_iter(normalizer.normalize_iter([c].into_iter())));
    let combines =
        canonical.starts_with(|first| CanonicalCombiningClassMap::new().get_u8(first) != 0);
    let is_respelled = !canonical.chars().eq([c]) || PLAIN_SPELLINGS.iter().any(|pair| pair.0 == c);
    // A few spacing accents would become a space and a mark, and so cut their word in two.
    let has_shape = compatible != canonical && !compatible.starts_with(' ');
    let is_tag = matches!(c, '\u{E0020}'..='\u{E007F}');
    let is_sign =
        GeneralCategoryGroup::Punctuation.union(GeneralCategoryGroup::Symbol).contains(category);
    // A few symbols become a symbol and a mark, which is no white space.
    let stays_one = ComposingNormalizer::new_nfc().normalize_iter([c].into_iter()).count() == 1;

    let traits = [
        (
            CAPITAL,
            CodePointSetData::new::<Uppercase>().contains(c)
                || category == GeneralCategory::TitlecaseLetter,
        ),
        (DIGIT, digit),
        (HANGUL, base && script == Script::Hangul),
        (DASH, CodePointSetData::new::<Dash>().contains(c)),
        (INVISIBLE, !is_tag && CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)),
        (TAG, is_tag),
        (
            EMOJI,
            CodePointSetData::new::<ExtendedPictographic>().contains(c)
                || CodePointSetData::new::<EmojiModifier>().contains(c),
        ),
        (SEPARATOR, is_sign && !letter && stays_one),
        (VARIATION_SELECTOR, CodePointSetData::new::<VariationSelector>().contains(c)),
        (
            ACCENT,
            category == GeneralCategory::NonspacingMark
                && (combines || script == Script::Inherited),
        ),
        (SHEDS_ACCENTS, sheds_accents),
        (SHEDS_STRESS, sheds_stress),
        (ACCENTED, (sheds_accents || sheds_stress) && is_respelled),
        (SHAPED, has_shape && (letter || digit || ('\u{FF00}'..='\u{FFEF}').contains(&c))),
    ];
    traits.iter().filter(|pair| pair.1).map(|pair| pair.0).sum()
}

fn share_pages<T: Copy + Eq + Hash>(entries: &[T]) -> (Vec<usize>, Vec<T>) {
    let mut numbers = HashMap::new();
    let mut pages = Vec::new();
    let page_of = entries.chunks(1 << PAGE_BITS).map(|page| {
        *numbers.entry(page).or_insert_with(|| {
            pages.extend_from_slice(page);
            (pages.len() >> PAGE_BITS) - 1
        })
    });
    (page_of.collect(), pages)
}

/// The longest run of second bytes after `lead` whose characters all compare as themselves under the
/// default folds and have the same flags, as (first second byte, count, flags). Vector code classifies those.
fn plain_range(lead: u8, entries: &[u32], traits: &[u16]) -> (u8, u8, u8) {
    let plain_flags = |second: u8| {
        let thirds = if lead < 0xE0 { 0x80..=0x80 } else { 0x80..=0xBF };
        let mut all = thirds.map(|third| {
            let bytes = [lead, second, third];
            let c = bytes.utf8_chunks().next()?.valid().chars().next()?;
            let entry = entries[c as usize] & !u32::from(LETTER | NUMBER);
            let is_folded =
                c == '’' || traits[c as usize] & (traits::SHAPED | traits::INVISIBLE) != 0;
            (entry & !u32::from(WORD | UNSPACED) == 0 && !is_folded).then_some(entry as u8)
        });
        let first = all.next()??;
        all.all(|other| other == Some(first)).then_some(first)
    };
    let seconds: Vec<_> = (0x80..=0xBF).map(|b| (b, plain_flags(b))).collect();
    seconds
        .chunk_by(|a, b| a.1 == b.1)
        .filter_map(|run| Some((run[0].0, run.len() as u8, run[0].1?)))
        .max_by_key(|&(_, count, _)| count)
        .unwrap_or((0x80, 0, 0))
}

/// Sets `cfg(optimised)`, under which the vector kernels are inlined into one function. Without
/// optimisation each inlined copy keeps its own stack slots, and that frame takes megabytes.
fn declare_optimisation() {
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let forced = flags.rsplit('\x1F').find_map(|flag| Some(flag.split_once("opt-level=")?.1));
    let of_profile = env::var("OPT_LEVEL").unwrap_or_default();
    if forced.unwrap_or(&of_profile) != "0" {
        println!("cargo::rustc-cfg=optimised");
    }
}

/// Sets `cfg(neon)` for the targets that the NEON kernel is written for.
fn declare_neon() {
    println!("cargo::rustc-check-cfg=cfg(neon)");
    let has = |key: &str, wanted: &str| {
        let values = env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
        values.split(',').any(|value| value == wanted)
    };
    if has("ARCH", "aarch64") && has("ENDIAN", "little") && has("FEATURE", "neon") {
        println!("cargo::rustc-cfg=neon");
    }
}
