//! Indexes that were compiled on another kind of CPU. `.ci/platforms` runs this on Arm.

use std::fs;

use dictcore::Dictionary;
use dictcore::internal::{Kernel, exact_hits, with_kernel};

#[test]
#[ignore = "needs DICT_ELSEWHERE, a folder of lists named NAME.txt and their indexes"]
fn they_have_the_same_bytes_and_find_their_terms() {
    let folder = std::env::var_os("DICT_ELSEWHERE").unwrap();
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let lists = Vec::from_iter(paths.filter(|path| path.extension() == Some("txt".as_ref())));
    assert!(!lists.is_empty());
    for list in lists {
        let theirs = Dictionary::open(list.with_extension("ptn")).unwrap();
        let terms = fs::read_to_string(&list).unwrap();
        let ours =
            dictc::Builder::from_terms(Default::default(), terms.lines()).unwrap().build().unwrap();
        assert!(crate::files(&theirs) == crate::files(&ours), "{list:?}");
        theirs.check().unwrap();

        let text = terms.replace('\n', "\n\n");
        let expected = exact_hits(theirs.searcher(), text.as_bytes());
        assert_eq!(expected.len(), terms.lines().count(), "{list:?}");
        for kernel in Kernel::available() {
            assert!(
                with_kernel(&theirs, kernel).searcher().find_all(&text) == expected,
                "{list:?}"
            );
        }
    }
}
