//! Tables of people.

use std::collections::HashSet;

use serde_json::json;

use crate::folder::Folder;

const PEOPLE: &str = "id,first_name,last_name,email,city\n17,Ann,Lee,al@example.org,Leeds\n18,Will,Brown,wb@example.org,York\n";

fn with(name: &str, table: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, table);
    folder
}

/// Its terms with ` · ` between them, and its distinct labels.
#[track_caller]
fn forms(name: &str, table: &str) -> (String, Vec<String>) {
    let dump = with(name, table).dump(name).status(0);
    let rows = dump.stdout().lines().map(|row| row.split_once('\t').unwrap());
    let (mut terms, mut labels): (Vec<_>, Vec<_>) =
        rows.map(|(term, label)| (term, label.to_owned())).unzip();
    terms.dedup();
    labels.sort();
    labels.dedup();
    (terms.join(" · "), labels)
}

#[test]
fn names_and_addresses_are_terms_and_nothing_else_is() {
    let folder = with("a.csv", PEOPLE);
    let text = "Lee, Ann or A. Lee at al@example.org says Will will paint 17 in Leeds brown\n";
    let by_label = "17 or 17 at 17 says 18 will paint 17 in Leeds brown\n";
    folder.pipe("replace a.csv --template {label}", text).gives(by_label);
    folder.pipe("replace a.csv", text).gives(by_label);
    folder
        .pipe("replace a.csv --with X --full-names-only", "Will Brown and Will\n")
        .gives("X and Will\n");
    folder.run("compile a.csv -o staff").status(0).says(&["a table of people", "labels in \"id\""]);
    for form in ["-i", "--exact"] {
        let redacted = folder.pipe(
            &format!("replace staff --with X {form}"),
            "a brown dog, a. brown or W. Brown or WILL or ann lee",
        );
        redacted.gives("a brown dog, a. brown or X or X or X");
    }
    // By label too it is a redaction, and so has the twin.
    folder.pipe("replace staff", "ann_lee, W Brown").gives("17, 18");
    folder.pipe("grep -i -f staff.ptn", "will").fails(&["need their capitals"]);
}

#[test]
fn each_row_gives_every_form() {
    let table = "Customer No,Given name,Middle,Surname,E-mail,Mobile\n7,Ann,Marie,Lee,a@x.org; b@x.org,+44 7700 900123\n";
    let all = "+44 7700 900123 · A. Lee · a@x.org · Ann · Ann Lee · Ann Marie Lee · b@x.org · Lee · Lee Ann · Lee Ann Marie · Lee, Ann · Lee, Ann Marie";
    assert_eq!(forms("a.csv", table), (all.into(), vec!["7".into()]));
}

