//! Names, e-mail addresses and phone numbers, as people fill in a cell with them.

use dictio::white_space::tidy;

use crate::list::headings::is_among;

const TITLES: &str = "mr mrs ms miss mx dr prof sir dame rev herr frau";
const SUFFIXES: &str = "jr sr ii iii iv phd md esq rn cpa dds mba jd obe mbe";
/// These are written in lower case inside a name.
const PARTICLES: &str = "van von der den de del della di da dos du la le ter bin al";
const IN_FIRMS: &str = "the and of ltd limited inc incorporated llc llp lp plc corp corporation co company gmbh ag kg sa \
    sarl srl bv nv oy pty group holding partner associate service solution system industry technology enterprise \
    international foundation institute university college school hospital council department team support";
const DATES: &str = "january february march april may june july august september october november december \
    jan feb mar apr jun jul aug sep sept oct nov dec monday tuesday wednesday thursday friday saturday sunday \
    mon tue tues wed thu thur thurs fri sat sun";
const PLACEHOLDERS: &str = "unknown unk none null nil na not no name noname firstname lastname provided given available \
    applicable specified missing empty undefined unnamed anonymous anon redacted deleted removed withheld tbd tba dummy \
    xxx fnu lnu nmn unbekannt inconnu desconocido";
/// Alone these are placeholders, but some people are called so.
const OFTEN_PLACEHOLDERS: &str = "guest customer user admin test sample blank first last";

/// An extension has fewer, and would hit any number.
const FEWEST_DIGITS_OF_A_PHONE: usize = 5;

/// In lower case, without its dots and commas.
fn bare(word: &str) -> String {
    word.replace(['.', ',', '/', '(', ')', '[', ']', '<', '>', '#'], "").to_lowercase()
}

fn is_one_of(known: &str, word: &str) -> bool {
    let word = bare(word);
    known.split_ascii_whitespace().any(|known| known == word)
}

/// An empty cell is one too.
pub fn is_placeholder(cell: &str) -> bool {
    let is_one = |word: &str| matches!(word, "" | "NaN" | "nan") || is_one_of(PLACEHOLDERS, word);
    cell.split([' ', '_', '-']).all(is_one)
}

pub fn may_stand_alone(part: &str) -> bool {
    part.chars().filter(|c| c.is_alphabetic()).count() > 2
        && !is_placeholder(part)
        && !is_one_of(OFTEN_PLACEHOLDERS, part)
        && !is_one_of(DATES, part)
}

/// Chinese, Japanese and Korean names are written without a space.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}')
}

/// A name that is all in one case, as prose would have it.
pub fn recased(name: &str) -> String {
    if name.contains(char::is_uppercase) && name.contains(char::is_lowercase) {
        return name.into();
    }
    let words = Vec::from_iter(name.split(' '));
    let recased = words.iter().enumerate().map(|(place, word)| {
        if place + 1 < words.len() && is_one_of(PARTICLES, word) {
            return word.to_lowercase();
        }
        let capitalised = |piece: &str| {
            let (initial, rest) = piece.split_at(piece.chars().next().map_or(0, char::len_utf8));
            initial.to_uppercase() + &rest.to_lowercase()
        };
        word.split_inclusive(|c: char| !c.is_alphabetic()).map(capitalised).collect()
    });
    Vec::from_iter(recased).join(" ")
}

/// Less any remark or nickname, as in `Ann Lee (HR)` and `Robert "Bob" Fox`. It is empty if it has no letter.
pub fn without_remarks(cell: &str) -> String {
    let mut closer = None;
    let outside = cell.chars().filter(|&c| match closer {
        Some(wanted) => {
            closer = closer.filter(|_| c != wanted);
            false
        }
        None => {
            let pairs = [('(', ')'), ('[', ']'), ('<', '>'), ('"', '"'), ('“', '”')];
            closer = pairs.into_iter().find(|&(opener, _)| opener == c).map(|(_, closer)| closer);
            closer.is_none()
        }
    });
    let outside = String::from_iter(outside);
    let name = [&*outside, cell].into_iter().find(|name| name.contains(char::is_alphabetic));
    tidy(name.unwrap_or_default()).into()
}

