//! What an enum that derives `Logos` becomes: a spec, a module, and an `impl Logos` after it.

mod attributes;
mod builds;
mod header;
mod implementation;
mod kind_names;
mod location;
mod spec;

use std::path::PathBuf;

use lexgen_core::{Backend, Inquiry, Limits, Origin};

use self::attributes::Derive;
use self::implementation::Implementation;
use self::location::Location;
use super::rust::tree::SourceFile;
use crate::args::{BackendArg, LogosVersion, ModuleFlags};
use crate::import::logos::search::Candidate;
use crate::import::logos::source::{self, Enum};
use crate::import::settle::settle;
use crate::note::Note;
use crate::project::changes::Changes;
use crate::project::edits::Edits;

/// What is the same for all the enums of a package.
#[derive(Clone, Copy)]
pub struct Setting<'s> {
    pub version: LogosVersion,
    /// Whether a derive needs no import.
    pub has_macro_use: bool,
    /// Whether an `extern crate logos` is reached by a path.
    pub keeps_name: bool,
    /// Whether the package has an allocator whatever its features.
    pub has_allocator: bool,
    /// Whether modules are left to a build script.
    pub is_scripted: bool,
    pub limits: &'s Limits,
}

pub struct Lexer {
    pub enum_name: String,
    /// The file of the enum.
    pub source: PathBuf,
    pub spec: PathBuf,
    /// `None` if a build script generates it.
    pub module: Option<PathBuf>,
}

/// `edits` must have the file's paths changed. Returns the lexer, and warnings.
pub fn migrate(
    file: &SourceFile,
    candidate: Candidate,
    setting: Setting<'_>,
    edits: &mut Edits<'_>,
    changes: &mut Changes,
) -> Result<(Lexer, Vec<Note>), Note> {
    let body = candidate.body.clone();
    let derive = Derive::of(&candidate);
    let source = source::read(edits.text(), candidate)?;
    check_conditions(&source, &derive)?;

    let location = Location::new(file, &source.head, setting.is_scripted, changes);
    let (mut draft, wiring) = spec::draft(&source, &derive, &location, setting, edits)?;
    let (spec, compiled) = settle(&mut draft, setting.limits)?;
    if let Some(module) = &location.module {
        let spec_name = format!("{}.ron", location.name);
        let origin = Origin {
            spec: spec_name.clone(),
            flags: ModuleFlags::spell(BackendArg::Auto, setting.limits),
            watched: vec![(spec_name, spec.clone().into())],
        };
        changes.create(module.clone(), compiled.to_rust_from(Some(&origin), Backend::Auto));
    }
    changes.create(location.spec.clone(), spec);
    location.lead_links_to_module(changes);

    if !setting.has_allocator && !compiled.inquire(Inquiry::Alloc).is_empty() {
        let message =
            "this lexer needs an allocator to take linear time, and does not compile without one";
        let help = "where the crate can have one, turn on the `alloc` feature of lexgen-core; or add \
                    `allow: [\"needs-alloc\"]` to the spec, and build its module again";
        draft.warnings.push(Note::new(source.head.span.clone(), message).with_help(help));
    }

    let implementation = Implementation {
        source: &source,
        derive: &derive,
        location: &location,
        wiring,
        version: setting.version,
    };
    implementation.insert_after(&body, setting.has_macro_use, edits)?;
    attributes::remove(&source.head, &body, edits);

    let lexer = Lexer {
        enum_name: source.head.name,
        source: file.file.path.clone(),
        spec: location.spec,
        module: location.module,
    };
    Ok((lexer, source.warnings.into_iter().chain(draft.warnings).collect()))
}

/// A setting is the same in every build. So it may have only those `cfg`s that the whole lexer has.
fn check_conditions(source: &Enum, derive: &Derive) -> Result<(), Note> {
    let mut conditions = source.conditional_settings.iter().map(|(_, condition)| condition);
    let Some(condition) = conditions.find(|it| !derive.is_under(it)) else { return Ok(()) };
    let message = "a setting of this lexer is there only under a `cfg`";
    let help = "take the `cfg` off; for a type, put it on an alias";
    Err(Note::new(condition.span.clone(), message).with_help(help))
}
