//! Keeps a package's features working once they can no longer name logos.

use std::ops::Range;

use toml_edit::{Item, Table, TableLike, Value};

use super::entry::{CORE, Entry, string};
use crate::project::edits::Edits;

/// `of_logos` has the dependencies that are to go. The `allocating` features give the crate an
/// allocator that it may lack without them.
pub fn replace_logos(
    manifest: &Table,
    of_logos: &[Entry<'_>],
    allocating: &[String],
    edits: &mut Edits<'_>,
) {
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
        let to_add = features.replace_in(name, list, allocating.iter().any(|it| it == name), edits);
        let brackets = table.and_then(|table| table.get(name)?.span());
        if let Some((added, brackets)) = to_add.zip(brackets) {
            match list.last().and_then(|last| last.span()) {
                Some(last) => edits.insert(last.end, format!(", {}", string(&added))),
                None => edits.insert(brackets.start + 1, string(&added)),
            }
        }
    }
    let enabling = |key: &str| {
        let item = format!("dep:{key}");
        let turns_it_on = |list: &[&Value]| list.iter().any(|it| it.as_str() == Some(&item));
        let declared = lists.iter().find(|(_, list)| turns_it_on(list)).map(|(name, _)| *name);
        declared.or(implicit.iter().copied().find(|&name| name == key))
    };
    replace_required(manifest, of_logos, enabling, edits);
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

    /// Returns what is still to be added, if nothing went whose place it could take.
    fn replace_in(
        &self,
        feature: &str,
        list: &[&Value],
        allocates: bool,
        edits: &mut Edits<'_>,
    ) -> Option<String> {
        let olds = list.iter().map(|value| value.as_str().unwrap_or_default());
        let mut news: Vec<Option<String>> = Vec::new();
        for old in olds.clone() {
            let is_new = |it: &String| it == old || !news.contains(&Some(it.clone()));
            news.push(self.replacement(feature, old).filter(is_new));
        }
        let weak = if self.enabler().is_some() { "?" } else { "" };
        let has_std = news.iter().flatten().any(|it| it.starts_with(CORE) && it.ends_with("/std"));
        let mut added = (allocates && !has_std).then(|| format!("{CORE}{weak}/alloc"));
        if let Some(place) = news.iter_mut().find(|new| new.is_none()) {
            *place = added.take();
        }
        let spans: Vec<Range<usize>> = list.iter().filter_map(|value| value.span()).collect();
        for ((old, new), span) in olds.zip(&news).zip(&spans) {
            if let Some(new) = new.as_ref().filter(|&new| new != old) {
                edits.replace(span.clone(), string(new));
            }
        }
        edits.remove_listed(&spans, |index| news[index].is_none());
        added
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

/// A target that required a feature of logos now requires the one that is `enabling` that dependency.
fn replace_required<'f>(
    manifest: &Table,
    of_logos: &[Entry<'_>],
    enabling: impl Fn(&str) -> Option<&'f str>,
    edits: &mut Edits<'_>,
) {
    let kinds = ["bin", "example", "test", "bench"].into_iter().filter_map(|it| manifest.get(it));
    let targets = kinds.flat_map(|list| (0..).map_while(|index: usize| list.get(index)));
    for list in targets.filter_map(|target| target.get("required-features")?.as_array()) {
        let spans: Vec<Range<usize>> = list.iter().filter_map(Value::span).collect();
        let mut is_removed = vec![false; spans.len()];
        for (index, item) in list.iter().enumerate() {
            let dependency = item.as_str().and_then(|it| it.split_once('/')).map(|(key, _)| key);
            match dependency.filter(|&key| of_logos.iter().any(|it| it.key == key)).map(&enabling) {
                Some(Some(feature)) => edits.replace(spans[index].clone(), string(feature)),
                Some(None) => is_removed[index] = true,
                None => {}
            }
        }
        edits.remove_listed(&spans, |index| is_removed[index]);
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
