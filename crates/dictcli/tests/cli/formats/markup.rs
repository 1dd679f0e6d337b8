//! HTML, XML and Markdown under a search and a redaction.

use super::rewrites;
use crate::folder::{Folder, utf16};

const NAMES: &str = "Ann Lee\nOra\nPage\nRoman\n";

#[test]
#[rustfmt::skip]
fn xml_stays_well_formed() {
    rewrites(NAMES, "--with <P>", "a.xml", &[
        ("<a by=\"Ora\">Ora<![CDATA[Ora]]></a>\n", "<a by=\"&lt;P&gt;\">&lt;P&gt;<![CDATA[<P>]]></a>\n"),
        ("<!--Ora--><?note Ora?><page xmlns='urn:ora' ora='1'/>", "<!--<P>--><?note _P_?><page xmlns='urn:ora' ora='1'/>"),
        ("<!DOCTYPE a [<!ENTITY ora \"Ora\">]><a>&ora;</a>", "<!DOCTYPE a [<!ENTITY ora \"_P_\">]><a>&ora;</a>"),
        ("<a>1 < Ora</a>", "<a>1 < &lt;P&gt;</a>"),
        ("<a>to <Ann Lee></a><b c='Ora", "<a>to <&lt;P&gt;></a><b c='&lt;P&gt;"),
    ]);
    rewrites(NAMES, "--with X", "a.xml", &[
        ("<p>Dear <name>A&#110;n</name> Lee.</p>", "<p>Dear <name>X</name>.</p>"),
        ("<row>\n <first kind='a'>Ann</first>\n <last kind='b'>Lee</last>\n</row>", "<row>\n <first kind='a'>X</first>\n <last kind='b'>X</last>\n</row>"),
        ("<row first='Ann' last='Lee' type='Ora'/>", "<row first='X' last='X' type='X'/>"),
        ("<all><row><x>Ann</x></row><row><x>Lee</x></row></all>", "<all><row><x>Ann</x></row><row><x>Lee</x></row></all>"),
        ("\u{FEFF}<w:p><w:r><w:t>An</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>n Lee</w:t></w:r></w:p>", "\u{FEFF}<w:p><w:r><w:t>X</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t></w:t></w:r></w:p>"),
    ]);
    rewrites(NAMES, "--with X", "a.svg", &[
        ("<svg><text font-family='Times New Roman'><tspan>Ann</tspan> Lee</text></svg>", "<svg><text font-family='Times New Roman'><tspan>X</tspan></text></svg>"),
    ]);
}

#[test]
#[rustfmt::skip]
fn html_has_text_in_every_place() {
    let long = "x".repeat(2000);
    rewrites(NAMES, "--with X", "a.html", &[
        (&format!("<b>Ann</b> <a title=Ora href='/{long}'>Lee</a>"), &format!("<b>X</b><a title=X href='/{long}'></a>")),
        ("<span>Author</span><span>Ora</span> <o:p>O</o:p>ra", "<span>Author</span><span>X</span> <o:p>X</o:p>"),
        ("<p>\n Ann\n <b>\n\n  Lee\n </b>, Ann<!-- --> <!-- -->Lee, Ann<br>Lee", "<p>\n X\n <b>\n\n  \n </b>, X<!-- --><!-- -->, X<br>"),
        ("<tr><td class=a>Ann<td class=b>Lee<td>Ann</tr><tr><td>Lee", "<tr><td class=a>X<td class=b>X<td>Ann</tr><tr><td>Lee"),
        ("<p>To Ann</p><p>Lee Street</p>", "<p>To Ann</p><p>Lee Street</p>"),
        ("<ann.lee@example.org> <Ann Lee> <title>1 <Ora</title>", "<X@example.org> <X> <title>1 <X</title>"),
        ("<Ora> hi <Mark Ora> <Page>x</Page><Page/>", "<X> hi <Mark X> <Page>x</Page><Page/>"),
        ("<Page roman type=page style='font: 9pt \"Times New Roman\"; page-break-after: always'>", "<Page roman type=page style='font: 9pt \"Times New Roman\"; page-break-after: always'>"),
    ]);
    rewrites(NAMES, "--with <P\">", "a.htm", &[
        ("<a b=Ora c='Ora'>Ora&nbsp;x</a>", "<a b=&lt;P&quot;&gt; c='&lt;P&quot;&gt;'>&lt;P\"&gt;&nbsp;x</a>"),
        ("<script>if (a<b) ora = \"Ora\" // Ora\n</script>", "<script>if (a<b) _P__ = \"<P\\\">\" // <P\\\">\n</script>"),
        ("<style>.ora { top: url(/ora.png) } /* Ora */</style>", "<style>.\\3C P\\22 \\> { top: url(/%3CP%22%3E.png) } /* \\3C P\\22 > */</style>"),
    ]);
}

