//! Turns the command's flags, in which the compiler gives advice, into keywords.
//!
//! ```text
//! give --comment '#' --term-column 1 --term-column 2 --header
//! give comment='#', term_column=[1, 2], header=True
//! ```

const SWITCHES: [&str; 3] = ["header", "skip_bad_lines", "wildcards"];

pub fn as_keywords(advice: &str) -> String {
    let (mut out, mut rest) = (String::new(), advice);
    while let Some(start) = rest.find("--") {
        out += &rest[..start];
        rest = &rest[start..];
        let mut run: Vec<(String, Vec<String>)> = Vec::new();
        while let Some(flag) = rest.strip_prefix(' ').unwrap_or(rest).strip_prefix("--") {
            let (name, value);
            (name, value, rest) = read_flag(flag);
            match run.last_mut() {
                Some((last, values)) if *last == name => values.extend(value),
                _ => run.push((name, Vec::from_iter(value))),
            }
        }
        let keywords = run.into_iter().map(|(name, values)| match &values[..] {
            [] => name,
            [one] => format!("{name}={one}"),
            several => format!("{name}=[{}]", several.join(", ")),
        });
        out += &Vec::from_iter(keywords).join(", ");
    }
    out + rest
}

/// The keyword of the flag that `text` starts with, its value in Python if it has one, and what follows.
fn read_flag(text: &str) -> (String, Option<String>, &str) {
    let end = text.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(text.len());
    let (name, rest) = (text[..end].replace('-', "_"), &text[end..]);
    if SWITCHES.contains(&&*name) {
        return (name, Some("True".into()), rest);
    }
    let Some((word, rest)) = rest.strip_prefix(' ').map(read_shell_word) else {
        return (name, None, rest);
    };
    let takes_number = name.ends_with("_column") || name == "skip_lines";
    let value = match &*word {
        _ if takes_number && word.parse::<u64>().is_ok() => word,
        "tab" if !takes_number && name != "sheet" => r"'\t'".into(),
        _ => format!("'{}'", word.replace('\\', r"\\").replace('\'', r"\'")),
    };
    (name, Some(value), rest)
}

fn read_shell_word(text: &str) -> (String, &str) {
    let Some(mut rest) = text.strip_prefix('\'') else {
        // A word may hold a comma, and so may the sentence.
        let end = text.find([' ', ';']).unwrap_or(text.len());
        let end = end
            - usize::from(end > 1 && text[..end].ends_with(',') && text[end..].starts_with(" or "));
        return (text[..end].into(), &text[end..]);
    };
    let mut word = String::new();
    loop {
        let (part, after) = rest.split_once('\'').unwrap_or((rest, ""));
        word += part;
        let Some(more) = after.strip_prefix(r"\''") else { return (word, after) };
        word.push('\'');
        rest = more;
    }
}
