//! `lexgen-cli`: parses arguments, reads files and prints. The logic is in `lexgen-core`, but for
//! `init`, `import`, `migrate` and `play`, whose dependencies no lexer should have to build.

mod args;
mod build;
mod check;
mod console;
mod diff;
mod files;
mod import;
mod init;
mod lex;
mod matching;
mod migrate;
mod note;
mod play;
mod project;
mod rust_source;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use lexgen_core::{GraphFormat, GraphOptions, Limits};

use crate::args::{Cli, Command, GraphArgs};
use crate::console::{Answer, Console, Failure};

/// Mermaid's default for `maxEdges`.
const MOST_MERMAID_EDGES: usize = 500;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut console = Console::new();
    let result = run(cli.command, &cli.limits.into(), &mut console);
    match console.out.flush().map_err(Failure::from).and(result) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            console.complain(&failure);
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    match command {
        Command::Init(args) => init::run(&args, console),
        Command::Build(args) => build::run(&args, limits, console),
        Command::Lex(args) => lex::run(&args, limits, console),
        Command::Play(args) => play::run(&args, limits, console),
        Command::Check(args) => check::run(&args, limits, console),
        Command::Diff(args) => diff::run(&args, limits, console),
        Command::Graph(args) => graph(args, limits, console),
        Command::Import(args) => import::run(&args, limits, console),
        Command::Migrate(args) => migrate::run(&args, limits, console),
        Command::Match(args) => matching::run(&args, limits, console),
        Command::Completions { shell } => {
            console.out.write_all(completions(shell).as_bytes())?;
            Ok(Answer::Yes)
        }
    }
}

fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lexgen-cli", &mut script);
    // For bash, clap_complete spells the hyphen in our name in two ways, which must agree.
    String::from_utf8_lossy(&script).replace("lexgen__subcmd__cli", "lexgen__cli")
}

fn graph(args: GraphArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    let compiled = files::compile(&args.spec, limits, console)?;
    let mut options = GraphOptions::default();
    (options.format, options.derivatives) = (args.format.into(), args.derivatives);
    (options.mode, options.rule) = (args.mode, args.rule);
    let graph = compiled.graph(&options).map_err(|error| Failure::Message(error.to_string()))?;
    console.out.write_all(graph.as_bytes())?;
    // Labels have their punctuation escaped, so each arrow is an edge.
    let edges = graph.matches(" -->").count();
    if options.format == GraphFormat::Mermaid && edges > MOST_MERMAID_EDGES {
        console.out.flush()?;
        console.tell(&format!(
            "warning: this graph has {edges} edges, and Mermaid refuses more than \
             {MOST_MERMAID_EDGES}; draw a part with `--rule` or `--mode`, or use `--format dot`\n"
        ));
    }
    Ok(Answer::Yes)
}
