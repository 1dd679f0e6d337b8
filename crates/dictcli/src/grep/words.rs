//! Reads a command line as GNU's `getopt_long` does, and spells it out for clap.
//!
//! The two differ in corners that scripts reach: `-e=x` is the pattern `=x`, a value may be `--`, and
//! `-3` is `--context=3`. So `-nie=x` becomes `--line-number --ignore-case --regexp==x`.

use std::ffi::{OsStr, OsString};

use anyhow::{Result, anyhow, bail};
use clap::{Arg, Command};
use clap_lex::OsStrExt;

const FOR_EXPRESSIONS: [&str; 6] =
    ["-E", "-G", "-P", "--extended-regexp", "--basic-regexp", "--perl-regexp"];
const OTHERS_LACKING: [&str; 13] = [
    "-z",
    "-T",
    "-U",
    "-V",
    "-d",
    "-D",
    "--null-data",
    "--initial-tab",
    "--binary",
    "--version",
    "--directories",
    "--devices",
    "--exclude-from",
];

fn is_lacking(flag: &str) -> bool {
    FOR_EXPRESSIONS.contains(&flag) || OTHERS_LACKING.contains(&flag)
}

/// Whether GNU grep has a flag, such as `-w` or `--count`.
pub fn is_greps(flag: &str, grep: &Command) -> bool {
    let is_spelled = |arg: &Arg| {
        arg.get_short().is_some_and(|short| flag == format!("-{short}"))
            || longs(arg).any(|long| flag.strip_prefix("--") == Some(long))
    };
    is_lacking(flag) || (flag != "--threads" && grep.get_arguments().any(is_spelled))
}

/// `words` are those after `grep`.
pub fn spell_out(
    words: impl IntoIterator<Item = OsString>,
    grep: &Command,
) -> Result<Vec<OsString>> {
    let mut words = words.into_iter();
    let mut flags = Vec::new();
    let mut operands = Vec::new();
    while let Some(word) = words.next() {
        if word == "--" {
            operands.extend(words.by_ref());
        } else if let Some(long) = word.strip_prefix("--") {
            flags.push(long_flag(long, &mut words, grep)?);
        } else if let Some(shorts) = word.strip_prefix("-").filter(|shorts| !shorts.is_empty()) {
            short_flags(shorts, &mut words, grep, &mut flags)?;
        } else {
            operands.push(word);
        }
    }
    Ok([flags, vec!["--".into()], operands].concat())
}

fn long_flag(
    word: &OsStr,
    next: &mut impl Iterator<Item = OsString>,
    grep: &Command,
) -> Result<OsString> {
    let (name, value) = word.split_once("=").map_or((word, None), |(a, b)| (a, Some(b)));
    let name = name.to_string_lossy();
    let flag = format!("--{name}");
    let having = |fits: &dyn Fn(&str) -> bool| {
        Vec::from_iter(grep.get_arguments().filter(|arg| longs(arg).any(fits)))
    };
    let exact = having(&|long| long == name);
    let begun = having(&|long| long.starts_with(&*name));
    match (&exact[..], &begun[..]) {
        _ if is_lacking(&flag) => Err(lacking(&flag)),
        ([arg], _) | (_, [arg]) => with_value(arg, &flag, value, next),
        (_, []) => Err(lacking(&flag)),
        _ => bail!("{flag} is the start of several flags; spell it out"),
    }
}

fn short_flags(
    word: &OsStr,
    next: &mut impl Iterator<Item = OsString>,
    grep: &Command,
    flags: &mut Vec<OsString>,
) -> Result<()> {
    let letters = word.to_string_lossy();
    let mut at = 0;
    while let Some(letter) = letters[at..].chars().next() {
        let digits = letters[at..].bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            flags.push(format!("--context={}", &letters[at..at + digits]).into());
            at += digits;
            continue;
        }
        let flag = format!("-{letter}");
        let arg = grep.get_arguments().find(|arg| arg.get_short() == Some(letter));
        let arg = arg.ok_or_else(|| lacking(&flag))?;
        at += 1;
        if needs_value(arg) {
            let value = word.strip_prefix(&letters[..at]).filter(|value| !value.is_empty());
            flags.push(with_value(arg, &flag, value, next)?);
            break;
        }
        flags.push(with_value(arg, &flag, None, next)?);
    }
    Ok(())
}

fn with_value(
    arg: &Arg,
    flag: &str,
    value: Option<&OsStr>,
    next: &mut impl Iterator<Item = OsString>,
) -> Result<OsString> {
    let mut spelled = OsString::from(format!("--{}", arg.get_long().unwrap_or_default()));
    let value = match value {
        None if needs_value(arg) => next.next().ok_or_else(|| anyhow!("{flag} needs a value"))?,
        None => return Ok(spelled),
        Some(value) => value.into(),
    };
    spelled.push("=");
    spelled.push(value);
    Ok(spelled)
}

fn needs_value(arg: &Arg) -> bool {
    arg.get_action().takes_values() && !arg.is_require_equals_set()
}

fn longs(arg: &Arg) -> impl Iterator<Item = &str> {
    arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default())
}

fn lacking(flag: &str) -> anyhow::Error {
    if FOR_EXPRESSIONS.contains(&flag) {
        return anyhow!(
            "{flag} is for regular expressions, and `dictcli grep` finds only fixed strings"
        );
    }
    anyhow!("`dictcli grep` has no flag {flag}; `dictcli grep --help` lists those that it has")
}
