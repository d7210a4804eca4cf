//! Random specs that look like real languages, and so get a window scanner.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

const PATTERNS: &[&str] = &[
    // Keywords and prefixes
    "if",
    "i",
    "in|int",
    "(?i)select",
    "continue",
    "continued",
    "(?i-u)[a-c]{2}",
    r"\bfor\b",
    "do(?!;)",
    "if!",
    r"r#[a-z]+",
    "x[0-9]+",
    "_[a-z][a-z0-9_]*",
    "[A-Z][A-Za-z0-9_]*",
    "int[a-z0-9]*",
    "(?i-u)z[0-9][a-z]*",
    "a b",
    // Names and numbers
    "[a-z]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    r"\w+",
    "[a-z0-9-]+",
    r"[a-z]+(?=\()",
    "[^ ,\n]+",
    "[^,\n\"]+",
    "[0-9]+",
    "0|[1-9][0-9]*",
    "[0-9]{1,3}",
    r"[0-9]+\.[0-9]+",
    r"[0-9]+\.(?!\.)",
    "0x[0-9a-f]+",
    "-[0-9]+",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e-?[0-9]+)?",
    r"-?[0-9]+\.[0-9]{1,2}",
    r"[0-9]+(\.[0-9]+)*",
    r"[^\x00-@\[-`{-\x7F]+",
    // Blanks
    " ",
    " +",
    r"\s+",
    r"[ \t]",
    r"([ \n]|\\\n)+",
    r"\r?\n",
    r"\n *",
    " +x",
    r" +(?=\n)",
    r"(?m:^) +",
    // Strings and comments
    r#""[^"]*""#,
    r#"r?"([^"\\\n]|\\.)*""#,
    r#""([^"]|"")*""#,
    r#""""(?~""")""""#,
    r#""[ -!#-~]*"[a-z]?"#,
    "'[^']*'",
    "'.'",
    "'[a-z]+",
    "#.*",
    "//.*",
    r"/\*(?~\*/)\*/",
    r"/\*(?~\*/)",
    "--.*",
    r"\x00.*",
    // Signs
    "[-+*/=<>!.,;()]",
    "[=<>!]=",
    "->|=>|--",
    r"\.\.\.?",
    "<<=?",
    "=+",
    r"<\||<\\",
    r"\(\)",
    "(?s:.)",
    r"\x00",
];

const PIECES: &[&str] = &[
    "if",
    "i",
    "int",
    "SeLeCt",
    "select",
    "continue",
    "continued",
    "continues",
    "aB",
    "for",
    "do",
    "r",
    "x",
    "a",
    "b",
    "zebra",
    "Zebra",
    "_",
    "0",
    "1",
    "12",
    "1234",
    "0x",
    "05",
    "0.5",
    "12.75",
    "-0",
    "-3",
    "e",
    " ",
    " ",
    " ",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\r\n",
    "\\",
    "\"",
    "\"",
    "\"\"\"",
    "\"a b\"",
    "'",
    "'a b'",
    "#",
    "/",
    "*",
    "/*",
    "*/",
    "-",
    "=",
    "<",
    ">",
    "|",
    "!",
    ".",
    ",",
    ";",
    "(",
    ")",
    "é",
    "\u{2028}",
    "\0",
    "\u{FEFF}",
];

/// Any few of the patterns, in any order.
pub fn jumble() -> impl Strategy<Value = String> {
    let outcome = prop_oneof![
        20 => Just(""),
        2 => Just("skip: true"),
        1 => select(&["more: true", "error: \"no\"", "then: Push(\"main\")", "then: Pop"][..]),
    ];
    let patterns = subsequence(PATTERNS, 4..22).prop_shuffle();
    (patterns, vec(outcome, 22), any::<bool>()).prop_map(|(patterns, outcomes, skips_blanks)| {
        let rule = |(index, (pattern, outcome)): (usize, (&&str, &str))| {
            let is_blank =
                pattern.starts_with(' ') || pattern.contains(r"\s") || pattern.contains("[ \\");
            let outcome = if skips_blanks && is_blank { "skip: true" } else { outcome };
            format!("(name: \"K{index}\", regex: {pattern:?}, {outcome}),\n")
        };
        let rules: String = patterns.iter().zip(outcomes).enumerate().map(rule).collect();
        format!("(name: \"Jumble\", rules: [{rules}])")
    })
}

/// Text that such specs have matches in.
pub fn source() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        200 => select(PIECES).prop_map(Vec::from),
        3 => (select(PIECES), 2..80usize).prop_map(|(piece, times)| piece.repeat(times).into_bytes()),
        1 => Just(vec![0xFF]),
    ];
    // Few sorts of piece at a time, so that there are long stretches without an error.
    (vec(piece, 4..30), vec(any::<proptest::sample::Index>(), 0..400)).prop_map(
        |(pieces, picks)| picks.iter().flat_map(|pick| pick.get(&pieces).clone()).collect(),
    )
}

