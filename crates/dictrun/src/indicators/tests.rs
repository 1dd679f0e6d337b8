//! The anchors of the indicators' finders, against trying every place.

use dictc::indicators::Url;
use dictcore::Dictionary;

use super::addresses::Listed;
use super::hashes::Hashes;
use super::urls::Urls;
use crate::patterns::tests::assert_anchors_lose_nothing;

pub fn indicators() -> Dictionary {
    let terms = [
        "evil.example",
        "192.0.2.1",
        "192.0.2.0/24",
        "2001:db8::/32",
        "evil.example/kit/",
        "http://example.org",
        "bücher.example",
        "d41d8cd98f00b204e9800998ecf8427e",
        "ann[@]example[.]org",
    ];
    dictc::Builder::from_terms(
        dictcore::Settings::default().with_boundary(dictcore::Boundary::Domain),
        terms,
    )
    .unwrap()
    .build()
    .unwrap()
}

#[test]
fn anchors_lose_nothing() {
    let mut listed = Listed::default();
    for [first, last] in [["0.0.0.0", "255.0.0.0"], ["::", "ffff::"]] {
        listed.add(first.parse().unwrap(), last.parse().unwrap(), 0);
    }
    assert_anchors_lose_nothing(&listed.finish(&indicators()));
    assert_anchors_lose_nothing(&Listed::default().finish(&indicators()));
    assert_anchors_lose_nothing(&Hashes(indicators()));
    let mut urls = Urls::new(false);
    for url in ["evil.example/", "bücher.example/", "http://192.0.2.1"] {
        urls.add(&Url::parse(url).unwrap(), 0);
    }
    assert_anchors_lose_nothing(&urls);
}
