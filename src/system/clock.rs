//! The processor time of one thread.

use std::time::Duration;

/// How long the calling thread has run, without its waits. `None` where that cannot be asked.
#[cfg(unix)]
pub fn thread_time() -> Option<Duration> {
    // SAFETY: zeros are a valid `timespec`, and the call only fills it in.
    let (status, time) = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        (libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time), time)
    };
    (status == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(not(unix))]
pub fn thread_time() -> Option<Duration> {
    None
}
