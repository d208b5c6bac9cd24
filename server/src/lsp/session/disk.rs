//! The project's files as they are on disk.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Session;
use super::errand::Errand;
use super::roots::Root;
use crate::files::{self, walk};
use crate::lsp::worker::Worker;
use crate::problem::Problem;

type Texts = BTreeMap<PathBuf, Arc<str>>;

#[derive(Default)]
pub(super) struct ProjectFiles {
    texts: Texts,
    scan: Errand<(Texts, Vec<Problem>)>,
    /// Files and folders that may have been created, changed or deleted.
    touched: HashSet<PathBuf>,
}

impl ProjectFiles {
    pub(super) fn text(&self, path: &Path) -> Option<&Arc<str>> {
        self.texts.get(path)
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.texts.keys()
    }

    pub(super) fn scan(&mut self, worker: &Worker, roots: Vec<Root>) {
        self.scan.start(worker, move || read(&roots, None));
    }

    pub(super) fn is_scanning(&self) -> bool {
        self.scan.is_under_way()
    }

    pub(super) fn touch(&mut self, path: PathBuf) {
        self.touched.insert(path);
    }

    pub(super) fn is_settled(&self) -> bool {
        self.touched.is_empty() || self.is_scanning()
    }

    /// Puts `found` in place of the files that `was_searched` accepts, and returns the paths that differ.
    fn replace(&mut self, was_searched: impl Fn(&Path) -> bool, found: Texts) -> Vec<PathBuf> {
        let gone = self.texts.extract_if(.., |path, _| !found.contains_key(path) && was_searched(path));
        let mut differing: Vec<PathBuf> = gone.map(|(path, _)| path).collect();
        for (path, text) in found {
            if self.texts.get(&path) != Some(&text) {
                differing.push(path.clone());
                self.texts.insert(path, text);
            }
        }
        differing
    }
}

impl Session {
    pub(super) fn settle_project(&mut self) {
        if let Some((found, problems)) = self.project.scan.take() {
            problems.iter().for_each(|problem| self.log(problem));
            self.backlog.extend(self.project.replace(|_| true, found));
            self.chores.project_changed();
        }
        // A scan under way may have read these before they changed, so they wait for its end.
        if !self.project.is_settled() {
            let touched = std::mem::take(&mut self.project.touched);
            let (found, problems) = read(&self.roots.all, Some(&touched));
            problems.iter().for_each(|problem| self.log(problem));
            let mut differing = self.project.replace(|path| walk::is_beneath(path, &touched), found);
            differing.retain(|path| !self.documents.contains_key(path));
            if !differing.is_empty() {
                self.changed.extend(differing);
                self.chores.project_changed();
            }
            let is_own = |path: &Path| self.project.text(path).is_some();
            if self.host.is_outdated(&touched, is_own) {
                self.restart_analysis();
            }
        }
    }
}

fn read(roots: &[Root], targets: Option<&HashSet<PathBuf>>) -> (Texts, Vec<Problem>) {
    let (mut texts, mut problems) = (Texts::new(), Vec::new());
    for root in roots.iter().filter(|root| root.is_walked) {
        for path in walk::walk_towards(&root.folder, targets, &root.settings.excluded(), &mut problems) {
            match files::read(&path, files::language_of(&path)) {
                Ok(decoded) => {
                    problems.extend(decoded.doubt);
                    texts.insert(path, decoded.text.into());
                }
                Err(problem) => problems.push(problem),
            }
        }
    }
    (texts, problems)
}
