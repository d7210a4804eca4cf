//! Why a call did nothing.

use std::ffi::{CStr, c_char};

use lexgen_core::runtime::{ControlError, StreamError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    Ok = 0,
    Null = 1,
    BadId = 2,
    BadOffset = 3,
    TooDeep = 4,
    NothingToPop = 5,
    TooLong = 6,
    Finished = 7,
    Fault = 8,
}

/// By number.
const TEXTS: [&CStr; 9] = [
    c"no error",
    c"a pointer is null",
    c"there is no such mode or unit",
    c"the offset is out of range or inside a character",
    c"modes are nested too deeply",
    c"no mode is pushed",
    c"the input or one token is too long",
    c"the stream has been finished",
    c"lexgen has failed inside; please report this",
];

impl Status {
    pub fn of(work: impl FnOnce() -> Result<(), Self>) -> Self {
        work().err().unwrap_or(Self::Ok)
    }

    pub fn text(self) -> String {
        TEXTS[self as usize].to_string_lossy().into()
    }
}

impl From<ControlError> for Status {
    fn from(error: ControlError) -> Self {
        match error {
            ControlError::BadOffset => Self::BadOffset,
            ControlError::UnknownMode => Self::BadId,
            ControlError::TooDeep => Self::TooDeep,
            ControlError::NothingToPop => Self::NothingToPop,
            // They come of requests that C cannot make.
            _ => Self::Fault,
        }
    }
}

impl From<StreamError> for Status {
    fn from(error: StreamError) -> Self {
        if error == StreamError::Finished { Self::Finished } else { Self::TooLong }
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_status_text(status: i32) -> *const c_char {
    let text = usize::try_from(status).ok().and_then(|index| TEXTS.get(index));
    text.unwrap_or(&c"this is no status of lexgen").as_ptr()
}
