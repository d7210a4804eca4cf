//! Generates tables and a module of each back end from the shipped grammars.

use std::path::PathBuf;
use std::{env, fs};

use lexgen_core::Backend;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=../../grammars");
    for language in ["c", "rust", "python", "json"] {
        let compiled = lexgen_core::compile(fs::read(format!("../../grammars/{language}.ron"))?)?;
        fs::write(out.join(format!("{language}.lxt")), compiled.to_lxt())?;
        for (name, backend) in
            [("auto", Backend::Auto), ("code", Backend::Code), ("tables", Backend::Tables)]
        {
            fs::write(out.join(format!("{language}_{name}.rs")), compiled.to_rust(backend))?;
        }
    }
    Ok(())
}
