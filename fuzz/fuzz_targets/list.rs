//! Any bytes are refused, or give an index that holds its terms and survives a dump.

#![no_main]

use dictc::{Builder, Column, ListOptions};
use dictcore::Settings;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[flags, ref list @ ..] = input else { return };
    let flag = |bit: u8| flags >> bit & 1 != 0;
    let mut options =
        ListOptions::default().with_header(flag(0)).with_skip_bad_lines(list.len() % 2 == 1);
    if flag(1) {
        options = options.with_term_column(Column::Name("a".into()));
    }
    if flag(2) {
        options = options.with_label_column(Column::Number(3));
    }
    if flag(3) {
        options = options.with_encoding(if flag(4) { "utf-16le" } else { "shift_jis" });
    }
    if flag(5) {
        options = options.with_delimiter('§');
    }
    let settings = Settings::default().with_case_sensitive(flag(6));
    let mut builder = Builder::new(settings.clone());
    if builder.add_list(if flag(7) { "a.csv" } else { "a" }, list, &options).is_err() {
        return;
    }
    let dictionary = builder.build().unwrap();

    // A first term that is a file signature would be refused.
    let mut dump = String::from("\n");
    for term in dictionary.terms() {
        assert_eq!(dictionary.get(term.text()).map(|found| found.id()), Some(term.id()));
        let whole = dictionary.find_iter(term.text()).next().map(|hit| (hit.id(), hit.range()));
        assert_eq!(whole, Some((term.id(), 0..term.text().len())));
        dump += &format!("{}\n", term.text());
        term.labels().for_each(|label| dump += &format!("{}\t{label}\n", term.text()));
    }
    let mut again = Builder::new(settings);
    again.add_list("dump", dump.as_bytes(), &ListOptions::default()).unwrap();
    assert_eq!(again.build().unwrap().content_id(), dictionary.content_id());
});
