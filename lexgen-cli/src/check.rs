//! `lexgen-cli check`.

use std::io::Write;
use std::path::Path;

use lexgen_core::runtime::Locator;
use lexgen_core::{Compiled, Diagnostics, Inquiry, Limits, Severity, Stats};
use serde_json::{Value, json};

use crate::args::{CheckArgs, Format};
use crate::console::{Answer, Console, Failure, write_json_line};
use crate::files;

pub fn run(args: &CheckArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let result = files::try_compile(&args.spec, limits)?;
    let mut findings =
        vec![result.as_ref().map_or_else(|errors| errors, Compiled::warnings).clone()];
    let asked = [
        (true, Inquiry::Alloc),
        (args.overlaps, Inquiry::Overlaps),
        (args.unmatched, Inquiry::Unmatched),
        (args.backup, Inquiry::Backup),
    ];
    if let Ok(compiled) = &result {
        findings.extend(
            asked
                .iter()
                .filter(|(wanted, _)| *wanted)
                .map(|&(_, inquiry)| compiled.inquire(inquiry)),
        );
    }
    let stats = result.as_ref().ok().map(Compiled::stats);
    match args.format {
        Format::Json => write_json_line(&mut console.out, &to_json(&args.spec, stats, &findings))?,
        Format::Text => {
            findings.iter().for_each(|diagnostics| console.show(diagnostics, args.spec.display()));
            if let Some(Stats {
                derivative_states,
                minimal_states,
                byte_classes,
                table_bytes,
                ..
            }) = stats
            {
                writeln!(
                    console.out,
                    "{minimal_states} states ({derivative_states} before minimisation), {byte_classes} classes, {table_bytes} bytes of tables"
                )?;
            }
        }
    }
    let has = |severity| {
        findings.iter().flat_map(|all| all.iter()).any(|it| it.code.severity() == severity)
    };
    if has(Severity::Error) {
        Err(Failure::Reported)
    } else {
        Ok((!(args.deny_warnings && has(Severity::Warning))).into())
    }
}

fn to_json(spec: &Path, stats: Option<Stats>, findings: &[Diagnostics]) -> Value {
    let mut all = Vec::new();
    for diagnostics in findings {
        let mut locator = Locator::new(diagnostics.source_text());
        for diagnostic in diagnostics.iter() {
            let span = &diagnostic.labels[0].span;
            let [start, end] = [span.start, span.end].map(|offset| locator.locate(offset));
            all.push(json!({
                "severity": diagnostic.code.severity().to_string(),
                "code": diagnostic.code.as_str(),
                "message": diagnostic.message,
                "file": diagnostic.file.as_deref().unwrap_or(spec).to_string_lossy(),
                "line": diagnostic.line,
                "column": diagnostic.column,
                "end_line": diagnostic.line + end.line - start.line,
                "end_column": end.column,
                "witness": diagnostic.witness,
                "help": diagnostic.help,
            }));
        }
    }
    json!({
        "derivative_states": stats.map(|it| it.derivative_states),
        "minimal_states": stats.map(|it| it.minimal_states),
        "byte_classes": stats.map(|it| it.byte_classes),
        "table_bytes": stats.map(|it| it.table_bytes),
        "diagnostics": all,
    })
}
