//! Host names, addresses, ranges, URLs and hashes, under the `domain` boundary.

use crate::folder::{Folder, repository};

const HASH: &str = "d41d8cd98f00b204e9800998ecf8427e";

/// Each listed spelling hits what stands between `«` and `»`, and nothing else.
#[track_caller]
fn assert_hits(listed: &[&str], marked: &str) {
    let expected =
        Vec::from_iter(marked.split('«').skip(1).map(|part| part.split('»').next().unwrap()));
    for term in listed {
        let ran = Folder::with_list(term)
            .pipe("search list --format jsonl", marked.replace(['«', '»'], ""));
        assert_eq!(ran.stderr(), "");
        assert_eq!(
            Vec::from_iter(ran.rows().iter().map(|row| row["text"].as_str().unwrap())),
            expected,
            "{term}"
        );
    }
}

#[test]
fn a_list_of_indicators_needs_no_flag() {
    let text = "evil[.]example 192.0.2.77 2001:0db8:0:0:0:0:0:1 my-evil.example evil.example.org 192.0.3.1\n";
    Folder::with_list("evil.example\n192.0.2.0/24\n2001:db8::1\n")
        .pipe("search -c list", text)
        .gives("3\n");
    let text = "hxxps://evil.example/kit/a.js https://evil.example/kitchen\n";
    Folder::with_list("http://evil.example/kit/\n").pipe("search -c list", text).gives("1\n");
}

#[test]
fn nine_terms_in_ten_bring_the_boundary_unless_one_is_given() {
    let nine = format!(
        "a.com\nb[.]example\n*.c.org\n192.0.2.1\n192.0.2.9:80\n::1\n10.0.0.0/8\nd.net/a\n{HASH}\n"
    );
    for (list, flags, boundary) in [
        (format!("{nine}mimikatz\n"), "", "domain"),
        (format!("{nine}mimikatz\npsexec\n"), "", "unicode"),
        (nine.clone(), " --boundary unicode", "unicode"),
        (nine, " --loose", "unicode"),
        ("Node.js\nVue.js\n".into(), "", "unicode"),
        ("and/or\n1.2.3\n".into(), "", "unicode"),
        ("ann@example.org\n".into(), "", "unicode"),
        ("ann[@]example.org\nevil.example\n".into(), "", "domain"),
        ("пример.рф\n".into(), "", "domain"),
    ] {
        let ran = Folder::with_list(&list)
            .run(&format!("compile list{flags}"))
            .says(&[&format!("--boundary {boundary}")]);
        assert_eq!(
            ran.stderr().contains("a range is only text"),
            boundary != "domain" && list.contains("/8"),
            "{list}"
        );
    }
}

#[test]
fn a_remark_is_no_part_of_an_indicator_and_a_term_that_cannot_hit_gets_a_warning() {
    for list in [
        "a.example\nevil.example # c2\n",
        "a.example\nevil.example ; seen in May\n",
        "a.example\nb.example\n*.evil.example\n",
    ] {
        Folder::with_list(list).pipe("search -c list", "cdn.evil.example").gives("1\n");
    }
    Folder::with_list("*.bücher.example\n")
        .pipe("search -c list --wildcards", "a.xn--bcher-kva.example")
        .gives("1\n");
    for (list, words) in [
        ("192.0.2.0/33\n", "no valid range"),
        ("192.0.2.9-192.0.2.1\n", "no valid range"),
        ("192.0.2.0/24 office\n", "no valid range"),
        ("tea\n192.0.2.1-192.0.2.9\n", "--boundary domain finds them"),
        ("tea\nevil[.]example\n", "a defanged name is only text"),
    ] {
        Folder::with_list(list).pipe("search list", "").says_once(&[words]);
    }
}

#[test]
fn an_index_of_the_last_release_has_them_too() {
    let folder = Folder::new();
    for name in ["domain.ptn", "domain.lens"] {
        std::fs::copy(repository().join("fixtures/v2").join(name), folder.path(name)).unwrap();
    }
    folder
        .pipe("search domain", "evil[.]example evil.example[.]org")
        .gives("1:1:evil[.]example\thost\n");
}

#[test]
fn a_host_hits_however_it_is_defanged() {
    assert_hits(
        &["evil.example", "evil[.]example", "EVIL(dot)example", "evil.example.", ".evil.example"],
        "«evil[.]example» «evil(.)example» «Evil{.}example» «evil[DOT]example» hxxps://cdn.«evil.example»/a hxxp[://]cdn[.]«evil[.]example»[/]a\n\
         (4)«evil(7)example»(0) (3)cdn(4)«evil(7)example»(0) (4)«evil[C010](7)example»(0) ann[@]«evil[.]example», «evil.example»\n\
         my-evil.example my-evil[.]example evil.example.org evil.example[.]org evil[.]example[.]org (4)evil(7)example(3)org(0) evil[.]examples",
    );
    assert_hits(&["evil.example", "evil[.]example"], "at «evil.example». Then");
}

#[test]
fn an_international_name_hits_in_both_spellings() {
    assert_hits(
        &["bücher.example", "xn--bcher-kva.example", "xn--bcher-kva[.]example"],
        "«bücher.example» www.«XN--BCHER-KVA.example» «BÜCHER[.]example» «xn--bcher-kva[.]example» bucher.example xn--bcher-kva.example.org",
    );
}

