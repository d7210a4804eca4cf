//! A generated module allows some lints, which it cannot do where they are forbidden. Denied, they
//! hold for the user's own code as before.

use proc_macro2::TokenTree;
use toml_edit::{DocumentMut, Item, Value};

use super::Host;
use crate::console::Failure;
use crate::project::changes::Changes;
use crate::project::edits::Edits;
use crate::project::findings::Findings;
use crate::project::text_file::File;
use crate::rust_source::tokens::{arguments, inside, is_sign, is_word, span_of, tokens_of, words};
use crate::rust_source::walk::each_run;

/// What modules and `lex_with!` allow of rustc's lints, and the groups that hold those.
const ALLOWED: &str = "deprecated deprecated_safe long_running_const_eval non_camel_case_types \
    non_snake_case nonstandard_style private_bounds private_interfaces unreachable_pub \
    unused_lifetimes unused_qualifications warnings unused";
/// The members of the last.
const UNUSED: &str = "dead_code map_unit_fn path_statements redundant_semicolons unreachable_code \
    unreachable_patterns unused_allocation unused_assignments unused_attributes unused_braces \
    unused_doc_comments unused_features unused_imports unused_labels unused_macro_rules \
    unused_macros unused_must_use unused_mut unused_parens unused_unsafe unused_variables";

/// Modules allow nearly all of clippy's.
fn is_allowed(lint: &str) -> bool {
    lint.starts_with("clippy::") || ALLOWED.split(' ').chain(UNUSED.split(' ')).any(|it| it == lint)
}

/// `root` is the workspace's manifest.
pub fn let_modules_allow(
    host: &Host<'_>,
    root: &File,
    changes: &mut Changes,
    findings: &mut Findings,
) -> Result<(), Failure> {
    if host.around_lexers.is_empty() {
        return Ok(());
    }
    let mut denied: Vec<String> = Vec::new();
    for file in &host.around_lexers {
        changes.edit(file, deny_in_rust(changes.text_of(file), &mut denied));
    }
    let mut inherits = false;
    changes.edit_toml(host.manifest, |manifest| {
        inherits = manifest.get("lints").is_some_and(|lints| lints.get("workspace").is_some());
        deny_in_table(existing(manifest, &["lints"]), &mut denied);
    })?;
    if inherits {
        changes.edit_toml(root, |manifest| {
            deny_in_table(existing(manifest, &["workspace", "lints"]), &mut denied);
        })?;
    }
    for lint in denied {
        findings
            .remark(&format!("`{lint}` is now denied, not forbidden: generated code allows it"));
    }
    Ok(())
}

/// Unlike `Item::get_mut`, it adds no key.
fn existing<'m>(manifest: &'m mut DocumentMut, keys: &[&str]) -> Option<&'m mut Item> {
    keys.iter().try_fold(manifest.as_item_mut(), |item, key| item.as_table_like_mut()?.get_mut(key))
}

fn deny_in_table(lints: Option<&mut Item>, denied: &mut Vec<String>) {
    let tools = lints.and_then(Item::as_table_like_mut).into_iter().flat_map(|it| it.iter_mut());
    for (tool, table) in tools {
        let prefix = if tool.get() == "rust" { String::new() } else { format!("{}::", tool.get()) };
        for (name, setting) in table.as_table_like_mut().into_iter().flat_map(|it| it.iter_mut()) {
            let lint = format!("{prefix}{}", name.get().replace('-', "_"));
            let level =
                if setting.is_table_like() { setting.get_mut("level") } else { Some(setting) };
            let level = level.and_then(Item::as_value_mut);
            if let Some(level) =
                level.filter(|it| it.as_str() == Some("forbid") && is_allowed(&lint))
            {
                let spacing = level.decor().clone();
                *level = Value::from("deny");
                *level.decor_mut() = spacing;
                denied.push(lint);
            }
        }
    }
}

fn deny_in_rust(text: &str, denied: &mut Vec<String>) -> String {
    let mut edits = Edits::new(text);
    each_run(&tokens_of(text).unwrap_or_default(), |run| {
        for (index, token) in run.iter().enumerate() {
            let TokenTree::Group(brackets) = token else { continue };
            let opener = match (&run[..index], &run[index + 1..]) {
                ([.., hash, bang], _) if is_sign(hash, '#') && is_sign(bang, '!') => "#![",
                ([.., hash], item) if is_sign(hash, '#') && may_hold_modules(item) => "#[",
                _ => continue,
            };
            let indent = edits.indent_at(token.span().byte_range().start);
            let between = format!("]{}{indent}{opener}", edits.line_end());
            match &inside(brackets)[..] {
                [name, TokenTree::Group(list)] if is_word(name, "cfg_attr") => {
                    for part in arguments(&inside(list)) {
                        deny_in_attribute(part, ", ", &mut edits, denied);
                    }
                }
                whole => deny_in_attribute(whole, &between, &mut edits, denied),
            }
        }
    });
    edits.apply()
}

/// Whether the item that these tokens start with is a module.
fn may_hold_modules(tokens: &[TokenTree]) -> bool {
    let mut words = tokens.iter().filter(|it| matches!(it, TokenTree::Ident(_)));
    words.find(|it| !is_word(it, "pub")).is_some_and(|it| is_word(it, "mod"))
}

/// `between` parts one attribute from the next.
fn deny_in_attribute(
    attribute: &[TokenTree],
    between: &str,
    edits: &mut Edits<'_>,
    denied: &mut Vec<String>,
) {
    let [level, TokenTree::Group(list)] = attribute else { return };
    let listed = inside(list);
    let (to_deny, kept): (Vec<String>, Vec<String>) =
        arguments(&listed).map(|lint| words(lint).concat()).partition(|lint| is_allowed(lint));
    if !is_word(level, "forbid") || to_deny.is_empty() {
        return;
    }
    if kept.iter().all(|it| it.starts_with("reason=")) {
        edits.replace(level.span().byte_range(), "deny");
    } else {
        let both = format!("forbid({}){between}deny({})", kept.join(", "), to_deny.join(", "));
        edits.replace(span_of(attribute), both);
    }
    denied.extend(to_deny);
}

#[cfg(test)]
mod tests {
    use lexgen_core::Backend;

    use super::*;

    #[test]
    fn every_lint_that_generated_code_allows_is_listed() {
        let mut code = include_str!("../../init/template/lexer.rs.in").to_owned();
        for rust in ["api: Logos", "api: Logos, token: \"T\"", "token: \"T\""] {
            let spec = format!(
                "(name: \"A\", rust: ({rust}), rules: [(name: \"A\", regex: \"(?<g>a)\")])"
            );
            code += &lexgen_core::compile(&spec).unwrap().to_rust(Backend::Auto);
        }
        let lists = code.split("#[allow(").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        let lints: Vec<&str> = lists.flat_map(|list| list.split(", ")).collect();
        assert!(lints.contains(&"dead_code") && lints.iter().all(|it| is_allowed(it)), "{lints:?}");
    }
}
