//! Templates, tokens and case.

use crate::folder::Folder;

#[test]
fn a_template_is_filled_in_and_a_bad_one_is_explained() {
    let folder = Folder::new();
    let replace =
        |flags: &str| folder.pipe(&format!("replace places.txt {flags}"), "NEW\nYORK, Café");
    replace("--template {{{id}:{term}:{label}:{text}}}")
        .gives("{1:New York:city:NEW\nYORK}, {0:café:shop:Café}");
    replace("--keep-case").gives("CITY, Shop");
    replace("--keep-case --template [{label}]").gives("[CITY]\n, [Shop]");
    replace("--template {lable}").fails(&["{lable}", "{label}"]);
    replace("--template {text").fails(&["character 1"]);
    replace("--template x --with y").fails(&["cannot be used with"]);
    folder.write("bare", "York\n");
    folder
        .pipe("replace bare --template {label}", "York")
        .fails(&["bare:", "\"York\" has no label"]);
}

#[test]
fn a_token_needs_a_key_and_is_the_same_in_every_run() {
    let folder = Folder::new();
    let token = |key: &str, text: &str| {
        folder.pipe(&format!("replace places.txt --template {{token}} --key-file {key}"), text)
    };
    for (name, secret) in [("one", "secret"), ("two", "Secret"), ("empty", "")] {
        folder.write(name, secret);
    }
    let city = token("one", "York");
    assert!(
        city.stdout().len() == 16 && city.stdout().bytes().all(|byte| byte.is_ascii_hexdigit())
    );
    token("one", "zürich").gives(city.stdout());
    assert_ne!(token("two", "York").stdout(), city.stdout());
    token("empty", "York").fails(&["empty: the key is empty"]);
    token("gone", "York").fails(&["gone: No such file"]);
    token("/dev/zero", "York").fails(&["/dev/zero", "1 MiB"]);
    folder.pipe("replace places.txt --template {token}", "York").fails(&["--key-file"]);
}
