//! The folders being served, with their settings and their Python environment.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jumpscope_analysis::Language;
use serde_json::{Map, Value};

use super::Session;
use super::errand::Errand;
use crate::environment::{self, Discovery, add_new};
use crate::files::{self, paths};
use crate::lsp::document::path_on_disk;
use crate::problem::Problem;
use crate::settings::{self, Settings, Spelling};

/// Keys of the `jumpscope` section that are the client's business.
const CLIENT_KEYS: [&str; 4] = ["commands", "path", "trace", "shadeReach"];

/// The key under which a client says which interpreter is selected in each folder, by its URI, and under "" elsewhere.
const SELECTED: &str = "selectedPython";

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Root {
    pub(super) folder: PathBuf,
    pub(super) settings: Settings,
    /// False for the folder of a stray open file, whose other files are not the user's concern.
    pub(super) is_walked: bool,
}

#[derive(Default)]
pub(in crate::lsp) struct Roots {
    folders: Vec<PathBuf>,
    initial_settings: Map<String, Value>,
    configuration: Map<String, Value>,
    /// Never empty once settled.
    pub(super) all: Vec<Root>,
    needs_review: bool,
    needs_discovery: bool,
    settings_problems: Vec<Problem>,
    discovery: Errand<Discovery>,
    /// Shown only once there is a Python file.
    environment_problems: Vec<Problem>,
}

impl Roots {
    pub(in crate::lsp) fn initialize(&mut self, folders: Vec<PathBuf>, options: &Value) {
        (self.folders, self.initial_settings) = (folders, our_section(options));
    }

    pub(in crate::lsp) fn configure(&mut self, configuration: &Value) {
        // An empty `python` is an editor's default, and leaves the interpreter that the client chose at the start.
        self.configuration = our_section(configuration);
        self.configuration.retain(|_, value| !value.is_null() && value != "");
        // Otherwise a setting that the user later removes would fall back on its value at the start.
        self.initial_settings.retain(|key, _| !self.configuration.contains_key(key));
        self.review();
    }

    /// Has the settings files read again before the next question.
    pub(super) fn review(&mut self) {
        self.needs_review = true;
    }

    pub(super) fn rediscover(&mut self) {
        (self.needs_review, self.needs_discovery) = (true, true);
    }

    pub(in crate::lsp) fn change_folders(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        self.folders.retain(|folder| !removed.contains(folder));
        add_new(&mut self.folders, added);
        self.review();
    }

    /// What is wrong with the set-up now.
    pub(super) fn problems(&self, has_python: bool) -> impl Iterator<Item = &Problem> {
        self.settings_problems.iter().chain(self.environment_problems.iter().filter(move |_| has_python))
    }

    pub(super) fn awaits_review(&self) -> bool {
        self.needs_review
    }

    pub(super) fn is_settled(&self) -> bool {
        !self.needs_review && !self.all.is_empty()
    }

    pub(super) fn is_discovering(&self) -> bool {
        self.discovery.is_under_way()
    }

    /// Those of the innermost root around the path, or else of the first.
    pub(in crate::lsp) fn settings(&self, path: &Path) -> &Settings {
        let around = self.all.iter().filter(|root| path.starts_with(&root.folder));
        &around.max_by_key(|root| root.folder.as_os_str().len()).unwrap_or(&self.all[0]).settings
    }

    /// The path by way of a workspace folder, if a link leads from the one to the other. A file has one name only.
    pub(super) fn spelling(&self, path: PathBuf) -> PathBuf {
        if self.folders.iter().any(|folder| path.starts_with(folder)) {
            return path;
        }
        let real = paths::real(&path);
        let through = |folder: &PathBuf| Some(folder.join(real.strip_prefix(paths::real(folder)).ok()?));
        self.folders.iter().find_map(through).unwrap_or(path)
    }

    fn read(&self, folder: &Path, is_walked: bool, problems: &mut Vec<Problem>) -> Root {
        let mut settings = settings::nearest(folder)
            .map_or_else(|| Settings::new(folder), |file| Settings::from_file(&file, problems));
        let mut layer = self.initial_settings.clone();
        layer.extend(self.configuration.clone());
        let (selected, layer) = (layer.remove(SELECTED).unwrap_or_default(), Value::from(layer));
        let mistakes = settings.apply(&layer, Spelling::Camel).into_iter();
        problems
            .extend(mistakes.map(|mistake| Problem::error(format!("in the editor's settings: {}", mistake.message))));
        if is_walked {
            settings.find_subprojects(folder, None, true, problems);
            settings.apply_to_subprojects(&layer);
        }
        let is_here = |uri: &str| uri.parse().ok().and_then(|uri| path_on_disk(&uri)).is_some_and(|it| it == folder);
        let here = selected.as_object().into_iter().flatten().find(|(uri, _)| is_here(uri)).map(|(_, python)| python);
        settings.selected_python = here.unwrap_or(&selected[""]).as_str().map(PathBuf::from);
        Root { folder: folder.to_owned(), settings, is_walked }
    }
}

