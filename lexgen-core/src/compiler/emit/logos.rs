//! Writes what `api: Logos` asks for. With a `token`, that is an `impl Logos`. With none, it is a macro
//! that tells the user's own `lex_with!` about the kinds.

use std::fmt::{self, Write};

use super::data;
use super::names::ALLOWED;
use crate::compiler::spec::{Make, RustSection, Spec};
use crate::runtime::KindId;

const ITEMS: &str = "::lexgen_core::logos_items!";

pub(super) fn write(
    out: &mut String,
    spec: &Spec,
    rust: &RustSection,
    variants: &[String],
) -> fmt::Result {
    let Some(token) = &rust.token else {
        writeln!(out, "/// Tells `lex_with!` how each kind becomes a token.")?;
        writeln!(out, "#[allow(unused_macros)]\nmacro_rules! with_kinds {{")?;
        writeln!(out, "    ($($lines:tt)*) => {{ {ITEMS} {{")?;
        write_kinds(out, spec, rust, variants)?;
        writeln!(out, "        $($lines)*\n    }} }};\n}}")?;
        return writeln!(out, "{ALLOWED}\n#[allow(unused_imports)]\npub(crate) use with_kinds;\n");
    };
    let token = token.whole.as_str();
    let [extras, error] =
        [&rust.state, &rust.error].map(|code| code.as_ref().map_or("()", |it| it.as_str()));
    writeln!(out, "{ALLOWED}\n#[allow(unused_qualifications)]")?;
    writeln!(out, "impl<'s> ::lexgen_core::compat::Logos<'s> for {token} {{")?;
    writeln!(out, "    type Extras = {extras};\n    type Error = {error};\n\n    {ITEMS} {{")?;
    write_kinds(out, spec, rust, variants)?;
    writeln!(out, "        module self;")?;
    for (kind, make) in &rust.make {
        let callback = match make {
            Make::Text | Make::Callback => continue,
            Make::Parse => "::lexgen_core::compat::generated::parse",
            Make::Call(function) => function.whole.as_str(),
        };
        writeln!(out, "        token {}({callback});", variants[kind.index()])?;
    }
    writeln!(out, "    }}\n}}\n")
}

fn write_kinds(
    out: &mut String,
    spec: &Spec,
    rust: &RustSection,
    variants: &[String],
) -> fmt::Result {
    let mut is_plain: Vec<bool> = (0..variants.len())
        .map(|index| rust.token.is_none() || spec.yielded.contains(&KindId(index as u16)))
        .collect();
    let mut text: Vec<String> = Vec::new();
    let mut called: Vec<String> = Vec::new();
    for (kind, make) in &rust.make {
        is_plain[kind.index()] = false;
        let list = if matches!(make, Make::Text) { &mut text } else { &mut called };
        list.push(variants[kind.index()].clone());
    }
    let plain = variants.iter().zip(is_plain).filter(|(_, is_plain)| *is_plain);
    let plain: Vec<String> = plain.map(|(variant, _)| variant.clone()).collect();

    let source = if spec.utf8 { "::core::primitive::str" } else { "[::core::primitive::u8]" };
    writeln!(out, "        {{\n            source: {source},")?;
    writeln!(out, "            count: {},", variants.len())?;
    for (name, kinds) in [("plain", plain), ("text", text), ("called", called)] {
        write!(out, "            {name}: ")?;
        data::list(out, 12, kinds)?;
        writeln!(out, ",")?;
    }
    writeln!(out, "        }}")
}
