//! Ctrl-C and its kin: they wait for a write in progress, remove unfinished files, and then end the
//! process as they would have. Where the run asks for it, the first Ctrl-C only ends the reading.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use statistician::Stop;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static READING: OnceLock<Stop> = OnceLock::new();
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Has the first Ctrl-C set this stop, and do nothing else.
pub fn stop_on_interrupt() -> io::Result<Stop> {
    let stop = READING.get_or_init(Stop::new).clone();
    watch().map(|()| stop)
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::SeqCst)
}

/// The files that a signal removes. While they are held, it waits.
pub fn hold() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts to watch for signals, unless that has been done.
#[cfg(unix)]
pub fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    static IS_WATCHING: AtomicBool = AtomicBool::new(false);
    if IS_WATCHING.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    // What `nohup` or a shell has set to be ignored stays so. Where that is not known, SIGHUP may be.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let wanted = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|n| ignored & 1 << (n - 1) == 0);
    let mut signals = signal_hook::iterator::Signals::new(wanted)?;
    let watcher = move || {
        for signal in signals.forever() {
            if let Some(stop) = READING.get().filter(|_| signal == SIGINT)
                && !IS_INTERRUPTED.swap(true, Ordering::SeqCst)
            {
                stop.stop();
                continue;
            }
            let unfinished = hold();
            unfinished.iter().for_each(|path| drop(std::fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watcher).map(drop)
}

#[cfg(not(unix))]
pub fn watch() -> io::Result<()> {
    Ok(())
}

/// A bit for each, as Linux gives them.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
