//! Messages and mailboxes.

use super::rewrites;
use crate::folder::Folder;

const NAMES: &str = "José Díaz\nAnn Lee\nMay\nSubject\n";
const ENVELOPE: &str = "From a@example.org Wed May  1 10:00:00 2024\n";

fn multipart(kind: &str, parts: &[&str]) -> String {
    let parts = String::from_iter(parts.iter().map(|part| format!("\n--b\n{part}")));
    format!("Content-Type: multipart/{kind}; boundary=b\n{parts}\n--b--\n")
}

#[test]
fn each_part_is_decoded() {
    let folder = Folder::with_list(NAMES);
    let mail = "Subject: =?utf-8?q?Jos=C3=A9_D=C3=ADaz?=\nContent-Type: text/plain; charset=iso-8859-1\n\
                Content-Transfer-Encoding: quoted-printable\n\nDear Jo=\ns=E9 D=EDaz\n";
    folder.write("a.eml", mail);
    folder.run("search -c list a.eml").gives("2\n");
    folder.run("search list a.eml").gives("1:1:Subject:José Díaz\n1:6:body:José Díaz\n");
    folder.run("search list a.eml --format csv").gives(
        "path,part,start,end,line,column,text,id,term,labels\na.eml,Subject,0,11,1,1,José Díaz,1,José Díaz,\n\
         a.eml,body,5,16,1,6,José Díaz,1,José Díaz,\n",
    );
    folder.write("cur/17.M1.host:2,S", format!("Received: by a\n{mail}"));
    folder.run("search -c list cur").gives("cur/17.M1.host:2,S:2\n");
    for (charset, body) in [
        ("utf-7", &b"Jos+AOk- D+AO0-az"[..]),
        ("us-ascii", "José Díaz".as_bytes()),
        ("macintosh", b"Jos\x8E D\x92az"),
    ] {
        folder.write(
            "a.eml",
            [format!("Content-Type: text/plain; charset={charset}\n\n").as_bytes(), body].concat(),
        );
        folder.run("search -c list a.eml").gives("1\n");
    }
}

