//! What changed, and what to run next.

use std::path::Path;

use super::plan::Plan;
use crate::project::core_source::CoreSource;
use crate::project::findings::Findings;
use crate::project::text_file::shown;

pub fn of(
    plan: &Plan,
    findings: &Findings,
    folder: &Path,
    core: &CoreSource,
    is_dry_run: bool,
) -> String {
    let (edited, wrote) =
        if is_dry_run { ("would edit", "would write") } else { ("edited", "wrote") };
    let mut lines: Vec<String> = Vec::new();
    lines.extend(plan.changes.edited().map(|path| format!("{edited} {}", shown(path, folder))));
    for lexer in &plan.lexers {
        let files = [&lexer.spec].into_iter().chain(&lexer.module);
        let files: Vec<String> = files.map(|path| shown(path, folder)).collect();
        lines.push(format!("{wrote} {}, for `{}`", files.join(" and "), lexer.enum_name));
    }
    let is_of_lexer = |path: &Path| {
        plan.lexers.iter().any(|it| it.spec == path || it.module.as_deref() == Some(path))
    };
    let others = plan.changes.created().filter(|path| !is_of_lexer(path));
    lines.extend(others.map(|path| format!("{wrote} {}", shown(path, folder))));
    lines.extend(findings.remarks.iter().cloned());
    lines.extend(core.notice());
    if is_dry_run {
        lines.push("nothing was changed; run this without `--dry-run` to do so".into());
        return lines.join("\n") + "\n";
    }
    lines.push("\nNext, run these and commit:\n  cargo fmt --all\n  cargo test --workspace".into());
    if plan.lexers.iter().any(|lexer| lexer.module.is_some()) {
        lines.push(
            "\nAfter you edit a spec, build its module again. Add `--check` and run the same in CI,\n\
             where it fails if a module is stale:"
                .into(),
        );
    }
    for lexer in &plan.lexers {
        let Some(module) = &lexer.module else { continue };
        let [spec, module] = [&lexer.spec, module].map(|it| for_shell(&shown(it, folder)));
        lines.push(format!("  lexgen-cli build {spec} -o {module}"));
    }
    lines.join("\n") + "\n"
}

fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
