//! Published test suites.

use std::fs;

use lexgen_core::Regex;
use lexgen_tests::{corpus, generated};

/// The AT&T cases whose syntax is not the `regex` crate's, by pattern, with the reason.
const LEFT_OUT: [(&str, &str); 7] = [
    ("[[-]]", "`[` inside a class opens a nested class"),
    ("[[.NIL.]]", "there are no collating elements, so this is a nested class and no error"),
    ("[[=aleph=]]", "there are no equivalence classes, so this is a nested class and no error"),
    ("a+?", "lazy quantifier"),
    ("(a*?)", "lazy quantifier"),
    ("(a)*?", "lazy quantifier"),
    ("(a*?)*?", "lazy quantifier"),
];

#[test]
#[ignore = "needs ../shared"]
fn the_att_regex_cases_give_the_published_spans() {
    let mut passed = 0;
    for path in corpus::files("../shared/data/att-regex", "dat") {
        let (data, mut pattern) = (fs::read(&path).unwrap(), String::new());
        let data: String = data.into_iter().map(char::from).collect();
        for (number, line) in
            data.lines().enumerate().filter(|(_, line)| !line.starts_with(['#', 'N']))
        {
            let fields: Vec<&str> = line.split('\t').filter(|field| !field.is_empty()).collect();
            let [flags, written, text, expected, ..] = fields[..] else { continue };
            let (flags, place) = (
                flags.rsplit(':').next().unwrap(),
                format!("{}:{}", path.file_name().unwrap().display(), number + 1),
            );
            if written != "SAME" {
                pattern = written.into();
            }
            if !flags.contains('E') {
                continue;
            } else if let Some((_, reason)) = LEFT_OUT.iter().find(|it| it.0 == pattern) {
                println!("left out: {place} {pattern}: {reason}");
                continue;
            }
            // The suite reads bytes. Here each stands for the character of the same number.
            let text = if flags.contains('$') {
                text.replace(r"\n", "\n").replace(r"\x01", "\x01").replace(r"\xff", "\u{ff}")
            } else {
                text.replace("NULL", "")
            };
            let regex =
                Regex::new(&format!("{}{pattern}", if flags.contains('i') { "(?i)" } else { "" }));
            let Ok(regex) = regex else {
                assert_eq!(expected, "BADBR", "{place}");
                passed += 1;
                continue;
            };
            let index = |offset: usize| text[..offset].chars().count();
            let groups = regex.find(&text).map(|span| regex.captures_at(&text, span).unwrap());
            let most = flags
                .trim_start_matches(|c: char| !c.is_ascii_digit())
                .parse()
                .unwrap_or(usize::MAX);
            let spans = groups.iter().flat_map(|it| it.iter().take(most));
            let spans: String = spans
                .map(|it| {
                    it.map_or("(?,?)".into(), |it| {
                        format!("({},{})", index(it.start), index(it.end))
                    })
                })
                .collect();
            assert_eq!(
                spans.trim_end_matches("(?,?)"),
                expected.trim_end_matches("(?,?)").replace("NOMATCH", ""),
                "{place} {pattern}"
            );
            passed += 1;
        }
    }
    assert_eq!(passed, 347);
}

#[test]
#[ignore = "needs ../shared"]
fn every_file_that_json_parsers_must_accept_lexes_with_no_error() {
    let paths = [
        corpus::files("../shared/data/jsontestsuite", "json"),
        corpus::files("../shared/data/json-benchmark", "json"),
    ]
    .concat();
    assert_eq!(paths.len(), 97);
    for (path, module) in paths
        .iter()
        .flat_map(|path| generated::modules("json").into_iter().map(move |module| (path, module)))
    {
        let items = module.lex(&fs::read(path).unwrap());
        assert!(!items.is_empty() && items.iter().all(|item| item.0.is_ok()), "{}", path.display());
    }
}
