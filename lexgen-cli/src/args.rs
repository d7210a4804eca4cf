//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use lexgen_core::runtime::{Stream, Tables};
use lexgen_core::{Backend, GraphFormat, Limits};

use crate::build::Prefix;

/// Builds, runs, checks and compares lexers written as .ron specs.
#[derive(Parser)]
#[command(
    name = "lexgen-cli",
    version,
    after_help = "\
Example:
  lexgen-cli lex grammars/calc.ron input.txt

Exit status: 0 fine; 1 the answer is no; 2 bad spec, tables, usage or I/O."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Add a small working lexer to a crate, or make a crate with one
    #[command(after_help = "\
Example:
  lexgen-cli init my-language

Exit status: 0 done; 1 done, with warnings to read; 2 refused, and nothing changed.")]
    Init(InitArgs),
    /// Compile a spec to binary tables (.lxt), a Rust module (.rs) or a C header (.h)
    #[command(after_help = "\
Example:
  lexgen-cli build grammars/calc.ron -o src/calc.rs
  lexgen-cli build --all --check")]
    Build(BuildArgs),
    /// Tokenize files, or standard input
    #[command(
        after_help = "Example:\n  echo '1 + x' | lexgen-cli lex grammars/calc.ron --format jsonl"
    )]
    Lex(LexArgs),
    /// See a spec's tokens in the browser as you write it
    #[command(
        after_help = "Example:\n  lexgen-cli play grammars/calc.ron grammars/samples/calc.txt"
    )]
    Play(PlayArgs),
    /// Analyse a spec
    #[command(
        after_help = "Example:\n  lexgen-cli check grammars/c.ron --deny-warnings --unmatched"
    )]
    Check(CheckArgs),
    /// Prove that two specs lex alike, or show an input on which they differ
    #[command(after_help = "Example:\n  lexgen-cli diff old.ron new.ron")]
    Diff(DiffArgs),
    /// Draw a spec's automaton
    #[command(
        after_help = "Example:\n  lexgen-cli graph grammars/json.ron --rule Number | dot -Tsvg > number.svg"
    )]
    Graph(GraphArgs),
    /// Write a spec from a logos enum, or from a flex or lrlex file
    #[command(after_help = "\
Example:
  lexgen-cli import src/token.rs -o src/token.ron

Exit status: 0 written; 1 written, with warnings about what is left to do; 2 nothing written.")]
    Import(ImportArgs),
    /// Move a crate or workspace from logos to lexgen, in place
    #[command(after_help = "\
Example:
  lexgen-cli migrate --dry-run

Exit status: 0 done; 1 done, with warnings to read; 2 refused, and nothing changed.")]
    Migrate(MigrateArgs),
    /// Match one pattern against a text
    #[command(after_help = "Example:\n  lexgen-cli match '(ab)*ac' ababac --trace")]
    Match(MatchArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lexgen-cli completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct InitArgs {
    /// The crate's folder; if it has no Cargo.toml, a crate is made there
    #[arg(value_name = "DIR", default_value = ".")]
    pub folder: PathBuf,
    /// Keep the changes without running `cargo check`
    #[arg(long)]
    pub no_check: bool,
    #[command(flatten)]
    pub core: CoreArgs,
}

#[derive(Args)]
pub struct BuildArgs {
    /// The .ron spec; or with --all, the folder to search [default there: .]
    #[arg(value_name = "SPEC|DIR", required_unless_present = "all")]
    pub source: Option<PathBuf>,
    /// The file to write; it ends in .lxt, .rs or .h
    #[arg(short, long, value_name = "OUT", required_unless_present = "all")]
    pub output: Option<PathBuf>,
    /// Generate again every module below DIR, from the spec and flags that it names
    #[arg(long, conflicts_with_all = ["output", "backend", "force", "prefix", "yylex"])]
    pub all: bool,
    /// Which engines a Rust module holds
    #[arg(long, value_enum, default_value = "auto")]
    pub backend: BackendArg,
    /// What the names in a C header start with [default: the file's name]
    #[arg(long, value_name = "NAME")]
    pub prefix: Option<Prefix>,
    /// Add a `yylex` for bison to a C header
    #[arg(long)]
    pub yylex: bool,
    /// Write nothing; exit 1 if a file is missing or stale
    #[arg(long)]
    pub check: bool,
    /// Replace OUT even if lexgen did not write it
    #[arg(long, conflicts_with = "check")]
    pub force: bool,
}

/// The flags of `build` that a committed module names.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct ModuleFlags {
    #[arg(long, value_enum, default_value = "auto")]
    pub backend: BackendArg,
    #[command(flatten)]
    pub limits: LimitArgs,
}

