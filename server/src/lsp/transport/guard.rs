//! A service around tower-lsp's that mends its handling of start-up, shutdown, bad messages and panics.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};

use futures::FutureExt;
use futures::future::{self, BoxFuture};
use serde_json::{Value, json};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_lsp::{ExitedError, LanguageServer, LspService};
use tower_service::Service;

use super::framing::MALFORMED;
use crate::lsp::session::notebooks;
use crate::threads::describe_panic;

pub(super) struct Guard<S> {
    inner: LspService<S>,
    /// Resolves once `initialize` is answered. tower-lsp drops whatever it is given before that.
    initializing: Option<oneshot::Receiver<()>>,
    was_shut_down: Arc<AtomicBool>,
}

impl<S> Guard<S> {
    pub(super) fn new(inner: LspService<S>, was_shut_down: Arc<AtomicBool>) -> Guard<S> {
        Guard { inner, initializing: None, was_shut_down }
    }
}

pub(crate) fn internal_error(message: String) -> Error {
    Error { code: ErrorCode::InternalError, message: message.into(), data: None }
}

/// Allows `capabilities` to be left out, and renames the one that lsp-types 0.94 misspells.
fn mend_initialize(request: Request) -> Request {
    let (method, id, params) = request.into_parts();
    let mut params = params.filter(Value::is_object).unwrap_or_else(|| json!({}));
    if !params["capabilities"].is_object() {
        params["capabilities"] = json!({});
    }
    if let Some(Value::Object(workspace)) = params["capabilities"].get_mut("workspace")
        && let Some(diagnostics) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), diagnostics);
    }
    Request::build(method).id(id.unwrap_or_default()).params(params).finish()
}

/// Adds the capability that lsp-types 0.94 has no field for.
fn offer_notebooks(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Some(Value::Object(offer)) = result.as_mut().ok().and_then(|result| result.get_mut("capabilities")) {
        offer.insert("notebookDocumentSync".into(), notebooks::capability());
    }
    Response::from_parts(id, result)
}

impl<S: LanguageServer> Service<Request> for Guard<S> {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = BoxFuture<'static, Result<Option<Response>, ExitedError>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        if let Some(answered) = &mut self.initializing {
            let _ = ready!(answered.poll_unpin(context));
            self.initializing = None;
        }
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let id = request.id().cloned();
        let mut answered = None;
        match (request.method(), &id) {
            (MALFORMED, _) => {
                let error = request.params().and_then(|error| serde_json::from_value(error.clone()).ok());
                let response = Response::from_error(id.unwrap_or_default(), error.unwrap_or_else(Error::parse_error));
                return future::ok(Some(response)).boxed();
            }
            // tower-lsp would cancel the replies still owed. The input ends here, which lets them finish.
            ("exit", _) => return future::ok(None).boxed(),
            ("initialize", Some(_)) => {
                let (sender, receiver) = oneshot::channel();
                (answered, self.initializing) = (Some(sender), Some(receiver));
                request = mend_initialize(request);
            }
            ("shutdown", Some(id)) => {
                self.was_shut_down.store(true, Ordering::Relaxed);
                request = Request::build("shutdown").id(id.clone()).finish();
            }
            ("initialized", None) => request = Request::build("initialized").params(json!({})).finish(),
            _ => {}
        }
        let response = AssertUnwindSafe(self.inner.call(request)).catch_unwind();
        Box::pin(async move {
            let mut response = response.await;
            if let (Some(_), Ok(Ok(answer))) = (&answered, &mut response) {
                *answer = answer.take().map(offer_notebooks);
            }
            drop(answered);
            response.unwrap_or_else(|panic| {
                Ok(id.map(|id| Response::from_error(id, internal_error(describe_panic(&*panic)))))
            })
        })
    }
}
