//! Compiles the spec again whenever one of its files changes.
//!
//! It compares what the files hold, many times a second. Unlike times and notices from the system,
//! that works however an editor saves, and on every file system.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use lexgen_core::{Compiled, Diagnostics, Limits, compile_file_with};

use crate::files::read_bounded;

const PAUSE: Duration = Duration::from_millis(60);
/// A compile cannot be stopped, so one that has been overtaken runs on to its limits. With this many
/// running, a newer save waits for one to end.
const MOST_COMPILES: usize = 4;

/// Counts the saves that have been seen, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(pub u64);

#[derive(Clone, Default)]
pub struct Latest {
    pub saved: Revision,
    /// The newest whose compile has ended.
    pub compiled: Revision,
    /// What that compile found.
    pub findings: Option<Arc<Diagnostics>>,
    /// From the newest that had no errors.
    pub last_good: Option<Arc<Compiled>>,
}

#[derive(Default)]
pub struct Builds(Mutex<Latest>);

impl Builds {
    pub fn latest(&self) -> Latest {
        self.lock().clone()
    }

    /// Waits for a first compile to end.
    pub fn first(&self) -> Latest {
        while self.lock().findings.is_none() {
            thread::sleep(PAUSE);
        }
        self.latest()
    }

    fn note_save(&self) -> Revision {
        let mut latest = self.lock();
        latest.saved.0 += 1;
        latest.saved
    }

    fn finish(&self, revision: Revision, outcome: Result<Compiled, Diagnostics>) {
        let mut latest = self.lock();
        if revision < latest.compiled {
            return;
        }
        latest.compiled = revision;
        let findings = outcome.as_ref().map_or_else(|errors| errors, Compiled::warnings);
        latest.findings = Some(Arc::new(findings.clone()));
        if let Ok(compiled) = outcome {
            latest.last_good = Some(Arc::new(compiled));
        }
    }

    fn lock(&self) -> MutexGuard<'_, Latest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What each file holds; `None` if it cannot be read.
type Contents = BTreeMap<PathBuf, Option<Vec<u8>>>;

fn read_all(spec: &Path, findings: Option<&Diagnostics>, limits: &Limits) -> Contents {
    let named = findings.into_iter().flat_map(Diagnostics::files).map(|file| &*file.path);
    let read = |path: &Path| {
        // Opening a pipe would wait.
        let file = File::open(path.is_file().then_some(path)?).ok()?;
        read_bounded(file, limits.spec_bytes).ok()
    };
    named.chain([spec]).map(|path| (path.to_owned(), read(path))).collect()
}

/// A file that is new to the list counts, since it may have changed after the compiler read it.
fn has_changed(now: &Contents, before: &Contents) -> bool {
    now.iter().any(|(path, bytes)| before.get(path) != Some(bytes))
}

pub fn forever(spec: &Path, limits: &Limits, builds: &Arc<Builds>) -> ! {
    let mut compiles: Vec<JoinHandle<()>> = Vec::new();
    let mut last_compiled = Contents::new();
    let mut last_seen = read_all(spec, None, limits);
    loop {
        let now = read_all(spec, builds.latest().findings.as_deref(), limits);
        // In the middle of a save, a file may be missing or half written.
        let is_settled = now == last_seen;
        compiles.retain(|compile| !compile.is_finished());
        if is_settled && has_changed(&now, &last_compiled) && compiles.len() < MOST_COMPILES {
            compiles.push(start_compile(spec, limits, builds));
            last_compiled = last_seen;
        }
        last_seen = now;
        thread::sleep(PAUSE);
    }
}

fn start_compile(spec: &Path, limits: &Limits, builds: &Arc<Builds>) -> JoinHandle<()> {
    let revision = builds.note_save();
    let spec = spec.to_owned();
    let limits = limits.clone();
    let builds = Arc::clone(builds);
    thread::spawn(move || {
        let outcome = compile_file_with(&spec, &limits);
        // Tables are laid out when first asked for, which no key press should wait on.
        let _ = outcome.as_ref().map(Compiled::tables);
        builds.finish(revision, outcome);
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compile_that_ends_after_a_newer_one_is_dropped() {
        let spec = |kind| format!(r#"(name: "T", rules: [(name: "{kind}", literal: "a")])"#);
        let builds = Builds::default();
        let (slow, quick) = (builds.note_save(), builds.note_save());
        builds.finish(quick, lexgen_core::compile(spec("Quick")));
        builds.finish(slow, lexgen_core::compile(spec("Slow")));
        let latest = builds.latest();
        assert_eq!((latest.saved, latest.compiled), (quick, quick));
        assert!(latest.last_good.unwrap().tables().kind("Quick").is_some());
    }
}
