//! A lexer over a whole text.

use std::ffi::{CString, c_char};
use std::sync::Arc;

use lexgen_core::runtime::{
    self, AllPieces, Batches, Columns, LexError, Locator, Reporter, TokensOnly,
};

use crate::boundary::{array, bytes, guarded, handed_over, string};
use crate::engine::{Engine, Step, with_engine};
use crate::item::{ERROR, Item, Numbered, Position};
use crate::status::Status;
use crate::tables::Tables;
use crate::units::{Recounter, Unit};

type Lexing = Engine<Batches<'static, TokensOnly>, Batches<'static, AllPieces>>;

/// What is `'static` here lasts only as long as the lexer, and never leaves it.
pub struct Lexer {
    engine: Lexing,
    text: &'static [u8],
    tables: &'static runtime::Tables,
    /// The last error of `lexgen_next`, or all those of the last `lexgen_fill`.
    errors: Vec<LexError>,
    /// With the name that it was made for.
    reporter: Option<(CString, Reporter<'static>)>,
    locator: Locator<'static>,
    recounter: Recounter,
    /// Keeps `tables` alive. As the last field, it is dropped after those that borrow them.
    _owner: Arc<runtime::Tables>,
}

impl Lexer {
    /// # Safety
    /// `text` is as [`bytes`] asks, for as long as the lexer lives.
    unsafe fn new(
        tables: Option<&Tables>,
        text: *const c_char,
        size: usize,
        engine: fn(&'static runtime::Tables, &'static [u8]) -> Lexing,
    ) -> Option<Box<Self>> {
        let owner = tables?.shared.clone();
        // SAFETY: the tables do not move, and `_owner` outlives every field that has this reference.
        let tables: &'static runtime::Tables = unsafe { &*Arc::as_ptr(&owner) };
        // SAFETY: as the caller says.
        let text = unsafe { bytes(text.cast(), size) }.ok()?;
        Some(Box::new(Self {
            engine: guarded(|| engine(tables, text))?,
            text,
            tables,
            errors: Vec::new(),
            reporter: None,
            locator: Locator::new(text),
            recounter: Recounter::default(),
            _owner: owner,
        }))
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_lexer_new(
    tables: Option<&Tables>,
    text: *const c_char,
    size: usize,
) -> Option<Box<Lexer>> {
    // SAFETY: the header asks for `size` bytes that stay as they are until the lexer is freed.
    unsafe {
        Lexer::new(tables, text, size, |tables, text| Engine::Tokens(Batches::new(tables, text)))
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_lexer_new_with_skipped(
    tables: Option<&Tables>,
    text: *const c_char,
    size: usize,
) -> Option<Box<Lexer>> {
    // SAFETY: the header asks for `size` bytes that stay as they are until the lexer is freed.
    unsafe {
        Lexer::new(tables, text, size, |tables, text| Engine::Pieces(Batches::new(tables, text)))
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_lexer_free(lexer: Option<Box<Lexer>>) {
    drop(lexer);
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_next(lexer: Option<&mut Lexer>, item: Option<&mut Item>) -> bool {
    match (lexer, item) {
        (Some(lexer), Some(item)) => lexer.engine.next(item, &mut lexer.errors),
        (_, item) => Item::refuse(item),
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_fill(
    lexer: Option<&mut Lexer>,
    kinds: *mut i32,
    starts: *mut u32,
    ends: *mut u32,
    room: usize,
    count: Option<&mut usize>,
) -> Status {
    fn number(label: Option<impl Numbered>) -> i32 {
        label.map_or(ERROR, Numbered::number)
    }

    Status::of(|| {
        let count = count.ok_or(Status::Null)?;
        *count = 0;
        let Lexer { engine, errors, .. } = lexer.ok_or(Status::Null)?;
        // SAFETY: the header asks for three arrays of `room` numbers that do not overlap. Filling only writes.
        let columns = unsafe {
            Columns {
                labels: array(kinds, room)?,
                starts: array(starts, room)?,
                ends: array(ends, room)?,
            }
        };
        errors.clear();
        let filled = with_engine!(engine, |batches| batches.fill(columns, number, errors))?;
        *count = filled.map_err(|_| Status::TooLong)?;
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_recount(
    lexer: Option<&mut Lexer>,
    unit: i32,
    starts: *mut u32,
    ends: *mut u32,
    count: usize,
) -> Status {
    Status::of(|| {
        let Lexer { recounter, text, .. } = lexer.ok_or(Status::Null)?;
        let unit = Unit::numbered(unit).ok_or(Status::BadId)?;
        // SAFETY: the header asks for two arrays of `count` offsets that do not overlap.
        let (starts, ends) = unsafe { (array(starts, count)?, array(ends, count)?) };
        guarded(|| recounter.recount(text, unit, starts, ends)).ok_or(Status::Fault)?
    })
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_offset(lexer: Option<&Lexer>) -> usize {
    match lexer.map(|lexer| &lexer.engine) {
        Some(Engine::Tokens(tokens)) => tokens.offset(),
        Some(Engine::Pieces(pieces)) => pieces.offset(),
        Some(Engine::Broken) | None => usize::MAX,
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_seek(lexer: Option<&mut Lexer>, offset: usize) -> Status {
    Status::of(|| Ok(with_engine!(lexer.ok_or(Status::Null)?.engine, |it| it.seek(offset))??))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_mode(lexer: Option<&Lexer>) -> i32 {
    lexer.map_or(-1, |lexer| lexer.engine.mode())
}

fn steer(lexer: Option<&mut Lexer>, step: Step) -> Status {
    lexer.map_or(Status::Null, |lexer| lexer.engine.steer(lexer.tables, step))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_switch_mode(lexer: Option<&mut Lexer>, mode: i32) -> Status {
    steer(lexer, Step::Switch(mode))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_push_mode(lexer: Option<&mut Lexer>, mode: i32) -> Status {
    steer(lexer, Step::Push(mode))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_pop_mode(lexer: Option<&mut Lexer>) -> Status {
    steer(lexer, Step::Pop)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_locate(
    lexer: Option<&mut Lexer>,
    offset: usize,
    position: Option<&mut Position>,
) -> Status {
    Status::of(|| {
        let (lexer, position) = lexer.zip(position).ok_or(Status::Null)?;
        if offset > lexer.text.len() {
            return Err(Status::BadOffset);
        }
        *position = guarded(|| lexer.locator.locate(offset)).ok_or(Status::Fault)?.into();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_message(lexer: Option<&Lexer>, error: Option<&Item>) -> *mut c_char {
    let explain = || {
        let Lexer { tables, text, errors, .. } = lexer?;
        Some(tables.explain(text, error?.among(errors)?).message)
    };
    handed_over(guarded(explain).flatten())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_report(
    lexer: Option<&mut Lexer>,
    error: Option<&Item>,
    name: *const c_char,
) -> *mut c_char {
    // SAFETY: the header asks for a string.
    let name = unsafe { string(name) }.unwrap_or(c"input");
    let report = || {
        let Lexer { tables, text, errors, reporter, .. } = lexer?;
        let error = error?.among(errors)?;
        let kept = reporter.take().filter(|(own_name, _)| **own_name == *name);
        let new = || (name.into(), tables.reporter(name.to_string_lossy(), *text));
        Some(reporter.insert(kept.unwrap_or_else(new)).1.report(error))
    };
    handed_over(guarded(report).flatten())
}
