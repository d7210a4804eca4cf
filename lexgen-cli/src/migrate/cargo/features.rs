//! Keeps a package's features working once they can no longer name logos.

use std::ops::Range;

use toml_edit::{Item, Table, TableLike, Value};

use super::manifest::{CORE, Entry, string};
use crate::migrate::edits::Edits;

/// `of_logos` has the dependencies that are to go.
pub fn replace_logos(manifest: &Table, of_logos: &[Entry<'_>], edits: &mut Edits<'_>) {
    let table = manifest.get("features").and_then(Item::as_table_like);
    let lists: Vec<(&str, Vec<&Value>)> = table
        .into_iter()
        .flat_map(TableLike::iter)
        .map(|(name, list)| (name, list.as_array().into_iter().flatten().collect()))
        .collect();
    let is_listed =
        |text: &str| lists.iter().flat_map(|it| &it.1).any(|it| it.as_str() == Some(text));
    let mut implicit: Vec<&str> = of_logos
        .iter()
        .filter(|entry| entry.is_optional() && !is_listed(&format!("dep:{}", entry.key)))
        .map(|entry| entry.key)
        .collect();
    implicit.sort_unstable();
    implicit.dedup();

    let declared = lists.iter().map(|(name, _)| *name);
    let features = Features { of_logos, names: declared.chain(implicit.iter().copied()).collect() };
    for (name, list) in &lists {
        features.replace_in(name, list, edits);
    }
    declare(manifest, &implicit, &features.enabler(), edits);
}

struct Features<'f> {
    of_logos: &'f [Entry<'f>],
    /// Those that cargo makes for optional dependencies too.
    names: Vec<&'f str>,
}

impl Features<'_> {
    /// What turns lexgen-core on, unless it is always there.
    fn enabler(&self) -> Option<String> {
        let is_optional = |entry: &Entry<'_>| entry.is_optional();
        let is_needed = |entry: &Entry<'_>| {
            !self.of_logos.iter().any(|it| it.key == entry.key && is_optional(it))
        };
        (!self.of_logos.iter().any(is_needed)).then(|| format!("dep:{CORE}"))
    }

    fn replace_in(&self, feature: &str, list: &[&Value], edits: &mut Edits<'_>) {
        let spans: Vec<Range<usize>> = list.iter().filter_map(|value| value.span()).collect();
        let mut kept: Vec<String> = Vec::new();
        let mut is_removed: Vec<bool> = Vec::new();
        for (value, span) in list.iter().zip(&spans) {
            let old = value.as_str().unwrap_or_default();
            let new = self.replacement(feature, old).filter(|it| it == old || !kept.contains(it));
            is_removed.push(new.is_none());
            if let Some(new) = new.as_ref().filter(|&new| new != old) {
                edits.replace(span.clone(), string(new));
            }
            kept.extend(new);
        }
        edits.remove_listed(&spans, |index| is_removed[index]);
    }

    /// For an item in the list of `feature`. Of logos's own features, only `std` has a counterpart.
    fn replacement(&self, feature: &str, item: &str) -> Option<String> {
        let entry = |key: &str| self.of_logos.iter().find(|entry| entry.key == key);
        if item.strip_prefix("dep:").and_then(entry).is_some() {
            return self.enabler();
        }
        let Some((dependency, inner)) = item.split_once('/') else { return Some(item.into()) };
        let Some(entry) = entry(dependency.trim_end_matches('?')) else { return Some(item.into()) };
        let turns_it_on = entry.is_optional() && !dependency.ends_with('?');
        let weak = if dependency.ends_with('?') && self.enabler().is_some() { "?" } else { "" };
        match inner {
            // That turned on the feature of the same name too, which code may test for.
            _ if turns_it_on && feature != entry.key && self.names.contains(&entry.key) => {
                Some(entry.key.into())
            }
            "std" => Some(format!("{CORE}{weak}/std")),
            _ => self.enabler().filter(|_| turns_it_on),
        }
    }
}

/// Writes out the features that cargo made for optional dependencies, since users may name them.
fn declare(manifest: &Table, names: &[&str], enabler: &Option<String>, edits: &mut Edits<'_>) {
    if names.is_empty() {
        return;
    }
    let line_end = edits.line_end();
    let list = enabler.as_deref().map(string).unwrap_or_default();
    let lines: String = names.iter().map(|name| format!("{line_end}{name} = [{list}]")).collect();
    let text = edits.text();
    match manifest.get("features").and_then(Item::span) {
        Some(header) => edits.insert(header.start + edits.rest_of_line(header.start).len(), lines),
        None => {
            let gap = if text.ends_with('\n') { line_end.into() } else { line_end.repeat(2) };
            edits.insert(text.len(), format!("{gap}[features]{lines}{line_end}"));
        }
    }
}