#[test]
#[rustfmt::skip]
fn headers_stay_valid() {
    rewrites(NAMES, "--with [name]", "a.eml", &[
        ("To: Ann Lee <ann.lee@a.org>, b@a.org (Ann Lee),\n \"Bob\" <c@annlee.org>\n", "To: \"[name]\" <\"[name]\"@a.org>, b@a.org ([name]),\n \"Bob\" <c@_name_.org>\n"),
        ("From: Ann Lee annlee@a.org\r\nX-By: Ann\r\n\tLee\r\n\r\nx", "From: \"[name]\" \"[name]\"@a.org\r\nX-By: [name]\r\n\r\nx"),
        ("Subject: =?utf-8?b?Sm9zww==?=\n =?utf-8?q?=A9_D=C3=ADaz_=C3=A0?=\n", "Subject: =?utf-8?b?W25hbWVdIMOg?=\n"),
        ("Date: 1 May 2024\nReceived: by a; 1 May 2024\nSubject: x\n", "Date: 1 May 2024\nReceived: by a; 1 May 2024\nSubject: x\n"),
        ("Received: by a; 1 May 2024 (from <annlee@a.org>)\nReceived: by a; for Ann Lee\n", "Received: by a; 1 May 2024 (from <[name]@a.org>)\nReceived: by a; for [name]\n"),
        ("Content-Disposition: attachment; filename*0*=utf-8''Jos%C3%A9; filename*1*=_D%C3%ADaz.txt\n\nx", "Content-Disposition: attachment;\n filename=\"[name].txt\"\n\nx"),
        ("From ann.lee@a.org Wed May  1 2024\nA: b\n\nc\n", "From [name]@a.org Wed May  1 2024\nA: b\n\nc\n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn only_the_changed_parts_are_encoded_again() {
    let odd = "Content-Transfer-Encoding: base64\n\nbm8g\nb25l";
    let html = |body| format!("Content-Type: text/html\nContent-Transfer-Encoding: base64\n\n{body}");
    let inner = |text| format!("Content-Type: message/rfc822\n\nTo: {text}\n\n{text}");
    let mail = |body, text| multipart("mixed", &[odd, &html(body), &inner(text)]).replace("b\n\n--b", &format!("b\n\n{text}\n--b")) + text;
    rewrites(NAMES, "--with X", "a.eml", &[
        (&mail("PGI+QW5uPC9iPiBMZWU=", "Ann Lee"), &mail("PGI+WDwvYj4=", "X")),
        ("Content-Transfer-Encoding: base64\n\nQW5uIExlZQ\n-- \nAnn Lee\n", "Content-Transfer-Encoding: base64\n\nWA==\n-- \nX\n"),
    ]);
    let latin = "Content-Type: text/plain; charset=latin1\nContent-Transfer-Encoding: quoted-printable\n\n";
    rewrites(NAMES, "--with é", "a.eml", &[(&format!("{latin}Ann Lee =E0"), &format!("{latin}=E9 =E0"))]);
    rewrites(NAMES, "--with █", "a.eml", &[
        (&format!("{latin}Ann Lee =E0"), &(latin.replace(" charset=latin1", "\n charset=\"utf-8\"") + "=E2=96=88 =C3=A0")),
        ("To: a\n\nAnn Lee\n", "Content-Transfer-Encoding: quoted-printable\nContent-Type: text/plain;\n charset=\"utf-8\"\nTo: a\n\n=E2=96=88\n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_name_is_found_over_wrapped_and_quoted_lines() {
    let flowed = "Content-Type: text/plain; format=flowed; delsp=yes\n\n";
    rewrites(NAMES, "--with X", "a.eml", &[
        ("To: a\n\n> > to Ann\n> > Lee said\n", "To: a\n\n> > to X\n> >  said\n"),
        (&format!("{flowed}to An \nn Lee\n"), &format!("{flowed}to X \n\n")),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_header_as_people_save_it_is_still_a_header() {
    let encoded = "Content-Transfer-Encoding: base64\n\n";
    for before in ["\nTo: a\n", "To: a\nwrapped by hand\n"] {
        rewrites(NAMES, "--with X", "a.eml", &[(&format!("{before}{encoded}QW5uIExlZQ==\n"), &format!("{before}{encoded}WA==\n"))]);
    }
    rewrites(NAMES, "--with █", "a.eml", &[("To: may@a.org\nX-Sent-Date: 1 May 2024\n", "To: _@a.org\nX-Sent-Date: 1 May 2024\n")]);
    rewrites(NAMES, "--with é", "a.eml", &[("Received: by a; 1 May 2024 (Ann Lee)\n", "Received: by a; 1 May 2024 (=?utf-8?b?w6k=?=)\n")]);
    rewrites(NAMES, "--with From", "a.mbox", &[
        (&format!("{ENVELOPE}To: a\n\nAnn Lee said\n"), &format!("{ENVELOPE}To: a\n\n>From said\n")),
    ]);
}

#[test]
fn apple_mail_keeps_its_length_and_its_properties() {
    let saved = |body, subject| {
        let mail = format!("Content-Transfer-Encoding: base64\n\n{body}\n");
        format!("{:<10}\n{mail}<plist><string>{subject}</string></plist>\n", mail.len())
    };
    rewrites(
        NAMES,
        "--with <",
        "1.emlx",
        &[(&saved("QW5uIExlZQ==", "Ann Lee"), &saved("PA==", "&lt;"))],
    );
}

#[test]
fn a_signature_goes_only_with_a_change() {
    let folder = Folder::with_list(NAMES);
    let signature = "Content-Type: application/pgp-signature\n\nabc";
    let inline = |text| {
        format!(
            "\n-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA1\n\n{text}\n-----BEGIN PGP SIGNATURE-----\na\n-----END PGP SIGNATURE-----"
        )
    };
    let signed: [(&dyn Fn(&'static str) -> String, &str); 3] = [
        (
            &|text| format!("DKIM-Signature: v=1;\n b=abc\nContent-Length: 7\nTo: a\n\n{text}"),
            "To: a\n\nX",
        ),
        (
            &|text| multipart("signed; micalg=a", &[&format!("\n{text}"), signature]),
            "Content-Type: multipart/mixed;\n boundary=\"b\"\n\n--b\n\nX\n--b--\n",
        ),
        (&inline, "\nX\n"),
    ];
    for (mail, unsigned) in signed {
        folder.write("a.eml", mail("Bob"));
        folder.run("replace list a.eml --with X").gives(&mail("Bob"));
        folder.write("a.eml", mail("Ann Lee"));
        folder
            .run("replace list a.eml --with X")
            .prints(unsigned)
            .says_once(&["a.eml: removed 1 signature"]);
    }
}

#[test]
fn a_mailbox_is_filtered_by_messages() {
    let folder = Folder::with_list(NAMES);
    let with = format!("{ENVELOPE}Content-Transfer-Encoding: base64\n\nQW5uIExlZQ==\n\n");
    let without = format!("{ENVELOPE}To: a\n\nFrom here on\nnobody\n\n");
    folder.write("a.mbox", [&*without, &with, &without].concat());
    folder.run("search list a.mbox").gives("a.mbox!message 2:1:1:body:Ann Lee\n");
    folder.run("filter list a.mbox").gives(&with);
    folder.run("filter list a.mbox -v -c").gives("2\n");
    folder.run("filter list a.mbox --output-dir kept --rejected-dir rest").status(0);
    assert_eq!(
        [folder.read("kept/a.mbox"), folder.read("rest/a.mbox")],
        [with.as_bytes(), without.repeat(2).as_bytes()]
    );
    folder
        .run("replace list a.mbox --with X")
        .gives(&[&*without, &with.replace("QW5uIExlZQ", "WA"), &without].concat());
    let diff = folder.run("replace list a.mbox --with X --diff").status(1);
    assert!(diff.stdout().contains("\n-QW5uIExlZQ==\n+WA==\n"));

    let unread = format!("{ENVELOPE}Content-Transfer-Encoding: x-uuencode\n\nabc\n\n");
    folder.write("a.mbox", [&*unread, &without].concat());
    folder
        .run("filter list a.mbox -v")
        .status(2)
        .prints(&without)
        .says_once(&["a.mbox!message 1: body: "]);
}

#[test]
fn what_cannot_be_read_is_an_error() {
    let folder = Folder::with_list(NAMES);
    let base64 = format!("Content-Transfer-Encoding: base64\n\nQUJD\n#{}", "QUJD".repeat(19));
    let uuencoded = format!("\nbegin 644 a.doc\nM{}\n", "A".repeat(60));
    let nested = "Content-Type: message/rfc822\n\n".repeat(9);
    for (mail, cause) in [
        (multipart("encrypted", &["\nabc"]).as_bytes(), "encrypted"),
        (b"Content-Type: application/pkcs7-mime\n\nabc", "encrypted"),
        (b"\n-----BEGIN PGP MESSAGE-----\nabc", "encrypted"),
        (b"Content-Type: text/plain; charset=klingon\n\nJos\xE9", "unknown encoding \"klingon\""),
        (b"Subject: Jos\xE9\n\n", "a.eml: header: "),
        (b"To: a\n\nJos\xE9", "a.eml: body: line 1: not valid UTF-8"),
        (b"Content-Type: multipart/mixed; boundary=a\n\n--b\nContent-Transfer-Encoding: base64\n\nQUJD", "boundary"),
        (b"Content-Type: application/ms-tnef; name=winmail.dat\n\n\x78\x9F\x3E\x22", "a.eml!winmail.dat: "),
        (b"To: a\rSubject: b\r\rc", "CR alone"),
        (b"99\nTo: a\n", "shorter than its first line"),
        (base64.as_bytes(), "base64 data is damaged"),
        (uuencoded.as_bytes(), "uuencoded"),
        (nested.as_bytes(), "limit of 8"),
    ] {
        folder.write("a.eml", mail);
        folder.run("replace list a.eml --with X").fails(&[cause]);
    }
    folder.write("a.eml", b"Subject: Jos\xE9 D\xEDaz\n\nJos\xE9 D\xEDaz");
    folder.run("search -c list a.eml --text-encoding latin1").gives("2\n");
}
