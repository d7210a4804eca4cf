//! Reads on another thread, so that lexing neither waits for a pipe nor pays for the kernel's copy.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

const CHUNK_BYTES: usize = 256 << 10;
const CHUNKS: usize = 16;

#[derive(Default)]
struct Chunk {
    buffer: Vec<u8>,
    /// The part that was filled and has not been handed out.
    unread: Range<usize>,
}

pub struct ReadAhead {
    filled: Receiver<io::Result<Chunk>>,
    spare: Sender<Vec<u8>>,
    current: Option<io::Result<Chunk>>,
}

impl ReadAhead {
    pub fn from_standard_input() -> io::Result<Self> {
        // A pipe of the usual 64 KiB keeps its writer waiting. If this is no pipe, nothing changes.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(io::stdin(), 1 << 20);
        Self::new(io::stdin())
    }

    /// The thread ends at the end of `source`, at an error, or when this is dropped.
    pub fn new(mut source: impl Read + Send + 'static) -> io::Result<Self> {
        let (to_reader, filled) = channel();
        let (spare, spares) = channel();
        std::thread::Builder::new().spawn(move || {
            for mut buffer in (0..CHUNKS).map(|_| vec![0; CHUNK_BYTES]).chain(spares) {
                let result = loop {
                    match source.read(&mut buffer) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        result => break result,
                    }
                };
                let is_last = !matches!(result, Ok(1..));
                if to_reader.send(result.map(|len| Chunk { buffer, unread: 0..len })).is_err()
                    || is_last
                {
                    return;
                }
            }
        })?;
        Ok(Self { filled, spare, current: None })
    }

    /// Whether something to read, or the end, comes within `patience`.
    pub fn wait(&mut self, patience: Duration) -> bool {
        if self.current.is_none() {
            self.current = self.filled.recv_timeout(patience).ok();
        }
        self.current.is_some()
    }
}

impl Read for ReadAhead {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let next = self.current.take().or_else(|| self.filled.recv().ok());
        let mut chunk = next.transpose()?.unwrap_or_default();
        let count = (&chunk.buffer[chunk.unread.clone()]).read(room)?;
        chunk.unread.start += count;
        if chunk.unread.is_empty() {
            // The thread may have ended, and then needs no more buffers.
            let _ = self.spare.send(chunk.buffer);
        } else {
            self.current = Some(Ok(chunk));
        }
        Ok(count)
    }
}
