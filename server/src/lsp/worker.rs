//! The thread that owns the session, and the order in which it works.
//!
//! Changes and prompt questions come first, in the order sent. Then come patient questions, then chores. Either of
//! those is interrupted by whatever arrives that outranks it, and taken up again later: the analysis keeps its caches.

use std::collections::VecDeque;
use std::future::Future;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Instant;

use futures::FutureExt;
use jumpscope_analysis::{CancellationToken, Cancelled};
use parking_lot::{Condvar, Mutex, MutexGuard};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::outbox::Outbox;
use super::session::Session;
use super::transport::internal_error;
use crate::threads;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// Indexing and publishing.
    Chore,
    /// Waits until the project is loaded, and may be overtaken by edits.
    Patient,
    /// Prompt once the project is loaded, and patient until then.
    Project,
    /// Sees exactly the edits sent before it.
    Prompt,
}

enum Job {
    Change(Box<dyn FnOnce(&mut Session) + Send>),
    Question(Question),
}

struct Question {
    number: u64,
    rank: Rank,
    attempt: Attempt,
}

/// Returns false if it was interrupted and is still wanted.
type Attempt = Box<dyn FnMut(&Session, &CancellationToken) -> bool + Send>;

struct Running {
    rank: Rank,
    question: Option<u64>,
    token: CancellationToken,
}

#[derive(Default)]
struct Queue {
    prompt: VecDeque<Job>,
    patient: VecDeque<Question>,
    running: Option<Running>,
    asked: u64,
}

impl Queue {
    fn begin(&mut self, rank: Rank, question: Option<u64>) -> CancellationToken {
        self.running.insert(Running { rank, question, token: CancellationToken::new() }).token.clone()
    }

    fn interrupt(&self, should_stop: impl Fn(&Running) -> bool) {
        if let Some(running) = self.running.as_ref().filter(|running| should_stop(running)) {
            running.token.cancel();
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Worker {
    queue: Arc<Mutex<Queue>>,
    arrival: Arc<Condvar>,
}

impl Worker {
    pub(super) fn start(outbox: Outbox) -> io::Result<Worker> {
        let worker = Worker::default();
        let own = worker.clone();
        threads::deep("worker").spawn(move || {
            let mut session = Session::new(outbox, own.clone());
            loop {
                if let Err(message) = threads::guarded(|| own.step(&mut session)) {
                    session.recover(&message);
                }
            }
        })?;
        Ok(worker)
    }

    pub(super) fn change(&self, change: impl FnOnce(&mut Session) + Send + 'static) {
        let mut queue = self.queue.lock();
        queue.prompt.push_back(Job::Change(Box::new(change)));
        queue.interrupt(|running| running.rank < Rank::Prompt);
        self.arrival.notify_one();
    }

    /// The question takes its place in the queue now, not when the answer is first polled.
    pub(super) fn ask<T: Send + 'static>(
        &self,
        rank: Rank,
        ask: impl Fn(&Session) -> Result<T> + Send + 'static,
    ) -> Answer<T> {
        let (sender, receiver) = oneshot::channel();
        let mut sender = Some(sender);
        let attempt = Box::new(move |session: &Session, token: &CancellationToken| {
            let Some(reply) = sender.take().filter(|reply| !reply.is_closed()) else { return true };
            match threads::guarded(|| token.run(|| ask(session))) {
                Ok(Err(Cancelled)) => sender = Some(reply),
                Ok(Ok(answer)) => drop(reply.send(answer)),
                Err(message) => drop(reply.send(Err(internal_error(message)))),
            }
            sender.is_none()
        });
        let mut queue = self.queue.lock();
        queue.asked += 1;
        let number = queue.asked;
        match rank {
            Rank::Prompt | Rank::Project => queue.prompt.push_back(Job::Question(Question { number, rank, attempt })),
            Rank::Patient | Rank::Chore => queue.patient.push_back(Question { number, rank, attempt }),
        }
        queue.interrupt(|running| running.rank < rank);
        self.arrival.notify_one();
        Answer { receiver, number, worker: self.clone() }
    }

    fn step(&self, session: &mut Session) {
        let mut queue = self.queue.lock();
        queue.running = None;
        match queue.prompt.pop_front() {
            Some(Job::Change(change)) => MutexGuard::unlocked(&mut queue, || change(session)),
            Some(Job::Question(mut question)) => {
                let token = queue.begin(Rank::Prompt, Some(question.number));
                drop(queue);
                session.settle();
                if question.rank == Rank::Project && !session.is_loaded() {
                    self.queue.lock().patient.push_back(question);
                } else {
                    (question.attempt)(session, &token);
                }
            }
            None if !queue.patient.is_empty() && !session.is_settled() => {
                MutexGuard::unlocked(&mut queue, || session.settle())
            }
            None if !queue.patient.is_empty() && session.is_loaded() => {
                let Some(mut question) = queue.patient.pop_front() else { return };
                let token = queue.begin(Rank::Patient, Some(question.number));
                if !MutexGuard::unlocked(&mut queue, || (question.attempt)(session, &token)) {
                    queue.patient.push_front(question);
                }
            }
            None => match session.next_chore() {
                None => self.arrival.wait(&mut queue),
                Some(due) if due > Instant::now() => drop(self.arrival.wait_until(&mut queue, due)),
                Some(_) => {
                    let token = queue.begin(Rank::Chore, None);
                    drop(queue);
                    session.do_chore(&token);
                }
            },
        }
    }
}

/// tower-lsp drops it on `$/cancelRequest`, which stops the work on its question.
pub(super) struct Answer<T> {
    receiver: oneshot::Receiver<Result<T>>,
    number: u64,
    worker: Worker,
}

impl<T> Future for Answer<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        self.receiver.poll_unpin(context).map(|answer| answer.unwrap_or_else(|_| Err(Error::internal_error())))
    }
}

impl<T> Drop for Answer<T> {
    fn drop(&mut self) {
        self.receiver.close();
        self.worker.queue.lock().interrupt(|running| running.question == Some(self.number));
    }
}
