//! Lets a long computation ask whether its call has been interrupted, however deep it lies.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The ways in which a call can be told to stop.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    pub flag: Option<Arc<AtomicBool>>,
    /// It may say so on only one of the threads.
    pub ask: Option<fn() -> bool>,
    /// Through this, that thread tells the others.
    seen: Option<Arc<AtomicBool>>,
}

thread_local!(static CURRENT: RefCell<Interrupt> = RefCell::default());

impl Interrupt {
    /// That of the call which this thread works for, made fit for several threads.
    pub fn to_share() -> Self {
        let current = CURRENT.try_with(|current| current.borrow().clone()).unwrap_or_default();
        Self { seen: current.seen.or_else(|| Some(Arc::default())), ..current }
    }

    /// Runs `work`, during which [`is_raised`] speaks of this interrupt.
    #[inline]
    pub fn watch<T>(&self, work: impl FnOnce(Watch) -> T) -> T {
        struct Restore(Option<Interrupt>);
        impl Drop for Restore {
            fn drop(&mut self) {
                let _ = self.0.take().map(|outer| CURRENT.try_with(|current| current.replace(outer)));
            }
        }
        let is_possible = self.flag.is_some() || self.ask.is_some();
        let _restore =
            Restore(is_possible.then(|| CURRENT.try_with(|current| current.replace(self.clone())).ok()).flatten());
        work(Watch { is_possible })
    }
}

/// Spares a call that has no interrupt the cost of asking.
#[derive(Clone, Copy)]
pub struct Watch {
    is_possible: bool,
}

impl Watch {
    #[inline]
    pub fn is_raised(self) -> bool {
        self.is_possible && is_raised()
    }
}

/// Whether this thread's call should stop. Work that is cut short for it must not be counted.
pub fn is_raised() -> bool {
    // A signal handler that `ask` runs may make a call of its own, so nothing stays borrowed.
    let Interrupt { flag, ask, seen } = CURRENT.try_with(|current| current.borrow().clone()).unwrap_or_default();
    let is_raised = flag.iter().chain(&seen).any(|flag| flag.load(Ordering::Relaxed)) || ask.is_some_and(|ask| ask());
    if let Some(seen) = seen.filter(|_| is_raised) {
        seen.store(true, Ordering::Relaxed);
    }
    is_raised
}
