//! Ctrl-C as a request to stop, so that a long run can keep what it has.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Programs such as `timeout` send one request twice, so a repeat counts only after this long.
const GRACE: Duration = Duration::from_millis(500);

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C and `SIGTERM` only set [`requested`]. A second one ends the process.
///
/// Returns the flag behind [`requested`], for [`Runner::interrupted_by`](crate::shared::process::Runner::interrupted_by).
pub fn catch() -> io::Result<Arc<AtomicBool>> {
    let impatient = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, Arc::clone(&impatient))?;
        flag::register(signal, Arc::clone(&REQUESTED))?;
    }
    thread::Builder::new().spawn(move || {
        while !requested() {
            thread::sleep(GRACE);
        }
        thread::sleep(GRACE);
        impatient.store(true, Ordering::SeqCst);
    })?;
    Ok(Arc::clone(&REQUESTED))
}

/// Whether the user has asked to stop. The signal may have killed a child process too, so the
/// result of work during which this became true is to be dropped.
pub fn requested() -> bool {
    REQUESTED.load(Ordering::SeqCst)
}
