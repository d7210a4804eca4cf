//! The runtime's layout, as docs/architecture.md describes it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use lexgen_tests::corpus;

const FLOORS: [&str; 4] = ["automaton", "runtime::text", "runtime::cursor", "runtime::engine"];

type Module = Vec<String>;

fn floor(module: &Module) -> usize {
    FLOORS.iter().position(|floor| module.join("::").starts_with(floor)).unwrap_or(FLOORS.len())
}

/// The code of each module, without its comments and tests.
fn gather(folder: &Path, parent: &Module, modules: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let module: Module =
            parent.iter().cloned().chain(Some(name).filter(|it| it != "mod")).collect();
        if path.is_dir() {
            gather(&path, &module, modules);
        } else if module.len() > 1 && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            modules.insert(module, code.collect::<Vec<_>>().join("\n"));
        }
    }
}

/// The modules that `code` names. One that is in the compiler is a fault.
fn imports(own: &Module, code: &str, all: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    let paths = code.split(|c: char| !c.is_alphanumeric() && !"_:$".contains(c));
    let resolve = |path: &str| {
        let mut module = match path.split_once("::")?.0 {
            // Macros are exported from the root, wherever they are written.
            "crate" if !path.starts_with("crate::__") => Vec::new(),
            "self" | "super" => own.clone(),
            _ => return None,
        };
        for part in path.split("::") {
            match part {
                "crate" | "self" => {}
                "super" => drop(module.pop()),
                name => module.push(name.into()),
            }
        }
        let found = (1..=module.len())
            .rev()
            .map(|len| module[..len].to_vec())
            .find(|it| all.contains_key(it));
        Some(found.unwrap_or_else(|| panic!("{own:?} must name the file that has {path}")))
    };
    paths.filter_map(resolve).filter(|module| module != own).collect()
}

#[test]
fn each_floor_uses_only_those_below_and_no_files_import_each_other() {
    let mut modules = BTreeMap::new();
    for part in ["automaton", "runtime"] {
        gather(&corpus::path("lexgen-core/src").join(part), &vec![part.into()], &mut modules);
    }
    let mut left: BTreeMap<_, _> =
        modules.iter().map(|(module, code)| (module, imports(module, code, &modules))).collect();
    for (module, used) in &left {
        assert!(used.iter().all(|it| floor(it) <= floor(module)), "{module:?} uses {used:?}");
    }
    while let Some((&free, _)) =
        left.iter().find(|(_, used)| used.iter().all(|it| !left.contains_key(it)))
    {
        left.remove(free);
    }
    assert!(left.is_empty() && modules.len() > 30, "a cycle lies among {left:#?}");
}
