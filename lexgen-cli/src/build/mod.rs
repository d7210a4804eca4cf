//! `lexgen-cli build`.

mod all;
mod header;
mod job;
mod origin;

use std::path::Path;

use lexgen_core::Limits;
use lexgen_core::runtime::{LoadError, Tables};

use self::header::Head;
use self::job::Job;
use crate::args::BuildArgs;
use crate::console::{Answer, Console, Failure};
use crate::files;

pub fn run(args: &BuildArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let source = args.source.as_deref().unwrap_or(Path::new("."));
    let Some(output) = &args.output else { return all::run(source, args.check, console) };
    if output.extension().is_none_or(|it| it != "rs") && !files::is_tables(output) {
        let problem = "the output must end in .lxt (tables) or .rs (a Rust module)";
        return Err(Failure::about(output, problem));
    }
    if !args.check && !args.force {
        expect_own(output)?;
    }
    Job { spec: source, output, backend: args.backend, limits }.run(args.check, console)
}

/// Refuses a file that holds anything but lexgen's output, of whichever version.
fn expect_own(path: &Path) -> Result<(), Failure> {
    if !path.is_file() {
        return Ok(());
    }
    let head = Head::read(path)?;
    let is_tables = !matches!(Tables::from_bytes(&head.0), Err(LoadError::NotTables));
    if head.0.is_empty() || head.is_of_module() || is_tables {
        return Ok(());
    }
    Err(Failure::about(path, "lexgen did not write this file; `--force` replaces it"))
}