#[test]
fn headings_count_in_their_usual_spellings() {
    let expected =
        ("A. Lee · Ann · Ann Lee · Lee · Lee Ann · Lee, Ann".into(), vec!["Ann Lee".into()]);
    for (name, table) in [
        ("a.csv", "FirstName;LastName\nAnn;Lee\n"),
        ("a.csv", "Staff, March\n\nLAST NAME,FIRST NAME,Team\nLee,Ann,Red\n"),
        ("a.csv", "first,last\nAnn,Lee\n"),
        ("a.csv", "Name,Surname\nAnn,Lee\n"),
        ("a.csv", "Name;Vorname\nLee;Ann\n"),
        ("a.csv", "billing_first_name,billing_last_name,manager_id\nAnn,Lee,4\n"),
        ("a.csv", "Full name,Email Address\nAnn Lee,\n"),
        ("a.csv", "company,contact_name,email_verified,phone\nAcme,Ann Lee,true,\n"),
        ("a.csv", "Teacher Name,Email,City\nAnn Lee (HR),,Leeds\n"),
        ("a.csv", "Name of employee,Contact Number\nAnn Lee,\n"),
        ("a.csv", "Name (First),Name (Last)\nAnn,Lee\n"),
        ("a.csv", "Name,,Email\nFirst,Last,\nAnn,Lee,\n"),
        ("a.csv", "First and last name,Phone\nAnn Lee,\n"),
        ("a.csv", "id,Name,Manager name,Email,Manager email\nN/A,Ann Lee,Bob Ray,,b@x.org\n"),
        ("a.csv", "Billing name,Shipping name,Phone\nAnn Lee,ANN LEE,\n"),
        ("a.json", r#"{"first_name":"Ann","last_name":"Lee"}"#),
        ("a.tsv", "nameFirst\tnameLast\nAnn\tLee\n"),
        ("a.txt", "forename,family name\nAnn,Lee\n"),
        ("a.json", r#"[{"id":{"a":1},"name":{"first":"Ann","last":"Lee"}}]"#),
        ("a.yml", "people:\n  - given_name: Ann\n    family_name: Lee\n"),
    ] {
        assert_eq!(forms(name, table), expected, "{table}");
    }
    assert_eq!(
        forms("a.csv", "id,name,phone\n7.0,Cher,5550100.0\n"),
        ("5550100 · Cher".into(), vec!["7".into()])
    );
    assert_eq!(forms("a.json", r#"{"c7":{"name":"Ann Lee","email":"a@x.org"}}"#).1, ["c7"]);
    assert_eq!(
        forms("a.csv", "store_id,first,last\n1,Ann,Lee\n1,Bob,Roy\n").1,
        ["Ann Lee", "Bob Roy"]
    );
    with("a.csv", "name,phone,type\nUnited Kingdom,44,country\n")
        .dump("a.csv")
        .lists("United Kingdom\tcountry\n");
}

#[test]
fn no_lone_word_is_short_a_date_or_a_placeholder() {
    for (row, terms) in [
        ("Jo,Li", "J. Li · Jo Li · Li Jo · Li, Jo"),
        ("May,Friday", "Friday May · Friday, May · M. Friday · May Friday"),
        ("Unknown,Lee", "Lee · Lee Unknown · Lee, Unknown · Unknown Lee"),
        ("Nan,Guest", "Guest Nan · Guest, Nan · N. Guest · Nan · Nan Guest"),
        (",Lee", "Lee"),
        ("Lee,-", "Lee"),
        ("伟,王", "伟 王 · 王 伟 · 王, 伟 · 王伟"),
    ] {
        assert_eq!(forms("a.csv", &format!("first name,last name\n{row}\nN/A,n/a\n")).0, terms);
    }
}

#[test]
fn a_single_column_is_split_unless_it_is_long_or_a_firms() {
    for (name, terms) in [
        ("\"Lee, Ann\"", "A. Lee · Ann · Ann Lee · Lee · Lee Ann · Lee, Ann"),
        ("Dr Ann Lee Jr", "A. Lee · Ann · Ann Lee · Dr Ann Lee Jr · Lee · Lee Ann · Lee, Ann"),
        (
            "Ann M. Lee",
            "A. Lee · Ann · Ann Lee · Ann M. Lee · Lee · Lee Ann · Lee Ann M. · Lee, Ann · Lee, Ann M.",
        ),
        ("\"Ann Lee, RN\"", "A. Lee · Ann · Ann Lee · Ann Lee, RN · Lee · Lee Ann · Lee, Ann"),
        ("Dr Maria de la Cruz", "Dr Maria de la Cruz · Maria de la Cruz"),
        ("Ms Lee", "Lee · Ms Lee"),
        ("Acme Ltd.", "Acme Ltd."),
        ("The Tea House", "The Tea House"),
        ("Lee & Brown", "Lee & Brown"),
        ("Ana Maria Silva Costa", "Ana Maria Silva Costa"),
        ("Cher", "Cher"),
    ] {
        assert_eq!(forms("a.csv", &format!("name,phone\n{name},\n")).0, terms);
    }
    assert_eq!(forms("a.csv", "company name,phone\nBlue Sky,555-0100\n").0, "555-0100 · Blue Sky");
}

#[test]
fn a_row_may_have_two_people() {
    let text = "Ann Lee on 555-0100 or Tim Ray on 555-0101";
    for table in [
        "Parent name,Child name,Phone,Child phone\nAnn Lee,Tim Ray,555-0100,555-0101\n",
        "Name,Phone,,Name,Phone\nAnn Lee,555-0100,,Tim Ray,555-0101\n",
    ] {
        with("a.csv", table)
            .pipe("replace a.csv", text)
            .gives("Ann Lee on Ann Lee or Tim Ray on Tim Ray");
    }
}

#[test]
fn a_number_is_taken_without_the_words_around_it() {
    for (cell, numbers) in [
        ("555-0100 / 555-0101", "555-0100 · 555-0101"),
        ("030 / 123456", "030 / 123456"),
        ("(555) 010-0100 x22", "(555) 010-0100"),
        ("home: 555-0100 (evenings) or '+44 7700 900123", "+44 7700 900123 · 555-0100"),
        ("000-0000; 22; 555-0100", "555-0100"),
    ] {
        assert_eq!(
            forms("a.csv", &format!("Name,Contact No\nCher,\"{cell}\"\n")).0,
            format!("{numbers} · Cher")
        );
    }
}

#[test]
fn the_case_of_the_table_does_not_matter() {
    let text = "Will will see Mcdonald, McDonald, van Dyke and O'Neil";
    for rows in [
        "Will,McDonald\nIan,van Dyke\nIan,O'Neil",
        "WILL,MCDONALD\nIAN,VAN DYKE\nIAN,O'NEIL",
        "will,mcdonald\nian,van dyke\nian,o'neil",
    ] {
        let folder = with("a.csv", &format!("first_name,last_name\n{rows}\n"));
        folder.pipe("replace a.csv --with X --exact", text).gives("X will see X, X, X and X");
    }
}

#[test]
fn a_shared_form_is_put_down_to_nobody() {
    let folder = with("a.csv", "id,first,last\n17,Ann,Lee\n18,BOB,LEE\n17,Ann,Lee\n");
    folder.write("key", "secret");
    assert_eq!(
        folder.pipe("search a.csv --format jsonl", "Lee").rows()[0]["labels"],
        json!(["17", "18"])
    );
    folder.pipe("replace a.csv", "Ann or Lee or LEE or B. Lee").gives("17 or 17|18 or 17|18 or 18");
    for more in ["-i", "--label-from-name"] {
        let tokens = folder.pipe(
            &format!("replace a.csv --template {{token}} --key-file key {more}"),
            "Ann Lee or Ann or Bob or Lee",
        );
        let tokens = Vec::from_iter(tokens.stdout().split(" or "));
        assert!(
            tokens[0] == tokens[1] && HashSet::<&&str>::from_iter(&tokens).len() == 3,
            "{tokens:?}"
        );
    }
    let many = String::from_iter((1..=20).map(|id| format!("{id},Ann,Lee\n")));
    with("a.csv", &format!("id,first,last\n{many}"))
        .pipe("replace a.csv", "Ann Lee")
        .gives("1|2|3|4|5|6|7|8|…");
}

#[test]
fn a_term_that_another_list_has_in_any_case_needs_no_capitals() {
    let folder = with("a.csv", PEOPLE);
    folder.write("colours", "brown\n");
    folder.run("compile a.csv colours -o both").status(0);
    folder.pipe("search -c both", "brown will").gives("1\n");
}

#[test]
fn flags_choose_rows_and_labels_or_take_the_table_as_any_other() {
    let folder = with("a.csv", PEOPLE);
    folder
        .pipe("replace a.csv --where city=york --label-column city", "Ann and Will")
        .gives("Ann and York");
    folder.dump("a.csv --term-column last_name").lists("Brown\nLee\n");
}

#[test]
fn a_dump_keeps_the_rules() {
    for settings in [
        "-i",
        "--loose --plurals",
        "--smart-case",
        "--case-sensitive",
        "--attribute-column city --label-from-name",
    ] {
        let folder = with("a.csv", &format!("{PEOPLE}19,ANN,VAN LEE,,\n20,Zoë,Van Lee,,\n"));
        folder.run(&format!("compile a.csv -o first {settings}")).status(0);
        let dump = folder.run("dump first --format jsonl").status(0);
        folder.write("dump.jsonl", dump.stdout());
        folder.run(&format!("compile dump.jsonl -o second {}", dump.stderr().trim())).status(0);
        assert!(folder.index("first") == folder.index("second"), "{settings}");
        folder.dump("first").says(&["only `dump --format jsonl` says"]);
    }
}
