//! Seeded texts and records whose hits are known as they are made.

use std::sync::LazyLock;

use dictcore::Dictionary;
use fastrand::Rng;

pub static NAMES: LazyLock<Dictionary> = LazyLock::new(|| {
    let mut builder = dictc::Builder::new(Default::default());
    for (term, label) in [("Ann Lee", "p"), ("Lee Roy", "p"), ("José", "q\"r"), ("1234", "")] {
        builder.add_labelled(term, label).unwrap();
    }
    builder.build().unwrap()
});

/// Unions of hits, each with its first hit's term and characters.
const UNIONS: [(&str, &str, usize); 5] = [
    ("Ann Lee", "Ann Lee", 7),
    ("ANN\nlee Roy", "Ann Lee", 7),
    ("José", "José", 4),
    ("jose\u{301}", "José", 5),
    ("1234", "1234", 4),
];
const WORDS: [&str; 4] = ["x", "Annie", "é", "Josés"];
const GAPS: [&str; 10] = [" ", " ", "\n", "\"", "\\", ", ", ";", "\t", " 🚀 ", " & "];

/// A text in parts, each of which is a union of hits or has none.
pub struct Text(pub Vec<(&'static str, Option<(&'static str, usize)>)>);

impl Text {
    pub fn new(random: &mut Rng, most_words: usize) -> Self {
        let mut parts = Vec::new();
        for _ in 0..random.usize(..=most_words) {
            let (union, term, len) = random.choice(UNIONS).unwrap();
            parts.push(if random.bool() {
                (union, Some((term, len)))
            } else {
                (random.choice(WORDS).unwrap(), None)
            });
            parts.push((random.choice(GAPS).unwrap(), None));
        }
        parts.truncate(parts.len().saturating_sub(random.usize(..2)));
        Self(parts)
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|part| part.0).collect()
    }

    pub fn replaced(&self, new: impl Fn(&str) -> String) -> String {
        self.0
            .iter()
            .map(|&(text, hit)| if hit.is_some() { new(text) } else { text.into() })
            .collect()
    }

    /// As `spell` writes each character, and the same with `new` for each union.
    pub fn spelled(&self, new: &str, mut spell: impl FnMut(char) -> String) -> [String; 2] {
        let mut texts = [String::new(), String::new()];
        for (text, hit) in &self.0 {
            let raw: String = text.chars().map(&mut spell).collect();
            texts[1] += if hit.is_some() { new } else { &raw };
            texts[0] += &raw;
        }
        texts
    }

    /// Each hit's start and end in characters, and its term.
    pub fn spans(&self) -> Vec<(usize, usize, &'static str)> {
        let mut spans = Vec::new();
        let mut at = 0;
        for (text, hit) in &self.0 {
            spans.extend(hit.map(|(term, len)| (at, at + len, term)));
            at += text.chars().count();
        }
        spans
    }
}

pub fn in_json(c: char, random: &mut Rng) -> String {
    match random.u8(..4) {
        0 => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
        _ => serde_json::to_string(&c).map(|quoted| quoted[1..quoted.len() - 1].into()).unwrap(),
    }
}

/// Escaped for a URL, then for HTML, then for JSON, here and there.
pub fn in_every_escape(c: char, random: &mut Rng) -> String {
    let in_url: String = match random.u8(..5) {
        0 => c.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        _ => c.into(),
    };
    let in_html = |c| match (c, random.u8(..8)) {
        ('&', _) => "&amp;".into(),
        ('é', 1..4) => "&eacute;".into(),
        (_, 0) => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    in_url.chars().map(in_html).collect::<String>().chars().map(|c| in_json(c, random)).collect()
}

/// Records with four texts, of which the first and the last two are searched.
pub struct Corpus {
    pub texts: Vec<[Text; 4]>,
    pub header: String,
    /// Each as it is written, and with `[x]` for each searched union.
    pub records: Vec<[String; 2]>,
}

pub const SEARCHED: [usize; 3] = [0, 2, 3];

impl Corpus {
    /// In `shapes`, `$` stands for each text in turn.
    fn new(
        random: &mut Rng,
        header: String,
        shapes: &[String],
        spell: impl Fn(&Text, &mut Rng) -> [String; 2],
    ) -> Self {
        let texts: Vec<_> =
            (0..random.usize(1..6)).map(|_| [0; 4].map(|_| Text::new(random, 3))).collect();
        let line_end = random.choice(["\n", "\r\n"]).unwrap();
        let record = |texts: &[Text; 4]| {
            let shape = random.choice(shapes).unwrap().clone() + line_end;
            let mut record = [shape.clone(), shape];
            for (place, text) in texts.iter().enumerate() {
                let spellings = spell(text, random);
                record[0] = record[0].replacen('$', &spellings[0], 1);
                record[1] =
                    record[1].replacen('$', &spellings[usize::from(SEARCHED.contains(&place))], 1);
            }
            record
        };
        Self { records: texts.iter().map(record).collect(), header, texts }
    }

    /// The fields `a` and `c.d` are searched.
    pub fn json_lines(random: &mut Rng) -> Self {
        let shapes = [
            r#"{"a":"$","b":"$","c":{"d":["$","$"]}}"#,
            r#" { "\u0061" : "$", "José": 1234, "b": "$", "c": {"a": 1234, "d": [ "$" , "$", 1e3, null ]} } "#,
        ];
        Self::new(random, String::new(), &shapes.map(String::from), |text, random| {
            text.spelled("[x]", |c| in_json(c, random))
        })
    }

    /// The columns `a`, `c` and `d` are searched.
    pub fn table(random: &mut Rng, delimiter: char) -> Self {
        let [header, shape] =
            ["a,b,c,d\n", "$,$,$,$"].map(|row| row.replace(',', &delimiter.to_string()));
        Self::new(random, header, &[shape], |text, random| {
            let spellings =
                text.spelled("[x]", |c| if c == '"' { "\"\"".into() } else { c.into() });
            let is_quoted = text.plain().contains([delimiter, '"', '\n']) || random.u8(..4) == 0;
            spellings.map(|cell| if is_quoted { format!("\"{cell}\"") } else { cell })
        })
    }

    /// 0 is as it is written, and 1 redacted.
    pub fn file(&self, which: usize) -> String {
        self.records.iter().fold(self.header.clone(), |file, record| file + &record[which])
    }
}
