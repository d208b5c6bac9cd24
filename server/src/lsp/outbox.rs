//! Carries the worker's messages to the client in order, without making the worker wait.

use std::future::Future;

use futures::FutureExt;
use futures::future::BoxFuture;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Notification;

type Letter = Box<dyn FnOnce(Client) -> BoxFuture<'static, ()> + Send>;

#[derive(Clone)]
pub(super) struct Outbox(UnboundedSender<Letter>);

pub(super) struct Letters(UnboundedReceiver<Letter>);

pub(super) fn channel() -> (Outbox, Letters) {
    let (sender, receiver) = unbounded_channel();
    (Outbox(sender), Letters(receiver))
}

impl Outbox {
    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        self.post(|client| async move { client.send_notification::<N>(params).await });
    }

    /// For an exchange that awaits the client's replies, which must not hold up the messages after it.
    pub(super) fn converse<F: Future<Output = ()> + Send + 'static>(
        &self,
        talk: impl FnOnce(Client) -> F + Send + 'static,
    ) {
        self.post(|client| async move { drop(tokio::spawn(talk(client))) });
    }

    fn post<F: Future<Output = ()> + Send + 'static>(&self, send: impl FnOnce(Client) -> F + Send + 'static) {
        let _ = self.0.send(Box::new(|client| send(client).boxed()));
    }
}

impl Letters {
    pub(super) async fn deliver(mut self, client: Client) {
        while let Some(letter) = self.0.recv().await {
            letter(client.clone()).await;
        }
    }
}
