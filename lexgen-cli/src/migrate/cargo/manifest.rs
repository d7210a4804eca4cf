//! Puts lexgen-core in logos's place in a `Cargo.toml`. It goes by spans, so that the rest stays.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use toml_edit::{Document, Item, TableLike};

use super::entry::{CORE, Entry, string};
use super::features;
use super::workspace::is_logos;
use crate::console::Failure;
use crate::project::core_source::CoreSource;
use crate::project::edits::Edits;
use crate::project::text_file::File;

const DEPENDENCY_TABLES: [&str; 5] = [
    "dependencies",
    "dev-dependencies",
    "dev_dependencies",
    "build-dependencies",
    "build_dependencies",
];

pub struct Manifest {
    pub file: File,
    document: Document<Rc<str>>,
}

/// What a new dependency on lexgen-core says.
pub struct Wanted<'w> {
    pub source: &'w CoreSource,
    pub has_alloc: bool,
    /// What the workspace has for members to inherit, if that is to be used.
    pub inherited: Option<Inherited>,
}

#[derive(Clone, Copy)]
pub struct Inherited {
    pub has_alloc: bool,
}

impl Manifest {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let file = File::read(path).map_err(|error| Failure::about(path, error))?;
        let document = Document::parse(file.text.clone())
            .map_err(|error| Failure::about(path, error.message()))?;
        Ok(Self { file, document })
    }

    fn tables(&self) -> Vec<&dyn TableLike> {
        let targets = self.document.get("target").and_then(Item::as_table_like);
        let targets = targets.into_iter().flat_map(TableLike::iter).map(|(_, target)| target);
        let sections = [self.document.as_item()].into_iter().chain(targets);
        let tables = sections.flat_map(|it| DEPENDENCY_TABLES.map(|name| it.get(name))).flatten();
        tables.filter_map(Item::as_table_like).collect()
    }

    fn shared_table(&self) -> Option<&dyn TableLike> {
        self.document.get("workspace")?.get("dependencies")?.as_table_like()
    }

    /// Its dependencies on the packages that `is_wanted` takes. `root` is the workspace's manifest.
    pub fn entries(&self, root: &Self, is_wanted: impl Fn(&str) -> bool) -> Vec<Entry<'_>> {
        self.tables().into_iter().flat_map(|table| entries(table, root, &is_wanted)).collect()
    }

    /// Where it first names such a package.
    pub fn place_of(&self, root: &Self, is_wanted: impl Fn(&str) -> bool) -> Range<usize> {
        self.entries(root, is_wanted).first().map_or(0..0, |entry| entry.key_span.clone())
    }

    pub fn place_of_setting(&self, key: &str) -> Range<usize> {
        let package = self.document.get("package").and_then(Item::as_table_like);
        package.and_then(|it| it.get_key_value(key)?.0.span()).unwrap_or_default()
    }

    /// Whether the workspace has lexgen-core for its members already.
    pub fn shares_core(&self) -> bool {
        self.shared_table().is_some_and(|table| table.contains_key(CORE))
    }

    /// Changes the package's own dependencies, and the features that name them. The `allocating`
    /// features get to turn on `alloc`.
    pub fn replace_logos(
        &self,
        root: &Self,
        wanted: &Wanted<'_>,
        allocating: &[String],
        edits: &mut Edits<'_>,
    ) {
        for table in self.tables() {
            let of_logos = entries(table, root, is_logos);
            let is_optional = of_logos.iter().all(Entry::is_optional);
            let inherited = wanted.inherited.filter(|_| of_logos.iter().any(Entry::is_inherited));
            let mut settings = self.settings(&Wanted { inherited, ..*wanted });
            settings.extend(is_optional.then(|| "optional = true".into()));
            replace_entries(table, &of_logos, &settings, edits);
        }
        let of_logos = self.entries(root, is_logos);
        features::replace_logos(self.document.as_table(), &of_logos, allocating, edits);
    }

    /// Changes what the workspace has for its members. Those that stay with logos need it kept.
    pub fn share_core(&self, wanted: &Wanted<'_>, keeps_logos: bool, edits: &mut Edits<'_>) {
        let Some(table) = self.shared_table() else { return };
        let of_logos = entries(table, self, is_logos);
        let settings = self.settings(wanted);
        match of_logos.first() {
            Some(_) if keeps_logos && self.shares_core() => {}
            Some(first) if keeps_logos => add_before(first, &settings, edits),
            _ => replace_entries(table, &of_logos, &settings, edits),
        }
    }

    fn settings(&self, wanted: &Wanted<'_>) -> Vec<String> {
        let (key, value) = wanted.source.setting(self.file.folder());
        let mut settings = match wanted.inherited {
            Some(_) => vec!["workspace = true".into()],
            None => vec![format!("{key} = {}", string(&value)), "default-features = false".into()],
        };
        if wanted.has_alloc && !wanted.inherited.is_some_and(|it| it.has_alloc) {
            settings.push(r#"features = ["alloc"]"#.into());
        }
        settings
    }
}

