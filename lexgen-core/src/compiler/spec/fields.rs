//! Checks each field of a spec file and reads its value.

use ron::value::RawValue;
use serde::Deserialize;

use super::called::Called;
use super::outline::{Outline, Section};
use super::reader::{self, Reader};
use super::rule_fields::Entry;
use super::rust::RustSection;
use crate::compiler::syntax::{Located, did_you_mean};
use crate::{Code, Diagnostic, Severity};

const SPEC_FIELDS: &[&str] = &[
    "name",
    "input",
    "keep_bom",
    "contain_invalid_utf8",
    "error_span",
    "files",
    "fragments",
    "within_literals",
    "rules",
    "modes",
    "kinds",
    "called",
    "rust",
    "allow",
];

/// A spec as written, less whatever had an error.
#[derive(Default)]
pub(super) struct WrittenSpec {
    pub name: String,
    pub bytes: bool,
    pub keep_bom: bool,
    pub error_span: ErrorSpan,
    pub files: Vec<NamedFile>,
    pub fragments: Vec<(Located, Located)>,
    pub within_literals: Option<Located>,
    /// `main` comes first.
    pub modes: Vec<(Located, Vec<Entry>)>,
    /// Those after so many are of other files.
    pub own_mode_count: usize,
    pub kinds: Vec<Located>,
    pub called: Vec<Called>,
    pub rust: Option<RustSection<Located>>,
    pub allowed: Vec<Code>,
}

/// An entry of `files`.
#[derive(Clone)]
pub(super) struct NamedFile {
    pub name: Located,
    pub path: Located,
}

#[derive(Deserialize, PartialEq)]
enum InputKind {
    Utf8,
    Bytes,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
pub(super) enum ErrorSpan {
    #[default]
    Character,
    Prefix,
}

/// `outline` is that of `source` from `start` on.
pub(super) fn read(
    source: &str,
    start: usize,
    outline: Outline<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> WrittenSpec {
    let mut reader = Reader { source, diagnostics, copied: 0 };
    let main = Located { span: start..start, ..Located::bare("main") };
    let mut spec = WrittenSpec { modes: vec![(main, Vec::new())], ..WrittenSpec::default() };
    let (sections, misspelt) = reader.known_fields(outline.0, SPEC_FIELDS);
    for required in ["name", "rules"] {
        if !misspelt && !sections.iter().any(|(key, _)| key.name == required) {
            let span = sections.first().map_or(start..start, |(key, _)| key.span(source));
            let help =
                if required == "name" { r#"add `name: "MyLexer",`"# } else { "add `rules: [..],`" };
            reader.report(Code::MissingField, format!("the spec has no `{required}`"), span, help);
        }
    }
    for (key, section) in sections {
        match section {
            Section::Rules(rules) => {
                (spec.modes[0].0.span, spec.modes[0].1) = (key.span(source), reader.entries(rules))
            }
            Section::Modes(modes) => {
                for (name, rules) in modes.0 {
                    let entries = reader.entries(rules);
                    spec.modes.extend(reader.string(name).map(|name| (name, entries)));
                }
            }
            Section::Fragments(fragments) => {
                let read = |(name, pattern)| reader.identifier(name).zip(reader.string(pattern));
                spec.fragments = fragments.0.into_iter().filter_map(read).collect();
            }
            Section::Files(files) => {
                let read = |(name, path)| reader.identifier(name).zip(reader.string(path));
                let entries = files.0.into_iter().filter_map(read);
                spec.files = entries.map(|(name, path)| NamedFile { name, path }).collect();
            }
            Section::Other(value) if key.name == "name" => {
                let name = reader.string(reader::given(value).unwrap_or(value));
                spec.name = name.map(|name| name.text).unwrap_or_default();
            }
            Section::Other(value) => {
                let Some(value) = reader::given(value) else { continue };
                match key.name.as_str() {
                    "input" => {
                        spec.bytes =
                            reader.value(value, "`Utf8` or `Bytes`") == Some(InputKind::Bytes)
                    }
                    "keep_bom" => spec.keep_bom = reader.flag(value),
                    // Older specs have it. Invalid UTF-8 is contained whatever it says.
                    "contain_invalid_utf8" => _ = reader.flag(value),
                    "error_span" => {
                        spec.error_span =
                            reader.value(value, "`Character` or `Prefix`").unwrap_or_default()
                    }
                    "within_literals" => spec.within_literals = reader.string(value),
                    "kinds" => spec.kinds = reader.kinds(value),
                    "called" => spec.called = reader.called(value),
                    "rust" => spec.rust = reader.rust_section(value),
                    _ => spec.allowed = reader.codes(value),
                }
            }
        }
    }
    reader.drop_repeats(&mut spec.files, "file", |it| (it.name.text.clone(), it.name.span.clone()));
    reader.drop_repeats(&mut spec.fragments, "fragment", |(name, _)| {
        (name.text.clone(), name.span.clone())
    });
    reader
        .drop_repeats(&mut spec.modes, "mode", |(name, _)| (name.text.clone(), name.span.clone()));
    spec.own_mode_count = spec.modes.len();
    spec
}

impl Reader<'_, '_> {
    fn kinds(&mut self, value: &RawValue) -> Vec<Located> {
        let names = self.list(value, r#"a list of names, such as `["Eof"]`"#);
        let mut kinds = names.into_iter().filter_map(|name| self.identifier(name)).collect();
        self.drop_repeats(&mut kinds, "kind", |name| (name.text.clone(), name.span.clone()));
        kinds
    }

    pub fn codes(&mut self, value: &RawValue) -> Vec<Code> {
        // No other note comes unasked.
        let can_be_allowed =
            |code: &Code| code.severity() == Severity::Warning || *code == Code::NeedsAlloc;
        let warnings = || Code::ALL.iter().copied().filter(can_be_allowed);
        let names = self.list(value, r#"a list of codes, such as `["shadowed-rule"]`"#);
        let code = |name: &RawValue| {
            let name = self.string(name)?;
            let code = warnings().find(|code| code.as_str() == name.text);
            if code.is_none() {
                let all = || {
                    format!(
                        "the warnings are `{}`",
                        warnings().map(Code::as_str).collect::<Vec<_>>().join("`, `")
                    )
                };
                let help =
                    did_you_mean(&name.text, warnings().map(Code::as_str)).unwrap_or_else(all);
                self.report(
                    Code::BadValue,
                    format!("there is no warning `{}`", name.text),
                    name.span,
                    help,
                );
            }
            code
        };
        names.into_iter().filter_map(code).collect()
    }
}