#[test]
fn an_address_hits_in_every_spelling() {
    assert_hits(
        &["192.0.2.1", "192.0.2[.]1", "::ffff:192.0.2.1", "192.0.2.1/32"],
        "«192.0.2[.]1» «192[.]0[.]2[.]1» «::ffff:192.0.2.1» «::ffff:c000:201» «192.0.2.1»:80 «192.0.2.1»->10.0.0.1 IP «192.0.2.1».443 > 10.0.0.1.5: IP 10.0.0.1.5 > «192.0.2.1».http: \
         192.0.2.15 7.192.0.2.1 7[.]192.0.2.1 192.0.2.1[.]5 192.0.2.1.443 192.0.2.1.evil.example",
    );
    assert_hits(
        &["2001:db8::1", "2001:0DB8:0:0:0:0:0:0001", "2001:db8[:]:1"],
        "«2001:db8:0:0:0:0:0:1» [«2001:DB8::0001»]:443 «2001:db8::0.0.0.1» «2001:db8::1».443 > x 2001:db8::1:2 2001:db8::11 1:2001:db8::1",
    );
}

#[test]
fn a_range_hits_its_addresses_and_the_narrowest_is_the_term() {
    assert_hits(
        &[
            "192.0.2.0/24",
            "192.0.2.77/24",
            "192.0.2.0/255.255.255.0",
            "192.0.2.0-192.0.2.255",
            "192.0.2.0-255",
            "192[.]0[.]2[.]0/24",
        ],
        "«192.0.2.0» «192.0.2.255», «192.0.2[.]9» «::ffff:192.0.2.9» «192.0.2.1»-«192.0.2.9» 192.0.3.0 192.0.1.255 192.0.2.256 1.192.0.2.9",
    );
    let folder = Folder::with_list(
        "0.0.0.0/0\tany\n192.0.2.0/24\tnet\n192.0.2.64/26\tpart\n192.0.2.77\tone\n2001:db8::/32\tsix\n",
    );
    let text = "10.0.0.1 192.0.2.1 192.0.2.76 192.0.2.77 192.0.2[.]77 2001:db8:ffff::9 2001:db9::";
    folder.run("compile list").status(0);
    folder.pipe("replace list.ptn", text).gives("any net part one one six 2001:db9::");
    folder.pipe("filter list.ptn -x", "10.0.0.1\nat 10.0.0.1\n").gives("10.0.0.1\n");
}

#[test]
fn a_url_hits_those_that_begin_so() {
    assert_hits(
        &["evil.example/kit/", "http://evil.example/kit/", "hxxps://EVIL[.]example/kit/"],
        "«https://evil.example/kit/a.js?b=1», «hxxp://evil[.]example/kit/» («evil.example/kit/a») «http://ann@evil.example:80/KIT/a»\n\
         cdn.evil.example/kit/ ftp://evil.example/kit/?a https://evil.example/kitchen https://evil.example.org/kit/a https://my-evil.example/kit/a ftp://evil.example/kit/a http://evil.example:81/kit/a",
    );
    assert_hits(
        &["http://evil.example/kit"],
        "«http://evil.example/kit?a» «https://evil.example/kit/a» http://evil.example/kitchen http://evil.example/kit.php",
    );
    assert_hits(
        &["http://evil.example"],
        "«http://evil.example». [«https://evil.example»] http://evil.example@good.example/",
    );
    assert_hits(
        &["a.example\nb.example\nhttp://c.example/a,b|c!"],
        "1,«https://c.example/a,b|c!»,2",
    );
    assert_hits(
        &["http://192.0.2.1:81"],
        "«http://192.0.2.1:81/a» «192.0.2.1:81/b» http://192.0.2.1/a",
    );
    let folder =
        Folder::with_list("evil.example\thost\nevil.example/kit/\tkit\nevil.example/kit/x/\tx\n");
    folder
        .pipe(
            "replace list",
            "http://evil.example/a http://evil.example/kit/a http://evil.example/kit/x/a",
        )
        .gives("http://host/a kit x");
}

#[test]
fn a_hash_hits_inside_a_name_but_not_inside_a_longer_one() {
    let upper = HASH.to_uppercase();
    assert_hits(
        &[HASH, &upper],
        &format!("«{HASH}».exe sha256:«{upper}» file_«{HASH}»-1 {HASH}0 a{HASH} {HASH}{HASH}.exe"),
    );
}

#[test]
fn exceptions_and_redaction_follow_the_spellings() {
    let folder = Folder::with_list("evil.example\n10.0.0.0/8\n");
    folder.write("allowed", "good.evil.example\n10.1.0.0/16\n");
    folder
        .pipe(
            "search list --except allowed",
            "good[.]evil[.]example bad[.]evil[.]example 10.1.2.3 10.2.3.4",
        )
        .gives("1:29:evil[.]example\n1:53:10.2.3.4\n");
    folder
        .pipe("replace list --with X", "evil[.]example (4)evil(7)example(0) [10.0.0[.]1]")
        .gives("X (4)X(0) [X]");
    folder.write("a.jsonl", r#"{"u": "evil\u005b.]example"}"#);
    folder.run("search -c list a.jsonl --json-field u").gives("1\n");
}
