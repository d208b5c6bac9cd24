//! Settings, in layers: the defaults, a settings file, then flags or the editor.

mod file;
mod keys;
mod subprojects;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use jumpscope_analysis::{Code, Diagnostic, FileId, Severity, Workspace};

use crate::files::notebook;
use crate::files::patterns::Patterns;
use crate::problem::Problem;
use subprojects::Subproject;

pub(crate) use file::{FILE_NAMES, nearest};
pub(crate) use keys::{Spelling, parse_code, parse_severity};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Settings {
    /// The folder of the settings file, or else the project's. Relative paths and patterns start here.
    pub(crate) root: PathBuf,
    /// Absolute, unless it is a command to look up on `PATH`.
    pub(crate) python: Option<PathBuf>,
    /// What the editor has selected, which counts only without `python`.
    pub(crate) selected_python: Option<PathBuf>,
    pub(crate) exclude: Vec<String>,
    pub(crate) models: Vec<PathBuf>,
    pub(crate) entry_points: Vec<String>,
    pub(crate) severities: HashMap<Code, Option<Severity>>,
    per_file_ignores: Vec<(Patterns, Vec<Code>)>,
    pub(crate) shown: Vec<String>,
    pub(crate) incidental: Vec<String>,
    pub(crate) inlay_hints: bool,
    pub(crate) code_lens: bool,
    pub(crate) subprojects: Vec<Subproject>,
}

impl Settings {
    pub(crate) fn new(root: &Path) -> Settings {
        Settings {
            root: root.to_owned(),
            python: None,
            selected_python: None,
            exclude: Vec::new(),
            models: Vec::new(),
            entry_points: Vec::new(),
            severities: HashMap::new(),
            per_file_ignores: Vec::new(),
            shown: Vec::new(),
            incidental: Vec::new(),
            subprojects: Vec::new(),
            inlay_hints: true,
            code_lens: true,
        }
    }

    pub(crate) fn set_python(&mut self, base: &Path, python: &Path) {
        let path = crate::files::paths::resolve_setting(base, python);
        let is_command = python.components().count() == 1 && python.is_relative() && !path.exists();
        self.python = Some(if is_command { python.to_owned() } else { path });
    }

    pub(crate) fn excluded(&self) -> Vec<Patterns> {
        let excluding = self.layers().filter(|layer| !layer.exclude.is_empty());
        excluding.map(|layer| Patterns::new(&layer.root, &layer.exclude).confined(layer.root != self.root)).collect()
    }

    /// Whether a diagnostic that the analysis found is for the user to see. In a notebook it is cut down to its cell.
    pub(crate) fn admits(&self, workspace: &Workspace, file: FileId, diagnostic: &mut Diagnostic) -> bool {
        let path = &workspace.file(file).path;
        let mut ignores = self.layers().flat_map(|layer| &layer.per_file_ignores);
        !ignores.any(|(patterns, codes)| codes.contains(&diagnostic.code) && patterns.cover(path, false))
            && notebook::confine(workspace, file, diagnostic)
    }

    /// A misspelt entry point would otherwise pass every check.
    pub(crate) fn unknown_entry_points(&self, workspace: &Workspace) -> impl Iterator<Item = Problem> {
        let unknown =
            self.layers().flat_map(|layer| &layer.entry_points).filter(|name| !workspace.has_entry_point(name));
        unknown.map(|name| {
            Problem::error(format!("the entry point `{name}` is no Python function or module that can be found"))
        })
    }

    /// For the file at `path`.
    pub(crate) fn for_analysis(&self, path: &Path, hints: bool) -> jumpscope_analysis::Settings {
        jumpscope_analysis::Settings {
            severities: self.of(path).severities.clone(),
            entry_points: self.layers().flat_map(|layer| layer.entry_points.clone()).collect(),
            hints,
            shortens_hints: false,
        }
    }
}
