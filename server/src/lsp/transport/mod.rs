//! Carries LSP over the standard streams, and keeps the remedies for tower-lsp 0.20's faults in one place.

mod framing;
mod guard;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, thread};

use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::sync::oneshot;
use tower_lsp::{ClientSocket, LanguageServer, LspService, Server};

use framing::Frames;
use guard::Guard;
pub(super) use guard::internal_error;

const PIPE_BYTES: usize = 1 << 20;

/// How long the replies still owed may take once the input has ended.
const LAST_REPLIES: Duration = Duration::from_secs(10);

/// Serves until `exit`, or until either stream closes. True if the client asked for `shutdown` first.
pub(super) async fn serve<S: LanguageServer>(service: LspService<S>, socket: ClientSocket) -> bool {
    let was_shut_down = Arc::new(AtomicBool::new(false));
    let (input, input_ended) = reframed_stdin();
    let (output, mut written) = tokio::io::duplex(PIPE_BYTES);
    // With a limit, handlers that are busy or that await the client would keep `$/cancelRequest` and replies out.
    let server = Server::new(input, output, socket).concurrency_level(usize::MAX);
    tokio::spawn(server.serve(Guard::new(service, was_shut_down.clone())));
    let mut stdout = tokio::io::stdout();
    tokio::select! {
        _ = tokio::io::copy(&mut written, &mut stdout) => {}
        () = async { drop(input_ended.await); tokio::time::sleep(LAST_REPLIES).await } => {}
    }
    // Closing the pipe under a running server would make tower-lsp panic.
    std::mem::forget(written);
    was_shut_down.load(Ordering::Relaxed)
}

/// Reads on a thread of its own, because a read of stdin cannot be cancelled.
fn reframed_stdin() -> (DuplexStream, oneshot::Receiver<()>) {
    let (mut writer, reader) = tokio::io::duplex(PIPE_BYTES);
    let (ended, on_end) = oneshot::channel();
    let runtime = tokio::runtime::Handle::current();
    thread::spawn(move || {
        let _ = Frames::new(io::stdin().lock()).try_for_each(|frame| runtime.block_on(writer.write_all(&frame)));
        drop(ended);
    });
    (reader, on_end)
}
