//! Opens an input in the way that suits its size.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use lexgen_core::decode_utf16;

use super::read_ahead::ReadAhead;

/// For a file smaller than this, a thread costs more than it saves.
const LEAST_READ_AHEAD: u64 = 1 << 20;
/// Input that takes longer than this to come is being typed, or waits on something else.
const PAUSE: Duration = Duration::from_millis(50);

pub struct Source {
    pub bytes: Box<dyn Read>,
    /// `None` if reading does not wait on anyone.
    pub feed: Option<Feed>,
}

/// What a thread is reading from a pipe or a terminal.
#[derive(Clone)]
pub struct Feed(Rc<RefCell<ReadAhead>>);

impl Feed {
    /// Waits a moment for more input, and says whether none came.
    pub fn has_paused(&self) -> bool {
        !self.0.borrow_mut().wait(PAUSE)
    }
}

impl Read for Feed {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(room)
    }
}

impl Source {
    /// With `utf8`, UTF-16 is decoded.
    pub fn open(path: &Path, utf8: bool) -> io::Result<Self> {
        let source = Self::open_raw(path)?;
        // The decoder waits for three bytes, which would hold back a short first line.
        let is_typed = path == Path::new("-") && io::stdin().is_terminal();
        let bytes =
            if utf8 && !is_typed { Box::new(decode_utf16(source.bytes)?) } else { source.bytes };
        Ok(Self { bytes, ..source })
    }

    fn open_raw(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return ReadAhead::from_standard_input().map(Self::fed_by);
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let bytes: Box<dyn Read> = match metadata.len() {
            _ if !metadata.is_file() => return ReadAhead::new(file).map(Self::fed_by),
            ..LEAST_READ_AHEAD => Box::new(file),
            _ => Box::new(ReadAhead::new(file)?),
        };
        Ok(Self { bytes, feed: None })
    }

    fn fed_by(thread: ReadAhead) -> Self {
        let feed = Feed(Rc::new(RefCell::new(thread)));
        Self { bytes: Box::new(feed.clone()), feed: Some(feed) }
    }
}

/// Whether opening or reading this input may wait on someone.
pub fn may_wait(path: &Path) -> bool {
    path == Path::new("-") || !path.is_file()
}
