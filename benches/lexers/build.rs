//! Generates tables and modules from each grammar.

use std::path::PathBuf;
use std::{env, fs};

use lexgen_core::Backend;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (language, spec) in corpus::grammars() {
        let compiled = lexgen_core::compile(spec)?;
        fs::write(out.join(format!("{language}.lxt")), compiled.to_lxt())?;
        for (name, backend) in [("auto", Backend::Auto), ("code", Backend::Code)] {
            fs::write(out.join(format!("{language}_{name}.rs")), compiled.to_rust(backend))?;
        }
    }
    Ok(())
}
