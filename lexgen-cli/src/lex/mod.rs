//! `lexgen-cli lex`. Input is streamed, so memory follows the longest token.

mod error_log;
mod job;
mod output;
mod painter;
mod read_ahead;
mod source;

use std::io::Write;
use std::path::{Path, PathBuf};

use lexgen_core::report::printable;
use lexgen_core::runtime::{ModeId, Tables};
use lexgen_core::{Limits, TokenGroups};

use self::error_log::ErrorLog;
use self::job::{Job, Progress};
use self::output::Printer;
use self::painter::Painter;
use crate::args::{LexArgs, LexFormat};
use crate::console::{Answer, Console, Failure};
use crate::files;

pub fn run(args: &LexArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    if args.groups && (args.format != LexFormat::Jsonl || files::is_tables(&args.spec)) {
        return Err(Failure::Message("`--groups` needs a .ron spec and `--format jsonl`".into()));
    }
    let (tables, mut groups) = if files::is_tables(&args.spec) {
        let bytes = std::fs::read(&args.spec).map_err(|error| Failure::about(&args.spec, error))?;
        (Tables::from_bytes(&bytes).map_err(|error| Failure::about(&args.spec, error))?, None)
    } else {
        let compiled = files::compile(&args.spec, limits, console)?;
        let groups = args.groups.then(|| compiled.token_groups());
        (compiled.into_tables(), groups)
    };
    let mode = args.mode.as_deref().map_or(Ok(ModeId::MAIN), |name| mode_named(&tables, name))?;

    let standard_input = [PathBuf::from("-")];
    let mut outcome = Ok(Answer::Yes);
    for path in if args.files.is_empty() { &standard_input } else { &args.files[..] } {
        let name = if path == Path::new("-") {
            "<stdin>".into()
        } else {
            printable(path.as_os_str().as_encoded_bytes())
        };
        if source::may_wait(path) {
            console.out.flush()?;
        }
        let job = Job {
            args,
            mode,
            name: &name,
            printer: Printer { tables: &tables, file: (args.files.len() > 1).then_some(&name) },
            painter: (args.format == LexFormat::Color).then(|| Painter::new(&tables, args.lone_cr)),
            groups: groups.as_mut().map(TokenGroups::finder),
            log: ErrorLog::new(&name, args.max_errors, console.color),
            progress: Progress::default(),
            console,
        };
        match job.run(path) {
            Ok(Answer::Yes) => {}
            Ok(Answer::No) => outcome = outcome.and(Ok(Answer::No)),
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => {
                console.out.flush()?;
                console.complain(&failure);
                outcome = Err(Failure::Reported);
            }
        }
    }
    outcome
}

fn mode_named(tables: &Tables, name: &str) -> Result<ModeId, Failure> {
    tables.mode(name).ok_or_else(|| {
        let names: Vec<String> =
            tables.modes().map(|it| format!("`{}`", tables.mode_name(it))).collect();
        Failure::Message(format!("there is no mode `{name}`; the spec has {}", names.join(", ")))
    })
}
