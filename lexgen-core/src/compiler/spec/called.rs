//! `called`: the everyday names of kinds and modes.

use indexmap::IndexSet;
use ron::value::RawValue;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Spec;
use super::files::SpecFile;
use super::outline::Entries;
use super::reader::Reader;
use crate::automaton::description::GivenNames;
use crate::compiler::syntax::{FileId, Located, MOST_CANDIDATES, did_you_mean};
use crate::{Code, Diagnostic};

const LONGEST_NAME: usize = 60;

pub(super) struct Called {
    /// A kind or a mode.
    subject: Located,
    name: String,
}

impl Reader<'_, '_> {
    pub fn called(&mut self, value: &RawValue) -> Vec<Called> {
        let entries: Entries<&RawValue, &RawValue> =
            self.value(value, r#"a map, such as `{"Str": "string"}`"#).unwrap_or_default();
        let read = |(subject, name): (&RawValue, &RawValue)| {
            let (subject, name) = self.string(subject).zip(self.everyday_name(name))?;
            Some(Called { subject, name })
        };
        let mut called = entries.0.into_iter().filter_map(read).collect();
        self.drop_repeats(&mut called, "the name for", |it: &Called| {
            (it.subject.text.clone(), it.subject.span.clone())
        });
        called
    }

    fn everyday_name(&mut self, value: &RawValue) -> Option<String> {
        let Located { text, span, .. } = self.string(value)?;
        let is_too_long = text.chars().count() > LONGEST_NAME;
        if text.trim().is_empty() || is_too_long || text.contains(char::is_control) {
            let message =
                format!("expected a few words on one line, of 1 to {LONGEST_NAME} characters");
            let help = r#"they go into sentences such as "this string is never closed""#;
            self.report(Code::BadValue, message, span, help);
            return None;
        }
        Some(text)
    }
}

/// The spec's own entries come before those of its files.
pub(super) fn resolve(spec: &Spec, files: &[SpecFile]) -> GivenNames {
    let mut of_kinds: FxHashMap<&str, &str> = FxHashMap::default();
    let mut of_modes: FxHashMap<String, &str> = FxHashMap::default();
    for file in files {
        for Called { subject, name } in &file.written.called {
            of_kinds.entry(&subject.text).or_insert(name);
            of_modes.entry(format!("{}{}", file.prefix, subject.text)).or_insert(name);
        }
    }
    let mut texts: IndexSet<&str> = IndexSet::new();
    let mut number = |name| texts.insert_full(name).0 as u16 + 1;
    let by_kind: Vec<u16> =
        spec.kinds.iter().map(|it| of_kinds.get(&**it).copied().map_or(0, &mut number)).collect();
    let by_mode: Vec<u16> = spec
        .modes
        .iter()
        .map(|it| of_modes.get(&it.name).copied().map_or(0, &mut number))
        .collect();
    if texts.is_empty() {
        return GivenNames::default();
    }
    // The first actions are the kinds' own. Of the others, `more` rules of several kinds can share one.
    let mut by_action: Vec<Option<u16>> = by_kind.iter().copied().map(Some).collect();
    by_action.resize(spec.actions.len(), None);
    for rule in &spec.rules {
        let name = rule.kind.map_or(0, |kind| by_kind[kind.index()]);
        let known = &mut by_action[rule.action.index()];
        *known = Some(if known.is_none_or(|known| known == name) { name } else { 0 });
    }
    GivenNames {
        texts: texts.into_iter().map(String::from).collect(),
        by_action: by_action.into_iter().map(Option::unwrap_or_default).collect(),
        by_mode,
    }
}

/// Another file may well name what the spec does not reach, so only the spec's own are checked.
pub(super) fn check(spec: &Spec, files: &[SpecFile], diagnostics: &mut Vec<Diagnostic>) {
    let written = &files[FileId::SPEC.0].written;
    let modes = written.modes.iter().map(|(name, _)| name.text.as_str());
    let subjects = || spec.kinds.iter().map(String::as_str).chain(modes.clone());
    let known: FxHashSet<&str> = subjects().collect();
    let unknown = written.called.iter().filter(|it| !known.contains(it.subject.text.as_str()));
    for (count, Called { subject, .. }) in unknown.enumerate() {
        let candidates = subjects().take(if count < MOST_CANDIDATES { MOST_CANDIDATES } else { 0 });
        let message = format!("there is no kind or mode `{}`", subject.text);
        let error = Diagnostic::new(Code::UnknownKind, message, subject.span.clone());
        diagnostics.push(Diagnostic { help: did_you_mean(&subject.text, candidates), ..error });
    }
}
