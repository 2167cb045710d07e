//! Ctrl-C and its kin. They end the program at once, unless there is something to clean up first.

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ},
    flag, low_level,
};
use std::{
    ffi::c_int,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

static DIE_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
static CANCELLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub fn install() {
    // A signal that cannot be caught keeps its default, which ends the program too.
    for signal in [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)) {
        let _ = flag::register_conditional_default(signal, DIE_AT_ONCE.clone());
        let _ = flag::register_usize(signal, RECEIVED.clone(), signal as usize);
        let _ = flag::register(signal, CANCELLED.clone());
        // A second signal does not wait.
        let _ = flag::register(signal, DIE_AT_ONCE.clone());
    }
    // Once caught, a file size limit is a failed write, as a full disk is.
    let _ = flag::register(SIGXFSZ, Arc::default());
}

/// Whether our parent, such as `nohup`, wants `signal` ignored.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// From now on a signal only sets the flag that is returned, so that temporary files are removed
/// and tools are stopped.
pub fn defer() -> &'static AtomicBool {
    DIE_AT_ONCE.store(CANCELLED.load(SeqCst), SeqCst);
    &CANCELLED
}

pub fn is_pending() -> bool {
    CANCELLED.load(SeqCst)
}

/// Dies of the signal itself, which is what tells a shell to leave its loop.
pub fn die_if_interrupted() {
    if is_pending() {
        let _ = low_level::emulate_default_handler(RECEIVED.load(SeqCst) as c_int);
    }
}
