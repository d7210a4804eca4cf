//! `lexgen-cli init`: a small lexer that works, in a new crate or in one that is there.

mod edits;
mod new_crate;

use std::path::{Path, PathBuf};

use cargo_metadata::{Edition, Package};

use crate::args::InitArgs;
use crate::console::{Answer, Console, Failure};
use crate::project::changes::Changes;
use crate::project::core_source::{CoreSource, relative, with_slashes};
use crate::project::packages::{depends_on, has_library, metadata, root_file};
use crate::project::text_file::{File, shown};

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
    let plan = Plan::new(&args.folder, &core, is_new);
    let plan = match plan.and_then(|plan| plan.changes.write().map(|()| plan)) {
        Err(Failure::Message(message)) if is_new => {
            return Err(Failure::Message(format!("{message} after cargo had made the crate")));
        }
        outcome => outcome?,
    };
    console.tell(&plan.summary(&args.folder, &core, is_new));
    Ok(Answer::Yes)
}

struct Plan {
    /// The crate's, in canonical form.
    folder: PathBuf,
    spec: PathBuf,
    changes: Changes,
}

impl Plan {
    fn new(given: &Path, core: &CoreSource, is_new: bool) -> Result<Self, Failure> {
        let read = |path: &Path| File::read(path).map_err(|error| refusal(path, error));
        let folder = given.canonicalize().map_err(|error| refusal(given, error))?;
        let manifest = read(&folder.join("Cargo.toml"))?;
        let package = package_of(&folder, &manifest).map_err(|reason| refusal(given, reason))?;
        let root = root_file(&package).ok_or_else(|| refusal(given, "no library or program"))?;
        let root = read(root)?;

        let spec = root.folder().join("lexer.ron");
        let lexer = root.folder().join("lexer.rs");
        let script = folder.join("build.rs");
        let mut changes = Changes::default();
        let wanted = [&spec, &lexer, &root.folder().join("lexer/mod.rs"), &script];
        if let Some(taken) = wanted.into_iter().find(|path| !changes.is_free(path)) {
            let reason = format!("{} is there already; {BY_HAND}", shown(taken, &folder));
            return Err(refusal(given, reason));
        }
        let with_dependencies = edits::add_dependencies(&manifest.text, core.setting(&folder));
        changes.edit(&manifest, with_dependencies.map_err(|reason| refusal(given, reason))?);
        let with_module = if is_new {
            Ok(MAIN.into())
        } else {
            edits::declare_module(&root.text, has_library(&package))
        };
        changes.edit(&root, with_module.map_err(|reason| refusal(&root.path, reason))?);
        changes.create(script, build_script(&relative(&spec, &folder)));
        changes.create(lexer, LEXER.into());
        changes.create(spec.clone(), SPEC.into());
        Ok(Self { folder, spec, changes })
    }

    fn summary(&self, given: &Path, core: &CoreSource, is_new: bool) -> String {
        let Self { folder, spec, changes } = self;
        let list = |paths: Vec<&Path>| {
            paths.into_iter().map(|path| shown(path, folder)).collect::<Vec<_>>().join(", ")
        };
        let edited = if is_new { "made a crate with" } else { "edited" };
        let place = if given == Path::new(".") { "" } else { ", in that folder" };
        let mut lines = vec![
            format!("{edited} {}", list(changes.edited().collect())),
            format!("wrote {}", list(changes.created().collect())),
        ];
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

fn package_of(folder: &Path, manifest: &File) -> Result<Package, String> {
    let is_wanted =
        |it: &Package| it.manifest_path.canonicalize().is_ok_and(|it| it == manifest.path);
    let package = metadata(folder, &["--no-deps"])?.packages.into_iter().find(is_wanted);
    match package {
        None => Err("this is a workspace; name a member's folder, or a new one".into()),
        Some(it) if it.edition == Edition::E2015 => {
            Err("the crate needs the 2018 edition or later".into())
        }
        Some(it) if depends_on(&it, "lexgen-core") => {
            Err(format!("the crate uses lexgen-core already; {BY_HAND}"))
        }
        Some(package) => Ok(package),
    }
}

fn build_script(spec: &Path) -> String {
    format!(
        "//! Generates the lexer, and again whenever its spec changes.\n\n\
         fn main() {{\n    lexgen_core::build::generate({:?});\n}}\n",
        with_slashes(spec)
    )
}
