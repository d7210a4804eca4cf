//! Recursion whose depth users choose.

/// Runs one level of such a recursion, on a new stack if this one is low.
#[inline]
pub(crate) fn deeper<T: Send>(level: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "compiler")]
    return stacker::maybe_grow(128 << 10, 2 << 20, level);
    #[cfg(not(feature = "compiler"))]
    by_threads::deeper(level)
}

/// Runs work that will recurse often. Where new stacks are dear, it gets a large one at the start.
pub(crate) fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "compiler")]
    return work();
    #[cfg(not(feature = "compiler"))]
    by_threads::on_new_stack(work)
}

/// stacker needs a C compiler, so a build script gets its new stacks from new threads.
#[cfg(any(test, not(feature = "compiler")))]
mod by_threads {
    use std::cell::Cell;
    use std::{panic, thread};

    /// How much of the caller's stack may be used. Its size is unknown, but a main thread has 1 MiB.
    const BORROWED: usize = 256 << 10;
    const NEW_STACK: usize = 32 << 20;
    /// For the last level, and whatever it calls.
    const MARGIN: usize = 1 << 20;

    /// The part of this thread's stack that the recursion may use.
    #[derive(Clone, Copy)]
    struct Room {
        start: usize,
        size: usize,
    }

    thread_local! {
        static ROOM: Cell<Option<Room>> = const { Cell::new(None) };
    }

    /// Takes the room away again, after a panic too.
    struct Lease;

    impl Lease {
        fn new(size: usize) -> Self {
            ROOM.set(Some(Room { start: stack_address(), size }));
            Self
        }
    }

    impl Drop for Lease {
        fn drop(&mut self) {
            ROOM.set(None);
        }
    }

    fn stack_address() -> usize {
        let marker = 0u8;
        std::hint::black_box(&raw const marker).addr()
    }

    pub(super) fn deeper<T: Send>(level: impl FnOnce() -> T + Send) -> T {
        let _lease = match ROOM.get() {
            None => Some(Lease::new(BORROWED)),
            Some(room) if stack_address().abs_diff(room.start) < room.size => None,
            Some(_) => return on_new_stack(level),
        };
        level()
    }

    pub(super) fn on_new_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
        let mut work = Some(work);
        let mut result = None;
        on_new_thread(&mut || result = work.take().map(|work| work()));
        result.expect("the work has been done")
    }

    /// Not generic, so that it is compiled once. Where no thread can be started, as on WebAssembly,
    /// the work is done on this one.
    fn on_new_thread(work: &mut (dyn FnMut() + Send)) {
        let has_run = thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(NEW_STACK).spawn_scoped(scope, || {
                let _lease = Lease::new(NEW_STACK - MARGIN);
                work();
            });
            let Ok(thread) = thread else { return false };
            thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            true
        });
        if !has_run {
            work();
        }
    }

    #[test]
    fn recursion_outgrows_several_stacks() {
        fn depth(levels: usize) -> usize {
            let ballast = std::hint::black_box([1u8; 1000]);
            if levels == 0 { 0 } else { deeper(|| depth(levels - 1)) + usize::from(ballast[0]) }
        }
        assert_eq!(depth(70_000), 70_000);
    }
}
