//! The table loader, past the checksum, and then lexing with whatever it accepts.
#![no_main]

use lexgen_core::runtime::Tables;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mut file = file.to_vec();
    let _ = Tables::from_bytes(&file);
    lexgen_core::internals::reseal(&mut file);
    if let Ok(tables) = Tables::from_bytes(&file) {
        let input = [
            "# let f (a!b) ==> xxxxxxxxxxxxxxxxxy ww \"é\\n\" 12 /* ".repeat(8).as_bytes(),
            &file[..file.len().min(100)],
        ]
        .concat();
        lexgen_fuzz::assert_engines_agree(&tables, &input, 6);
        if let Some(error) =
            tables.lex_bytes(&input).find_map(Result::err).filter(|_| !tables.is_utf8())
        {
            tables.explain(&input, &error);
        }
    }
});
