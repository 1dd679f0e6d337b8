//! Every kernel gives the exact walker's hits, in a slice and in a stream.

#![no_main]

use std::io::Read;

use dictcore::internal::{BLOCK, Kernel, exact_hits, with_kernel};
use dictcore::{Boundary, Fold, Settings};

/// What the bytes from `0x80` stand for, so that the fuzzer meets hard characters at once.
const HARD: &str = "\u{AD}\u{200D}ـاﬃﷺｶﾞÄ‐\u{2028}．H\u{331} \n\rİẞß\u{212A}Ⱥⱥ’\u{301}\u{323}\u{344}é\u{A0}дД東ー\u{3099}かแ\u{E48}\u{1112}\u{1161}\u{11AB}한🚀\u{FE0F}\u{F900}ſ\u{958}";

fn expand(bytes: &[u8]) -> Vec<u8> {
    let one = |&byte: &u8| {
        HARD.chars()
            .nth(byte.wrapping_sub(0x80).into())
            .map_or(vec![byte], |c| c.to_string().into())
    };
    bytes.iter().flat_map(one).collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[flags, rules, more_rules, padding, cut, ref rest @ ..] = input else { return };
    let flag = |bit: u8| flags >> bit & 1 != 0;
    let rule = |bit: u8| rules >> bit & 1 != 0;
    let boundaries = match rule(7) {
        false => [Boundary::Unicode, Boundary::Unicode, Boundary::AsciiLetters, Boundary::None],
        true => [Boundary::Letters, Boundary::Domain, Boundary::Letters, Boundary::Domain],
    };
    let settings = Settings::default()
        .with_boundary(boundaries[usize::from(flags & 3)])
        .with_case_sensitive(flag(2))
        .with_word_chars(if flag(3) { "-’ー" } else { "" })
        .with_folds((0..).zip(Fold::ALL).filter(|&(bit, _)| rule(bit)).map(|(_, fold)| fold))
        .with_smart_case(rule(4))
        .with_wildcards(rule(5))
        .with_plurals(rule(6))
        .with_language(
            ["en", "ru"].get(usize::from(padding % 8)).and_then(|code| code.parse().ok()),
        );
    // The text is the list again, and whatever follows it.
    let body = expand(rest);
    let list = String::from_utf8_lossy(body.split(|&byte| byte == b'|').next().unwrap());
    let is_allowed = settings.check().is_ok();
    let mut builder = dictc::Builder::new(settings);
    let added = (0..8).cycle().zip(list.split(',')).try_for_each(|(bit, term)| {
        match more_rules >> bit & 1 {
            0 => builder.add(term),
            _ => builder.add_exception(term),
        }
    });
    if !is_allowed || added.is_err() {
        return;
    }
    let dictionary = builder.build().unwrap();
    dictionary.check().unwrap();
    let padding = usize::from(padding);
    let text = [vec![b'~'; if flag(4) { BLOCK - padding } else { padding }], body].concat();

    for kernel in Kernel::available() {
        let dictionary = with_kernel(&dictionary, kernel);
        let searcher = dictionary.searcher().overlapping(flag(5)).within_lines(flag(6));
        let searcher = searcher.fuzzy(if flag(7) { 1 + cut % 2 } else { 0 }).unwrap_or(searcher);
        let expected = exact_hits(searcher, &text);
        assert_eq!(searcher.find_all(&text), expected, "{}", kernel.name());

        let (first, second) = text.split_at(text.len().saturating_sub(cut.into()));
        let mut expected =
            expected.iter().map(|hit| (hit.start() as u64, hit.end() as u64, hit.id()));
        let streamed = searcher.search_on_this_thread(first.chain(second), |hit| {
            assert_eq!(Some((hit.start(), hit.end(), hit.id())), expected.next());
            Ok(())
        });
        assert!(streamed.is_ok() && expected.next().is_none());
    }
});
