//! Keeps the signals that a failed write raises from ending the host.

use super::guard::guard;
use super::status::dsm_status;
use crate::Result;

/// Runs the body of an export that writes a file. A closed pipe or a limit on a file's size then gives a status.
pub(super) fn guard_writing(body: impl FnOnce() -> Result<()>) -> dsm_status {
    guard(|| {
        #[cfg(unix)]
        let _held = [libc::SIGPIPE, libc::SIGXFSZ].map(unix::Held::new);
        body()
    })
}

#[cfg(unix)]
mod unix {
    use libc::{c_int, sigset_t};

    /// Blocks a signal on this thread, and discards it when dropped if it came meanwhile. The host's handlers, its mask
    /// and a signal that was already waiting stay as they were.
    pub(super) struct Held {
        signal: c_int,
        was_blocked: bool,
        was_waiting: bool,
    }

    impl Held {
        pub(super) fn new(signal: c_int) -> Self {
            Self { signal, was_blocked: mask(libc::SIG_BLOCK, signal), was_waiting: is_waiting(signal) }
        }
    }

    impl Drop for Held {
        fn drop(&mut self) {
            if !self.was_waiting && is_waiting(self.signal) {
                // SAFETY: both pointers are to live values. The signal is waiting, so the call returns at once.
                unsafe { libc::sigwait(&only(self.signal), &mut 0) };
            }
            if !self.was_blocked {
                mask(libc::SIG_UNBLOCK, self.signal);
            }
        }
    }

    fn only(signal: c_int) -> sigset_t {
        // SAFETY: a set is plain integers, and `sigemptyset` gives them their meaning.
        unsafe {
            let mut set = std::mem::zeroed();
            libc::sigemptyset(&mut set);
            libc::sigaddset(&mut set, signal);
            set
        }
    }

    /// Blocks or unblocks the signal, and says whether it was blocked.
    fn mask(how: c_int, signal: c_int) -> bool {
        let mut before = only(signal);
        // SAFETY: both sets are live and initialised.
        unsafe {
            libc::pthread_sigmask(how, &only(signal), &mut before) != 0 || libc::sigismember(&before, signal) == 1
        }
    }

    fn is_waiting(signal: c_int) -> bool {
        let mut waiting = only(signal);
        // SAFETY: the set is live and initialised.
        unsafe { libc::sigpending(&mut waiting) == 0 && libc::sigismember(&waiting, signal) == 1 }
    }
}