#[test]
#[rustfmt::skip]
fn markdown_keeps_its_markup() {
    rewrites(NAMES, "--with X", "a.md", &[
        ("**Ann** Lee and `Ann Lee`\n", "**X** and `X`\n"),
        ("Ann ***Lee***, Ann _Lee said_, Ann `Lee`, [Ann](/a) Lee", "X, X _said_, X, [X](/a)"),
        ("> to Ann\n> Lee\n> and Ann\\_Lee", "> to X\n> and X"),
        ("[a][ora] ![Ora](<ora.png> 'Ora')[^ora]\n\n[ora]: /ora \"Ora\"\n[^ora]: Ora", "[a][X] ![X](<X.png> 'X')[^X]\n\n[X]: /X \"X\"\n[^X]: X"),
        ("```ora\nOra\n```\n<div title=Ora>\nAnn <b>Lee</b>\n</div>\n\n    Ora", "```X\nX\n```\n<div title=X>\nX<b></b>\n</div>\n\n    X"),
        ("| a | b |\n|---|---|\n| Ann | Lee |\n", "| a | b |\n|---|---|\n| X | X |\n"),
    ]);
    rewrites(NAMES, "--with [name]", "a.md", &[
        ("Ora: hello\n\nby Ora: Ora(2)", "\\[name]: hello\n\nby [name]: \\[name](2)"),
        ("---\nby: Dr Ora\nalso: [Ora, 'Ora']\nnote: |\n  Ora\n---\n", "---\nby: 'Dr [name]'\nalso: ['[name]', '[name]']\nnote: |\n  [name]\n---\n"),
    ]);
    rewrites(NAMES, "--mask", "a.md", &[("Ora\n\n`Ora`", "\\*\\*\\*\n\n`***`")]);
}

