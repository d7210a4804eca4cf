//! `lexgen-cli build`.

mod all;
mod c;
mod header;
mod job;
mod origin;

use std::path::Path;

use lexgen_core::Limits;
use lexgen_core::runtime::{LoadError, Tables};

pub use self::c::Prefix;
use self::header::Head;
use self::job::{Job, Product};
use crate::args::BuildArgs;
use crate::console::{Answer, Console, Failure};
use crate::files;

pub fn run(args: &BuildArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let source = args.source.as_deref().unwrap_or(Path::new("."));
    let Some(output) = &args.output else { return all::run(source, args.check, console) };
    let product = product(args, output).map_err(|problem| Failure::about(output, problem))?;
    if !args.check && !args.force {
        expect_own(output)?;
    }
    Job { spec: source, output, product, limits }.run(args.check, console)
}

fn product(args: &BuildArgs, output: &Path) -> Result<Product, &'static str> {
    match output.extension().and_then(|it| it.to_str()) {
        Some("h") => {
            let prefix = args.prefix.clone().unwrap_or_else(|| Prefix::of_file(output));
            Ok(Product::Header(c::Header { prefix, has_yylex: args.yylex }))
        }
        _ if args.yylex || args.prefix.is_some() => {
            Err("`--yylex` and `--prefix` are for a .h file")
        }
        Some("rs") => Ok(Product::Module(args.backend)),
        _ if files::is_tables(output) => Ok(Product::Tables),
        _ => Err("the output must end in .lxt (tables), .rs (a Rust module) or .h (a C header)"),
    }
}

/// Refuses a file that holds anything but lexgen's output, of whichever version.
fn expect_own(path: &Path) -> Result<(), Failure> {
    if !path.is_file() {
        return Ok(());
    }
    let head = Head::read(path)?;
    let is_tables = !matches!(Tables::from_bytes(&head.0), Err(LoadError::NotTables));
    if head.0.is_empty() || head.is_of_module() || head.is_of_c_header() || is_tables {
        return Ok(());
    }
    Err(Failure::about(path, "lexgen did not write this file; `--force` replaces it"))
}
