//! Locking.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic ends the run in any case, so a poisoned lock adds nothing.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
