//! Where a user's crate gets lexgen-core from. It is never a registry: while the crates are
//! unpublished, that name could be someone else's.

use std::path::{Path, PathBuf};

use lexgen_core::report::printable;

use crate::args::CoreArgs;
use crate::console::Failure;

pub enum CoreSource {
    Git(String),
    /// The folder is absolute. If the user gave a relative one, so is what manifests get.
    Folder {
        folder: PathBuf,
        is_relative: bool,
    },
    /// The folder that this program was built from.
    Own(PathBuf),
}

impl CoreSource {
    pub fn new(args: &CoreArgs) -> Result<Self, Failure> {
        if let Some(url) = &args.git {
            return Ok(Self::Git(url.clone()));
        }
        let Some(given) = &args.path else {
            let gone =
                "the source that lexgen-cli was built from is gone; give `--path` or `--git`";
            let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
            return core_in(&checkout).map(Self::Own).ok_or(Failure::Message(gone.into()));
        };
        let folder =
            core_in(given).ok_or_else(|| Failure::about(given, "lexgen-core is not here"))?;
        Ok(Self::Folder { folder, is_relative: given.is_relative() })
    }

    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Git(_) => None,
            Self::Folder { folder, .. } | Self::Own(folder) => Some(folder),
        }
    }

    /// What to tell a user who named no source.
    pub fn notice(&self) -> Option<String> {
        let Self::Own(source) = self else { return None };
        Some(format!(
            "lexgen-core comes from {}, which lexgen-cli was built from\n\
             (`--path` or `--git` names another source)",
            printable(source.as_os_str().as_encoded_bytes())
        ))
    }

    /// The key and the value that say so, in the manifest that `manifest_folder` has.
    pub fn setting(&self, manifest_folder: &Path) -> (&'static str, String) {
        match self {
            Self::Git(url) => ("git", url.clone()),
            Self::Folder { folder, is_relative: true } => {
                ("path", with_slashes(&relative(folder, manifest_folder)))
            }
            Self::Folder { folder, .. } | Self::Own(folder) => ("path", with_slashes(folder)),
        }
    }
}

/// `folder` may be the crate's own, or a checkout of lexgen.
pub fn core_in(folder: &Path) -> Option<PathBuf> {
    let is_core = |folder: &PathBuf| {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        let manifest = toml_edit::Document::parse(manifest).ok()?;
        Some(manifest.get("package")?.get("name")?.as_str()? == "lexgen-core")
    };
    let mut places = [folder.to_owned(), folder.join("lexgen-core")].into_iter();
    places.find(|place| is_core(place) == Some(true))?.canonicalize().ok()
}

/// The way from the folder `from` to `path`. Both must be canonical.
pub fn relative(path: &Path, from: &Path) -> PathBuf {
    pathdiff::diff_paths(path, from).unwrap_or_else(|| path.into())
}

/// As it may be written in a file that is shared between systems.
pub fn with_slashes(path: &Path) -> String {
    let text = path.to_string_lossy();
    text.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/")
}
