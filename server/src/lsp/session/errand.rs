//! Slow I/O, done on a thread of its own so that the worker stays free for questions.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::lsp::session::Session;
use crate::lsp::worker::Worker;

/// A whole answer is worth this much waiting, and for a small project it is enough.
const GRACE: Duration = Duration::from_millis(400);

pub(super) struct Errand<T>(Option<(Mutex<Receiver<T>>, Instant)>);

impl<T> Default for Errand<T> {
    fn default() -> Errand<T> {
        Errand(None)
    }
}

impl<T: Send + 'static> Errand<T> {
    /// Forgets the errand under way, if there is one.
    pub(super) fn start(&mut self, worker: &Worker, work: impl FnOnce() -> T + Send + 'static) {
        let (worker, (sender, receiver)) = (worker.clone(), mpsc::channel());
        thread::spawn(move || {
            if let Ok(result) = crate::threads::guarded(work) {
                let _ = sender.send(result);
            }
            drop(sender);
            worker.change(Session::settle);
        });
        self.0 = Some((Mutex::new(receiver), Instant::now() + GRACE));
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn take(&mut self) -> Option<T> {
        let (receiver, deadline) = self.0.as_ref()?;
        let result = receiver.lock().recv_timeout(deadline.saturating_duration_since(Instant::now()));
        if !matches!(result, Err(RecvTimeoutError::Timeout)) {
            self.0 = None;
        }
        result.ok()
    }
}
