//! Settings, in layers: the defaults, a settings file, then flags or the editor.

mod file;
mod keys;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use jumpscope_analysis::{Code, Severity, Workspace};

use crate::problem::Problem;

pub(crate) use file::{FILE_NAMES, nearest};
pub(crate) use keys::{Spelling, parse_severity};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Settings {
    /// The folder of the settings file, or else the project's. Relative paths and patterns start here.
    pub(crate) root: PathBuf,
    /// Absolute, unless it is a command to look up on `PATH`.
    pub(crate) python: Option<PathBuf>,
    pub(crate) exclude: Vec<String>,
    pub(crate) models: Vec<PathBuf>,
    pub(crate) entry_points: Vec<String>,
    pub(crate) severities: HashMap<Code, Option<Severity>>,
    pub(crate) inlay_hints: bool,
    pub(crate) code_lens: bool,
}

impl Settings {
    pub(crate) fn new(root: &Path) -> Settings {
        Settings {
            root: root.to_owned(),
            python: None,
            exclude: Vec::new(),
            models: Vec::new(),
            entry_points: Vec::new(),
            severities: HashMap::new(),
            inlay_hints: true,
            code_lens: true,
        }
    }

    pub(crate) fn set_python(&mut self, base: &Path, python: &Path) {
        let path = crate::files::paths::resolve_setting(base, python);
        let is_command = python.components().count() == 1 && python.is_relative() && !path.exists();
        self.python = Some(if is_command { python.to_owned() } else { path });
    }

    pub(crate) fn excluded(&self) -> Gitignore {
        let mut builder = GitignoreBuilder::new(&self.root);
        for pattern in &self.exclude {
            // A bad pattern was reported when it was set.
            let _ = builder
                .add_line(None, pattern.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(pattern));
        }
        builder.build().unwrap_or_else(|_| Gitignore::empty())
    }

    /// A misspelt entry point would otherwise pass every check.
    pub(crate) fn unknown_entry_points(&self, workspace: &Workspace) -> impl Iterator<Item = Problem> {
        let unknown = self.entry_points.iter().filter(|name| !workspace.has_entry_point(name));
        unknown.map(|name| {
            Problem::error(format!("the entry point `{name}` is no Python function or module that can be found"))
        })
    }

    pub(crate) fn for_analysis(&self, hints: bool) -> jumpscope_analysis::Settings {
        jumpscope_analysis::Settings {
            severities: self.severities.clone(),
            entry_points: self.entry_points.clone(),
            hints,
        }
    }
}

pub(crate) fn parse_pattern(pattern: &str) -> Result<String, String> {
    GitignoreBuilder::new("").add_line(None, pattern).map(|_| pattern.to_owned()).map_err(|error| error.to_string())
}