const KEYWORDS: &[&str] = &[
    "i",
    "if",
    "in",
    "int",
    "for",
    "do",
    "select",
    "continue",
    "continued",
    "transaction",
    "not in",
    "a-b",
    "x1",
    "_",
    "If",
    "r#",
    "do!",
];
const SIGNS: &[&str] = &[
    "-", "->", "--", "=", "==", "=>", "<", "<<", "<<=", ".", "...", "(", ")", ",", ";", "*", "/",
    "!",
];
const NAMES: &[&str] = &[
    "[a-z]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    "[A-Za-z_][A-Za-z0-9_-]*",
    "[a-z]+(-[a-z]+)*",
    r"[^\x00-@\[-`{-\x7F]+",
    r"[^\x00-@\[-^`{-\x7F][^\x00-,./:-@\[-^`{-\x7F]*",
    r"[\w--\d]\w*",
];
const BLANKS: &[&str] = &[
    r#"(regex: r"[ \t\r\n]+", skip: true),"#,
    r#"(regex: r"\s+", skip: true),"#,
    r#"(regex: r"([ \n]|#[^\n]*)+", skip: true),"#,
    r#"(regex: " ", skip: true), (name: "Line", regex: r"\n *"),"#,
    r#"(name: "Line", literal: "\n"), (regex: r"\s+", skip: true),"#,
    r#"(name: "Blank", regex: r"\s+"),"#,
];
const OTHERS: &[&str] = &[
    r#"(name: "Number", regex: r"[0-9]+(\.[0-9]+)?"),"#,
    r#"(name: "Negative", regex: "-[0-9]+"),"#,
    r##"(name: "Text", regex: r#"r?"([^"\\\n]|\\.)*""#),"##,
    r#"(regex: r"/\*(?~\*/)\*/", skip: true),"#,
    r#"(name: "Note", regex: "//.*"),"#,
    r#"(name: "Call", regex: r"[a-z]+(?=\()"),"#,
    r#"(name: "Open", literal: "{", then: Push("inner")),"#,
    r#"(literal: "'", more: true, then: Push("quoted")),"#,
];

/// Keywords, names, signs and blanks, and some of numbers, strings, comments and modes.
pub fn usual() -> impl Strategy<Value = String> {
    let input = select(&["input: Utf8", "input: Bytes", "input: Utf8"][..]);
    let keywords = vec((select(KEYWORDS), proptest::bool::weighted(0.1)), 0..10);
    let signs = subsequence(SIGNS, 0..SIGNS.len());
    let rest = (select(NAMES), select(BLANKS), subsequence(OTHERS, 0..OTHERS.len()));
    (input, keywords, any::<bool>(), signs, rest).prop_map(|(input, keywords, any_case, signs, rest)| {
        let (name, blanks, others) = rest;
        let keywords = keywords.into_iter().map(|(text, is_odd)| (text, any_case != is_odd));
        let literals = keywords.chain(signs.into_iter().map(|text| (text, false)));
        let rule = |(index, (text, any_case))| {
            format!("(name: \"K{index}\", literal: {text:?}, ignore_ascii_case: {any_case}),\n")
        };
        let literals: String = literals.enumerate().map(rule).collect();
        let others = others.concat();
        format!(
            r#"(name: "Usual", {input}, rules: [{literals} {blanks} {others} (name: "Name", regex: {name:?})],
            modes: {{
                "inner": [(name: "Close", literal: "}}", then: Pop), (name: "End", literal: "end"), (include: "main")],
                "quoted": [(name: "Quoted", literal: "'", then: Pop), (regex: "[^']+", more: true)],
            }})"#
        )
    })
}

/// Rules for a mode that looks at what comes next, and leaves all else to its `on` rules.
const PEEKING: &[&str] = &[
    r#"regex: " +", skip: true"#,
    r#"regex: r"[ \t]+", skip: true"#,
    r#"name: "Line", literal: "\n""#,
    r#"name: "Line", regex: r"[ \t]*\r?\n""#,
    r#"regex: r"\n *", skip: true"#,
    r#"name: "Slash", literal: "/""#,
    r#"regex: "//.*", skip: true"#,
    r#"name: "Arrow", regex: "->|=>>""#,
    r#"name: "If", literal: "if""#,
    r#"name: "Call", regex: r"[a-z]+\(""#,
    r#"name: "Number", regex: "[0-9]+""#,
    r#"name: "Margin", regex: "(?m:^) +""#,
    r#"regex: "[^*\"]+|\\*", more: true"#,
    r#"regex: "[^*/]|[*/]", more: true"#,
    r#"regex: "[^\"]*\"", more: true"#,
    r#"regex: "[a-z ]+|-[a-z]|-", more: true"#,
    r#"name: "Closed", regex: "\\*/|\"""#,
    r#"regex: "[a-z]+", error: "no""#,
];
const STEPPED_MODES: [&str; 4] = ["main", "m1", "m2", "m3"];

