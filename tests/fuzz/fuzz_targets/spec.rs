//! The spec reader, and all that follows it.
#![no_main]

use lexgen_core::runtime::Tables;
use lexgen_core::{Backend, Comparison, GraphOptions, Inquiry};

libfuzzer_sys::fuzz_target!(|spec: &[u8]| {
    let compiled = match lexgen_core::compile_with(spec, &lexgen_fuzz::small_limits()) {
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
