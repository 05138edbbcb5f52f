//! Runs a sequence of jobs on several threads, with bounded memory and results in order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::interrupt::Interrupt;
use crate::system::float_mode::with_default_mode;
use crate::system::memory::room_for;

/// The address space that a thread may take: its stack, an arena of the allocator, and its buffers.
const THREAD_BYTES: usize = 192 << 20;
const LISTENING_PERIOD: Duration = Duration::from_millis(20);

/// Each thread makes its own state and repeats three steps: `take` a job, `work` on it, `deliver` it.
///
/// One thread at a time takes, and one delivers, in the order of taking, while the others work. The
/// run ends when `take` gives `None`, or with the first error in that order.
pub fn run_in_order<State, Job, Done, Error: Send>(
    threads: usize,
    new_state: impl Fn() -> State + Sync,
    take: impl FnMut(&mut State) -> Result<Option<Job>, Error> + Send,
    work: impl Fn(&mut State, Job) -> Done + Sync,
    deliver: impl FnMut(&mut State, Done) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let intake = Mutex::new((take, Some(0)));
    let outlet = Mutex::new(Outlet { deliver, turn: Some(0), error: None });
    let turn_changed = Condvar::new();

    let run = || {
        // Keeps the other threads from waiting for ever on one that has panicked.
        let _release = OnDrop(|| {
            if std::thread::panicking() {
                lock(&outlet).turn = None;
                turn_changed.notify_all();
            }
        });
        let mut state = new_state();
        loop {
            let (ticket, job) = {
                let (take, next_ticket) = &mut *lock(&intake);
                let Some(ticket) = next_ticket.take() else { return };
                let Some(job) = take(&mut state).transpose() else { return };
                *next_ticket = job.is_ok().then_some(ticket + 1);
                (ticket, job)
            };
            let done = job.map(|job| work(&mut state, job));
            let waiting = |outlet: &mut Outlet<_, _>| outlet.turn.is_some_and(|turn| turn != ticket);
            let mut outlet = turn_changed.wait_while(lock(&outlet), waiting).unwrap_or_else(PoisonError::into_inner);
            if outlet.turn.is_none() {
                return;
            }
            outlet.error = done.and_then(|done| (outlet.deliver)(&mut state, done)).err();
            outlet.turn = outlet.error.is_none().then_some(ticket + 1);
            turn_changed.notify_all();
            if outlet.turn.is_none() {
                return;
            }
        }
    };
    on_threads(threads, run);
    lock(&outlet).error.take().map_or(Ok(()), Err)
}

/// Runs `run` on this many threads, or as many as the system allows, each in the default floating-point mode.
pub fn on_threads(threads: usize, run: impl Fn() + Sync) {
    let (run, threads) =
        (|| with_default_mode(&run), if threads > 1 { room_for(threads, THREAD_BYTES).max(1) } else { 1 });
    if threads == 1 {
        return run();
    }
    let (interrupt, running, caller) = (Interrupt::to_share(), AtomicUsize::new(0), std::thread::current());
    let run_other = || {
        let _done = OnDrop(|| {
            running.fetch_sub(1, Ordering::Release);
            caller.unpark();
        });
        interrupt.watch(|_| run());
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            running.fetch_add(1, Ordering::Relaxed);
            if std::thread::Builder::new().spawn_scoped(scope, run_other).is_err() {
                running.fetch_sub(1, Ordering::Relaxed);
                break;
            }
        }
        // The calling thread is one of them. It may be the only one that hears of an interrupt, so it listens to the end.
        interrupt.watch(|watch| {
            run();
            while running.load(Ordering::Acquire) > 0 && !watch.is_raised() {
                std::thread::park_timeout(LISTENING_PERIOD);
            }
        });
    });
}

struct Outlet<Deliver, Error> {
    deliver: Deliver,
    /// The ticket to deliver next, or `None` once the run has failed.
    turn: Option<usize>,
    error: Option<Error>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct OnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(fail_at: u64) -> (Vec<u64>, Result<(), u64>) {
        let (mut jobs, mut delivered) = (0..200, Vec::new());
        let take = |(): &mut ()| jobs.next().map(|job| if job == fail_at { Err(job) } else { Ok(job) }).transpose();
        let dawdle = |(): &mut (), job| {
            std::thread::sleep(std::time::Duration::from_micros(job * 37 % 200));
            job
        };
        let result = run_in_order(
            5,
            || (),
            take,
            dawdle,
            |(), job| {
                delivered.push(job);
                Ok(())
            },
        );
        (delivered, result)
    }

    #[test]
    fn uneven_jobs_are_delivered_in_order_up_to_the_first_error() {
        assert_eq!(run(999), ((0..200).collect(), Ok(())));
        assert_eq!(run(77), ((0..77).collect(), Err(77)));
    }
}