/// The `then` of a rule, with its comma, if it has one.
fn step() -> impl Strategy<Value = String> + Clone {
    let mode = || select(&STEPPED_MODES[..]);
    prop_oneof![
        16 => Just(String::new()),
        12 => mode().prop_map(|mode| format!(", then: Switch({mode:?})")),
        2 => mode().prop_map(|mode| format!(", then: Push({mode:?})")),
        3 => Just(", then: Pop".into()),
        1 => mode().prop_map(|mode| format!(", then: [Switch({mode:?}), Push(\"main\")]")),
    ]
}

/// The rules of a language, less their steps.
fn shared_rules() -> impl Strategy<Value = Vec<String>> {
    let others = [
        r#"name: "Number", regex: r"[0-9]+(\.[0-9]+)?""#,
        r##"name: "Text", regex: r#"r?"([^"\\\n]|\\.)*""#"##,
        r#"name: "Note", regex: "//.*", skip: true"#,
        r#"literal: "/*", more: true"#,
        r#"literal: "'", until: "'", skip: true"#,
        r##"literal: "#", skip: true"##,
        r#"name: "Label", regex: "[a-z]+", trailing: "!""#,
    ];
    let literals = (subsequence(KEYWORDS, 0..8), subsequence(SIGNS, 4..SIGNS.len()));
    (literals, subsequence(others.to_vec(), 0..5)).prop_map(|((keywords, signs), others)| {
        let rule = |(index, text)| format!("name: \"K{index}\", literal: {text:?}");
        let literals = keywords.into_iter().chain(signs).enumerate().map(rule);
        literals.chain(others.into_iter().map(String::from)).collect()
    })
}

/// One language in several modes with steps between them, beside small modes that hand over.
pub fn stepped() -> impl Strategy<Value = String> {
    // Mostly the first of each, so that modes are alike enough to share a window.
    let mostly_first = |all: &'static [&'static str]| prop_oneof![3 => Just(None), 1 => select(all).prop_map(Some)];
    let no_match =
        select(&["", "skip: true", "skip: true", "skip: true", "name: \"Gap\"", "more: true"][..]);
    let extra = select(
        &["", "", "", "", r#"(on: End, name: "Over"),"#, r#"(on: Other, name: "Rest"),"#][..],
    );
    let mode = (
        (any::<bool>(), subsequence(PEEKING, 0..4), vec(step(), 40)),
        (mostly_first(NAMES), mostly_first(BLANKS)),
        (no_match, 0..5usize, extra),
    );
    let usual = (select(NAMES), select(BLANKS), shared_rules(), 0..4usize);
    (usual, vec(mode, 4)).prop_map(|((name, blanks, shared, turn), modes)| {
        let mut written = Vec::new();
        for (index, mode) in modes.into_iter().enumerate() {
            let ((is_small, own, steps), (own_name, own_blanks), (no_match, heir, extra)) = mode;
            // A mode hands over only to one of a lower rank, so that there is no ring.
            let rank = (index + turn) % 4;
            let is_small = is_small && rank > 0 && !own.is_empty();
            let mut rules: Vec<String> = own.iter().take(if is_small { 4 } else { 1 }).map(|&it| it.into()).collect();
            if !is_small {
                rules.extend(shared.iter().cloned());
                rules.push(format!("name: \"Name\", regex: {:?}", own_name.unwrap_or(name)));
            }
            let with_step = |(rule, step): (&String, &String)| format!("({rule}{step}),\n");
            let mut text: String = rules.iter().zip(&steps).map(with_step).collect();
            text += if is_small { "" } else { own_blanks.unwrap_or(blanks) };
            if rank > 0 && !no_match.is_empty() && !extra.contains("Other") {
                let heir = STEPPED_MODES.get(heir).map(|_| STEPPED_MODES[(heir % rank + 4 - turn) % 4]);
                let then = heir.map_or("Pop".into(), |heir| format!("Switch({heir:?})"));
                text += &format!("(on: NoMatch, {no_match}, then: {then}),");
            }
            written.push(text + extra);
        }
        let [main, m1, m2, m3] = &written[..] else { unreachable!() };
        format!(r#"(name: "Stepped", rules: [{main}], modes: {{"m1": [{m1}], "m2": [{m2}], "m3": [{m3}]}})"#)
    })
}

pub fn spec() -> impl Strategy<Value = String> {
    prop_oneof![jumble(), usual()]
}
