use anyhow::{Result, ensure};
use dictcore::Dictionary;
use dictcore::internal::{containers, kernel};

use crate::Status;
use crate::args::DictArgs;
use crate::output::{Format, OutputArgs, Printer};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
}

enum Fact {
    Number(usize),
    Truth(bool),
    Text(String),
}

pub fn run(args: &Args) -> Result<Status> {
    let (dictionary, style) = (args.dict.load()?, args.output.style());
    check_terms(&dictionary, args)?;
    let facts = facts(&dictionary);
    let mut printer = Printer::default();
    if style.format == Format::Text {
        for (key, fact) in facts {
            let value = match fact {
                Fact::Number(number) => number.to_string(),
                Fact::Truth(truth) => truth.to_string(),
                Fact::Text(text) => crate::output::escaped(&text),
            };
            printer.line(format!("{:<20} {value}", key.replace('_', " ")).trim_end());
        }
        return Ok(Status::Success);
    }
    style.print_header(&facts.iter().map(|fact| &*fact.0).collect::<Vec<_>>());
    let row = facts.iter().fold(style.row(printer.buffer()), |row, (key, fact)| match fact {
        Fact::Number(number) => row.number(key, *number as u64),
        Fact::Truth(truth) => row.value(key, Some(truth)),
        Fact::Text(text) => row.text(key, text),
    });
    row.end();
    Ok(Status::Success)
}

/// Opening has checked the bytes. This checks that they mean what they should.
fn check_terms(dictionary: &Dictionary, args: &Args) -> Result<()> {
    // Another version of Unicode may compare a few terms differently, which is no damage.
    if containers(dictionary)[0].header.unicode_version != dictcore::internal::text::UNICODE_VERSION
    {
        return Ok(());
    }
    for term in dictionary.terms() {
        ensure!(
            dictionary.get(term.text()).is_some_and(|found| found.id() == term.id()),
            "{}: the index is malformed: the PTN array does not lead to term {}; compile the list again",
            args.dict.dict.display(),
            term.id()
        );
    }
    Ok(())
}

fn facts(dictionary: &Dictionary) -> Vec<(String, Fact)> {
    use Fact::{Number, Text, Truth};
    let ([ptn, lens], settings) = (containers(dictionary), dictionary.settings());
    let header = ptn.header;
    let [major, minor, update] = header.unicode_version;
    let (ptn_bytes, lens_bytes) = (dictionary.ptn_bytes().len(), dictionary.lens_bytes().len());
    let facts = [
        ("format_version", Number(ptn.version as usize)),
        ("unicode_version", Text(format!("{major}.{minor}.{update}"))),
        ("content_id", Text(format!("{:032x}", header.content_id))),
        ("case_sensitive", Truth(settings.is_case_sensitive())),
        ("boundary", Text(settings.boundary().to_string())),
        ("word_chars", Text(settings.word_chars().into())),
        ("terms", Number(dictionary.len())),
        ("labels", Number(header.labels as usize)),
        ("nodes", Number(header.nodes as usize)),
        ("longest_term", Number(header.longest.into())),
        ("kernel", Text(kernel(dictionary).name().into())),
        ("bytes", Number(ptn_bytes + lens_bytes)),
    ];
    let mut facts: Vec<_> = facts.into_iter().map(|(key, fact)| (key.to_owned(), fact)).collect();
    for (file, container, bytes) in [("ptn", ptn, ptn_bytes), ("lens", lens, lens_bytes)] {
        facts.push((format!("{file}_bytes"), Number(bytes)));
        for (tag, range) in &container.sections {
            facts.push((format!("{file}_{}_bytes", tag.escape_ascii()), Number(range.len())));
        }
    }
    facts
}
