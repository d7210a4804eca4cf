//! `build --all`: finds the committed modules below a folder.

use std::path::Path;

use lexgen_core::report::printable;
use walkdir::{DirEntry, WalkDir};

use super::header::Head;
use super::job::{Job, Product};
use crate::console::{Answer, Console, Failure};
use crate::project::core_source::core_in;

/// A module that cannot be generated does not keep the others from it.
pub fn run(folder: &Path, only_checks: bool, console: &mut Console) -> Result<Answer, Failure> {
    if !folder.is_dir() {
        return Err(Failure::about(folder, "`--all` needs a folder to search"));
    }
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let mut outcomes = Vec::new();
    for entry in entries.filter_entry(|entry| entry.depth() == 0 || !is_foreign(entry)) {
        let outcome = match entry {
            Ok(entry) => visit(&entry, only_checks, console),
            Err(error) => Err(Failure::Message(error.to_string())),
        };
        outcomes.extend(outcome.map_err(|failure| console.complain(&failure)).transpose());
    }
    if outcomes.is_empty() {
        let name = printable(folder.as_os_str().as_encoded_bytes());
        console.tell(&format!("no module below {name} names a spec\n"));
    }
    match outcomes.contains(&Err(())) {
        true => Err(Failure::Reported),
        false => Ok((!outcomes.contains(&Ok(Answer::No))).into()),
    }
}

/// Whether it is a hidden folder, cargo's output, a vendored crate, or a checkout of lexgen.
fn is_foreign(entry: &DirEntry) -> bool {
    let (path, name) = (entry.path(), entry.file_name());
    entry.file_type().is_dir()
        && (name.as_encoded_bytes().starts_with(b".")
            || core_in(path).is_some()
            || name == "target" && path.with_file_name("Cargo.toml").exists()
            || ["CACHEDIR.TAG", ".cargo-checksum.json"].iter().any(|it| path.join(it).exists()))
}

/// `None` if it is no module that names a spec.
fn visit(
    entry: &DirEntry,
    only_checks: bool,
    console: &mut Console,
) -> Result<Option<Answer>, Failure> {
    let output = entry.path().strip_prefix(".").unwrap_or(entry.path());
    if !entry.file_type().is_file() || output.extension().is_none_or(|it| it != "rs") {
        return Ok(None);
    }
    let head = Head::read(output)?;
    if !head.is_of_module() {
        return Ok(None);
    }
    if head.is_of_early_module() {
        let problem = "this module is from before modules named their spec; \
                       run `lexgen-cli build SPEC.ron -o` with this file, once";
        return Err(Failure::about(output, problem));
    }
    let Some((spec, flags)) = head.recipe(output)? else { return Ok(None) };
    if !spec.is_file() {
        return Err(Failure::about(output, format_args!("its spec, {}, is gone", spec.display())));
    }
    let job = Job {
        spec: &spec,
        output,
        product: Product::Module(flags.backend),
        limits: &flags.limits.into(),
    };
    job.run(only_checks, console).map(Some)
}
