//! What the page is told about the spec.

use std::path::Path;

use lexgen_core::report::printable;
use lexgen_core::{Diagnostic, Diagnostics, Severity};
use serde::Serialize;

use super::field_text::FieldText;
use super::watch::Latest;

const MOST_FINDINGS: usize = 100;

/// Small enough to be asked for several times a second.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Pulse {
    revision: u64,
    is_compiling: bool,
}

pub fn pulse(latest: &Latest) -> Pulse {
    Pulse {
        revision: latest.compiled.0,
        is_compiling: latest.findings.is_none() || latest.compiled < latest.saved,
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SpecStatus {
    path: String,
    /// Of the last good spec; empty if there has been none.
    modes: Vec<String>,
    error_count: usize,
    warning_count: usize,
    /// Errors come first.
    findings: Vec<Finding>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Finding {
    severity: String,
    code: &'static str,
    message: String,
    /// As a terminal shows it.
    excerpt: String,
    help: Option<String>,
    witness: Option<Witness>,
}

#[derive(Serialize)]
struct Witness {
    input: FieldText,
    mode: Option<String>,
}

pub fn spec(path: &Path, latest: &Latest) -> SpecStatus {
    let path = printable(path.as_os_str().as_encoded_bytes());
    let tables = latest.last_good.as_ref().map(|compiled| compiled.tables());
    let modes = tables.into_iter().flat_map(|it| it.modes().map(|mode| it.mode_name(mode).into()));
    let all = latest.findings.as_deref();
    let count = |severity: Severity| {
        all.map_or(0, |all| all.iter().filter(|it| it.code.severity() == severity).count())
    };
    let reads_utf8 = tables.is_none_or(|tables| tables.is_utf8());
    SpecStatus {
        modes: modes.collect(),
        error_count: count(Severity::Error),
        warning_count: count(Severity::Warning),
        findings: all.map(|all| findings(all, &path, reads_utf8)).unwrap_or_default(),
        path,
    }
}

fn findings(all: &Diagnostics, path: &str, reads_utf8: bool) -> Vec<Finding> {
    let mut rendered: Vec<(&Diagnostic, String)> =
        all.iter().zip(all.render_each(path, false)).collect();
    rendered.sort_by_key(|(it, _)| it.code.severity() != Severity::Error);
    let finding = |(diagnostic, text): (&Diagnostic, String)| Finding {
        severity: diagnostic.code.severity().to_string(),
        code: diagnostic.code.as_str(),
        message: printable(diagnostic.message.as_bytes()),
        excerpt: excerpt(&text),
        help: diagnostic.help.as_ref().map(|help| printable(help.as_bytes())),
        witness: witness(diagnostic, reads_utf8),
    };
    rendered.into_iter().take(MOST_FINDINGS).map(finding).collect()
}

/// A report without its heading and its help, which the page shows as prose.
fn excerpt(report: &str) -> String {
    let is_drawn = |line: &&str| !line.trim_start().starts_with('=') && !line.is_empty();
    let mut lines: Vec<&str> = report.lines().skip(1).take_while(is_drawn).collect();
    if lines.last().is_some_and(|line| line.trim() == "│") {
        lines.pop();
    }
    lines.join("\n")
}

fn witness(diagnostic: &Diagnostic, reads_utf8: bool) -> Option<Witness> {
    let text = diagnostic.witness.as_ref().filter(|text| !text.is_empty())?;
    let as_bytes = text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<u8>>>();
    let bytes = as_bytes.filter(|_| !reads_utf8).unwrap_or_else(|| text.clone().into_bytes());
    Some(Witness { input: FieldText::new(&bytes), mode: diagnostic.witness_mode.clone() })
}
