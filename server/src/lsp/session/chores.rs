//! What the worker does between questions: load the project, index it, and publish diagnostics.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::ptr;
use std::time::{Duration, Instant};

use jumpscope_analysis::{CancellationToken, Cancelled, FileId};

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
const CHECK_BATCH: usize = 64;

#[derive(Default)]
pub(super) struct Chores {
    open_files: Option<Pass>,
    project: Option<Pass>,
    /// Whether more than an open file has changed since the client was last told to refresh.
    is_view_stale: bool,
    /// The closed files whose last check still holds, as far as the last indexing has shown.
    checked: HashSet<PathBuf>,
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
        self.checked.remove(path);
        (self.open_files, self.project) = (Pass::after(OPEN_FILES_DELAY), Pass::after(PROJECT_DELAY));
    }

    pub(super) fn closed(&mut self, path: &Path) {
        self.opened(path);
        self.is_view_stale = true;
    }

    /// Such changes come in bursts, from a checkout or an install.
    pub(super) fn disk_touched(&mut self) {
        self.open_files = Pass::after(OPEN_FILES_DELAY);
    }

    pub(super) fn project_changed(&mut self) {
        self.checked.clear();
        self.is_view_stale = true;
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
            None if self.roots.awaits_review() || !self.project.is_settled() => Some(Instant::now()),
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
                None if self.index(token).is_ok() => {
                    self.workspace.expect_edits();
                    self.forget_affected();
                    pass.remaining = Some(self.closed_paths());
                    self.announce_ready();
                    self.refresh();
                }
                None => {}
                Some(remaining) => self.check_some(remaining, CHECK_BATCH, token),
            }
            self.chores.project = pass.remaining.as_ref().is_none_or(|remaining| !remaining.is_empty()).then_some(pass);
        }
    }

    fn index(&mut self, token: &CancellationToken) -> Result<(), Cancelled> {
        threads::guarded(|| token.run(|| self.workspace.index(&|done, total| self.announced.indexed(done, total))))
            .unwrap_or_else(|message| {
                self.show([Problem::error(message)]);
                Ok(())
            })
    }

    /// The file touched last comes first, even if it was just closed.
    fn open_paths(&self) -> VecDeque<PathBuf> {
        let last = self.chores.last_edited.as_ref();
        last.into_iter().chain(self.documents.keys().filter(|&path| Some(path) != last)).cloned().collect()
    }

    /// A file with diagnostics is always checked again, since they may point into the edited one.
    fn forget_affected(&mut self) {
        let entry_points: Vec<String> = self
            .roots
            .all
            .iter()
            .flat_map(|root| root.settings.layers())
            .flat_map(|it| it.entry_points.clone())
            .collect();
        let unaffected = self.workspace.take_unaffected(&entry_points);
        let Chores { checked, published, .. } = &mut self.chores;
        checked.retain(|path| {
            !published.contains_key(path) && self.workspace.find(path).is_some_and(|file| unaffected.contains(&file))
        });
    }

    /// Those that are gone come first, to have their diagnostics cleared.
    fn closed_paths(&self) -> VecDeque<PathBuf> {
        let gone = self.chores.published.keys().filter(|path| self.project.text(path).is_none());
        let due = self.project.paths().filter(|path| !self.chores.checked.contains(*path));
        gone.chain(due).filter(|path| !self.documents.contains_key(*path)).cloned().collect()
    }

    /// Checks and publishes up to `count` files that share their settings. If it is interrupted, they remain.
    fn check_some(&mut self, remaining: &mut VecDeque<PathBuf>, count: usize, token: &CancellationToken) {
        let Some(settings) = remaining.front().map(|path| self.roots.settings(path).of(path)) else { return };
        let alike =
            remaining.iter().take(count).take_while(|path| ptr::eq(self.roots.settings(path).of(path), settings));
        let batch: Vec<PathBuf> = alike.cloned().collect();
        let is_pulled =
            self.abilities.pulls_diagnostics && self.documents.get(&batch[0]).is_some_and(|it| it.cells.is_none());
        let check = || if is_pulled { vec![Vec::new()] } else { self.diagnostics(&batch) };
        let results = match threads::guarded(|| token.run(check)) {
            Ok(Ok(results)) => results,
            Ok(Err(Cancelled)) => return,
            // Find the file at fault, and spare the others.
            Err(_) if batch.len() > 1 => return batch.iter().for_each(|_| self.check_some(remaining, 1, token)),
            Err(message) => {
                self.show([Problem::error(message).in_file(&batch[0])]);
                vec![Vec::new()]
            }
        };
        for (path, diagnostics) in remaining.drain(..batch.len()).zip(results) {
            if !self.documents.contains_key(&path) {
                self.chores.checked.insert(path.clone());
            }
            self.publish(path, diagnostics);
        }
    }

    /// For one open file, or for closed ones that share their settings. Hints are for open files only.
    pub(in crate::lsp) fn diagnostics(&self, paths: &[PathBuf]) -> Vec<Vec<Diagnostic>> {
        let is_open = self.documents.contains_key(&paths[0]);
        let is_checked = |path| if is_open { !self.is_library(path) } else { self.project.text(path).is_some() };
        let files: Vec<_> = paths.iter().map(|path| self.workspace.find(path).filter(|_| is_checked(path))).collect();
        let settings = self.roots.settings(&paths[0]);
        let checked: Vec<FileId> = files.iter().flatten().copied().collect();
        let mut found =
            self.workspace.diagnostics_of(&checked, &settings.for_analysis(&paths[0], is_open), &|_, _| ()).into_iter();
        let mut next = |file| {
            let view = View::new(self, file);
            let mut found = found.next().unwrap_or_default();
            found.retain_mut(|diagnostic| settings.admits(&self.workspace, file, diagnostic));
            found.iter().map(|diagnostic| convert(&view, diagnostic)).collect()
        };
        files.into_iter().map(|file| file.map_or_else(Vec::new, &mut next)).collect()
    }

    /// Has the client ask again for what it shows of files that were not the one edited.
    fn refresh(&mut self) {
        if !std::mem::take(&mut self.chores.is_view_stale) && self.documents.len() < 2 {
            return;
        }
        let (abilities, outbox) = (self.abilities, &self.outbox);
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            outbox.converse(|client| async move { drop(client.workspace_diagnostic_refresh().await) });
        }
        if abilities.refreshes_hints {
            outbox.converse(|client| async move { drop(client.inlay_hint_refresh().await) });
        }
        if abilities.refreshes_lenses {
            outbox.converse(|client| async move { drop(client.code_lens_refresh().await) });
        }
    }

    fn publish(&mut self, path: PathBuf, diagnostics: Vec<Diagnostic>) {
        if self.documents.get(&path).is_some_and(|document| document.cells.is_some()) {
            return self.publish_cells(&path, &diagnostics);
        }
        let document = self.documents.get(&path).filter(|_| !self.abilities.pulls_diagnostics);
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
