//! `lexgen-cli init`: a small lexer that works, in a new crate or in one that is there.

mod edits;
mod new_crate;

use std::path::{Path, PathBuf};

use cargo_metadata::{Edition, Metadata, Package};

use crate::args::InitArgs;
use crate::console::{Answer, Console, Failure};
use crate::project::build_script::{BUILDING, add_dependency, names_script, new_script};
use crate::project::changes::Changes;
use crate::project::core_source::CoreSource;
use crate::project::findings::Findings;
use crate::project::fit::{self, Host};
use crate::project::git;
use crate::project::packages::{depends_on, has_library, holds_crates, metadata, root_file};
use crate::project::text_file::{File, shown};
use crate::project::trial::Trial;

const SPEC: &str = include_str!("template/lexer.ron");
const LEXER: &str = include_str!("template/lexer.rs.in");
const MAIN: &str = include_str!("template/main.rs.in");
const BY_HAND: &str = "run `lexgen-cli init` on a new folder, and copy from there what you need";

pub fn run(args: &InitArgs, console: &mut Console) -> Result<Answer, Failure> {
    let core = CoreSource::new(&args.core)?;
    let is_new = args.folder.join("Cargo.toml").symlink_metadata().is_err();
    if is_new {
        new_crate::create(&args.folder)?;
    }
    let outcome = Plan::new(&args.folder, &core, is_new).and_then(|plan| {
        let builds = plan.write(is_new || args.no_check, console)?;
        plan.findings.show_warnings(&plan.folder, console);
        console.tell(&plan.summary(&args.folder, &core, is_new));
        Ok((builds == Answer::Yes && !plan.findings.has_warnings()).into())
    });
    match outcome {
        Err(Failure::Message(message)) if is_new => {
            Err(Failure::Message(format!("{message} after cargo had made the crate")))
        }
        outcome => outcome,
    }
}

struct Plan {
    /// The crate's, in canonical form.
    folder: PathBuf,
    workspace: Metadata,
    package: Package,
    spec: PathBuf,
    changes: Changes,
    findings: Findings,
}

impl Plan {
    fn new(given: &Path, core: &CoreSource, is_new: bool) -> Result<Self, Failure> {
        let read = |path: &Path| File::read(path).map_err(|error| refusal(path, error));
        let folder = given.canonicalize().map_err(|error| refusal(given, error))?;
        let manifest = read(&folder.join("Cargo.toml"))?;
        let workspace = metadata(&folder, &["--no-deps"]).map_err(|it| refusal(given, it))?;
        let package = package_of(&workspace, &manifest).map_err(|it| refusal(given, it))?.clone();
        let root = root_file(&package).ok_or_else(|| refusal(given, "no library or program"))?;
        let root = read(root)?;

        let [as_file, as_folder] = ["lexer.rs", "lexer/mod.rs"].map(|it| root.folder().join(it));
        let lexer = if holds_crates(root.folder()) { &as_folder } else { &as_file };
        let spec = lexer.with_file_name("lexer.ron");
        let script = folder.join("build.rs");
        let mut changes = Changes::default();
        let wanted = [&spec, &as_file, &as_folder, &script];
        if let Some(taken) = wanted.into_iter().find(|path| !changes.is_free(path)) {
            let reason = format!("{} is there already; {BY_HAND}", shown(taken, &folder));
            return Err(refusal(given, reason));
        }
        changes.edit_toml(&manifest, |document| {
            add_dependency(document, ("dependencies", "alloc"), core, &folder);
            add_dependency(document, BUILDING, core, &folder);
        })?;
        let with_module = if is_new {
            Ok(MAIN.into())
        } else {
            edits::declare_module(&root.text, has_library(&package))
        };
        changes.edit(&root, with_module.map_err(|reason| refusal(&root.path, reason))?);
        changes.create(script, new_script(&[&spec], &folder));
        changes.create(lexer.clone(), LEXER.into());
        changes.create(spec.clone(), SPEC.into());

        let mut findings = Findings::default();
        let host = Host {
            package: &package,
            manifest: &manifest,
            roots: vec![&root],
            around_lexers: vec![&root],
            passes_core_on: !is_new,
        };
        fit::all(&[host], &workspace, core, &mut changes, &mut findings)?;
        git::take_in(&folder, &[], &mut changes)?;
        Ok(Self { folder, workspace, package, spec, changes, findings })
    }

    /// The answer is whether the crate is taken to build.
    fn write(&self, is_trusted: bool, console: &mut Console) -> Result<Answer, Failure> {
        let Self { folder, workspace, package, changes, .. } = self;
        match is_trusted {
            true => changes.write().map(|_| Answer::Yes),
            false => Trial { folder, workspace, packages: vec![package] }.write(changes, console),
        }
    }

    fn summary(&self, given: &Path, core: &CoreSource, is_new: bool) -> String {
        let Self { folder, spec, changes, findings, .. } = self;
        let list = |paths: Vec<&Path>| {
            paths.into_iter().map(|path| shown(path, folder)).collect::<Vec<_>>().join(", ")
        };
        let edited = if is_new { "made a crate with" } else { "edited" };
        let place = if given == Path::new(".") { "" } else { ", in that folder" };
        let mut lines = vec![
            format!("{edited} {}", list(changes.edited().collect())),
            format!("wrote {}", list(changes.created().collect())),
        ];
        lines.extend(findings.remarks.iter().cloned());
        lines.extend(core.notice());
        lines.push(format!("\nNext{place}:"));
        lines.extend(is_new.then(|| "  cargo run".into()));
        lines.push(format!("  cargo test\n  lexgen-cli play {}", shown(spec, folder)));
        if !is_new {
            lines.push(
                "\nYour code can call `lexer::tokens(text)`, and `lexer::report` for an error."
                    .into(),
            );
        }
        lines.join("\n") + "\n"
    }
}

fn refusal(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::about(path, format_args!("{reason}; nothing was changed"))
}

fn package_of<'w>(workspace: &'w Metadata, manifest: &File) -> Result<&'w Package, String> {
    let is_wanted =
        |it: &&Package| it.manifest_path.canonicalize().is_ok_and(|it| it == manifest.path);
    match workspace.packages.iter().find(is_wanted) {
        None => Err("this is a workspace; name a member's folder, or a new one".into()),
        Some(it) if it.edition == Edition::E2015 => {
            Err("the crate needs the 2018 edition or later".into())
        }
        Some(it) if depends_on(it, "lexgen-core") => {
            Err(format!("the crate uses lexgen-core already; {BY_HAND}"))
        }
        Some(_) if names_script(manifest) => Err(format!("Cargo.toml sets `build`; {BY_HAND}")),
        Some(package) => Ok(package),
    }
}