/// Clients send the section itself, or an object that holds it.
fn our_section(value: &Value) -> Map<String, Value> {
    let mut section = value.get("jumpscope").unwrap_or(value).as_object().cloned().unwrap_or_default();
    section.retain(|key, _| !CLIENT_KEYS.contains(&key.as_str()));
    section
}

impl Session {
    pub(super) fn settle_roots(&mut self) {
        if std::mem::take(&mut self.roots.needs_review) || self.roots.all.is_empty() {
            self.review_roots();
        }
        if let Some(discovery) = self.roots.discovery.take() {
            self.roots.environment_problems = discovery.problems.clone();
            self.chores.project_changed();
            let before = std::mem::replace(&mut self.discovery, discovery);
            self.project.set_libraries(&self.worker, &self.roots.all, &self.discovery);
            if before.environment != self.discovery.environment {
                self.announced.has_noted_imports = false;
                self.workspace.set_python_environment(self.discovery.environment.clone());
                // Which of them are a library's may have changed.
                self.changed.extend(self.documents.keys().cloned());
                self.announce_indexing();
            }
        }
        if self.roots.environment_problems.iter().any(|problem| !self.shown.contains(problem)) && self.has_python() {
            self.show(self.roots.environment_problems.clone());
        }
    }

    fn review_roots(&mut self) {
        let mut problems = Vec::new();
        let walked = self.roots.folders.iter().map(|folder| (folder.as_path(), true));
        let strays = self.stray_folders();
        let folders = walked.chain(strays.iter().map(|folder| (folder.as_path(), false)));
        let mut all: Vec<Root> =
            folders.map(|(folder, is_walked)| self.roots.read(folder, is_walked, &mut problems)).collect();
        if all.is_empty() {
            all.push(self.roots.read(files::paths::working_directory(), false, &mut problems));
        }
        if problems != self.roots.settings_problems {
            // A mistake that was mended is news if it is made again.
            self.shown.retain(|shown| problems.contains(shown) || !self.roots.settings_problems.contains(shown));
            self.show(problems.clone());
            self.roots.settings_problems = problems;
            self.chores.project_changed();
        }
        let before = std::mem::replace(&mut self.roots.all, all);
        let all = &self.roots.all;
        if !std::mem::take(&mut self.roots.needs_discovery) && before == *all {
            return;
        }
        let walks = |root: &Root| root.is_walked.then(|| (root.folder.clone(), root.settings.excluded()));
        if before.iter().filter_map(walks).ne(all.iter().filter_map(walks)) {
            self.project.scan(&self.worker, all.clone());
        }
        let roots = all.clone();
        self.roots.discovery.start(&self.worker, move || discover(&roots));
        self.chores.project_changed();
        if self.project.is_scanning() {
            self.announce_indexing();
        }
    }

    /// The projects of the open files that lie outside every workspace folder.
    fn stray_folders(&self) -> BTreeSet<PathBuf> {
        let is_stray = |path: &PathBuf| {
            !self.roots.folders.iter().any(|folder| path.starts_with(folder)) && !self.is_library(path)
        };
        let on_disk = self.documents.iter().filter(|(_, document)| path_on_disk(&document.uri).is_some());
        let paths = on_disk.map(|(path, _)| path.clone()).filter(is_stray);
        let project = |path: PathBuf| {
            let folder = path.parent()?;
            let settings = settings::nearest(folder);
            Some(settings.as_deref().and_then(Path::parent).unwrap_or(files::above_packages(folder)).to_owned())
        };
        paths.filter_map(project).collect()
    }

    pub(super) fn has_python(&self) -> bool {
        self.documents.values().any(|document| document.language == Language::Python)
            || self.project.paths().any(|path| files::language_of(path) == Some(Language::Python))
    }
}

fn discover(roots: &[Root]) -> Discovery {
    let projects: Vec<_> = roots.iter().map(|root| (root.folder.as_path(), &root.settings)).collect();
    let mut discovery = environment::discover(&projects);
    add_new(&mut discovery.environment.roots, roots.iter().map(|root| root.folder.clone()));
    discovery
}
