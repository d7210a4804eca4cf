//! Why a `Parse` failed, and a state with no `Default`.

use std::error::Error;
use std::net::{AddrParseError, Ipv4Addr};
use std::num::{IntErrorKind, ParseIntError};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use lexgen_core::runtime::{ErrorKind, LexError};

mod values {
    include!(concat!(env!("OUT_DIR"), "/values.rs"));
}

#[derive(Debug, PartialEq)]
enum Value {
    Int(u8),
    Float(f32),
    Address(Ipv4Addr),
    Shown(Shown),
    Opaque(Opaque),
}

#[derive(Debug, PartialEq)]
struct Shown;

#[derive(Debug, PartialEq)]
struct Opaque;

impl FromStr for Shown {
    type Err = &'static str;

    fn from_str(_: &str) -> Result<Self, Self::Err> {
        Err("not today")
    }
}

impl FromStr for Opaque {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, Self::Err> {
        Err(())
    }
}

struct Limit<'s>(&'s str);

fn error_of(text: &str) -> LexError {
    let error = values::tokens(text).with_state(Limit(text)).next().unwrap().unwrap_err();
    assert_eq!(error, LexError::new(ErrorKind::InvalidValue, 0..text.len()));
    error.clone()
}

#[test]
fn a_state_with_no_default_is_passed_in() {
    let mut tokens = values::tokens("7").with_state(Limit("x"));
    assert_eq!((tokens.next().unwrap().unwrap().kind, tokens.state().0), (Value::Int(7), "x"));
}

#[test]
fn the_reason_is_shown_if_it_can_be() {
    let reason = |text| error_of(text).to_string().split_once(": ").map(|it| it.1.to_owned());
    assert_eq!(error_of("256").to_string(), "number too large");
    assert_eq!(reason("1e").unwrap(), "1e".parse::<f32>().unwrap_err().to_string());
    assert_eq!(reason("s").unwrap(), "not today");
    assert_eq!(reason("o"), None);
}

#[test]
fn the_reason_keeps_its_type() {
    let error = error_of("256");
    let reason = error.source().unwrap().downcast_ref::<ParseIntError>().unwrap();
    assert_eq!(reason.kind(), &IntErrorKind::PosOverflow);
    assert!(error_of("1.2").source().unwrap().is::<AddrParseError>());
}

#[test]
fn an_error_with_a_reason_can_go_to_another_thread() {
    fn shown(error: impl Error + Send + Sync + UnwindSafe + RefUnwindSafe + 'static) -> String {
        std::thread::spawn(move || error.to_string()).join().unwrap()
    }
    assert_eq!(shown(error_of("1.2")), error_of("1.2").to_string());
}
