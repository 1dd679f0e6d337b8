//! A user's program on the 256 KiB of stack that the manual promises, under every kernel.
//!
//! Frames are biggest without optimisation, which is how a user's crate builds us by default. So
//! `.ci/platforms` also runs this in that way.

use dictc::Builder;
use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Counts, Dictionary, Fold, Replacer, Settings};

const STACK: usize = 256 << 10;

#[test]
fn every_job_fits_a_small_stack() {
    let program = || {
        walk_in_every_way();
        let folder = tempfile::tempdir().unwrap();
        let name = folder.path().join("places");
        let mut builder = Builder::new(Settings::default());
        let list = "New York\tcity\nYork City\tclub\nZürich\tcity\n東京\tcity\n";
        builder.add_list("places.tsv", list.as_bytes(), &Default::default()).unwrap();
        dictc::save(&builder.build().unwrap(), &name).unwrap();
        let places = Dictionary::open(&name).unwrap();
        places.check().unwrap();
        Kernel::available().for_each(|kernel| do_every_job(&with_kernel(&places, kernel)));
    };
    std::thread::Builder::new().stack_size(STACK).spawn(program).unwrap().join().unwrap();
}

/// Few terms skip text, single words step differently, a big array is prefetched, and each rule
/// adds a stage.
fn walk_in_every_way() {
    let plain = Settings::default;
    let ruled = plain().with_folds(Fold::ALL).with_smart_case(true).with_wildcards(true);
    for (count, ending, settings) in [
        (3, "", plain()),
        (500, "", plain()),
        (500, " ж", plain()),
        (30_000, "abcdefghij", plain()),
        (500, "x*", ruled),
    ] {
        let terms = Vec::from_iter((0..count).map(|number| format!("w{number}{ending}")));
        let dictionary = Builder::from_terms(settings, &terms).unwrap().build().unwrap();
        let text = format!("{} É\u{301} ", terms[2].to_uppercase()).repeat(3000);
        for kernel in Kernel::available() {
            let hits = with_kernel(&dictionary, kernel).find_iter(&text).count();
            assert_eq!(hits, 3000, "{} on {}", terms[2], kernel.name());
        }
    }
}

fn do_every_job(places: &Dictionary) {
    let text = "New\nYork City, ZU\u{308}RICH, 東京";
    let searcher = places.searcher();
    assert_eq!(searcher.find_all(text)[0].range(), 0..8);
    assert_eq!(searcher.overlapping(true).find_all(text).len(), 4);
    assert_eq!(searcher.fuzzy(1).unwrap().find_all("Zürch")[0].edits(), 1);
    assert_eq!(searcher.which_have_hits([text, "Oslo"].map(str::as_bytes)), [true, false]);

    let mut counts = Counts::by_label(places);
    let stream = "Zürich. ".repeat(40_000);
    let on_hit = |hit: dictcore::StreamHit<'_>| {
        counts.add(hit.id());
        Ok(())
    };
    searcher.search_on_this_thread(stream.as_bytes(), on_hit).unwrap();
    let rows = Vec::from_iter(counts.into_rows());
    assert_eq!((rows[0].name(), rows[0].hits()), ("city", 40_000));

    assert_eq!(Replacer::with_labels(places).unwrap().replace("New York City!"), "city City!");
    let mut masked = Vec::new();
    Replacer::masking(places).replace_stream(&b"New York City!"[..], &mut masked).unwrap();
    assert_eq!(masked, b"*************!");

    assert_eq!(places.get("new  YORK").unwrap().text(), "New York");
    assert_eq!(places.starting_with("york").len(), 1);
    assert_eq!(places.near("zurich", 1)[0].term().text(), "Zürich");
}
