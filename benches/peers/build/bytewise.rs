//! Writes a pattern over bytes, in a syntax that re2c, flex and logos all read.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

pub fn bytewise(pattern: &str) -> String {
    write(&regex_syntax::parse(pattern).expect("the pattern is in the regex crate's syntax"), false)
}

fn class(ranges: impl IntoIterator<Item = (u8, u8)>) -> String {
    // NUL is the C lexers' sentinel, which spares them a bounds check. The corpus has none.
    let ranges = ranges.into_iter().filter(|&(_, high)| high > 0);
    format!(
        "[{}]",
        ranges.map(|(low, high)| format!(r"\x{:02x}-\x{high:02x}", low.max(1))).collect::<String>()
    )
}

fn write(hir: &Hir, in_loop: bool) -> String {
    let join = |parts: &[Hir], separator: &str, in_loop| {
        parts.iter().map(|it| write(it, in_loop)).collect::<Vec<_>>().join(separator)
    };
    match hir.kind() {
        HirKind::Literal(bytes) => bytes.0.iter().map(|&byte| class([(byte, byte)])).collect(),
        HirKind::Class(Class::Unicode(set)) => {
            let ascii = set
                .iter()
                .filter(|it| it.start().is_ascii())
                .map(|it| (it.start() as u8, it.end().min('\x7f') as u8));
            let takes_all_wide = set
                .ranges()
                .last()
                .is_some_and(|it| it.start() <= '\u{80}' && it.end() == char::MAX);
            // In a loop the peers need not check UTF-8, which is their fastest form.
            if takes_all_wide && in_loop {
                return class(ascii.chain([(0x80, 0xFF)]));
            }
            let wide = set
                .iter()
                .filter(|it| !it.end().is_ascii())
                .flat_map(|it| Utf8Sequences::new(it.start().max('\u{80}'), it.end()));
            let wide = wide.map(|sequence| {
                sequence.into_iter().map(|it| class([(it.start, it.end)])).collect()
            });
            let parts: Vec<String> =
                [class(ascii)].into_iter().filter(|it| it != "[]").chain(wide).collect();
            format!("({})", parts.join("|"))
        }
        HirKind::Capture(group) => write(&group.sub, in_loop),
        HirKind::Concat(parts) => join(parts, "", in_loop),
        HirKind::Alternation(parts) => {
            match parts.iter().position(|it| matches!(it.kind(), HirKind::Empty)) {
                Some(empty) => format!(
                    "({})?",
                    join(&[&parts[..empty], &parts[empty + 1..]].concat(), "|", in_loop)
                ),
                None => format!("({})", join(parts, "|", in_loop)),
            }
        }
        HirKind::Repetition(it) => {
            let count = match (it.min, it.max) {
                (0, None) => "*".into(),
                (1, None) => "+".into(),
                (0, Some(1)) => "?".into(),
                (min, max) => {
                    format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string()))
                }
            };
            format!("({}){count}", write(&it.sub, in_loop || it.max.is_none()))
        }
        other => panic!("the peers cannot express {other:?}"),
    }
}
