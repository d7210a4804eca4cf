//! Generates a module for each spec of the corpus, so that the tests compile and run them.

#[allow(dead_code)]
#[path = "src/corpus.rs"]
mod corpus;
#[allow(dead_code)]
#[path = "src/model.rs"]
mod model;

use std::path::PathBuf;
use std::{env, fs};

use lexgen_core::Backend;

fn main() {
    ["cases", "specs", "../grammars"]
        .iter()
        .for_each(|folder| println!("cargo::rerun-if-changed={folder}"));
    let paths = [corpus::files("grammars", "ron"), corpus::files("tests/specs", "ron")].concat();
    let files = paths.iter().map(|path| {
        (path.file_stem().unwrap().to_string_lossy().into(), fs::read_to_string(path).unwrap())
    });
    let cases = corpus::cases().into_iter().map(|case| (case.name, case.spec));
    let random = corpus::random_specs()
        .into_iter()
        .enumerate()
        .map(|(index, spec)| (format!("random-{index}"), spec.to_string()));

    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let (mut modules, mut list) = (String::new(), String::new());
    for (name, spec) in files.chain(cases).chain(random) {
        let (name, compiled): (String, _) = (name, lexgen_core::compile(spec).unwrap());
        for (suffix, backend) in
            [("auto", Backend::Auto), ("code", Backend::Code), ("tables", Backend::Tables)]
        {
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
