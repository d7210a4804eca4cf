//! `lexgen-cli migrate`. It works out every change first, and writes only if nothing was refused.
//!
//! [`cargo`] knows packages and manifests, [`rust`] the files of a crate and the paths in them, and
//! [`lexer`] what an enum becomes.

mod cargo;
mod lexer;
mod plan;
mod rust;
mod summary;

use lexgen_core::Limits;

use self::cargo::workspace::Workspace;
use self::plan::Plan;
use crate::args::MigrateArgs;
use crate::console::{Answer, Console, Failure};
use crate::project::core_source::CoreSource;
use crate::project::findings::Findings;
use crate::project::git;
use crate::project::trial::Trial;

pub fn run(args: &MigrateArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    if args.build_script && *limits != Limits::default() {
        let message =
            "a build script has the usual limits; leave out `--build-script`, or the others";
        return Err(Failure::Message(message.into()));
    }
    let core = CoreSource::new(&args.core)?;
    let workspace = Workspace::of(&args.folder)?;
    let mut findings = Findings::default();
    let plan = Plan::new(&workspace, &core, args.build_script, limits, &mut findings)?;
    if findings.has_refusals() {
        findings.show_refusals(&workspace.folder, console);
        console.tell("nothing was changed\n");
        return Err(Failure::Reported);
    }
    let Workspace { folder, listed, .. } = &workspace;
    // Another member may use a lexer of those that change.
    let trial = Trial { folder, workspace: listed, packages: listed.packages.iter().collect() };
    if plan.changes.is_empty() {
        findings.show_warnings(&workspace.folder, console);
        if !workspace.has_lexgen() {
            return Err(Failure::about(&args.folder, "no crate here uses logos"));
        }
        console.tell("no crate here uses logos any more, so nothing is left to change\n");
        return if args.no_check || args.dry_run {
            Ok(Answer::Yes)
        } else {
            trial.confirm(console)
        };
    }
    if !args.allow_dirty && !args.dry_run {
        git::require_clean(folder, plan.changes.edited())?;
    }
    let mut builds = Answer::Yes;
    if args.dry_run {
        plan.changes.print_diff(folder, console)?;
    } else if args.no_check {
        plan.changes.write()?;
    } else {
        builds = trial.write(&plan.changes, console)?;
    }
    findings.show_warnings(&workspace.folder, console);
    console.tell(&summary::of(&plan, &findings, folder, &core, args.dry_run));
    Ok((builds == Answer::Yes && !findings.has_warnings()).into())
}
