//! Lexes chunks of JSON with neither the standard library nor an allocator. The C library stands
//! in for a board's start-up code and serial port.
#![no_std]
#![no_main]

use core::ffi::c_int;
use core::fmt::{self, Write};

use lexgen_core::runtime::Stream;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[link(name = "c")]
unsafe extern "C" {
    safe fn putchar(byte: c_int) -> c_int;
    safe fn abort() -> !;
}

struct Serial;

impl Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes()
            .try_for_each(|byte| if putchar(byte.into()) < 0 { Err(fmt::Error) } else { Ok(()) })
    }
}

fn report(stream: &mut Stream<'_, json::Grammar>) -> fmt::Result {
    stream.try_for_each(|item| match item {
        Ok(token) => writeln!(Serial, "{} {:?}", token.kind, token.span()),
        Err(error) => writeln!(Serial, "{error}"),
    })
}

fn run() -> fmt::Result {
    let mut buffer = [0; 40];
    let mut stream = Stream::with_buffer(json::Grammar, &mut buffer);
    for mut chunk in [&br#"{"temper"#[..], br#"ature in the greenhouse"#, br#"": 21"#, b".5}"] {
        while !chunk.is_empty() {
            chunk = &chunk[stream.push(chunk).map_err(|_| fmt::Error)?..];
            report(&mut stream)?;
        }
    }
    stream.finish();
    report(&mut stream)
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    run().is_err().into()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The prebuilt `core` of hosted targets names this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
