//! `lexgen-cli diff`.

use std::io::Write;

use lexgen_core::report::printable;
use lexgen_core::runtime::{ErrorKind, LexError, Tables};
use lexgen_core::{Comparison, Limits};
use serde_json::{Value, json};

use crate::args::{DiffArgs, Format};
use crate::console::{Answer, Console, Failure, Hex, quoted, write_json_line};
use crate::files;

pub fn run(args: &DiffArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let [old, new] = [&args.old, &args.new].map(|path| files::compile(path, limits, console));
    let (old, new, out) = (old?, new?, &mut console.out);
    match (old.compare(&new), args.format) {
        (Comparison::Equivalent, Format::Text) => {
            writeln!(out, "equivalent: the specs give the same items on every input")?
        }
        (Comparison::Equivalent, Format::Json) => {
            write_json_line(out, &json!({"equivalent": true, "witness": null}))?
        }
        (Comparison::Different(input), Format::Text) => {
            writeln!(out, "the specs differ on {}", quoted(&input))?;
            for (path, compiled) in [(&args.old, &old), (&args.new, &new)] {
                writeln!(out, "{}:", printable(path.as_os_str().as_encoded_bytes()))?;
                lines(compiled.tables(), &input)
                    .iter()
                    .try_for_each(|line| writeln!(out, "  {line}"))?;
            }
            return Ok(Answer::No);
        }
        (Comparison::Different(input), Format::Json) => {
            let report = json!({
                "equivalent": false,
                "witness": String::from_utf8_lossy(&input),
                "witness_hex": Hex(&input).to_string(),
                "old": items(old.tables(), &input),
                "new": items(new.tables(), &input),
            });
            write_json_line(out, &report)?;
            return Ok(Answer::No);
        }
        (verdict, format) => {
            let reason =
                if let Comparison::Undecided(reason) = verdict { reason } else { String::new() };
            if format == Format::Json {
                write_json_line(
                    out,
                    &json!({"equivalent": null, "witness": null, "reason": reason}),
                )?;
            }
            return Err(Failure::Message(format!(
                "no difference was found, but a proof is out of reach: {reason}"
            )));
        }
    }
    Ok(Answer::Yes)
}

/// A rule's message may read just like a built-in one.
fn is_from_rule(error: &LexError) -> bool {
    matches!(error.kind, ErrorKind::Rule(_))
}

fn items(tables: &Tables, input: &[u8]) -> Vec<Value> {
    let items = tables.lex_bytes(input).map(|item| match item {
        Ok(token) => {
            json!({"kind": tables.kind_name(token.kind), "start": token.start, "end": token.end})
        }
        Err(error) => json!({
            "error": error.to_string(),
            "start": error.start,
            "end": error.end,
            "from_rule": is_from_rule(&error),
        }),
    });
    items.collect()
}

fn lines(tables: &Tables, input: &[u8]) -> Vec<String> {
    let items = tables.lex_bytes(input).map(|item| match item {
        Ok(token) => format!(
            "{:?} {} {}",
            token.span(),
            tables.kind_name(token.kind),
            quoted(&input[token.span()])
        ),
        Err(error) => {
            let label = if is_from_rule(&error) { "error rule" } else { "error" };
            format!("{:?} {label}: {}", error.span(), printable(error.to_string().as_bytes()))
        }
    });
    let lines: Vec<String> = items.collect();
    if lines.is_empty() { vec!["no items".into()] } else { lines }
}
