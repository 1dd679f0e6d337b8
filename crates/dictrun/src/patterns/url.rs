//! URLs with a scheme, and those without one that are surely no name of a file or of a program's part.

use std::ops::Range;

use dictc::indicators::is_top_level;
use dictcore::Hit;

use super::anchors;
use super::characters::{Words, char_at, char_before, is_unspaced, is_word, run_end, run_start};
use super::kind::PatternKind;
use super::shape::Shape;

/// A longer one is cut here.
pub const LONGEST: usize = 8192;
const LONGEST_HOST: usize = 256;
/// A word that runs into one of these is no part of the scheme.
const USUAL_SCHEMES: [&str; 4] = ["https", "http", "hxxps", "hxxp"];
/// A name with one of these at its end needs no `www.` and no path. Many others end the names of files, as `py` and `md` do.
const SURE_ENDINGS: Words<43> = Words::new(
    "com org net edu gov mil biz info io co example onion uk de fr es nl ru jp cn br au ca ch se dk fi eu \
    nz za kr mx cz tr ie ua tw vn hu gr il sg hk",
);
const SURE_IN_CAPITALS: Words<4> = Words::new("com org edu gov");
/// Names in programs start so, as in `java.io` and `org.apache.commons.net`.
const IN_PROGRAMS: Words<15> = Words::new(
    "com org net java javax android kotlin scala system self this log logger logging console",
);

/// Where the scheme starts that ends at `colon`, if `://` is there.
pub fn scheme_start(text: &[u8], colon: usize) -> Option<usize> {
    let is_in_scheme = |c: char| c.is_ascii_alphanumeric() || c == '+';
    let start =
        run_start(text, text[colon..].starts_with(b"://").then_some(colon)?, 32, is_in_scheme);
    let word = &text[start..colon];
    let is_at_end = |scheme: &&str| {
        word.len() >= scheme.len()
            && word[word.len() - scheme.len()..].eq_ignore_ascii_case(scheme.as_bytes())
    };
    match USUAL_SCHEMES.into_iter().find(is_at_end).filter(|_| !word.contains(&b'+')) {
        Some(scheme) => Some(colon - scheme.len()),
        None => word.iter().position(u8::is_ascii_alphabetic).map(|letter| start + letter),
    }
}

/// The labels around a place, without a dot or a dash at either end.
pub fn host_around(text: &[u8], at: usize) -> Range<usize> {
    let is_in_host = |c: char| is_word(c) || matches!(c, '.' | '-' | '_');
    let start = run_start(text, at, LONGEST_HOST, is_in_host);
    let start = start + text[start..at].windows(2).rposition(|pair| pair == b"..").unwrap_or(0);
    let end = run_end(text, at, LONGEST_HOST, is_in_host);
    run_end(text, start, at - start, |c| !is_word(c))..run_start(text, end, end - at, |c| {
        !is_word(c)
    })
}

/// Whether a `,`, a `;` or a `|` is the URL's own, and not one that parts cells.
fn is_own_separator(text: &[u8], start: usize, at: usize) -> bool {
    let rest = &text[at + 1..run_end(text, at + 1, 64, |c| c > ' ' && !",;|\"'<".contains(c))];
    let is_in_query = || text[start..at].iter().rev().take(256).any(|byte| b"?=@#".contains(byte));
    let is_edge = |c: char| c == '\0' || c == '"';
    let is_all_of_a_value = || {
        is_edge(char_before(text, start))
            && is_edge(char_at(text, run_end(text, at, 256, |c| c > ' ' && c != '"')))
    };
    char_before(text, start) != char::from(text[at])
        && memchr::memmem::find(rest, b"://").is_none()
        && (matches!(rest, [b'_' | b'%', ..])
            || rest.iter().any(|byte| b"=&/".contains(byte))
            || is_in_query()
            || is_all_of_a_value())
}

/// Whether the URL that starts at `start` is inside another, as in a redirect. That one goes on as far.
fn is_nested(text: &[u8], start: usize) -> bool {
    let from =
        run_start(text, start, 256, |c| is_word(c) && c.is_ascii() || "/:.-_=?&%#+~@".contains(c));
    let outer = memchr::memmem::rfind(&text[from..start], b"://");
    !char_before(text, start).is_ascii_alphanumeric()
        && outer.is_some_and(|colon| scheme_start(text, from + colon).is_some())
}

