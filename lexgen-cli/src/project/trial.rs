//! Keeps changes only if every target that built without them builds with them.

use std::collections::BTreeSet;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use cargo_metadata::diagnostic::DiagnosticLevel;
use cargo_metadata::{Message, Metadata, Package, PackageId};

use super::changes::Changes;
use super::lock_file::LockFile;
use super::packages::{cargo, is_shipped};
use crate::console::{Answer, Console, Failure};

pub struct Trial<'t> {
    /// Where cargo is run, which decides the settings that it reads.
    pub folder: &'t Path,
    pub workspace: &'t Metadata,
    pub packages: Vec<&'t Package>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Features {
    Default,
    All,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Target {
    package: PackageId,
    root: PathBuf,
    is_test: bool,
}

/// One run of `cargo check`.
struct Check {
    features: Features,
    has_passed: bool,
    built: BTreeSet<Target>,
    errors: String,
}

impl Trial<'_> {
    /// The answer is whether the libraries and programs are known to build.
    pub fn write(&self, changes: &Changes, console: &mut Console) -> Result<Answer, Failure> {
        let Metadata { workspace_root, target_directory, .. } = self.workspace;
        let lock = LockFile::read(workspace_root.as_std_path());
        let is_first_build =
            !target_directory.exists() && target_directory.starts_with(workspace_root);
        // Most changes are fine, and then the crate as it was need not be built at all.
        let written = changes.write()?;
        let after = self.check_all(console);
        if after.as_ref().is_ok_and(|checks| checks.iter().all(|it| it.has_passed)) {
            return Ok(Answer::Yes);
        }
        written.undo()?;
        let restore_lock = || lock.restore().map_err(|it| Failure::about(self.folder, it));
        restore_lock()?;
        let after = after?;
        console.tell("that failed; now with the files as they were:\n");
        for check in after.iter().filter(|it| !it.has_passed) {
            let before = self.check(check.features);
            restore_lock()?;
            if !before?.built.is_subset(&check.built) {
                // Git might take it for a change, which would block the next run.
                if is_first_build {
                    let _ = std::fs::remove_dir_all(target_directory);
                }
                console.tell(&check.errors);
                let message = "the crate built before and does not with the changes, so every file \
                               is restored; `--no-check` keeps them";
                return Err(Failure::Message(message.into()));
            }
        }
        changes.write()?;
        Ok(self.verdict(&after, "they did not before either", console))
    }

    /// For a crate with nothing to change, since the run that changed it may have been stopped.
    pub fn confirm(&self, console: &mut Console) -> Result<Answer, Failure> {
        let checks = self.check_all(console)?;
        Ok(self.verdict(&checks, "nothing was changed", console))
    }

    /// Features that exclude each other are common, so only the default ones count here.
    fn verdict(&self, checks: &[Check], excuse: &str, console: &mut Console) -> Answer {
        let Some(check) = checks.first().filter(|it| !it.has_passed) else { return Answer::Yes };
        let builds = |package: &&Package| {
            let shipped = package.targets.iter().filter(|it| is_shipped(it));
            shipped.filter(|it| it.required_features.is_empty()).all(|target| {
                let root = target.src_path.clone().into();
                check.built.contains(&Target { package: package.id.clone(), root, is_test: false })
            })
        };
        let answer = Answer::from(!check.built.is_empty() && self.packages.iter().all(builds));
        console.tell(&match answer {
            Answer::Yes => format!("note: some tests or examples do not build; {excuse}\n"),
            Answer::No => format!("{}warning: some targets do not build; {excuse}\n", check.errors),
        });
        answer
    }

    fn check_all(&self, console: &mut Console) -> Result<Vec<Check>, Failure> {
        console.tell("running `cargo check` on all targets\n");
        let mut checks = vec![self.check(Features::Default)?];
        if self.packages.iter().any(|package| !package.features.is_empty()) {
            console.tell("and with all features\n");
            checks.push(self.check(Features::All)?);
        }
        Ok(checks)
    }

    /// Cargo shows its own progress.
    fn check(&self, features: Features) -> Result<Check, Failure> {
        let failure = |error| Failure::Message(format!("cannot run cargo: {error}"));
        let mut command = cargo();
        command.args(["check", "--all-targets", "--keep-going", "--message-format=json"]);
        command.args((features == Features::All).then_some("--all-features"));
        command.args(self.packages.iter().flat_map(|it| ["--package", &it.id.repr]));
        let output = command.current_dir(self.folder).stderr(Stdio::inherit()).output();
        let output = output.map_err(failure)?;

        let has_passed = output.status.success();
        let mut check =
            Check { features, has_passed, built: BTreeSet::new(), errors: String::new() };
        for message in Message::parse_stream(BufReader::new(&output.stdout[..])).flatten() {
            match message {
                Message::CompilerArtifact(it) if !it.target.is_custom_build() => {
                    let (root, is_test) = (it.target.src_path.into(), it.profile.test);
                    if self.packages.iter().any(|package| package.id == it.package_id) {
                        check.built.insert(Target { package: it.package_id, root, is_test });
                    }
                }
                Message::CompilerMessage(it) if it.message.level == DiagnosticLevel::Error => {
                    // A library is compiled with its tests too, and gives each error twice.
                    let error = it.message.rendered.filter(|it| !check.errors.contains(it));
                    check.errors.extend(error);
                }
                _ => {}
            }
        }
        Ok(check)
    }
}
