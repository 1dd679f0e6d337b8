//! Writes libphonenumber's numbering plans as a table of patterns, for `patterns/phone/plans.rs`.
//!
//! The `phonenumber` crate parses all of them at its first use, and puts one lock around every match. From
//! this table a run compiles only the few that it meets, and its threads share them.

use std::fmt::{Display, Write};
use std::path::Path;
use std::{env, fs};

use phonenumber::metadata::{DATABASE, Format};
use phonenumber::{Metadata, Type};

const TYPES: [Type; 10] = [
    Type::FixedLine,
    Type::Mobile,
    Type::TollFree,
    Type::PremiumRate,
    Type::SharedCost,
    Type::PersonalNumber,
    Type::Voip,
    Type::Pager,
    Type::Uan,
    Type::Voicemail,
];

fn compact(pattern: impl Display) -> String {
    pattern.to_string().split_whitespace().collect()
}

fn numbers(region: &Metadata) -> Vec<String> {
    let types = TYPES.iter().filter_map(|&kind| region.descriptors().get(kind));
    let mut patterns = Vec::from_iter(types.map(|kind| compact(kind.national_number())));
    patterns.dedup();
    patterns
}

fn format(format: &Format) -> (String, String, bool) {
    let start = format.leading_digits().last().map(compact).unwrap_or_default();
    let rule = format.national_prefix().unwrap_or_default().replace("$FG", "").replace("$1", "");
    let has_trunk = rule.contains(|c: char| c.is_ascii_digit() || c == '$');
    (start, compact(format.pattern()), has_trunk && !format.is_national_prefix_optional())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut table = String::from("[\n");
    for code in 1..1000_u16 {
        let Some(mut regions) = DATABASE.by_code(&code) else { continue };
        regions.sort_by_key(|region| (!region.is_main_country_for_code(), region.id()));
        let numbers = Vec::from_iter(regions.iter().flat_map(|region| numbers(region))).join("|");
        let formats = Vec::from_iter(regions[0].formats().iter().map(format));
        write!(
            table,
            "Country {{ code: {code}, numbers: {numbers:?}, formats: &{formats:?}, regions: &["
        )?;
        for region in regions {
            let exit = region.international_prefix().map(compact);
            let trunk = region.national_prefix_for_parsing().map(compact);
            let trunk = trunk.or(region.national_prefix().map(compact));
            write!(
                table,
                "Dialling {{ id: {:?}, exit: {exit:?}, trunk: {trunk:?}, rewrite: {:?} }},",
                region.id(),
                region.national_prefix_transform_rule()
            )?;
        }
        table += "] },\n";
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("countries.rs"), table + "]")?;
    println!("cargo:rerun-if-changed=build.rs");
    Ok(())
}
