//! Tells the client whether the project is being indexed, and what is wrong with its set-up.

use std::sync::atomic::{AtomicU32, Ordering};

use serde::{Deserialize, Serialize};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower_lsp::lsp_types::notification::{Notification, Progress};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::Session;
use crate::lsp::outbox::Outbox;
use crate::problem::Problem;
use crate::render::counted;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Indexing,
    Ready,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Status {
    state: State,
    message: String,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "jumpscope/status";
}

#[derive(Default)]
pub(super) struct Announced {
    status: Option<Status>,
    /// Imports that were not found are shown once for an environment, and not while one is being typed.
    pub(super) has_noted_imports: bool,
    /// Takes counts of files done and in all. Dropping it ends the client's progress bar.
    progress: Option<UnboundedSender<(usize, usize)>>,
}

impl Announced {
    pub(super) fn indexed(&self, done: usize, total: usize) {
        self.progress.iter().for_each(|progress| _ = progress.send((done, total)));
    }
}

impl Session {
    pub(super) fn announce_indexing(&mut self) {
        self.announce(State::Indexing, "Indexing the project".to_owned());
        if self.abilities.progress && self.announced.progress.is_none() {
            self.announced.progress = Some(start_progress(&self.outbox));
        }
    }

    pub(super) fn announce_ready(&mut self) {
        self.announced.progress = None;
        let has_python = self.has_python();
        let settings = self.roots.all.iter().filter(|root| root.is_walked && has_python).map(|root| &root.settings);
        let unknown: Vec<Problem> =
            settings.flat_map(|settings| settings.unknown_entry_points(&self.workspace)).collect();
        let warning = self.roots.problems(has_python).chain(&unknown).next().map(ToString::to_string);
        let mut ready = format!("{} in the project", counted(self.project.paths().count(), "file"));
        let paths = self.project.paths().chain(self.documents.keys()).filter(|path| !self.is_library(path));
        let files: Vec<_> = paths.filter_map(|path| self.workspace.find(path)).collect();
        let missing = self.discovery.missing_imports(&self.workspace, &files);
        ready.extend(missing.iter().map(|note| format!("; {note}")));
        if !std::mem::replace(&mut self.announced.has_noted_imports, has_python) {
            self.show(missing);
        }
        match warning {
            Some(message) => self.announce(State::Warning, message),
            None => self.announce(State::Ready, ready),
        }
    }

    fn announce(&mut self, state: State, message: String) {
        let status = Status { state, message };
        if self.announced.status.as_ref() != Some(&status) {
            self.outbox.notify::<Status>(self.announced.status.insert(status).clone());
        }
    }
}

fn start_progress(outbox: &Outbox) -> UnboundedSender<(usize, usize)> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let token = ProgressToken::String(format!("jumpscope/indexing/{}", COUNT.fetch_add(1, Ordering::Relaxed)));
    let (sender, mut counts) = unbounded_channel::<(usize, usize)>();
    outbox.converse(|client| async move {
        let create = WorkDoneProgressCreateParams { token: token.clone() };
        if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
            return;
        }
        let send = |step| {
            client.send_notification::<Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(step),
            })
        };
        let begin = WorkDoneProgressBegin {
            title: "Jumpscope: indexing".to_owned(),
            percentage: Some(0),
            ..Default::default()
        };
        send(WorkDoneProgress::Begin(begin)).await;
        let mut most = 0;
        while let Some((done, total)) = counts.recv().await {
            // Interrupted indexing counts from the start again, quickly.
            if done > most {
                most = done;
                let (message, percentage) =
                    (Some(format!("{done}/{total} files")), Some((100 * done / total.max(1)) as u32));
                send(WorkDoneProgress::Report(WorkDoneProgressReport { message, percentage, cancellable: None })).await;
            }
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    });
    sender
}