/// Where the URL ends that starts at `start`, and surely goes on to `sure`.
pub fn end_of(text: &[u8], start: usize, sure: usize) -> usize {
    let mut at = sure;
    let mut open = 0_usize;
    let mut end = at;
    let mut last = '/';
    while at - start < LONGEST {
        if text.get(at).is_some_and(|&byte| byte.is_ascii() && is_word(byte.into())) {
            last = 'a';
            at += 1;
            end = at;
            continue;
        }
        let c = char_at(text, at);
        match c {
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' if open > 0 => open -= 1,
            ')' | ']' | '}' | '<' | '>' | '"' | '`' | '\\' | '^' | ..=' ' | '\u{7F}' => break,
            '\'' if char_before(text, start) == '\'' || !is_word(char_at(text, at + 1)) => break,
            ',' | ';' | '|' if !is_own_separator(text, start, at) => break,
            // Another that follows without a gap is one by itself.
            ':' => match scheme_start(text, at) {
                Some(next) if next > sure && text[next - 1].is_ascii_alphanumeric() => return next,
                _ => {}
            },
            _ if c.is_ascii() => {}
            // In Chinese, the sentence goes on without a space.
            _ if is_unspaced(c) && last.is_ascii_alphanumeric() => break,
            _ if !c.is_alphanumeric() && !is_word(c) => break,
            _ => {}
        }
        at += c.len_utf8();
        last = c;
        if !matches!(c, '.' | ',' | ';' | '|' | ':' | '!' | '?' | '*' | '~' | '(' | '[' | '{') {
            end = at;
        }
    }
    end
}

/// `dot` is the last of its host.
fn without_scheme(text: &[u8], dot: usize) -> Option<Range<usize>> {
    let label_end = run_end(text, dot + 1, 64, |c| is_word(c) || c == '-');
    let is_last = char_at(text, label_end) != '.' || !is_word(char_at(text, label_end + 1));
    if !is_last
        || label_end < dot + 3
        || !is_word(char_before(text, dot))
        || !char_at(text, dot + 1).is_alphabetic()
    {
        return None;
    }
    let host = host_around(text, dot);
    let port = run_end(text, host.end + 1, 6, |c| c.is_ascii_digit());
    let has_port = char_at(text, host.end) == ':' && port > host.end + 1;
    let end = if has_port { port } else { host.end };
    let is_in_something = matches!(char_at(text, end), '@' | '(')
        || matches!(char_before(text, host.start), '@' | '\\')
        || (char_before(text, host.start) == '/'
            && (char_before(text, host.start - 1) != '/' || text[..host.start].ends_with(b"://")));
    if is_in_something || host.end != label_end {
        return None;
    }
    let last = str::from_utf8(&text[dot + 1..label_end]).ok().filter(|last| is_top_level(last))?;
    let name = &text[host.clone()];
    let first = name.split(|&byte| byte == b'.').next()?;
    let has_path = char_at(text, end) == '/';
    // `ASP.NET` is no host, and nor is `here.Come` where a space was left out.
    let has_usual_case = !last.contains(char::is_uppercase)
        || (SURE_IN_CAPITALS.have(last.as_bytes()) && !name.iter().any(u8::is_ascii_lowercase));
    let is_sure = has_usual_case
        && !IN_PROGRAMS.have(first)
        && (has_path || SURE_ENDINGS.have(last.as_bytes()));
    let has_www = first.eq_ignore_ascii_case(b"www") && host.start + first.len() < dot;
    let has_rest = has_path || (char_at(text, end) == '?' && is_word(char_at(text, end + 1)));
    (has_www || is_sure)
        .then(|| host.start..if has_rest { end_of(text, host.start, end) } else { end })
}

/// Case counts in a path, and in a password.
pub fn plain_form(hit: &str) -> String {
    let host =
        hit.find("://").filter(|&colon| !hit[..colon].contains('/')).map_or(0, |colon| colon + 3);
    let end = hit[host..].find(['/', '?', '#']).map_or(hit.len(), |len| host + len);
    let past_user = hit[host..end].rfind('@').map_or(host, |len| host + len);
    hit[..host].to_lowercase()
        + &hit[host..past_user]
        + &hit[past_user..end].to_lowercase()
        + &hit[end..]
}

pub struct Urls;

impl Shape for Urls {
    const REACH: usize = LONGEST + 128;
    const IS_ONE_WORD: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        let classes = |byte: anchors::Bytes| {
            [byte.is(b'.'), byte.is(b':'), byte.is(b'/'), byte.is_letter(), byte.is_beyond_ascii()]
        };
        anchors::find(text, range, found, classes, |[dot, colon, slash, letter, foreign]| {
            // Only a host's last dot counts, and most others have another close behind.
            let has_more = (2..9).rev().fold(0, |places, at| {
                letter.at(at - 1) & (places | dot.followed_by(letter).at(at))
            });
            (dot.at(0) & (letter | foreign).at(1) & !has_more) | (colon.at(0) & slash.all(1..3))
        });
    }

    fn hit_at(&self, text: &[u8], anchor: usize, _: bool) -> Option<Hit> {
        let range = match text[anchor] {
            b'.' => without_scheme(text, anchor)?,
            _ => {
                let start = scheme_start(text, anchor).filter(|&start| !is_nested(text, start))?;
                let end = end_of(text, start, anchor + 3);
                text[anchor..end]
                    .iter()
                    .any(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
                    .then_some(start..end)?
            }
        };
        Some(Hit::of_pattern(PatternKind::Url as usize, range))
    }
}
