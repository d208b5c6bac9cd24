//! Where a query runs, and stopping one whose answer is no longer wanted.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The payload with which a cancelled query unwinds. Every cache stays valid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

/// A flag shared by its clones.
#[derive(Debug, Clone, Default)]
pub struct CancellationToken(Arc<AtomicBool>);

thread_local! {
    static CURRENT: RefCell<Option<CancellationToken>> = const { RefCell::new(None) };
}

impl CancellationToken {
    pub fn new() -> CancellationToken {
        CancellationToken::default()
    }

    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Runs queries that stop soon after [`cancel`](Self::cancel). Any other panic passes through.
    pub fn run<T>(&self, queries: impl FnOnce() -> T) -> Result<T, Cancelled> {
        match catch_unwind(AssertUnwindSafe(|| within(Some(self), queries))) {
            Ok(answer) => Ok(answer),
            Err(payload) if payload.is::<Cancelled>() => Err(Cancelled),
            Err(payload) => resume_unwind(payload),
        }
    }
}

/// Unwinds if the query on this thread was cancelled.
pub(crate) fn check() {
    if CURRENT.with_borrow(|token| token.as_ref().is_some_and(CancellationToken::is_cancelled)) {
        resume_unwind(Box::new(Cancelled));
    }
}

/// Maps `items` in parallel, under this thread's token. No lock may be held across it: a waiting worker runs other jobs.
pub(crate) fn parallel_map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    use rayon::prelude::*;
    let token = CURRENT.with_borrow(Clone::clone);
    items.par_iter().map(|item| within(token.as_ref(), || work(item))).collect()
}

/// Like [`parallel_map`], for work so small that a few items are not worth waking a thread.
pub(crate) fn map_many<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if items.len() < 4 { items.iter().map(work).collect() } else { parallel_map(items, work) }
}

fn within<T>(token: Option<&CancellationToken>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<CancellationToken>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _restore = Restore(CURRENT.replace(token.cloned()));
    check();
    work()
}

/// Frees something large on another thread, so that the question after an edit does not wait for that.
pub(crate) fn drop_aside(garbage: impl Send + 'static) {
    rayon::spawn(move || drop(garbage));
}