impl ModuleFlags {
    /// The fewest that say this.
    pub fn spell(backend: BackendArg, limits: &Limits) -> Vec<String> {
        let values = |it: &Limits| {
            [
                ("spec-bytes", it.spec_bytes),
                ("nesting", it.nesting),
                ("repetition", it.repetition as usize),
                ("expansion", it.expansion),
                ("states", it.states),
                ("memory", it.memory),
                ("work", it.work),
            ]
        };
        let usual = values(&Limits::default());
        let changed = values(limits).into_iter().filter(|limit| !usual.contains(limit));
        let backend = backend.to_possible_value().filter(|_| backend != BackendArg::Auto);
        let backend = backend.map(|it| format!("--backend={}", it.get_name()));
        backend
            .into_iter()
            .chain(changed.map(|(name, value)| format!("--max-{name}={value}")))
            .collect()
    }
}

#[derive(Args)]
pub struct LexArgs {
    /// A .ron spec, or .lxt tables
    pub spec: PathBuf,
    /// The inputs; none, or `-`, means standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How to print the items
    #[arg(long, value_enum, default_value = "text")]
    pub format: LexFormat,
    /// The mode to start in
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Add each token's named groups; needs a .ron spec and `--format jsonl`
    #[arg(long)]
    pub groups: bool,
    /// Count a CR with no LF after it as the end of a line, as editors do
    #[arg(long)]
    pub lone_cr: bool,
    /// The most errors to show for each input
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub max_errors: usize,
    /// The most bytes that one token and its lookahead may take
    #[arg(long, value_name = "BYTES", default_value_t = Stream::<&Tables>::DEFAULT_LIMIT)]
    pub max_token_bytes: usize,
}

#[derive(Args)]
pub struct PlayArgs {
    /// The .ron spec; the page follows it each time that you save it
    pub spec: PathBuf,
    /// A text to start with, or `-` for standard input; the file is never written
    pub input: Option<PathBuf>,
    /// The port on 127.0.0.1; by default, any that is free
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Print the address, and open no browser
    #[arg(long)]
    pub no_open: bool,
}

#[derive(Args)]
pub struct ImportArgs {
    /// A Rust file with a `#[derive(Logos)]` enum, or a .l file
    pub file: PathBuf,
    /// The .ron spec to write
    #[arg(short, long)]
    pub output: PathBuf,
    /// The tool that the file is for; by default it is told from the file
    #[arg(long, value_enum)]
    pub from: Option<Tool>,
    /// Which enum, if the file has several: NAME, module::NAME or NAME:LINE
    #[arg(long = "enum", value_name = "NAME")]
    pub enum_name: Option<String>,
    /// Which logos to follow; by default it is told from Cargo.toml, Cargo.lock or the enum
    #[arg(long, value_enum, value_name = "VERSION")]
    pub logos_version: Option<LogosVersion>,
    /// A folder to look in for a flex file's headers
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub header_folders: Vec<PathBuf>,
    /// Replace the output if it exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct MigrateArgs {
    /// The folder that has the Cargo.toml
    #[arg(value_name = "DIR", default_value = ".")]
    pub folder: PathBuf,
    /// Print the changes as a diff, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Generate the modules in a build script, so that none is committed
    #[arg(long)]
    pub build_script: bool,
    /// Go on even if git could not undo the changes
    #[arg(long)]
    pub allow_dirty: bool,
    /// Keep the changes without running `cargo check`
    #[arg(long)]
    pub no_check: bool,
    #[command(flatten)]
    pub core: CoreArgs,
}

