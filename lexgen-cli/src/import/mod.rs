//! `lexgen-cli import`. A reader for each tool makes a [`Draft`], [`settle`] checks it, and
//! [`written`] writes it out.

mod budget;
pub mod draft;
mod flex;
pub mod logos;
mod lrlex;
pub mod names;
mod regex;
pub mod settle;
mod written;

use std::path::Path;

use lexgen_core::report::{Report, printable};
use lexgen_core::{Limits, decode_utf16, write_whole};

use self::draft::Draft;
use crate::args::{ImportArgs, Tool};
use crate::console::{Answer, Console, Failure};
use crate::files::read_bounded;
use crate::note::{Note, show};

pub fn run(args: &ImportArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    if args.output.extension().is_none_or(|extension| extension != "ron") {
        return Err(Failure::about(&args.output, "the output must end in .ron"));
    }
    if !args.force && args.output.symlink_metadata().is_ok() {
        return Err(Failure::about(&args.output, "this file exists; `--force` replaces it"));
    }
    let source = read_source(&args.file, limits)?;
    let name = printable(args.file.as_os_str().as_encoded_bytes());
    let imported = read_draft(args, &source, limits)?
        .and_then(|mut draft| Ok((settle::settle(&mut draft, limits)?.0, draft)));
    let (spec, mut draft) = imported.map_err(|error| {
        show(console, &name, &source, &[error], Report::error);
        Failure::Reported
    })?;
    write_whole(&args.output, spec.as_bytes())
        .map_err(|error| Failure::about(&args.output, error))?;

    let total = draft.rules.iter().filter(|rule| !rule.is_implied).count();
    let whole = draft.rules.iter().filter(|rule| !rule.is_implied && !rule.needs_person).count();
    // Rules that share an action, or stand for one rule of the source, share a warning.
    draft.warnings.sort_by(|a, b| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
    draft.warnings.dedup();
    show(console, &name, &source, &draft.warnings, Report::warning);
    let output = printable(args.output.as_os_str().as_encoded_bytes());
    console.tell(&format!("wrote {output}: {whole} of {total} rules carried over whole\n"));
    Ok(draft.warnings.is_empty().into())
}

/// The file as UTF-8 or in a legacy encoding, with no byte-order mark and with `\n` line ends.
fn read_source(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let bytes = std::fs::File::open(path)
        .and_then(decode_utf16)
        .and_then(|file| read_bounded(file, limits.spec_bytes))
        .map_err(|error| Failure::about(path, error))?;
    if bytes.len() > limits.spec_bytes {
        return Err(Failure::about(
            path,
            "the file is too large; `--max-spec-bytes` raises the limit",
        ));
    }
    let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = text.split(|&byte| byte == line_end).map(|it| it.strip_suffix(b"\r").unwrap_or(it));
    Ok(lines.collect::<Vec<&[u8]>>().join(&b'\n'))
}

fn read_draft(
    args: &ImportArgs,
    source: &[u8],
    limits: &Limits,
) -> Result<Result<Draft, Note>, Failure> {
    let is_rust = args.file.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"));
    let tool = args.from.unwrap_or_else(|| match () {
        () if is_rust || args.enum_name.is_some() => Tool::Logos,
        () if lrlex::is_likely(source) => Tool::Lrlex,
        () => Tool::Flex,
    });
    if tool != Tool::Logos && (args.enum_name.is_some() || args.logos_version.is_some()) {
        return Err(Failure::Message("`--enum` and `--logos-version` are for logos".into()));
    }
    let stem = args.file.file_stem().unwrap_or_default().to_string_lossy();
    let name = names::camel_case(&stem).unwrap_or_else(|| "Lexer".into());
    Ok(match tool {
        Tool::Logos => as_utf8(source).and_then(|text| logos::read(text, args, limits)),
        Tool::Lrlex => as_utf8(source).and_then(|text| lrlex::read(text, name, limits)),
        Tool::Flex => flex::read(source, name, limits),
    })
}

fn as_utf8(source: &[u8]) -> Result<&str, Note> {
    std::str::from_utf8(source).map_err(|error| {
        let at = error.valid_up_to();
        Note::new(at..at + 1, "this byte is not valid UTF-8").with_help("save the file as UTF-8")
    })
}