fn entries<'m>(
    table: &'m dyn TableLike,
    root: &Manifest,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Entry<'m>> {
    let entry = |(key, item): (&'m str, &'m Item)| {
        Some(Entry { key, key_span: table.get_key_value(key)?.0.span()?, item })
    };
    let all = table.iter().filter_map(entry);
    all.filter(|entry| is_wanted(entry.package(root.shared_table()))).collect()
}

/// The first becomes lexgen-core, unless the table has that. The others go.
fn replace_entries(
    table: &dyn TableLike,
    entries: &[Entry<'_>],
    settings: &[String],
    edits: &mut Edits<'_>,
) {
    for (index, entry) in entries.iter().enumerate() {
        let is_replaced = index == 0 && !table.contains_key(CORE);
        let mut lines = lines_of(entry, edits).into_iter();
        match Shape::of(entry.item) {
            Shape::Table if is_replaced => {
                edits.replace(entry.key_span.clone(), CORE);
                if let Some(first) = lines.next() {
                    let between = [edits.line_end(), edits.indent_at(first.start)].concat();
                    edits.replace(first, settings.join(&between));
                }
            }
            Shape::Table => edits.remove(entry.item.span().unwrap_or_default()),
            shape if is_replaced => {
                let end = lines.next().unwrap_or_default().end;
                let text = match (shape, settings) {
                    (Shape::Dotted, [only]) => format!("{CORE}.{only}"),
                    _ => inline(settings),
                };
                edits.replace(entry.key_span.start..end, text);
            }
            _ => {}
        }
        lines.for_each(|line| edits.remove(line));
    }
}

fn add_before(entry: &Entry<'_>, settings: &[String], edits: &mut Edits<'_>) {
    let line_end = edits.line_end();
    let line_start = edits.line_start(entry.key_span.start);
    let before_key = &edits.text()[line_start..entry.key_span.start];
    let text = match Shape::of(entry.item) {
        Shape::Table => format!("{CORE}]{line_end}{}{line_end}", settings.join(line_end)),
        _ => inline(settings),
    };
    edits.insert(line_start, format!("{before_key}{text}{line_end}"));
}

fn inline(settings: &[String]) -> String {
    format!("{CORE} = {{ {} }}", settings.join(", "))
}

#[derive(Clone, Copy)]
enum Shape {
    /// `logos = ..`
    Value,
    /// `logos.version = ..`
    Dotted,
    /// `[dependencies.logos]`
    Table,
}

impl Shape {
    fn of(item: &Item) -> Self {
        match item.as_table_like() {
            Some(table) if table.is_dotted() => Self::Dotted,
            _ if item.is_table() => Self::Table,
            _ => Self::Value,
        }
    }
}

/// Each `key = value` that it is written as.
fn lines_of(entry: &Entry<'_>, edits: &Edits<'_>) -> Vec<Range<usize>> {
    let values: Vec<&Item> = match (Shape::of(entry.item), entry.item.as_table_like()) {
        (Shape::Dotted | Shape::Table, Some(table)) => table.iter().map(|(_, it)| it).collect(),
        _ => vec![entry.item],
    };
    let line = |value: Range<usize>| {
        edits.line_start(value.start) + edits.indent_at(value.start).len()..value.end
    };
    values.into_iter().filter_map(Item::span).map(line).collect()
}

/// Whether the edits left TOML that names logos in no package's table.
pub fn is_sound(edited: &str, root: &Manifest) -> bool {
    Document::parse(Rc::<str>::from(edited)).is_ok_and(|document| {
        Manifest { file: root.file.clone(), document }.entries(root, is_logos).is_empty()
    })
}
