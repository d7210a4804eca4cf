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
mod sources;
mod written;

use lexgen_core::report::{Report, printable};
use lexgen_core::{Limits, write_whole};

use self::draft::Draft;
use self::sources::{SourceId, Sources};
use crate::args::{ImportArgs, Tool};
use crate::console::{Answer, Console, Failure};
use crate::note::Note;

pub fn run(args: &ImportArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    if args.output.extension().is_none_or(|extension| extension != "ron") {
        return Err(Failure::about(&args.output, "the output must end in .ron"));
    }
    if !args.force && args.output.symlink_metadata().is_ok() {
        return Err(Failure::about(&args.output, "this file exists; `--force` replaces it"));
    }
    let mut sources = Sources::new(limits);
    sources.read(&args.file).map_err(|error| Failure::about(&args.file, error))?;
    let imported = read_draft(args, &mut sources, limits)?
        .and_then(|mut draft| Ok((settle::settle(&mut draft, limits)?.0, draft)));
    let (spec, mut draft) = imported.map_err(|error| {
        sources.show(&[error], Report::error, console);
        Failure::Reported
    })?;
    write_whole(&args.output, spec.as_bytes())
        .map_err(|error| Failure::about(&args.output, error))?;

    let total = draft.rules.iter().filter(|rule| !rule.is_implied).count();
    let whole = draft.rules.iter().filter(|rule| !rule.is_implied && !rule.needs_person).count();
    // Rules that share an action, or stand for one rule of the source, share a warning.
    draft.warnings.sort_by(|a, b| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
    draft.warnings.dedup();
    sources.show(&draft.warnings, Report::warning, console);
    let output = printable(args.output.as_os_str().as_encoded_bytes());
    console.tell(&format!("wrote {output}: {whole} of {total} rules carried over whole\n"));
    Ok(draft.warnings.is_empty().into())
}

fn read_draft(
    args: &ImportArgs,
    sources: &mut Sources,
    limits: &Limits,
) -> Result<Result<Draft, Note>, Failure> {
    let source = &sources[SourceId::MAIN].text.clone();
    let is_rust = args.file.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"));
    let tool = args.from.unwrap_or_else(|| match () {
        () if is_rust || args.enum_name.is_some() => Tool::Logos,
        () if lrlex::is_likely(source) => Tool::Lrlex,
        () => Tool::Flex,
    });
    if tool != Tool::Logos && (args.enum_name.is_some() || args.logos_version.is_some()) {
        return Err(Failure::Message("`--enum` and `--logos-version` are for logos".into()));
    }
    if tool != Tool::Flex && !args.header_folders.is_empty() {
        return Err(Failure::Message("`-I` is for flex".into()));
    }
    let stem = args.file.file_stem().unwrap_or_default().to_string_lossy();
    let name = names::camel_case(&stem).unwrap_or_else(|| "Lexer".into());
    Ok(match tool {
        Tool::Logos => as_utf8(source).and_then(|text| logos::read(text, args, limits)),
        Tool::Lrlex => as_utf8(source).and_then(|text| lrlex::read(text, name, limits)),
        Tool::Flex => flex::read(sources, &args.header_folders, name, limits),
    })
}

fn as_utf8(source: &[u8]) -> Result<&str, Note> {
    std::str::from_utf8(source).map_err(|error| {
        let at = error.valid_up_to();
        Note::new(at..at + 1, "this byte is not valid UTF-8").with_help("save the file as UTF-8")
    })
}