/// `Ann Lee` for `Dr Ann Lee, PhD`. Says whether it had a title.
pub fn without_titles(mut name: &str) -> (&str, bool) {
    let has_lower_case = name.contains(char::is_lowercase);
    while let Some((before, last)) = name.rsplit_once(' ') {
        let are_letters = before.ends_with(',')
            && has_lower_case
            && (2..=5).contains(&last.len())
            && last.chars().all(|c| c.is_ascii_uppercase());
        if !(before.contains(' ') && (is_one_of(SUFFIXES, last) || are_letters)) {
            break;
        }
        name = before.trim_end_matches(',');
    }
    let len = name.len();
    while let Some((_, after)) =
        name.split_once(' ').filter(|(first, _)| !first.ends_with(',') && is_one_of(TITLES, first))
    {
        name = after;
    }
    (name, name.len() < len)
}

pub fn is_a_firms(name: &str) -> bool {
    name.split([' ', ',']).filter(|word| !word.is_empty()).any(|word| {
        is_among(IN_FIRMS, &bare(word))
            || !word.contains(char::is_alphabetic)
            || word.contains(|c: char| c.is_numeric() || c == '@' || c == '&')
    })
}

/// The first, middle and last name in `Ann M. Lee` or `Lee, Ann`, if it has two or three words.
pub fn split(name: &str) -> Option<[&str; 3]> {
    let words = Vec::from_iter(name.split([' ', ',']).filter(|word| !word.is_empty()));
    let before_comma = name.split_once(',').map(|(before, _)| before.trim_end());
    match (before_comma.filter(|before| before.split(' ').count() < words.len()), &words[..]) {
        (Some(last), &[_, _, first]) if last.contains(' ') => Some([first, "", last]),
        (Some(last), &[_, first, middle]) => Some([first, middle, last]),
        (Some(last), &[_, first]) => Some([first, "", last]),
        (None, &[first, middle, last]) => Some([first, middle, last]),
        (None, &[first, last]) => Some([first, "", last]),
        _ => None,
    }
}

/// pandas saves `17.0` for 17 in a column with a gap.
pub fn whole_number(cell: &str) -> &str {
    cell.strip_suffix(".0")
        .filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or(cell)
}

pub fn emails(cell: &str) -> impl Iterator<Item = &str> {
    let words = cell.split(|c: char| c.is_whitespace() || ",;|<>\"".contains(c));
    let is_address = |word: &&str| {
        word.split_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty())
    };
    words.map(|word| word.strip_prefix("mailto:").unwrap_or(word)).filter(is_address)
}

/// Each without the words around it, as in `555-0100 (home) / 555-0101 x2`.
pub fn phones(cell: &str) -> impl Iterator<Item = &str> {
    let is_number = |number: &&str| {
        let digits = Vec::from_iter(number.chars().filter(|c| c.is_numeric()));
        digits.len() >= FEWEST_DIGITS_OF_A_PHONE && digits.iter().any(|&digit| digit != digits[0])
    };
    let pieces = cell.split(|c: char| c.is_alphabetic() || ",;:|\n".contains(c));
    // In `030 / 123456` the slash is part of one number.
    let numbers = pieces.flat_map(move |piece| {
        match piece.split('/').all(|part| is_number(&part) && part.trim().len() > 6) {
            true => piece.split('/').collect(),
            false => vec![piece],
        }
    });
    let numbers = numbers.map(|number| {
        let number = number.trim_start_matches(|c: char| !c.is_numeric() && !"+(".contains(c));
        whole_number(number.trim_end_matches(|c: char| !c.is_numeric()))
    });
    numbers.filter(is_number)
}
