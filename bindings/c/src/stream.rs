//! A lexer that is pushed its input.

use std::ffi::c_char;
use std::sync::Arc;

use lexgen_core::runtime::{self, AllPieces, LexError, TokensOnly};

use crate::boundary::{bytes, guarded, handed_over};
use crate::engine::{Engine, Step, with_engine};
use crate::item::{Item, Position};
use crate::status::Status;
use crate::tables::Tables;

type Inner<V> = runtime::Stream<'static, Arc<runtime::Tables>, V>;
type Streaming = Engine<Inner<TokensOnly>, Inner<AllPieces>>;

pub struct Stream {
    engine: Streaming,
    tables: Arc<runtime::Tables>,
    /// The last, until the next push.
    errors: Vec<LexError>,
}

impl Stream {
    fn new(
        tables: Option<&Tables>,
        limit: usize,
        engine: fn(Inner<TokensOnly>) -> Streaming,
    ) -> Option<Box<Self>> {
        let tables = tables?.shared.clone();
        let limit = if limit == 0 { Inner::<TokensOnly>::DEFAULT_LIMIT } else { limit };
        let engine = guarded(|| engine(Inner::with_limit(tables.clone(), limit)))?;
        Some(Box::new(Self { engine, tables, errors: Vec::new() }))
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_new(tables: Option<&Tables>, limit: usize) -> Option<Box<Stream>> {
    Stream::new(tables, limit, Engine::Tokens)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_new_with_skipped(
    tables: Option<&Tables>,
    limit: usize,
) -> Option<Box<Stream>> {
    Stream::new(tables, limit, |stream| Engine::Pieces(stream.with_skipped()))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_free(stream: Option<Box<Stream>>) {
    drop(stream);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_stream_push(
    stream: Option<&mut Stream>,
    chunk: *const c_char,
    size: usize,
    taken: Option<&mut usize>,
) -> Status {
    Status::of(|| {
        let taken = taken.ok_or(Status::Null)?;
        *taken = 0;
        let stream = stream.ok_or(Status::Null)?;
        // SAFETY: the header asks for `size` bytes there.
        let chunk = unsafe { bytes(chunk.cast(), size) }?;
        *taken = with_engine!(stream.engine, |inner| inner.push(chunk))??;
        stream.errors.clear();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_finish(stream: Option<&mut Stream>) -> Status {
    Status::of(|| with_engine!(stream.ok_or(Status::Null)?.engine, |inner| inner.finish()))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_next(stream: Option<&mut Stream>, item: Option<&mut Item>) -> bool {
    match (stream, item) {
        (Some(stream), Some(item)) => stream.engine.next(item, &mut stream.errors),
        (_, item) => Item::refuse(item),
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_text(
    stream: Option<&mut Stream>,
    item: Option<&Item>,
) -> *const c_char {
    let start = stream.zip(item).and_then(|(stream, item)| {
        let span = item.start..item.end;
        with_engine!(stream.engine, |inner| inner.bytes(span).map(<[u8]>::as_ptr)).ok()?
    });
    start.map_or(std::ptr::null(), <*const u8>::cast)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_offset(stream: Option<&Stream>) -> usize {
    match stream.map(|stream| &stream.engine) {
        Some(Engine::Tokens(tokens)) => tokens.offset(),
        Some(Engine::Pieces(pieces)) => pieces.offset(),
        Some(Engine::Broken) | None => usize::MAX,
    }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_locate(
    stream: Option<&mut Stream>,
    offset: usize,
    position: Option<&mut Position>,
) -> Status {
    Status::of(|| {
        let (stream, position) = stream.zip(position).ok_or(Status::Null)?;
        let found = with_engine!(stream.engine, |inner| inner.locate(offset))?;
        *position = found.ok_or(Status::BadOffset)?.into();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_message(
    stream: Option<&mut Stream>,
    error: Option<&Item>,
) -> *mut c_char {
    handed_over(stream.zip(error).and_then(|(Stream { engine, errors, .. }, item)| {
        let error = item.among(errors)?;
        let message = with_engine!(engine, |inner| inner.explain(error).message);
        Some(message.unwrap_or_else(Status::text))
    }))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_mode(stream: Option<&Stream>) -> i32 {
    stream.map_or(-1, |stream| stream.engine.mode())
}

fn steer(stream: Option<&mut Stream>, step: Step) -> Status {
    stream.map_or(Status::Null, |stream| stream.engine.steer(&stream.tables, step))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_switch_mode(stream: Option<&mut Stream>, mode: i32) -> Status {
    steer(stream, Step::Switch(mode))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_push_mode(stream: Option<&mut Stream>, mode: i32) -> Status {
    steer(stream, Step::Push(mode))
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_stream_pop_mode(stream: Option<&mut Stream>) -> Status {
    steer(stream, Step::Pop)
}
