//! Reads a spec and the files that it names.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::fields::{self, NamedFile, WrittenSpec};
use super::outline;
use crate::compiler::diagnostic::Sources;
use crate::compiler::encoding;
use crate::compiler::limits::Limit;
use crate::compiler::syntax::FileId;
use crate::{Code, Diagnostic, Limits};

/// This bounds how deep files can name each other, too.
const LONGEST_PREFIX: usize = 200;

pub(super) struct SpecFile {
    pub written: WrittenSpec,
    /// What its modes' names start with: `js.` for a file named `js`, and nothing for the spec itself.
    /// A file that is named twice is read once, and keeps its first prefix.
    pub prefix: String,
    /// The files that it names.
    pub names: IndexMap<String, FileId>,
}

/// All its bytes, or one more than `most`.
pub(crate) fn read_bounded(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take((most as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) struct Loader<'l> {
    limits: &'l Limits,
    sources: &'l mut Sources,
    diagnostics: &'l mut Vec<Diagnostic>,
    files: Vec<SpecFile>,
    by_true_path: FxHashMap<PathBuf, FileId>,
    /// The files that are being read, each named by the one before.
    open: Vec<(FileId, PathBuf)>,
    bytes_left: usize,
    /// Whether some file could not be read, so that names are in doubt.
    has_failed: bool,
}

impl<'l> Loader<'l> {
    pub fn new(
        limits: &'l Limits,
        sources: &'l mut Sources,
        diagnostics: &'l mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            limits,
            sources,
            diagnostics,
            files: Vec::new(),
            by_true_path: FxHashMap::default(),
            open: Vec::new(),
            bytes_left: limits.spec_bytes,
            has_failed: false,
        }
    }

    /// The spec and then its files, in the order of their text. Without a `path` it can name none.
    pub fn load(mut self, bytes: &[u8], path: Option<&Path>) -> Option<Vec<SpecFile>> {
        let Some(bytes_left) = self.bytes_left.checked_sub(bytes.len()) else {
            let error = Diagnostic::new(Code::LimitExceeded, "the spec is too large", 0..0);
            self.diagnostics.push(error.with_help(Limit::SpecBytes.advice(self.limits)));
            return None;
        };
        self.bytes_left = bytes_left;
        let (text, fault) = encoding::normalize(bytes);
        self.sources.text = text;
        let id = self.parse(0, fault, String::new())?;
        if let Some(path) = path {
            self.by_true_path.extend(fs::canonicalize(path).map(|path| (path, id)));
            self.read_named_by(id, path);
        } else if let Some(first) = self.files[0].written.files.first() {
            let message = "a spec that is given as text cannot name files";
            let error = Diagnostic::new(Code::UnknownFile, message, first.path.span.clone());
            self.fail(
                error.with_help("use `compile_file(path)`, which knows where they start from"),
            );
        }
        (!self.has_failed).then_some(self.files)
    }

    fn fail(&mut self, error: Diagnostic) {
        self.has_failed = true;
        self.diagnostics.push(error);
    }

    /// Reads the text from `start` on, unless it has a `fault` in its encoding.
    fn parse(&mut self, start: usize, fault: Option<Diagnostic>, prefix: String) -> Option<FileId> {
        let source = &self.sources.text;
        let outline = fault.map_or_else(|| outline::read(&source[start..]), |it| Err(it.into()));
        let written = match outline {
            Ok(outline) => fields::read(source, start, outline, self.diagnostics),
            Err(error) => {
                self.fail(error.shifted(start));
                return None;
            }
        };
        self.files.push(SpecFile { written, prefix, names: IndexMap::new() });
        Some(FileId(self.files.len() - 1))
    }

    fn read_named_by(&mut self, id: FileId, path: &Path) {
        self.open.push((id, path.into()));
        for named in self.files[id.0].written.files.clone() {
            let path = path.parent().unwrap_or(path).join(&named.path.text);
            match self.read(id, &named, path) {
                Ok(Some(other)) => drop(self.files[id.0].names.insert(named.name.text, other)),
                Ok(None) => {}
                Err(error) => self.fail(*error),
            }
        }
        self.open.pop();
    }

    /// `Ok(None)` if the file has an error of its own.
    fn read(
        &mut self,
        parent: FileId,
        named: &NamedFile,
        path: PathBuf,
    ) -> Result<Option<FileId>, Box<Diagnostic>> {
        let error = |code: Code, message: String, help: &str| {
            Box::new(Diagnostic::new(code, message, named.path.span.clone()).with_help(help))
        };
        let prefix = format!("{}{}.", self.files[parent.0].prefix, named.name.text);
        if prefix.len() > LONGEST_PREFIX {
            let message =
                format!("the names that lead to this file take over {LONGEST_PREFIX} bytes");
            return Err(error(Code::LimitExceeded, message, "use shorter names, or fewer files"));
        }
        let true_path = fs::canonicalize(&path);
        if let Some(&known) = true_path.as_ref().ok().and_then(|it| self.by_true_path.get(it)) {
            return match self.ring_from(known) {
                Some(ring) => {
                    let message = format!("files name each other in a ring: {ring}");
                    Err(error(Code::FileCycle, message, "move what they share to a third file"))
                }
                None => Ok(Some(known)),
            };
        }
        let bytes = read_regular(&path, self.bytes_left).map_err(|reason| {
            let message = format!("cannot read {}: {reason}", path.display());
            self.sources.add(path.clone(), "");
            error(Code::UnknownFile, message, "a path starts from the file that names it")
        })?;
        let bytes_left = std::mem::take(&mut self.bytes_left).checked_sub(bytes.len());
        self.bytes_left = bytes_left.ok_or_else(|| {
            self.sources.add(path.clone(), "");
            let message = "with this file, the spec is too large".into();
            error(Code::LimitExceeded, message, &Limit::SpecBytes.advice(self.limits))
        })?;
        let (text, fault) = encoding::normalize(&bytes);
        let start = self.sources.add(path.clone(), &text);
        let Some(id) = self.parse(start, fault, prefix) else { return Ok(None) };
        self.by_true_path.extend(true_path.map(|path| (path, id)));
        if self.files[id.0].written.bytes != self.files[parent.0].written.bytes {
            let message = "one of these two specs reads `Utf8`, and the other `Bytes`".into();
            return Err(error(Code::BadValue, message, "give both the same `input`"));
        }
        self.read_named_by(id, &path);
        Ok(Some(id))
    }

    /// The open files from `first` on, and that one again, if it is open.
    fn ring_from(&self, first: FileId) -> Option<String> {
        let ring = &self.open[self.open.iter().position(|(id, _)| *id == first)?..];
        let names = ring.iter().chain(&ring[..1]).map(|(_, path)| path.display().to_string());
        Some(names.collect::<Vec<String>>().join(" -> "))
    }
}

/// A pipe or a device might never end, or never begin.
fn read_regular(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    read_bounded(path, most)
}
