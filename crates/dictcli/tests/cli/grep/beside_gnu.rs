//! The same bytes, statuses and messages as GNU grep, on seeded patterns, files and flags.
//! `DICT_GREP_CASES` runs more. What is steered around here is listed in `docs/grep.md`.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::folder::{DICTCLI, Folder, feed, prose};

const WORDS: [&str; 14] =
    ["a", "b", "ab", "A", "aB", "_", "1", "é", "É", "e\u{301}", "Я", "я", "東", "6w"];
const GAPS: [&str; 14] =
    [" ", " ", " ", "  ", "\t", "-", "=", ".", "*", "`", "\\", "—", "\u{A0}", "\r"];
const FLAGS: &str = "-i -i -w -w -w -x -v -v -o -o -c -l -L -q -s -n -n -b -H -h -a -I -Z -m0 -m1 -m2 \
    -m-1 -A0 -A1 -A3 -B1 -B2 -C1 -2 -on -iw --color --color=always --color=always --colour=never \
    --line-buffered --no-ignore-case --label=in --group-separator=~ --no-group-separator \
    --binary-files=text --max-c=3 --silent";
const FOR_FOLDERS: &str = "-r -r -r -R -R --include=*.txt --include=[bc]* --exclude=a* --exclude=*.lo? \
    --exclude=d/c.txt --exclude-dir=e --exclude-dir=d/ --exclude={a,b}.txt";
const FILES: [&str; 6] = ["a.txt", "b.log", "d/c.txt", "d/e/a.log", "d/.hidden", "d/{a,b}.txt"];
const OPERANDS: &str = "a.txt a.txt b.log b.log - - d d/ d// ./d/c.txt d/e absent link";

struct Case {
    locale: &'static str,
    words: Vec<OsString>,
    input: Vec<u8>,
}

/// The bytes that a case is made of. They are few, so that patterns match.
struct Stock {
    pieces: Vec<&'static [u8]>,
    /// Whether a pattern may be given as it is. Any other gets an `a` in front.
    suits: fn(&[u8]) -> bool,
    random: Rng,
}

impl Stock {
    fn phrase(&mut self, most: usize) -> Vec<u8> {
        let len = self.random.usize(..=most);
        (0..len).flat_map(|_| *self.random.choice(&self.pieces).unwrap()).copied().collect()
    }

    fn pattern(&mut self) -> Vec<u8> {
        let pattern = self.phrase(3);
        if pattern.is_empty() && self.random.u8(..4) > 0 {
            return self.pattern();
        }
        if (self.suits)(&pattern) { pattern } else { [b"a", &pattern[..]].concat() }
    }

    fn patterns(&mut self) -> Vec<u8> {
        Vec::from_iter((0..self.random.usize(1..4)).map(|_| self.pattern())).join(&b'\n')
    }

    /// `odd` is what may be put anywhere in it, to make it binary.
    fn text(&mut self, odd: &[u8]) -> Vec<u8> {
        let end = self.random.choice(["\n", "\n", "\n", "\r\n"]).unwrap().as_bytes();
        let lines = (0..self.random.usize(..14)).map(|line| self.phrase([2, 7][line % 2]));
        let mut text = Vec::from_iter(lines).join(end);
        text.extend(end.iter().filter(|_| self.random.u8(..3) > 0));
        for &byte in odd.iter().cycle().take(self.random.usize(..8).saturating_sub(5)) {
            let at = self.random.usize(..=text.len());
            let at = (at..text.len()).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(text.len());
            text.insert(at, byte);
        }
        text
    }
}

