use anyhow::Result;
use dictcore::{Dictionary, Language};

use crate::args::{DictArgs, folds_of};
use crate::output::{Format, OutputArgs, Printer};
use crate::status::Status;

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
    let dictionary = args.dict.load()?;
    let style = args.output.style();
    dictionary.check()?;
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

fn facts(dictionary: &Dictionary) -> Vec<(String, Fact)> {
    use Fact::{Number, Text, Truth};
    let info = dictionary.info();
    let settings = dictionary.settings();
    let [major, minor, update] = info.unicode_version;
    let ptn_bytes = dictionary.ptn_bytes().len();
    let lens_bytes = dictionary.lens_bytes().len();
    let facts = [
        ("format_version", Number(info.format_version as usize)),
        ("unicode_version", Text(format!("{major}.{minor}.{update}"))),
        ("content_id", Text(format!("{:032x}", dictionary.content_id()))),
        ("case_sensitive", Truth(settings.is_case_sensitive())),
        ("boundary", Text(settings.boundary().to_string())),
        ("word_chars", Text(settings.word_chars().into())),
        ("terms", Number(dictionary.len())),
        ("labels", Number(info.labels)),
        ("nodes", Number(info.nodes)),
        ("longest_term", Number(info.longest_term)),
        ("kernel", Text(info.kernel.into())),
        ("bytes", Number(ptn_bytes + lens_bytes)),
    ];
    let mut facts: Vec<_> = facts.into_iter().map(|(key, fact)| (key.to_owned(), fact)).collect();
    for (file, sections, bytes) in
        [("ptn", info.ptn_sections, ptn_bytes), ("lens", info.lens_sections, lens_bytes)]
    {
        facts.push((format!("{file}_bytes"), Number(bytes)));
        for (name, bytes) in sections {
            facts.push((format!("{file}_{name}_bytes"), Number(bytes)));
        }
    }
    // These come last, so that the columns of earlier releases keep their places.
    let later = [
        ("node_width", Number(info.node_width)),
        ("smart_case", Truth(settings.is_smart_case())),
        ("fold", Text(folds_of(settings))),
        ("plurals", Truth(settings.has_plurals())),
        ("wildcards", Truth(settings.has_wildcards())),
        ("exceptions", Number(dictionary.exceptions().count())),
        ("keys", Number(info.keys)),
        ("attributes", Text(Vec::from_iter(dictionary.attribute_names()).join(","))),
        (
            "traits",
            Text(Vec::from_iter(dictionary.traits().iter().map(dictcore::Trait::name)).join(",")),
        ),
        ("names", Truth(settings.is_for_names())),
        ("language", Text(settings.language().map_or("", Language::code).into())),
        ("stemmer_version", Text(info.stemmer_version.unwrap_or_default())),
    ];
    facts.extend(later.map(|(key, fact)| (key.to_owned(), fact)));
    facts
}
