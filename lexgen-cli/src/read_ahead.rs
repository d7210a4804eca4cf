//! Reads on another thread, so that lexing neither waits for a pipe nor pays for the kernel's copy.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, Sender, channel};

const CHUNK_BYTES: usize = 256 << 10;
const CHUNKS: usize = 16;

/// A buffer, and how much of it was filled.
type Chunk = (Vec<u8>, usize);

pub struct ReadAhead {
    filled: Receiver<io::Result<Chunk>>,
    spare: Sender<Vec<u8>>,
    /// The chunk being handed out, and how much of it has been.
    current: Option<(Chunk, usize)>,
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
        let ((to_reader, filled), (spare, spares)) = (channel(), channel());
        std::thread::Builder::new().spawn(move || {
            for mut buffer in (0..CHUNKS).map(|_| vec![0; CHUNK_BYTES]).chain(spares) {
                let result = loop {
                    match source.read(&mut buffer) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        result => break result,
                    }
                };
                let is_last = !matches!(result, Ok(1..));
                if to_reader.send(result.map(|len| (buffer, len))).is_err() || is_last {
                    return;
                }
            }
        })?;
        Ok(Self { filled, spare, current: None })
    }
}

impl Read for ReadAhead {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let ((buffer, len), from) = match self.current.take() {
            Some(current) => current,
            None => (self.filled.recv().unwrap_or(Ok(Chunk::default()))?, 0),
        };
        let count = (&buffer[from..len]).read(room)?;
        if from + count < len {
            self.current = Some(((buffer, len), from + count));
        } else {
            // The thread may have ended, and then needs no more buffers.
            let _ = self.spare.send(buffer);
        }
        Ok(count)
    }
}
