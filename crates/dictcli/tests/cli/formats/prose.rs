//! A correction breaks no code and no link.

use super::rewrites;
use crate::folder::Folder;

const STYLE: &str = "whitelist\tallowlist\nweb site\twebsite\n";

/// In each text, the `W`s are corrected and the `w`s stay.
#[track_caller]
fn corrects(name: &str, texts: &[&str]) {
    for text in texts {
        let with = |new| text.replace("§w", "whitelist").replace("§W", new);
        rewrites(STYLE, "", name, &[(&with("whitelist"), &with("allowlist"))]);
    }
}

#[test]
fn markdown() {
    corrects(
        "a.md",
        &[
            "A §W, `§w` and [§W](/§w).\n\n```\n§w\n```\n",
            "# §W {#§w}\n\n    §w\n\n- [x] §W\n  ~~~§w\n  §w\n  ~~~\n",
            "[§W][§w], [§w] and ![§W](§w.png \"§W\")[^§w]\n\n[§w]: /§w '§W'\n[^§w]: §W\n",
            "<https://a.org/§w> https://a.org/§w?§w www.§w.org §w@a.org (§W)",
            "<code>§w</code> <span class='§w' title='§W'>§W</span> <!-- §w -->\n\n<pre>\n§w\n\n§w\n</pre>\n\n§W",
            "---\n§w: §W\nlist:\n  - §W\n  - §w: \"§W\" # §w\nurl: https://a.org/§w\n---\n§W",
            "+++\n§w = \"§W\"\n+++\n{{ site.§w }} {% §w %} §W",
            "See /docs/§w, ./§w/a, a.org/§w and §W/other, [[§w]], $§w$ and \\§w.",
            "import §w from 'a'\n\n<Card kind={§w}/> §W",
        ],
    );
    rewrites(
        STYLE,
        "",
        "a.md",
        &[(
            "A *web* site, a web `site`, a web [site](/a)",
            "A *website*, a web `site`, a web [site](/a)",
        )],
    );
}

#[test]
fn html_and_xml() {
    corrects(
        "a.html",
        &[
            "<p id=§w>§W <a href='/§w' title='§W'>§W</a><img alt=\"§W\"> <kbd>§w</kbd>",
            "<pre><b>§w</b></pre><script>§w</script><style>.§w {}</style><§w>§W",
        ],
    );
    corrects(
        "a.xml",
        &[
            "<§w key='§w'><para>§W <code>§w</code></para><programlisting><![CDATA[§w]]></programlisting></§w>",
            "<item>&lt;a class=\"§w\"&gt;§W&lt;/a&gt;</item>",
        ],
    );
}

#[test]
fn mail() {
    corrects("a.eml", &["Subject: §W\nX-Kind: §w\n\n§W https://a.org/§w §w@a.org\n"]);
}

#[test]
fn the_hits_that_are_left_are_counted() {
    let folder = Folder::with_list(STYLE);
    folder.write("a.md", "whitelist `whitelist` [a](/whitelist)\n");
    let ran = folder
        .run("replace list a.md")
        .says_once(&["left 2 hits outside prose", "--template '{label}'"]);
    ran.prints("allowlist `whitelist` [a](/whitelist)\n");
    for flags in ["--template {label}", "--read-as text"] {
        folder
            .run(&format!("replace list a.md {flags}"))
            .gives("allowlist `allowlist` [a](/allowlist)\n");
    }
}

#[test]
fn any_command_can_ask_for_it() {
    let folder = Folder::with_list(STYLE);
    folder.write(
        "a.md",
        "`whitelist` odd\n\nA whitelist\n\n```\nwhitelist code\n```\nhttp://a/whitelist",
    );
    folder.run("search -c list a.md").gives("4\n");
    folder.run("search list a.md --prose").gives("3:3:whitelist\tallowlist\n");
    folder.run("filter list a.md --prose -n").gives("3:A whitelist\n");
    folder.run("replace list a.md --prose --mask --check").prints("3:3:whitelist\tallowlist\n");
    folder.run("missing list a.md").prints("1:13:odd\n3:1:A\n");
}