/// Where a crate is to get lexgen-core from. With neither, it is the source of this program.
#[derive(Args)]
#[group(multiple = false)]
pub struct CoreArgs {
    /// Depend on the lexgen-core in this folder
    #[arg(long, value_name = "DIR")]
    pub path: Option<PathBuf>,
    /// Depend on the lexgen-core in this git repository
    #[arg(long, value_name = "URL")]
    pub git: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Tool {
    Logos,
    Flex,
    Lrlex,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum LogosVersion {
    #[value(name = "0.12")]
    V12,
    #[value(name = "0.13")]
    V13,
    #[value(name = "0.14")]
    V14,
    #[value(name = "0.15")]
    V15,
    #[value(name = "0.16")]
    V16,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The .ron spec
    pub spec: PathBuf,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Exit 1 if there are warnings
    #[arg(long)]
    pub deny_warnings: bool,
    /// List every two rules that match the same text
    #[arg(long)]
    pub overlaps: bool,
    /// Show the shortest input that no rule matches
    #[arg(long)]
    pub unmatched: bool,
    /// List the rules that can make the lexer back up any distance
    #[arg(long)]
    pub backup: bool,
}

#[derive(Args)]
pub struct DiffArgs {
    /// One .ron spec
    pub old: PathBuf,
    /// Another
    pub new: PathBuf,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct GraphArgs {
    /// The .ron spec
    pub spec: PathBuf,
    /// The language to write
    #[arg(long, value_enum, default_value = "dot")]
    pub format: GraphFormatArg,
    /// Draw only this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Draw only the states that lead to rules with this name
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Show in each state what is left of each rule
    #[arg(long)]
    pub derivatives: bool,
}

#[derive(Args)]
pub struct MatchArgs {
    /// The pattern
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
    /// The text; without it, all of standard input
    #[arg(allow_negative_numbers = true)]
    pub text: Option<String>,
    /// Find the leftmost-longest match, and do not require the whole text to match
    #[arg(long)]
    pub find: bool,
    /// Print the derivative after each character
    #[arg(long)]
    pub trace: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Bytes in a spec
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().spec_bytes)]
    max_spec_bytes: usize,
    /// Depth of groups, repetitions and fragments
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The count in a repetition
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().repetition)]
    max_repetition: u32,
    /// Pieces in all patterns, with fragments written out
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().expansion)]
    max_expansion: usize,
    /// States before minimisation
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
    /// Bytes of terms and transitions
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().memory)]
    max_memory: usize,
    /// Steps of work on terms
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().work)]
    max_work: usize,
}

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Self {
        let mut limits = Self::default();
        limits.spec_bytes = args.max_spec_bytes;
        limits.nesting = args.max_nesting;
        limits.repetition = args.max_repetition;
        limits.expansion = args.max_expansion;
        limits.states = args.max_states;
        limits.memory = args.max_memory;
        limits.work = args.max_work;
        limits
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LexFormat {
    /// A line for each token; errors go to standard error
    Text,
    /// A JSON object for each token or error
    Jsonl,
    /// Only the number of tokens
    Count,
    /// The input itself, with its tokens and errors in colour, and a legend
    Color,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BackendArg {
    /// The fastest for most specs
    Auto,
    /// The window scanner on tables, which is the quickest to compile
    Tables,
    /// Only direct code
    Code,
}

impl From<BackendArg> for Backend {
    fn from(arg: BackendArg) -> Self {
        match arg {
            BackendArg::Auto => Self::Auto,
            BackendArg::Tables => Self::Tables,
            BackendArg::Code => Self::Code,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormatArg {
    Dot,
    Mermaid,
}

impl From<GraphFormatArg> for GraphFormat {
    fn from(arg: GraphFormatArg) -> Self {
        match arg {
            GraphFormatArg::Dot => Self::Dot,
            GraphFormatArg::Mermaid => Self::Mermaid,
        }
    }
}
