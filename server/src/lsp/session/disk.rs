//! The project's files as they are on disk.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::Session;
use super::errand::Errand;
use super::roots::Root;
use crate::environment::Discovery;
use crate::files::{self, walk};
use crate::lsp::worker::Worker;
use crate::problem::Problem;

type Texts = BTreeMap<PathBuf, Arc<str>>;
/// The size and the time of change, of a file that could be asked for them.
type Stamps = HashMap<PathBuf, Option<(u64, SystemTime)>>;

#[derive(Default)]
struct Reading {
    texts: Texts,
    stamps: Stamps,
    problems: Vec<Problem>,
}

#[derive(Default)]
pub(super) struct ProjectFiles {
    texts: Texts,
    /// From just before each file was read.
    stamps: Stamps,
    /// The environment's folders, whose time changes when a package is installed.
    package_stamps: Stamps,
    /// Folders inside the project that are not part of it.
    libraries: Vec<PathBuf>,
    scan: Errand<Reading>,
    /// Takes the stamps of all files anew.
    survey: Errand<Stamps>,
    needs_survey: bool,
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
        let libraries = self.libraries.clone();
        self.scan.start(worker, move || read(&roots, &libraries, None));
    }

    pub(super) fn set_libraries(&mut self, worker: &Worker, roots: &[Root], discovery: &Discovery) {
        let is_outside = |folder: &&PathBuf| roots.iter().all(|root| !root.folder.starts_with(folder));
        self.package_stamps = stamps(discovery.environment.packages.iter().filter(is_outside).cloned());
        if self.libraries != discovery.libraries {
            self.libraries = discovery.libraries.clone();
            self.scan(worker, roots.to_vec());
        }
    }

    /// Has all files compared with the disk. A client may report no changes, even one that says it does.
    pub(super) fn doubt(&mut self) {
        self.needs_survey = true;
    }

    pub(super) fn is_scanning(&self) -> bool {
        self.scan.is_under_way()
    }

    pub(super) fn is_surveying(&self) -> bool {
        self.survey.is_under_way()
    }

    pub(super) fn touch(&mut self, path: PathBuf) {
        self.touched.insert(path);
    }

    pub(super) fn is_settled(&self) -> bool {
        self.touched.is_empty() && !self.needs_survey || self.is_scanning()
    }

    /// Puts `found` in place of the files that `was_searched` accepts, and returns the paths that differ.
    fn replace(&mut self, was_searched: impl Fn(&Path) -> bool, reading: Reading) -> Vec<PathBuf> {
        let found = reading.texts;
        self.stamps.retain(|path, _| !was_searched(path));
        self.stamps.extend(reading.stamps);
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
        if let Some(found) = self.project.scan.take() {
            found.problems.iter().for_each(|problem| self.log(problem));
            self.backlog.extend(self.project.replace(|_| true, found));
            self.chores.project_changed();
        }
        self.survey();
        // A scan under way may have read these before they changed, so they wait for its end.
        if !self.project.is_settled() {
            let touched = std::mem::take(&mut self.project.touched);
            let found = read(&self.roots.all, &self.project.libraries, Some(&touched));
            found.problems.iter().for_each(|problem| self.log(problem));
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

    /// Touches whatever has another stamp than when it was read.
    fn survey(&mut self) {
        let project = &mut self.project;
        if !project.is_scanning() && std::mem::take(&mut project.needs_survey) {
            let (roots, libraries) = (self.roots.all.clone(), project.libraries.clone());
            project.survey.start(&self.worker, move || stamps(find(&roots, &libraries, None, &mut Vec::new())));
        }
        let Some(now) = project.survey.take() else { return };
        let packages = stamps(project.package_stamps.keys().cloned());
        let has_new_packages = packages != project.package_stamps;
        for (now, before) in [(&now, &project.stamps), (&packages, &project.package_stamps)] {
            let differing = now.keys().chain(before.keys()).filter(|path| now.get(*path) != before.get(*path));
            project.touched.extend(differing.cloned());
        }
        project.package_stamps = packages;
        if has_new_packages {
            self.roots.rediscover();
        }
    }
}

fn stamps(paths: impl IntoIterator<Item = PathBuf>) -> Stamps {
    let stamp = |path: &Path| path.metadata().and_then(|metadata| Ok((metadata.len(), metadata.modified()?))).ok();
    paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect()
}

/// Without notebooks, which count only while they are open.
fn find(
    roots: &[Root],
    libraries: &[PathBuf],
    targets: Option<&HashSet<PathBuf>>,
    problems: &mut Vec<Problem>,
) -> Vec<PathBuf> {
    let walked = roots.iter().filter(|root| root.is_walked);
    let found = walked.flat_map(|root| walk::walk_towards(&root.folder, targets, &root.settings.excluded(), problems));
    let is_own =
        |path: &PathBuf| files::language_of(path).is_some() && !libraries.iter().any(|it| path.starts_with(it));
    found.filter(is_own).collect()
}

fn read(roots: &[Root], libraries: &[PathBuf], targets: Option<&HashSet<PathBuf>>) -> Reading {
    let mut reading = Reading::default();
    let paths = find(roots, libraries, targets, &mut reading.problems);
    reading.stamps = stamps(paths.iter().cloned());
    for path in paths {
        match files::read(&path, files::language_of(&path)) {
            Ok(decoded) => {
                reading.problems.extend(decoded.doubt);
                reading.texts.insert(path, decoded.text.into());
            }
            Err(problem) => reading.problems.push(problem),
        }
    }
    reading
}
