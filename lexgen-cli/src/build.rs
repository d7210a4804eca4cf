//! `lexgen-cli build`.

use std::io::ErrorKind;

use lexgen_core::report::printable;
use lexgen_core::{Inquiry, Limits, write_whole};

use crate::args::BuildArgs;
use crate::console::{Answer, Console, Failure};
use crate::files;

pub fn run(args: &BuildArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let is_module = args.output.extension().is_some_and(|extension| extension == "rs");
    if !is_module && !files::is_tables(&args.output) {
        return Err(Failure::about(
            &args.output,
            "the output must end in .lxt (tables) or .rs (a Rust module)",
        ));
    }
    let compiled = files::compile(&args.spec, limits, console)?;
    let contents = if is_module {
        // Loading tables needs an allocator anyway.
        console.show(&compiled.inquire(Inquiry::Alloc), args.spec.display());
        compiled.to_rust(args.backend.into()).into_bytes()
    } else {
        compiled.to_lxt()
    };
    if !args.check {
        write_whole(&args.output, &contents)
            .map_err(|error| Failure::about(&args.output, error))?;
        return Ok(Answer::Yes);
    }
    let problem = match std::fs::read(&args.output) {
        Ok(old) if old == contents => return Ok(Answer::Yes),
        // A checkout may have turned the module's line ends into CRLF.
        Ok(old) if is_module && old.iter().filter(|&&byte| byte != b'\r').eq(&contents) => {
            return Ok(Answer::Yes);
        }
        Ok(_) => "is stale",
        Err(error) if error.kind() == ErrorKind::NotFound => "is missing",
        Err(error) => return Err(Failure::about(&args.output, error)),
    };
    let name = printable(args.output.as_os_str().as_encoded_bytes());
    console.tell(&format!("{name} {problem}; run this command without `--check` to write it\n"));
    Ok(Answer::No)
}
