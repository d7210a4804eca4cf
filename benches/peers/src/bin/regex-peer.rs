//! `regex-peer PATTERN [--find]`: the `regex` crate on standard input, as `lexgen-cli match` is.

use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let pattern = if args.len() > 1 { args[0].clone() } else { format!(r"\A(?:{})\z", args[0]) };
    let regex =
        regex::RegexBuilder::new(&pattern).size_limit(1 << 30).dfa_size_limit(64 << 20).build()?;
    let text = std::io::read_to_string(std::io::stdin())?;
    Ok(ExitCode::from(u8::from(regex.captures(&text).is_none())))
}
