//! `lexgen-cli match`.

use std::io::{self, Read, Write};
use std::ops::Range;

use lexgen_core::regex::{Captures, TooComplex};
use lexgen_core::{Limits, Regex, decode_utf16};
use serde_json::{Map, Value, json};

use crate::args::{Format, MatchArgs};
use crate::console::{Answer, Console, Failure, quoted, write_json_line};

/// The most of a group's text that is shown.
const LONGEST_SHOWN: usize = 200;

/// The state of a match after one character.
struct Step {
    offset: usize,
    character: char,
    derivative: Regex,
    matched: bool,
    possible: bool,
}

pub fn run(args: &MatchArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let regex = Regex::with_limits(&args.pattern, limits).map_err(|errors| {
        console.show(&errors, "<pattern>");
        Failure::Reported
    })?;
    let text = args.text.clone().map_or_else(standard_input, Ok)?;
    let too_complex = |_: TooComplex| {
        Failure::Message(format!(
            "matching this pattern takes too much work; the limit is {}; raise it with `--max-work`",
            limits.work
        ))
    };
    let span =
        if args.find { regex.try_find(&text).map_err(too_complex)? } else { Some(0..text.len()) };
    let captures = match span.clone() {
        Some(span) => regex.try_captures_at(&text, span).map_err(too_complex)?,
        None => None,
    };
    let trace = args.trace.then(|| trace(&regex, &text, span.map_or(0, |span| span.start)));
    match args.format {
        Format::Text => write_text(&mut console.out, &regex, &text, captures.as_ref(), trace)?,
        Format::Json => write_json_line(&mut console.out, &to_json(captures.as_ref(), trace))?,
    }
    Ok(captures.is_some().into())
}

fn standard_input() -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let read =
        decode_utf16(io::stdin().lock()).and_then(|mut source| source.read_to_end(&mut bytes));
    read.map_err(|error| Failure::Message(format!("<stdin>: {error}")))?;
    String::from_utf8(bytes).map_err(|error| {
        let at = error.utf8_error().valid_up_to();
        Failure::Message(format!(
            "<stdin>: byte {at} is not valid UTF-8; the text may be in another encoding"
        ))
    })
}

/// The steps from offset `start` until the text ends or a match becomes impossible.
fn trace(regex: &Regex, text: &str, start: usize) -> impl Iterator<Item = Step> {
    // The character before the match is fed first, for assertions to look back on.
    let before = text[..start].chars().next_back();
    let mut matcher =
        Regex::sequence(before.map(Regex::character).into_iter().chain([regex.clone()])).matcher();
    matcher.feed(&before.map(String::from).unwrap_or_default());
    text[start..].char_indices().scan(true, move |possible, (offset, character)| {
        possible.then(|| {
            matcher.feed(character.encode_utf8(&mut [0; 4]));
            *possible = matcher.can_match();
            Step {
                offset: start + offset,
                character,
                matched: matcher.is_match(),
                derivative: matcher.derivative(),
                possible: *possible,
            }
        })
    })
}

fn write_text(
    out: &mut impl Write,
    regex: &Regex,
    text: &str,
    captures: Option<&Captures>,
    trace: Option<impl Iterator<Item = Step>>,
) -> io::Result<()> {
    if let Some(steps) = trace {
        writeln!(out, "{:>11}  {regex}", "start")?;
        for Step { offset, character, derivative, matched, possible } in steps {
            let remark = match (matched, possible) {
                (true, _) => "    (matches here)",
                (_, false) => "    <- a match is impossible from here",
                _ => "",
            };
            writeln!(out, "{offset:>6} {:>4}  {derivative}{remark}", format!("{character:?}"))?;
        }
    }
    let Some(captures) = captures else { return writeln!(out, "no match") };
    let describe = |span: Option<Range<usize>>| match span {
        None => "took no part".into(),
        Some(span) if span.len() > LONGEST_SHOWN => format!("{span:?}"),
        Some(span) => format!("{span:?} {}", quoted(text[span.clone()].as_bytes())),
    };
    writeln!(out, "match {}", describe(captures.get(0)))?;
    for (number, span) in captures.iter().enumerate().skip(1) {
        writeln!(out, "  group {number}: {}", describe(span))?;
    }
    captures
        .named()
        .try_for_each(|(name, span)| writeln!(out, "  group {name}: {}", describe(span)))
}

fn to_json(captures: Option<&Captures>, trace: Option<impl Iterator<Item = Step>>) -> Value {
    let pair = |span: Option<Range<usize>>| json!(span.map(|span| [span.start, span.end]));
    let groups: Vec<Value> = captures.into_iter().flat_map(Captures::iter).map(pair).collect();
    let named: Map<_, _> = captures
        .into_iter()
        .flat_map(Captures::named)
        .map(|(name, span)| (name.into(), pair(span)))
        .collect();
    let mut report = json!({"matched": captures.is_some(), "groups": groups, "named": named});
    if let Some(steps) = trace {
        let step = |step: Step| {
            json!({
                "offset": step.offset,
                "character": step.character,
                "derivative": step.derivative.to_string(),
                "matched": step.matched,
                "possible": step.possible,
            })
        };
        report["trace"] = steps.map(step).collect();
    }
    report
}
