//! The spec reader, and all that follows it. Form feeds cut the input into the files `0.ron`, `1.ron`
//! and so on.
#![no_main]

use lexgen_core::runtime::Tables;
use lexgen_core::{Backend, Comparison, Compiled, Diagnostics, GraphOptions, Inquiry};

const FORM_FEED: u8 = 0x0C;

fn compile(spec: &[u8]) -> Result<Compiled, Diagnostics> {
    let limits = lexgen_fuzz::small_limits();
    if !spec.contains(&FORM_FEED) {
        return lexgen_core::compile_with(spec, &limits);
    }
    let folder = tempfile::tempdir().unwrap();
    for (number, text) in spec.split(|&byte| byte == FORM_FEED).take(4).enumerate() {
        std::fs::write(folder.path().join(format!("{number}.ron")), text).unwrap();
    }
    lexgen_core::compile_file_with(folder.path().join("0.ron"), &limits)
}

libfuzzer_sys::fuzz_target!(|spec: &[u8]| {
    let compiled = match compile(spec) {
        Ok(compiled) => compiled,
        Err(errors) => return assert!(!errors.to_string().contains('\x1b')),
    };
    compiled.warnings().to_string();
    lexgen_fuzz::assert_engines_agree(&Tables::from_bytes(&compiled.to_lxt()).unwrap(), spec, 3);
    assert!(compiled.to_rust(Backend::Code).chars().all(|c| c.is_ascii() || c.is_alphanumeric()));
    assert_eq!(compiled.compare(&compiled), Comparison::Equivalent);
    compiled.graph(&GraphOptions::default()).unwrap();
    for inquiry in [Inquiry::Overlaps, Inquiry::Unmatched, Inquiry::Backup] {
        compiled.inquire(inquiry).to_string();
    }
});
