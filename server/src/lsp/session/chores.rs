//! What the worker does between questions: load the project, index it, and publish diagnostics.

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use jumpscope_analysis::{CancellationToken, Cancelled};
use rayon::prelude::*;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams};

use super::Session;
use crate::lsp::features::diagnostics::convert;
use crate::lsp::view::View;
use crate::problem::Problem;
use crate::threads;

/// The pause in typing after which the open files are checked.
const OPEN_FILES_DELAY: Duration = Duration::from_millis(60);
/// The same for all of the others.
const PROJECT_DELAY: Duration = Duration::from_millis(500);
/// How many closed files are checked between two looks at the queue.
const CHECK_BATCH: usize = 32;

#[derive(Default)]
pub(super) struct Chores {
    open_files: Option<Pass>,
    project: Option<Pass>,
    /// Checked first.
    last_edited: Option<PathBuf>,
    /// The version and the diagnostics that the client has. A closed file without any is left out.
    published: HashMap<PathBuf, PublishDiagnosticsParams>,
}

/// One go through a set of files. Any change starts it over.
struct Pass {
    due: Instant,
    /// `None` until it has begun.
    remaining: Option<VecDeque<PathBuf>>,
}

impl Pass {
    fn after(delay: Duration) -> Option<Pass> {
        Some(Pass { due: Instant::now() + delay, remaining: None })
    }
}

impl Chores {
    pub(super) fn opened(&mut self, path: &Path) {
        self.edited(path);
        self.open_files = Pass::after(Duration::ZERO);
        // The client may have dropped what it was told before, even at the same version.
        if let Some(published) = self.published.get_mut(path) {
            published.version = None;
        }
    }

    pub(super) fn edited(&mut self, path: &Path) {
        self.last_edited = Some(path.to_owned());
        (self.open_files, self.project) = (Pass::after(OPEN_FILES_DELAY), Pass::after(PROJECT_DELAY));
    }

    pub(super) fn closed(&mut self, path: &Path) {
        self.opened(path);
    }

    pub(super) fn project_changed(&mut self) {
        (self.open_files, self.project) = (Pass::after(Duration::ZERO), Pass::after(OPEN_FILES_DELAY));
    }
}

impl Session {
    /// When there is next something to do.
    pub(in crate::lsp) fn next_chore(&self) -> Option<Instant> {
        let project = self.chores.project.as_ref().filter(|_| self.is_loaded());
        match self.chores.open_files.as_ref() {
            _ if !self.backlog.is_empty() => Some(Instant::now()),
            // Edits wait for the pause, so that a burst of them costs one update.
            Some(pass) => Some(pass.due),
            None if !self.is_settled() => Some(Instant::now()),
            None => project.map(|pass| pass.due),
        }
    }

    pub(in crate::lsp) fn do_chore(&mut self, token: &CancellationToken) {
        if !self.is_settled() {
            self.settle();
        } else if !self.backlog.is_empty() {
            self.load_some();
            self.chores.project_changed();
        } else if let Some(mut pass) = self.chores.open_files.take() {
            let remaining = pass.remaining.get_or_insert_with(|| self.open_paths());
            self.check_some(remaining, 1, token);
            self.chores.open_files = (!remaining.is_empty()).then_some(pass);
        } else if let Some(mut pass) = self.chores.project.take() {
            match &mut pass.remaining {
                None => pass.remaining = self.index(token).ok().map(|()| self.closed_paths()),
                Some(remaining) => self.check_some(remaining, CHECK_BATCH, token),
            }
            self.chores.project = pass.remaining.as_ref().is_none_or(|remaining| !remaining.is_empty()).then_some(pass);
        }
    }

    fn index(&mut self, token: &CancellationToken) -> Result<(), Cancelled> {
        threads::guarded(|| token.run(|| self.workspace.index(&|_, _| ()))).unwrap_or_else(|message| {
            self.show([Problem::error(message)]);
            Ok(())
        })
    }

    /// The file touched last comes first, even if it was just closed.
    fn open_paths(&self) -> VecDeque<PathBuf> {
        let last = self.chores.last_edited.as_ref();
        last.into_iter().chain(self.documents.keys().filter(|&path| Some(path) != last)).cloned().collect()
    }

    /// Those that are gone come first, to have their diagnostics cleared.
    fn closed_paths(&self) -> VecDeque<PathBuf> {
        let gone = self.chores.published.keys().filter(|path| self.project.text(path).is_none());
        gone.chain(self.project.paths()).filter(|path| !self.documents.contains_key(*path)).cloned().collect()
    }

    /// Checks and publishes the first `count` files. If it is interrupted, they remain.
    fn check_some(&mut self, remaining: &mut VecDeque<PathBuf>, count: usize, token: &CancellationToken) {
        let batch: Vec<PathBuf> = remaining.drain(..count.min(remaining.len())).collect();
        let check = |path: &PathBuf| threads::guarded(|| token.run(|| self.diagnostics(path)));
        let results: Vec<_> = batch.par_iter().map(check).collect();
        for (path, result) in batch.into_iter().zip(results) {
            match result {
                Ok(Ok(diagnostics)) => self.publish(path, diagnostics),
                Ok(Err(Cancelled)) => remaining.push_front(path),
                Err(message) => {
                    self.show([Problem::error(message).in_file(&path)]);
                    self.publish(path, Vec::new());
                }
            }
        }
    }

    /// Hints are for open files only, and a library's files get nothing.
    pub(in crate::lsp) fn diagnostics(&self, path: &Path) -> Vec<Diagnostic> {
        let is_open = self.documents.contains_key(path);
        let is_checked = if is_open { !self.is_library(path) } else { self.project.text(path).is_some() };
        let Some(file) = self.workspace.find(path).filter(|_| is_checked) else { return Vec::new() };
        let (view, settings) = (View::new(self, file), self.roots.settings(path).for_analysis(is_open));
        self.workspace.diagnostics(file, &settings).iter().map(|diagnostic| convert(&view, diagnostic)).collect()
    }

    fn publish(&mut self, path: PathBuf, diagnostics: Vec<Diagnostic>) {
        let document = self.documents.get(&path);
        let before = self.chores.published.remove(&path);
        // An untitled buffer's URI outlives the buffer only here.
        let uri = before
            .as_ref()
            .filter(|_| document.is_none())
            .map_or_else(|| self.uri_of(&path), |before| before.uri.clone());
        let now = PublishDiagnosticsParams { uri, diagnostics, version: document.map(|document| document.version) };
        let is_worth_keeping = document.is_some() || !now.diagnostics.is_empty();
        if before.map_or(is_worth_keeping, |before| before != now) {
            self.outbox.notify::<PublishDiagnostics>(now.clone());
        }
        if is_worth_keeping {
            self.chores.published.insert(path, now);
        }
    }
}
