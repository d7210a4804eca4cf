//! The engines against each other. The first bytes choose a grammar, a chunk size and how often
//! the rest is repeated.
#![no_main]

macro_rules! check_one_of {
    ($choice:expr, $input:expr, $chunk:expr; $($index:pat => $name:literal,)*) => {
        match $choice {
            $($index => {
                mod lexer {
                    include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
                }
                lexgen_fuzz::assert_engines_agree(lexer::Grammar, $input, $chunk)
            })*
        }
    };
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, chunk, times, text @ ..] = data else { return };
    // Long inputs are slow, so few are: those that pass what is checked for valid UTF-8 at once.
    let times = if *times == 255 && *chunk > 200 {
        12_000 / text.len().max(1)
    } else {
        1 + usize::from(times % 4)
    };
    check_one_of!(choice % 12, &text.repeat(times), usize::from(*chunk);
        0 => "json",
        1 => "rust",
        2 => "template",
        3 => "backtracking",
        4 => "markup",
        5 => "sql",
        6 => "windows",
        7 => "until",
        8 => "go",
        9 => "php",
        10 => "heredocs",
        _ => "spec",
    );
});
