//! The one scheduler: it runs a sequence of jobs on several threads, with bounded memory.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::interrupt::Interrupt;
use crate::system::float_mode::with_default_mode;
use crate::system::memory::room_for;

/// The address space that a thread may take: its stack, an arena of the allocator, and its buffers.
const THREAD_BYTES: usize = 192 << 20;
const LISTENING_PERIOD: Duration = Duration::from_millis(20);

/// The order in which finished jobs are delivered.
#[derive(Clone, Copy, PartialEq)]
pub enum Delivery {
    /// That in which they were taken, as a stream needs. A thread waits for its turn.
    InOrder,
    /// That in which they finish, so that a slow job holds up no other.
    AsFinished,
}

/// Each thread makes its own state and repeats three steps: `take` a job, `work` on it, `deliver` it.
///
/// One thread at a time takes, and one delivers, while the others work. The run ends when `take` gives `None`, or with
/// the first error in the order of delivery.
pub fn schedule<State, Job, Done, Error: Send>(
    threads: usize,
    delivery: Delivery,
    new_state: impl Fn() -> State + Sync,
    take: impl FnMut(&mut State) -> Result<Option<Job>, Error> + Send,
    work: impl Fn(&mut State, Job) -> Done + Sync,
    deliver: impl FnMut(&mut State, Done) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let intake = Mutex::new(Intake { take, next_ticket: Some(0) });
    let outlet = Mutex::new(Outlet { deliver, turn: Some(0), error: None });
    let turn_changed = Condvar::new();
    let pass_turn = || {
        // Waking takes a system call even if nobody waits.
        if threads > 1 && delivery == Delivery::InOrder {
            turn_changed.notify_all();
        }
    };

    let run = || {
        // Keeps the other threads from waiting for ever on one that has panicked.
        let _release = OnDrop(|| {
            if std::thread::panicking() {
                lock(&outlet).turn = None;
                pass_turn();
            }
        });
        let mut state = new_state();
        loop {
            let mut intake = lock(&intake);
            let Some(ticket) = intake.next_ticket.take() else { return };
            let Some(job) = (intake.take)(&mut state).transpose() else { return };
            intake.next_ticket = job.is_ok().then_some(ticket + 1);
            drop(intake);

            let done = job.map(|job| work(&mut state, job));

            let must_wait = |outlet: &mut Outlet<_, _>| {
                delivery == Delivery::InOrder && outlet.turn.is_some_and(|turn| turn != ticket)
            };
            let mut outlet = turn_changed.wait_while(lock(&outlet), must_wait).unwrap_or_else(PoisonError::into_inner);
            if outlet.turn.is_none() {
                return;
            }
            outlet.error = done.and_then(|done| (outlet.deliver)(&mut state, done)).err();
            outlet.turn = outlet.error.is_none().then_some(ticket + 1);
            pass_turn();
            if outlet.turn.is_none() {
                return;
            }
        }
    };
    on_threads(threads, run);
    lock(&outlet).error.take().map_or(Ok(()), Err)
}

/// Runs `run` on this many threads, or as many as the system allows, each in the default floating-point mode.
fn on_threads(threads: usize, run: impl Fn() + Sync) {
    let run = || with_default_mode(&run);
    let threads = if threads > 1 { room_for(threads, THREAD_BYTES).max(1) } else { 1 };
    if threads == 1 {
        return run();
    }
    let interrupt = Interrupt::to_share();
    let running = AtomicUsize::new(0);
    let caller = std::thread::current();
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
        // The calling thread works too. It may be the only one that hears of an interrupt, so it listens to the end.
        interrupt.watch(|watch| {
            run();
            while running.load(Ordering::Acquire) > 0 && !watch.is_raised() {
                std::thread::park_timeout(LISTENING_PERIOD);
            }
        });
    });
}

struct Intake<Take> {
    take: Take,
    /// The number of the next job, or `None` once there are no more.
    next_ticket: Option<usize>,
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

    fn run(delivery: Delivery, fail_at: u64) -> (Vec<u64>, Result<(), u64>) {
        let mut jobs = 0..200;
        let mut delivered = Vec::new();
        let take = |(): &mut ()| jobs.next().map(|job| if job == fail_at { Err(job) } else { Ok(job) }).transpose();
        let dawdle = |(): &mut (), job| {
            std::thread::sleep(std::time::Duration::from_micros(job * 37 % 200));
            job
        };
        let result = schedule(
            5,
            delivery,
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
        assert_eq!(run(Delivery::InOrder, 999), ((0..200).collect(), Ok(())));
        assert_eq!(run(Delivery::InOrder, 77), ((0..77).collect(), Err(77)));
    }

    #[test]
    fn jobs_that_need_no_order_are_each_delivered_once_and_an_error_ends_the_run() {
        let (mut delivered, result) = run(Delivery::AsFinished, 999);
        delivered.sort_unstable();
        assert_eq!((delivered, result), ((0..200).collect(), Ok(())));
        let (delivered, result) = run(Delivery::AsFinished, 77);
        assert!(delivered.iter().all(|&job| job < 77) && result == Err(77));
    }
}
