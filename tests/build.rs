//! Generates a module for each spec of the corpus, so that the tests compile and run them.

#[allow(dead_code)]
#[path = "src/corpus.rs"]
mod corpus;
#[allow(dead_code)]
#[path = "src/language.rs"]
mod language;
#[allow(dead_code)]
#[path = "src/model/mod.rs"]
mod model;

use std::path::{Path, PathBuf};
use std::{env, fs};

use lexgen_core::Backend;

/// Unless the run is thorough, a larger spec gets only the default back end.
const MOST_STATES_FOR_ALL_BACKENDS: usize = 150;

fn main() {
    ["cases", "specs", "modules", "../grammars"]
        .iter()
        .for_each(|folder| println!("cargo::rerun-if-changed={folder}"));
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    write_corpus(&out);
    write_grouped(&out);
    corpus::files("tests/modules", "ron").iter().for_each(lexgen_core::build::generate);
    lexgen_core::build::Module::new("fixtures/module-v6/spec.ron").output("whole.rs").generate();
    lexgen_core::build::generate("fixtures/module-v6/listed.ron");
}

fn write_corpus(out: &Path) {
    let paths = [corpus::files("grammars", "ron"), corpus::files("tests/specs", "ron")].concat();
    let files = paths.iter().map(|path| {
        (
            path.file_stem().unwrap().to_string_lossy().into(),
            lexgen_core::compile_file(path).unwrap(),
        )
    });
    let cases = corpus::cases().into_iter().filter(|case| case.has_modules);
    let cases = cases.map(|case| (case.name, case.spec));
    let random = corpus::random_specs()
        .into_iter()
        .enumerate()
        .map(|(index, spec)| (format!("random-{index}"), spec.to_string()));

    let languages = corpus::languages().into_iter().enumerate();
    let languages = languages.map(|(index, spec)| (format!("language-{index}"), spec));

    let backends = [("auto", Backend::Auto), ("code", Backend::Code), ("tables", Backend::Tables)];
    // Linting the modules that no test names in its code would take minutes.
    let unnamed = if env::var_os("CLIPPY_ARGS").is_some() { 0 } else { usize::MAX };
    let compiled = |(name, spec): (String, String)| (name, lexgen_core::compile(spec).unwrap());
    let all = files.chain(cases.chain(random).take(unnamed).map(compiled));
    let all = all.map(|(name, compiled)| {
        let is_large = compiled.stats().minimal_states > MOST_STATES_FOR_ALL_BACKENDS;
        let count = if is_large && !corpus::IS_THOROUGH { 1 } else { backends.len() };
        ((name, compiled), &backends[..count])
    });
    let all = all.chain(languages.take(unnamed).map(|it| (compiled(it), &backends[..1])));
    let (mut modules, mut list) = (String::new(), String::new());
    for ((name, compiled), backends) in all {
        for &(suffix, backend) in backends {
            let module = format!("{}_{suffix}", name.replace('-', "_"));
            fs::write(out.join(format!("{module}.rs")), compiled.to_rust(backend)).unwrap();
            modules += &format!("pub mod {module} {{ include!(\"{module}.rs\"); }}\n");
            list += &format!("({name:?}, &erased!({module})),\n");
        }
    }
    fs::write(
        out.join("modules.rs"),
        format!("{modules}static ALL: &[(&str, &dyn Subject)] = &[{list}];"),
    )
    .unwrap();
}

/// The module of the random spec with groups, and a list of the kinds that it does not refuse.
fn write_grouped(out: &Path) {
    let module = lexgen_core::compile(corpus::grouped_spec()).unwrap().to_rust(Backend::Tables);
    let kinds = (0..corpus::GROUPED_KINDS).map(|kind| format!("K{kind}"));
    let finders: String = kinds
        .filter(|kind| module.contains(&format!("pub struct {kind}<")))
        .map(|kind| {
            format!("({kind:?}, |text| Some(format!(\"{{:?}}\", groups::{kind}::spans(text)?))),")
        })
        .collect();
    let list = format!("pub static FINDERS: &[(&str, super::Finder)] = &[{finders}];");
    fs::write(out.join("grouped.rs"), module + &list).unwrap();
}
