//! Generates tables and modules from each grammar.

use std::path::PathBuf;
use std::{env, fs};

use lexgen_core::runtime::Tables;
use lexgen_core::{Backend, Diagnostics};

const GO: &str = include_str!("../../grammars/go.ron");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (language, spec) in corpus::grammars() {
        let compiled = lexgen_core::compile(&spec)?;
        if language == "rust" {
            let callback = r#""Dollar": Call("super::dollar")"#;
            for (name, carrier, more) in
                [("plain", "Lifetime", ""), ("text", "Ident", ""), ("calling", "Ident", callback)]
            {
                let module = with_own_enum(&spec, compiled.tables(), carrier, more)?;
                fs::write(out.join(format!("{language}_{name}.rs")), module)?;
            }
        }
        fs::write(out.join(format!("{language}.ron")), &spec)?;
        fs::write(out.join(format!("{language}.lxt")), compiled.to_lxt())?;
        for (name, backend) in [("auto", Backend::Auto), ("code", Backend::Code)] {
            fs::write(out.join(format!("{language}_{name}.rs")), compiled.to_rust(backend))?;
        }
    }
    let shipped = [
        ("moded_toml", include_str!("../../grammars/toml.ron")),
        ("python312", include_str!("../../grammars/python312.ron")),
        ("go", GO),
        ("modeless_go", &modeless_go()),
    ];
    for (name, spec) in
        corpus::shapes().into_iter().chain(shipped.map(|(name, spec)| (name, spec.into())))
    {
        let compiled = lexgen_core::compile(spec)?;
        fs::write(out.join(format!("{name}.lxt")), compiled.to_lxt())?;
        fs::write(out.join(format!("{name}_auto.rs")), compiled.to_rust(Backend::Auto))?;
    }
    Ok(())
}

/// With no rule that leaves `main`, it puts no semicolons in.
fn modeless_go() -> String {
    let (head, modes) = GO.split_once("modes: {").expect("it has modes");
    let (_, rules) = modes.split_once(r#""tokens": ["#).expect("its rules are in this one");
    let rules = ["operand", "main"]
        .iter()
        .fold(rules.to_owned(), |rules, mode| rules.replace(&format!(r#"Switch("{mode}")"#), "[]"));
    format!(r#"{head} modes: {{"tokens": [{rules}"#)
}

/// A module that yields an enum of its own, `Own`, in which one kind carries its text. `more` is for `make`.
fn with_own_enum(
    spec: &str,
    tables: &Tables,
    carrier: &str,
    more: &str,
) -> Result<String, Diagnostics> {
    let section =
        format!(r#"rust: (token: "Own<'s>", make: {{"{carrier}": Text, {more}}}), rules:"#);
    let module = lexgen_core::compile(spec.replacen("rules:", &section, 1))?.to_rust(Backend::Auto);
    let mut variants = String::new();
    let mut arms = String::new();
    for kind in tables.kinds() {
        let name = tables.kind_name(kind);
        let payload = if name == carrier { "(&'s str)" } else { "" };
        variants += &format!("{name}{payload},");
        arms += &format!("Own::{name} {{ .. }} => {},", kind.index());
    }
    Ok(format!(
        "{module} pub enum Own<'s> {{ {variants} }}
        impl Own<'_> {{ #[inline(always)] pub fn index(&self) -> usize {{ match self {{ {arms} }} }} }}"
    ))
}
