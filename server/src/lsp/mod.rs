//! The language server.
//!
//! Handlers only queue work. One worker thread owns the [`session::Session`], takes edits and questions in the order
//! they were sent, and indexes and publishes diagnostics in between.

mod backend;
mod capabilities;
mod document;
mod features;
mod outbox;
mod own_languages;
mod session;
mod transport;
mod view;
mod watch;
mod worker;

use std::io;

use tower_lsp::LspService;

use backend::Backend;
use worker::Worker;

/// Serves on the standard streams. True if the client asked for `shutdown` before it left.
pub(crate) fn serve() -> io::Result<bool> {
    // Only stdout blocks. Unbounded, the pool now and then starts another thread for it, each with 3 MiB of heap.
    let runtime = tokio::runtime::Builder::new_current_thread().max_blocking_threads(1).enable_time().build()?;
    let (outbox, letters) = outbox::channel();
    let worker = Worker::start(outbox)?;
    let was_shut_down = runtime.block_on(async {
        let builder = LspService::build(|client| {
            tokio::spawn(letters.deliver(client.clone()));
            Backend::new(client, worker)
        });
        let (service, socket) = backend::with_custom_methods(builder).finish();
        transport::serve(service, socket).await
    });
    // The process is about to end, and nothing needs tearing down.
    std::mem::forget(runtime);
    Ok(was_shut_down)
}
