//! The projects inside a project, such as the services of a monorepo.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Settings, Spelling, file};
use crate::files::walk;
use crate::problem::Problem;

/// A folder with one of these is the top of a project.
const MARKERS: [&str; 6] = ["jumpscope.toml", "pyproject.toml", "setup.py", "setup.cfg", "Pipfile", "requirements.txt"];

/// Enough for `backend/services/billing/api`.
const MAX_DEPTH: usize = 4;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Subproject {
    pub(crate) folder: PathBuf,
    /// `None` unless it has a settings file of its own.
    pub(crate) settings: Option<Settings>,
}

impl Settings {
    /// Looks beneath `folder`, or only around and beneath the `targets` in it. Outer ones come first.
    pub(crate) fn find_subprojects(
        &mut self,
        folder: &Path,
        targets: Option<&HashSet<PathBuf>>,
        reads_settings: bool,
        problems: &mut Vec<Problem>,
    ) {
        let deepest = folder.iter().count() + MAX_DEPTH;
        let is_wanted = |path: &Path, is_folder: bool| match is_folder {
            true => path.iter().count() <= deepest && !path.join("__init__.py").exists(),
            false => MARKERS.iter().any(|marker| path.ends_with(marker)),
        };
        let targets: Option<HashSet<PathBuf>> = targets.map(|targets| {
            let around: HashSet<&Path> = targets.iter().flat_map(|path| path.ancestors().skip(1)).collect();
            let markers = around.into_iter().flat_map(|folder| MARKERS.map(|marker| folder.join(marker)));
            markers.chain(targets.iter().cloned()).collect()
        });
        let markers = walk::search(folder, targets.as_ref(), &self.excluded(), &is_wanted, &mut Vec::new());
        let tops: BTreeSet<&Path> = markers.iter().filter_map(|marker| marker.parent()).collect();
        for top in tops.into_iter().filter(|top| *top != folder) {
            if self.excluded().iter().any(|patterns| patterns.cover(top, true) && !patterns.cover(folder, true)) {
                continue;
            }
            let settings = file::in_folder(top).filter(|_| reads_settings).map(|file| {
                let mut own = Settings::from_file(&file, problems);
                for (&code, &severity) in &self.of(top).severities {
                    own.severities.entry(code).or_insert(severity);
                }
                own
            });
            self.subprojects.push(Subproject { folder: top.to_owned(), settings });
        }
    }

    /// These, then those of the subprojects.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Settings> {
        [self].into_iter().chain(self.subprojects.iter().filter_map(|it| it.settings.as_ref()))
    }

    /// For what a flag or an editor says, which outranks every file.
    pub(crate) fn in_each_layer(&mut self, mut change: impl FnMut(&mut Settings)) {
        change(self);
        self.subprojects.iter_mut().filter_map(|it| it.settings.as_mut()).for_each(change);
    }

    /// Once an editor's layer has been applied to these settings. Its paths and patterns start at the top only.
    pub(crate) fn apply_to_subprojects(&mut self, layer: &Value) {
        let python = self.python.clone().filter(|_| layer["python"].as_str().is_some_and(|it| !it.is_empty()));
        let mut pathless = layer.as_object().cloned().unwrap_or_default();
        pathless.retain(|key, _| ["severity", "inlayHints", "codeLens"].contains(&key.as_str()));
        for inner in self.subprojects.iter_mut().filter_map(|it| it.settings.as_mut()) {
            inner.apply(&pathless.clone().into(), Spelling::Camel);
            inner.python = python.clone().or(inner.python.take());
        }
    }

    /// Those of the innermost project around a path.
    pub(crate) fn of(&self, path: &Path) -> &Settings {
        self.layers().skip(1).filter(|inner| path.starts_with(&inner.root)).last().unwrap_or(self)
    }
}