#[test]
#[rustfmt::skip]
fn labels_that_become_equal_keep_their_own_links() {
    rewrites(NAMES, "--with X", "a.md", &[
        ("[a][ora] [b][page] [c][ORA]\n\n[ora]: /1\n[page]: /2\n", "[a][X] [b][X-2] [c][X]\n\n[X]: /1\n[X-2]: /2\n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn code_hides_no_name_and_stays_valid() {
    rewrites("José\nAnn Lee\n", "--with X", "a.html", &[
        (r"<script>a = 'Jos\xe9'</script><style>a::after { content: 'Jos\e9 ' }</style>", "<script>a = 'X'</script><style>a::after { content: 'X' }</style>"),
        ("<a href='data:text/plain;base64,QW5uIExlZQ=='>", "<a href='data:text/plain;base64,WA=='>"),
        ("<a href='data:text/plain;base64,Pj4%2BQW5u&#10;IExlZQ%3D%3D'>", "<a href='data:text/plain;base64,Pj4+WA=='>"),
        ("<a style='top: url(&quot;data:text/plain;base64,QW5uIExlZSAg&quot;)'>", "<a style='top: url(&quot;data:text/plain;base64,WCAg&quot;)'>"),
    ]);
    rewrites(NAMES, "--with <P'>", "a.svg", &[
        ("<svg onload=\"f('Ora')\"><script>f('Ora')</script></svg>", r#"<svg onload="f('\u003CP\u0027\u003E')"><script>f('\u003CP\u0027\u003E')</script></svg>"#),
    ]);
    rewrites(NAMES, "--with X", "a.svg", &[
        ("<svg><g id='ora'/><g fill='url(#ora)'/></svg>", "<svg><g id='X'/><g fill='url(#X)'/></svg>"),
    ]);
    rewrites(NAMES, "--with é", "a.xml", &[
        ("<?xml version='1.0' encoding='US-ASCII'?><a>Ora</a>", "<?xml version='1.0' encoding='US-ASCII'?><a>&#233;</a>"),
    ]);
    let folder = Folder::with_list(NAMES);
    for url in ["application/pdf;base64,JVBERi0xLjQK", "text/plain;base64,TwByAGEA"] {
        folder.write("a.html", format!("<a href='data:{url}'>"));
        folder.run("search list a.html").fails(&["a.html", "data:"]);
    }
}

#[test]
#[rustfmt::skip]
fn calendars_and_contacts_are_unfolded() {
    rewrites("Ann Lee\nJosé\nSummary\n", "--with a,b", "a.ics", &[
        ("SUMMARY:With An\r\n n Lee\r\n", "SUMMARY:With a\\,b\r\n \r\n"),
        ("FN;ENCODING=QUOTED-PRINTABLE:Jo=\ns=C3=A9\n", "FN;ENCODING=QUOTED-PRINTABLE:a\\,b=\n\n"),
        ("PHOTO;ENCODING=b:abc\n def\nFN:Ann Lee\n", "FN:a\\,b\n"),
    ]);
}

#[test]
fn places_are_those_of_the_file() {
    let folder = Folder::with_list(NAMES);
    folder.write("a.html", "<p>\n<b>Ann</b> <i title='Ora'>Lee</i>, &#79;ra</p>");
    let rows = "2:4:Ann</b> <i title='Ora'>Lee\n2:22:Ora\n2:36:&#79;ra\n";
    folder.run("search list a.html").gives(rows);
    folder.run("replace list a.html --mask --check").prints(rows);
    folder.run("filter list a.html").gives("<b>Ann</b> <i title='Ora'>Lee</i>, &#79;ra</p>");
}

#[test]
fn a_declared_encoding_is_the_encoding() {
    let folder = Folder::with_list("José\n");
    let page = b"<meta charset=\"windows-1252\"><p>Jos\xE9 \xE0</p>\n";
    folder.write("in/a.html", page);
    folder.write("in/b.xml", b"<?xml version='1.0' encoding='ISO-8859-1'?><a>Jos\xE9</a>");
    folder.write("in/c.xml", utf16("<?xml version='1.0'?><a>José</a>", u16::to_le_bytes));
    folder.write(
        "in/d.htm",
        "<meta http-equiv=Content-Type content='text/html; charset=utf-16'>José",
    );
    folder.run("search -c list in/a.html").gives("1\n");
    let counts = "in/a.html:1\nin/b.xml:1\nin/c.xml:1\nin/d.htm:1\n";
    folder.run("search -c list in --text-encoding shift_jis").gives(counts);
    // In UTF-8 it would contradict itself.
    let printed = folder.run("replace list in/a.html --with é東").0.stdout;
    assert_eq!(printed, b"<meta charset=\"windows-1252\"><p>\xE9&#26481; \xE0</p>\n");

    folder.write("wrong.html", b"<meta charset=utf-8>Jos\xE9");
    folder.run("search list wrong.html").fails(&["wrong.html: line 1: not valid UTF-8"]);
    folder.run("search -c list wrong.html --text-encoding *.html=latin1").gives("1\n");
}

#[test]
fn a_picture_in_a_url_is_made_blank() {
    let folder = Folder::with_list(NAMES);
    let page = "<img src='data:image/gif;base64,R0lG/Ora+ODlh'>";
    folder.write("a.html", page);
    folder.run("search list a.html").status(1).says_once(&["did not search the pictures"]);
    folder.run("replace list a.html --mask --keep-pictures").prints(page);
    let ran = folder.run("replace list a.html --mask").says_once(&["1 picture"]);
    assert!(
        ran.stdout().starts_with("<img src='data:image/png;base64,iVBOR")
            && ran.stdout().ends_with("=='>")
    );
}

#[test]
fn a_long_file_is_cut_where_no_hit_is() {
    let folder = Folder::with_list(NAMES);
    let mut random = fastrand::Rng::with_seed(33);
    let rows = [
        ("<tr><td>Ann</td><td>Lee</td></tr>\n", "<tr><td>X</td><td>X</td></tr>\n"),
        ("<p>é <b>Ann</b> <i title='Ora'>Lee</i></p>", "<p>é <b>X</b><i title='X'></i></p>"),
        ("<!-- <p ora='a'> -->", "<!-- <p X='a'> -->"),
        ("<pre><p ora='a'>-</p></pre>", "<pre><p ora='a'>-</p></pre>"),
    ];
    let (text, expected): (String, String) =
        (0..60_000).map(|_| random.choice(rows).unwrap()).unzip();
    for name in ["a.html", "a.xml"] {
        folder.write(name, &text);
        for threads in [1, 3] {
            assert!(
                folder.run(&format!("replace list {name} --with X -j{threads}")).stdout()
                    == expected,
                "{name}"
            );
        }
    }
}

#[test]
fn any_markup_comes_back_as_it_was_but_for_its_names() {
    let parts = [
        " Ora ",
        " Ora ",
        "<",
        ">",
        "<b>",
        "</b>",
        "<p ",
        "x=",
        "'",
        "\"",
        "<!--",
        "-->",
        "<![CDATA[",
        "]]>",
        "<?",
        "<!DOCTYPE ",
        "&",
        "&amp;",
        "<script>",
        "</script>",
        "<style>",
        "/*",
        "\\",
        "\n",
        "\n\n",
        "*",
        "`",
        "[",
        "](",
        ")",
        "]:",
        "> ",
        "---\n",
        "é",
        "|",
        "\t",
        "data:image/png;base64,",
        "{",
        "url(",
    ];
    let folder = Folder::with_list("Ora\n");
    folder.write("none", "Zed\n");
    let mut random = fastrand::Rng::with_seed(7);
    for number in 0..1500 {
        let text =
            String::from_iter((0..random.usize(..14)).map(|_| random.choice(parts).unwrap()));
        folder.write(&format!("in/{number}.{}", ["html", "xml", "md"][number % 3]), text);
    }
    folder.run("replace none in --with X --keep-pictures --output-dir same").status(0);
    assert!(folder.tree("same") == folder.tree("in"));
    folder.run("replace list in --with Q --output-dir safe").status(0);
    folder.run("replace list safe --with Q --check").prints("").status(0);
    for command in ["search", "missing", "tag --spans", "filter --prose", "search --context 3"] {
        folder.run(&format!("{command} list in")).status(0);
    }
}