fn some_of(words: &'static str, most: usize, random: &mut Rng) -> Vec<&'static str> {
    let words = Vec::from_iter(words.split_whitespace());
    (0..random.usize(..=most)).map(|_| *random.choice(&words).unwrap()).collect()
}

fn case(seed: u64, folder: &Folder) -> Case {
    let random = &mut Rng::with_seed(seed);
    let locale = random.choice(["C", "C.UTF-8"]).unwrap();
    let flags = [some_of(FLAGS, 5, random), some_of(FOR_FOLDERS, 3 * (seed as usize % 2), random)];
    let mut flags = flags.concat();
    // GNU grep 3.8 selects nothing with both, against its manual.
    if flags.contains(&"-v") {
        flags.retain(|&flag| flag != "-m-1");
    }
    let has =
        |starts: &[&str]| flags.iter().any(|flag| starts.iter().any(|it| flag.starts_with(it)));
    let mut pieces = random.choose_multiple(WORDS, 3);
    pieces.extend(random.choose_multiple(GAPS, 2));
    let pieces = pieces.into_iter().map(str::as_bytes).collect();
    let suits: fn(&[u8]) -> bool = match has(&["-w", "-iw"]) {
        // GNU grep sees no word before a match that touches the last one, and a gap inside `—`.
        true if has(&["-o", "--color="]) => |it| it.first().is_some_and(u8::is_ascii_alphanumeric),
        true if locale != "C" => |it| !it.is_empty(),
        _ => |_| true,
    };
    let mut stock = Stock { pieces, suits, random: random.fork() };

    // GNU grep loses its place in the context after a line that it withholds.
    let has_context = has(&["-A", "-B", "-C", "-2"]);
    let odd: &[&[u8]] = if has_context && locale != "C" { &[b"\0"] } else { &[b"\0", b"\xFF"] };
    FILES.iter().for_each(|name| folder.write(name, stock.text(random.choice(odd).unwrap())));

    let mut words = Vec::from_iter(flags.iter().map(OsString::from));
    words.insert(random.usize(..=words.len()), "-F".into());
    let mut operands = Vec::from_iter(some_of(OPERANDS, 3, random).into_iter().map(OsString::from));
    let ways = random.u8(..6);
    if ways == 0 {
        operands.splice(..0, ["--".into(), OsString::from_vec(stock.patterns())]);
    }
    if ways & 1 != 0 {
        words.extend(["-e".into(), OsString::from_vec(stock.patterns())]);
    }
    if ways > 1 {
        let ending: &[u8] = random.choice([&b""[..], b"\n", b"\n", b"\r\n"]).unwrap();
        let list = if random.u8(..20) == 0 { vec![] } else { [&stock.patterns(), ending].concat() };
        folder.write("list", list);
        words.push("-flist".into());
    }
    let words = if ways > 0 && random.bool() { [operands, words] } else { [words, operands] };
    Case { locale, words: words.concat(), input: stock.text(random.choice(odd).unwrap()) }
}

/// The status, the output and the messages, without their program's name or an error's number.
fn outcome(program: &[&str], case: &Case, folder: &Folder) -> (Option<i32>, String, Vec<String>) {
    let mut command = Command::new(program[0]);
    command.args(&program[1..]).args(&case.words).current_dir(folder.path(""));
    for name in ["GREP_COLORS", "GREP_COLOR", "POSIXLY_CORRECT", "LANGUAGE"] {
        command.env_remove(name);
    }
    command.env("LC_ALL", case.locale);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let ran = feed(&mut command, &case.input);
    let message = |line: &str| {
        let (_, said) = line.split_once(": ").unwrap();
        said.split(" (os error").next().unwrap().replace("warning: ", "")
    };
    let output = ran.0.stdout.escape_ascii().to_string();
    (ran.0.status.code(), output, ran.stderr().lines().map(message).collect())
}

#[track_caller]
fn assert_alike(case: &Case, folder: &Folder, name: &str) -> Option<i32> {
    let gnu = outcome(&["grep"], case, folder);
    let ours = outcome(&[DICTCLI, "grep"], case, folder);
    let list = folder.read("list");
    let given = format!("LC_ALL={} {:?} with {}", case.locale, case.words, list.escape_ascii());
    let [gnu_says, we_say] = [&gnu, &ours].map(|outcome| format!("{outcome:?}"));
    assert!(gnu == ours, "{name}: {given}\n GNU: {gnu_says:.1500}\nours: {we_say:.1500}");
    ours.0
}

fn folder() -> Folder {
    let version = Command::new("grep").arg("--version").output().unwrap().stdout;
    assert!(version.starts_with(b"grep (GNU grep) 3."), "this test needs GNU grep");
    let folder = Folder::new();
    folder.write("list", "");
    folder.write("d/e/a.log", "");
    for (link, target) in [("link", "d"), ("d/file-link", "../b.log"), ("d/e/broken", "nowhere")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder
}

#[test]
fn random_patterns_files_and_flags() {
    let cases = std::env::var("DICT_GREP_CASES").map_or(1200, |cases| cases.parse().unwrap());
    let folder = folder();
    let mut statuses = [0; 3];
    for seed in 0..cases {
        let status = assert_alike(&case(seed, &folder), &folder, &format!("seed {seed}"));
        statuses[status.unwrap() as usize] += 1;
    }
    assert!(statuses.iter().all(|&count| count > cases / 10), "{statuses:?}");
}

#[test]
fn files_of_many_batches_and_long_lines() {
    let folder = folder();
    let long = "York".repeat(400);
    let text = prose(150_000);
    let needles = format!("{text}needle\n{}needle {long}\n{text}", "x ".repeat(200_000));
    folder.write("big", &needles);
    (0..300).for_each(|file| folder.write(&format!("many/{file}"), prose(file)));
    folder.write("list", format!("needle\n{long}\nNew York\nzürich 東京\n"));
    let flags = "-n|-c|-iwob|-nC2|-vc|-vn -m70000|-B40000 -m1 -e東京東|-x -eYork -bA3|-iw --color=always|-l|-L";
    for (flags, files) in
        flags.split('|').flat_map(|flags| [(flags, "-r big many big"), (flags, "-")])
    {
        let words = format!("-Fflist {flags} {files}").split(' ').map(OsString::from).collect();
        let case = Case { locale: "C.UTF-8", words, input: needles.clone().into() };
        assert_eq!(assert_alike(&case, &folder, "big"), Some(0));
    }
}

#[test]
fn what_a_shell_can_tell() {
    let folder = folder();
    folder.write("text", "a\nb\na\nc\na\n");
    folder.write("-", "a\n");
    folder.write("binary", [&b"a\0"[..], &b"b\n".repeat(200_000)].concat());
    let scripts = [
        "(G -m1 a; echo; G -m1 -A1 -b a; echo; cat) <text",
        "(G -m0 a; G -c a; cat) <text",
        "cp text out; G a text out >>out; echo $?; G -c a out >>out; cat out; rm out",
        "(cat binary; echo $? >&3) 3>status | G a; cat status; rm status",
        "(cat binary; echo $? >&3) 3>status | G -Ic a; cat status; rm status",
        "(cat binary; echo $? >&3) 3>status | G -m5 a; cat status; rm status",
        "(cat text binary; echo $? >&3) 3>status | G a >/dev/null; cat status; rm status",
        "yes | G -c y /dev/stdin >/dev/null; G a binary absent >/dev/null; echo $?",
        "printf 'a\\351\\n' | LC_ALL=xx_YY.UTF-8 G a | wc -c",
        "for f in '{' ']' '[' '\\'; do echo a >$f; done; for g in '[{]' '[]]' '[' '[!]{]'; do G -rl --include=$g a; done",
        "yes | G -m2 y; yes | G -q y; yes | G -l y; echo $?",
        "echo 'a=b -- -1' | G -o -e=b -e -- -e -1 --regexp a",
        "echo b | G -r a; echo a | G -f - text; G -c -12 a text; G -1n2 c text",
        "ln -s .. d/e/up; G -Rc a d; echo $?; rm d/e/up",
        "echo 'a+b? (c|d) *^$ {1}' | G -o -e 'a+b?' -e '(c|d)' -e '*^$ {1}'",
    ];
    for script in scripts {
        let [gnu, ours] = ["grep", "\"$0\" grep"].map(|program| {
            let ran = folder.shell(&format!("G() {{ {program} \"$@\"; }}; {script}"));
            (ran.stdout().to_owned(), ran.stderr().lines().count(), ran.0.status)
        });
        assert_eq!(gnu, ours, "{script}");
    }
}
